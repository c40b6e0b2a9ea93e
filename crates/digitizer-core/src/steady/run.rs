//! Readings in a row that are taken to be of one source, and what they come to.

use super::counts::{
    Counts, H_SYNC, LINES, PLACES, RATE, RATE_STEP_HZ, SCAN, Slack, V_SYNC, counts, flips,
};
use crate::math::ratio;
use digitizer_timing::Measurement;

/// A survey has at least so many readings, over at least so long. Every one after a run's first is
/// twice as long, since a source gets many chances to mislead those.
const SURVEY_READINGS: u8 = 16;
const SURVEY_MS: u16 = 600;

/// The most by which the run's scan can lead the other, and the most that one reading counts for.
const LONGEST_LEAD_MS: u8 = 250;
const LONGEST_VOTE_MS: u8 = 25;

/// A survey may have missed the extremes, so counts that waver get at least this much room.
const LEAST_LINES_SPREAD: u16 = 3;
const LEAST_RATE_PERMILLE: u32 = 30;

/// The readings since a count last stepped. They are taken in surveys, and this holds the latest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) last: Measurement,
    low: Counts,
    high: Counts,
    pub(super) age_ms: u16,
    pub(super) readings: u8,
    /// The readings that were the believed source's, but for a flip.
    pub(super) agreeing: u8,
    /// How much longer the readings have had the run's scan than the other.
    lead_ms: u8,
    has_dissent: bool,
    pub(super) is_first_survey: bool,
}

impl Run {
    pub(super) fn new(first: &Measurement) -> Self {
        Self {
            last: *first,
            low: counts(first),
            high: counts(first),
            age_ms: 0,
            readings: 0,
            agreeing: 0,
            lead_ms: 0,
            has_dissent: false,
            is_first_survey: true,
        }
    }

    pub(super) fn next_survey(&self) -> Self {
        Self {
            lead_ms: self.lead_ms,
            is_first_survey: false,
            ..Self::new(&self.last)
        }
    }

    /// Takes a reading. One with the other scan only votes against the run's, and the result is
    /// `false` if that has lost its lead.
    pub(super) fn add(&mut self, next: &Measurement, interval_ms: u8) -> bool {
        self.age_ms = self.age_ms.saturating_add(interval_ms.into());
        self.readings = self.readings.saturating_add(1);
        let vote_ms = interval_ms.min(LONGEST_VOTE_MS);
        if next.is_interlaced() != self.last.is_interlaced() {
            self.has_dissent = true;
            let leads = self.lead_ms > 0;
            self.lead_ms = self.lead_ms.saturating_sub(vote_ms);
            return leads;
        }
        self.lead_ms = self.lead_ms.saturating_add(vote_ms).min(LONGEST_LEAD_MS);
        self.last = *next;
        let counts = counts(next);
        for place in PLACES {
            let count = counts[place];
            self.low[place] = self.low[place].min(count);
            self.high[place] = self.high[place].max(count);
        }
        true
    }

    pub(super) const fn is_surveyed(&self) -> bool {
        let length = if self.is_first_survey { 1 } else { 2 };
        self.readings >= length * SURVEY_READINGS && self.age_ms >= length as u16 * SURVEY_MS
    }

    /// The counts that have varied in this survey.
    pub(super) fn slack(&self) -> Slack {
        let mut slack = Slack::NONE;
        let flips = flips(&self.last);
        for place in PLACES {
            let width = self.high[place] - self.low[place];
            slack.flips |= u8::from(width > 0) << place;
            slack.wavers |= u8::from(width > flips[place]) << place;
        }
        if self.has_dissent {
            slack.wavers |= SCAN;
        }
        slack
    }

    /// As [`slack`](Self::slack), for a source that has shown this slack before. A count that has
    /// wavered may only have flipped in so short a time.
    pub(super) fn confirmed(&self, earlier: Slack) -> Slack {
        let mut slack = self.slack();
        slack.wavers |= slack.flips & earlier.wavers;
        slack
    }

    /// Whether the survey shows that the source is not this one, which has shown this slack.
    pub(super) fn rules_out(&self, source: &Measurement, slack: Slack) -> bool {
        let (believed, flips) = (counts(source), flips(source));
        let drifting = slack.flips & !slack.wavers & (1 << RATE | 1 << H_SYNC);
        let mut is_outside = false;
        for place in PLACES {
            let (low, high, count) = (self.low[place], self.high[place], believed[place]);
            // A reference clock drifts as it warms up, and what it times flips on the way.
            let drift = if drifting & 1 << place != 0 {
                flips[place]
            } else {
                0
            };
            let margin = 3 * u32::from(high - low) + u32::from(drift);
            is_outside |= u32::from(count.abs_diff(count.max(low).min(high))) > margin;
        }
        let has_calmed = self.slack().flips == 0 && is_summary(source, &self.last);
        source.is_interlaced() != self.last.is_interlaced() || has_calmed || is_outside
    }

    /// A measurement with room for the vertical counts that have varied in this survey.
    pub(super) fn with_room(&self, mut source: Measurement, slack: Slack) -> Measurement {
        if self.high[LINES] != self.low[LINES] {
            source = source.with_lines_spread(self.lines_spread(source.lines(), slack));
        }
        if self.high[V_SYNC] != self.low[V_SYNC] {
            source = source.with_wavering_v_sync();
        }
        source
    }

    /// The room that a line count needs to cover this survey's.
    fn lines_spread(&self, lines: u16, slack: Slack) -> u8 {
        let farthest = lines
            .abs_diff(self.low[LINES])
            .max(lines.abs_diff(self.high[LINES]));
        let wavers = farthest > 1 || slack.wavers & 1 << LINES != 0;
        farthest.clamp(if wavers { LEAST_LINES_SPREAD } else { 0 }, 255) as u8
    }

    /// The likeliest measurement of the source, with room for what wavers.
    pub(super) fn summary(&self, slack: Slack) -> Measurement {
        let wavering = self.confirmed(slack).wavers;
        let wavers = |place: usize| wavering & 1 << place != 0;
        let (low, high, mut summary) = (self.low, self.high, self.last);
        if wavers(LINES) {
            let middle = low[LINES].midpoint(high[LINES]);
            summary = summary
                .with_lines(middle)
                .with_lines_spread(self.lines_spread(middle, slack));
        }
        if wavers(V_SYNC) {
            let middle = low[V_SYNC].midpoint(high[V_SYNC]);
            summary = summary.with_v_sync(middle as u8).with_wavering_v_sync();
        }
        // A TVP700x times the frame's longest line, and equalising pulses are narrower than HSYNC.
        // So the highest rate and the widest pulse are the true ones.
        if wavers(RATE) {
            let rate = u32::from(high[RATE]);
            let spread =
                ratio(u32::from(high[RATE] - low[RATE]) * 500, rate).max(LEAST_RATE_PERMILLE);
            let permille = summary.line_rate_permille().saturating_add(spread as u16);
            summary = summary.with_line_rate(rate * RATE_STEP_HZ, permille);
        }
        if wavers(H_SYNC) {
            summary = summary.with_h_sync(high[H_SYNC], summary.h_sync_tolerance());
        }
        summary
    }
}

/// Whether a measurement has room for wavering that a single reading of its source does not.
fn is_summary(source: &Measurement, reading: &Measurement) -> bool {
    let room = source
        .line_rate_permille()
        .saturating_sub(reading.line_rate_permille());
    source.lines_spread() >= LEAST_LINES_SPREAD as u8
        || source.v_sync_spread() != 0
        || u32::from(room) >= LEAST_RATE_PERMILLE
}
