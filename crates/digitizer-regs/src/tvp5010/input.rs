//! The inputs, the analog front end and the operating mode.

codes! {
    /// One of a converter's two inputs.
    Side {
        /// VI1A or VI2A.
        A = 0,
        /// VI1B or VI2B.
        B = 1,
    }

    /// One of the two internal converters.
    Converter {
        /// The one behind VI1A and VI1B.
        One = 0,
        /// The one behind VI2A and VI2B.
        Two = 1,
    }

    /// The state of a control loop.
    Loop: partial {
        /// It follows the signal.
        Running = 1,
        /// It holds its present value.
        Frozen = 3,
    }

    /// The width of an external converter, whose top eight bits come in on the UV pins.
    ExternalWidth: partial {
        /// Eight bits.
        Bits8 = 0,
        /// Nine: OEB is the lowest.
        Bits9 = 1,
        /// Ten: GPCL is the lowest, and OEB the next.
        Bits10 = 2,
    }

    /// The kind of source that the sync circuits expect.
    SourceKind: partial {
        /// The chip decides.
        Automatic = 0,
        /// Unstable, as from tape.
        Vcr = 2,
        /// Standard, as from a broadcast.
        Tv = 3,
    }
}

registers! {
    super::Tvp5010;

    /// The input of each converter.
    InputSelect: WriteOnly(0x00, 0x00) => {
        __: u8 = 6,
        /// Converter 1's input.
        converter1: Side = 1,
        /// Converter 2's input.
        converter2: Side = 1,
    }

    /// The analog clamps and gain.
    AnalogControl: WriteOnly(0x01, 0x15) => {
        __: u8 = 2,
        /// Converter 2's clamp.
        clamp2: Result<Loop, u8> = 2,
        /// Converter 1's clamp.
        clamp1: Result<Loop, u8> = 2,
        /// The automatic gain control.
        agc: Result<Loop, u8> = 2,
    }

    /// The operating mode.
    OperationMode: WriteOnly(0x02, 0x80) => {
        /// The external converter's width.
        external_width: Result<ExternalWidth, u8> = 2,
        /// The kind of source.
        source: Result<SourceKind, u8> = 2,
        __: u8 = 3,
        /// Powers the chip down.
        powered_down: bool = 1,
    }

    /// The converters that feed the decoder. It resets to the external one.
    ConverterSelect: WriteOnly(0x20, 0x04) => {
        __: u8 = 5,
        /// Uses an external converter.
        external: bool = 1,
        /// The converter of S-video's chroma.
        chroma: Converter = 1,
        /// The converter of luma, or of composite video.
        luma: Converter = 1,
    }
}
