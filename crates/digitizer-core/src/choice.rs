//! When a mode that the user has set outranks the catalogue's, with no memory to say whose it is.

use digitizer_timing::{Catalogue, Measurement, Merit, Timing};

/// A mode that the user has set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub(crate) mode: Timing,
    /// The source that was in view, if there was one.
    source: Option<Measurement>,
    /// How it compared with the catalogue's mode for that source, once a poll has looked.
    merit: Option<Merit>,
}

impl Choice {
    pub(crate) const fn new(mode: &Timing, source: Option<Measurement>) -> Self {
        Self {
            mode: *mode,
            source,
            merit: None,
        }
    }

    /// Whether it stands for a source, for which it has the merit `now`. It does wherever no other
    /// mode fits better. If the user picked it over a mode that fits better, it does wherever it fits.
    pub(crate) fn stands(
        &mut self,
        catalogue: &Catalogue<'_>,
        source: &Measurement,
        now: Merit,
        fastest_hz: u32,
    ) -> bool {
        if let (None, Some(seen)) = (self.merit, &self.source) {
            self.merit = Some(match seen == source {
                true => now,
                false => catalogue.merit(&self.mode, seen, &catalogue.leader(seen, fastest_hz)),
            });
        }
        match self.merit {
            // What the catalogue gave is no choice. If it were, it would hold against every later
            // source that is nearly the same.
            Some(Merit::Same) => false,
            Some(Merit::Worse) => matches!(now, Merit::Worse | Merit::AsGood),
            _ => now == Merit::AsGood,
        }
    }

    /// A mode that was set with no source in view was only meant to be ready for the one that has it.
    pub(crate) fn is_fulfilled(&self, now: Merit) -> bool {
        self.source.is_none() && now == Merit::Same
    }
}
