//! The output formatter and pins.

codes! {
    /// The codes that the outputs use.
    CodeRange: partial {
        /// 0 to 1023. Not allowed with embedded sync.
        Full = 0,
        /// 4 to 1019.
        Extended = 1,
        /// 64 to 940 for luma, and 64 to 960 for chroma.
        Bt601 = 2,
    }

    /// The edge of HSYNC from which the clamp and the ALC are placed.
    ClampEdge {
        /// The end of the pulse.
        Trailing = 0,
        /// The start of the pulse.
        Leading = 1,
    }

    /// Which chroma sample of a 4:2:2 pair comes first.
    ChromaOrder {
        /// Cb, then Cr.
        CbCr = 0,
        /// Cr, then Cb.
        CrCb = 1,
    }

    /// What the FIDOUT pin carries.
    FieldPin: partial {
        /// High in odd fields.
        FieldId = 0,
        /// High in the active picture.
        DataEnable = 1,
        /// The internal reference clock.
        ReferenceClock = 4,
        /// The coast signal.
        Coast = 5,
        /// The clamp pulse.
        Clamp = 6,
        /// Nothing: it is high impedance.
        Off = 7,
    }

    /// The edge of DATACLK on which the data changes.
    ClockEdge {
        /// The rising edge.
        Rising = 0,
        /// The falling edge.
        Falling = 1,
    }
}

registers! {
    super::Tvp700x;

    /// The format of the pixels.
    OutputFormat: ReadWrite(0x15, 0x04) => {
        __: u8 = 1,
        /// The codes in use.
        code_range: Result<CodeRange, u8> = 2,
        __: u8 = 1,
        /// The edge from which the clamp and the ALC are placed.
        #[doc(alias = "Clamp_REF")]
        clamp_edge: ClampEdge = 1,
        /// The order of 4:2:2 chroma.
        chroma_order: ChromaOrder = 1,
        /// Sends 20-bit 4:2:2, not 30-bit 4:4:4.
        subsampled: bool = 1,
        /// Inserts SAV and EAV codes. Needs 4:2:2 and a limited code range.
        #[doc(alias = "Sync_En")]
        embedded_sync: bool = 1,
    }

    /// Which pins are driven.
    #[doc(alias = "MiscControl2")]
    OutputPins: ReadWrite(0x17, 0x03) => {
        __: u8 = 1,
        /// What FIDOUT carries.
        field_pin: Result<FieldPin, u8> = 3,
        __: u8 = 2,
        /// SOGOUT is high impedance.
        #[doc(alias = "SOG_En")]
        sogout_off: bool = 1,
        /// The data, the clock, HSOUT, VSOUT and FIDOUT are high impedance.
        #[doc(alias = "Output_En")]
        outputs_off: bool = 1,
    }

    /// Colour conversion and pin polarities.
    #[doc(alias = "MiscControl3")]
    OutputControl: ReadWrite(0x18, 0x00) => {
        __: u8 = 2,
        /// Forces standard levels in the blanking, with embedded sync.
        #[doc(alias = "Blank_En")]
        force_blank_level: bool = 1,
        /// Sends the pixels through the colour matrix.
        csc_enabled: bool = 1,
        __: u8 = 1,
        /// Inverts FIDOUT, as field ID and as data enable.
        #[doc(alias = "FID_POL")]
        field_pin_inverted: bool = 1,
        /// Inverts SOGOUT.
        #[doc(alias = "SOG_POL")]
        sogout_inverted: bool = 1,
        /// The edge on which the data changes.
        #[doc(alias = "CLK_POL")]
        clock_edge: ClockEdge = 1,
    }
}
