//! The clamp and the ALC, which share the back porch.

use super::{Image, Mode};
use crate::regs::{AlcPlacement, ClampStart, ClampWidth, OutputFormat, SyncMux};
use crate::{ClampFilter, Refusal, Rule};
use digitizer_core::driver::{likely_back_porch, max, min, unwrap_or};
use digitizer_core::require;

pub(super) const OWNED: &[(u8, u8)] = &[
    (ClampStart::ADDRESS, 0xFF),
    (ClampWidth::ADDRESS, 0xFF),
    (OutputFormat::ADDRESS, 0x08),
    (SyncMux::ADDRESS, 0x30),
    (AlcPlacement::ADDRESS, 0xFF),
];

/// The ALC averages this many samples, as register 28h resets.
const ALC_SAMPLES: u32 = 16;

/// The samples of a clamp that has given way to a later start.
const NARROWEST_CLAMP: u32 = 6;

/// The shortest back porch that holds a clamp and the ALC, in samples.
pub(crate) const SHORTEST_PORCH: u32 = ALC_SAMPLES + 4;

pub(super) const fn plan(mode: &Mode<'_>, image: &mut Image) -> Result<(), Refusal> {
    let filter = if mode.is_15_khz {
        ClampFilter::Mhz0_5
    } else {
        ClampFilter::Mhz4_8
    };
    let filter = unwrap_or(mode.overrides.clamp_filter, filter);
    SyncMux::load(image)
        .with_clamp_filter(Ok(filter))
        .store(image);
    if !mode.config.has_internal_clamp() {
        return Ok(());
    }

    let porch = mode.timing.horizontal().back as u32 * mode.scale;
    require!(Rule::BackPorch, porch, SHORTEST_PORCH, ..);
    let latest_alc = latest_alc(mode, porch);
    let (mut start, mut width, alc) = places(mode, latest_alc);
    if let Some((given_start, given_width)) = mode.overrides.clamp {
        (start, width) = (given_start as u32, given_width as u32);
    }
    let after_clamp = max(alc, min(start + width + 1, latest_alc));
    let alc = unwrap_or(mode.overrides.alc_placement, after_clamp as u8) as u32;
    require!(Rule::ClampWidth, width, 1, ..);
    require!(Rule::AlcPlacement, alc, ..=latest_alc);
    require!(Rule::ClampStart, start, mode.overhang, ..);
    require!(Rule::ClampEnd, start + width, ..=alc);

    ClampStart::from_bits(start as u8).store(image);
    ClampWidth::from_bits(width as u8).store(image);
    AlcPlacement::from_bits(alc as u8).store(image);
    Ok(())
}

/// Moves the clamp and the ALC by so many samples, as far as the back porch reaches.
pub(super) fn shift(mode: &Mode<'_>, samples: i32, image: &mut Image) {
    if !mode.config.has_internal_clamp() {
        return;
    }
    let latest = latest_alc(mode, likely_back_porch(mode.timing) * mode.scale) as i32;
    let start = i32::from(ClampStart::load(image).into_bits());
    let alc = i32::from(AlcPlacement::load(image).into_bits());
    let samples = samples
        .min((latest - alc).max(0))
        .max(mode.overhang as i32 - start);
    ClampStart::from_bits((start + samples) as u8).store(image);
    AlcPlacement::from_bits((alc + samples) as u8).store(image);
}

/// The ALC's latest start, with a back porch of so many samples.
const fn latest_alc(mode: &Mode<'_>, porch: u32) -> u32 {
    min(mode.overhang + porch - ALC_SAMPLES, 255)
}

/// The clamp's start and width, and the ALC's start.
///
/// By table 13 and register 31h they are 6, 16 and 24 for bi-level sync, and 50, 32 and 90 for
/// tri-level. They move with the oversampling, and shrink to fit a short porch.
const fn places(mode: &Mode<'_>, latest_alc: u32) -> (u32, u32, u32) {
    if mode.overhang == 0 {
        let alc = min(24 * mode.scale, latest_alc);
        if !mode.timing.is_fallback() {
            return (alc / 4, alc * 11 / 16, alc);
        }
        // Table 13's six samples are 444 ns at 13.5 MHz, and a fallback's clock is much faster.
        let wait = mode.timing.pixel_hz() * mode.scale / 2_250_000;
        let start = max(alc / 4, min(wait, alc.saturating_sub(NARROWEST_CLAMP + 1)));
        (start, alc - 1 - start, alc)
    } else {
        let start = min(max(50, mode.overhang + 6), latest_alc - 3);
        let room = min(40, latest_alc - start);
        (start, room * 13 / 16, start + room)
    }
}
