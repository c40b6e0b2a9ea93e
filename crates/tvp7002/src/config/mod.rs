//! The facts of a board.

mod input;
pub(crate) mod overrides;

pub use input::Input;

use crate::regs::{
    ClampSource, CoastSource, OutputControl, OutputFormat, OutputPins, PllAndClampControl,
    ReferenceSource, SampleClock, SyncMux,
};
use crate::{ChromaOrder, ClockEdge, CodeRange, FieldPin, Level, Polarity};
use bitfield_struct::bitfield;

/// The format of the pixels that leave the chip. Colours are converted as need be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Output {
    /// 30-bit RGB.
    Rgb444,
    /// 30-bit YCbCr.
    YCbCr444,
    /// 20-bit YCbCr.
    YCbCr422,
    /// 20-bit YCbCr with SAV and EAV codes.
    YCbCr422Embedded,
}

/// The matrix between RGB and YCbCr.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Conversion {
    /// BT.601 up to 576 lines of picture, and BT.709 above.
    Automatic,
    /// Always BT.601.
    Bt601,
    /// Always BT.709.
    Bt709,
    /// The matrix from [`set_matrix`](crate::blocking::Tvp700x::set_matrix), whatever the input
    /// and the output are.
    Custom,
}

/// Lets a field of two bits hold an enum of four variants.
macro_rules! two_bits {
    ($name:ident: $zero:ident, $one:ident, $two:ident, $three:ident) => {
        impl $name {
            #[inline(always)]
            const fn from_bits(bits: u8) -> Self {
                match bits % 4 {
                    0 => Self::$zero,
                    1 => Self::$one,
                    2 => Self::$two,
                    _ => Self::$three,
                }
            }

            #[inline(always)]
            const fn into_bits(self) -> u8 {
                self as u8
            }
        }
    };
}

two_bits!(Output: Rgb444, YCbCr444, YCbCr422, YCbCr422Embedded);
two_bits!(Conversion: Automatic, Bt601, Bt709, Custom);

/// The small choices, in one byte of the driver's RAM.
#[bitfield(u8, defmt = cfg(feature = "defmt"))]
#[derive(PartialEq, Eq)]
pub(crate) struct Choices {
    #[inline(always)]
    #[bits(2)]
    pub(crate) output: Output,
    #[inline(always)]
    #[bits(2)]
    pub(crate) conversion: Conversion,
    #[inline(always)]
    pub(crate) fixed_polarities: bool,
    #[inline(always)]
    pub(crate) hsout_high: bool,
    #[inline(always)]
    pub(crate) vsout_high: bool,
    #[inline(always)]
    pub(crate) fixed_range: bool,
}

/// How the chip is wired and what is wanted of it. Every method is `const`.
///
/// Nothing is checked here. `init`, `set_config` and [`Plan::new`](crate::Plan::new) refuse what
/// is impossible, before any write. An override is checked with each mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
// The overrides come last, so that a Cortex-M0 reaches the rest with short offsets.
#[repr(C)]
pub struct Config {
    /// Zero for the internal reference, until it is calibrated.
    pub(crate) reference_hz: u32,
    pub(crate) input: Input,
    pub(crate) choices: Choices,
    pub(crate) format: OutputFormat,
    pub(crate) pins: OutputPins,
    pub(crate) control: OutputControl,
    pub(crate) sources: PllAndClampControl,
    pub(crate) clocks: SyncMux,
    pub(crate) line_tolerance: u8,
    pub(crate) overrides: overrides::Overrides,
}

impl Config {
    /// This source, to this format, on the internal reference, with every setting computed.
    pub const fn new(input: Input, output: Output) -> Self {
        Self {
            reference_hz: 0,
            input,
            choices: Choices::from_bits(0).with_output(output),
            format: OutputFormat::RESET,
            pins: OutputPins::RESET.with_outputs_off(false),
            control: OutputControl::RESET,
            sources: PllAndClampControl::RESET,
            clocks: SyncMux::RESET,
            line_tolerance: 6,
            overrides: overrides::Overrides::NONE,
        }
    }

    /// The source.
    pub const fn input(&self) -> Input {
        self.input
    }

    /// The format of the pixels.
    pub const fn output(&self) -> Output {
        self.choices.output()
    }

    /// Changes the source.
    pub const fn with_input(mut self, input: Input) -> Self {
        self.input = input;
        self
    }

