//! What a search for timings is asked, and where it sends what it finds.

use crate::rank::Rank;
use crate::{Measurement, Timing};

/// What a search is asked.
pub(crate) struct Query<'a> {
    pub(crate) measured: &'a Measurement,
    /// The fastest clock that a fallback may have.
    pub(crate) max_hz: u32,
    /// Whether timings that cannot win are wanted too.
    pub(crate) lists_all: bool,
    /// The user's own list.
    pub(crate) modes: &'a [Timing],
    pub(crate) preferred: &'a [Timing],
    pub(crate) vetoed: &'a [Timing],
}

impl Query<'_> {
    pub(crate) fn prefers_or_vetoes(&self, timing: &Timing) -> bool {
        contains(self.preferred, timing) || contains(self.vetoed, timing)
    }
}

pub(crate) fn contains(list: &[Timing], timing: &Timing) -> bool {
    list.iter().any(|listed| listed.same_raster(timing))
}

/// Takes the timings that a search finds.
pub(crate) trait Visit {
    fn visit(&mut self, timing: &Timing, rank: &Rank);
}

impl<F: FnMut(&Timing, &Rank)> Visit for F {
    fn visit(&mut self, timing: &Timing, rank: &Rank) {
        self(timing, rank);
    }
}

pub(crate) type Visitor<'v> = &'v mut dyn Visit;
