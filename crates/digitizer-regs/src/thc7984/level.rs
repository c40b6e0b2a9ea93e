//! Gain and offset.

use crate::wide::{Coding, part};
use crate::{Channel, Wide};

/// A channel's gain, R06 to R0B: (this + 1024) ÷ 2048, for 0 to 2047.
pub const fn gain(channel: Channel) -> Wide<u16> {
    let high = 0x06 + 2 * channel as u8;
    Wide::new(Coding::Unsigned, part(high, 0, 3), part(high + 1, 0, 8))
}

/// A channel's offset, R0C to R11: −256 to 255 output codes.
pub const fn offset(channel: Channel) -> Wide<i16> {
    let high = 0x0C + 2 * channel as u8;
    Wide::new(
        Coding::TwosComplement,
        part(high, 0, 1),
        part(high + 1, 0, 8),
    )
}

registers! {
    super::Thc7984;

    /// The top of red's [`gain`].
    RedGainHigh: ReadWrite(0x06, 0x04),
    /// The top of green's [`gain`].
    GreenGainHigh: ReadWrite(0x08, 0x04),
    /// The top of blue's [`gain`].
    BlueGainHigh: ReadWrite(0x0A, 0x04) => {
        __: u8 = 5,
        /// Bits 10 to 8.
        value: u8 = 3,
    }

    /// The top of red's [`offset`].
    RedOffsetHigh: ReadWrite(0x0C, 0x00),
    /// The top of green's [`offset`].
    GreenOffsetHigh: ReadWrite(0x0E, 0x00),
    /// The top of blue's [`offset`].
    BlueOffsetHigh: ReadWrite(0x10, 0x00) => {
        __: u8 = 7,
        /// Bit 8, the sign.
        negative: bool = 1,
    }

    /// The bottom of red's [`gain`].
    RedGainLow: ReadWrite(0x07, 0x00),
    /// The bottom of green's [`gain`].
    GreenGainLow: ReadWrite(0x09, 0x00),
    /// The bottom of blue's [`gain`].
    BlueGainLow: ReadWrite(0x0B, 0x00),
    /// The bottom of red's [`offset`].
    RedOffsetLow: ReadWrite(0x0D, 0x00),
    /// The bottom of green's [`offset`].
    GreenOffsetLow: ReadWrite(0x0F, 0x00),
    /// The bottom of blue's [`offset`].
    BlueOffsetLow: ReadWrite(0x11, 0x00) => {
        /// Bits 7 to 0.
        value: u8 = 8,
    }
}
