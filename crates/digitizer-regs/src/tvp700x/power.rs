//! Power and bias of single blocks.

registers! {
    super::Tvp700x;

    /// The PLL's power, and chroma alignment.
    #[doc(alias = "MiscControl1")]
    PllPower: ReadWrite(0x16, 0x11) => {
        __: u8 = 3,
        /// Aligns Cb and Cr normally. When clear, the other way.
        #[doc(alias = "CbCr_Align")]
        normal_chroma_alignment: bool = 1,
        __: u8 = 2,
        /// Powers the PLL down.
        #[doc(alias = "PLL_PD")]
        pll_off: bool = 1,
        /// Runs the PLL's start-up circuit.
        #[doc(alias = "STRTB")]
        pll_startup: bool = 1,
    }

    /// Powers single blocks down.
    BlockPower: ReadWrite(0x2B, 0x00) => {
        __: u8 = 1,
        /// The SOG input.
        sog_off: bool = 1,
        /// The sync slicer.
        slicer_off: bool = 1,
        /// The voltage reference.
        reference_off: bool = 1,
        /// The current control.
        current_off: bool = 1,
        /// Blue's converter.
        blue_off: bool = 1,
        /// Green's converter.
        green_off: bool = 1,
        /// Red's converter.
        red_off: bool = 1,
    }

    /// Bias currents.
    AdcSetup: ReadWrite(0x2C, 0x50) => {
        /// The converters' bias: 5 up to 110 MHz, 8 above.
        bias: u8 = 4,
        /// The SOG clamp's bias is 2 µA × (this + 1).
        clamp_trim: u8 = 4,
    }
}
