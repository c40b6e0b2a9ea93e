//! Sync selection, separation and the sync outputs.

use crate::Level;

codes! {
    /// Where horizontal sync is taken from.
    HsyncSource {
        /// The selected HSYNC pin.
        Pin = 0,
        /// The selected SOG input.
        Sog = 1,
    }

    /// Where vertical sync is taken from.
    VsyncSource {
        /// The selected VSYNC pin.
        Pin = 0,
        /// The sync separator.
        Separator = 1,
    }

    /// What makes VSOUT.
    VsyncGenerator {
        /// The sync separator, or the accumulator when the separator is idle.
        Separator = 0,
        /// The half-line accumulator.
        Accumulator = 1,
    }
}

registers! {
    super::Tvp700x;

    /// The length of the HSOUT pulse.
    HsoutWidth: ReadWrite(0x07, 0x20) => {
        /// Its length.
        samples: u8 = 8,
    }

    /// The sync sources and polarities.
    SyncControl: ReadWrite(0x0E, 0x5B) => {
        /// Takes HSYNC's polarity from `hsync_polarity`, where the chip would detect it.
        #[doc(alias = "HSPO")]
        hsync_polarity_override: bool = 1,
        /// HSYNC's polarity.
        #[doc(alias = "HSIP")]
        hsync_polarity: Level = 1,
        /// HSOUT's polarity.
        #[doc(alias = "HSOP")]
        hsout_polarity: Level = 1,
        /// Uses `hsync_source`, where the chip would choose by activity.
        #[doc(alias = "AHSO")]
        hsync_manual: bool = 1,
        /// The source of horizontal sync.
        #[doc(alias = "AHSS")]
        hsync_source: HsyncSource = 1,
        /// VSOUT's polarity.
        #[doc(alias = "VSOP")]
        vsout_polarity: Level = 1,
        /// Uses `vsync_source`, where the chip would choose by activity.
        #[doc(alias = "AVSO")]
        vsync_manual: bool = 1,
        /// The source of vertical sync.
        #[doc(alias = "AVSS")]
        vsync_source: VsyncSource = 1,
    }

    /// How long a sync pulse must last to count as vertical.
    SeparatorThreshold: ReadWrite(0x11, 0x20) => {
        /// Periods of the internal reference, which can be as short as 133 ns.
        clocks: u8 = 8,
    }

    /// Where the HSOUT pulse starts.
    HsoutStart: ReadWrite(0x21, 0x0D) => {
        /// Samples after HSYNC's leading edge.
        samples: u8 = 8,
    }

    /// The sync processor.
    #[doc(alias = "MiscControl4")]
    SyncProcessing: ReadWrite(0x22, 0x08) => {
        /// Holds the separator, detectors and counters in reset.
        #[doc(alias = "SP_Reset")]
        reset: bool = 1,
        /// Delays luma against 4:2:2 chroma.
        #[doc(alias = "Yadj_delay")]
        luma_delay: u8 = 3,
        /// Masks Macrovision's false sync pulses.
        #[doc(alias = "MAC_EN")]
        stripper: bool = 1,
        /// Turns the internal coast off, for five-wire sources.
        coast_disabled: bool = 1,
        /// What makes VSOUT.
        #[doc(alias = "VS_Select")]
        vsync_generator: VsyncGenerator = 1,
        /// Takes VSOUT straight from the separator.
        vsync_bypass: bool = 1,
    }

    /// Reserved. SLES232C calls it the Macrovision detection threshold.
    Reserved32: ReadWrite(0x32, 0x18),
    /// Reserved. SLES232C calls it the short-pulse reset threshold.
    Reserved33: ReadWrite(0x33, 0x60) => {
        __: u8 = 8,
    }

    /// The window around HSYNC that the Macrovision stripper lets through.
    StripperWidth: ReadWrite(0x34, 0x03) => {
        /// Half the window, in reference clocks. It must cover the sync pulse.
        clocks: u8 = 8,
    }

    /// VSOUT's and FIDOUT's edges against HSOUT's.
    VsyncAlignment: ReadWrite(0x35, 0x10) => {
        /// Positive is later.
        samples: i8 = 8,
    }

    /// Raw sync on the sync outputs.
    SyncBypass: ReadWrite(0x36, 0x00) => {
        __: u8 = 4,
        /// Inverts the raw VSYNC.
        vsync_inverted: bool = 1,
        /// Inverts the raw HSYNC.
        hsync_inverted: bool = 1,
        /// VSOUT carries the raw VSYNC.
        vsync: bool = 1,
        /// HSOUT carries the raw HSYNC.
        hsync: bool = 1,
    }

    /// How much lines may differ in length.
    LineTolerance: ReadWrite(0x3D, 0x03) => {
        __: u8 = 1,
        /// Reference clocks. The datasheet recommends 6.
        clocks: u8 = 7,
    }
}
