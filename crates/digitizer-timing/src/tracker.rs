//! Debouncing: from a stream of noisy readings to the few that are news.

use crate::{Measurement, measurement::Flags};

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

/// What is kept of a reading, to compare the next ones with.
#[derive(Clone, Copy, Debug)]
struct Print {
    /// The line count, or one of the marks below.
    lines: u16,
    /// In steps of 8 Hz.
    rate: u16,
    /// In 512ths of a line.
    h_sync: u8,
    v_sync: u8,
    flags: Flags,
}

impl Print {
    // Two apart, since a count may be off by one.
    const NOTHING: u16 = u16::MAX;
    const ABSENT: u16 = u16::MAX - 2;
    const GARBLED: u16 = u16::MAX - 4;

    const fn mark(lines: u16) -> Self {
        Self {
            lines,
            rate: 0,
            h_sync: 0,
            v_sync: 0,
            flags: Flags::new(),
        }
    }

    /// The reading's print, and how far its sync width may be off.
    fn of(reading: &Reading) -> (Self, u16) {
        match reading {
            Reading::Absent => (Self::mark(Self::ABSENT), 0),
            Reading::Garbled => (Self::mark(Self::GARBLED), 0),
            Reading::Signal(measured) => {
                let print = Self {
                    lines: measured.lines.min(Self::GARBLED - 2),
                    rate: (measured.line_rate_hz / 8) as u16,
                    h_sync: (measured.h_sync / 8).min(255) as u8,
                    v_sync: measured.v_sync,
                    flags: measured.flags,
                };
                (print, measured.h_sync_tolerance / 8 + 1)
            }
        }
    }

    /// A count may flip by one. A 32nd of the rate is two counts of the fastest line on the
    /// slowest reference, and less than lies between 24 and 25 Hz.
    fn agrees(&self, other: &Self, h_sync_tolerance: u16) -> bool {
        self.flags == other.flags
            && self.lines.abs_diff(other.lines) <= 1
            && self.rate.abs_diff(other.rate) <= self.rate / 32
            && self.v_sync.abs_diff(other.v_sync) <= 1
            && u16::from(self.h_sync.abs_diff(other.h_sync)) <= h_sync_tolerance
    }
}

/// Believes a change only when several readings in a row agree on it. It has no clock and does
/// no I/O.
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
    settled: Print,
    pending: Print,
    agreeing: u8,
    disagreeing: u8,
    lock: u8,
    loss: u8,
}

impl Tracker {
    /// How often the readings may change, with none settling, before sync counts as
    /// garbled.
    const PATIENCE: u8 = 12;

    /// Believes a signal after `lock` agreeing readings, and the lack of one after `loss`.
    pub const fn new(lock: u8, loss: u8) -> Self {
        Self {
            settled: Print::mark(Print::NOTHING),
            pending: Print::mark(Print::NOTHING),
            agreeing: 0,
            disagreeing: 0,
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
        let (print, tolerance) = Print::of(reading);
        if self.settled.agrees(&print, tolerance) {
            (self.agreeing, self.disagreeing) = (0, 0);
            return None;
        }
        if self.agreeing == 0 || !self.pending.agrees(&print, tolerance) {
            (self.pending, self.agreeing) = (print, 0);
            self.disagreeing += 1;
        }
        self.agreeing += 1;

        let needed = if matches!(reading, Reading::Absent) {
            self.loss
        } else {
            self.lock
        };
        let (settled, news) = if self.agreeing >= needed {
            (print, reading)
        } else if self.disagreeing >= Self::PATIENCE {
            (Print::mark(Print::GARBLED), &Reading::Garbled)
        } else {
            return None;
        };
        (self.settled, self.agreeing, self.disagreeing) = (settled, 0, 0);
        Some(news)
    }
}
