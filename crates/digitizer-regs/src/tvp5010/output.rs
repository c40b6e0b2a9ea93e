//! The output format, pins and timing.

codes! {
    /// What the GPCL pin does.
    GpclPin {
        /// It is driven low.
        Low = 0,
        /// It is driven high.
        High = 1,
        /// It marks the vertical blanking.
        VerticalBlank = 2,
        /// It is an input. While high, the clocks and the line count run at their nominal rates.
        SyncLockInput = 3,
    }

    /// What the PALI and FID pins carry.
    IndicatorPins {
        /// The PAL line's phase, and the field's parity.
        PalAndField = 0,
        /// Horizontal lock, and vertical lock.
        Locks = 1,
    }

    /// The codes that the outputs use.
    CodeRange {
        /// 16 to 235 for luma, and 16 to 240 for chroma.
        Bt601 = 0,
        /// 1 to 254.
        Extended = 1,
    }

    /// How chroma is coded.
    ChromaCoding {
        /// No colour is 128.
        OffsetBinary = 0,
        /// No colour is 0.
        TwosComplement = 1,
    }

    /// The format of the pixels.
    Output: partial {
        /// 4:2:2 on 16 pins.
        YCbCr422 = 0,
        /// 4:1:1 on 12 pins.
        YCbCr411 = 2,
        /// 4:2:2 on the 8 Y pins.
        YCbCr422Multiplexed = 4,
        /// ITU-R BT.656 on the 8 Y pins, with embedded sync.
        Bt656 = 7,
    }
}

registers! {
    super::Tvp5010;

    /// Which pins are driven, and with what. It resets with every output off.
    #[doc(alias = "MiscellaneousControls")]
    OutputPins: WriteOnly(0x03, 0x00) => {
        /// What GPCL does.
        gpcl: GpclPin = 2,
        /// What PALI and FID carry.
        indicators: IndicatorPins = 1,
        /// Drives Y and UV. The OEB pin must be low too, unless it is an external converter's bit.
        data: bool = 1,
        /// Drives HSYN, VSYN and AVID.
        sync: bool = 1,
        __: u8 = 1,
        /// Blanks the picture in the vertical interval.
        vertical_blanking: bool = 1,
        /// Drives SCLK and PCLK.
        clocks: bool = 1,
    }

    /// The format of the pixels.
    OutputFormat: WriteOnly(0x0D, 0x00) => {
        __: u8 = 1,
        /// The codes in use.
        code_range: CodeRange = 1,
        /// The coding of chroma.
        chroma_coding: ChromaCoding = 1,
        /// Sends the converters' samples undecoded, for tests.
        bypass: bool = 1,
        __: u8 = 1,
        /// The format.
        format: Result<Output, u8> = 3,
    }

    /// Where HSYN starts under NTSC.
    NtscHsyncStart: WriteOnly(0x16, 0x80),
    /// Where HSYN starts under PAL.
    PalHsyncStart: WriteOnly(0x17, 0x80) => {
        /// The delay is (128 − this) × 4 pixel clocks.
        code: u8 = 8,
    }

    /// Where VBLK starts, against the start of the standard's blanking.
    BlankStart: WriteOnly(0x18, 0x00),
    /// Where VBLK stops, against the end of the standard's blanking.
    BlankStop: WriteOnly(0x19, 0x00) => {
        /// Positive is later.
        lines: i8 = 8,
    }
}
