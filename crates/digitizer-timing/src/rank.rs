//! How well a timing explains a measurement.

use crate::{Measurement, Timing, div};

/// VESA lets a source's clock be 0.5 % off, and 59.94 Hz passes for 60.
const SOURCE_PERMILLE: u32 = 7;

/// Consoles and arcade boards keep only loosely to 262 or 312 lines and to television's rate.
const CONSOLE_LINES: u32 = 8;
const CONSOLE_PERMILLE: u32 = 40;

/// The distance of a count that is off by one: more than any error in rate or sync width that
/// the measurement allows.
const OFF_BY_ONE: u32 = 512;

/// Lower is better. From the top bit down: the evidence against the timing, whether it is not
/// preferred, and its distance within the measurement's uncertainty. Two timings with as much
/// evidence against them cannot be told apart; the rest only orders them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(u32);

impl Rank {
    const EVIDENCE: u32 = 1 << 20;
    const NOT_PREFERRED: u32 = 1 << 19;

    /// Worse than any timing that fits.
    pub(crate) const WORST: Self = Self(u32::MAX);

    /// `None` if the timing is ruled out.
    #[inline(never)]
    pub(crate) fn of(timing: &Timing, measured: &Measurement) -> Option<Self> {
        let (h, v) = (timing.horizontal(), timing.vertical());
        let total = u32::from(timing.v_total());
        let lines_off = total.abs_diff(measured.lines.into());
        let (lines_allowed, source_permille) = if total < 400 {
            (CONSOLE_LINES, CONSOLE_PERMILLE)
        } else {
            (1, SOURCE_PERMILLE)
        };
        if timing.is_interlaced() != measured.is_interlaced() || lines_off > lines_allowed {
            return None;
        }

        let mut evidence = u32::from(lines_off > 1);
        let mut distance = lines_off * OFF_BY_ONE;
        if measured.line_rate_hz != 0 {
            let rate = timing.line_rate_hz();
            let permille = div(
                rate.abs_diff(measured.line_rate_hz).min(1 << 22) * 1000,
                rate,
            );
            if permille > u32::from(measured.rate_permille) + source_permille {
                return None;
            }
            distance += permille;
        }
        if measured.h_sync != 0 {
            let whole = u32::from(h.sync) * u32::from(Measurement::LINE);
            let off = div(whole, timing.h_total().into()).abs_diff(measured.h_sync.into());
            evidence += 2 * u32::from(off > measured.h_sync_tolerance.into());
            distance += off;
        }
        if measured.v_sync != 0 {
            let off = u32::from(v.sync).abs_diff(measured.v_sync.into());
            evidence += 2 * u32::from(off > 1);
            distance += off * OFF_BY_ONE;
        }
        if let Some((h_polarity, v_polarity)) = measured.polarities() {
            evidence += 2 * u32::from(h_polarity != h.polarity);
            evidence += 2 * u32::from(v_polarity != v.polarity);
        }
        evidence += 2 * u32::from(measured.tri_level() == Some(!timing.is_tri_level()));
        Some(Self(
            evidence * Self::EVIDENCE + Self::NOT_PREFERRED + distance,
        ))
    }

    pub(crate) const fn preferred(self) -> Self {
        Self(self.0 & !Self::NOT_PREFERRED)
    }

    /// Puts a reconstruction behind a listed mode that fits as well. `oddness` orders those that
    /// fit alike, by how unusual their picture size is.
    pub(crate) const fn inferred(self, oddness: u32) -> Self {
        Self(self.0 + Self::EVIDENCE + oddness * (OFF_BY_ONE / 4))
    }

    pub(crate) const fn evidence(self) -> u32 {
        self.0 / Self::EVIDENCE
    }
}
