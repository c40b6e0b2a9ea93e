//! From a config and a timing to register values, all in `const fn`.

mod board;
mod clamp;
mod describe;
pub(crate) mod input;
mod matrix;
mod pll;
mod sync;
mod window;

pub(crate) use clamp::SHORTEST_PORCH;
pub(crate) use describe::describe;
pub use pll::Pll;
pub(crate) use pll::oversampling;
pub(crate) use sync::{FASTEST_INTERNAL_HZ, Separation, next_separator};

use crate::config::overrides::Overrides;
use crate::regs::{self, LEN};
use crate::{ColorSpace, Config, Description, Refusal, Timing, Variant, modes};
use core::{fmt, marker::PhantomData};
use digitizer_core::attempt;
use digitizer_core::driver::masks;
use digitizer_core::driver::{Setting, SettingBits, ratio};

pub(crate) type Image = [u8; LEN];

/// The colour matrix starts here. It is staged whole, or not at all.
pub(crate) const MATRIX: usize = regs::Csc1Low::ADDRESS as usize;

// Each bit belongs to the mode, to the config or to the user, and is staged with its owner alone.
const MODE: &[&[(u8, u8)]] = &[pll::OWNED, clamp::OWNED, sync::OWNED, window::OWNED];
pub(crate) const MODE_BITS: [u8; MATRIX] = masks(MODE);
pub(crate) const BOARD_BITS: [u8; MATRIX] = masks(&[board::OWNED]);

/// The settings that follow the mode only until the user sets them.
pub(crate) const MODE_DEFAULTS: &[SettingBits] = &[
    (Setting::Phase, regs::PhaseSelect::ADDRESS, 0xF8),
    (Setting::SogFilter, regs::SyncMux::ADDRESS, 0xC0),
    // A new config stages it all the same, unless a `Monitor` has kept it as a trim.
    (Setting::HsoutStart, regs::HsoutStart::ADDRESS, 0xFF),
];

/// The settings that follow the config only until the user sets them.
pub(crate) const CONFIG_DEFAULTS: &[SettingBits] = &[
    (
        Setting::SogThreshold,
        regs::SogThresholdAndClamp::ADDRESS,
        0xF8,
    ),
    (Setting::VideoFilter, regs::VideoBandwidth::ADDRESS, 0x0F),
    (Setting::VsyncBypass, regs::SyncProcessing::ADDRESS, 0x01),
    (Setting::RedGain, regs::RedFineGain::ADDRESS, 0xFF),
    (Setting::RedGain, regs::RedCoarseGain::ADDRESS, 0x0F),
    (Setting::GreenGain, regs::GreenFineGain::ADDRESS, 0xFF),
    (Setting::GreenGain, regs::GreenBlueCoarseGain::ADDRESS, 0xF0),
    (Setting::BlueGain, regs::BlueFineGain::ADDRESS, 0xFF),
    (Setting::BlueGain, regs::GreenBlueCoarseGain::ADDRESS, 0x0F),
    (Setting::RedOffset, regs::RedFineOffset::ADDRESS, 0xFF),
    (Setting::RedOffset, regs::FineOffsetLow::ADDRESS, 0x30),
    (Setting::GreenOffset, regs::GreenFineOffset::ADDRESS, 0xFF),
    (Setting::GreenOffset, regs::FineOffsetLow::ADDRESS, 0x0C),
    (Setting::BlueOffset, regs::BlueFineOffset::ADDRESS, 0xFF),
    (Setting::BlueOffset, regs::FineOffsetLow::ADDRESS, 0x03),
    (
        Setting::RedCoarseOffset,
        regs::RedCoarseOffset::ADDRESS,
        0x3F,
    ),
    (
        Setting::BlueCoarseOffset,
        regs::BlueCoarseOffset::ADDRESS,
        0x3F,
    ),
];

/// Every register's value for one config and one timing.
///
/// `set_mode` plans for you. A plan of your own shows the values beforehand, or, made with
/// [`plan!`](crate::plan!), keeps the planner out of the firmware.
pub struct Plan<V = regs::Tvp7002> {
    pub(crate) config: Config,
    pub(crate) timing: Timing,
    pub(crate) image: Image,
    variant: PhantomData<fn() -> V>,
}

