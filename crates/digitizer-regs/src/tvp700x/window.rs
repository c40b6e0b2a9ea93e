//! The active window, which times embedded sync and data enable.

use crate::Wide;
use crate::wide::{Coding, part};

/// The first active sample, counted from HSYNC's leading edge: 40h and 41h.
pub const AVID_START: Wide<u16> = Wide::new(Coding::Unsigned, part(0x41, 0, 5), part(0x40, 0, 8));

/// The end of the active samples, counted from HSYNC's leading edge: 42h and 43h.
pub const AVID_STOP: Wide<u16> = Wide::new(Coding::Unsigned, part(0x43, 0, 5), part(0x42, 0, 8));

registers! {
    super::Tvp700x;

    /// The bottom of [`AVID_START`]. It takes effect when the top is written.
    AvidStartLow: ReadWrite(0x40, 0x2C).latched(),
    /// The bottom of [`AVID_STOP`]. It takes effect when the top is written.
    AvidStopLow: ReadWrite(0x42, 0x2C).latched() => {
        /// Bits 7 to 0.
        value: u8 = 8,
    }

    /// The top of [`AVID_START`].
    AvidStartHigh: ReadWrite(0x41, 0x01) => {
        __: u8 = 2,
        /// Holds AVID inactive through the vertical blanking.
        #[doc(alias = "AVID_active")]
        idle_in_blanking: bool = 1,
        /// Bits 12 to 8.
        value: u8 = 5,
    }

    /// The top of [`AVID_STOP`].
    AvidStopHigh: ReadWrite(0x43, 0x06) => {
        __: u8 = 3,
        /// Bits 12 to 8.
        value: u8 = 5,
    }

    /// Where field 0's blanking starts, against VSYNC's leading edge.
    Field0BlankOffset: ReadWrite(0x44, 0x05),
    /// Where field 1's blanking starts, against VSYNC's leading edge.
    Field1BlankOffset: ReadWrite(0x45, 0x05),
    /// How long field 0's blanking lasts.
    Field0BlankDuration: ReadWrite(0x46, 0x1E),
    /// How long field 1's blanking lasts.
    Field1BlankDuration: ReadWrite(0x47, 0x1E) => {
        /// Lines.
        lines: u8 = 8,
    }

    /// Where the F bit turns to field 0.
    Field0Start: ReadWrite(0x48, 0x00),
    /// Where the F bit turns to field 1.
    Field1Start: ReadWrite(0x49, 0x00) => {
        /// Lines from VSYNC's leading edge.
        lines: i8 = 8,
    }
}
