//! The settings that follow from the config alone.

use super::Image;
use crate::level::Levels;
use crate::regs::*;
use crate::{ColorSpace, Config, Output, Refusal, Rule, SyncType};
use digitizer_core::driver::min;
use digitizer_core::{attempt, require};

pub(super) const OWNED: &[(u8, u8)] = &[
    (SyncControl::ADDRESS, 0x3F),
    (PllAndClampControl::ADDRESS, 0xF8),
    (SogThresholdAndClamp::ADDRESS, 0x07),
    (OutputFormat::ADDRESS, 0x67),
    (OutputPins::ADDRESS, 0x72),
    (OutputControl::ADDRESS, 0x17),
    (VideoMux::ADDRESS, 0xFF),
    (SyncMux::ADDRESS, 0x0F),
    (HsoutStart::ADDRESS, 0xFF),
    (LineTolerance::ADDRESS, 0x7F),
];

pub(super) const fn plan(config: &Config, image: &mut Image) -> Result<(), Refusal> {
    attempt!(check(config));
    plan_input(config, image);
    plan_output(config, image);
    Levels::of(config).plan_standard(image);
    Ok(())
}

const fn check(config: &Config) -> Result<(), Refusal> {
    let (slowest, fastest) = if config.has_external_reference() {
        (1_000_000, 27_000_000)
    } else {
        (5_000_000, 7_500_000)
    };
    let reference = min(config.reference().0, i32::MAX as u32);
    require!(Rule::ReferenceClock, reference, slowest, fastest);
    require!(Rule::LineTolerance, config.line_tolerance, ..=127);
    require!(Rule::PollInterval, config.poll_interval_ms, 1, ..);
    let on_pll = matches!(config.clocks.sample_clock(), SampleClock::Pll);
    require!(Rule::ExternalClock, on_pll || !config.has_internal_clamp());
    let full_range = matches!(config.range(), CodeRange::Full);
    require!(Rule::CodeRange, !(config.is_embedded() && full_range));
    Ok(())
}

const fn plan_input(config: &Config, image: &mut Image) {
    let input = config.input;
    let (hsync, vsync) = match input.sync_type() {
        SyncType::Separate => (HsyncSource::Pin, VsyncSource::Pin),
        SyncType::Composite => (HsyncSource::Pin, VsyncSource::Separator),
        SyncType::OnGreen => (HsyncSource::Sog, VsyncSource::Separator),
    };
    SyncControl::RESET
        .with_hsync_source(hsync)
        .with_vsync_source(vsync)
        .store(image);
    let chroma = match input.color_space() {
        ColorSpace::Rgb => ClampLevel::Bottom,
        ColorSpace::YPbPr => ClampLevel::Mid,
    };
    SogThresholdAndClamp::RESET
        .with_red(chroma)
        .with_blue(chroma)
        .store(image);
    input.mux.store(image);
    config
        .clocks
        .with_hsync(input.sync_pair())
        .with_vsync(input.sync_pair())
        .store(image);
    config.sources.store(image);
    LineTolerance::from_bits(config.line_tolerance).store(image);
}

const fn plan_output(config: &Config, image: &mut Image) {
    OutputFormat::RESET
        .with_code_range(Ok(config.range()))
        .with_chroma_order(config.chroma_order)
        .with_subsampled(config.is_subsampled())
        .with_embedded_sync(config.is_embedded())
        .store(image);
    if matches!(config.output(), Output::YCbCr422) {
        // Figure 6: 4:2:2 takes 39 clocks through the chip, and HSOUT 5. The reset value suits 4:4:4's 18.
        HsoutStart::from_bits(39 - 5).store(image);
    }
    config.pins.store(image);
}
