//! Choosing one grid from those of all the captures.

use crate::grid::{Grid, PERFECT, merit};
use crate::{Doubt, Evidence, PIXEL, div};

/// A grid that leaves more than this percentage of the edges astray is that of characters or tiles.
const MOST_STRAYS: u8 = 7;

/// The true total is ahead of every other by this percentage at least.
const LEAST_LEAD: u32 = 8;

/// Two measurements of one total differ by no more than this.
const SAME: u32 = PIXEL / 5;

/// A total, with what all the captures say of it.
#[derive(Clone, Copy)]
pub(crate) struct Choice<'a> {
    /// The total, averaged over the captures that show it.
    pub(crate) total: u32,
    /// The capture that shows it best, and its grid there.
    pub(crate) capture: &'a Evidence,
    pub(crate) grid: Grid,
    merit: u32,
    support: Support,
}

impl<'a> Choice<'a> {
    /// A total that the edges have not shown, with a boundary so far after the capture's first sample.
    pub(crate) fn assumed(capture: &'a Evidence, total: u32, offset: u8) -> Self {
        Self {
            total,
            capture,
            grid: Grid {
                total,
                offset,
                ..Grid::default()
            },
            merit: 0,
            support: Support::Weak,
        }
    }

    /// The same grid, taken to have a total that is near its own.
    pub(crate) const fn at(self, total: u32) -> Self {
        Self { total, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Support {
    /// It shows at one divider, and may be an alias.
    Weak,
    /// It shows at one divider, too clearly for an alias.
    Clear,
    /// It shows at two dividers.
    Repeated,
}

fn grids(capture: &Evidence) -> impl Iterator<Item = &Grid> {
    let all = capture.grids.as_ref().map_or(&[][..], |grids| grids);
    all.iter().filter(|grid| grid.total != 0)
}

/// `None` if a capture speaks against the total.
fn weigh(captures: &[Evidence], total: u32) -> Option<Choice<'_>> {
    let mut best: Option<(u32, &Evidence, Grid)> = None;
    let (mut merits, mut count, mut totals, mut weights) = (0, 0, 0, 0);
    let mut support = Support::Weak;
    for capture in captures.iter().filter(|capture| capture.grids.is_some()) {
        let samples = u32::from(capture.samples) * PIXEL;
        let Some(grid) = grids(capture).find(|grid| grid.total.abs_diff(total) <= SAME) else {
            // With about a sample to a pixel or fewer, a capture may well miss the true total.
            if total < samples / 8 * 7 {
                return None;
            }
            continue;
        };
        if grid.strays > MOST_STRAYS {
            return None;
        }
        let coherence = u32::from(grid.coherence);
        merits += merit(coherence, grid.total, capture.samples);
        count += 1;

        // Where the samples keep step with the pixels, they do not show where between them an edge is.
        let beat = samples - div(samples, total) * total;
        let beat = beat.min(total - beat);
        let keeps_step = beat < 3 * PIXEL;
        // Nearly in step, an alias is so close that it pulls the total towards itself.
        let is_pulled = keeps_step && (beat > PIXEL / 8 || coherence < PERFECT * 9 / 10);
        if best.is_some_and(|(_, other, _)| other.samples != capture.samples) {
            support = Support::Repeated;
        } else if capture.tally.is_bold()
            && total <= samples / 5 * 4
            && coherence >= PERFECT * 3 / 5
            && !is_pulled
        {
            support = support.max(Support::Clear);
        }

        let worth = if keeps_step {
            1
        } else {
            1 + coherence / 1024 + u32::from(capture.samples) / 256
        };
        totals += (grid.total + SAME - total) * worth;
        weights += worth;
        if best.is_none_or(|(most, ..)| worth > most) {
            best = Some((worth, capture, *grid));
        }
    }
    let (_, capture, grid) = best?;
    Some(Choice {
        total: total + div(totals, weights) - SAME,
        capture,
        grid,
        merit: div(merits, count),
        support,
    })
}

/// Visits each total that a capture puts forward, and that none speaks against.
fn each_choice<'a>(captures: &'a [Evidence], visit: &mut dyn FnMut(Choice<'a>)) {
    for capture in captures {
        for grid in grids(capture) {
            if let Some(choice) = weigh(captures, grid.total) {
                visit(choice);
            }
        }
    }
}

/// How many times `part` goes into `total`, if that is a whole number.
pub(crate) fn multiple(total: u32, part: u32) -> Option<u32> {
    let times = div(total + part / 2, part);
    (times > 0 && total.abs_diff(times * part) <= (times + 1) * SAME / 3).then_some(times)
}

/// The coarsest grid that holds the edges of all the captures, and how far it is ahead of any
/// other, in percent.
pub(crate) fn choose(captures: &[Evidence]) -> Result<(Choice<'_>, u8), Doubt> {
    if captures.iter().all(|capture| capture.grids.is_none()) {
        return Err(Doubt::FewEdges);
    }
    let ambiguous = Doubt::Ambiguous {
        divider: another_divider(captures),
    };

    let mut best: Option<Choice> = None;
    let rank = |choice: &Choice| (choice.support != Support::Weak, choice.merit);
    each_choice(captures, &mut |choice| {
        if best.is_none_or(|best| rank(&choice) >= rank(&best)) {
            best = Some(choice);
        }
    });
    let best = best.ok_or(Doubt::NoGrid)?;

    // Edges that lie on a grid also lie on each multiple of it.
    let mut chosen = best;
    each_choice(captures, &mut |other| {
        if other.total < chosen.total
            && multiple(best.total, other.total).is_some()
            && other.merit >= best.merit / 4 * 3
        {
            chosen = other;
        }
    });

    let mut rival = 0;
    each_choice(captures, &mut |other| {
        if multiple(other.total, chosen.total).is_none() && !is_alias(&other, &chosen) {
            rival = other.merit.max(rival);
        }
    });
    let merit = best.merit.max(chosen.merit);
    let lead = div(merit.saturating_sub(rival) * 100, merit.max(PERFECT));
    let tally = chosen.capture.tally;
    let least_merit = if tally.is_bold() {
        PERFECT * 2 / 5
    } else {
        PERFECT * 2 / 3
    };
    if !tally.is_clear() || !tally.is_sharp(chosen.total, chosen.capture.samples) {
        Err(Doubt::FewEdges)
    } else if chosen.support == Support::Weak || lead < LEAST_LEAD {
        Err(ambiguous)
    } else if merit < least_merit || is_harmonic(&chosen) {
        Err(Doubt::NoGrid)
    } else {
        Ok((chosen, lead as u8))
    }
}

/// Whether the sampling of the `chosen` grid accounts for the `other`. Edges are drawn to the middle
/// between two samples, which makes a grid of the divider, and mixes that with the true one.
fn is_alias(other: &Choice, chosen: &Choice) -> bool {
    let samples = u32::from(other.capture.samples) * PIXEL;
    let apart = other.total.abs_diff(samples);
    let is_coarse = chosen.total < samples / 8 * 3;
    match (chosen.support, other.support) {
        // A finer grid would have left edges astray from one that is so coarse.
        (Support::Repeated, _) if is_coarse && other.total > 2 * chosen.total => true,
        (_, Support::Repeated) => false,
        (Support::Repeated, _) => apart <= SAME || multiple(apart, chosen.total).is_some(),
        _ => apart <= SAME || (is_coarse && multiple(apart, chosen.total).is_some()),
    }
}

/// Whether faint edges agree better on a fraction of this total, though too many stray from it.
fn is_harmonic(choice: &Choice) -> bool {
    let is_better = |grid: &Grid| {
        grid.coherence > choice.grid.coherence && multiple(choice.total, grid.total).is_some()
    };
    !choice.capture.tally.is_bold() && grids(choice.capture).any(is_better)
}

/// A divider that is in no simple ratio to the highest of the captures.
fn another_divider(captures: &[Evidence]) -> u16 {
    let highest = captures
        .iter()
        .map(|capture| u32::from(capture.samples))
        .max()
        .unwrap_or(0);
    let higher = highest * 23 / 17;
    // The TVP700x's divider ends at 4,095.
    (if higher < 4095 {
        higher
    } else {
        highest * 20 / 23
    }) as u16
        | 1
}
