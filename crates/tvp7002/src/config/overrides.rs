//! Replacing a computed setting, for every mode.

use super::Config;
use crate::{ClampFilter, VcoRange};

pub(crate) type Overrides = digitizer_bus::driver::Overrides<24>;

// Where each override is kept. One of several bytes takes the slots that follow.
pub(crate) const OVERSAMPLING: usize = 0;
pub(crate) const DIV2: usize = 1;
pub(crate) const VCO_RANGE: usize = 2;
pub(crate) const CHARGE_PUMP: usize = 3;
pub(crate) const ADC_BIAS: usize = 4;
pub(crate) const CLAMP: usize = 5;
pub(crate) const ALC: usize = 7;
pub(crate) const CLAMP_FILTER: usize = 8;
pub(crate) const COAST: usize = 9;
pub(crate) const SEPARATOR: usize = 11;
pub(crate) const STRIPPER: usize = 12;
pub(crate) const HSOUT_WIDTH: usize = 13;
pub(crate) const WINDOW: usize = 14;
pub(crate) const BLANKING: usize = 18;
pub(crate) const FIELD_START: usize = 22;

/// # Overrides
///
/// Each replaces a setting that is otherwise computed from the timing. What depends on it is
/// computed from the replacement, and it must still fit its register and the line. The coast and
/// the separator's threshold are taken as given.
impl Config {
    #[inline(always)]
    const fn with(mut self, slot: usize, value: u8) -> Self {
        self.overrides = self.overrides.with(slot, value);
        self
    }

    #[inline(always)]
    const fn with_two(mut self, slot: usize, values: [u8; 2]) -> Self {
        self.overrides = self.overrides.with_two(slot, values);
        self
    }

    /// Takes, and sends, 1 to 16 samples of each pixel: this multiplies the divider. By default
    /// it is the fewest that reach the PLL's slowest clock.
    pub const fn with_oversampling(self, samples_per_pixel: u8) -> Self {
        self.with(OVERSAMPLING, samples_per_pixel)
    }

    /// Runs the PLL at twice the sampling clock, which lowers the jitter of slow modes and lets a
    /// source of half the slowest clock through at one sample a pixel. Only half of the phases
    /// then work.
    pub const fn with_div2(self, on: bool) -> Self {
        self.with(DIV2, on as u8)
    }

    /// The VCO's range.
    pub const fn with_vco_range(self, range: VcoRange) -> Self {
        self.with(VCO_RANGE, range as u8)
    }

    /// The charge pump's code, 0 to 7.
    pub const fn with_charge_pump(self, code: u8) -> Self {
        self.with(CHARGE_PUMP, code)
    }

    /// The converters' bias, 0 to 15.
    pub const fn with_adc_bias(self, code: u8) -> Self {
        self.with(ADC_BIAS, code)
    }

    /// The clamp's start after HSYNC's trailing edge, and its width, in samples.
    pub const fn with_clamp(self, start: u8, width: u8) -> Self {
        self.with_two(CLAMP, [start, width])
    }

    /// The ALC's start after HSYNC's trailing edge, in samples.
    pub const fn with_alc_placement(self, start: u8) -> Self {
        self.with(ALC, start)
    }

    /// The filter of the SOG input's clamp.
    pub const fn with_clamp_filter(self, filter: ClampFilter) -> Self {
        self.with(CLAMP_FILTER, filter as u8)
    }

    /// The lines before and after VSYNC in which the PLL runs free. Some consoles dislike the
    /// datasheet's 3 and 3 for standard definition, and work with 1 and 0.
    pub const fn with_coast(self, before: u8, after: u8) -> Self {
        self.with_two(COAST, [before, after])
    }

    /// The sync separator's threshold, in internal clocks. The driver then tries no other.
    pub const fn with_separator_threshold(self, clocks: u8) -> Self {
        self.with(SEPARATOR, clocks)
    }

    /// Turns the Macrovision stripper on with this width, in reference clocks, or off with 0.
    pub const fn with_stripper_width(self, clocks: u8) -> Self {
        self.with(STRIPPER, clocks)
    }

    /// The length of HSOUT's pulse, in samples.
    pub const fn with_hsout_width(self, samples: u8) -> Self {
        self.with(HSOUT_WIDTH, samples)
    }

    /// AVID's start and stop, in samples from HSYNC's leading edge.
    pub const fn with_active_window(self, start: u16, stop: u16) -> Self {
        self.with_two(WINDOW, start.to_le_bytes())
            .with_two(WINDOW + 2, stop.to_le_bytes())
    }

    /// Each field's vertical blanking: its offset from VSYNC and its duration, in lines.
    pub const fn with_vertical_blanking(self, offsets: [u8; 2], durations: [u8; 2]) -> Self {
        self.with_two(BLANKING, offsets)
            .with_two(BLANKING + 2, durations)
    }

    /// The lines from VSYNC at which embedded sync's F bit turns to field 0, and to field 1.
    pub const fn with_field_starts(self, lines: [i8; 2]) -> Self {
        self.with_two(FIELD_START, [lines[0] as u8, lines[1] as u8])
    }
}
