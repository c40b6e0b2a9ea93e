//! The timings that fit a measurement.

use crate::{Timing, rank::Rank};

/// A timing that fits a measurement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub(crate) timing: Timing,
    pub(crate) rank: Rank,
}

impl Candidate {
    /// The timing.
    pub const fn timing(&self) -> &Timing {
        &self.timing
    }

    /// Whether it was reconstructed by a formula, not found in the list.
    pub const fn is_inferred(&self) -> bool {
        self.rank.is_inferred()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Candidate {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "{}{=str}",
            self.timing,
            if self.is_inferred() {
                " (inferred)"
            } else {
                ""
            }
        );
    }
}

/// The timings that fit a measurement, best first, and no more than sixteen. It derefs to a slice.
#[derive(Clone, Debug, Default)]
pub struct Candidates(heapless::Vec<Candidate, 16>);

impl Candidates {
    /// The leading candidates, between which the measurement cannot decide.
    pub fn tied(&self) -> &[Candidate] {
        let best = self.first().map(|best| best.rank.case_against());
        let count = self
            .iter()
            .take_while(|next| Some(next.rank.case_against()) == best)
            .count();
        self.get(..count).unwrap_or_default()
    }

    /// Puts a candidate in its place. A formula's timing that only repeats a better one is left out.
    pub(crate) fn add(&mut self, new: &Candidate) {
        let shape = |timing: &Timing| {
            (
                timing.horizontal(),
                timing.vertical().active,
                timing.v_total(),
            )
        };
        let mut ahead = self.iter().take_while(|old| old.rank <= new.rank);
        let place = ahead.clone().count();
        if new.is_inferred() && ahead.any(|old| shape(&old.timing) == shape(&new.timing)) {
            return;
        }
        // `insert` would link a panic. When the list is full, the one left over is the worst.
        let mut carried = *new;
        for slot in self.0.iter_mut().skip(place) {
            core::mem::swap(slot, &mut carried);
        }
        self.0.push(carried).ok();
    }
}

impl core::ops::Deref for Candidates {
    type Target = [Candidate];

    fn deref(&self) -> &[Candidate] {
        &self.0
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Candidates {
    fn format(&self, f: defmt::Formatter<'_>) {
        self.0.as_slice().format(f);
    }
}
