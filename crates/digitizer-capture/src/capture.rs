//! Taking in the lines of one frame.

use crate::borders::{Borders, OUTLINES, Profile, Rows, SYNC_SHARE};
use crate::div;
use crate::edges::{self, Column, MOST_LINES, Tally};
use crate::fourier::POINTS;
use crate::grid::{Edges, GRIDS, Grid};
use crate::levels::{Blank, Levels, Plateau};
use crate::sample::{Sample, WHITE, brightness};
use crate::schedule::{Detail, Extras, Schedule};
use core::fmt;

/// A PLL can bend the lines in this share of a frame, while it recovers from vertical sync.
const BENT_SHARE: u16 = 4;

/// The edges of those lines count so many times less, and so decide only where there are no others.
const BENT_DISCOUNT: u16 = 8;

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
    /// Whether a driver has said so, and so it holds from one capture to the next.
    pub(crate) is_phase_known: bool,
    /// `None` if the picture has too few edges.
    pub(crate) grids: Option<[Grid; GRIDS]>,
    pub(crate) tally: Tally,
    pub(crate) borders: Option<Borders>,
    pub(crate) levels: Levels,
    pub(crate) detail: Detail,
    /// Whether most lines were left out, so that something lit may lie outside the borders.
    pub(crate) is_sparse: bool,
}

