//! From a config and a timing to register values, all in `const fn`.

mod board;
mod clamp;
mod describe;
mod filter;
pub(crate) mod input;
mod output;
mod pll;

pub(crate) use board::plan_defaults;
pub(crate) use describe::describe;
pub use pll::Pll;
pub(crate) use pll::fastest_hz;

use crate::config::overrides::Overrides;
use crate::regs::{self, LEN};
use crate::{Config, Description, Drive, Refusal, SogFilter, Timing, modes};
use core::fmt;
use digitizer_core::attempt;
use digitizer_core::driver::masks;
use digitizer_core::driver::{Setting, SettingBits};
use digitizer_regs::Register;

pub(crate) type Image = [u8; LEN];

/// The reset values, but for those that give no picture or that the datasheet says must change.
pub(crate) const UNPLANNED: Image = {
    let mut image = regs::RESET;
    regs::PowerControl::RESET
        .with_powered(true)
        .with_outputs(true)
        .store(&mut image);
    regs::SogSlicer::RESET
        .with_filter(Ok(SogFilter::On))
        .store(&mut image);
    let drive = regs::DriveStrength::from_bits(regs::DriveStrength::SPEC.reserved_value());
    drive
        .with_data(Drive::Medium)
        .with_sync(Drive::Medium)
        .with_clock(Drive::Medium)
        .store(&mut image);
    image
};

// Each bit belongs to the mode, to the config or to the user, and is staged with its owner alone.
pub(crate) const MODE_BITS: Image = masks(&[
    board::MODE_OWNED,
    pll::OWNED,
    filter::OWNED,
    clamp::OWNED,
    output::OWNED,
]);
pub(crate) const BOARD_BITS: Image = masks(&[board::OWNED]);

/// The settings that follow the mode only until the user sets them.
pub(crate) const MODE_DEFAULTS: &[SettingBits] =
    &[(Setting::Phase, regs::PhaseSelect::ADDRESS, 0x3F)];

/// What the chip is set up for while it has no mode.
const IDLE_MODE: &Timing = &modes::CTA_1280X720_60;

/// The settings that follow the config only until the user sets them.
pub(crate) const CONFIG_DEFAULTS: &[SettingBits] = &[
    (Setting::SogThreshold, regs::SogSlicer::ADDRESS, 0x0F),
    (Setting::SogFilter, regs::SogSlicer::ADDRESS, 0x30),
    (Setting::ClockPhase, regs::OutputFormat::ADDRESS, 0x07),
    (Setting::RedGain, regs::RedGainHigh::ADDRESS, 0x07),
    (Setting::RedGain, regs::RedGainLow::ADDRESS, 0xFF),
    (Setting::GreenGain, regs::GreenGainHigh::ADDRESS, 0x07),
    (Setting::GreenGain, regs::GreenGainLow::ADDRESS, 0xFF),
    (Setting::BlueGain, regs::BlueGainHigh::ADDRESS, 0x07),
    (Setting::BlueGain, regs::BlueGainLow::ADDRESS, 0xFF),
    (Setting::RedOffset, regs::RedOffsetHigh::ADDRESS, 0x01),
    (Setting::RedOffset, regs::RedOffsetLow::ADDRESS, 0xFF),
    (Setting::GreenOffset, regs::GreenOffsetHigh::ADDRESS, 0x01),
    (Setting::GreenOffset, regs::GreenOffsetLow::ADDRESS, 0xFF),
    (Setting::BlueOffset, regs::BlueOffsetHigh::ADDRESS, 0x01),
    (Setting::BlueOffset, regs::BlueOffsetLow::ADDRESS, 0xFF),
];

/// Every register's value for one config and one timing.
///
/// `set_mode` plans for you. A plan of your own shows the values beforehand, or, made with
/// [`plan!`](crate::plan!), keeps the planner out of the firmware.
#[derive(Clone, Copy)]
pub struct Plan {
    pub(crate) config: Config,
    pub(crate) timing: Timing,
    pub(crate) image: Image,
}

impl Plan {
    /// Plans a mode.
    ///
    /// # Errors
    /// The first rule that the config or the timing breaks.
    pub const fn new(config: &Config, timing: &Timing) -> Result<Self, Refusal> {
        let mut image = UNPLANNED;
        attempt!(compute(config, Some(timing), &mut image));
        Ok(Self {
            config: *config,
            timing: *timing,
            image,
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

    /// What the chip sends under this plan.
    pub fn description(&self) -> Description {
        describe(&self.config, &self.timing)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Plan({}, {:02X?})", self.timing, self.image)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Plan {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "Plan({}, {=[u8]:02X})",
            self.timing,
            self.image.as_slice()
        );
    }
}

/// Plans into `image`, which starts as [`UNPLANNED`].
///
/// With no timing the chip idles in 720p60, without the user's overrides, and slices sync on
/// green as bi-level, which serves to measure either kind.
pub(crate) const fn compute(
    config: &Config,
    timing: Option<&Timing>,
    image: &mut Image,
) -> Result<(), Refusal> {
    let (tri_level, timing, overrides) = match timing {
        Some(timing) => (timing.is_tri_level(), timing, &config.overrides),
        None => (false, IDLE_MODE, &Overrides::NONE),
    };
    attempt!(board::plan(config, tri_level, image));
    let sample_hz = attempt!(pll::store(
        config,
        &overrides.pll,
        timing.pixel_hz(),
        timing.h_total(),
        image
    ));
    filter::plan(config, overrides, sample_hz, image);
    attempt!(clamp::plan(config, overrides, timing, image));
    output::plan(config, overrides, timing, image)
}
