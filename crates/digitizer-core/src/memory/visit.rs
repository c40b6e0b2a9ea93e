//! The source on the screen, and which entry is its own.

use super::Source;
use crate::Adjustments;
use crate::counts::{LINES, RATE, RATE_STEP_HZ, Shown, Span, flips, spans};
use crate::steady::{Gap, Steadiness};
use digitizer_timing::{Measurement, Timing};

/// The surveys that prove a source to be steady, in about two seconds, and the range of one that
/// wavers, in about four.
const STEADY_SURVEYS: u8 = 2;
const WAVERING_SURVEYS: u8 = 4;

/// One stay of a source on the screen, and what the user has set during it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Visit {
    pub(super) source: Source,
    pub(super) measured: Measurement,
    /// On a reference that drifts, its line rate as that would be with no calibration.
    pub(super) uncalibrated: Option<Span>,
    pub(super) is_surveyed: bool,
    /// Its range is known, and no longer follows the debouncer's.
    pub(super) is_proved: bool,
    /// A choice of mode, where `Some(None)` is the catalogue's.
    pub(crate) mode: Option<Option<Timing>>,
    pub(crate) adjustments: Option<Adjustments>,
}

/// What has become of a visit's source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sequel {
    Same,
    /// Its line or its frame has changed. Surveys have yet to tell another source from the start of wavering.
    Open,
    Other,
}

/// How far an entry is from the source on the screen. The fields count in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distance {
    /// Zero if it has the source's counts, and one if it holds those of a source that is yet to show them.
    lines: u32,
    /// Zero on the source's input, and one for an entry that serves every input.
    input: u8,
    rate: u16,
}

impl Distance {
    /// Whether the entry is the source's own. Any other is only borrowed.
    pub(super) const fn is_own(self) -> bool {
        self.lines <= 1 && self.input == 0
    }

    /// Whether it would be, but for being from version 1.
    pub(super) const fn is_inherited(self) -> bool {
        self.lines == 0 && self.input == 1
    }
}

impl Visit {
    /// A source that was measured so. If the debouncer still has it, that knows its range.
    pub(crate) fn new(
        measured: &Measurement,
        steadiness: &Steadiness,
        input: u16,
        uncalibrated_hz: Option<u32>,
    ) -> Self {
        let shown = match steadiness.last_source() == Some(measured) {
            true => steadiness.shown,
            false => Shown::unsurveyed(spans(measured)),
        };
        let needed = match steadiness.wavering().any() {
            true => WAVERING_SURVEYS,
            false => STEADY_SURVEYS,
        };
        Self {
            source: Source::new(measured, &shown, input),
            measured: *measured,
            uncalibrated: uncalibrated_hz.map(|hz| Span::only((hz / RATE_STEP_HZ) as u16)),
            is_surveyed: shown.surveys > 0,
            is_proved: shown.surveys >= needed,
            mode: None,
            adjustments: None,
        }
    }

    pub(super) const fn has_acts(&self) -> bool {
        self.mode.is_some() || self.adjustments.is_some()
    }

    /// Whether the source that is there `now` is still this one.
    pub(super) fn sequel(&self, now: &Self, steadiness: &Steadiness) -> Sequel {
        let news = steadiness.news(&self.measured);
        // The reference may drift by a count before the first survey, which must not strand an act.
        let has_drifted = news.horizontal == Gap::Flip && !self.is_surveyed;
        let has_its_line = news.horizontal == Gap::None || has_drifted;
        match (has_its_line, news.vertical == Gap::None) {
            _ if self.source.input != now.source.input || news.widest == Gap::Leap => Sequel::Other,
            (true, true) if !self.has_given_way(now) => Sequel::Same,
            (true, false) | (false, true) if !now.is_proved => Sequel::Open,
            _ => Sequel::Other,
        }
    }

    /// Whether a steady source has given way to another, though the debouncer's slack covers both.
    fn has_given_way(&self, now: &Self) -> bool {
        let (lines, lines_now) = (self.source.spans[LINES], now.source.spans[LINES]);
        // A burst, however short, stays near the steady count.
        let is_apart = match lines_now.width() {
            0 => lines != lines_now,
            _ => self.is_proved && lines.distance(lines_now) > 2,
        };
        self.is_surveyed && now.is_surveyed && lines.width() == 0 && is_apart
    }

    /// Whether what was set at its first picture stays in force while the counts are in doubt.
    pub(super) const fn holds_on(&self) -> bool {
        !self.is_surveyed && self.has_acts()
    }

    /// Whether it is steady, and has the counts of its earlier self but for a flip of the line.
    pub(super) fn has_only_drifted(&self, earlier: &Self) -> bool {
        (self.source.spans, self.source.flags) == (spans(&self.measured), earlier.source.flags)
            && (self.source).has_counts_of(&earlier.source, &flips(&self.measured))
    }

    /// `None` if the entry is too far to be borrowed.
    pub(super) fn distance(&self, entry: &Source) -> Option<Distance> {
        let (source, flips) = (&self.source, flips(&self.measured));
        let stored = entry.spans[RATE];
        let rate = source.spans[RATE].distance(stored);
        // The stored rate is rounded down, hence the step more.
        let is_near = match self.uncalibrated {
            Some(other) => rate.min(other.distance(stored)) <= stored.high / 40 + 1,
            None => rate <= stored.high / 64 + 1,
        };
        if !is_near || !source.is_near(entry, &flips) {
            return None;
        }
        let (own, other) = (source.spans[LINES], entry.spans[LINES]);
        let ends =
            u32::from(own.low.abs_diff(other.low)) + u32::from(own.high.abs_diff(other.high));
        let may_waver = !self.is_surveyed || !self.is_proved && own.width() > 0;
        Some(Distance {
            lines: match source.has_counts_of(entry, &flips) {
                true => 0,
                false if may_waver && source.is_within(entry) => 1,
                false => 2 + ends,
            },
            input: match entry.input {
                input if input == source.input => 0,
                Source::EVERY_INPUT => 1,
                _ => 2,
            },
            rate,
        })
    }
}
