//! The voltages on a source's three wires.
//!
//! A line's time is counted in the clocks of the source's timing, from the leading edge of HSYNC.
//! For tri-level sync that is the edge in the middle of the pulse.

use crate::{Picture, Source, SyncType, Timing};

/// A sync pulse's depth against white: 300 mV to 700.
const SYNC: f32 = 3.0 / 7.0;

/// The first line of the second field, counted from VSYNC's leading edge in the first.
pub(crate) const fn second_field(timing: &Timing) -> i32 {
    timing.v_total() as i32 / 2 + 1
}

/// The line, in the order in which lines are sent, that is this row of the woven frame.
pub(crate) fn line_of_row(timing: &Timing, row: i32) -> i32 {
    let row = row.rem_euclid(timing.v_total().into());
    if timing.is_interlaced() {
        row / 2 + row % 2 * second_field(timing)
    } else {
        row
    }
}

/// `f64::floor` is not in `core`.
fn floor(value: f64) -> i32 {
    let whole = value as i32;
    whole - i32::from(f64::from(whole) > value)
}

/// One line of a source, in millivolts above its blanking level.
pub(crate) struct Waveform<'a> {
    source: &'a Source,
    picture: &'a dyn Picture,
    total: i32,
    sync: i32,
    start: i32,
    active: i32,
    clocks_per_pixel: u16,
    size: (u16, u16),
    /// The row of the picture that this line carries.
    row: Option<u16>,
    in_vsync: bool,
    /// The clocks that an edge takes.
    rise: f64,
    /// The last colour and its voltages, since a picture is mostly runs of one colour.
    last: ([u8; 3], [f32; 3]),
}

impl<'a> Waveform<'a> {
    /// A row of the woven frame.
    pub(crate) fn new(source: &'a Source, picture: &'a dyn Picture, row: i32) -> Self {
        let timing = &source.timing;
        let (h, v) = (timing.horizontal(), timing.vertical());
        let row = row.rem_euclid(timing.v_total().into());
        let fields = 1 + i32::from(timing.is_interlaced());
        let in_picture = u16::try_from(row - fields * i32::from(v.sync + v.back)).ok();
        Self {
            source,
            picture,
            total: timing.h_total().into(),
            sync: h.sync.into(),
            start: (h.sync + h.back).into(),
            active: h.active.into(),
            clocks_per_pixel: source.clocks_per_pixel(),
            size: (timing.width(), v.active),
            row: in_picture.filter(|&row| row < v.active),
            in_vsync: row < fields * i32::from(v.sync),
            rise: source.rise_clocks(),
            last: ([0; 3], [0.0; 3]),
        }
    }

    /// The voltages at an instant. An edge is a straight ramp, with its middle on the boundary of
    /// two pixels, and so this is the mean of the pixels within half a rise time.
    pub(crate) fn at(&mut self, time: f64) -> [f32; 3] {
        self.mean(time - self.rise / 2.0, time + self.rise / 2.0)
    }

    /// The mean voltages between two times.
    pub(crate) fn mean(&mut self, from: f64, to: f64) -> [f32; 3] {
        let (first, last) = (floor(from), floor(to));
        if first >= last {
            return self.during(first);
        }
        let mut sum = [0.0; 3];
        for clock in first..=last {
            let span = to.min((clock + 1).into()) - from.max(clock.into());
            let share = (span / (to - from)) as f32;
            for (sum, level) in sum.iter_mut().zip(self.during(clock)) {
                *sum += share * level;
            }
        }
        sum
    }

    /// The lowest voltage of each wire, which a sync-tip clamp finds.
    pub(crate) fn lowest(&mut self) -> [f32; 3] {
        (0..self.total).fold([0.0; 3], |lowest, clock| {
            let levels = self.during(clock);
            [0, 1, 2].map(|wire| levels[wire].min(lowest[wire]))
        })
    }

    /// The voltages to which the wires settle in one clock.
    fn during(&mut self, mut clock: i32) -> [f32; 3] {
        if !(0..self.total).contains(&clock) {
            clock = clock.rem_euclid(self.total);
        }
        let swing = f32::from(self.source.video.swing_mv);
        match (self.row, clock - self.start) {
            (Some(y), column) if (0..self.active).contains(&column) => {
                let x = column as u16 / self.clocks_per_pixel;
                let color = self.picture.pixel(x, y, self.size);
                if color != self.last.0 {
                    let levels = self.source.video.encoding.encode(color);
                    self.last = (color, levels.map(|level| level * swing));
                }
                self.last.1
            }
            _ => [0.0, self.sync_level(clock) * swing, 0.0],
        }
    }

    fn sync_level(&self, clock: i32) -> f32 {
        let before_edge = clock >= self.total - self.sync;
        if self.source.sync != SyncType::OnGreen {
            0.0
        } else if self.source.is_tri_level() && clock < self.sync {
            SYNC
        } else if self.source.is_tri_level() && before_edge {
            -SYNC
        } else if clock < self.sync || self.in_vsync && !before_edge {
            // In VSYNC, a broad pulse fills the line.
            -SYNC
        } else {
            0.0
        }
    }
}
