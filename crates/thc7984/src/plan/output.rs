//! The timing of HSOUT, VSOUT and data enable.

use super::Image;
use crate::config::OutputPolarities;
use crate::config::overrides::{BLANKING, HSOUT, Overrides, VSOUT, WINDOW};
use crate::regs::*;
use crate::{Config, Level, Polarity, Refusal, Rule, Timing};
use digitizer_bus::driver::{max, min};
use digitizer_bus::require;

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
    let (h, v) = (timing.horizontal(), timing.vertical());
    let (hsout, vsout) = match config.polarities {
        OutputPolarities::OfMode => (h.polarity, v.polarity),
        OutputPolarities::OfInput => (Polarity::Negative, Polarity::Negative),
        OutputPolarities::Fixed(hsout, vsout) => (hsout, vsout),
    };
    let polarity = SyncPolarity::load(image).with_hsout(Level::high_if(hsout.is_positive()));
    polarity
        .with_vsout(Level::high_if(vsout.is_positive()))
        .store(image);

    let (start, width) = (
        overrides.or(HSOUT, 0) as i8,
        overrides.or(HSOUT + 1, min(h.sync as u32, 255)),
    );
    require!(
        Rule::HsoutStart,
        start,
        if config.external_clock { 0 } else { -128 },
        127
    );
    require!(Rule::HsoutWidth, width, 1, 255);
    HsoutStart::from_bits(start as u8).store(image);
    HsoutWidth::from_bits(width as u8).store(image);

    let used = matches!(config.pins.field_pin(), Ok(FieldPin::DataEnable));
    // The blanking is counted from VSOUT, so it moves with it.
    let (mut front, mut back) = (v.front as i32, v.back as i32);
    if overrides.has(VSOUT) {
        let (start, width) = (overrides.or(VSOUT, 0) as i8, overrides.or(VSOUT + 1, 0));
        require!(Rule::VsoutStart, start, -64, 63);
        require!(Rule::VsoutWidth, width, 1, 63);
        VsoutStart::from_bits(start as u8 % 128).store(image);
        VsoutWidth::from_bits(width as u8).store(image);
        front += start as i32;
        back += v.sync as i32 - start as i32 - width as i32;
    } else if used && !overrides.has(BLANKING) {
        // An automatic VSOUT would end with the source's pulse, which need not be the mode's.
        VsoutStart::from_bits(0).store(image);
        VsoutWidth::from_bits(v.sync as u8).store(image);
    }

    if overrides.has(BLANKING) {
        (front, back) = (
            overrides.or(BLANKING, 0) as i32,
            overrides.or(BLANKING + 1, 0) as i32,
        );
    }
    if used || overrides.has(BLANKING) {
        require!(Rule::VerticalBlanking, front, 0, 127);
        require!(Rule::VerticalBlanking, back, 0, 127);
    }
    BlankFrontPorch::from_bits(lines(front)).store(image);
    BlankBackPorch::from_bits(lines(back)).store(image);

    let start = overrides.wide_or(WINDOW, h.sync as u32 + h.back as u32);
    let width = overrides.wide_or(WINDOW + 2, start + h.active as u32) as i32 - start as i32;
    if used || overrides.has(WINDOW) {
        require!(Rule::ActiveWindow, start, 0, 4095);
        require!(
            Rule::ActiveWindow,
            width,
            1,
            min(timing.h_total() as u32, 4095)
        );
    }
    let _ = DE_START.set(image, min(start, 4095) as u16);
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
