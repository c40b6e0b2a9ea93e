//! Luma and chroma processing.

codes! {
    /// When colour is suppressed.
    ColorKiller: partial {
        /// When the burst is weaker than the threshold.
        Automatic = 0,
        /// Always.
        On = 2,
        /// Never.
        Off = 3,
    }

    /// How chroma is taken out of luma.
    LumaFilter: partial {
        /// The chip decides.
        Automatic = 0,
        /// By a notch.
        Notch = 2,
        /// By a comb.
        Comb = 3,
    }

    /// How much fine detail is lifted.
    PeakingGain {
        /// Not at all.
        Off = 0,
        /// 6 dB.
        Db6 = 1,
        /// 12 dB.
        Db12 = 2,
        /// 18 dB.
        Db18 = 3,
    }

    /// The middle of the band that is lifted: at 13.5 MHz, and with square pixels at 60 and 50 Hz.
    PeakingBand {
        /// 4.1, 3.8 and 4.5 MHz.
        Highest = 0,
        /// 3.7, 3.4 and 4.1 MHz.
        High = 1,
        /// 2.8, 2.5 and 3.0 MHz.
        Lowest = 2,
        /// 3.0, 2.7 and 3.2 MHz.
        Low = 3,
    }

    /// The comb filter on chroma.
    ChromaComb: partial {
        /// The chip decides.
        Automatic = 0,
        /// In use.
        On = 2,
        /// Bypassed.
        Off = 3,
    }

    /// The automatic gain control of chroma.
    ChromaGain: partial {
        /// It follows the burst.
        Automatic = 0,
        /// It is off.
        Off = 2,
        /// It holds its present value.
        Frozen = 3,
    }
}

registers! {
    super::Tvp5010;

    /// The colour killer.
    ColorKillerControl: WriteOnly(0x06, 0x10) => {
        __: u8 = 1,
        /// When it acts.
        mode: Result<ColorKiller, u8> = 2,
        /// Against a nominal burst, 0 is −18 dB, 16 is −24 dB and 31 is −30 dB.
        threshold: u8 = 5,
    }

    /// Pedestal, VSYN's polarity and luma's delay.
    LumaControl1: WriteOnly(0x07, 0x00) => {
        __: u8 = 1,
        /// The NTSC source has no pedestal.
        no_pedestal: bool = 1,
        /// VSYN is active low.
        vsync_active_low: bool = 1,
        /// Passes luma unprocessed in the vertical blanking.
        bypass_in_blanking: bool = 1,
        /// Against chroma, 0 to 7 are that many pixels late, and 8 to 15 are 1 to 8 pixels early.
        delay: u8 = 4,
    }

    /// Luma's filters.
    LumaControl2: WriteOnly(0x08, 0x00) => {
        /// How chroma is taken out.
        filter: Result<LumaFilter, u8> = 2,
        /// Detail up to this many codes is dropped as noise.
        coring: u8 = 2,
        /// How much detail is lifted.
        peaking_gain: PeakingGain = 2,
        /// Which detail is lifted.
        peaking_band: PeakingBand = 2,
    }

    /// Brightness. 139 gives BT.601's level.
    Brightness: WriteOnly(0x09, 0x80),
    /// Saturation.
    Saturation: WriteOnly(0x0A, 0x80),
    /// Contrast.
    Contrast: WriteOnly(0x0C, 0x80) => {
        /// From 0, the least, to 255.
        level: u8 = 8,
    }

    /// Hue.
    Hue: WriteOnly(0x0B, 0x00) => {
        /// −128 is −180°, and 127 is 180°.
        angle: i8 = 8,
    }

    /// Chroma's filter and gain.
    ChromaControl: WriteOnly(0x1A, 0x00).clears(0x10) => {
        __: u8 = 3,
        /// Zeroes the subcarrier's phase, here and on GLCO. It clears itself.
        reset_phase: bool = 1,
        /// The comb filter.
        comb: Result<ChromaComb, u8> = 2,
        /// The gain control.
        #[doc(alias = "ACC")]
        gain: Result<ChromaGain, u8> = 2,
    }
}
