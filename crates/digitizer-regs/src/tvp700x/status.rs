//! What the chip reports. No register reports the PLL's lock.

use super::{HsyncSource, VsyncSource};
use crate::wide::{Coding, part};
use crate::{Level, Wide};

/// Lines in a whole frame, 37h and 38h.
pub const LINES_PER_FRAME: Wide<u16> =
    Wide::new(Coding::Unsigned, part(0x38, 0, 4), part(0x37, 0, 8));

/// Reference clocks in the frame's longest line, rounded down, 39h and 3Ah.
pub const CLOCKS_PER_LINE: Wide<u16> =
    Wide::new(Coding::Unsigned, part(0x3A, 0, 4), part(0x39, 0, 8));

registers! {
    super::Tvp700x;

    /// The chip's revision. Both chips report 02h.
    Revision: ReadOnly(0x00, 0x02) => {
        /// The revision.
        revision: u8 = 8,
    }

    /// Activity and polarity on the selected sync inputs.
    SyncStatus: ReadOnly(0x14, 0x00) => {
        /// The HSYNC pin is active.
        #[doc(alias = "HSD")]
        hsync_detected: bool = 1,
        /// The source of horizontal sync in use.
        #[doc(alias = "AHS")]
        hsync_source: HsyncSource = 1,
        /// The HSYNC pin's polarity.
        #[doc(alias = "IHSPD")]
        hsync_polarity: Level = 1,
        /// The VSYNC pin is active.
        #[doc(alias = "VSD")]
        vsync_detected: bool = 1,
        /// The source of vertical sync in use.
        #[doc(alias = "AVS")]
        vsync_source: VsyncSource = 1,
        /// The VSYNC pin's polarity.
        #[doc(alias = "VSPD")]
        vsync_polarity: Level = 1,
        /// The SOG input is active.
        #[doc(alias = "SOGD")]
        sog_detected: bool = 1,
        /// The COAST pin's polarity.
        #[doc(alias = "ICPD")]
        coast_polarity: Level = 1,
    }

    /// The bottom of [`LINES_PER_FRAME`].
    LinesLow: ReadOnly(0x37, 0x00),
    /// The bottom of [`CLOCKS_PER_LINE`].
    ClocksLow: ReadOnly(0x39, 0x00) => {
        /// Bits 7 to 0.
        value: u8 = 8,
    }

    /// The top of [`LINES_PER_FRAME`], and two flags.
    LinesHigh: ReadOnly(0x38, 0x00) => {
        __: u8 = 1,
        /// The source carries Macrovision's false sync pulses.
        macrovision: bool = 1,
        /// The source is progressive.
        progressive: bool = 1,
        __: u8 = 1,
        /// Bits 11 to 8.
        value: u8 = 4,
    }

    /// The top of [`CLOCKS_PER_LINE`].
    ClocksHigh: ReadOnly(0x3A, 0x00) => {
        __: u8 = 4,
        /// Bits 11 to 8.
        value: u8 = 4,
    }

    /// The length of the horizontal sync pulse.
    HsyncWidth: ReadOnly(0x3B, 0x00) => {
        /// Reference clocks.
        clocks: u8 = 8,
    }

    /// The length of the vertical sync pulse.
    VsyncWidth: ReadOnly(0x3C, 0x00) => {
        __: u8 = 3,
        /// Lines.
        lines: u8 = 5,
    }
}
