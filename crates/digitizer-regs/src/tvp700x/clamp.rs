//! DC restoration: the fine (back porch) clamps, the coarse (sync tip) clamps and their timing.

use crate::Level;

codes! {
    /// Where a timing pulse comes from.
    ClampSource {
        /// The chip's own counters.
        Internal = 0,
        /// The CLAMP pin.
        External = 1,
    }

    /// Where the coast signal comes from.
    CoastSource {
        /// The COAST pin.
        External = 0,
        /// The chip's own counters.
        Internal = 1,
    }

    /// The level to which a channel's back porch is clamped.
    ClampLevel {
        /// The bottom of the range: R, G, B and Y.
        Bottom = 0,
        /// The middle: Pb and Pr.
        Mid = 1,
    }
}

registers! {
    super::Tvp700x;

    /// Where the fine clamp starts.
    ClampStart: ReadWrite(0x05, 0x32) => {
        /// Samples after the edge of HSYNC that 15h names.
        samples: u8 = 8,
    }

    /// How long the fine clamp lasts.
    ClampWidth: ReadWrite(0x06, 0x20) => {
        /// Its length.
        samples: u8 = 8,
    }

    /// The sources of clamp and coast, and the power modes.
    PllAndClampControl: ReadWrite(0x0F, 0x2E) => {
        /// What times the fine clamp and the ALC.
        #[doc(alias = "CF")]
        clamp_source: ClampSource = 1,
        /// The CLAMP pin is active low.
        #[doc(alias = "CP")]
        clamp_active_low: bool = 1,
        /// What times the coast.
        coast_source: CoastSource = 1,
        /// Takes the COAST pin's polarity from `coast_polarity`, where the chip would detect it.
        #[doc(alias = "CPO")]
        coast_polarity_override: bool = 1,
        /// The COAST pin's polarity.
        #[doc(alias = "CPC")]
        coast_polarity: Level = 1,
        /// Stays powered while there is no sync.
        #[doc(alias = "SMO")]
        stay_awake: bool = 1,
        /// When clear, everything but the bus is powered down.
        #[doc(alias = "FCPD")]
        powered: bool = 1,
        /// Test mode: coarse clamps and the external clock.
        adc_test: bool = 1,
    }

    /// The SOG slicer's threshold, and each channel's clamp level.
    SogThresholdAndClamp: ReadWrite(0x10, 0x5D) => {
        /// Steps of 350 ÷ 31 mV above the sync tip.
        sog_threshold: u8 = 5,
        /// Blue's level.
        blue: ClampLevel = 1,
        /// Green's level.
        green: ClampLevel = 1,
        /// Red's level.
        red: ClampLevel = 1,
    }

    /// The fine clamps.
    FineClamp: ReadWrite(0x2A, 0x07) => {
        /// Lifts a bottom-level clamp by about 300 mV, for inputs with deep sync tips.
        common_mode_offset: bool = 1,
        __: u8 = 2,
        /// From 0, the longest time constant, to 3, the shortest.
        #[doc(alias = "swsel")]
        speed: u8 = 2,
        __: u8 = 1,
        /// Clamps green and blue.
        green_blue: bool = 1,
        /// Clamps red.
        red: bool = 1,
    }

    /// The video channels' coarse clamps. Each one that is on displaces its fine clamp.
    CoarseClamp: ReadWrite(0x2D, 0x00) => {
        /// From 0, the highest charge current, to 3, the lowest.
        #[doc(alias = "CCCLP_cur_CH1")]
        current: u8 = 2,
        __: u8 = 3,
        /// Clamps blue.
        blue: bool = 1,
        /// Clamps green.
        green: bool = 1,
        /// Clamps red.
        red: bool = 1,
    }

    /// The SOG input's clamp.
    SogClamp: ReadWrite(0x2E, 0x80) => {
        /// Clamps the SOG input.
        #[doc(alias = "SOG_CE")]
        enabled: bool = 1,
        /// From 0, the lowest charge current, to 3, the highest.
        #[doc(alias = "CCCLP_cur_SOG")]
        current: u8 = 2,
        __: u8 = 5,
    }

    /// The leakage of the video channels' coarse clamps.
    RgbClampLeakage: ReadWrite(0x2F, 0x8C),
    /// The leakage of the SOG input's clamp.
    SogClampLeakage: ReadWrite(0x30, 0x04) => {
        __: u8 = 2,
        /// More rejects hum better, and droops more along the line.
        leakage: u8 = 6,
    }
}
