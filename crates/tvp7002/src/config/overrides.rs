//! Replacing a computed setting, for every mode.

use super::Config;
use crate::{ClampFilter, VcoRange};
use bitfield_struct::bitfield;

/// The overrides of the PLL, which `set_pll` has too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct PllOverrides {
    pub(crate) div2: bool,
    pub(crate) vco_range: Option<VcoRange>,
    pub(crate) charge_pump: Option<u8>,
    pub(crate) adc_bias: Option<u8>,
}

/// Which of the [`Overrides`] the user has given.
#[bitfield(u16, defmt = cfg(feature = "defmt"))]
#[derive(PartialEq, Eq)]
struct Given {
    #[inline(always)]
    oversampling: bool,
    #[inline(always)]
    charge_pump: bool,
    #[inline(always)]
    adc_bias: bool,
    #[inline(always)]
    clamp: bool,
    #[inline(always)]
    alc_placement: bool,
    #[inline(always)]
    coast: bool,
    #[inline(always)]
    separator_threshold: bool,
    #[inline(always)]
    stripper_width: bool,
    #[inline(always)]
    hsout_width: bool,
    #[inline(always)]
    active_window: bool,
    #[inline(always)]
    vertical_blanking: bool,
    #[inline(always)]
    field_starts: bool,
    #[bits(4)]
    __: u8,
}

/// The user's replacements for computed settings. Each is described at its method, below.
///
/// An `Option` for each would take 12 bytes more of the driver's RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Overrides {
    given: Given,
    div2: bool,
    vco_range: Option<VcoRange>,
    pub(crate) clamp_filter: Option<ClampFilter>,
    oversampling: u8,
    charge_pump: u8,
    adc_bias: u8,
    clamp: (u8, u8),
    alc_placement: u8,
    coast: (u8, u8),
    separator_threshold: u8,
    stripper_width: u8,
    hsout_width: u8,
    active_window: (u16, u16),
    vertical_blanking: ([u8; 2], [u8; 2]),
    field_starts: [i8; 2],
}

#[inline(always)]
const fn option<T: Copy>(is_given: bool, value: T) -> Option<T> {
    if is_given { Some(value) } else { None }
}

impl Overrides {
    pub(crate) const NONE: Self = Self {
        given: Given::new(),
        div2: false,
        vco_range: None,
        clamp_filter: None,
        oversampling: 0,
        charge_pump: 0,
        adc_bias: 0,
        clamp: (0, 0),
        alc_placement: 0,
        coast: (0, 0),
        separator_threshold: 0,
        stripper_width: 0,
        hsout_width: 0,
        active_window: (0, 0),
        vertical_blanking: ([0; 2], [0; 2]),
        field_starts: [0; 2],
    };

    pub(crate) const fn pll(&self) -> PllOverrides {
        PllOverrides {
            div2: self.div2,
            vco_range: self.vco_range,
            charge_pump: option(self.given.charge_pump(), self.charge_pump),
            adc_bias: option(self.given.adc_bias(), self.adc_bias),
        }
    }

    pub(crate) const fn oversampling(&self) -> Option<u8> {
        option(self.given.oversampling(), self.oversampling)
    }

    pub(crate) const fn clamp(&self) -> Option<(u8, u8)> {
        option(self.given.clamp(), self.clamp)
    }

    pub(crate) const fn alc_placement(&self) -> Option<u8> {
        option(self.given.alc_placement(), self.alc_placement)
    }

    pub(crate) const fn coast(&self) -> Option<(u8, u8)> {
        option(self.given.coast(), self.coast)
    }

    pub(crate) const fn separator_threshold(&self) -> Option<u8> {
        option(self.given.separator_threshold(), self.separator_threshold)
    }

    pub(crate) const fn stripper_width(&self) -> Option<u8> {
        option(self.given.stripper_width(), self.stripper_width)
    }

    pub(crate) const fn hsout_width(&self) -> Option<u8> {
        option(self.given.hsout_width(), self.hsout_width)
    }

    pub(crate) const fn active_window(&self) -> Option<(u16, u16)> {
        option(self.given.active_window(), self.active_window)
    }

    pub(crate) const fn vertical_blanking(&self) -> Option<([u8; 2], [u8; 2])> {
        option(self.given.vertical_blanking(), self.vertical_blanking)
    }

    pub(crate) const fn field_starts(&self) -> Option<[i8; 2]> {
        option(self.given.field_starts(), self.field_starts)
    }
}

