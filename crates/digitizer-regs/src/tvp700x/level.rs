//! Gain, offset and the automatic level control (ALC).

use crate::wide::{Coding, part};
use crate::{Channel, Wide};

/// The datasheet orders the channels blue, green, red.
const fn index(channel: Channel) -> u8 {
    2 - channel as u8
}

/// A channel's digital offset, −512 to 511 counts: 0Bh to 0Dh with 1Dh.
pub const fn fine_offset(channel: Channel) -> Wide<i16> {
    let index = index(channel);
    Wide::new(
        Coding::OffsetBinary,
        part(0x0B + index, 0, 8),
        part(0x1D, 2 * index, 2),
    )
}

/// A channel's blank level as the ALC sees it, in ADC counts less 512: 23h to 25h with 27h.
pub const fn alc_level(channel: Channel) -> Wide<i16> {
    let index = index(channel);
    Wide::new(
        Coding::TwosComplement,
        part(0x27, 2 * index, 2),
        part(0x23 + index, 0, 8),
    )
}

registers! {
    super::Tvp700x;

    /// Blue's digital gain.
    BlueFineGain: ReadWrite(0x08, 0x00),
    /// Green's digital gain.
    GreenFineGain: ReadWrite(0x09, 0x00),
    /// Red's digital gain.
    RedFineGain: ReadWrite(0x0A, 0x00) => {
        /// The gain is 1 + this ÷ 256.
        gain: u8 = 8,
    }

    /// The top of blue's [`fine_offset`].
    BlueFineOffset: ReadWrite(0x0B, 0x80),
    /// The top of green's [`fine_offset`].
    GreenFineOffset: ReadWrite(0x0C, 0x80),
    /// The top of red's [`fine_offset`].
    RedFineOffset: ReadWrite(0x0D, 0x80) => {
        /// Bits 9 to 2.
        value: u8 = 8,
    }

    /// The analog gain of green and blue.
    GreenBlueCoarseGain: ReadWrite(0x1B, 0x77) => {
        /// The gain is 0.5 + this ÷ 10.
        green: u8 = 4,
        /// The gain is 0.5 + this ÷ 10.
        blue: u8 = 4,
    }

    /// The analog gain of red.
    RedCoarseGain: ReadWrite(0x1C, 0x07) => {
        __: u8 = 4,
        /// The gain is 0.5 + this ÷ 10.
        red: u8 = 4,
    }

    /// Bits 1 and 0 of each [`fine_offset`].
    FineOffsetLow: ReadWrite(0x1D, 0x00),
    /// Bits 9 and 8 of each [`alc_level`].
    AlcLevelHigh: ReadOnly(0x27, 0x00) => {
        __: u8 = 2,
        /// Red's two bits.
        red: u8 = 2,
        /// Green's two bits.
        green: u8 = 2,
        /// Blue's two bits.
        blue: u8 = 2,
    }

    /// Blue's analog offset.
    BlueCoarseOffset: ReadWrite(0x1E, 0x10),
    /// Green's analog offset.
    GreenCoarseOffset: ReadWrite(0x1F, 0x10),
    /// Red's analog offset.
    RedCoarseOffset: ReadWrite(0x20, 0x10) => {
        __: u8 = 2,
        /// The sign.
        negative: bool = 1,
        /// Steps of 4 ADC counts.
        magnitude: u8 = 5,
    }

    /// The bottom of blue's [`alc_level`].
    BlueAlcLevel: ReadOnly(0x23, 0x00),
    /// The bottom of green's [`alc_level`].
    GreenAlcLevel: ReadOnly(0x24, 0x00),
    /// The bottom of red's [`alc_level`].
    RedAlcLevel: ReadOnly(0x25, 0x00) => {
        /// Bits 7 to 0.
        value: u8 = 8,
    }

    /// The ALC's switch.
    AlcEnable: ReadWrite(0x26, 0x80) => {
        /// Holds each blank level at its fine offset.
        enabled: bool = 1,
        __: u8 = 7,
    }

    /// The ALC's averaging.
    AlcFilter: ReadWrite(0x28, 0x53) => {
        __: u8 = 1,
        /// Each line weighs 1 ÷ 2 to this power, and no less than 1 ÷ 1024.
        #[doc(alias = "NSV")]
        vertical: u8 = 4,
        /// Averages 2 × 2 to this power samples of a line.
        #[doc(alias = "NSH")]
        horizontal: u8 = 3,
    }

    /// Reserved.
    Reserved29: ReadWrite(0x29, 0x08) => {
        __: u8 = 8,
    }

    /// Where the ALC looks at the blank level. It must be after the fine clamp.
    AlcPlacement: ReadWrite(0x31, 0x5A) => {
        /// Samples after the edge of HSYNC that 15h names.
        samples: u8 = 8,
    }
}
