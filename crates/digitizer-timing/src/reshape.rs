//! Timings that are made from other timings.

use crate::{Axis, Measurement, Timing, TimingError, div, error::within};
use core::ops::Range;

/// `value` × `to` ÷ `from`, to the nearest, for totals of up to [`Timing::MAX_TOTAL`].
const fn scale(value: u32, to: u32, from: u32) -> u32 {
    let (whole, rest) = (div(value, from), value - div(value, from) * from);
    whole
        .saturating_mul(to)
        .saturating_add(div(rest * to + from / 2, from))
}

const fn clamp(value: i32, min: i32, max: i32) -> i32 {
    if value < min {
        min
    } else if value > max {
        max
    } else {
        value
    }
}

/// An axis with `extra` more in its front porch, and its picture `later`, as far as the porches reach.
const fn shifted(axis: Axis, extra: i32, later: i32) -> Axis {
    let porches = axis.front as i32 + axis.back as i32;
    let porches = clamp(porches + extra, 0, Timing::MAX_TOTAL as i32);
    let back = clamp(axis.back as i32 + later, 0, porches);
    Axis::new(
        axis.active,
        (porches - back) as u16,
        axis.sync,
        back as u16,
        axis.polarity,
    )
}

impl Timing {
    /// A standard mode with two clocks to a pixel. It is for constants alone.
    pub(crate) const fn doubled(&self) -> Self {
        match self.resampled(2 * self.h_total()) {
            Ok(timing) => timing.with_clocks_per_pixel(2),
            Err(_) => *self,
        }
    }

    /// The same line, sampled `h_total` times. The pulse and the picture keep their places in time,
    /// and the picture's width is even.
    ///
    /// # Errors
    /// If the result is no [valid timing](Self::new).
    pub const fn resampled(&self, h_total: u16) -> Result<Self, TimingError> {
        within!("the total width", h_total as u32, 1, Self::MAX_TOTAL);
        let (h, to, from) = (self.horizontal(), h_total as u32, self.h_total() as u32);
        let sync = scale(h.sync as u32, to, from);
        let start = scale(h.sync as u32 + h.back as u32, to, from);
        let active = (scale(from - h.front as u32, to, from) - start) / 2 * 2;
        let front = to - start - active;
        let h = Axis::new(
            active as u16,
            front as u16,
            sync as u16,
            (start - sync) as u16,
            h.polarity,
        );
        match self.rebuilt(scale(self.pixel_hz(), to, from), h, self.vertical()) {
            Ok(timing) => Ok(timing.with_clocks_per_pixel(1)),
            Err(error) => Err(error),
        }
    }

    /// The timing with `total` more clocks in each line at the same line rate, and its picture `x`
    /// clocks and `y` lines of a field later. Each stops where a porch is used up. If the result is
    /// no valid timing, it stays as it is.
    #[doc(hidden)]
    #[must_use]
    pub const fn adjusted(&self, total: i16, x: i16, y: i16) -> Self {
        let h = shifted(self.horizontal(), total as i32, x as i32);
        let v = shifted(self.vertical(), 0, y as i32);
        let pixel_hz = scale(
            self.pixel_hz(),
            h.active as u32 + h.blanking(),
            self.h_total() as u32,
        );
        match self.rebuilt(pixel_hz, h, v) {
            Ok(timing) => timing,
            Err(_) => *self,
        }
    }
}

/// For the family's drivers, and no part of the stable API.
#[doc(hidden)]
impl Timing {
    /// The same raster with its picture between these clocks of a line, and these lines of a field.
    /// Both count from the leading edge of the sync pulse. `None` if that is no valid timing.
    pub fn with_window(&self, clocks: Range<u16>, lines: Range<u16>) -> Option<Self> {
        let fields = if self.is_interlaced() { 2 } else { 1 };
        let axis = |old: Axis, part: Range<u16>, total: u16, fields: u16| {
            let active = part.end.checked_sub(part.start)?.checked_mul(fields)?;
            let (front, back) = (
                total.checked_sub(part.end)?,
                part.start.checked_sub(old.sync)?,
            );
            Some(Axis::new(active, front, old.sync, back, old.polarity))
        };
        let h = axis(self.horizontal(), clocks, self.h_total(), 1)?;
        let v = axis(self.vertical(), lines, self.v_total() / fields, fields)?;
        self.rebuilt(self.pixel_hz(), h, v).ok()
    }

    /// The same samples and window, with the source's line count and line rate where those are plainly
    /// others. Lines that the frame loses come out of the front porch, and then out of the picture.
    pub fn retimed(&self, source: &Measurement) -> Option<Self> {
        let (mut v, fields) = (self.vertical(), 1 + u16::from(self.is_interlaced()));
        if self.v_total().abs_diff(source.lines) > source.lines_spread.max(1).into() {
            let room = (source.lines / fields).checked_sub(v.sync + v.back)?;
            v.active = v.active.min(room * fields);
            v.front = room - v.active / fields;
        }
        let pixel_hz = match source.line_rate_hz() {
            Some(hz) if hz.abs_diff(self.line_rate_hz()) > hz / 64 => {
                hz.checked_mul(self.h_total().into())?
            }
            _ => self.pixel_hz(),
        };
        self.rebuilt(pixel_hz, self.horizontal(), v).ok()
    }
}
