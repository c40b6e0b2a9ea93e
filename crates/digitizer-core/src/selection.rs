//! The mode in use, and when the user's choice outranks the catalogue's.

use digitizer_timing::{Catalogue, Measurement, Timing};

/// A mode that the user has set.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// The mode.
    pub mode: Timing,
    /// The source that was in view, if there was one.
    pub source: Option<Measurement>,
}

impl Choice {
    /// Whether it is just what the catalogue gives for this source. That is no choice: if it were,
    /// it would hold against every later source that is nearly the same.
    pub(crate) fn is_automatic(
        &self,
        catalogue: &Catalogue<'_>,
        source: &Measurement,
        fastest_hz: u32,
    ) -> bool {
        let found = catalogue.detect_within(source, fastest_hz);
        found.is_some_and(|found| found.best().same_raster(&self.mode))
    }

    /// Whether it stands for a source. It does wherever no other mode fits better. If the user
    /// picked it over a mode that fits better, it does wherever it fits at all.
    pub(crate) fn stands(
        &self,
        catalogue: &Catalogue<'_>,
        source: &Measurement,
        fastest_hz: u32,
    ) -> bool {
        let (mode, seen) = (&self.mode, self.source.as_ref());
        if !catalogue.fits(mode, source)
            || self.is_automatic(catalogue, seen.unwrap_or(source), fastest_hz)
        {
            return false;
        }
        catalogue.allows(mode, source)
            || seen.is_some_and(|seen| catalogue.fits(mode, seen) && !catalogue.allows(mode, seen))
    }
}

/// The mode that the chip is set up for, and the user's say in it.
#[derive(Clone, Debug)]
pub struct Selection {
    /// The mode that the chip is set up for.
    pub mode: Option<Timing>,
    /// It is the user's choice, and not the catalogue's.
    pub is_chosen: bool,
    /// Another mode fitted the last source as well.
    pub is_ambiguous: bool,
    /// It outlasts other sources, and so comes back with its own.
    pub choice: Option<Choice>,
}

impl Selection {
    /// No mode, and no choice.
    pub const NONE: Self = Self {
        mode: None,
        is_chosen: false,
        is_ambiguous: false,
        choice: None,
    };

    /// Notes that the user has set a mode, with this source in view.
    pub const fn choose(&mut self, mode: &Timing, source: Option<Measurement>) {
        (self.mode, self.is_chosen) = (Some(*mode), true);
        self.choice = Some(Choice {
            mode: *mode,
            source,
        });
    }

    /// The mode for a source: the user's where it stands and `is_possible`, or else the catalogue's.
    pub(crate) fn identify(
        &mut self,
        catalogue: &Catalogue<'_>,
        source: &Measurement,
        fastest_hz: u32,
        is_possible: bool,
    ) -> Option<Timing> {
        let found = catalogue.detect_within(source, fastest_hz);
        let best = found.map(|found| *found.best());
        self.is_ambiguous = found.is_some_and(|found| found.is_ambiguous());
        // A mode that was set with no source in view was only meant to be ready for this one.
        self.choice.take_if(|choice| {
            choice.source.is_none() && best.is_some_and(|best| best.same_raster(&choice.mode))
        });
        let chosen = self.choice.filter(|choice| {
            (is_possible || best.is_none()) && choice.stands(catalogue, source, fastest_hz)
        });
        self.is_chosen = chosen.is_some();
        chosen.map(|choice| source.adapt(&choice.mode)).or(best)
    }
}
