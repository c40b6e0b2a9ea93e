//! Debouncing the chip's raw counts. A mode's place would not do: it flips with a count.

use crate::{Polarity, Reading, Status};

/// What a reading says, in the chip's own counts. Without a signal they are all zero.
// Whole words are copied without `memcpy`, which is 600 bytes on a Cortex-M0.
#[derive(Clone, Copy, Debug)]
#[repr(align(4))]
pub(super) struct Counts {
    /// The lines, VSYNC's lines, a line's clocks and HSYNC's clocks. Each can flip by one.
    numbers: [u16; 4],
    /// The kind of reading, the scan and the polarities.
    marks: u8,
}

impl Counts {
    const fn only(marks: u8) -> Self {
        Self {
            numbers: [0; 4],
            marks,
        }
    }

    pub(super) fn of(status: &Status, reading: &Reading) -> Self {
        let measured = match reading {
            Reading::Absent => return Self::only(0),
            Reading::Garbled => return Self::only(1),
            Reading::Signal(measured) => measured,
        };
        let (h, v) = measured
            .polarities()
            .unwrap_or((Polarity::Negative, Polarity::Negative));
        Self {
            numbers: [
                measured.lines(),
                measured.v_sync().unwrap_or(0).into(),
                status.clocks_per_line(),
                status.hsync_clocks().into(),
            ],
            marks: u8::from(measured.is_interlaced())
                | u8::from(h.is_positive()) << 1
                | u8::from(v.is_positive()) << 2,
        }
    }

    fn is_near(&self, other: &Self) -> bool {
        let mut pairs = self.numbers.iter().zip(&other.numbers);
        self.marks == other.marks && pairs.all(|(one, other)| one.abs_diff(*other) <= 1)
    }

    const fn has_lines_of(&self, other: &Self) -> bool {
        self.numbers[0] == other.numbers[0] && self.numbers[1] == other.numbers[1]
    }
}

/// How long the readings have agreed.
#[derive(Debug)]
pub(super) struct Debouncer {
    last: Counts,
    /// The readings in a row that were within a count of the one before.
    near: u8,
    /// Those that had exactly its lines.
    exact: u8,
    /// The runs that have ended too soon since one last settled.
    broken: u8,
}

impl Debouncer {
    pub(super) const NEW: Self = Self {
        last: Counts::only(0),
        near: 0,
        exact: 0,
        broken: 0,
    };

    /// Two modes can be a single line apart. That takes so many more readings to believe.
    const SLIGHT: u8 = 15;

    /// So many runs that end too soon show that the sync is unusable.
    const PATIENCE: u8 = 12;

    pub(super) const fn restart(&mut self) {
        (self.near, self.exact, self.broken) = (0, 0, 0);
    }

    /// `Some(true)` when this reading is to be believed, and `Some(false)` when none has been for long.
    pub(super) fn observe(&mut self, now: Counts, polls: u8) -> Option<bool> {
        if !now.is_near(&self.last) {
            self.broken = if self.near < polls {
                self.broken + 1
            } else {
                0
            };
            (self.near, self.exact) = (0, 0);
        } else if !now.has_lines_of(&self.last) {
            self.exact = 0;
        }
        (self.last, self.near, self.exact) = (
            now,
            self.near.saturating_add(1),
            self.exact.saturating_add(1),
        );
        if self.near == polls || self.exact == polls + Self::SLIGHT {
            Some(true)
        } else {
            (self.broken >= Self::PATIENCE + polls).then_some(false)
        }
    }
}