impl<V: Variant> Plan<V> {
    /// Plans a mode.
    ///
    /// # Errors
    /// The first rule that the config or the timing breaks.
    pub const fn new(config: &Config, timing: &Timing) -> Result<Self, Refusal> {
        let mut image = regs::RESET;
        attempt!(compute::<V>(config, Some(timing), &mut image));
        Ok(Self {
            config: *config,
            timing: *timing,
            image,
            variant: PhantomData,
        })
    }

    /// The config that it is for.
    pub const fn config(&self) -> &Config {
        &self.config
    }

    /// The timing that it is for.
    pub const fn timing(&self) -> &Timing {
        &self.timing
    }

    /// The chip's registers once `init` and this plan have run, with register `n` at index `n`.
    pub const fn registers(&self) -> &[u8] {
        &self.image
    }

    /// How many samples the chip sends for each of the source's pixels.
    pub const fn samples_per_pixel(&self) -> u8 {
        scale(&self.image, &self.timing).saturating_mul(self.timing.clocks_per_pixel())
    }

    /// What the chip sends under this plan.
    pub fn description(&self) -> Description {
        describe(&self.config, &self.timing, &self.image)
    }
}

impl<V> Clone for Plan<V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for Plan<V> {}

impl<V> fmt::Debug for Plan<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Plan({}, {:02X?})", self.timing, self.image)
    }
}

#[cfg(feature = "defmt")]
impl<V> defmt::Format for Plan<V> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "Plan({}, {=[u8]:02X})",
            self.timing,
            self.image.as_slice()
        );
    }
}

/// The samples that these registers give for each of the timing's clocks.
pub(crate) const fn scale(image: &Image, timing: &Timing) -> u8 {
    let divider = regs::DIVIDER.get(image) as u32;
    let samples = if regs::PhaseSelect::load(image).div2() {
        divider / 2
    } else {
        divider
    };
    ratio(samples, timing.h_total() as u32) as u8
}

impl Config {
    /// Whether a mode's sync is taken to be tri-level. The chip cannot tell, so a fallback that could
    /// be HDTV gets the later clamp, which suits bi-level sync too.
    pub(crate) const fn takes_as_tri_level(&self, timing: &Timing) -> bool {
        let is_component = matches!(self.input.color_space(), ColorSpace::YPbPr);
        let may_be_hdtv = timing.is_fallback() && is_component && timing.v_total() > 700;
        self.is_on_green() && (timing.is_tri_level() || may_be_hdtv)
    }
}

/// What each part of the planner works from.
struct Mode<'a> {
    config: &'a Config,
    overrides: &'a Overrides,
    timing: &'a Timing,
    /// Samples for each of the timing's clocks.
    scale: u32,
    /// The samples of a tri-level pulse's second half, which follows HSYNC's trailing edge.
    overhang: u32,
    is_standard_definition: bool,
    is_15_khz: bool,
}

impl<'a> Mode<'a> {
    const fn new(
        config: &'a Config,
        overrides: &'a Overrides,
        timing: &'a Timing,
        scale: u32,
    ) -> Self {
        let tri_level = config.takes_as_tri_level(timing);
        Self {
            config,
            overrides,
            timing,
            scale,
            overhang: if tri_level {
                timing.horizontal().sync as u32 * scale
            } else {
                0
            },
            is_standard_definition: timing.is_standard_definition(),
            is_15_khz: timing.line_rate_hz() < 17_000,
        }
    }
}

/// Plans into `image`, which starts as the reset values.
///
/// With no timing the chip idles in 720p60, as it does after a reset. Overrides are for the
/// user's modes, and are then left out.
pub(crate) const fn compute<V: Variant>(
    config: &Config,
    timing: Option<&Timing>,
    image: &mut Image,
) -> Result<(), Refusal> {
    let (timing, overrides) = match timing {
        Some(timing) => (timing, &config.overrides),
        None => (&modes::CTA_1280X720_60, &Overrides::NONE),
    };
    attempt!(board::plan(config, image));
    matrix::plan(config, timing, image);
    let scale = attempt!(pll::plan::<V>(config, overrides, timing, image));
    let mode = Mode::new(config, overrides, timing, scale);
    attempt!(sync::plan(&mode, image));
    attempt!(clamp::plan(&mode, image));
    window::plan(&mode, image)
}
