//! Finding the edges in a line, to a fraction of a sample.

use crate::sample::{Sample, brightness};
use crate::{PIXEL, SAMPLE, div, scale};

/// An echo follows its edge within this share of a line.
pub(crate) const ECHO_REACH: usize = 56;

/// An echo is weaker than its edge by this factor at least.
pub(crate) const ECHO_LOSS: i32 = 4;

/// The most lines that a [`Column`] can sum.
pub(crate) const MOST_LINES: u16 = 256;

/// Sums over the studied lines, for one sample and the gap before it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    /// The sample's brightness, in eight bits.
    pub(crate) level: u16,
    /// The heights of the edges in the gap, in eight bits.
    pub(crate) weight: u16,
    /// Each of those heights, times how far across the gap its edge is.
    pub(crate) moment: u16,
}

impl Column {
    pub(crate) const EMPTY: Self = Self {
        level: 0,
        weight: 0,
        moment: 0,
    };

    /// How far across the gap its edges are on average.
    pub(crate) fn across(&self) -> u32 {
        div(u32::from(self.moment) * SAMPLE, self.weight.into())
    }
}

/// Sums over all the edges of a capture.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) count: u32,
    /// Of their heights, and of the steepest step of each, in eight bits.
    heights: u32,
    pub(crate) steps: u32,
    /// Of how far each of those steps is above the noise.
    margins: u32,
}

impl Tally {
    /// Whether the edges are high on average. The small steps of a slope make false grids.
    pub(crate) fn is_bold(&self) -> bool {
        self.heights > self.count * 36
    }

    /// Whether the edges are well above the noise. If not, they are slopes that noise has lifted.
    pub(crate) fn is_clear(&self) -> bool {
        self.margins > self.steps / 4
    }

    /// Whether the edges are over within a pixel or so, if a line of `samples` has this total. The
    /// steepest places of a smooth pattern can lie on a grid too.
    pub(crate) fn is_sharp(&self, total: u32, samples: u16) -> bool {
        // In 256ths: how much lower than the steepest step its neighbours are, and the square of a
        // sample's length in pixels. The limit is that of a rise time of about 1.3 pixels.
        let drop = PIXEL.saturating_sub(scale(self.heights - self.steps, PIXEL / 2, self.steps));
        let length = div(total, samples.into()).pow(2) / PIXEL;
        drop * (length + PIXEL * 3 / 5) >= length * PIXEL
    }
}

/// The height of the edge that is steepest in the middle one of three steps, and how far across
/// that step it lies. The steps are signed so that the middle one is positive.
pub(crate) fn locate(before: i32, step: i32, after: i32) -> (i32, u32) {
    let (before, after) = (before.max(0), after.max(0));
    let height = before + step + after;
    let centroid = (step + 3 * after - before).min(2 * height).max(0);
    (height, div(centroid as u32 * (SAMPLE / 2), height as u32))
}

/// Adds a line to the columns and its edges to the tally, and returns the columns of its first and
/// last edge. The line starts at the column `late`, and steps of up to `noise` are no edges.
pub(crate) fn study(
    line: &[impl Sample],
    columns: &mut [Column],
    late: u16,
    noise: i32,
    tally: &mut Tally,
) -> [u16; 2] {
    let reach = columns.len() / ECHO_REACH;
    let columns = columns.get_mut(late.into()..).unwrap_or_default();
    let (mut echo, mut echo_end) = (0, 0);
    let mut outermost = [0; 2];
    let (mut before, mut step) = (0, 0);
    let mut previous = line.first().map_or(0, brightness);
    let mut gap: Option<&mut Column> = None;
    for (x, (sample, column)) in line.iter().zip(columns).enumerate() {
        let level = brightness(sample);
        column.level += (level >> 4) as u16;
        let after = level - previous;
        if step > noise || step < -noise {
            let sign = step.signum();
            let (before, step, after) = (before * sign, step * sign, after * sign);
            if step > before && step >= after && (step > echo || x > echo_end) {
                if step / ECHO_LOSS >= echo || x > echo_end {
                    (echo, echo_end) = (step / ECHO_LOSS, x + reach);
                }
                let (height, across) = locate(before, step, after);
                let weight = ((height - noise) as u32 >> 4).min(255);
                if let Some(gap) = gap {
                    gap.weight += weight as u16;
                    gap.moment += ((weight * across + SAMPLE / 2) / SAMPLE) as u16;
                }
                tally.count += 1;
                tally.margins += (step - noise) as u32 >> 4;
                tally.heights += height as u32 >> 4;
                tally.steps += step as u32 >> 4;
                outermost[1] = late + x as u16 - 1;
                if outermost[0] == 0 {
                    outermost[0] = outermost[1];
                }
            }
        }
        (before, step, previous, gap) = (step, after, level, Some(column));
    }
    outermost
}
