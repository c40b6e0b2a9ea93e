//! The timings that fit a measurement.

use crate::rank::{Fit, Rank};
use crate::{Measurement, Timing};

/// A timing that fits a measurement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub(crate) timing: Timing,
    pub(crate) rank: Rank,
    pub(crate) inferred: bool,
}

impl Candidate {
    /// A listed timing, if it fits.
    pub(crate) fn listed(timing: &Timing, measured: &Measurement) -> Option<Self> {
        Some(Self {
            rank: Fit::of(timing, measured)?.rank(),
            timing: measured.adapt(timing),
            inferred: false,
        })
    }

    /// The timing.
    pub const fn timing(&self) -> &Timing {
        &self.timing
    }

    /// Whether it was reconstructed by a formula, not found in the list.
    pub const fn is_inferred(&self) -> bool {
        self.inferred
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Candidate {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "{}{=str}",
            self.timing,
            if self.inferred { " (inferred)" } else { "" }
        );
    }
}

/// The timings that fit a measurement, best first, and no more than sixteen. It derefs to a slice.
#[derive(Clone, Debug, Default)]
pub struct Candidates(heapless::Vec<Candidate, 16>);

impl Candidates {
    /// The leading candidates, between which the measurement cannot decide.
    pub fn tied(&self) -> &[Candidate] {
        let best = self.first().map(|best| best.rank.evidence);
        let count = self
            .iter()
            .take_while(|next| Some(next.rank.evidence) == best)
            .count();
        self.get(..count).unwrap_or_default()
    }

    pub(crate) fn add(&mut self, new: &Candidate) {
        let shape = |timing: &Timing| {
            (
                timing.horizontal(),
                timing.vertical().active,
                timing.v_total(),
            )
        };
        let twin = |old: &Candidate| new.inferred && shape(&old.timing) == shape(&new.timing);
        if self.iter().any(|old| twin(old) && old.rank <= new.rank) {
            return;
        }
        self.0.retain(|old| !(old.inferred && twin(old)));
        let mut carried = *new;
        let mut moving = false;
        for slot in &mut self.0 {
            moving |= carried.rank < slot.rank;
            if moving {
                core::mem::swap(slot, &mut carried);
            }
        }
        // When the list is full, what is left over is the worst.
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
