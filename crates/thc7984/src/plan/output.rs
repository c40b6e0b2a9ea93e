//! The timing of HSOUT, VSOUT and data enable.

use super::Image;
use crate::config::OutputPolarities;
use crate::config::overrides::Overrides;
use crate::regs::*;
use crate::{Config, Level, Polarity, Refusal, Rule, Timing};
use digitizer_core::driver::{max, min, unwrap_or};
use digitizer_core::{attempt, require};

pub(super) const OWNED: &[(u8, u8)] = &[
    (SyncPolarity::ADDRESS, 0x06),
    (HsoutStart::ADDRESS, 0xFF),
    (HsoutWidth::ADDRESS, 0xFF),
    (VsoutStart::ADDRESS, 0xFF),
    (VsoutWidth::ADDRESS, 0xFF),
    (DeStartHigh::ADDRESS, 0xFF),
    (DeStartLow::ADDRESS, 0xFF),
    (DeWidthHigh::ADDRESS, 0xFF),
    (DeWidthLow::ADDRESS, 0xFF),
    (BlankFrontPorch::ADDRESS, 0xFF),
    (BlankBackPorch::ADDRESS, 0xFF),
];

pub(super) const fn plan(
    config: &Config,
    overrides: &Overrides,
    timing: &Timing,
    image: &mut Image,
) -> Result<(), Refusal> {
    let (hsout, vsout) = match config.polarities {
        OutputPolarities::OfMode => (timing.horizontal().polarity, timing.vertical().polarity),
        OutputPolarities::OfInput => (Polarity::Negative, Polarity::Negative),
        OutputPolarities::Fixed(hsout, vsout) => (hsout, vsout),
    };
    SyncPolarity::load(image)
        .with_hsout(Level::high_if(hsout.is_positive()))
        .with_vsout(Level::high_if(vsout.is_positive()))
        .store(image);
    attempt!(plan_hsout(config, overrides, timing, image));
    attempt!(plan_vertical(config, overrides, timing, image));
    plan_window(config, overrides, timing, image)
}

const fn plan_hsout(
    config: &Config,
    overrides: &Overrides,
    timing: &Timing,
    image: &mut Image,
) -> Result<(), Refusal> {
    let pulse = min(timing.horizontal().sync as u32, 255) as u8;
    let (start, width) = unwrap_or(overrides.hsout, (0, pulse));
    if config.external_clock {
        require!(Rule::HsoutStart, start, 0, ..);
    }
    require!(Rule::HsoutWidth, width, 1, ..);
    HsoutStart::RESET.with_pixels(start).store(image);
    HsoutWidth::from_bits(width).store(image);
    Ok(())
}

/// VSOUT, and the blanking of data enable, which is counted from it.
const fn plan_vertical(
    config: &Config,
    overrides: &Overrides,
    timing: &Timing,
    image: &mut Image,
) -> Result<(), Refusal> {
    let v = timing.vertical();
    let (start, width) = unwrap_or(overrides.vsout, (0, v.sync as u8));
    // An automatic VSOUT would end with the source's pulse, which need not be the mode's.
    let needs_fixed_width = config.has_data_enable() && overrides.vertical_blanking.is_none();
    if overrides.vsout.is_some() || needs_fixed_width {
        require!(Rule::VsoutStart, start, -64, 63);
        require!(Rule::VsoutWidth, width, 1, 63);
        VsoutStart::RESET
            .with_automatic(false)
            .with_lines(start)
            .store(image);
        VsoutWidth::from_bits(width).store(image);
    }

    let (front, back) = match overrides.vertical_blanking {
        Some((front, back)) => (front as i32, back as i32),
        None => (
            v.front as i32 + start as i32,
            v.sync as i32 + v.back as i32 - start as i32 - width as i32,
        ),
    };
    if config.has_data_enable() || overrides.vertical_blanking.is_some() {
        require!(Rule::VerticalBlanking, front, 0, 127);
        require!(Rule::VerticalBlanking, back, 0, 127);
    }
    BlankFrontPorch::from_bits(lines(front)).store(image);
    BlankBackPorch::from_bits(lines(back)).store(image);
    Ok(())
}

const fn plan_window(
    config: &Config,
    overrides: &Overrides,
    timing: &Timing,
    image: &mut Image,
) -> Result<(), Refusal> {
    let h = timing.horizontal();
    let computed = (h.sync + h.back, h.sync + h.back + h.active);
    let (start, stop) = unwrap_or(overrides.active_window, computed);
    let width = stop as i32 - start as i32;
    if config.has_data_enable() || overrides.active_window.is_some() {
        require!(Rule::ActiveWindow, start, ..=4095);
        require!(
            Rule::ActiveWindow,
            width,
            1,
            min(timing.h_total() as u32, 4095) as i32
        );
    }
    let _ = DE_START.set(image, min(start as u32, 4095) as u16);
    let _ = DE_WIDTH.set(image, min(max(width as u32, 1), 4095) as u16);
    Ok(())
}

/// What a porch's register can hold of it.
const fn lines(porch: i32) -> u8 {
    if porch < 0 {
        0
    } else {
        min(porch as u32, 127) as u8
    }
}
