//! How well a timing explains a measurement.

use crate::{Measurement, Timing, div};

/// VESA lets a source's clock be 0.5 % off, and 59.94 Hz passes for 60.
const SOURCE_PERMILLE: u32 = 7;

/// Consoles and arcade boards keep only loosely to 262 or 312 lines and to television's rate.
const CONSOLE_LINES: u16 = 8;
const CONSOLE_PERMILLE: u32 = 40;

/// The evidence against a timing from each thing that disagrees. Sources bend VSYNC's width far
/// more often than HSYNC's: a Dreamcast has 480p's HSYNC and nearly VGA's VSYNC.
const AGAINST_LINES: u8 = 1;
const AGAINST_VSYNC: u8 = 2;
const AGAINST_POLARITY: u8 = 2;
const AGAINST_HSYNC: u8 = 3;

/// How a timing differs from a measurement that does not rule it out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit {
    pub(crate) lines_off: u16,
    pub(crate) vsync_off: u16,
    pub(crate) hsync_disagrees: bool,
    /// How many of the polarities and the tri-level mark are not the timing's.
    pub(crate) contradictions: u8,
    /// The error in the line rate, in thousandths, plus that in HSYNC's width, in 4096ths.
    pub(crate) error: u32,
}

impl Fit {
    /// `None` if the scan, the line count or the line rate rules the timing out.
    pub(crate) fn of(timing: &Timing, measured: &Measurement) -> Option<Self> {
        let (h, v) = (timing.horizontal(), timing.vertical());
        let lines_off = timing.v_total().abs_diff(measured.lines);
        let (lines_allowed, source_permille) = if timing.v_total() < 400 {
            (CONSOLE_LINES, CONSOLE_PERMILLE)
        } else {
            (1, SOURCE_PERMILLE)
        };
        if timing.is_interlaced() != measured.is_interlaced() || lines_off > lines_allowed {
            return None;
        }
        let rate = timing.line_rate_hz();
        let rate_off = measured.line_rate_hz().map_or(0, |hz| {
            div(rate.abs_diff(hz).min(u32::MAX / 1000) * 1000, rate)
        });
        if rate_off > u32::from(measured.rate_permille) + source_permille {
            return None;
        }

        let share = div(
            u32::from(h.sync) * u32::from(Measurement::LINE),
            timing.h_total().into(),
        );
        let hsync_off = measured
            .h_sync()
            .map_or(0, |width| share.abs_diff(width.into()));
        let mut contradictions = u8::from(measured.tri_level() == Some(!timing.is_tri_level()));
        if let Some((hsync, vsync)) = measured.polarities() {
            contradictions += u8::from(hsync != h.polarity) + u8::from(vsync != v.polarity);
        }
        Some(Self {
            lines_off,
            vsync_off: measured
                .v_sync()
                .map_or(0, |lines| v.sync.abs_diff(lines.into())),
            hsync_disagrees: hsync_off > measured.h_sync_tolerance.into(),
            contradictions,
            error: rate_off + hsync_off,
        })
    }

    /// Whether everything that was measured is the timing's, and not merely near it.
    pub(crate) fn is_exact(&self) -> bool {
        self.lines_off == 0
            && self.vsync_off == 0
            && !self.hsync_disagrees
            && self.contradictions == 0
    }

    pub(crate) fn rank(&self) -> Rank {
        let against = |disagrees: bool, weight: u8| if disagrees { weight } else { 0 };
        Rank {
            evidence: against(self.lines_off > 1, AGAINST_LINES)
                + against(self.vsync_off > 1, AGAINST_VSYNC)
                + against(self.hsync_disagrees, AGAINST_HSYNC)
                + self.contradictions * AGAINST_POLARITY,
            not_preferred: true,
            counts_off: (self.lines_off + self.vsync_off).min(255) as u8,
            rarity: 0,
            error: self.error,
        }
    }
}

/// A candidate's place. Lower is better, and the fields count in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    /// The evidence against it. Two timings with as much cannot be told apart, and the other fields
    /// only order them.
    pub(crate) evidence: u8,
    pub(crate) not_preferred: bool,
    /// The lines by which the frame and VSYNC are off.
    pub(crate) counts_off: u8,
    /// For a formula's timing, how unusual its picture size is.
    pub(crate) rarity: u8,
    pub(crate) error: u32,
}

impl Rank {
    /// Behind every timing that is believed, however badly that fits.
    pub(crate) const FALLBACK: Self = Self {
        evidence: 16,
        not_preferred: true,
        counts_off: 0,
        rarity: 0,
        error: 0,
    };

    /// Puts a formula's timing behind a listed mode that fits as well.
    pub(crate) const fn inferred(self, rarity: u8) -> Self {
        Self {
            evidence: self.evidence + 1,
            rarity,
            ..self
        }
    }

    /// Puts a timing behind the fallback.
    pub(crate) const fn doubted(self) -> Self {
        Self {
            evidence: self.evidence + Self::FALLBACK.evidence + 1,
            ..self
        }
    }
}
