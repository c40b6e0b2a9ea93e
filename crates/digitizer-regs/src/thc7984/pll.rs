//! The PLL and its coast.

use crate::Wide;
use crate::wide::{Coding, part};

/// Pixels in a line, R02 and R03: 200 to 8191, also when multiplied by the oversampling.
pub const DIVIDER: Wide<u16> = Wide::new(Coding::Unsigned, part(0x02, 0, 5), part(0x03, 0, 8));

codes! {
    /// Samples taken for each pixel that is sent.
    Oversampling {
        /// One.
        X1 = 0,
        /// Two.
        X2 = 1,
        /// Four.
        X4 = 2,
        /// Eight.
        X8 = 3,
    }

    /// The part of the VCO's frequency that the converters run at.
    VcoRange {
        /// An eighth: under 21.25 MHz.
        Eighth = 0,
        /// A quarter: under 42.5 MHz.
        Quarter = 1,
        /// Half: under 85 MHz.
        Half = 2,
        /// All of it: up to 170 MHz.
        Full = 3,
    }

    /// The charge pump's current.
    ChargePump {
        /// 50 µA.
        Ua50 = 0,
        /// 100 µA.
        Ua100 = 1,
        /// 150 µA.
        Ua150 = 2,
        /// 250 µA.
        Ua250 = 3,
        /// 350 µA.
        Ua350 = 4,
        /// 500 µA.
        Ua500 = 5,
        /// 750 µA.
        Ua750 = 6,
        /// 1000 µA.
        Ua1000 = 7,
    }

    /// The converters' clock.
    SampleClock: partial {
        /// The PLL.
        Pll = 0,
        /// The EXTCLK pin, at 10 to 20 MHz.
        ExternalSlow = 2,
        /// The EXTCLK pin, at 20 to 170 MHz.
        ExternalFast = 3,
    }
}

registers! {
    super::Thc7984;

    /// The oversampling, and the top of the [`DIVIDER`].
    DividerHigh: ReadWrite(0x02, 0x06) => {
        __: u8 = 1,
        /// Each step up needs a step up of the VCO range.
        oversampling: Oversampling = 2,
        /// Bits 12 to 8.
        value: u8 = 5,
    }

    /// The bottom of the [`DIVIDER`].
    DividerLow: ReadWrite(0x03, 0x98) => {
        /// Bits 7 to 0.
        value: u8 = 8,
    }

    /// The loop's range and gain, and the clock in use.
    PllControl: ReadWrite(0x04, 0xF0) => {
        __: u8 = 1,
        /// The range that holds the sampling clock.
        vco_range: VcoRange = 2,
        /// The loop's gain.
        charge_pump: ChargePump = 3,
        /// The converters' clock.
        sample_clock: Result<SampleClock, u8> = 2,
    }

    /// Where in a pixel the sample is taken.
    PhaseSelect: ReadWrite(0x05, 0x00) => {
        __: u8 = 2,
        /// Sixty-fourths of a period. More is later.
        phase: u8 = 6,
    }

    /// When the PLL starts to run free.
    PreCoast: ReadWrite(0x22, 0x80).automatic(0x7F, 0x22, 0x80) => {
        /// The chip sets `lines` here and in [`PostCoast`].
        automatic: bool = 1,
        /// Lines before VSYNC's leading edge.
        lines: u8 = 7,
    }

    /// When the PLL follows HSYNC again.
    PostCoast: ReadWrite(0x23, 0x01).automatic(0x7F, 0x22, 0x80) => {
        __: u8 = 1,
        /// Lines after VSYNC's leading edge.
        lines: u8 = 7,
    }
}
