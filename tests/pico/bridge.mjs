// The simulator's process, over two named pipes so that a request can block the emulator.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';

export class Bridge {
  #buffer = Buffer.alloc(1 << 16);

  constructor(chip, elf, clock) {
    const folder = fs.mkdtempSync(`${os.tmpdir()}/pico-`);
    execFileSync('mkfifo', ['to', 'from'], { cwd: folder });
    const program = new URL('target/debug/pico-bridge', import.meta.url).pathname;
    spawn('sh', ['-c', 'exec "$@" <to >from', 'sh', decodeURI(program), chip, elf], { cwd: folder, stdio: 'inherit' });
    [this.to, this.from, this.clock] = [fs.openSync(`${folder}/to`, 'w'), fs.openSync(`${folder}/from`, 'r'), clock];
    fs.rmSync(folder, { recursive: true });
  }

  ask(...words) {
    fs.writeSync(this.to, `${Math.floor(this.clock.micros)} ${words.join(' ')}\n`);
    let reply = '';
    while (!reply.endsWith('\n')) {
      const count = fs.readSync(this.from, this.#buffer);
      if (!count) throw Error('the simulator has ended');
      reply += this.#buffer.toString('utf8', 0, count);
    }
    return reply.slice(0, -1);
  }

  close() {
    [this.to, this.from].forEach((pipe) => fs.closeSync(pipe));
  }
}
