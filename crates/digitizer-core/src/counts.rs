//! A source's counts as plain numbers, and their ranges.

use crate::math::unwrap_or;
use digitizer_timing::Measurement;

// The places of the counts in `Counts`.
pub(crate) const RATE: usize = 0;
pub(crate) const H_SYNC: usize = 1;
pub(crate) const LINES: usize = 2;
pub(crate) const V_SYNC: usize = 3;
pub(crate) const PLACES: core::ops::Range<usize> = 0..4;

/// The line rate is counted in steps of so many Hz, which is finer than a TVP700x resolves it.
pub(crate) const RATE_STEP_HZ: u32 = 8;

/// What the chip did not measure is zero.
pub(crate) type Counts = [u16; 4];

pub(crate) const fn counts(measured: &Measurement) -> Counts {
    [
        (unwrap_or(measured.line_rate_hz(), 0) / RATE_STEP_HZ) as u16,
        unwrap_or(measured.h_sync(), 0),
        measured.lines(),
        unwrap_or(measured.v_sync(), 0) as u16,
    ]
}

/// What a flip of the chip's counter by one does to each count. A 64th of the rate is a count of the
/// fastest line on the slowest reference, and HSYNC's tolerance is three counts.
pub(crate) fn flips(measured: &Measurement) -> Counts {
    let [rate, ..] = counts(measured);
    [rate / 64, measured.h_sync_tolerance() / 2, 1, 1]
}

/// The lowest and the highest value of one count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) low: u16,
    pub(crate) high: u16,
}

impl Span {
    pub(crate) const ZERO: Self = Self::only(0);

    pub(crate) const fn only(count: u16) -> Self {
        Self {
            low: count,
            high: count,
        }
    }

    pub(crate) const fn width(self) -> u16 {
        self.high.saturating_sub(self.low)
    }

    pub(crate) const fn middle(self) -> u16 {
        self.low + self.width() / 2
    }

    pub(crate) const fn holds(self, count: u16) -> bool {
        self.low <= count && count <= self.high
    }

    pub(crate) const fn surrounds(self, count: u16) -> bool {
        self.low < count && count < self.high
    }

    /// How far it is from the other, which is zero if they overlap.
    pub(crate) fn distance(self, other: Self) -> u16 {
        (self.low.max(other.low)).saturating_sub(self.high.min(other.high))
    }

    pub(crate) fn widen(&mut self, other: Self) {
        (self.low, self.high) = (self.low.min(other.low), self.high.max(other.high));
    }
}

/// The range of each of the [`Counts`].
pub(crate) type Spans = [Span; 4];

pub(crate) const fn spans(measured: &Measurement) -> Spans {
    let [rate, h_sync, lines, v_sync] = counts(measured);
    let only = Span::only;
    [only(rate), only(h_sync), only(lines), only(v_sync)]
}

/// What the surveys of a source have shown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shown {
    pub(crate) spans: Spans,
    pub(crate) surveys: u8,
    /// The line count has been seen between the ends of its range.
    pub(crate) wanders: bool,
}

impl Shown {
    /// Counts that have had no survey.
    pub(crate) const fn unsurveyed(spans: Spans) -> Self {
        Self {
            spans,
            surveys: 0,
            wanders: false,
        }
    }

    /// Takes in a later survey. The burst of a steady count says nothing of the source.
    pub(crate) fn add(&mut self, survey: &Spans) {
        self.surveys = self.surveys.saturating_add(1);
        for (shown, span) in self.spans.iter_mut().zip(survey) {
            if shown.width() > 0 {
                shown.widen(*span);
            }
        }
    }
}
