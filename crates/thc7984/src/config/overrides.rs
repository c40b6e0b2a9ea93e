//! Replacing a computed setting, for every mode.

use super::Config;
use crate::{Bandwidth, Channel, ChargePump, ClampLevel, Oversampling, VcoRange};

/// The overrides of the PLL, which `set_pll` has too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct PllOverrides {
    pub(crate) oversampling: Option<Oversampling>,
    pub(crate) vco_range: Option<VcoRange>,
    pub(crate) charge_pump: Option<ChargePump>,
}

/// The user's replacements for computed settings. Each is described at its method, below.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Overrides {
    pub(crate) pll: PllOverrides,
    pub(crate) bandwidth: Option<Bandwidth>,
    /// In the order of [`Channel::ALL`].
    pub(crate) clamp_levels: [Option<ClampLevel>; 3],
    pub(crate) clamp: Option<(u8, u8)>,
    pub(crate) coast: Option<(u8, u8)>,
    pub(crate) clamp_coast: Option<(u8, u8)>,
    pub(crate) hsout: Option<(i8, u8)>,
    pub(crate) vsout: Option<(i8, u8)>,
    pub(crate) active_window: Option<(u16, u16)>,
    pub(crate) vertical_blanking: Option<(u8, u8)>,
}

impl Overrides {
    pub(crate) const NONE: Self = Self {
        pll: PllOverrides {
            oversampling: None,
            vco_range: None,
            charge_pump: None,
        },
        bandwidth: None,
        clamp_levels: [None; 3],
        clamp: None,
        coast: None,
        clamp_coast: None,
        hsout: None,
        vsout: None,
        active_window: None,
        vertical_blanking: None,
    };
}

/// # Overrides
///
/// Each replaces a setting that is otherwise computed from the timing, or left to the chip. The
/// datasheet's limits still hold.
impl Config {
    /// Samples each pixel several times, for less noise. The chip still sends one sample a pixel.
    /// By default it is the least that reaches 10 MHz.
    pub const fn with_oversampling(mut self, oversampling: Oversampling) -> Self {
        self.overrides.pll.oversampling = Some(oversampling);
        self
    }

    /// The VCO's range.
    pub const fn with_vco_range(mut self, range: VcoRange) -> Self {
        self.overrides.pll.vco_range = Some(range);
        self
    }

    /// The charge pump's current. The computed one is a fit to the datasheet's table, since
    /// THine's formula is not public.
    pub const fn with_charge_pump(mut self, current: ChargePump) -> Self {
        self.overrides.pll.charge_pump = Some(current);
        self
    }

    /// The video filter. By default it is the nearest to half the sampling clock for YPbPr, and to
    /// one and a half times it for RGB.
    pub const fn with_bandwidth(mut self, bandwidth: Bandwidth) -> Self {
        self.overrides.bandwidth = Some(bandwidth);
        self
    }

    /// The code to which a channel is clamped.
    pub const fn with_clamp_level(mut self, channel: Channel, level: ClampLevel) -> Self {
        self.overrides.clamp_levels[channel as usize] = Some(level);
        self
    }

    /// The clamp's start after HSYNC's trailing edge, and its width, in pixels.
    pub const fn with_clamp(mut self, start: u8, width: u8) -> Self {
        self.overrides.clamp = Some((start, width));
        self
    }

    /// The lines before and after VSYNC's leading edge in which the PLL runs free, up to 127. By
    /// default the chip finds them.
    pub const fn with_coast(mut self, before: u8, after: u8) -> Self {
        self.overrides.coast = Some((before, after));
        self
    }

    /// The lines before and after VSYNC's leading edge in which the clamp pauses, up to 127.
    pub const fn with_clamp_coast(mut self, before: u8, after: u8) -> Self {
        self.overrides.clamp_coast = Some((before, after));
        self
    }

    /// HSOUT's start against HSYNC's leading edge, and its width, in pixels.
    pub const fn with_hsout(mut self, start: i8, width: u8) -> Self {
        self.overrides.hsout = Some((start, width));
        self
    }

    /// VSOUT's start against VSYNC's leading edge, −64 to 63, and its width, 1 to 63, in lines. By
    /// default the chip copies VSYNC, but with data enable VSOUT has the mode's width.
    pub const fn with_vsout(mut self, start: i8, width: u8) -> Self {
        self.overrides.vsout = Some((start, width));
        self
    }

    /// Data enable's start and stop, in pixels from HSYNC's leading edge.
    pub const fn with_active_window(mut self, start: u16, stop: u16) -> Self {
        self.overrides.active_window = Some((start, stop));
        self
    }

    /// The lines without data enable before VSOUT's pulse, and after it, up to 127.
    pub const fn with_vertical_blanking(mut self, front: u8, back: u8) -> Self {
        self.overrides.vertical_blanking = Some((front, back));
        self
    }
}
