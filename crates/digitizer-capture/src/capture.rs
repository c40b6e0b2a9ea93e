//! Taking in the lines of one frame.

use crate::borders::{Borders, OUTLINES, Profile, Rows, SYNC_SHARE};
use crate::div;
use crate::edges::{self, Column, MOST_LINES, Tally};
use crate::fourier::POINTS;
use crate::grid::{Edges, GRIDS, Grid};
use crate::levels::{Blank, Levels, Plateau};
use crate::sample::{Sample, WHITE, brightness};
use core::fmt;

/// The memory for capturing lines of up to `SAMPLES` samples: six bytes for each, and 5,632 more.
/// The default holds any divider of a TVP700x, in 30,208 bytes.
#[derive(Clone, Debug)]
pub struct Workspace<const SAMPLES: usize = 4096> {
    columns: [Column; SAMPLES],
    tables: Tables,
}

#[derive(Clone, Debug)]
struct Tables {
    points: [[i16; 2]; POINTS],
    rows: Rows,
    outlines: [[u16; 2]; OUTLINES],
}

impl<const SAMPLES: usize> Workspace<SAMPLES> {
    /// A workspace. It is all zeros, so as a `static` it takes no flash.
    pub const fn new() -> Self {
        let tables = Tables {
            points: [[0; 2]; POINTS],
            rows: Rows::EMPTY,
            outlines: [[0; 2]; OUTLINES],
        };
        Self {
            columns: [Column::EMPTY; SAMPLES],
            tables,
        }
    }
}

impl<const SAMPLES: usize> Default for Workspace<SAMPLES> {
    fn default() -> Self {
        Self::new()
    }
}

/// Why lines could not be taken in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum CaptureError {
    /// The lines are too short to be video, or too long for the workspace.
    #[non_exhaustive]
    Width {
        /// The samples of a line.
        samples: u16,
        /// The most that there may be.
        most: u16,
    },
    /// The frame has too few lines to be video. It has this many.
    Height(u16),
    /// The line with this number was missing, or had too few samples.
    Line(u16),
}

impl fmt::Display for CaptureError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let least = Capture::LEAST;
        match self {
            Self::Width { samples, most } => write!(
                f,
                "a line has {samples} samples, and must have {least} to {most}"
            ),
            Self::Height(lines) => write!(
                f,
                "a frame has {lines} lines, and must have {least} or more"
            ),
            Self::Line(y) => write!(f, "line {y} of the capture is missing or too short"),
        }
    }
}

impl core::error::Error for CaptureError {}

/// What one frame shows, for [`Analysis::of`](crate::Analysis::of).
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence {
    pub(crate) samples: u16,
    pub(crate) lines: u16,
    /// How far the first sample is after the sync's edge, in 256ths of a sample.
    pub(crate) phase: u8,
    /// `None` if the picture has too few edges.
    pub(crate) grids: Option<[Grid; GRIDS]>,
    pub(crate) tally: Tally,
    pub(crate) borders: Option<Borders>,
    pub(crate) levels: Levels,
}

/// One frame on its way in.
///
/// Give it each [`next_line`](Self::next_line). They count from the leading edge of vertical sync, with the two fields of an
/// interlaced frame woven. Each line runs from the leading edge of horizontal sync, blanking
/// included and without embedded timing codes. The lines may come from different frames, as long as
/// the picture is still.
#[derive(Debug)]
pub struct Capture<'a> {
    columns: &'a mut [Column],
    tables: &'a mut Tables,
    lines: u16,
    phase: u8,
    /// The line that comes next.
    y: u16,
    /// One line in so many is searched for edges. The others only tell the top and the bottom.
    stride: u16,
    /// Whether the others are left out.
    is_sparse: bool,
    studied: u16,
    tally: Tally,
    /// The first and the last line, each with its peak brightness.
    ends: [(Blank, i32); 2],
    plateaus: [Plateau; 3],
}

impl<'a> Capture<'a> {
    /// The fewest samples in a line, and lines in a frame.
    const LEAST: u16 = 64;
    const MOST_SAMPLES: usize = 8192;

    /// Starts a frame of `lines` lines, each of `samples` samples, which is the divider.
    ///
    /// # Errors
    /// If either is under 64, or `samples` is over 8,192 or too many for the workspace.
    pub fn new<const SAMPLES: usize>(
        workspace: &'a mut Workspace<SAMPLES>,
        samples: u16,
        lines: u16,
    ) -> Result<Self, CaptureError> {
        let most = SAMPLES.min(Self::MOST_SAMPLES) as u16;
        let columns = workspace.columns.get_mut(..samples.into());
        let columns = columns.filter(|_| (Self::LEAST..=most).contains(&samples));
        let columns = columns.ok_or(CaptureError::Width { samples, most })?;
        if lines < Self::LEAST {
            return Err(CaptureError::Height(lines));
        }
        let tables = &mut workspace.tables;
        columns.fill(Column::EMPTY);
        tables.rows.clear();
        tables.outlines.fill([0; 2]);
        let capture = Self {
            columns,
            tables,
            lines,
            phase: 128,
            y: 0,
            stride: 1,
            is_sparse: false,
            studied: 0,
            tally: Tally::default(),
            ends: Default::default(),
            plateaus: Default::default(),
        };
        Ok(capture.studying(MOST_LINES))
    }

