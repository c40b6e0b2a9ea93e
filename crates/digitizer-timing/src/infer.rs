//! Reconstructs CVT and GTF timings from a measurement.
//!
//! Sync says nothing of a picture's width. So this tries each usual size at each height that the
//! line count allows, runs the formulas forwards, and keeps those that the sync does not rule out.

use crate::fit::{Fit, Width};
use crate::query::{Query, Visitor};
use crate::rank::{Belief, Rank, Standing};
use crate::{Measurement, Polarity, Timing, TimingError, div, modes};
use core::ops::Range;

type Formula = fn(u16, u16, u16) -> Result<Timing, TimingError>;

/// GTF's VSYNC, in lines. CVT's is longer.
const GTF_VSYNC: u8 = 3;

/// The line rates that are measured for an arcade monitor of medium resolution.
const MEDIUM_RESOLUTION_HZ: Range<u32> = 22_000..28_000;

/// The refresh rates that computers offer.
const USUAL_RATES: [u16; 10] = [50, 56, 60, 65, 70, 72, 75, 85, 100, 120];

/// The sizes that computers offer. Of two with one height, the commoner comes first.
const COMMON_SIZES: &[(u16, u16)] = &[
    (640, 400),
    (720, 400),
    (640, 480),
    (720, 480),
    (800, 480),
    (848, 480),
    (720, 576),
    (1024, 576),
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
    (2048, 1152),
    (1600, 1200),
    (1920, 1200),
];

/// After those come these shapes, and these sizes that have none of the shapes.
const SHAPES: [(u32, u32); 5] = [(4, 3), (16, 9), (16, 10), (5, 4), (15, 9)];
const ODD_SIZES: [(u16, u16); 3] = [(1152, 870), (1920, 1280), (2560, 1080)];

/// Offers the formulas' timings that the sync does not rule out.
pub(crate) fn search(query: &Query<'_>, visitor: Visitor<'_>) {
    let measured = query.measured;
    if !may_be_a_formula(measured) || passes_for_a_console(measured) && !query.lists_all {
        return;
    }
    for height in heights(measured) {
        for size in COMMON_SIZES.iter().filter(|size| size.1 == height) {
            offer(measured, *size, Standing::CommonSize, visitor);
        }
        for size in ODD_SIZES.iter().filter(|size| size.1 == height) {
            offer(measured, *size, Standing::ExactShape, visitor);
        }
        for shape in SHAPES {
            let (width, standing) = shaped(height, shape);
            // Only an exact shape, such as 1680x945, has an odd height.
            let is_likely = height.is_multiple_of(2) || standing != Standing::NearShape;
            if is_likely && !COMMON_SIZES.contains(&(width, height)) {
                offer(measured, (width, height), standing, visitor);
            }
        }
    }
}

/// Whether a formula's timing is GTF's, and not CVT's.
pub(crate) fn is_gtf(timing: &Timing) -> bool {
    timing.vertical().sync == GTF_VSYNC.into()
}

/// Whether a formula's timing has a refresh rate that computers offer.
pub(crate) fn has_usual_rate(timing: &Timing) -> bool {
    let (hz, _) = timing.naming();
    USUAL_RATES.contains(&hz.into())
}

/// A 24 kHz monitor takes negative pulses only, whatever the formula says.
fn is_for_a_slow_monitor(measured: &Measurement) -> bool {
    MEDIUM_RESOLUTION_HZ.contains(&measured.line_rate_hz)
        && measured.polarities() == Some((Polarity::Negative, Polarity::Negative))
        && measured.h_sync().is_some()
}

/// The formulas' modes are progressive, with one positive pulse and one negative.
fn may_be_a_formula(measured: &Measurement) -> bool {
    (1..1_000_000).contains(&measured.line_rate_hz)
        && !measured.is_interlaced()
        && (measured.polarities().is_none_or(|(h, v)| h != v) || is_for_a_slow_monitor(measured))
}

/// A source that passes for 240p or 288p is far likelier a console or an arcade board.
fn passes_for_a_console(measured: &Measurement) -> bool {
    [modes::CTA_720X240_60, modes::CTA_720X288_50]
        .iter()
        .any(|mode| Fit::of(mode, measured).is_some())
}

