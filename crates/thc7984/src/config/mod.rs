//! The facts of a board.

mod input;
pub(crate) mod overrides;

pub use input::Input;

use crate::regs::{OutputFormat, OutputPins, SogoutAndFilter, Source, TimingSources};
use crate::{FieldPin, Level, Output, OutputClock, Polarity, SogoutSignal, SyncSignal};

/// Which SOG slicers are powered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Slicers {
    /// The selected port's, or both if the chip chooses the port. A signal in the other port's
    /// slicer adds jitter.
    Selected,
    /// Both, so that the status shows sync on green on either port.
    Both,
    /// Neither, for a board with no sync on green. The chip then sees sync on its logic pins alone.
    Neither,
}

/// The codes that the picture spans. The chip does not clip to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum CodeRange {
    /// 0 to 1023.
    Full,
    /// 64 to 940, and 64 to 960 for chroma, as BT.601 and BT.709 have them.
    Studio,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum OutputPolarities {
    OfMode,
    OfInput,
    Fixed(Polarity, Polarity),
}

/// How the chip is wired and what is wanted of it. Every method is `const`.
///
/// Nothing is checked here. `init`, `set_config` and [`Plan::new`](crate::Plan::new) refuse what
/// is impossible, before any write. An override is checked with each mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Config {
    pub(crate) reference_hz: Option<u32>,
    pub(crate) input: Input,
    pub(crate) format: OutputFormat,
    pub(crate) pins: OutputPins,
    pub(crate) sogout: SogoutAndFilter,
    pub(crate) sources: TimingSources,
    pub(crate) polarities: OutputPolarities,
    pub(crate) slicers: Slicers,
    pub(crate) range: CodeRange,
    pub(crate) external_clock: bool,
    pub(crate) irq_active: Level,
    pub(crate) poll_interval_ms: u8,
    pub(crate) overrides: overrides::Overrides,
}

impl Config {
    /// This source, to this format, with no reference clock and with every setting computed.
    /// HSOUT, VSOUT and the field ID run on the pixel clock.
    pub const fn new(input: Input, output: Output) -> Self {
        Self {
            reference_hz: None,
            input,
            format: OutputFormat::RESET.with_format(output),
            pins: OutputPins::from_bits(0),
            sogout: SogoutAndFilter::RESET,
            sources: TimingSources::RESET,
            polarities: OutputPolarities::OfMode,
            slicers: Slicers::Selected,
            range: CodeRange::Full,
            external_clock: false,
            irq_active: Level::High,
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
        self.format.format()
    }

    /// Whether sync may come on green, where it may be tri-level.
    pub(crate) const fn may_be_on_green(&self) -> bool {
        matches!(
            self.input.sync_type(),
            Some(crate::SyncType::OnGreen) | None
        )
    }

    pub(crate) const fn has_data_enable(&self) -> bool {
        matches!(self.pins.field_pin(), Ok(FieldPin::DataEnable))
    }

    pub(crate) const fn is_ddr(&self) -> bool {
        matches!(self.output(), Output::Native444Ddr | Output::YCbCr422Ddr)
    }

    /// Changes the source.
    pub const fn with_input(mut self, input: Input) -> Self {
        self.input = input;
        self
    }

    /// Changes the format of the pixels.
    pub const fn with_output(mut self, output: Output) -> Self {
        self.format.set_format(output);
        self
    }

    /// Measures the line rate with a clock of 7 to 40 MHz on the CLAMP pin. Without one, modes
    /// that differ only in rate, such as 720p50 and 720p60, look alike.
    pub const fn with_reference_clock(mut self, hz: u32) -> Self {
        self.reference_hz = Some(hz);
        self
    }

    /// Says how soon one `poll` can follow another, where the default is 25 ms. `poll` then waits
    /// long enough for the chip's counters however often you call it.
    pub const fn with_poll_interval(mut self, ms: u8) -> Self {
        self.poll_interval_ms = ms;
        self
    }

    /// Chooses which SOG slicers are powered. The default is the selected port's.
    pub const fn with_slicers(mut self, slicers: Slicers) -> Self {
        self.slicers = slicers;
        self
    }

    /// Fits the picture into a range of codes, by the gains and offsets. The default is the full one.
    pub const fn with_code_range(mut self, range: CodeRange) -> Self {
        self.range = range;
        self
    }

    /// Filters 4:2:2 chroma, which is the default, or drops every other sample.
    pub const fn with_chroma_filter(mut self, on: bool) -> Self {
        self.format.set_chroma_filter(on);
        self
    }

    /// Chooses what DATACK carries. The default is the pixel clock.
    pub const fn with_output_clock(mut self, clock: OutputClock) -> Self {
        self.format.set_clock(Ok(clock));
        self
    }

    /// Fixes the polarities of HSOUT and VSOUT. By default they are the mode's. A raw or a filtered
    /// HSOUT keeps the input's.
    pub const fn with_sync_polarities(mut self, hsout: Polarity, vsout: Polarity) -> Self {
        self.polarities = OutputPolarities::Fixed(hsout, vsout);
        self
    }

    /// Lets the chip give HSOUT and VSOUT the polarities that it detects on its inputs.
    pub const fn with_automatic_sync_polarities(mut self) -> Self {
        self.polarities = OutputPolarities::OfInput;
        self
    }

    /// Chooses what HSOUT and VSOUT carry.
    pub const fn with_sync_signals(mut self, hsout: SyncSignal, vsout: SyncSignal) -> Self {
        self.pins = self.pins.with_hsout(hsout).with_vsout(vsout);
        self
    }

    /// Chooses what the O/E FIELD pin carries. The default is the field ID.
    pub const fn with_field_pin(mut self, function: FieldPin) -> Self {
        self.pins.set_field_pin(Ok(function));
        self
    }

    /// Makes the field ID high in odd fields, where by default it is low.
    pub const fn with_field_pin_inverted(mut self, inverted: bool) -> Self {
        self.pins.set_odd_field(Level::high_if(inverted));
        self
    }

    /// Puts the interrupt request on the O/E FIELD pin, and says at which level the
    /// microcontroller sees it asserted. The datasheet does not give the pin's polarity.
    pub const fn with_irq(mut self, active: Level) -> Self {
        self.irq_active = active;
        self.with_field_pin(FieldPin::Irq)
    }

    /// Chooses what SOGOUT carries, once [enabled](crate::Thc7984::set_sog_output_enabled).
    pub const fn with_sog_signal(mut self, signal: SogoutSignal, active: Level) -> Self {
        self.sogout = self
            .sogout
            .with_sogout(Ok(signal))
            .with_sogout_polarity(active);
        self
    }

    /// Samples on the EXTCLK pin, not on the PLL.
    pub const fn with_external_clock(mut self) -> Self {
        self.external_clock = true;
        self
    }

    /// Times the clamp by the CLAMP pin.
    pub const fn with_external_clamp(mut self, active: Level) -> Self {
        self.sources = self
            .sources
            .with_clamp(Source::External)
            .with_clamp_polarity(active);
        self
    }

    /// Lets the PLL run free while the COAST pin is active.
    pub const fn with_external_coast(mut self, active: Level) -> Self {
        self.sources = self
            .sources
            .with_pll_coast(Source::External)
            .with_coast_polarity(active);
        self
    }

    /// Pauses the clamp while the COAST pin is active. The pin has one polarity for both uses.
    pub const fn with_external_clamp_coast(mut self, active: Level) -> Self {
        self.sources = self
            .sources
            .with_clamp_coast(Source::External)
            .with_coast_polarity(active);
        self
    }
}
