//! What the sync processor reports.

use crate::wide::{Coding, part};
use crate::{Level, Wide};

/// Quarter lines from one VSYNC to the next, R2E and R2F.
pub const QUARTER_LINES: Wide<u16> =
    Wide::new(Coding::Unsigned, part(0x2E, 0, 7), part(0x2F, 0, 8));

/// Reference clocks in 100 lines, R32 to R34. Stop the measurement before reading it.
pub const LINE_PERIOD: Wide<u32> =
    Wide::new(Coding::Unsigned, part(0x33, 0, 8), part(0x34, 0, 8)).below(part(0x32, 0, 4));

codes! {
    /// The sync that a port carries.
    PortSync {
        /// HSYNC and VSYNC.
        Separate = 0,
        /// HSYNC alone.
        Composite = 1,
        /// The SOG input alone.
        OnVideo = 2,
        /// None.
        Absent = 3,
    }
}

registers! {
    super::Thc7984;

    /// The chip's revision.
    Revision: ReadOnly(0x00, 0x21) => {
        /// The revision.
        revision: u8 = 8,
    }

    /// The sync on each port.
    PortStatus: ReadOnly(0x2C, 0xFF) => {
        __: u8 = 4,
        /// Port 1.
        port1: PortSync = 2,
        /// Port 0.
        port0: PortSync = 2,
    }

    /// The shape of the selected port's sync.
    SyncStatus: ReadOnly(0x2D, 0x00) => {
        __: u8 = 5,
        /// VSYNC's polarity.
        vsync_polarity: Level = 1,
        /// HSYNC's polarity.
        hsync_polarity: Level = 1,
        /// The sync on video is tri-level.
        tri_level: bool = 1,
    }

    /// Interlace, and the top of [`QUARTER_LINES`].
    LinesHigh: ReadOnly(0x2E, 0x00) => {
        /// The source is interlaced.
        interlaced: bool = 1,
        /// Bits 14 to 8.
        value: u8 = 7,
    }

    /// The length of the vertical sync pulse.
    VsyncWidth: ReadOnly(0x30, 0x00) => {
        /// Quarter lines.
        quarter_lines: u8 = 8,
    }

    /// Runs the measurement of [`LINE_PERIOD`].
    PeriodControl: ReadWrite(0x31, 0x01) => {
        __: u8 = 6,
        /// The CLAMP pin carries a reference clock of 7 to 40 MHz.
        reference_clock: bool = 1,
        /// Measures. Let it run for over 20 ms.
        running: bool = 1,
    }

    /// The top of [`LINE_PERIOD`].
    PeriodHigh: ReadOnly(0x32, 0x00) => {
        __: u8 = 4,
        /// Bits 19 to 16.
        value: u8 = 4,
    }

    /// The bottom of [`QUARTER_LINES`].
    LinesLow: ReadOnly(0x2F, 0x00),
    /// The middle of [`LINE_PERIOD`].
    PeriodMiddle: ReadOnly(0x33, 0x00),
    /// The bottom of [`LINE_PERIOD`].
    PeriodLow: ReadOnly(0x34, 0x00) => {
        /// Eight bits of the count.
        value: u8 = 8,
    }
}
