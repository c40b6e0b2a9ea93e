//! The outcome of identifying a source.

use crate::{Candidates, Catalogue, Measurement, Timing};
use core::fmt;

/// A source that was recognised.
#[derive(Clone, Copy, Debug)]
pub struct Detection<'a> {
    pub(crate) catalogue: &'a Catalogue<'a>,
    pub(crate) measurement: Measurement,
    pub(crate) max_hz: u32,
    pub(crate) best: Timing,
    pub(crate) inferred: bool,
    pub(crate) ambiguous: bool,
}

impl Detection<'_> {
    /// The likeliest timing.
    pub const fn best(&self) -> &Timing {
        &self.best
    }

    /// Whether the likeliest timing was reconstructed by a formula.
    pub const fn is_inferred(&self) -> bool {
        self.inferred
    }

    /// Whether another timing fits as well. [`Candidates::tied`] names them.
    pub const fn is_ambiguous(&self) -> bool {
        self.ambiguous
    }

    /// What was measured.
    pub const fn measurement(&self) -> &Measurement {
        &self.measurement
    }

    /// Every timing that fits, best first.
    pub fn candidates(&self) -> Candidates {
        self.catalogue
            .identify_within(&self.measurement, self.max_hz)
    }

    fn remarks(&self) -> (&'static str, &'static str) {
        let origin = match (self.inferred, self.best.is_fallback()) {
            (true, _) => " (inferred)",
            (_, true) => " (fallback)",
            _ => "",
        };
        (
            origin,
            if self.ambiguous {
                ", or a look-alike"
            } else {
                ""
            },
        )
    }
}

/// Prints such as `720x400@70, or a look-alike (449 lines, progressive, 31.469 kHz)`.
impl fmt::Display for Detection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (origin, doubt) = self.remarks();
        write!(f, "{}{origin}{doubt} ({})", self.best, self.measurement)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Detection<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (origin, doubt) = self.remarks();
        defmt::write!(
            f,
            "{}{=str}{=str} ({})",
            self.best,
            origin,
            doubt,
            self.measurement
        );
    }
}