/// # Overrides
///
/// Each replaces a setting that is otherwise computed from the timing. What depends on it is
/// computed from the replacement, and it must still fit its register and the line. The coast and
/// the separator's threshold are taken as given.
impl Config {
    /// Takes, and sends, 1 to 16 samples of each pixel: this multiplies the divider. By default
    /// it is the fewest that reach the PLL's slowest clock and fit the clamp into the back porch.
    pub const fn with_oversampling(mut self, samples_per_pixel: u8) -> Self {
        self.overrides.oversampling = samples_per_pixel;
        self.overrides.given.set_oversampling(true);
        self
    }

    /// Runs the PLL at twice the sampling clock, which lowers the jitter of slow modes. Only half
    /// of the phases then work.
    ///
    /// It also lets the sampling clock fall to half of the PLL's slowest. The converters are not
    /// rated for that: they start at 12 MHz, or 9 on a TVP70025I. For a slower source, ask for
    /// enough [oversampling](Self::with_oversampling) as well.
    pub const fn with_div2(mut self, on: bool) -> Self {
        self.overrides.div2 = on;
        self
    }

    /// The VCO's range.
    pub const fn with_vco_range(mut self, range: VcoRange) -> Self {
        self.overrides.vco_range = Some(range);
        self
    }

    /// The charge pump's code, 0 to 7.
    pub const fn with_charge_pump(mut self, code: u8) -> Self {
        self.overrides.charge_pump = code;
        self.overrides.given.set_charge_pump(true);
        self
    }

    /// The converters' bias, 0 to 15.
    pub const fn with_adc_bias(mut self, code: u8) -> Self {
        self.overrides.adc_bias = code;
        self.overrides.given.set_adc_bias(true);
        self
    }

    /// The clamp's start after HSYNC's trailing edge, and its width, in samples.
    pub const fn with_clamp(mut self, start: u8, width: u8) -> Self {
        self.overrides.clamp = (start, width);
        self.overrides.given.set_clamp(true);
        self
    }

    /// The ALC's start after HSYNC's trailing edge, in samples.
    pub const fn with_alc_placement(mut self, start: u8) -> Self {
        self.overrides.alc_placement = start;
        self.overrides.given.set_alc_placement(true);
        self
    }

    /// The filter of the SOG input's clamp.
    pub const fn with_clamp_filter(mut self, filter: ClampFilter) -> Self {
        self.overrides.clamp_filter = Some(filter);
        self
    }

    /// The lines before and after VSYNC in which the PLL runs free. By default they are 3 and 3 for
    /// television of standard definition, and 1 and 0 for the rest, consoles' 240p and 288p included.
    pub const fn with_coast(mut self, before: u8, after: u8) -> Self {
        self.overrides.coast = (before, after);
        self.overrides.given.set_coast(true);
        self
    }

    /// The sync separator's threshold, in internal clocks. The driver then tries no other.
    pub const fn with_separator_threshold(mut self, clocks: u8) -> Self {
        self.overrides.separator_threshold = clocks;
        self.overrides.given.set_separator_threshold(true);
        self
    }

    /// Turns the Macrovision stripper on with this width, in reference clocks, or off with 0.
    pub const fn with_stripper_width(mut self, clocks: u8) -> Self {
        self.overrides.stripper_width = clocks;
        self.overrides.given.set_stripper_width(true);
        self
    }

    /// The length of HSOUT's pulse, in samples.
    pub const fn with_hsout_width(mut self, samples: u8) -> Self {
        self.overrides.hsout_width = samples;
        self.overrides.given.set_hsout_width(true);
        self
    }

    /// AVID's start and stop, in samples from HSYNC's leading edge.
    pub const fn with_active_window(mut self, start: u16, stop: u16) -> Self {
        self.overrides.active_window = (start, stop);
        self.overrides.given.set_active_window(true);
        self
    }

    /// Each field's vertical blanking: its offset from VSYNC and its duration, in lines.
    pub const fn with_vertical_blanking(mut self, offsets: [u8; 2], durations: [u8; 2]) -> Self {
        self.overrides.vertical_blanking = (offsets, durations);
        self.overrides.given.set_vertical_blanking(true);
        self
    }

    /// The lines from VSYNC at which embedded sync's F bit turns to field 0, and to field 1.
    pub const fn with_field_starts(mut self, lines: [i8; 2]) -> Self {
        self.overrides.field_starts = lines;
        self.overrides.given.set_field_starts(true);
        self
    }
}
