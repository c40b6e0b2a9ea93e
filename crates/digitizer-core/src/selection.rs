//! The mode in use, and when the user's choice outranks the catalogue's.

use digitizer_timing::{Catalogue, Measurement, Timing};

/// How far a mode that the user has set holds against the catalogue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Claim {
    /// It has not been compared with the catalogue's mode yet.
    New,
    /// It stands wherever no other mode fits better.
    WinsTies,
    /// The user picked it for a measured source over a mode that fits better. It stands wherever
    /// it fits at all.
    WinsAlways,
}

/// Which source a driver's adjustments and choice of mode belong to, as a memory needs to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// No memory has been asked since `init`, so they are meant for the first source to come.
    First,
    /// The one that the memory last recalled.
    Recalled,
    /// The one that was last measured, for which the user has just made adjustments.
    Measured,
    /// None: they are left over from another input or another memory.
    Nobody,
}

/// The mode that the chip is set up for, and the user's say in it.
#[derive(Clone, Debug)]
pub struct Selection {
    /// The mode that the chip is set up for.
    pub mode: Option<Timing>,
    /// Another mode fitted the last source as well.
    pub ambiguous: bool,
    /// The source that the user's settings belong to.
    pub owner: Owner,
    /// The mode that the user last set. It outlasts other sources, and so comes back with its own.
    chosen: Option<Timing>,
    claim: Claim,
}

impl Selection {
    /// No mode, and no choice.
    pub const fn none() -> Self {
        Self {
            mode: None,
            ambiguous: false,
            owner: Owner::First,
            chosen: None,
            claim: Claim::New,
        }
    }

    /// Notes that the user has set a mode.
    pub const fn set_by_user(&mut self, mode: &Timing) {
        (self.mode, self.chosen, self.claim) = (Some(*mode), Some(*mode), Claim::New);
    }

    /// The user's choice, if it is the mode in use.
    pub fn choice_in_use(&self) -> Option<Timing> {
        self.chosen
            .filter(|chosen| self.mode.is_some_and(|mode| mode.same_raster(chosen)))
    }

    /// Says that the user has made adjustments, with a source `in_view` or not.
    pub fn note_adjusted(&mut self, in_view: bool) {
        if in_view && self.owner != Owner::First {
            self.owner = Owner::Measured;
        }
    }

    /// Says that the settings belong to no source any more.
    pub fn disown(&mut self) {
        if self.owner != Owner::First {
            self.owner = Owner::Nobody;
        }
    }

    /// Replaces the choice with one that was made for this very source, or with none.
    pub const fn recall_choice(&mut self, chosen: Option<Timing>) {
        (self.chosen, self.claim) = (chosen, Claim::WinsAlways);
    }

    /// Whether the user has set a mode that is yet to be [weighed](Self::weigh_choice).
    pub fn is_choice_new(&self) -> bool {
        self.chosen.is_some() && self.claim == Claim::New
    }

    /// Compares a new choice with the catalogue's mode for a source. `seen` says that the user
    /// chose with that source in view.
    ///
    /// Setting the mode that the catalogue gives anyway is no choice. If it counted as one, it
    /// would hold against every later source that is nearly the same.
    pub fn weigh_choice(&mut self, catalogue: &Catalogue<'_>, source: &Measurement, seen: bool) {
        let (Some(chosen), Claim::New) = (&self.chosen, self.claim) else {
            return;
        };
        let overruled = seen && catalogue.fits(chosen, source) && !catalogue.allows(chosen, source);
        self.claim = if overruled {
            Claim::WinsAlways
        } else {
            Claim::WinsTies
        };
        let found = catalogue.detect(source);
        if found.is_some_and(|found| found.best().same_raster(chosen)) || chosen.is_fallback() {
            self.chosen = None;
        }
    }

    /// The mode for a source: the user's where it stands, or else the catalogue's best.
    pub fn identify(
        &mut self,
        catalogue: &Catalogue<'_>,
        source: &Measurement,
        fastest_hz: u32,
    ) -> Option<Timing> {
        self.weigh_choice(catalogue, source, false);
        let found = catalogue.detect_within(source, fastest_hz);
        self.ambiguous = found.is_some_and(|found| found.is_ambiguous());
        let stands = |chosen: &Timing| match self.claim {
            Claim::WinsAlways => catalogue.fits(chosen, source),
            Claim::New | Claim::WinsTies => catalogue.allows(chosen, source),
        };
        match &self.chosen {
            Some(chosen) if stands(chosen) => Some(source.adapt(chosen)),
            _ => found.map(|found| *found.best()),
        }
    }
}
