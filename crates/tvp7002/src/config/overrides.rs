//! Replacing a computed setting, for every mode.

use super::Config;
use crate::{ClampFilter, VcoRange};

/// The overrides of the PLL, which `set_pll` has too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct PllOverrides {
    pub(crate) div2: bool,
    pub(crate) vco_range: Option<VcoRange>,
    pub(crate) charge_pump: Option<u8>,
    pub(crate) adc_bias: Option<u8>,
}

/// The user's replacements for computed settings. Each is described at its method, below.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Overrides {
    pub(crate) pll: PllOverrides,
    pub(crate) oversampling: Option<u8>,
    pub(crate) clamp: Option<(u8, u8)>,
    pub(crate) alc_placement: Option<u8>,
    pub(crate) clamp_filter: Option<ClampFilter>,
    pub(crate) coast: Option<(u8, u8)>,
    pub(crate) separator_threshold: Option<u8>,
    pub(crate) stripper_width: Option<u8>,
    pub(crate) hsout_width: Option<u8>,
    pub(crate) active_window: Option<(u16, u16)>,
    pub(crate) vertical_blanking: Option<([u8; 2], [u8; 2])>,
    pub(crate) field_starts: Option<[i8; 2]>,
}

impl Overrides {
    pub(crate) const NONE: Self = Self {
        pll: PllOverrides {
            div2: false,
            vco_range: None,
            charge_pump: None,
            adc_bias: None,
        },
        oversampling: None,
        clamp: None,
        alc_placement: None,
        clamp_filter: None,
        coast: None,
        separator_threshold: None,
        stripper_width: None,
        hsout_width: None,
        active_window: None,
        vertical_blanking: None,
        field_starts: None,
    };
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
        self.overrides.oversampling = Some(samples_per_pixel);
        self
    }

    /// Runs the PLL at twice the sampling clock, which lowers the jitter of slow modes. Only half
    /// of the phases then work.
    ///
    /// It also lets the sampling clock fall to half of the PLL's slowest. The converters are not
    /// rated for that: they start at 12 MHz, or 9 on a TVP70025I. For a slower source, ask for
    /// enough [oversampling](Self::with_oversampling) as well.
    pub const fn with_div2(mut self, on: bool) -> Self {
        self.overrides.pll.div2 = on;
        self
    }

    /// The VCO's range.
    pub const fn with_vco_range(mut self, range: VcoRange) -> Self {
        self.overrides.pll.vco_range = Some(range);
        self
    }

    /// The charge pump's code, 0 to 7.
    pub const fn with_charge_pump(mut self, code: u8) -> Self {
        self.overrides.pll.charge_pump = Some(code);
        self
    }

    /// The converters' bias, 0 to 15.
    pub const fn with_adc_bias(mut self, code: u8) -> Self {
        self.overrides.pll.adc_bias = Some(code);
        self
    }

    /// The clamp's start after HSYNC's trailing edge, and its width, in samples.
    pub const fn with_clamp(mut self, start: u8, width: u8) -> Self {
        self.overrides.clamp = Some((start, width));
        self
    }

    /// The ALC's start after HSYNC's trailing edge, in samples.
    pub const fn with_alc_placement(mut self, start: u8) -> Self {
        self.overrides.alc_placement = Some(start);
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
        self.overrides.coast = Some((before, after));
        self
    }

    /// The sync separator's threshold, in internal clocks. The driver then tries no other.
    pub const fn with_separator_threshold(mut self, clocks: u8) -> Self {
        self.overrides.separator_threshold = Some(clocks);
        self
    }

    /// Turns the Macrovision stripper on with this width, in reference clocks, or off with 0.
    pub const fn with_stripper_width(mut self, clocks: u8) -> Self {
        self.overrides.stripper_width = Some(clocks);
        self
    }

    /// The length of HSOUT's pulse, in samples.
    pub const fn with_hsout_width(mut self, samples: u8) -> Self {
        self.overrides.hsout_width = Some(samples);
        self
    }

    /// AVID's start and stop, in samples from HSYNC's leading edge.
    pub const fn with_active_window(mut self, start: u16, stop: u16) -> Self {
        self.overrides.active_window = Some((start, stop));
        self
    }

    /// Each field's vertical blanking: its offset from VSYNC and its duration, in lines.
    pub const fn with_vertical_blanking(mut self, offsets: [u8; 2], durations: [u8; 2]) -> Self {
        self.overrides.vertical_blanking = Some((offsets, durations));
        self
    }

    /// The lines from VSYNC at which embedded sync's F bit turns to field 0, and to field 1.
    pub const fn with_field_starts(mut self, lines: [i8; 2]) -> Self {
        self.overrides.field_starts = Some(lines);
        self
    }
}
