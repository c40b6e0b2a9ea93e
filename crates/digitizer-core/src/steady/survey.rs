//! The range of a source's readings over about a second, and what that comes to.

use super::gaps::{Gap, Gaps, NO_GAPS, SCAN};
use crate::counts::{H_SYNC, LINES, RATE, RATE_STEP_HZ, Span, Spans, V_SYNC, counts, spans};
use crate::math::ratio;
use digitizer_timing::Measurement;

// A survey may have missed the extremes, so counts that waver get at least 3 % or three lines of room.
const LEAST_RATE_PERMILLE: u32 = 30;
fn lines_spread(lines: Span) -> u16 {
    lines.width().div_ceil(2).clamp(3, 255)
}

#[derive(Clone, Debug)]
pub(super) struct Survey {
    pub(super) spans: Spans,
    pub(super) age_ms: u16,
    pub(super) readings: u16,
    /// The readings with the other scan, and those with other lines than the source's.
    pub(super) dissents: u16,
    misfits: u16,
}

impl Survey {
    pub(super) const fn starting_with(first: &Measurement) -> Self {
        Self {
            spans: spans(first),
            age_ms: 0,
            readings: 0,
            dissents: 0,
            misfits: 0,
        }
    }

    /// Takes a reading. One with the other scan only votes against the source's.
    pub(super) fn add(&mut self, source: &Measurement, reading: &Measurement, interval_ms: u8) {
        self.age_ms = self.age_ms.saturating_add(interval_ms.into());
        self.readings = self.readings.wrapping_add(1);
        if reading.is_interlaced() != source.is_interlaced() {
            self.dissents = self.dissents.wrapping_add(1);
            return;
        }
        let is_misfit = reading.lines() != source.lines();
        self.misfits = self.misfits.wrapping_add(is_misfit.into());
        for (span, count) in self.spans.iter_mut().zip(&counts(reading)) {
            span.widen(Span::only(*count));
        }
    }

    /// The slack of those counts that have varied.
    pub(super) fn used(&self, slack: &Gaps) -> Gaps {
        let mut used = NO_GAPS;
        for place in (0..SCAN).filter(|place| self.spans[*place].width() > 0) {
            used[place] = slack[place];
        }
        if self.dissents > 0 {
            used[SCAN] = slack[SCAN];
        }
        used
    }

    /// Whether a count has come to rest, or plainly is not that of a source which has `shown` these.
    pub(super) fn rules_out(&self, source: &Measurement, shown: &Spans, slack: &Gaps) -> bool {
        let (believed, has_room) = (counts(source), source.lines_spread() > 1);
        let mut is_out = false;
        for (place, span) in self.spans.iter().enumerate() {
            let (count, is_still) = (believed[place], span.width() == 0);
            let (off, may_waver) = (span.high.abs_diff(count), slack[place] == Gap::Waver);
            is_out |= match place {
                // A clock drifts as it warms up, by the measurement's tolerance and the 0.7 % of a source.
                RATE if !may_waver => {
                    let permille = u32::from(source.line_rate_permille()) + 7;
                    is_still && 1000 * u32::from(off) > permille * u32::from(count)
                }
                H_SYNC if !may_waver => false,
                _ if is_still => *span != shown[place],
                RATE => off > count / 32,
                H_SYNC => off > count / 16 + source.h_sync_tolerance() / 2,
                LINES if has_room => span.middle().abs_diff(count) > lines_spread(*span),
                // A burst leaves a steady source its count.
                LINES => self.misfits > self.readings / 4 * 3,
                V_SYNC.. => !span.holds(count),
            };
        }
        is_out
    }

    /// The likeliest counts of the source, with room for those that vary. The `last` reading has its scan.
    pub(super) fn summary(
        &self,
        source: &Measurement,
        last: &Measurement,
        slack: &Gaps,
    ) -> Measurement {
        let [rate, h_sync, lines, v_sync] = &self.spans;
        let wavers = |place: usize| slack[place] == Gap::Waver && self.spans[place].width() > 0;
        let is_kept =
            slack[RATE].max(slack[H_SYNC]) < Gap::Waver && rate.holds(counts(source)[RATE]);
        let mut likeliest = *if is_kept { source } else { last };
        // A TVP700x times the frame's longest line, and equalising pulses are narrower than HSYNC.
        // So the highest rate and the widest pulse are the true ones.
        if wavers(RATE) {
            let room = ratio(u32::from(rate.width()) * 500, rate.high.into());
            let permille = last.line_rate_permille() + room.max(LEAST_RATE_PERMILLE) as u16;
            likeliest = likeliest.with_line_rate(u32::from(rate.high) * RATE_STEP_HZ, permille);
        }
        if wavers(H_SYNC) {
            likeliest = likeliest.with_h_sync(h_sync.high, last.h_sync_tolerance());
        }
        let (count, spread) = if wavers(LINES) {
            (lines.middle(), lines_spread(*lines))
        } else {
            let flips = lines.width() > 0 || source.lines_spread() == 1;
            (source.lines().min(lines.high).max(lines.low), flips.into())
        };
        (likeliest.with_lines(count).with_lines_spread(spread as u8))
            .with_v_sync(v_sync.middle() as u8)
            .with_v_sync_wavering(v_sync.width() > 0)
    }
}
