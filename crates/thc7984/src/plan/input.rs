//! An input's settings, as edits of what was planned without them.

use super::{IDLE_MODE, Image, clamp, filter};
use crate::regs::*;
use crate::{Config, InputSettings, Refusal, Rule, Timing};
use digitizer_core::driver::{Limit, check_limits, signed_clocks_in};
use digitizer_core::require;

pub(crate) const BITS: &[(u8, u8)] = &[
    (PreCoast::ADDRESS, 0xFF),
    (PostCoast::ADDRESS, 0xFF),
    (SogoutAndFilter::ADDRESS, 0x1F),
];

const LIMITS: &[Limit<Rule>] = &[
    (Rule::SogThreshold, 60, 240),
    (Rule::SyncFilter, 2, 1000),
    (Rule::VideoFilter, 6, 1000),
    (Rule::InputSwing, 500, 1000),
    (Rule::Coast, 0, 63),
    (Rule::ClampShift, -5000, 5000),
];

pub(crate) fn check(settings: &InputSettings) -> Result<(), Refusal> {
    require!(Rule::NoLineTolerance, settings.line_tolerance().is_none());
    require!(Rule::NoVsyncBypass, settings.vsync_bypass() != Some(true));
    check_limits(settings, LIMITS)
}

/// R1A has steps of 15 mV, from 60 mV at the least code that the datasheet allows.
pub(crate) fn threshold_code(millivolts: u16) -> u8 {
    ((millivolts.clamp(60, 240) - 8) / 15).min(15) as u8
}

pub(crate) fn plan(
    config: &Config,
    settings: &InputSettings,
    timing: Option<&Timing>,
    image: &mut Image,
) {
    let mut slicer = SogSlicer::load(image);
    if let Some(millivolts) = settings.sync_threshold_mv() {
        slicer.set_threshold(threshold_code(millivolts));
    }
    if let Some(megahertz) = settings.sync_filter() {
        let filter = if megahertz <= 50 {
            SogFilter::On
        } else {
            SogFilter::Off
        };
        slicer.set_filter(Ok(filter));
    }
    slicer.store(image);
    if let Some(megahertz) = settings.video_filter() {
        let hz = u32::from(megahertz).saturating_mul(1_000_000);
        SogoutAndFilter::load(image)
            .with_bandwidth(Ok(filter::nearest(filter::ALL, hz)))
            .store(image);
    }
    if let Some((before, after)) = settings.coast() {
        // The chip counts both from VSYNC's leading edge.
        let pulse = timing.unwrap_or(IDLE_MODE).vertical().sync;
        PreCoast::from_bits(before.min(127)).store(image);
        PostCoast::from_bits((pulse + u16::from(after)).min(127) as u8).store(image);
    }
    if let (Some(timing), Some(nanoseconds)) = (timing, settings.clamp_shift()) {
        let pixels = signed_clocks_in(nanoseconds, timing.pixel_hz());
        clamp::shift(config, timing, pixels, image);
    }
}
