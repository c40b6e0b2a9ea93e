//! The order of the timings that fit a measurement.

use crate::fit::{Fit, Width};

// The evidence against a timing from each thing that disagrees. Sources bend VSYNC's width far more
// often than HSYNC's: a Dreamcast has 480p's HSYNC and nearly VGA's VSYNC. So an HSYNC that agrees
// outweighs VSYNC, and so does one that is merely nearer.
const AGAINST_LINES: u8 = 1;
const AGAINST_VSYNC: u8 = 2;
const AGAINST_POLARITY: u8 = 2;
const AGAINST_RATE: u8 = 3;
const AGAINST_NEAR_HSYNC: u8 = 3;
const AGAINST_FAR_HSYNC: u8 = 6;

/// Puts a machine or a formula behind a standard mode that fits as well.
const AGAINST_NONSTANDARD: u8 = 1;

/// A candidate's place. Lower is better, and the fields count in this order.
///
/// Two timings with the same belief and as much evidence against them cannot be told apart. The
/// other fields only order them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub(crate) belief: Belief,
    evidence: u8,
    pub(crate) standing: Standing,
    /// The lines by which the frame and VSYNC are off.
    lines_off: u16,
    /// The error in the line rate, in thousandths, plus that in HSYNC's width, in 4096ths.
    error: u16,
}

/// Where a timing stands against the fallback. A catalogue without one believes all that fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Belief {
    Believed,
    Fallback,
    Doubted,
    /// A formula's timing that the sync does not rule out, and does not show either. It never wins.
    Unproven,
}

/// How likely a timing is before anything is measured. From `CommonMode` on, it is a formula's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    Preferred,
    Listed,
    /// A common size at a usual refresh rate.
    CommonMode,
    /// A common size at another rate.
    CommonSize,
    /// A usual shape, in round numbers.
    RoundSize,
    /// A usual shape.
    ExactShape,
    /// Nearly a usual shape.
    NearShape,
}

impl Rank {
    pub(crate) const FALLBACK: Self = Self {
        belief: Belief::Fallback,
        evidence: 0,
        standing: Standing::Listed,
        lines_off: 0,
        error: 0,
    };

    /// Behind every timing that can win.
    pub(crate) const WORST: Self = Self {
        belief: Belief::Doubted,
        evidence: u8::MAX,
        ..Self::FALLBACK
    };

    /// The rank of a listed timing.
    pub(crate) fn of(fit: &Fit) -> Self {
        let mut evidence = match fit.hsync {
            Width::Agrees => 0,
            Width::Near => AGAINST_NEAR_HSYNC,
            Width::Far => AGAINST_FAR_HSYNC,
        };
        if fit.lines_off > 1 {
            evidence += AGAINST_LINES;
        }
        if fit.is_rate_strained {
            evidence += AGAINST_RATE;
        }
        if fit.vsync_off > 1 {
            evidence += AGAINST_VSYNC;
        }
        Self {
            belief: Belief::Believed,
            evidence: evidence + fit.contradictions * AGAINST_POLARITY,
            standing: Standing::Listed,
            lines_off: (fit.lines_off + fit.vsync_off + fit.excused) as u16,
            error: (fit.rate_off + fit.hsync_off) as u16,
        }
    }

    /// The rank of a machine's or a formula's timing.
    pub(crate) fn of_nonstandard(fit: &Fit, standing: Standing) -> Self {
        let listed = Self::of(fit);
        Self {
            evidence: listed.evidence + AGAINST_NONSTANDARD,
            standing,
            ..listed
        }
    }

    /// Puts it behind the fallback, unless it is believed.
    pub(crate) const fn believed_if(mut self, believed: bool) -> Self {
        if !believed && matches!(self.belief, Belief::Believed) {
            self.belief = Belief::Doubted;
        }
        self
    }

    /// All that the measurement says against it. Timings for which this is equal are tied.
    pub(crate) const fn case_against(&self) -> (Belief, u8) {
        (self.belief, self.evidence)
    }

    pub(crate) const fn is_inferred(&self) -> bool {
        !matches!(self.standing, Standing::Preferred | Standing::Listed)
    }
}
