//! The timing that the registers are judged by.

use super::framing::{Framing, Offsets};
use digitizer_timing::{Measurement, Timing};

/// The most samples of a pixel that any chip sends.
pub(super) const MOST_SCALE: u16 = 16;

/// A driver's planner, with the config that a dump shows.
pub(super) trait Planner {
    /// The registers that hold the divider.
    const DIVIDER: [u8; 2];

    /// The registers for a timing at so many samples a clock, or at the planner's own choice.
    fn plan(&self, timing: &Timing, scale: Option<u16>) -> Option<Vec<u8>>;

    /// What an image's registers say of the raster, if the source is in this timing.
    fn framing(&self, image: &[u8], timing: &Timing) -> Framing;
}

/// A timing, its plan, and how the dump differs from that.
#[derive(Clone, Debug)]
pub(super) struct Match {
    pub mode: Timing,
    pub scale: u16,
    /// The pixels that were added to the listed mode's line.
    pub extra: i16,
    pub planned: Vec<u8>,
    pub offsets: Offsets,
}

impl Match {
    pub fn distance(&self) -> i32 {
        self.offsets.distance() + i32::from(self.extra.abs())
    }

    pub fn is_same_window(&self) -> bool {
        self.offsets.is_same_window(self.scale)
    }

    pub fn samples(&self) -> u16 {
        self.mode.h_total().saturating_mul(self.scale)
    }
}

/// What the registers are judged by.
#[derive(Debug, Default)]
pub(super) struct Reference {
    /// The known timings that suit the divider, the nearest first. Empty for a timing of the user's own.
    pub matches: Vec<Match>,
    /// The line as the window and HSOUT draw it, in samples.
    pub drawn: Option<Timing>,
}

impl Reference {
    pub fn best(&self) -> Option<&Match> {
        self.matches.first()
    }

    /// The rates at which the source's lines may come, the likeliest first.
    pub fn line_rates(&self, signal: Option<Measurement>) -> Vec<f64> {
        /// VESA lets a source's clock be 0.5 % off, and 59.94 Hz passes for 60.
        const SOURCE_SLACK: f64 = 0.007;
        let Some(signal) = signal else {
            return Vec::new();
        };
        let nominal = self.matches.iter().map(|found| {
            let rate = f64::from(found.mode.pixel_hz()) / f64::from(found.mode.h_total());
            (rate, SOURCE_SLACK)
        });
        let is_guess = self.best().is_none_or(|best| best.mode.is_fallback());
        let measured = signal.line_rate_hz().filter(|_| is_guess).map(|rate| {
            let slack = f64::from(signal.line_rate_permille()) / 1000.0;
            (f64::from(rate), slack + SOURCE_SLACK)
        });
        let spread = |(rate, slack): (f64, f64)| [rate, rate * (1.0 - slack), rate * (1.0 + slack)];
        nominal.chain(measured).flat_map(spread).collect()
    }
}
