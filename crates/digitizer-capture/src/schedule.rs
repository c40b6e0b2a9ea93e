//! Which of a frame's lines a capture takes, and which of those it searches for edges.

use crate::div;
use core::ops::Range;

/// What a capture takes beside line 0 and the lines that it searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extras {
    /// Every line, so that it sees the picture's top and bottom.
    All,
    /// The last line, which shows black, and then a few that close in on the top and the bottom.
    Probes,
    /// The last line.
    Last,
    None,
}

/// The order of a capture's lines.
#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    pub(crate) lines: u16,
    pub(crate) extras: Extras,
    /// The lines that are still to be searched, one in every `stride`.
    band: Range<u16>,
    pub(crate) stride: u16,
    /// How far outside the lit lines the last probe was, and whether below them.
    probe: Option<(u16, bool)>,
}

impl Schedule {
    /// Searches no more than `most` lines of a band. The stride is odd, so that it meets every row of
    /// a character or a tile, and both fields.
    pub(crate) fn new(lines: u16, band: Range<u16>, most: u16, extras: Extras) -> Self {
        let band = band.start..band.end.min(lines);
        let span = band.end.saturating_sub(band.start + 1);
        Self {
            lines,
            extras,
            band,
            stride: (div(span.into(), most.into()) as u16 + 1) | 1,
            probe: None,
        }
    }

    /// Whether this line, which has just come, is to be searched.
    pub(crate) fn claim(&mut self, y: u16) -> bool {
        let is_due = y == self.band.start && y < self.band.end;
        if is_due {
            self.band.start = y.saturating_add(self.stride);
        }
        is_due
    }

    /// Whether the last line has come, and the next will be a probe if there is one.
    pub(crate) fn is_probing_after(&self, y: u16) -> bool {
        self.extras == Extras::Probes && (self.probe.is_some() || y + 1 == self.lines)
    }

    /// The line after `y`, until the probes start.
    pub(crate) fn after(&self, y: u16) -> Option<u16> {
        let next = match self.extras {
            Extras::All => y + 1,
            _ if !self.band.is_empty() => self.band.start,
            Extras::None => return None,
            _ => self.lines - 1,
        };
        (y < next && next < self.lines).then_some(next)
    }

    /// The next probe, given the first and the last line that have been lit so far. Each pair halves
    /// the gaps in which the picture's ends lie.
    pub(crate) fn probe(&mut self, (top, bottom): (u16, u16)) -> Option<u16> {
        let (reach, is_below) = match self.probe.unwrap_or((self.stride, true)) {
            (reach, false) => (reach, true),
            (1, true) => return None,
            (reach, true) => (reach.div_ceil(2), false),
        };
        self.probe = Some((reach, is_below));
        Some(if is_below {
            bottom.saturating_add(reach).min(self.lines - 1)
        } else {
            top.saturating_sub(reach)
        })
    }
}

/// Where a picture has its detail.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Detail {
    /// The first and the last line that has more edges than a window's frame makes.
    pub(crate) band: Option<(u16, u16)>,
    /// The line that is worth the most, and its worth.
    pub(crate) best: (u16, u32),
}

impl Detail {
    pub(crate) fn note(&mut self, y: u16, edges: u32, worth: u32) {
        if edges > 6 {
            self.band = Some((self.band.map_or(y, |band| band.0), y));
        }
        if worth > self.best.1 {
            self.best = (y, worth);
        }
    }
}
