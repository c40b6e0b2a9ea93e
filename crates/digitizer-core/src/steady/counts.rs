//! A source's counts, and how far two readings of them may lie apart.

use core::fmt;
use digitizer_timing::Measurement;

// The places of the counts in `Counts`.
pub(super) const LINES: usize = 0;
pub(super) const RATE: usize = 1;
pub(super) const H_SYNC: usize = 2;
pub(super) const V_SYNC: usize = 3;
pub(super) const PLACES: core::ops::Range<usize> = 0..4;

/// The line rate is compared in steps of so many Hz, which is finer than a TVP700x resolves it.
pub(super) const RATE_STEP_HZ: u32 = 8;

pub(super) type Counts = [u16; 4];

pub(super) fn counts(measured: &Measurement) -> Counts {
    [
        measured.lines(),
        (measured.line_rate_hz().unwrap_or(0) / RATE_STEP_HZ) as u16,
        measured.h_sync().unwrap_or(0),
        measured.v_sync().unwrap_or(0).into(),
    ]
}

/// What a flip of the chip's counter by one does to each count. A 64th of the rate is a count of the
/// fastest line on the slowest reference, and HSYNC's tolerance is three counts.
pub(super) fn flips(measured: &Measurement) -> Counts {
    [
        1,
        counts(measured)[RATE] / 64,
        measured.h_sync_tolerance() / 2,
        1,
    ]
}

/// How far each count of one source can waver.
fn waverings(measured: &Measurement) -> Counts {
    let [lines, rate, ..] = counts(measured);
    [lines / 8, rate / 8, u16::MAX, u16::MAX]
}

/// A set of counts, with a bit for each place in `Counts` and two more.
pub(super) type Set = u8;

pub(super) const SCAN: Set = 1 << 4;
/// The polarities and the kind of sync, which never pass for wavering.
pub(super) const MARKS: Set = 1 << 5;
pub(super) const EVERY_COUNT: Set = 0x0F;
/// What a chip renews at the end of a frame. It renews the rest with every line.
pub(super) const VERTICAL: Set = 1 << LINES | 1 << V_SYNC | SCAN;

/// The counts that may differ between two readings of one source.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slack {
    /// Those that may flip by one.
    pub(super) flips: Set,
    /// Those that may waver by more.
    pub(super) wavers: Set,
}

impl Slack {
    pub(super) const NONE: Self = Self {
        flips: 0,
        wavers: 0,
    };
    pub(super) const FLIPS: Self = Self {
        flips: EVERY_COUNT,
        wavers: 0,
    };
    pub(super) const WIDEST: Self = Self {
        flips: EVERY_COUNT,
        wavers: EVERY_COUNT | SCAN,
    };

    /// The counts in which two readings differ by more than this.
    pub(super) fn exceeded(self, one: &Measurement, other: &Measurement) -> Set {
        let (ones, others) = (counts(one), counts(other));
        let (flips, waverings) = (flips(one), waverings(one));
        let mut exceeded = 0;
        for place in PLACES {
            let allowed = if self.wavers & 1 << place != 0 {
                waverings[place]
            } else if self.flips & 1 << place != 0 {
                flips[place]
            } else {
                0
            };
            if ones[place].abs_diff(others[place]) > allowed {
                exceeded |= 1 << place;
            }
        }
        if one.is_interlaced() != other.is_interlaced() {
            // A chip that counts fields gives half or twice the lines with the wrong scan.
            let (few, many) = (
                ones[LINES].min(others[LINES]),
                ones[LINES].max(others[LINES]),
            );
            if (many / 2).abs_diff(few) <= few / 8 {
                exceeded &= !(1 << LINES);
            }
            exceeded |= SCAN & !self.wavers;
        }
        if !one.has_marks_of(other) {
            exceeded |= MARKS;
        }
        exceeded
    }
}

/// The counts of a source that waver from frame to frame, by more than the flip of one that any
/// counter shows. It prints as a list of them, such as `the line count and the scan`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Wavering {
    /// The lines of a frame.
    pub lines: bool,
    /// The line rate.
    pub line_rate: bool,
    /// HSYNC's width. That is a share of the line, and so is not judged while the line rate wavers.
    pub h_sync: bool,
    /// VSYNC's width.
    pub v_sync: bool,
    /// Whether the source is interlaced.
    pub scan: bool,
}

impl Wavering {
    pub(super) const fn of(set: Set) -> Self {
        Self {
            lines: set & 1 << LINES != 0,
            line_rate: set & 1 << RATE != 0,
            h_sync: set & 1 << H_SYNC != 0 && set & 1 << RATE == 0,
            v_sync: set & 1 << V_SYNC != 0,
            scan: set & SCAN != 0,
        }
    }

    /// Whether any count wavers.
    pub const fn any(&self) -> bool {
        self.lines || self.line_rate || self.h_sync || self.v_sync || self.scan
    }
}

impl fmt::Display for Wavering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = [
            (self.lines, "the line count"),
            (self.line_rate, "the line rate"),
            (self.h_sync, "HSYNC's width"),
            (self.v_sync, "VSYNC's width"),
            (self.scan, "the scan"),
        ];
        let mut names = all.iter().filter(|it| it.0).map(|it| it.1).peekable();
        f.write_str(names.next().unwrap_or("nothing"))?;
        while let Some(name) = names.next() {
            f.write_str(if names.peek().is_some() {
                ", "
            } else {
                " and "
            })?;
            f.write_str(name)?;
        }
        Ok(())
    }
}
