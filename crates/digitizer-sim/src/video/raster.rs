//! The active window, and the codes that mark it in the data.

use super::analog::{line_of_row, second_field};
use crate::Timing;

/// The part of the frame that data enable, or embedded sync, marks as picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Window {
    /// Its first sample in a [whole line](crate::Video::line).
    pub x: u16,
    /// Its first row in the woven frame.
    pub y: u16,
    /// Its samples in a line.
    pub width: u16,
    /// Its lines in a frame.
    pub height: u16,
    /// The first active line of each field and their number, with the upper field first.
    fields: [(i32, i32); 2],
}

/// Where a field's vertical blanking starts and ends, in lines from the leading edge of its VSYNC.
pub(crate) type Blanking = (i32, i32);

impl Window {
    pub(crate) fn new(
        timing: &Timing,
        samples: u16,
        (x, width): (i32, i32),
        [first, second]: [Blanking; 2],
    ) -> Self {
        let total = i32::from(timing.v_total());
        let between = |from: i32, to: i32| (from, (to - from).clamp(0, total));
        let (y, fields) = if timing.is_interlaced() {
            // The second VSYNC comes in the middle of this line.
            let vsync = second_field(timing) - 1;
            let one = between(first.1, vsync + second.0);
            let two = between(vsync + second.1, total + first.0);
            let rows = (2 * one.0, 2 * (two.0 - second_field(timing)) + 1);
            if rows.0 < rows.1 {
                (rows.0, [one, two])
            } else {
                (rows.1, [two, one])
            }
        } else {
            (first.1, [between(first.1, total + first.0), (0, 0)])
        };
        Self {
            x: x.rem_euclid(samples.into()) as u16,
            y: y.rem_euclid(total) as u16,
            width: width.clamp(0, samples.into()) as u16,
            height: (fields[0].1 + fields[1].1).min(total) as u16,
            fields,
        }
    }

    /// The row of the frame that a receiver shows as row `y` of its picture. It takes a line from
    /// each field in turn, and has none where one field runs out before the other.
    pub(crate) fn row(&self, timing: &Timing, y: u16) -> Option<i32> {
        let y = i32::from(y);
        if !timing.is_interlaced() {
            return Some(i32::from(self.y) + y);
        }
        let (start, count) = self.fields[y as usize % 2];
        let line = (start + y / 2).rem_euclid(timing.v_total().into());
        let row = match line - second_field(timing) {
            ..0 => 2 * line,
            in_second => 2 * in_second + 1,
        };
        (y / 2 < count).then_some(row)
    }

    /// The words of SAV and of EAV on a row, as table 7 of SLES206C gives them.
    pub(crate) fn timing_codes(
        &self,
        timing: &Timing,
        row: i32,
        field_starts: [i32; 2],
    ) -> [[u16; 4]; 2] {
        let line = line_of_row(timing, row);
        let within =
            |(start, count): (i32, i32)| (line - start).rem_euclid(timing.v_total().into()) < count;
        let second = (
            field_starts[1],
            i32::from(timing.v_total()) + field_starts[0],
        );
        let f = u16::from(timing.is_interlaced() && within((second.0, second.1 - second.0)));
        let v = u16::from(!self.fields.into_iter().any(within));
        [0, 1].map(|h| {
            let bits = [1, f, v, h, v ^ h, f ^ h, f ^ v, f ^ v ^ h, 0, 0];
            let status = bits.into_iter().fold(0, |word, bit| word << 1 | bit);
            [0x3FF, 0, 0, status]
        })
    }
}
