//! What the user is told of an unsteady source.

use super::gaps::{Gap, Gaps, SCAN};
use crate::counts::{H_SYNC, LINES, RATE, V_SYNC};
use core::fmt;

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
    pub(super) const fn of(gaps: &Gaps) -> Self {
        Self {
            lines: matches!(gaps[LINES], Gap::Waver),
            line_rate: matches!(gaps[RATE], Gap::Waver),
            h_sync: matches!(gaps[H_SYNC], Gap::Waver) && !matches!(gaps[RATE], Gap::Waver),
            v_sync: matches!(gaps[V_SYNC], Gap::Waver),
            scan: matches!(gaps[SCAN], Gap::Waver),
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
            write!(f, "{}{name}", names.peek().map_or(" and ", |_| ", "))?;
        }
        Ok(())
    }
}
