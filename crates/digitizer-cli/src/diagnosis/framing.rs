//! The raster as the registers draw it, and how far that is from a plan's.

/// The chips' delays are known to this many samples.
pub(super) const DELAY_DOUBT: i32 = 4;
/// A window that is moved by no more pixels or lines than these may be the user's own adjustment.
pub(super) const ADJUSTED_PIXELS: i32 = 16;
pub(super) const ADJUSTED_LINES: i32 = 10;
/// The most that a wrong idea of the chip's delay moves a window, in samples.
const WRONG_DELAY: i32 = 32;

/// Which parts of the [`Framing`] a dump has. A part that is unused, and as a reset left it, says nothing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Known {
    pub hsout: bool,
    pub edges: bool,
    pub rows: bool,
}

/// The raster as the registers have it, with the chip's delay in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Framing {
    pub samples: u16,
    pub hsout: u8,
    /// The window's edges. The stop may have wrapped around the line.
    pub start: u16,
    pub stop: u16,
    /// For each field, the lines from VSYNC's leading edge to the blanking's start and to its end.
    pub rows: [[i32; 2]; 2],
}

impl Framing {
    pub fn width(&self) -> u16 {
        match self.stop.checked_sub(self.start) {
            Some(width) => width,
            None => (self.stop + self.samples).saturating_sub(self.start),
        }
    }
}

/// How much later or longer each part is than planned. Zero where it is not known.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Offsets {
    hsout: i32,
    pub start: i32,
    pub stop: i32,
    pub rows: [[i32; 2]; 2],
}

impl Offsets {
    pub fn between(seen: &Framing, wanted: &Framing, known: Known) -> Self {
        let mut offsets = Self::default();
        if known.hsout {
            offsets.hsout = i32::from(seen.hsout) - i32::from(wanted.hsout);
        }
        if known.edges {
            offsets.start = i32::from(seen.start) - i32::from(wanted.start);
            // The stop may have wrapped at either's line length, or not at all.
            let stop = i32::from(seen.stop) - i32::from(wanted.stop);
            let by_width = offsets.start + i32::from(seen.width()) - i32::from(wanted.width());
            let is_nearer = (stop - offsets.start).abs() < (by_width - offsets.start).abs();
            offsets.stop = if is_nearer { stop } else { by_width };
        }
        if known.rows {
            offsets.rows = [0, 1]
                .map(|field| [0, 1].map(|edge| seen.rows[field][edge] - wanted.rows[field][edge]));
        }
        offsets
    }

    /// A window of the right size that is moved is nearer than any of another size.
    pub fn distance(&self) -> i32 {
        const OTHER_SIZE: i32 = 1000;
        let rows = self.rows.as_flattened().iter().map(|lines| lines.abs());
        let [start, end] = self.rows[0];
        let is_other_size = self.start != self.stop || start != end;
        let moved = self.hsout.abs() + self.start.abs() + self.stop.abs() + rows.sum::<i32>();
        moved + if is_other_size { OTHER_SIZE } else { 0 }
    }

    pub fn has_same_width(&self) -> bool {
        (self.stop - self.start).abs() <= DELAY_DOUBT
    }

    pub fn has_same_rows(&self) -> bool {
        self.rows[0] == [0, 0]
    }

    /// Whether the window was meant for this timing, even if it is a little out of place.
    pub fn is_same_window(&self, scale: u16) -> bool {
        let furthest = WRONG_DELAY.max(ADJUSTED_PIXELS * i32::from(scale));
        self.hsout == 0 && self.has_same_width() && self.start.abs() <= furthest
    }

    /// Whether more differs than one wrong value explains.
    pub fn is_other_timing(&self, scale: u16) -> bool {
        let is_off = |samples: i32| samples.abs() > DELAY_DOUBT * i32::from(scale);
        let has_other_picture = !self.has_same_rows() || is_off(self.start) && is_off(self.stop);
        self.hsout != 0 && (is_off(self.start) || is_off(self.stop) || !self.has_same_rows())
            || !self.has_same_width() && has_other_picture
    }
}
