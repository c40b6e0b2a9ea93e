//! A digitizer's signal chain, in figures that belong to neither chip.

use super::raster::Window;
use crate::{Receiver, Source};
use core::ops::RangeInclusive;
use digitizer_regs::tvp700x::ChromaOrder;

/// What a chip is set to do with a source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chain {
    pub(crate) source: Source,
    pub(crate) clock: Clock,
    /// Red, green and blue.
    pub(crate) channels: [Channel; 3],
    /// Where the clamp pulse lies, or `None` for one from outside, which is taken to be right.
    pub(crate) clamp: Option<Span>,
    /// Where the automatic level control looks. It averages many lines.
    pub(crate) level_control: Option<Span>,
    pub(crate) matrix: Option<Matrix>,
    /// The lowest and the highest code of each bus.
    pub(crate) limits: [(f32, f32); 3],
    pub(crate) subsampling: Option<Subsampling>,
    /// With embedded sync, the lines on which the F bit turns to 0 and to 1.
    pub(crate) embedded_sync: Option<[i32; 2]>,
    /// Whether the data clock's edge comes while the data is changing.
    pub(crate) sparkles: bool,
    pub(crate) window: Window,
    pub(crate) hsout: i32,
    pub(crate) receiver: Receiver,
}

/// A stretch of a line, in the source's clocks.
pub(crate) type Span = (f64, f64);

/// The sampling clock against the source's line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    pub(crate) samples: u16,
    /// The source's clocks from one sample to the next.
    pub(crate) step: f64,
    /// The time of sample 0.
    pub(crate) first: f64,
    pub(crate) locked: bool,
    /// Whether the pulses around VSYNC reach the PLL.
    pub(crate) disturbed: bool,
}

impl Clock {
    /// The nearest number of samples to this many of the source's clocks.
    pub(crate) fn samples_in(&self, clocks: f64) -> i32 {
        (clocks / self.step + 0.5_f64.copysign(clocks)) as i32
    }

    /// The stretch that starts some samples after an edge, and lasts for some more.
    pub(crate) fn span(&self, edge: f64, start: u8, samples: u16) -> Span {
        let from = edge + f64::from(start) * self.step;
        (from, from + f64::from(samples) * self.step)
    }
}

/// A PLL's settings.
pub(crate) struct Pll {
    /// The VCO's periods in a line, and in a sample.
    pub(crate) divider: u32,
    pub(crate) post_divider: u32,
    pub(crate) range_mhz: RangeInclusive<f64>,
    /// The phase that is set and the one after a reset, as parts of a sample.
    pub(crate) phase: f64,
    pub(crate) reset_phase: f64,
    pub(crate) disturbed: bool,
}

impl Pll {
    /// A guess at how far beyond its printed range a VCO still locks.
    const MARGIN: f64 = 0.05;

    /// The clock that it makes from a source, if the divider gives any.
    pub(crate) fn clock(&self, source: &Source) -> Option<Clock> {
        let samples = Some(self.divider / self.post_divider).filter(|&samples| samples != 0)?;
        let source_mhz = f64::from(source.timing.pixel_hz()) / 1e6;
        let wanted = source_mhz * f64::from(self.divider) / f64::from(source.timing.h_total());
        let slowest = self.range_mhz.start() * (1.0 - Self::MARGIN);
        let fastest = self.range_mhz.end() * (1.0 + Self::MARGIN);
        let step = source_mhz * f64::from(self.post_divider) / wanted.clamp(slowest, fastest);
        let video_delay = match source.eye_centre() {
            Some(centre) => (centre - 0.5) * f64::from(source.clocks_per_pixel()),
            None => (self.reset_phase - 0.5) * step,
        };
        Some(Clock {
            samples: samples as u16,
            step,
            first: self.phase * step - video_delay,
            locked: (slowest..=fastest).contains(&wanted),
            disturbed: self.disturbed,
        })
    }
}

/// What holds a channel's DC level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Restorer {
    /// The clamp pulse.
    Pulse,
    /// The lowest voltage of the line.
    SyncTip,
    /// Nothing, so that the coupling capacitor takes the line's mean away.
    None,
}

/// One converter, and the digital gain and offset after it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Channel {
    pub(crate) restorer: Restorer,
    /// Zero if no signal reaches the converter.
    pub(crate) codes_per_mv: f32,
    /// The converter's code for the voltage that is clamped.
    pub(crate) clamped_code: f32,
    pub(crate) fine_gain: f32,
    /// The converter's code that is taken for blanking, and the code that is sent for it.
    pub(crate) blank_in: f32,
    pub(crate) blank_out: f32,
}

impl Channel {
    pub(crate) fn convert(&self, millivolts: f32) -> f32 {
        let code = self.clamped_code + millivolts * self.codes_per_mv;
        f32::from((code.clamp(0.0, 1023.0) + 0.5) as u16)
    }

    pub(crate) fn scale(&self, code: f32) -> f32 {
        (self.blank_out + (code - self.blank_in) * self.fine_gain).clamp(0.0, 1023.0)
    }
}

/// A colour matrix. Its rows and columns are in the order red, green, blue.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matrix {
    pub(crate) rows: [[f32; 3]; 3],
    /// The codes that stand for zero before it and after it.
    pub(crate) zero_in: [f32; 3],
    pub(crate) zero_out: [f32; 3],
}

impl Matrix {
    pub(crate) fn apply(&self, codes: [f32; 3]) -> [f32; 3] {
        let [r, g, b] = [0, 1, 2].map(|bus| codes[bus] - self.zero_in[bus]);
        [0, 1, 2].map(|bus| {
            let row = self.rows[bus];
            self.zero_out[bus] + row[0] * r + row[1] * g + row[2] * b
        })
    }
}

/// The 4:2:2 formatter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subsampling {
    pub(crate) filtered: bool,
    pub(crate) order: ChromaOrder,
    /// The bus that carries chroma.
    pub(crate) bus: usize,
}