/// The heights that a formula's picture could have.
fn heights(measured: &Measurement) -> Range<u16> {
    // The blanking is 460 or 550 µs and a few lines, and at least 20 lines in some slow modes.
    let lines_in = |micros: u32| (measured.line_rate_hz * micros / 1_000_000) as u16;
    let tallest = measured.lines.saturating_sub(lines_in(420)).min(8192);
    let shortest = measured.lines.saturating_sub((lines_in(600) + 6).max(21));
    shortest..tallest + 1
}

/// The width that gives a picture this shape, in the formulas' steps of 8 pixels.
fn shaped(height: u16, (across, down): (u32, u32)) -> (u16, Standing) {
    let height = u32::from(height);
    let width = div(height * across, down) / 8 * 8;
    let standing = if width * down != height * across {
        Standing::NearShape
    } else if width.is_multiple_of(16) && height.is_multiple_of(4) {
        Standing::RoundSize
    } else {
        Standing::ExactShape
    };
    (width as u16, standing)
}

/// The formulas that can have the measured VSYNC. Running one is slow without a divider in hardware.
fn formulas(measured: &Measurement) -> &'static [Formula] {
    match measured.v_sync() {
        Some(GTF_VSYNC) => &[Timing::gtf],
        Some(_) => &[Timing::cvt, Timing::cvt_reduced],
        None => &[Timing::cvt, Timing::cvt_reduced, Timing::gtf],
    }
}

/// The whole refresh rates next to the measured one, and the usual ones within its tolerance. CVT
/// rounds its clock down, so a mode's named rate can be above its true one, and the more so the
/// slower the clock.
fn rates(measured: &Measurement) -> impl Iterator<Item = u16> {
    let hz = div(measured.line_rate_hz, measured.lines.into()).min(255) as u16;
    let permille = u32::from(measured.rate_permille).max(50);
    let slack = (u32::from(hz) * permille / 1000) as u16 + 2;
    let usual = USUAL_RATES
        .into_iter()
        .filter(move |usual| usual.abs_diff(hz) <= slack);
    (hz..hz + 3).chain(usual)
}

/// Offers each formula's timing of one size, at the refresh rate that ranks best.
fn offer(
    measured: &Measurement,
    (width, height): (u16, u16),
    size: Standing,
    visitor: Visitor<'_>,
) {
    for formula in formulas(measured) {
        let mut best: Option<(Timing, Rank)> = None;
        for hz in rates(measured) {
            if let Ok(timing) = formula(width, height, hz)
                && let Some(rank) = rank(&timing, measured, size)
                && best.is_none_or(|(_, best)| rank < best)
            {
                best = Some((timing, rank));
            }
        }
        if let Some((timing, rank)) = best {
            visitor.visit(&timing, &rank);
        }
    }
}

/// `None` unless all that was measured is the formula's. The line count alone may be off by one.
fn rank(timing: &Timing, measured: &Measurement, size: Standing) -> Option<Rank> {
    let mut fit = Fit::closely(timing, measured)?;
    // CVT's two widths tell it without its polarities, and GTF's do not.
    let is_excused = is_for_a_slow_monitor(measured) && !is_gtf(timing);
    if fit.hsync != Width::Agrees || fit.vsync_off > 0 || fit.contradictions > u8::from(is_excused)
    {
        return None;
    }
    let is_common = size == Standing::CommonSize && has_usual_rate(timing);
    // Many machines have some formula's pulses by chance, and only its polarities tell it from them.
    // Without those it must be a common mode, or CVT's in every count of a precise measurement.
    let is_plainly_cvt = !is_gtf(timing)
        && has_usual_rate(timing)
        && fit.lines_off == 0
        && measured.h_sync().is_some()
        && measured.is_rate_precise();
    let is_telling = measured.polarities().is_some() || is_common || is_plainly_cvt;
    // A difference in HSYNC's width that the chip cannot resolve must not put one size before another.
    fit.hsync_off = div(fit.hsync_off, u32::from(measured.h_sync_tolerance) / 6 + 1);
    let standing = if is_common {
        Standing::CommonMode
    } else {
        size
    };
    let mut rank = Rank::of_nonstandard(&fit, standing);
    let is_odd = !timing.vertical().active.is_multiple_of(2) && !timing.width().is_multiple_of(16);
    if !is_telling || is_odd || passes_for_a_console(measured) {
        rank.belief = Belief::Unproven;
    }
    Some(rank)
}
