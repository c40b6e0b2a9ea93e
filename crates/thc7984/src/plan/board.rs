//! The settings that follow from the config, and the way that sync on green is sliced.

use super::Image;
use crate::config::OutputPolarities;
use crate::regs::*;
use crate::{Adjustments, ColorSpace, Config, Level, Refusal, Rule, Slicers, SyncType, level};
use digitizer_core::driver::{min, unwrap_or};
use digitizer_core::{attempt, require};

pub(super) const OWNED: &[(u8, u8)] = &[
    (InputSelect::ADDRESS, 0x2F),
    (SyncPolarity::ADDRESS, 0x78),
    (TimingSources::ADDRESS, 0x1F),
    (ClampMode::ADDRESS, 0x3F),
    (SogoutAndFilter::ADDRESS, 0xE0),
    (OutputFormat::ADDRESS, 0xF8),
    (OutputPins::ADDRESS, 0xFF),
    (PeriodControl::ADDRESS, 0x02),
    (SlicerPower::ADDRESS, 0x03),
];

/// The bits that tri-level sync changes.
pub(super) const MODE_OWNED: &[(u8, u8)] =
    &[(InputSelect::ADDRESS, 0x03), (SyncPolarity::ADDRESS, 0x70)];

pub(super) const fn plan(
    config: &Config,
    tri_level: bool,
    image: &mut Image,
) -> Result<(), Refusal> {
    attempt!(check(config));
    plan_input(config, tri_level, image);
    attempt!(plan_polarities(config, tri_level, image));
    plan_clamp_levels(config, image);
    PeriodControl::RESET
        .with_reference_clock(config.reference_hz.is_some())
        .store(image);
    config.sources.store(image);
    config.sogout.store(image);
    config.format.store(image);
    config.pins.store(image);
    plan_defaults(config, 700, &Adjustments::NONE, image);
    Ok(())
}

/// The gains, the offsets and the output clock's phase.
pub(crate) const fn plan_defaults(
    config: &Config,
    swing_mv: u16,
    adjustments: &Adjustments,
    image: &mut Image,
) {
    // Phase 4 is half a pixel after the data changes, which is where DDR data changes again.
    let phase = if config.is_ddr() { 2 } else { 4 };
    OutputFormat::load(image)
        .with_clock_phase(phase)
        .store(image);
    level::plan(config, swing_mv, adjustments, image);
}

const fn check(config: &Config) -> Result<(), Refusal> {
    let (input, sources) = (config.input, config.sources);
    let rgb = matches!(input.color_space(), ColorSpace::Rgb);
    let subsampled = matches!(config.output(), Output::YCbCr422 | Output::YCbCr422Ddr);
    require!(Rule::ColorSpace, !(rgb && subsampled));
    let internal_coast = matches!(
        (sources.pll_coast(), sources.clamp_coast()),
        (Source::Internal, Source::Internal)
    );
    require!(
        Rule::ExternalClock,
        internal_coast || !config.external_clock
    );
    let on_green = matches!(input.sync_type(), Some(SyncType::OnGreen));
    require!(
        Rule::SlicerOff,
        !(on_green && matches!(config.slicers, Slicers::Neither))
    );
    let half_clock = matches!(config.format.clock(), Ok(OutputClock::Half));
    require!(Rule::DdrHalfClock, !(config.is_ddr() && half_clock));
    require!(Rule::PollInterval, config.poll_interval_ms, 1, ..);
    if let Some(hz) = config.reference_hz {
        require!(
            Rule::ReferencePin,
            matches!(sources.clamp(), Source::Internal)
        );
        let hz = min(hz, i32::MAX as u32);
        require!(Rule::ReferenceClock, hz, 7_000_000, 40_000_000);
    }
    Ok(())
}

const fn plan_input(config: &Config, tri_level: bool, image: &mut Image) {
    let mut select = InputSelect::RESET;
    if let Some(port) = config.input.port() {
        select = select.with_automatic_port(false).with_port(port);
    }
    if let Some(sync) = config.input.sync_type() {
        select = select.with_automatic_sync(false).with_sync(match sync {
            SyncType::Separate => SyncSelect::Separate,
            SyncType::Composite => SyncSelect::Composite,
            SyncType::OnGreen if tri_level => SyncSelect::TriLevel,
            SyncType::OnGreen => SyncSelect::BiLevel,
        });
    }
    select.store(image);

    let (port0, port1) = match (config.slicers, config.input.port()) {
        (Slicers::Neither, _) => (false, false),
        (Slicers::Selected, Some(Port::Zero)) => (true, false),
        (Slicers::Selected, Some(Port::One)) => (false, true),
        _ => (true, true),
    };
    SlicerPower::RESET
        .with_port0(port0)
        .with_port1(port1)
        .store(image);
}

const fn plan_polarities(
    config: &Config,
    tri_level: bool,
    image: &mut Image,
) -> Result<(), Refusal> {
    let input = config.input;
    let on_green = matches!(input.sync_type(), Some(SyncType::OnGreen));
    let automatic_outputs = matches!(config.polarities, OutputPolarities::OfInput);
    let mut polarity = SyncPolarity::RESET.with_automatic_outputs(automatic_outputs);
    if let Some((h, v)) = input.polarities {
        let component = matches!(input.color_space(), ColorSpace::YPbPr);
        let likely_on_green = on_green || component && input.sync_type().is_none();
        require!(
            Rule::TriLevelPolarity,
            !(likely_on_green && tri_level && h.is_positive())
        );
        polarity = polarity
            .with_hsync(Level::high_if(h.is_positive()))
            .with_vsync(Level::high_if(v.is_positive()));
    }
    // Under tri-level slicing HSYNC's polarity must be 0, whatever the chip would detect.
    polarity
        .with_automatic_inputs(input.polarities.is_none() && !(on_green && tri_level))
        .store(image);
    Ok(())
}

const fn plan_clamp_levels(config: &Config, image: &mut Image) {
    let chroma = match config.input.color_space() {
        ColorSpace::Rgb => ClampLevel::Pedestal,
        ColorSpace::YPbPr => ClampLevel::Midscale,
    };
    let [red, green, blue] = config.overrides.clamp_levels;
    ClampMode::RESET
        .with_red(Ok(unwrap_or(red, chroma)))
        .with_green(Ok(unwrap_or(green, ClampLevel::Pedestal)))
        .with_blue(Ok(unwrap_or(blue, chroma)))
        .store(image);
}
