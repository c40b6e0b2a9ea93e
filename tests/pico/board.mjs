// A Pico on rp2040js, wired to a simulated chip, running the very file that a user flashes.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { GPIOPinState, Simulator } from 'rp2040js';
import { Bridge } from './bridge.mjs';
import { Bus } from './bus.mjs';

/** Each program's chip, and where its source's sync is. */
export const PROGRAMS = {
  capture_box: ['tvp7002', 'composite'],
  tvp7002: ['tvp7002', 'green'],
  tvp70025i: ['tvp70025i', 'separate'],
  thc7984: ['thc7984', 'separate'],
  tvp5010: ['tvp5010', 'composite'],
};

const [RESET, IRQ, GREEN, DATACLK, HSOUT, VSOUT] = [6, 7, 8, 16, 17, 18];
const BUTTONS = { adjust: 19, power: 20, level: 21 };
const [FLASH, RAM, ROM_LOOKUP] = [0x10000000, 0x20000000, 0x100];
const [CYCLE_NS, FRAME_NS] = [8, 16.7e6];

export class Board {
  /** The program's log so far. */
  log = [];
  onLog = () => {};
  /** The lines that the PIO has been given. */
  captured = 0;
  #isFrameDue = false;

  /** `flash` is that of an earlier board, for a restart. */
  constructor(program, flash) {
    if (!PROGRAMS[program]) throw Error(`'${program}' is none of ${Object.keys(PROGRAMS).join(', ')}`);
    [this.chip, this.sync] = PROGRAMS[program];
    ({ rp2040: this.mcu, clock: this.clock } = new Simulator());
    const elf = fileURLToPath(new URL(`../../examples/pico/target/thumbv6m-none-eabi/release/${program}`, import.meta.url));
    this.#load(fs.readFileSync(elf), flash);
    this.bridge = new Bridge(this.chip, elf, this.clock);
    this.bus = new Bus(this.mcu.i2c[0], this.clock, this.bridge, this.chip === 'thc7984' ? 0x4c : 0x5c);

    this.mcu.logger = { debug() {}, info() {}, warn() {}, error() {} };
    this.mcu.onBreak = () => {
      this.#readLog();
      throw Error(`the program has halted: ${this.log.at(-1)}`);
    };
    this.mcu.gpio[RESET].addListener((state) => state <= GPIOPinState.High && this.bridge.ask('reset', +(state === GPIOPinState.High)));
    // The PIO is stepped with the pixels, and not by a timer of Node's.
    this.mcu.pio[0].run = () => {};
    Object.values(BUTTONS).forEach((pin) => this.mcu.gpio[pin].setInputValue(true));
    this.#hurryBusyWaits();
    this.#every(FRAME_NS, () => (this.#isFrameDue = true));
    this.#every(5e6, () => {
      if (this.chip === 'thc7984') this.mcu.gpio[IRQ].setInputValue(this.bridge.ask('irq') === '1');
      this.#readLog();
    });
  }

  /** Takes a mode's name, a modeline, `ntsc` or `pal` for a TVP5010, or `none`. */
  plug(source) {
    this.bridge.ask('plug', this.sync, source);
  }

  /** Holds one of the capture box's buttons down for 60 ms. */
  press(button) {
    this.mcu.gpio[BUTTONS[button]].setInputValue(false);
    this.run(60);
    this.mcu.gpio[BUTTONS[button]].setInputValue(true);
    this.run(60);
  }

  registers() {
    return Buffer.from(this.bridge.ask('registers'), 'hex');
  }

  /** Runs for so many milliseconds, or until a new line of the log matches. It returns whether one did. */
  run(ms, pattern) {
    const [{ core }, end] = [this.mcu, this.clock.nanos + ms * 1e6];
    for (let seen = this.log.length; this.clock.nanos < end; ) {
      if (seen < this.log.length && pattern?.test(this.log[seen++])) return true;
      if (this.#isFrameDue) this.#sendFrame();
      if (core.PC < 0x4000) this.#callRom();
      this.clock.tick(core.waiting ? this.clock.nanosToNextAlarm : core.executeInstruction() * CYCLE_NS);
    }
    return false;
  }

  #every(nanos, action) {
    const alarm = this.clock.createAlarm(() => (action(), alarm.schedule(nanos)));
    alarm.schedule(nanos);
  }

  /** There is no boot ROM, so it starts from the vector table. */
  #load(elf, flash) {
    const { mcu } = this;
    flash ? mcu.flash.set(flash) : mcu.flash.fill(0xff);
    for (let header = 0; header < elf.readUInt16LE(44); header++) {
      const [type, offset, , address, size] = [0, 4, 8, 12, 16].map((field) => elf.readUInt32LE(elf.readUInt32LE(28) + 32 * header + field));
      if (type === 1 && size) mcu.flash.set(elf.subarray(offset, offset + size), address - FLASH);
    }
    const vectors = FLASH + 0x100;
    [mcu.core.VTOR, mcu.core.SP, mcu.core.PC] = [vectors, mcu.readUint32(vectors), mcu.readUint32(vectors + 4) & ~1];
    mcu.bootrom[0x18 / 4] = ROM_LOOKUP | 1;
    // Nor is there a flash cache, which the HAL must find idle before it writes.
    mcu.peripherals[0x14000] = { readUint32: () => 0, writeUint32Atomic() {} };
  }

  /** Stands in for the boot ROM's table of functions, and for those that write the flash. */
  #callRom() {
    const [{ mcu }, { core }] = [this, this.mcu];
    const [first, second, third] = core.registers;
    const copy = (write) => Array.from({ length: third }, (_, index) => write(first + index, mcu.readUint8(second + index)));
    const functions = Object.entries({
      C4: () => copy((to, byte) => mcu.writeUint8(to, byte)),
      RE: () => mcu.flash.fill(0xff, first, first + second),
      RP: () => copy((to, byte) => (mcu.flash[to] &= byte)),
      ...Object.fromEntries(['IF', 'EX', 'FC', 'CX'].map((name) => [name, () => {}])),
    });
    if (core.PC === ROM_LOOKUP) {
      const name = String.fromCharCode(second & 0xff, second >> 8);
      core.registers[0] = (ROM_LOOKUP + 4 + 4 * functions.findIndex(([it]) => it === name)) | 1;
      if (core.registers[0] === (ROM_LOOKUP | 1)) throw Error(`the boot ROM's ${name} is not emulated`);
    } else {
      functions[(core.PC - ROM_LOOKUP) / 4 - 1][1]();
    }
    core.PC = core.LR & ~1;
  }

  /** A loop that spins on the timer would take as long to emulate as any other work. */
  #hurryBusyWaits() {
    const timer = this.mcu.peripherals[0x40054];
    const read = timer.readUint32.bind(timer);
    let [spins, last] = [0, 0];
    timer.readUint32 = (offset) => {
      spins = this.clock.nanos - last < 1000 ? spins + 1 : 0;
      if (spins > 30 && offset === 0x28) this.clock.tick(250e3);
      last = this.clock.nanos;
      return read(offset);
    };
  }

  /** Drains defmt's RTT buffer. */
  #readLog() {
    const { mcu } = this;
    const block = Buffer.from(mcu.sram.buffer, 0, 4096).indexOf('SEGGER RTT');
    if (block < 0) return;
    const channel = RAM + block + 24;
    const [start, size, head, tail] = [4, 8, 12, 16].map((field) => mcu.readUint32(channel + field));
    const bytes = [];
    for (let place = tail; place !== head; place = (place + 1) % size) bytes.push(mcu.readUint8(start + place));
    mcu.writeUint32(channel + 16, head);
    if (!bytes.length) return;
    for (const line of this.bridge.ask('log', Buffer.from(bytes).toString('hex')).split('\t').filter(Boolean)) {
      this.log.push(line);
      this.onLog(line);
    }
  }

  /** Sends a frame's syncs, and the pixels of only that line in which the PIO waits for the clock. */
  #sendFrame() {
    this.#isFrameDue = false;
    const [machine] = this.mcu.pio[0].machines;
    if (!machine.enabled) return;
    const set = (pin, level) => {
      this.mcu.gpio[pin].setInputValue(level);
      for (let cycle = 0; cycle < 4; cycle++) machine.step();
    };
    [DATACLK, HSOUT, VSOUT].forEach((pin) => set(pin, false));
    set(VSOUT, true);
    // Line 0 has started by the time that VSOUT rises.
    for (let y = 1; y < 1300; y++) {
      [false, true].forEach((level) => set(HSOUT, level));
      if (machine.waitIndex !== DATACLK) continue;
      const line = Buffer.from(this.bridge.ask('line', y), 'hex');
      // The next line starts as this one did, in the blanking.
      for (const byte of [...line, ...line.subarray(0, 4)]) {
        for (let bit = 0; bit < 8; bit++) this.mcu.gpio[GREEN + bit].setInputValue(!!(byte & (1 << bit)));
        [true, false].forEach((level) => set(DATACLK, level));
        this.clock.tick(4 * CYCLE_NS);
      }
      this.captured++;
      return;
    }
  }
}
