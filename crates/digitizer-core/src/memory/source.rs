//! How a memory tells one source from another.

use crate::counts::{Counts, H_SYNC, LINES, PLACES, RATE, Shown, Span, Spans, V_SYNC};
use digitizer_timing::{Measurement, Polarity};

const INTERLACED: u8 = 0x01;
const HSYNC_POSITIVE: u8 = 0x02;
const VSYNC_POSITIVE: u8 = 0x04;
const TRI_LEVEL: u8 = 0x08;
/// The line count takes the values between the ends of its range. It tells no two sources apart.
const WANDERS: u8 = 0x10;

/// The range of counts that a source has shown, and its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Source {
    pub(super) spans: Spans,
    pub(super) input: u16,
    pub(super) flags: u8,
}

impl Source {
    /// The input of an entry that was saved in version 1.
    pub(super) const EVERY_INPUT: u16 = u16::MAX;

    pub(super) const NONE: Self = Self {
        spans: [Span::ZERO; 4],
        input: 0,
        flags: 0,
    };

    pub(super) fn new(measured: &Measurement, shown: &Shown, input: u16) -> Self {
        let (hsync, vsync) = measured
            .polarities()
            .unwrap_or((Polarity::Negative, Polarity::Negative));
        let flag = |is_set: bool, bit: u8| if is_set { bit } else { 0 };
        Self {
            spans: shown.spans,
            input,
            flags: flag(measured.is_interlaced(), INTERLACED)
                | flag(hsync.is_positive(), HSYNC_POSITIVE)
                | flag(vsync.is_positive(), VSYNC_POSITIVE)
                | flag(measured.tri_level() == Some(true), TRI_LEVEL)
                | flag(shown.wanders && shown.spans[LINES].width() > 1, WANDERS),
        }
    }

    pub(super) const fn wanders(&self) -> bool {
        self.flags & WANDERS != 0
    }

    /// Whether each count's range comes within a flip of the other's, the line rate's apart.
    pub(super) fn is_near(&self, other: &Self, flips: &Counts) -> bool {
        let is_near = |place: usize| self.spans[place].distance(other.spans[place]) <= flips[place];
        // Version 1 has the lines of a frame, where a THC7984 that counts frames seems to have twice as many.
        let is_halved = other.input == Self::EVERY_INPUT && self.flags & INTERLACED != 0;
        let doubled = Span::only(other.spans[LINES].low.saturating_mul(2));
        (self.flags ^ other.flags) & !WANDERS == 0
            && is_near(H_SYNC)
            && is_near(V_SYNC)
            && (is_near(LINES) || is_halved && self.spans[LINES].distance(doubled) <= 2)
    }

    /// Whether the counts that lie behind both ranges are the same. The highest rate, the widest HSYNC
    /// and the narrowest VSYNC are the true ones, and may differ by a flip.
    pub(super) fn has_counts_of(&self, other: &Self, flips: &Counts) -> bool {
        let (own, others) = (&self.spans, &other.spans);
        // A short look at a count that wanders may have missed its extremes.
        let mut both = own[LINES];
        both.widen(others[LINES]);
        let is_part =
            self.wanders() && other.wanders() && (both == own[LINES] || both == others[LINES]);
        let has_high = |place: usize| own[place].high.abs_diff(others[place].high) <= flips[place];
        // Drift widens an entry's range of rates downwards too.
        (has_high(RATE) || own[RATE].low.abs_diff(others[RATE].low) <= flips[RATE])
            && has_high(H_SYNC)
            && own[V_SYNC].low.abs_diff(others[V_SYNC].low) <= flips[V_SYNC]
            && (self.half_lines() == other.half_lines() || is_part)
    }

    /// Whether each of its ranges lies in the other's.
    pub(super) fn is_within(&self, other: &Self) -> bool {
        let mut pairs = self.spans.iter().zip(&other.spans);
        pairs.all(|(own, other)| other.holds(own.low) && other.holds(own.high))
    }

    /// The true count of half lines. Tape wanders either way around it, and stray pulses only add to it.
    fn half_lines(&self) -> u32 {
        let Span { low, high } = self.spans[LINES];
        u32::from(low) + u32::from(if self.wanders() { high } else { low })
    }

    /// Takes in what the same source has shown before. Of two ranges of lines it keeps the wider,
    /// since both together would hide the true count.
    pub(super) fn take_in(&mut self, earlier: &Self) {
        for place in PLACES.filter(|place| *place != LINES) {
            self.spans[place].widen(earlier.spans[place]);
        }
        if earlier.spans[LINES].width() > self.spans[LINES].width() {
            (self.spans[LINES], self.flags) = (earlier.spans[LINES], earlier.flags);
        }
    }
}