    /// Changes the format of the pixels.
    pub const fn with_output(mut self, output: Output) -> Self {
        self.choices.set_output(output);
        self
    }

    /// Measures with a clock of 1 to 27 MHz on the `EXT_CLK` pin. The internal reference is taken
    /// to be 6.5 MHz ± 7 %, which is too loose to tell some modes apart.
    pub const fn with_reference_clock(mut self, hz: u32) -> Self {
        self.clocks.set_reference(ReferenceSource::External);
        self.reference_hz = hz;
        self
    }

    /// Measures with the internal reference, at the frequency that
    /// [`calibrate_reference`](crate::blocking::Tvp700x::calibrate_reference) found, ± 1.5 %.
    pub const fn with_internal_reference(mut self, hz: u32) -> Self {
        self.clocks.set_reference(ReferenceSource::Internal);
        self.reference_hz = hz;
        self
    }

    /// Lets lines differ in length by up to 127 reference clocks, where the default is 6.
    pub const fn with_line_tolerance(mut self, clocks: u8) -> Self {
        self.line_tolerance = clocks;
        self
    }

    /// Chooses the colour matrix.
    pub const fn with_conversion(mut self, conversion: Conversion) -> Self {
        self.choices.set_conversion(conversion);
        self
    }

    /// Limits the codes. The default is BT.601's range with embedded sync, and else the full one.
    pub const fn with_code_range(mut self, range: CodeRange) -> Self {
        self.format.set_code_range(Ok(range));
        self.choices.set_fixed_range(true);
        self
    }

    /// Orders 4:2:2 chroma. The default is the chip's own, Cr first.
    pub const fn with_chroma_order(mut self, order: ChromaOrder) -> Self {
        self.format.set_chroma_order(order);
        self
    }

    /// Fixes the polarities of HSOUT and VSOUT. By default they are the mode's.
    pub const fn with_sync_polarities(mut self, hsout: Polarity, vsout: Polarity) -> Self {
        self.choices.set_fixed_polarities(true);
        self.choices.set_hsout_high(hsout.is_positive());
        self.choices.set_vsout_high(vsout.is_positive());
        self
    }

    /// Chooses the edge of DATACLK on which the data changes. The default is the rising one.
    pub const fn with_clock_edge(mut self, edge: ClockEdge) -> Self {
        self.control.set_clock_edge(edge);
        self
    }

    /// Chooses what FIDOUT carries. The default is the field ID.
    pub const fn with_field_pin(mut self, function: FieldPin) -> Self {
        self.pins.set_field_pin(Ok(function));
        self
    }

    /// Inverts FIDOUT, as field ID and as data enable.
    pub const fn with_field_pin_inverted(mut self, inverted: bool) -> Self {
        self.control.set_field_pin_inverted(inverted);
        self
    }

    /// Drives SOGOUT, which is high impedance by default, with the sliced sync.
    pub const fn with_sog_output(mut self, inverted: bool) -> Self {
        self.pins.set_sogout_off(false);
        self.control.set_sogout_inverted(inverted);
        self
    }

    /// Samples on the `EXT_CLK` pin, not on the PLL. It needs the
    /// [external clamp](Self::with_external_clamp).
    pub const fn with_external_clock(mut self) -> Self {
        self.clocks.set_sample_clock(SampleClock::External);
        self
    }

    /// Times the clamp and the ALC by the CLAMP pin. Keep its pulse as long as you can.
    pub const fn with_external_clamp(mut self, active: Level) -> Self {
        self.sources.set_clamp_source(ClampSource::External);
        self.sources
            .set_clamp_active_low(matches!(active, Level::Low));
        self
    }

    /// Lets the PLL run free while the COAST pin is active.
    pub const fn with_external_coast(mut self, active: Level) -> Self {
        self.sources.set_coast_source(CoastSource::External);
        self.sources.set_coast_polarity_override(true);
        self.sources.set_coast_polarity(active);
        self
    }

    pub(crate) const fn has_external_reference(&self) -> bool {
        matches!(self.clocks.reference(), ReferenceSource::External)
    }

    /// The reference's frequency, and how many thousandths that may be off.
    pub(crate) const fn reference(&self) -> (u32, u32) {
        match self.reference_hz {
            hz if self.has_external_reference() => (hz, 0),
            0 => (6_500_000, 70),
            hz => (hz, 15),
        }
    }
}
