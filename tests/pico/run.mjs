// Prints a program's log, with each source plugged in for five seconds in turn.
import { Board } from './board.mjs';

const [program, ...sources] = process.argv.slice(2);
try {
  const board = new Board(program);
  board.onLog = (line) => console.log(`${(board.clock.nanos / 1e9).toFixed(3).padStart(7)} s  ${line}`);
  for (const source of sources.length ? sources : ['none']) {
    board.onLog(`[the source is ${source}]`);
    board.plug(source);
    board.run(5000);
  }
  board.bridge.close();
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exit(1);
}
