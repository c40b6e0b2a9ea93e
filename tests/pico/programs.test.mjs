// Each Pico program, judged by its log, the chip's registers and the simulator's violations.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Board } from './board.mjs';

/** Runs a test on a new board. */
function onBoard(name, program, body) {
  test(`${program} ${name}`, () => {
    const board = new Board(program);
    try {
      body(board);
      assert.equal(board.bridge.ask('violations'), '');
    } finally {
      board.bridge.close();
    }
  });
}

function expect(board, ms, pattern) {
  assert.ok(board.run(ms, pattern), `no ${pattern} in:\n${board.log.slice(-8).join('\n')}`);
}

/** The registers, without a THC7984's record of events. */
function settings(board) {
  const registers = board.registers();
  if (board.chip === 'thc7984') registers[0x35] = 0;
  return registers.toString('hex');
}

const tvpDivider = (registers) => registers.readUInt16BE(0x01) >> 4;

// Two sources for each, with what its log says, and a register's value by the standard or the datasheet.
const CASES = {
  capture_box: [tvpDivider, ['480p', /showing 720x480 from 122,36/, 858], ['576p', /showing 720x576 from 132,44/, 864]],
  tvp7002: [tvpDivider, ['720p60', /showing 1280x720/, 1650], ['480p', /showing 720x480/, 858]],
  tvp70025i: [tvpDivider, ['xga', /showing 1024x768/, 1344], ['svga', /showing 800x600/, 1056]],
  thc7984: [(registers) => registers.readUInt16BE(0x02) & 0x1fff, ['xga', /showing 1024x768/, 1344], ['svga', /showing 800x600/, 1056]],
  tvp5010: [(registers) => registers[0x03], ['ntsc', /showing NTSC/, 0x19], ['pal', /showing PAL/, 0x19]],
};

for (const [program, [valueIn, ...sources]] of Object.entries(CASES)) {
  /** Plugs a source in, and returns the registers once it is shown. */
  const show = (board, [source, line, value]) => {
    board.plug(source);
    expect(board, 1000, line);
    assert.equal(valueIn(board.registers()), value);
    board.run(30);
    return settings(board);
  };

  onBoard('starts on a chip that is late, and says what to check', program, (board) => {
    board.bus.refuses = () => true;
    expect(board, 500, /pull-ups/);
    board.run(500);
    board.bus.refuses = () => false;
    show(board, sources[0]);
    assert.equal(board.log.filter((line) => /pull-ups/.test(line)).length, 1);
  });

  onBoard('follows a change, with a NACK at each of its bytes', program, (board) => {
    sources.forEach((source) => show(board, source));
    const start = board.bus.sent;
    const wanted = sources.map((source) => show(board, source));
    const bytes = Math.ceil((board.bus.sent - start) * 0.6);
    for (let byte = 1; byte <= bytes; byte++) {
      for (const [place, source] of sources.entries()) {
        const refused = board.bus.sent + byte;
        board.bus.refuses = () => board.bus.sent === refused;
        assert.equal(show(board, source), wanted[place], `byte ${byte} of the change to ${source[0]}`);
      }
    }
  });

  onBoard('recovers from a reset', program, (board) => {
    const wanted = show(board, sources[0]);
    for (const idle of [600, 730]) {
      board.run(idle);
      board.bridge.ask('cycle');
      // A TVP5010 gets its microcode again only after two seconds without a signal.
      board.run(program === 'tvp5010' ? 3000 : 1000);
      assert.equal(settings(board), wanted);
    }
    show(board, sources[1]);
  });
}

onBoard("notices a NACK of the last byte of a write", 'tvp5010', (board) => {
  let isDue = true;
  board.bus.refuses = (bytes) => bytes.length === 2 && bytes[0] === 0x03 && isDue && !(isDue = false);
  board.plug('pal');
  expect(board, 1000, /showing PAL/);
  assert.deepEqual([isDue, board.registers()[0x03]], [false, 0x19]);
});

// A board that no list has: 304x224 from pixel 90 and line 24, with 416 pixels in a line.
const CONSOLE = '6.54 304 326 357 416 224 238 241 262';
const TRUTH = /showing 304x224 from 90,24 in a line of 416/;

onBoard("finds a console's clock and window unasked, and has them after a restart", 'capture_box', (board) => {
  board.plug(CONSOLE);
  expect(board, 8000, TRUTH);
  assert.ok(board.captured > 0 && board.captured <= 300);
  const adjusted = board.registers();
  // Both syncs are active high, as the PIO's program and this board take them to be.
  assert.equal(adjusted[0x0e] & 0x24, 0x24);

  const restarted = new Board('capture_box', board.mcu.flash);
  try {
    restarted.plug(CONSOLE);
    expect(restarted, 500, TRUTH);
    restarted.run(1000);
    assert.deepEqual([restarted.log[0], restarted.log.filter((line) => /showing/.test(line)).length], ['1 sources are stored', 1]);
    assert.deepEqual([restarted.captured, restarted.registers()], [0, adjusted]);
  } finally {
    restarted.bridge.close();
  }
});

onBoard('adjusts a known mode only on the button, and gives up if the source goes', 'capture_box', (board) => {
  // 640x480, with its picture five pixels late.
  board.plug('25.175 640 651 747 800 480 490 492 525');
  expect(board, 1000, /showing 640x480 from 144,35/);
  board.run(500);
  assert.equal(board.captured, 0);
  board.press('adjust');
  expect(board, 8000, /showing 640x480 from 149,35/);
  board.press('adjust');
  board.plug('none');
  expect(board, 1000, /auto-adjust: .*missing/);
  expect(board, 1000, /no signal/);
});

onBoard('finds sync on green, stands by, and keeps the level of that input', 'capture_box', (board) => {
  const plug = (it) => (it.bridge.ask('plug', 'green', '480p'), expect(it, 2000, /showing 720x480/));
  const greenGain = (it) => it.registers()[0x1b] >> 4;
  plug(board);
  const standard = greenGain(board);
  board.press('level');
  board.run(200);
  // 1000 mV take a coarse gain of 0.9, which is code 4.
  assert.deepEqual([standard, greenGain(board)], [8, 4]);
  board.press('power');
  assert.ok(/standby/.test(board.log.at(-1)) && !(board.registers()[0x0f] & 0x02));
  board.press('power');
  board.run(500);
  assert.match(board.log.at(-2), /showing 720x480/);

  const restarted = new Board('capture_box', board.mcu.flash);
  try {
    plug(restarted);
    assert.equal(greenGain(restarted), 4);
  } finally {
    restarted.bridge.close();
  }
});