    /// Searches no more than so many lines for edges. The stride is odd, so that it meets every row
    /// of a character or a tile, and both fields.
    pub(crate) fn studying(mut self, lines: u16) -> Self {
        self.stride = (div(u32::from(self.lines) - 1, lines.into()) as u16 + 1) | 1;
        self
    }

    /// Asks for no more than so many lines.
    pub(crate) fn taking(self, lines: u16) -> Self {
        Self {
            is_sparse: true,
            ..self.studying(lines)
        }
    }

    /// Says how far each line's first sample is after the sync's edge, in 256ths of a sample. The
    /// default is 128.
    #[must_use]
    pub const fn with_phase(mut self, phase: u8) -> Self {
        self.phase = phase;
        self
    }

    /// The samples that each line must have.
    pub const fn samples_per_line(&self) -> u16 {
        self.columns.len() as u16
    }

    /// The number of the line that [`push`](Self::push) takes next, or `None` if it needs no more.
    /// The numbers rise. A capture from [`new`](Self::new) takes every line.
    pub const fn next_line(&self) -> Option<u16> {
        if self.y < self.lines {
            Some(self.y)
        } else {
            None
        }
    }

    /// Takes the next line. Samples past its end, and lines past the frame's, are ignored. A line
    /// that is too short ends the frame, and [`finish`](Self::finish) then reports it.
    pub fn push(&mut self, line: &[impl Sample]) {
        let Some(y) = self.next_line() else { return };
        let Some(line) = line.get(..self.columns.len()) else {
            self.lines = 0;
            return;
        };
        self.y = y.saturating_add(if self.is_sparse { self.stride } else { 1 });

        let picture = line.get(line.len() / SYNC_SHARE..).unwrap_or_default();
        let peak = peak(picture);
        self.tables.rows.note(y, peak);
        if y == 0 {
            self.ends[0] = (Blank::of(line), peak);
        } else if self.y == self.lines {
            self.ends[1] = (Blank::of(line), peak);
        }

        if u32::from(y) == u32::from(self.studied) * u32::from(self.stride) {
            let noise = (8 * self.ends[0].0.noise).max(WHITE / 40);
            let outline = edges::study(line, self.columns, noise, &mut self.tally);
            self.tables.outlines[usize::from(self.studied / 2) % OUTLINES] = outline;
            Plateau::study(&mut self.plateaus, picture, noise);
            self.studied += 1;
        }
    }

    /// The sums over the edges, if the capture is whole.
    pub(crate) fn tally(&self) -> Result<Tally, CaptureError> {
        if self.y < self.lines || self.lines == 0 {
            Err(CaptureError::Line(self.y))
        } else {
            Ok(self.tally)
        }
    }

    /// Works out what the frame shows.
    ///
    /// # Errors
    /// If a line was missing or too short.
    pub fn finish(self) -> Result<Evidence, CaptureError> {
        let tally = self.tally()?;
        // The last line is in the front porch, if there is one. The first may be at the sync's tip.
        let [first, last] = self.ends;
        let (blank, blank_peak) = if last.1 > first.1 + WHITE / 8 {
            first
        } else {
            last
        };

        let lit_rows = self
            .tables
            .rows
            .above(blank_peak + (3 * blank.noise).max(WHITE / 64));
        let profile = Profile::new(self.columns, self.studied, blank.brightness(), blank.noise);
        let borders = lit_rows.and_then(|(top, bottom)| {
            let outlined = div((bottom - top).into(), 2 * u32::from(self.stride));
            profile.borders((top, bottom), &self.tables.outlines, outlined)
        });

        let mut levels = Levels {
            black: blank.codes,
            white: [None; 3],
        };
        for ((white, plateau), black) in levels.white.iter_mut().zip(self.plateaus).zip(blank.codes)
        {
            *white = plateau.white(black);
        }
        Ok(Evidence {
            tally,
            samples: self.samples_per_line(),
            lines: self.lines,
            phase: self.phase,
            grids: Edges::gather(self.columns).map(|edges| edges.grids(&mut self.tables.points)),
            borders,
            levels,
        })
    }
}

/// The highest brightness among some hundreds of samples.
fn peak(samples: &[impl Sample]) -> i32 {
    let (step, mut x, mut peak) = (samples.len() / 400 + 1, 0, 0);
    while let Some(sample) = samples.get(x) {
        peak = peak.max(brightness(sample));
        x += step;
    }
    peak
}
