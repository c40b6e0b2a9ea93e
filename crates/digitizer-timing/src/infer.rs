//! Reconstructs CVT and GTF timings from a measurement.
//!
//! Sync says nothing of a picture's width. So this tries each usual shape at each height that the
//! line count allows, runs the formulas forwards, and keeps what fits.

use crate::{Candidate, Measurement, Timing, TimingError, div, rank::Rank};

type Formula = fn(u16, u16, u16) -> Result<Timing, TimingError>;

const FORMULAS: [Formula; 3] = [Timing::cvt, Timing::cvt_reduced, Timing::gtf];

const SHAPES: [(u32, u32); 5] = [(4, 3), (16, 9), (16, 10), (5, 4), (15, 9)];

/// Common sizes that have none of those shapes.
const ODD_SIZES: [(u16, u16); 8] = [
    (720, 400),
    (720, 480),
    (720, 576),
    (1024, 600),
    (1368, 768),
    (1152, 870),
    (1920, 1280),
    (2560, 1080),
];

pub(crate) fn candidates(measured: &Measurement, visitor: &mut dyn FnMut(&Candidate)) {
    let (rate, lines) = (measured.line_rate_hz, u32::from(measured.lines));
    if measured.is_interlaced() || !(1..1_000_000).contains(&rate) {
        return;
    }
    let mut offer = |width: u32, height: u32, oddness: u32| {
        for formula in FORMULAS {
            if let Some(best) = best_rate(measured, formula, width as u16, height as u16) {
                visitor(&Candidate {
                    rank: best.rank.inferred(oddness),
                    ..best
                });
            }
        }
    };

    // The blanking is 460 or 550 µs and a few lines, and at least 20 lines in some slow modes.
    let tallest = lines.saturating_sub(rate * 42 / 100_000);
    let shortest = lines.saturating_sub((rate * 60 / 100_000 + 6).max(21));
    for height in (shortest..=tallest.min(8192)).filter(|height| height % 2 == 0) {
        for (across, down) in SHAPES {
            let width = div(height * across, down) / 8 * 8;
            let exact = width * down == height * across;
            let oddness =
                2 * u32::from(!exact) + u32::from(!width.is_multiple_of(16) || height % 4 != 0);
            offer(width, height, oddness);
        }
        for (width, _) in ODD_SIZES.iter().filter(|size| u32::from(size.1) == height) {
            offer((*width).into(), height, 1);
        }
    }
}

/// The picture at the whole refresh rate that fits best. CVT rounds its clock down, so a mode's
/// named rate can be one above the measured one.
fn best_rate(
    measured: &Measurement,
    formula: Formula,
    width: u16,
    height: u16,
) -> Option<Candidate> {
    let hz = div(measured.line_rate_hz, measured.lines.into()).min(255) as u16;
    let fits = (hz..hz + 3).filter_map(|hz| {
        let timing = formula(width, height, hz).ok()?;
        let rank = Rank::of(&timing, measured)?;
        // The allowance for consoles does not hold for a formula's modes.
        (timing.v_total().abs_diff(measured.lines) <= 1).then_some(Candidate {
            timing,
            rank,
            inferred: true,
        })
    });
    fits.min_by_key(|candidate| candidate.rank)
}
