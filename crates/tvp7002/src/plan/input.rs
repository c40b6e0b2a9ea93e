//! An input's settings, as edits of what was planned without them.

use super::{Image, Mode, clamp, scale, sync};
use crate::regs::*;
use crate::{Config, InputSettings, Refusal, Rule, Timing};
use digitizer_core::driver::{Limit, check_limits, clocks_in, signed_clocks_in};

pub(crate) const BITS: &[(u8, u8)] = &[
    (PreCoast::ADDRESS, 0xFF),
    (PostCoast::ADDRESS, 0xFF),
    (SyncMux::ADDRESS, 0xC0),
    (LineTolerance::ADDRESS, 0x7F),
];

const LIMITS: &[Limit<Rule>] = &[
    (Rule::SogThreshold, 0, 350),
    (Rule::SyncFilter, 2, 1000),
    (Rule::VideoFilter, 95, 1000),
    (Rule::InputSwing, 500, 2000),
    (Rule::Coast, 0, 63),
    (Rule::ClampShift, -5000, 5000),
    (Rule::InputTolerance, 0, 19_500),
];

pub(crate) fn check(settings: &InputSettings) -> Result<(), Refusal> {
    check_limits(settings, LIMITS)
}

/// Register 10h has 31 steps to 350 mV.
pub(crate) fn threshold_code(millivolts: u16) -> u8 {
    ((u32::from(millivolts) * 31 + 175) / 350).min(31) as u8
}

pub(crate) fn plan(
    config: &Config,
    settings: &InputSettings,
    timing: Option<&Timing>,
    image: &mut Image,
) {
    if let Some(millivolts) = settings.sync_threshold_mv() {
        SogThresholdAndClamp::load(image)
            .with_sog_threshold(threshold_code(millivolts))
            .store(image);
    }
    if let Some(megahertz) = settings.sync_filter() {
        let filter = match megahertz {
            ..=6 => SogFilter::Mhz2_5,
            7..=21 => SogFilter::Mhz10,
            22..=50 => SogFilter::Mhz33,
            _ => SogFilter::Bypass,
        };
        SyncMux::load(image).with_sog_filter(filter).store(image);
    }
    if let Some(megahertz) = settings.video_filter() {
        // The datasheet gives only the ends, at least 350 MHz and about 95. That the steps are even is a guess.
        let reduction = (358_u16.saturating_sub(megahertz) / 17).min(15);
        VideoBandwidth::from_bits(reduction as u8).store(image);
    }
    if let Some((before, after)) = settings.coast() {
        PreCoast::from_bits(before).store(image);
        PostCoast::from_bits(after).store(image);
    }
    if let Some(on) = settings.vsync_bypass() {
        SyncProcessing::load(image)
            .with_vsync_bypass(on)
            .store(image);
    }
    if let Some(nanoseconds) = settings.line_tolerance() {
        let clocks = clocks_in(nanoseconds, config.reference().0).min(127) as u8;
        LineTolerance::from_bits(clocks).store(image);
    }
    if let Some(timing) = timing {
        let mode = Mode::new(
            config,
            &config.overrides,
            timing,
            scale(image, timing).into(),
        );
        sync::cover_tolerance(&mode, image);
        if let Some(nanoseconds) = settings.clamp_shift() {
            let samples = signed_clocks_in(nanoseconds, timing.pixel_hz() * mode.scale);
            clamp::shift(&mode, samples, image);
        }
    }
}
