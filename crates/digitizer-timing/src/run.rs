//! Readings in a row that agree with each other.

use crate::{Reading, measurement::Flags};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Absent,
    Garbled,
    Progressive,
    Interlaced,
}

/// What is kept of a reading, to compare the next ones with, in half its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Summary {
    kind: Kind,
    flags: Flags,
    lines: u16,
    /// In steps of 8 Hz.
    rate: u16,
    /// In 512ths of a line.
    h_sync: u8,
    v_sync: u8,
}

impl Summary {
    const fn without_counts(kind: Kind) -> Self {
        Self {
            kind,
            flags: Flags::new(),
            lines: 0,
            rate: 0,
            h_sync: 0,
            v_sync: 0,
        }
    }

    #[inline(never)]
    pub(crate) fn of(reading: &Reading) -> Self {
        match reading {
            Reading::Absent => Self::without_counts(Kind::Absent),
            Reading::Garbled => Self::without_counts(Kind::Garbled),
            Reading::Signal(measured) => Self {
                kind: if measured.interlaced {
                    Kind::Interlaced
                } else {
                    Kind::Progressive
                },
                flags: measured.flags,
                lines: measured.lines,
                rate: (measured.line_rate_hz / 8) as u16,
                h_sync: (measured.h_sync / 8).min(255) as u8,
                v_sync: measured.v_sync,
            },
        }
    }

    /// Whether a reading is the same but for counts that flip by one. A 32nd of the rate is two
    /// counts of the fastest line on the slowest reference, and less than lies between 24 and 25 Hz.
    #[inline(never)]
    pub(crate) fn is_near(&self, reading: &Reading) -> bool {
        let other = Self::of(reading);
        let tolerance = match reading {
            Reading::Signal(measured) => measured.h_sync_tolerance / 8 + 1,
            _ => 0,
        };
        (self.kind, self.flags) == (other.kind, other.flags)
            && self.lines.abs_diff(other.lines) <= 1
            && self.rate.abs_diff(other.rate) <= self.rate / 32
            && self.v_sync.abs_diff(other.v_sync) <= 1
            && u16::from(self.h_sync.abs_diff(other.h_sync)) <= tolerance
    }

    /// Whether the next reading shows that the chip has just finished counting a frame. A chip
    /// renews its line rate at once and its vertical counts up to two frames later, so any other
    /// change may have left the old source's in place.
    pub(crate) fn is_followed_by_a_new_frame(&self, next: &Self) -> bool {
        match self.kind {
            Kind::Absent => false,
            Kind::Garbled => next.lines != 0,
            _ => {
                let vertical = |it: &Self| (it.kind, it.lines, it.v_sync);
                next.lines != 0 && next.rate == self.rate && vertical(next) != vertical(self)
            }
        }
    }
}

/// Counts the readings in a row that agree. It is for the family's drivers, and no part of the
/// stable API.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The reading that began it.
    pub(crate) start: Summary,
    pub(crate) length: u8,
    /// The runs that have begun since the count was last cleared.
    pub(crate) attempts: u8,
}

impl Run {
    /// How often the readings may change, with none settling, before sync counts as garbled.
    const PATIENCE: u8 = 12;

    /// No reading yet.
    pub const NONE: Self = Self {
        start: Summary::without_counts(Kind::Absent),
        length: 0,
        attempts: 0,
    };

    /// Takes a reading, and returns it if it makes as many in a row as are `needed`, if
    /// any number will do yet. Readings that keep changing
    /// end as garbled. Either way the count then starts again.
    pub fn add<'r>(&mut self, reading: &'r Reading, needed: Option<u8>) -> Option<&'r Reading> {
        if self.length == 0 || !self.start.is_near(reading) {
            (self.start, self.length) = (Summary::of(reading), 0);
            self.attempts += 1;
        }
        self.length = self.length.saturating_add(1);
        let verdict = if needed.is_some_and(|needed| self.length >= needed) {
            reading
        } else if self.attempts >= Self::PATIENCE {
            &Reading::Garbled
        } else {
            return None;
        };
        self.clear();
        Some(verdict)
    }

    pub(crate) const fn clear(&mut self) {
        (self.length, self.attempts) = (0, 0);
    }
}
