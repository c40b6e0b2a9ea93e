//! The settings that follow from the config, and the way that sync on green is sliced.

use super::Image;
use crate::config::{OutputPolarities, overrides::CLAMP_LEVELS};
use crate::regs::*;
use crate::{ColorSpace, Config, Level, Refusal, Rule, Slicers, SyncType};
use digitizer_bus::require;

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
    let (input, sources) = (config.input, config.sources);
    let rgb = matches!(input.color_space(), ColorSpace::Rgb);
    let on_green = matches!(input.sync_type(), Some(SyncType::OnGreen));
    let subsampled = matches!(config.output(), Output::YCbCr422 | Output::YCbCr422Ddr);
    let internal_coast = matches!(
        (sources.pll_coast(), sources.clamp_coast()),
        (Source::Internal, Source::Internal)
    );
    require!(Rule::ColorSpace, !(rgb && subsampled));
    require!(
        Rule::ExternalClock,
        internal_coast || !config.external_clock
    );
    require!(
        Rule::SlicerOff,
        !(on_green && matches!(config.slicers, Slicers::Neither))
    );
    require!(
        Rule::DdrHalfClock,
        !(config.is_ddr() && matches!(config.format.clock(), Ok(OutputClock::Half)))
    );
    require!(Rule::PollInterval, config.poll_interval_ms, 1, 255);
    if let Some(hz) = config.reference_hz {
        require!(
            Rule::ReferencePin,
            matches!(sources.clamp(), Source::Internal)
        );
        require!(
            Rule::ReferenceClock,
            digitizer_bus::driver::min(hz, i32::MAX as u32),
            7_000_000,
            40_000_000
        );
    }

    let mut select = InputSelect::RESET;
    if let Some(port) = input.port() {
        select = select.with_automatic_port(false).with_port(port);
    }
    if let Some(sync) = input.sync_type() {
        select = select.with_automatic_sync(false).with_sync(match sync {
            SyncType::Separate => SyncSelect::Separate,
            SyncType::Composite => SyncSelect::Composite,
            SyncType::OnGreen if tri_level => SyncSelect::TriLevel,
            SyncType::OnGreen => SyncSelect::BiLevel,
        });
    }
    select.store(image);

    let automatic_outputs = matches!(config.polarities, OutputPolarities::OfInput);
    let mut polarity = SyncPolarity::RESET.with_automatic_outputs(automatic_outputs);
    if let Some((h, v)) = input.polarities {
        let likely_on_green = on_green || !rgb && input.sync_type().is_none();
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

    let chroma = if rgb {
        ClampLevel::Pedestal
    } else {
        ClampLevel::Midscale
    } as u32;
    ClampMode::RESET
        .with_red(Err(config.overrides.or(CLAMP_LEVELS, chroma) as u8 % 4))
        .with_green(Err(config
            .overrides
            .or(CLAMP_LEVELS + 1, ClampLevel::Pedestal as u32)
            as u8
            % 4))
        .with_blue(Err(config.overrides.or(CLAMP_LEVELS + 2, chroma) as u8 % 4))
        .store(image);

    let (port0, port1) = match (config.slicers, input.port()) {
        (Slicers::Neither, _) => (false, false),
        (Slicers::Selected, Some(port)) => (matches!(port, Port::Zero), matches!(port, Port::One)),
        _ => (true, true),
    };
    SlicerPower::RESET
        .with_port0(port0)
        .with_port1(port1)
        .store(image);
    PeriodControl::RESET
        .with_reference_clock(config.reference_hz.is_some())
        .store(image);
    sources.store(image);
    config.sogout.store(image);
    // Phase 4 is half a pixel after the data changes, which is where DDR data changes again.
    let clock_phase = if config.is_ddr() { 2 } else { 4 };
    config.format.with_clock_phase(clock_phase).store(image);
    crate::level::plan(config, 700, image);
    config.pins.store(image);
    Ok(())
}
