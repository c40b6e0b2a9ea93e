//! The clamp's place in the line, and both coasts.

use super::Image;
use crate::config::overrides::Overrides;
use crate::regs::*;
use crate::{Config, Refusal, Rule, Timing};
use digitizer_core::driver::{likely_back_porch, max, min, unwrap_or};
use digitizer_core::{attempt, require};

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

/// The shortest stretch of blanking that holds a clamp.
const SHORTEST_ROOM: u32 = SETTLING + 4;

pub(super) const fn plan(
    config: &Config,
    overrides: &Overrides,
    timing: &Timing,
    image: &mut Image,
) -> Result<(), Refusal> {
    if matches!(config.sources.clamp(), Source::Internal) {
        attempt!(plan_pulse(config, overrides, timing, image));
    }
    if let Some((before, after)) = overrides.coast {
        require!(Rule::Coast, max(before as u32, after as u32), ..=127);
        PreCoast::from_bits(before).store(image);
        PostCoast::from_bits(after).store(image);
    }
    plan_clamp_coast(config, overrides, timing, image)
}

const fn plan_pulse(
    config: &Config,
    overrides: &Overrides,
    timing: &Timing,
    image: &mut Image,
) -> Result<(), Refusal> {
    // Under tri-level slicing the trailing edge is the positive pulse's, so the porch is the same.
    let (sync, porch) = (
        timing.horizontal().sync as u32,
        timing.horizontal().back as u32,
    );
    // Where sync has its own wire, the video is blank during the pulse too.
    let in_pulse = porch < SHORTEST_ROOM
        && sync + porch >= SHORTEST_ROOM
        && !config.may_be_on_green()
        && overrides.clamp.is_none();
    let (edge, room) = if in_pulse {
        (ClampEdge::Leading, sync + porch)
    } else {
        (ClampEdge::Trailing, porch)
    };
    require!(Rule::BackPorch, room, SHORTEST_ROOM, ..);

    // The reset values, 8 and 16, shrunk to fit a short porch.
    let end = min(24, room - SETTLING - 1) as u8;
    let (start, width) = unwrap_or(overrides.clamp, (end / 3, end - end / 3));
    require!(Rule::ClampWidth, width, 1, ..);
    require!(
        Rule::ClampEnd,
        start as u32 + width as u32,
        ..=room - SETTLING
    );
    ClampMode::load(image).with_edge(edge).store(image);
    ClampStart::from_bits(start).store(image);
    ClampWidth::from_bits(width).store(image);
    Ok(())
}

/// Moves the clamp by so many pixels, as far as the back porch reaches.
pub(super) fn shift(config: &Config, timing: &Timing, pixels: i32, image: &mut Image) {
    if config.sources.clamp() != Source::Internal {
        return;
    }
    let room = match ClampMode::load(image).edge() {
        ClampEdge::Leading => u32::from(timing.horizontal().sync) + likely_back_porch(timing),
        ClampEdge::Trailing => likely_back_porch(timing),
    };
    let width = u32::from(ClampWidth::load(image).into_bits());
    let latest = min(room.saturating_sub(SETTLING + width), 255);
    let start = u32::from(ClampStart::load(image).into_bits()).saturating_add_signed(pixels);
    ClampStart::from_bits(min(start, latest) as u8).store(image);
}

const fn plan_clamp_coast(
    config: &Config,
    overrides: &Overrides,
    timing: &Timing,
    image: &mut Image,
) -> Result<(), Refusal> {
    let v = timing.vertical();
    let (sync, to_picture) = (v.sync as u32, v.sync as u32 + v.back as u32);
    let tri_level = timing.is_tri_level() && config.may_be_on_green();
    let (before, after) = if tri_level {
        // The datasheet's example is 2 and 8, around a VSYNC of 5 lines.
        (2, max(min(sync + 3, to_picture.saturating_sub(12)), sync))
    } else if timing.is_standard_definition() {
        // Equalising pulses come before VSYNC, and copy protection anywhere after it.
        (6, min(to_picture, 127))
    } else {
        (2, min(max(20, sync + 1), to_picture))
    };
    let (before, after) = unwrap_or(overrides.clamp_coast, (before, after as u8));
    require!(Rule::Coast, max(before as u32, after as u32), ..=127);
    if tri_level && matches!(config.sources.clamp_coast(), Source::Internal) {
        require!(
            Rule::ClampCoast,
            (after as u32),
            sync,
            to_picture.saturating_sub(12)
        );
    }
    ClampPreCoast::from_bits(before).store(image);
    ClampPostCoast::from_bits(after).store(image);
    Ok(())
}
