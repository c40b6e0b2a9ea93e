//! Reconstructs CVT and GTF timings from a measurement.
//!
//! Sync says nothing of a picture's width. So this tries each usual size at each height that the
//! line count allows, runs the formulas forwards, and keeps those whose sync is the measured one.

use crate::catalogue::{Query, Visitor};
use crate::rank::Fit;
use crate::{Candidate, Catalogue, Measurement, Timing, TimingError, div, modes};

type Formula = fn(u16, u16, u16) -> Result<Timing, TimingError>;

const FORMULAS: [Formula; 3] = [Timing::cvt, Timing::cvt_reduced, Timing::gtf];

/// The sizes that computers offer. Of two with one height, the commoner comes first.
const COMMON_SIZES: [(u16, u16); 24] = [
    (640, 400),
    (720, 400),
    (640, 480),
    (720, 480),
    (848, 480),
    (720, 576),
    (800, 600),
    (1024, 600),
    (1280, 720),
    (1024, 768),
    (1280, 768),
    (1360, 768),
    (1368, 768),
    (1280, 800),
    (1152, 864),
    (1440, 900),
    (1600, 900),
    (1280, 960),
    (1280, 1024),
    (1680, 1050),
    (1400, 1050),
    (1920, 1080),
    (1600, 1200),
    (1920, 1200),
];

/// After those come these shapes, and these sizes that have none of the shapes.
const SHAPES: [(u32, u32); 5] = [(4, 3), (16, 9), (16, 10), (5, 4), (15, 9)];
const ODD_SIZES: [(u16, u16); 3] = [(1152, 870), (1920, 1280), (2560, 1080)];

/// Offers the formulas' timings of every size.
pub(crate) fn search(_: &Catalogue<'_>, query: &Query, visitor: Visitor<'_>) {
    let measured = &query.measured;
    search_common(measured, visitor);
    let mut offer_rare = |width: u16, height: u16, oddness: u8| {
        if !COMMON_SIZES.contains(&(width, height)) {
            offer(
                measured,
                (width, height),
                COMMON_SIZES.len() as u8 + oddness,
                visitor,
            );
        }
    };
    for height in heights(measured) {
        for (across, down) in SHAPES {
            let width = div(height * across, down) / 8 * 8;
            let is_exact = width * down == height * across;
            let is_round = width.is_multiple_of(16) && height.is_multiple_of(4);
            let oddness = match (is_exact, is_round) {
                (true, true) => 0,
                (true, false) => 1,
                (false, true) => 2,
                (false, false) => 3,
            };
            offer_rare(width as u16, height as u16, oddness);
        }
        for (width, _) in ODD_SIZES.iter().filter(|size| u32::from(size.1) == height) {
            offer_rare(*width, height as u16, 1);
        }
    }
}

/// Offers the formulas' timings of the common sizes.
pub(crate) fn search_common(measured: &Measurement, visitor: Visitor<'_>) {
    for (rarity, size) in (0..u8::MAX).zip(COMMON_SIZES) {
        if heights(measured).any(|height| height == size.1.into()) {
            offer(measured, size, rarity, visitor);
        }
    }
}

/// The heights that a formula's picture could have. A console's or an arcade board's has none.
fn heights(measured: &Measurement) -> impl Iterator<Item = u32> {
    let (rate, lines) = (
        measured.line_rate_hz.min(1_000_000),
        u32::from(measured.lines),
    );
    let is_console = [modes::CTA_720X240_60, modes::CTA_720X288_50]
        .iter()
        .any(|mode| Fit::of(mode, measured).is_some());
    let is_possible = !is_console && !measured.is_interlaced() && (1..1_000_000).contains(&rate);
    // The blanking is 460 or 550 µs and a few lines, and at least 20 lines in some slow modes.
    let tallest = lines.saturating_sub(rate * 42 / 100_000).min(8192);
    let shortest = lines.saturating_sub((rate * 60 / 100_000 + 6).max(21));
    (shortest..=tallest).filter(move |height| is_possible && height.is_multiple_of(2))
}

/// Offers each formula's timing of one size, at the whole refresh rate that fits best. CVT rounds
/// its clock down, so a mode's named rate can be one above the measured one.
fn offer(measured: &Measurement, (width, height): (u16, u16), rarity: u8, visitor: Visitor<'_>) {
    let hz = div(measured.line_rate_hz, measured.lines.into()).min(255) as u16;
    for formula in FORMULAS {
        let fits = (hz..hz + 3).filter_map(|hz| {
            let timing = formula(width, height, hz).ok()?;
            let fit = Fit::of(&timing, measured)?;
            // The line count may flip by one, but the pulses must be the formula's.
            let is_its_sync = fit.lines_off <= 1
                && Fit {
                    lines_off: 0,
                    ..fit
                }
                .is_exact();
            is_its_sync.then(|| Candidate {
                timing,
                rank: fit.rank().inferred(rarity),
                inferred: true,
            })
        });
        if let Some(best) = fits.min_by_key(|candidate| candidate.rank) {
            visitor(&best);
        }
    }
}
