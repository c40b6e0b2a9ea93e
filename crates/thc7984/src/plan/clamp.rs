//! The clamp's place in the line, and both coasts.

use super::Image;
use crate::config::overrides::{CLAMP, CLAMP_COAST, COAST, Overrides};
use crate::regs::*;
use crate::{Config, Refusal, Rule, SyncType, Timing};
use digitizer_bus::driver::{max, min};
use digitizer_bus::require;

pub(super) const OWNED: &[(u8, u8)] = &[
    (ClampMode::ADDRESS, 0x40),
    (ClampStart::ADDRESS, 0xFF),
    (ClampWidth::ADDRESS, 0xFF),
    (PreCoast::ADDRESS, 0xFF),
    (PostCoast::ADDRESS, 0xFF),
    (ClampPreCoast::ADDRESS, 0xFF),
    (ClampPostCoast::ADDRESS, 0xFF),
];

/// The pixels that the offset cancelling needs after the clamp.
const SETTLING: u32 = 16;

pub(super) const fn plan(
    config: &Config,
    overrides: &Overrides,
    timing: &Timing,
    image: &mut Image,
) -> Result<(), Refusal> {
    if matches!(config.sources.clamp(), Source::Internal) {
        // Under tri-level slicing the trailing edge is the positive pulse's, so the porch is the same.
        let porch = timing.horizontal().back as u32;
        require!(Rule::BackPorch, porch, SETTLING + 4, i32::MAX);
        // The reset values, 8 and 16, shrunk to fit a short porch.
        let end = min(24, porch - SETTLING - 1);
        let (start, width) = (
            overrides.or(CLAMP, end / 3),
            overrides.or(CLAMP + 1, end - end / 3),
        );
        require!(Rule::ClampWidth, width, 1, 255);
        require!(Rule::ClampEnd, start + width, 0, porch - SETTLING);
        ClampStart::from_bits(start as u8).store(image);
        ClampWidth::from_bits(width as u8).store(image);
    }

    if overrides.has(COAST) {
        let (before, after) = (overrides.or(COAST, 0), overrides.or(COAST + 1, 0));
        require!(Rule::Coast, max(before, after), 0, 127);
        PreCoast::from_bits(before as u8).store(image);
        PostCoast::from_bits(after as u8).store(image);
    }

    let v = timing.vertical();
    let (sync, to_picture) = (v.sync as u32, v.sync as u32 + v.back as u32);
    let tri_level =
        timing.is_tri_level() && matches!(config.input.sync_type(), Some(SyncType::OnGreen) | None);
    let (before, after) = if tri_level {
        // The datasheet's example is 2 and 8, around a VSYNC of 5 lines.
        (2, max(min(sync + 3, to_picture.saturating_sub(12)), sync))
    } else if timing.is_standard_definition() {
        // Equalising pulses come before VSYNC, and copy protection anywhere after it.
        (6, min(to_picture, 127))
    } else {
        (2, min(max(20, sync + 1), to_picture))
    };
    let (before, after) = (
        overrides.or(CLAMP_COAST, before),
        overrides.or(CLAMP_COAST + 1, after),
    );
    require!(Rule::Coast, max(before, after), 0, 127);
    if tri_level && matches!(config.sources.clamp_coast(), Source::Internal) {
        require!(Rule::ClampCoast, after, sync, to_picture.saturating_sub(12));
    }
    ClampPreCoast::from_bits(before as u8).store(image);
    ClampPostCoast::from_bits(after as u8).store(image);
    Ok(())
}
