// The Pico's I2C0, with a simulated chip on it.
import { I2CMode } from 'rp2040js';

const [IC_INTR_MASK, IC_RAW_INTR_STAT, IC_ENABLE] = [0x30, 0x34, 0x6c];
const [TX_EMPTY, TX_EMPTY_CTRL] = [1 << 4, 1 << 8];

export class Bus {
  /** The bytes that the Pico has sent, addresses included. */
  sent = 0;
  /** Given the bytes of the transfer so far, it says whether the chip refuses the last of them. */
  refuses = () => false;
  #isShifting = false;

  constructor(i2c, clock, bridge, address) {
    this.#mend(i2c);
    const after = (bits, action) => clock.createAlarm(action).schedule(bits * (i2c.sclLowPeriod + i2c.sclHighPeriod) * 8);
    const takes = (bytes) => (this.sent++, !this.refuses(bytes));
    let written = [];
    let register;

    i2c.onStart = () => after(1, () => i2c.completeStart());
    i2c.onConnect = (to, mode) =>
      after(9, () => {
        if (mode === I2CMode.Read) [register] = written.splice(0);
        i2c.completeConnect(takes([]) && to === address);
      });
    i2c.onWriteByte = (byte) => {
      this.#isShifting = true;
      after(9, () => {
        const isTaken = takes([...written, byte]);
        if (isTaken) written.push(byte);
        this.#isShifting = false;
        i2c.completeWrite(isTaken);
      });
    };
    i2c.onReadByte = () => after(9, () => i2c.completeRead(+bridge.ask('read', address, register === undefined ? '-' : register++)));
    i2c.onStop = () =>
      after(1, () => {
        if (written.length) bridge.ask('write', address, Buffer.from(written.splice(0)).toString('hex'));
        i2c.completeStop();
      });
  }

  /** Mends three ways in which rp2040js 1.4.3 differs from the RP2040's datasheet. */
  #mend(i2c) {
    const [read, write] = [i2c.readUint32.bind(i2c), i2c.writeUint32.bind(i2c)];
    i2c.writeUint32 = (offset, value) => {
      // Disabling an idle controller clears its flags.
      if (offset === IC_ENABLE && !(value & 1) && !i2c.busy) i2c.intRaw = i2c.abortSource = 0;
      if (offset !== IC_INTR_MASK) return write(offset, value);
      // The mask can be written.
      i2c.intEnable = value;
      i2c.checkInterrupts();
    };
    // TX_EMPTY is a level, and with TX_EMPTY_CTRL it waits for the byte to have gone out.
    const isEmpty = () => i2c.txFIFO.itemCount <= i2c.txThreshold && !(this.#isShifting && i2c.control & TX_EMPTY_CTRL);
    i2c.readUint32 = (offset) => (offset === IC_RAW_INTR_STAT ? (read(offset) & ~TX_EMPTY) | (isEmpty() ? TX_EMPTY : 0) : read(offset));
  }
}
