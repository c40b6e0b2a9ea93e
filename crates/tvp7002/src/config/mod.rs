//! The facts of a board.

mod input;
pub(crate) mod overrides;

pub use input::Input;

use crate::regs::{
    ClampSource, CoastSource, OutputControl, OutputPins, PllAndClampControl, ReferenceSource,
    SampleClock, SyncMux,
};
use crate::{ChromaOrder, ClockEdge, CodeRange, FieldPin, Level, Polarity};

/// What the internal reference is taken to be until it is calibrated.
pub(crate) const NOMINAL_REFERENCE_HZ: u32 = 6_500_000;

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

/// How the chip is wired and what is wanted of it. Every method is `const`.
///
/// Nothing is checked here. `init`, `set_config` and [`Plan::new`](crate::Plan::new) refuse what
/// is impossible, before any write. An override is checked with each mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
// A released `repr` is part of the API.
#[repr(C)]
pub struct Config {
    /// Zero for the internal reference, until it is calibrated.
    pub(crate) reference_hz: u32,
    pub(crate) input: Input,
    output: Output,
    pub(crate) conversion: Conversion,
    pub(crate) code_range: Option<CodeRange>,
    pub(crate) chroma_order: ChromaOrder,
    /// HSOUT's and VSOUT's, where they are not the mode's.
    pub(crate) polarities: Option<(Polarity, Polarity)>,
    pub(crate) pins: OutputPins,
    pub(crate) control: OutputControl,
    pub(crate) sources: PllAndClampControl,
    pub(crate) clocks: SyncMux,
    pub(crate) line_tolerance: u8,
    pub(crate) poll_interval_ms: u8,
    pub(crate) overrides: overrides::Overrides,
}

impl Config {
    /// This source, to this format, on the internal reference, with every setting computed.
    pub const fn new(input: Input, output: Output) -> Self {
        Self {
            reference_hz: 0,
            input,
            output,
            conversion: Conversion::Automatic,
            code_range: None,
            chroma_order: ChromaOrder::CrCb,
            polarities: None,
            pins: OutputPins::RESET.with_outputs_off(false),
            control: OutputControl::RESET,
            sources: PllAndClampControl::RESET,
            clocks: SyncMux::RESET,
            line_tolerance: 6,
            poll_interval_ms: 25,
            overrides: overrides::Overrides::NONE,
        }
    }

    /// The source.
    pub const fn input(&self) -> Input {
        self.input
    }

    /// The format of the pixels.
    pub const fn output(&self) -> Output {
        self.output
    }

    /// Changes the source.
    pub const fn with_input(mut self, input: Input) -> Self {
        self.input = input;
        self
    }

    /// Changes the format of the pixels.
    pub const fn with_output(mut self, output: Output) -> Self {
        self.output = output;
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

    /// Says how soon one `poll` can follow another, where the default is 25 ms. The chip takes two
    /// frames to count a new source, and `poll` waits that long however often you call it.
    pub const fn with_poll_interval(mut self, ms: u8) -> Self {
        self.poll_interval_ms = ms;
        self
    }

    /// Chooses the colour matrix.
    pub const fn with_conversion(mut self, conversion: Conversion) -> Self {
        self.conversion = conversion;
        self
    }

    /// Limits the codes. The default is BT.601's range with embedded sync, and else the full one.
    pub const fn with_code_range(mut self, range: CodeRange) -> Self {
        self.code_range = Some(range);
        self
    }

    /// Orders 4:2:2 chroma. The default is the chip's own, Cr first.
    pub const fn with_chroma_order(mut self, order: ChromaOrder) -> Self {
        self.chroma_order = order;
        self
    }

    /// Fixes the polarities of HSOUT and VSOUT. By default they are the mode's.
    pub const fn with_sync_polarities(mut self, hsout: Polarity, vsout: Polarity) -> Self {
        self.polarities = Some((hsout, vsout));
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

    pub(crate) const fn is_embedded(&self) -> bool {
        matches!(self.output, Output::YCbCr422Embedded)
    }

    pub(crate) const fn is_subsampled(&self) -> bool {
        matches!(self.output, Output::YCbCr422 | Output::YCbCr422Embedded)
    }

    pub(crate) const fn is_on_green(&self) -> bool {
        matches!(self.input.sync_type(), crate::SyncType::OnGreen)
    }

    pub(crate) const fn has_internal_clamp(&self) -> bool {
        matches!(self.sources.clamp_source(), ClampSource::Internal)
    }

    /// The code range: the user's, or else the default for the output.
    pub(crate) const fn range(&self) -> CodeRange {
        match self.code_range {
            Some(range) => range,
            None if self.is_embedded() => CodeRange::Bt601,
            None => CodeRange::Full,
        }
    }

    pub(crate) const fn has_external_reference(&self) -> bool {
        matches!(self.clocks.reference(), ReferenceSource::External)
    }

    /// The reference's frequency, and how many thousandths that may be off.
    pub(crate) const fn reference(&self) -> (u32, u32) {
        match self.reference_hz {
            hz if self.has_external_reference() => (hz, 0),
            0 => (NOMINAL_REFERENCE_HZ, 70),
            hz => (hz, 15),
        }
    }
}
