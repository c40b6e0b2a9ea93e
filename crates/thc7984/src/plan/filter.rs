//! The video filter, which follows the sampling clock.

use super::Image;
use crate::config::overrides::Overrides;
use crate::regs::{Bandwidth, SogoutAndFilter};
use crate::{ColorSpace, Config};
use digitizer_core::driver::unwrap_or;

pub(super) const OWNED: &[(u8, u8)] = &[(SogoutAndFilter::ADDRESS, 0x1F)];

/// Each filter, with its cut-off in steps of 100 kHz.
pub(super) const ALL: &[(Bandwidth, u16)] = &[
    (Bandwidth::Video6Mhz, 60),
    (Bandwidth::Video7Mhz, 70),
    (Bandwidth::Video8Mhz, 80),
    (Bandwidth::Video9Mhz, 90),
    (Bandwidth::Video10Mhz, 100),
    (Bandwidth::Video11Mhz, 110),
    (Bandwidth::Video12Mhz, 120),
    (Bandwidth::Video13_5Mhz, 135),
    (Bandwidth::Video15Mhz, 150),
    (Bandwidth::Video18Mhz, 180),
    (Bandwidth::Video21Mhz, 210),
    (Bandwidth::Video24Mhz, 240),
    (Bandwidth::Video27Mhz, 270),
    (Bandwidth::Video30Mhz, 300),
    (Bandwidth::Video33Mhz, 330),
    (Bandwidth::Video36Mhz, 360),
    (Bandwidth::Video39Mhz, 390),
    (Bandwidth::Video42Mhz, 420),
    (Bandwidth::Video46Mhz, 460),
    (Bandwidth::Video52Mhz, 520),
    (Bandwidth::Video58Mhz, 580),
    (Bandwidth::Video66Mhz, 660),
    (Bandwidth::Video78Mhz, 780),
    (Bandwidth::Video92Mhz, 920),
    (Bandwidth::Graphics40Mhz, 400),
    (Bandwidth::Graphics90Mhz, 900),
    (Bandwidth::Graphics170Mhz, 1700),
    (Bandwidth::Graphics310Mhz, 3100),
];
const VIDEO: &[(Bandwidth, u16)] = ALL.split_at(24).0;
const GRAPHICS: &[(Bandwidth, u16)] = ALL.split_at(VIDEO.len()).1;

/// The datasheet's examples: half the sampling clock for component video, 1.5 times it for a PC.
pub(super) const fn plan(
    config: &Config,
    overrides: &Overrides,
    sample_hz: u32,
    image: &mut Image,
) {
    let nearest = match config.input.color_space() {
        ColorSpace::YPbPr => nearest(VIDEO, sample_hz / 2),
        ColorSpace::Rgb => nearest(GRAPHICS, sample_hz / 2 * 3),
    };
    SogoutAndFilter::load(image)
        .with_bandwidth(Ok(unwrap_or(overrides.bandwidth, nearest)))
        .store(image);
}

/// The filter whose cut-off is nearest, and of two as near the first.
pub(super) const fn nearest(mut filters: &[(Bandwidth, u16)], wanted_hz: u32) -> Bandwidth {
    let (mut best, mut least_error) = (Bandwidth::Graphics310Mhz, u32::MAX);
    while let [(filter, cutoff), rest @ ..] = filters {
        let error = wanted_hz.abs_diff(*cutoff as u32 * 100_000);
        if error < least_error {
            (best, least_error) = (*filter, error);
        }
        filters = rest;
    }
    best
}
