//! Power, the output format, and the timing of HSOUT, VSOUT and data enable (DE).

use crate::wide::{Coding, part};
use crate::{Level, Wide};

/// DE's first pixel, counted from HSYNC's leading edge: R26 and R27.
pub const DE_START: Wide<u16> = Wide::new(Coding::Unsigned, part(0x26, 0, 4), part(0x27, 0, 8));

/// DE's length in pixels: R28 and R29.
pub const DE_WIDTH: Wide<u16> = Wide::new(Coding::Unsigned, part(0x28, 0, 4), part(0x29, 0, 8));

codes! {
    /// The format of the pixels. The chip converts no colours.
    Output {
        /// 30 bits a clock, in the input's colour space.
        Native444 = 0,
        /// 15 bits on each clock edge, in the input's colour space. Up to 85 MHz.
        Native444Ddr = 1,
        /// 20 bits a clock.
        YCbCr422 = 2,
        /// 10 bits on each clock edge. Up to 85 MHz.
        YCbCr422Ddr = 3,
    }

    /// What the DATACK pin carries.
    OutputClock: partial {
        /// The pixel clock.
        Pixel = 0,
        /// Half the pixel clock.
        Half = 1,
        /// The internal oscillator, of about 40 MHz.
        Oscillator = 2,
    }

    /// How hard a pin is driven.
    Drive {
        /// The least.
        Weak = 0,
        /// The reset value.
        Medium = 1,
        /// More.
        Strong = 2,
        /// The most.
        VeryStrong = 3,
    }

    /// What the HSOUT or the VSOUT pin carries.
    SyncSignal {
        /// Sync made on the pixel clock: the datasheet's HO and VO.
        Aligned = 0,
        /// Sync remade on the internal oscillator.
        Regenerated = 1,
        /// The input, buffered.
        Raw = 2,
        /// The input, filtered.
        Filtered = 3,
    }

    /// What the O/E FIELD pin carries.
    FieldPin: partial {
        /// The field's parity, on the pixel clock: the datasheet's FO.
        FieldId = 0,
        /// The field's parity, on the internal oscillator.
        RegeneratedFieldId = 1,
        /// High in the active picture.
        DataEnable = 2,
        /// The sync processor's interrupt request.
        Irq = 3,
    }
}

registers! {
    super::Thc7984;

    /// Power and the output enables.
    PowerControl: ReadWrite(0x01, 0x00) => {
        __: u8 = 3,
        /// When clear, the chip stands by: only sync is watched.
        powered: bool = 1,
        /// Drives every output while there is sync, whatever the next two bits say.
        automatic_outputs: bool = 1,
        /// Drives every output but SOGOUT.
        outputs: bool = 1,
        /// Drives SOGOUT.
        sogout: bool = 1,
        __: u8 = 1,
    }

    /// Where the HSOUT pulse starts.
    HsoutStart: ReadWrite(0x14, 0x00) => {
        /// Pixels from HSYNC's leading edge. Not negative with the external clock.
        pixels: i8 = 8,
    }

    /// The length of the HSOUT pulse.
    HsoutWidth: ReadWrite(0x15, 0x20) => {
        /// Pixels, 1 or more.
        pixels: u8 = 8,
    }

    /// The format of the pixels and their clock.
    OutputFormat: ReadWrite(0x1C, 0x24) => {
        /// The format.
        format: Output = 2,
        /// Filters 4:2:2 chroma. When clear, every other sample is dropped.
        chroma_filter: bool = 1,
        /// What DATACK carries.
        clock: Result<OutputClock, u8> = 2,
        /// DATACK's delay in eighths of a period. Avoid 0 to 2 with the pixel clock, but for DDR.
        clock_phase: u8 = 3,
    }

    /// How hard the outputs are driven. The reserved bits reset to 10b, and must be written 01b.
    DriveStrength: ReadWrite(0x1D, 0x95).requires(0x40) => {
        __: u8 = 2,
        /// The thirty data pins.
        data: Drive = 2,
        /// SOGOUT, HSOUT, VSOUT and O/E FIELD.
        sync: Drive = 2,
        /// DATACK.
        clock: Drive = 2,
    }

    /// What the sync pins carry.
    OutputPins: ReadWrite(0x1E, 0x12) => {
        /// HSOUT.
        hsout: SyncSignal = 2,
        /// VSOUT.
        vsout: SyncSignal = 2,
        /// O/E FIELD.
        field_pin: Result<FieldPin, u8> = 3,
        /// O/E FIELD's level in an odd field.
        odd_field: Level = 1,
    }

    /// Where the VSOUT pulse starts.
    VsoutStart: ReadWrite(0x20, 0x80).automatic(0x7F, 0x20, 0x80) => {
        /// The chip sets `lines` here and in [`VsoutWidth`], to match the input.
        automatic: bool = 1,
        /// Lines from VSYNC's leading edge.
        lines: i8 = 7,
    }

    /// The length of the VSOUT pulse.
    VsoutWidth: ReadWrite(0x21, 0x00).automatic(0x3F, 0x20, 0x80) => {
        __: u8 = 2,
        /// Lines, 1 or more.
        lines: u8 = 6,
    }

    /// The top of [`DE_START`].
    DeStartHigh: ReadWrite(0x26, 0x01),
    /// The top of [`DE_WIDTH`].
    DeWidthHigh: ReadWrite(0x28, 0x05) => {
        __: u8 = 4,
        /// Bits 11 to 8.
        value: u8 = 4,
    }

    /// The bottom of [`DE_START`].
    DeStartLow: ReadWrite(0x27, 0x70),
    /// The bottom of [`DE_WIDTH`].
    DeWidthLow: ReadWrite(0x29, 0x01) => {
        /// Bits 7 to 0.
        value: u8 = 8,
    }

    /// How long before VSOUT's leading edge DE stops.
    BlankFrontPorch: ReadWrite(0x2A, 0x02),
    /// How long after VSOUT's trailing edge DE resumes.
    BlankBackPorch: ReadWrite(0x2B, 0x24) => {
        __: u8 = 1,
        /// Lines.
        lines: u8 = 7,
    }
}
