//! Debouncing: from a stream of noisy readings to the few that are news.

use crate::Measurement;

/// One look at a chip's sync status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Reading {
    /// There is no sync.
    Absent,
    /// There is sync, but the counts are no video signal's.
    Garbled,
    /// There is a signal.
    Signal(Measurement),
}

impl Reading {
    /// Whether the other is the same but for counts that flip by one. A 32nd of the rate is two
    /// counts of the fastest line on the slowest reference, and less than lies between 24 and 25 Hz.
    fn is_near(&self, other: &Self) -> bool {
        let (Self::Signal(one), Self::Signal(other)) = (self, other) else {
            return self == other;
        };
        (one.interlaced, one.flags) == (other.interlaced, other.flags)
            && one.lines.abs_diff(other.lines) <= 1
            && one.line_rate_hz.abs_diff(other.line_rate_hz) <= one.line_rate_hz / 32
            && one.v_sync.abs_diff(other.v_sync) <= 1
            && (one.h_sync / 8).abs_diff(other.h_sync / 8) <= other.h_sync_tolerance / 8 + 1
    }
}

/// Believes a change only when several readings in a row agree on it. It has no clock and does
/// no I/O. It is for a loop of your own: the drivers' `poll` has its own debouncing, which also
/// copes with counts that waver.
///
/// ```
/// use digitizer_timing::{Measurement, Reading, Tracker};
///
/// let lines = |count| Reading::Signal(Measurement::new(count, false));
/// let mut tracker = Tracker::new(2, 2);
/// assert_eq!(tracker.observe(&lines(750)), None);
/// assert_eq!(tracker.observe(&lines(750)), Some(&lines(750)));
/// assert_eq!(tracker.observe(&Reading::Absent), None); // One bad reading is no loss.
/// assert_eq!(tracker.observe(&lines(751)), None);
/// ```
#[derive(Clone, Debug)]
pub struct Tracker {
    settled: Option<Reading>,
    /// The first of the readings in a row that agree with each other, and not with the settled one.
    rival: Option<Reading>,
    length: u8,
    /// The rivals that there have been since a reading settled or agreed.
    attempts: u8,
    lock: u8,
    loss: u8,
}

impl Tracker {
    /// How often the readings may change, with none settling, before sync counts as garbled.
    const PATIENCE: u8 = 12;

    /// Believes a signal after `lock` agreeing readings, and the lack of one after `loss`.
    pub const fn new(lock: u8, loss: u8) -> Self {
        Self {
            settled: None,
            rival: None,
            length: 0,
            attempts: 0,
            lock,
            loss,
        }
    }

    /// Forgets every reading, so that whatever settles next is news.
    pub const fn forget(&mut self) {
        *self = Self::new(self.lock, self.loss);
    }

    /// Takes a reading, and returns the source's new state once that has settled. Readings that
    /// keep changing settle as [`Reading::Garbled`].
    pub fn observe<'r>(&mut self, reading: &'r Reading) -> Option<&'r Reading> {
        if self.settled.is_some_and(|old| old.is_near(reading)) {
            (self.rival, self.attempts) = (None, 0);
            return None;
        }
        if !self.rival.is_some_and(|rival| rival.is_near(reading)) {
            (self.rival, self.length) = (Some(*reading), 0);
            self.attempts += 1;
        }
        self.length = self.length.saturating_add(1);
        let needed = match reading {
            Reading::Absent => self.loss,
            _ => self.lock,
        };
        let news = if self.length >= needed {
            reading
        } else if self.attempts >= Self::PATIENCE {
            &Reading::Garbled
        } else {
            return None;
        };
        (self.settled, self.rival, self.attempts) = (Some(*news), None, 0);
        Some(news)
    }
}