/// One frame on its way in.
///
/// Give it each [`next_line`](Self::next_line). They count from the leading edge of vertical sync, with the two fields of an
/// interlaced frame woven. Each line runs from the leading edge of horizontal sync, blanking
/// included and without embedded timing codes. For a `Monitor`, that is the edge on the chip's HSOUT
/// pin. The lines may come from different frames, as long as the picture is still.
#[derive(Debug)]
pub struct Capture<'a> {
    columns: &'a mut [Column],
    tables: &'a mut Tables,
    schedule: Schedule,
    phase: u8,
    /// The sample after the sync's edge with which each line starts. It is negative if before.
    start: i16,
    sample_hz: Option<u32>,
    /// The line that comes next.
    y: Option<u16>,
    /// Whether that line has come, and was too short.
    is_spoilt: bool,
    studied: u16,
    detail: Detail,
    /// The column of the leftmost edge below the lines that may be bent, once those are past.
    straight_left: Option<u16>,
    tally: Tally,
    /// The first and the last line, each with its peak brightness.
    ends: [(Blank, i32); 2],
    plateaus: [Plateau; 4],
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
        Ok(Self {
            columns,
            tables,
            schedule: Schedule::new(lines, 0..lines, MOST_LINES, Extras::All),
            phase: 128,
            start: 0,
            sample_hz: None,
            y: Some(0),
            is_spoilt: false,
            studied: 0,
            detail: Detail::default(),
            straight_left: None,
            tally: Tally::default(),
            ends: Default::default(),
            plateaus: Default::default(),
        })
    }

    /// Starts a capture that takes the schedule's lines.
    pub(crate) fn scheduled<const SAMPLES: usize>(
        workspace: &'a mut Workspace<SAMPLES>,
        samples: u16,
        schedule: Schedule,
    ) -> Result<Self, CaptureError> {
        let mut capture = Self::new(workspace, samples, schedule.lines)?;
        capture.schedule = schedule;
        Ok(capture)
    }

    /// Says how fast a driver's chip samples, and with which sample after the sync's edge lines start.
    #[doc(hidden)]
    pub const fn set_port(&mut self, sample_hz: u32, start: i16) {
        (self.sample_hz, self.start) = (Some(sample_hz), start);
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

    /// The samples in a second, if a driver has started the capture.
    pub const fn sample_hz(&self) -> Option<u32> {
        self.sample_hz
    }

    /// The number of the line that [`push`](Self::push) takes next, or `None` if it needs no more.
    /// The numbers rise, except for a `Monitor`. A capture from [`new`](Self::new) takes every line.
    pub const fn next_line(&self) -> Option<u16> {
        if self.is_spoilt { None } else { self.y }
    }

    /// Takes the next line. Samples past its end, and lines past the frame's, are ignored. A line
    /// that is too short ends the frame, and [`finish`](Self::finish) then reports it.
    pub fn push(&mut self, line: &[impl Sample]) {
        let Some(y) = self.next_line() else { return };
        let early = self.start.min(0).unsigned_abs().into();
        let Some(line) = line.get(early..self.columns.len()) else {
            self.is_spoilt = true;
            return;
        };

        let picture = line.get(line.len() / SYNC_SHARE..).unwrap_or_default();
        // Probes must see a frame that is one pixel wide. Whole frames have too many samples for that.
        let step = if self.schedule.extras == Extras::Probes {
            1
        } else {
            picture.len() / 400 + 1
        };
        let peak = peak(picture, step);
        self.tables.rows.note(y, peak);
        if y == 0 || y + 1 == self.schedule.lines {
            self.ends[usize::from(y != 0)] = (Blank::of(line), peak);
        }
        if self.schedule.claim(y) {
            let noise = (8 * self.ends[0].0.noise).max(WHITE / 40);
            self.study(y, line, noise);
            Plateau::study(&mut self.plateaus, picture, noise);
        }

        self.y = if self.schedule.is_probing_after(y) {
            self.lit_rows().and_then(|rows| self.schedule.probe(rows))
        } else {
            self.schedule.after(y)
        };
    }

    fn study(&mut self, y: u16, line: &[impl Sample], noise: i32) {
        let is_straight = y >= self.schedule.lines / BENT_SHARE;
        if is_straight && self.straight_left.is_none() {
            self.straight_left = Some(u16::MAX);
            for column in self.columns.iter_mut() {
                column.weight /= BENT_DISCOUNT;
                column.moment /= BENT_DISCOUNT;
            }
        }
        let (late, before) = (self.start.max(0) as u16, self.tally.count);
        let outline = edges::study(line, self.columns, late, noise, &mut self.tally);
        self.tables.outlines[usize::from(self.studied / 2) % OUTLINES] = outline;
        self.studied += 1;

        if let (Some(left), 1..) = (&mut self.straight_left, outline[0]) {
            *left = outline[0].min(*left);
        }
        let edges = self.tally.count - before;
        let worth = if is_straight {
            edges * u32::from(BENT_DISCOUNT)
        } else {
            edges
        };
        self.detail.note(y, edges, worth);
    }

    /// A blank line, with its peak brightness.
    fn blank(&self) -> (Blank, i32) {
        // The last line is in the front porch, if there is one. The first may be at the sync's tip.
        let [first, last] = self.ends;
        if last.1 > first.1 + WHITE / 8 {
            first
        } else {
            last
        }
    }

    /// The first and the last of the lines that are brighter than the blanking.
    fn lit_rows(&self) -> Option<(u16, u16)> {
        let (blank, peak) = self.blank();
        self.tables
            .rows
            .above(peak + (3 * blank.noise).max(WHITE / 64))
    }

    /// The sums over the edges, if the capture is whole.
    pub(crate) fn tally(&self) -> Result<Tally, CaptureError> {
        self.y
            .map_or(Ok(self.tally), |y| Err(CaptureError::Line(y)))
    }

    /// Works out what the frame shows.
    ///
    /// # Errors
    /// If a line was missing or too short.
    pub fn finish(self) -> Result<Evidence, CaptureError> {
        let (tally, (blank, _)) = (self.tally()?, self.blank());
        let profile = Profile::new(self.columns, self.studied, blank.brightness(), blank.noise);
        let borders = self.lit_rows().and_then(|(top, bottom)| {
            let outlined = div((bottom - top).into(), 2 * u32::from(self.schedule.stride));
            profile.borders(
                (top, bottom),
                &self.tables.outlines,
                outlined,
                self.straight_left,
            )
        });

        let levels = Levels::of(&self.plateaus, blank.codes);
        Ok(Evidence {
            tally,
            samples: self.samples_per_line(),
            lines: self.schedule.lines,
            phase: self.phase,
            is_phase_known: self.sample_hz.is_some(),
            grids: Edges::gather(self.columns).map(|edges| edges.grids(&mut self.tables.points)),
            borders,
            levels,
            detail: self.detail,
            is_sparse: self.schedule.extras != Extras::All,
        })
    }
}

/// The highest brightness of one sample in every `step`.
fn peak(samples: &[impl Sample], step: usize) -> i32 {
    let (mut x, mut peak) = (0, 0);
    while let Some(sample) = samples.get(x) {
        peak = peak.max(brightness(sample));
        x += step;
    }
    peak
}
