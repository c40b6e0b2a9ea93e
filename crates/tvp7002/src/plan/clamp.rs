//! The clamp and the ALC, which share the back porch.

use super::{Image, Mode};
use crate::config::overrides::{ALC, CLAMP, CLAMP_FILTER};
use crate::regs::{AlcPlacement, ClampSource, ClampStart, ClampWidth, OutputFormat, SyncMux};
use crate::{ClampFilter, Refusal, Rule};
use digitizer_bus::driver::{max, min};
use digitizer_bus::require;

pub(super) const OWNED: &[(u8, u8)] = &[
    (ClampStart::ADDRESS, 0xFF),
    (ClampWidth::ADDRESS, 0xFF),
    (OutputFormat::ADDRESS, 0x08),
    (SyncMux::ADDRESS, 0x30),
    (AlcPlacement::ADDRESS, 0xFF),
];

/// The ALC averages this many samples, as register 28h resets.
const ALC_SAMPLES: u32 = 16;

pub(super) const fn plan(mode: &Mode<'_>, image: &mut Image) -> Result<(), Refusal> {
    let sdtv = mode.timing.line_rate_hz() < 17_000;
    let filter = if sdtv {
        ClampFilter::Mhz0_5
    } else {
        ClampFilter::Mhz4_8
    };
    let filter = mode.overrides.or(CLAMP_FILTER, filter as u32) as u8 % 4;
    SyncMux::load(image)
        .with_clamp_filter(Err(filter))
        .store(image);
    if matches!(mode.config.sources.clamp_source(), ClampSource::External) {
        return Ok(());
    }

    let porch = mode.timing.horizontal().back as u32 * mode.scale;
    require!(Rule::BackPorch, porch, ALC_SAMPLES + 4, i32::MAX);
    let latest = min(mode.overhang + porch - ALC_SAMPLES, 255);

    // Table 13 and register 31h: start, width and ALC are 6, 16 and 24 for bi-level sync, and 50,
    // 32 and 90 for tri-level. They move with the oversampling, and shrink to fit a short porch.
    let (start, width, alc) = if mode.overhang == 0 {
        let alc = min(24 * mode.scale, latest);
        (alc / 4, alc * 11 / 16, alc)
    } else {
        let start = min(max(50, mode.overhang + 6), latest - 3);
        let room = min(40, latest - start);
        (start, room * 13 / 16, start + room)
    };
    let start = mode.overrides.or(CLAMP, start);
    let width = mode.overrides.or(CLAMP + 1, width);
    let alc = mode
        .overrides
        .or(ALC, max(alc, min(start + width + 1, latest)));
    require!(Rule::ClampWidth, width, 1, 255);
    require!(Rule::AlcPlacement, alc, ..=latest);
    require!(Rule::ClampStart, start, mode.overhang, 255);
    require!(Rule::ClampEnd, start + width, ..=alc);

    ClampStart::from_bits(start as u8).store(image);
    ClampWidth::from_bits(width as u8).store(image);
    AlcPlacement::from_bits(alc as u8).store(image);
    Ok(())
}
