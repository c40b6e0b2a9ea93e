//! The horizontal PLL.

use crate::Wide;
use crate::wide::{Coding, part};

/// The feedback divider, 01h and 02h: PLL clocks in a line.
#[doc(alias = "PLLDIV")]
pub const DIVIDER: Wide<u16> = Wide::new(Coding::Unsigned, part(0x01, 0, 8), part(0x02, 4, 4));

codes! {
    /// The VCO's range of frequencies.
    VcoRange {
        /// Under 36 MHz.
        UltraLow = 0,
        /// From 36 MHz to under 70 MHz.
        Low = 1,
        /// From 70 MHz to under 135 MHz.
        Medium = 2,
        /// From 135 MHz to 165 MHz. Reserved on the TVP70025I.
        High = 3,
    }
}

registers! {
    super::Tvp700x;

    /// The top of the [`DIVIDER`]. It is written first.
    DividerHigh: ReadWrite(0x01, 0x67).latched() => {
        /// Bits 11 to 4.
        value: u8 = 8,
    }

    /// The bottom of the [`DIVIDER`].
    DividerLow: ReadWrite(0x02, 0x20) => {
        /// Bits 3 to 0.
        value: u8 = 4,
        __: u8 = 4,
    }

    /// The loop's gain.
    PllControl: ReadWrite(0x03, 0xA8) => {
        /// The range that holds the PLL's clock.
        #[doc(alias = "VCO")]
        vco_range: VcoRange = 2,
        /// Charge pump current: 40 × the VCO's gain ÷ the divider.
        #[doc(alias = "ICP")]
        charge_pump: u8 = 3,
        __: u8 = 3,
    }

    /// Where in a pixel the sample is taken.
    PhaseSelect: ReadWrite(0x04, 0x80) => {
        /// Steps of 11.25°.
        phase: u8 = 5,
        __: u8 = 2,
        /// Halves the PLL's clock. Only half of the phases then work.
        div2: bool = 1,
    }

    /// When the PLL starts to run free.
    PreCoast: ReadWrite(0x12, 0x00) => {
        /// Lines before VSYNC's leading edge. Under 1, there may be no coast at all.
        lines: u8 = 8,
    }

    /// When the PLL follows HSYNC again.
    PostCoast: ReadWrite(0x13, 0x00) => {
        /// Lines after VSYNC's trailing edge.
        lines: u8 = 8,
    }
}
