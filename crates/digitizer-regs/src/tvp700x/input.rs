//! The input multiplexers and filters.

codes! {
    /// One of three like inputs: `RIN_n`, `BIN_n` or `SOGIN_n`.
    Port: partial {
        /// Input 1.
        One = 0,
        /// Input 2.
        Two = 1,
        /// Input 3.
        Three = 2,
    }

    /// One of the four green inputs.
    GreenPort {
        /// `GIN_1`.
        One = 0,
        /// `GIN_2`.
        Two = 1,
        /// `GIN_3`.
        Three = 2,
        /// `GIN_4`.
        Four = 3,
    }

    /// One of the two digital sync inputs of a kind.
    SyncPort {
        /// `HSYNC_A`, `VSYNC_A`.
        A = 0,
        /// `HSYNC_B`, `VSYNC_B`.
        B = 1,
    }

    /// The low-pass filter before the SOG slicer.
    SogFilter {
        /// 2.5 MHz.
        Mhz2_5 = 0,
        /// 10 MHz.
        Mhz10 = 1,
        /// 33 MHz.
        Mhz33 = 2,
        /// No filter.
        Bypass = 3,
    }

    /// The low-pass filter in the coarse clamps' loop.
    ClampFilter: partial {
        /// 4.8 MHz, for HDTV and graphics.
        Mhz4_8 = 0,
        /// 0.5 MHz, for SDTV.
        Mhz0_5 = 1,
        /// 1.7 MHz.
        Mhz1_7 = 2,
    }

    /// The clock that the line counters count.
    ReferenceSource {
        /// The chip's own, of about 6.5 MHz.
        Internal = 0,
        /// The `EXT_CLK` pin.
        External = 1,
    }

    /// The converters' clock.
    SampleClock {
        /// The `EXT_CLK` pin.
        External = 0,
        /// The horizontal PLL.
        Pll = 1,
    }
}

registers! {
    super::Tvp700x;

    /// The analog inputs in use.
    #[doc(alias = "InputMuxSelect1")]
    VideoMux: ReadWrite(0x19, 0x00) => {
        /// The slicer's input.
        sog: Result<Port, u8> = 2,
        /// Red's input.
        red: Result<Port, u8> = 2,
        /// Green's input.
        green: GreenPort = 2,
        /// Blue's input.
        blue: Result<Port, u8> = 2,
    }

    /// The digital sync inputs, clocks and sync filters in use.
    #[doc(alias = "InputMuxSelect2")]
    SyncMux: ReadWrite(0x1A, 0xC2) => {
        /// The filter before the slicer.
        sog_filter: SogFilter = 2,
        /// The filter of the coarse clamps.
        clamp_filter: Result<ClampFilter, u8> = 2,
        /// What the line counters count.
        #[doc(alias = "CLK_SEL")]
        reference: ReferenceSource = 1,
        /// The VSYNC input.
        vsync: SyncPort = 1,
        /// The converters' clock.
        #[doc(alias = "PCLK_SEL")]
        sample_clock: SampleClock = 1,
        /// The HSYNC input.
        hsync: SyncPort = 1,
    }

    /// The analog bandwidth of all three channels.
    VideoBandwidth: ReadWrite(0x3F, 0x00) => {
        __: u8 = 4,
        /// From 0, 350 MHz or more, to 15, about 95 MHz, or 90 on the TVP70025I.
        reduction: u8 = 4,
    }
}
