//! How far apart two measurements are, count by count.

use crate::counts::{H_SYNC, LINES, PLACES, RATE, V_SYNC, counts, flips};
use digitizer_timing::Measurement;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    None,
    /// No more than a flip of the chip's counter by one.
    Flip,
    /// No more than one source can waver by: an eighth of the lines or the rate, or any pulse or scan.
    Waver,
    Leap,
}

/// The place of the scan, after the counts.
pub(super) const SCAN: usize = PLACES.end;

pub(super) type Gaps = [Gap; SCAN + 1];
pub(super) const NO_GAPS: Gaps = [Gap::None; SCAN + 1];

/// The gaps between two measurements that are wider than the slack.
pub(crate) struct News {
    pub(super) gaps: Gaps,
    /// The widest among the counts that a chip renews with every line, with every frame, and at all.
    pub(crate) horizontal: Gap,
    pub(crate) vertical: Gap,
    pub(crate) widest: Gap,
}

impl News {
    pub(super) fn between(one: &Measurement, other: &Measurement, slack: &Gaps) -> Self {
        let (ones, others, flips) = (counts(one), counts(other), flips(one));
        let mut gaps = NO_GAPS;
        for place in PLACES {
            gaps[place] = match ones[place].abs_diff(others[place]) {
                0 => Gap::None,
                apart if apart <= flips[place] => Gap::Flip,
                apart if apart > ones[place] / 8 && matches!(place, RATE | LINES) => Gap::Leap,
                _ => Gap::Waver,
            };
        }
        if one.is_interlaced() != other.is_interlaced() {
            // A chip that counts fields gives half or twice the lines with the wrong scan.
            (gaps[LINES], gaps[SCAN]) = (Gap::None, Gap::Waver);
        }
        if !one.has_marks_of(other) {
            // A chip sees other polarities, or another kind of sync, as soon as another pulse.
            gaps[H_SYNC] = Gap::Leap;
        }
        for (gap, slack) in gaps.iter_mut().zip(slack) {
            *gap = if *gap > *slack { *gap } else { Gap::None };
        }
        let horizontal = gaps[RATE].max(gaps[H_SYNC]);
        let vertical = gaps[LINES].max(gaps[V_SYNC]).max(gaps[SCAN]);
        Self {
            gaps,
            horizontal,
            vertical,
            widest: horizontal.max(vertical),
        }
    }
}
