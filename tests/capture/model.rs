//! A source and a digitizer in floating point, which share no code with the simulator.

use super::pictures::Picture;
use digitizer_capture::{Analysis, Capture, Evidence, Search, Workspace};
use digitizer_timing::Timing;
use fastrand::Rng;

/// Where a source's pixels are.
#[derive(Clone, Copy, Debug)]
pub struct Raster {
    pub line_hz: f64,
    pub total: f64,
    pub lines: u16,
    /// The first column and line, the width and the height.
    pub window: [u16; 4],
}

impl Raster {
    pub fn of(timing: &Timing) -> Self {
        let (h, v, clocks) = (
            timing.horizontal(),
            timing.vertical(),
            u16::from(timing.clocks_per_pixel()),
        );
        Self {
            line_hz: f64::from(timing.pixel_hz()) / f64::from(timing.h_total()),
            total: f64::from(timing.h_total()) / f64::from(clocks),
            lines: timing.v_total(),
            window: [
                (h.sync + h.back) / clocks,
                v.sync + v.back,
                h.active / clocks,
                v.active,
            ],
        }
    }
}

/// What the source's amplifier and the cable do. Times are in pixels, and levels in 10-bit codes.
#[derive(Clone, Copy, Debug)]
pub struct Cable {
    /// From 10 % to 90 %.
    pub rise: f64,
    /// A single pole, in place of a Gaussian filter.
    pub is_one_pole: bool,
    /// Of the middle of an edge, against the sync.
    pub delay: f64,
    /// The echo's share of the signal, and its delay.
    pub echo: (f64, f64),
    /// Both are RMS.
    pub noise: f64,
    pub jitter: f64,
    pub black: f64,
    pub white: f64,
    /// How late the picture's top line is. That dies away over a tenth of its height.
    pub bend: f64,
    /// How much later the phase is at a line's end than at its start.
    pub drift: f64,
}

impl Cable {
    pub const GOOD: Self = Self {
        rise: 0.5,
        is_one_pole: false,
        delay: 0.0,
        echo: (0.05, 2.3),
        noise: 3.0,
        jitter: 0.02,
        black: 32.0,
        white: 960.0,
        bend: 0.0,
        drift: 0.0,
    };

    pub fn random(rise: f64, rng: &mut Rng) -> Self {
        Self {
            rise,
            is_one_pole: rng.bool(),
            delay: rng.f64() * 0.8 - 0.4,
            echo: (rng.f64() * 0.24 - 0.12, 1.0 + rng.f64() * 4.0),
            noise: 1.0 + rng.f64() * 9.0,
            jitter: rng.f64() * 0.06,
            black: f64::from(rng.u8(0..3)) * 32.0,
            white: 800.0 + rng.f64() * 223.0,
            ..Self::GOOD
        }
    }

    /// How far a step has risen, `time` after it.
    fn step(&self, time: f64) -> f64 {
        let bare = |time: f64| {
            if self.is_one_pole {
                1.0 - (0.5 * (-2.2 * time / self.rise).exp()).min(1.0)
            } else {
                // The logistic form of the normal distribution, good to 0.0002.
                let z = time * 2.563 / self.rise;
                1.0 / (1.0 + (-1.5976 * z - 0.070566 * z.powi(3)).exp())
            }
        };
        let time = time - self.delay;
        (bare(time) + self.echo.0 * bare(time - self.echo.1)) / (1.0 + self.echo.0)
    }
}

/// The pixels that a sample depends on.
const TAPS: usize = 10;

/// The steps of a pixel for which the taps are worked out.
const STEPS: usize = 128;

/// A picture on its way to a digitizer.
pub struct Signal<'a> {
    pub raster: Raster,
    pub cable: Cable,
    pub picture: &'a Picture,
}

impl Signal<'_> {
    /// Gives `take` each line of a frame, whose first sample is `phase` of a sample after the sync.
    pub fn sample(
        &self,
        divider: u16,
        phase: f64,
        rng: &mut Rng,
        mut take: impl FnMut(&[[u16; 3]]),
    ) {
        let (cable, [left, top, ..]) = (&self.cable, self.raster.window.map(usize::from));
        let taps: Vec<[f32; TAPS]> = (0..STEPS)
            .map(|step| {
                std::array::from_fn(|tap| {
                    let since = (step as f64 + 0.5) / STEPS as f64 + (TAPS - 3) as f64 - tap as f64;
                    ((cable.step(since) - cable.step(since - 1.0)) * (cable.white - cable.black)
                        / 255.0) as f32
                })
            })
            .collect();
        let normal: Vec<f32> = (0..3 * usize::from(divider) + 4096)
            .map(|_| (0..12).map(|_| rng.f32()).sum::<f32>() - 6.0)
            .collect();
        let pitch = ((self.raster.total + cable.drift) / f64::from(divider) * STEPS as f64) as f32;
        let (black, noise, jitter) = (
            cable.black as f32 + 0.5,
            cable.noise as f32,
            cable.jitter as f32 * STEPS as f32,
        );

        let mut pixels = vec![[0.0f32; 4]; self.raster.total as usize + 2 * TAPS];
        let mut line = vec![[0; 3]; divider.into()];
        for y in 0..usize::from(self.raster.lines) {
            pixels.fill([0.0; 4]);
            let row = y.checked_sub(top).and_then(|y| self.picture.rows.get(y));
            for (pixel, [red, green, blue]) in pixels[left + TAPS - 3..]
                .iter_mut()
                .zip(row.into_iter().flatten())
            {
                *pixel = [*red, *green, *blue, 0].map(f32::from);
            }
            // Half of the jitter's power is the line's, and half each sample's.
            let bent = 1.0 - y.saturating_sub(top) as f32 * 10.0 / f32::from(self.raster.window[3]);
            let late =
                (cable.bend as f32 * bent.max(0.0) + cable.drift as f32 / 2.0) * STEPS as f32;
            let start = phase as f32 * pitch - late + 0.7 * jitter * normal[rng.usize(..4096)];
            let randoms = normal[rng.usize(..4096)..]
                .chunks_exact(3)
                .zip(&normal[rng.usize(..4096)..]);
            for (x, (sample, (noises, shake))) in line.iter_mut().zip(randoms).enumerate() {
                let time = (start + x as f32 * pitch + 0.7 * jitter * shake) as u32 as usize;
                let mut sum = [black; 4];
                for (pixel, tap) in pixels[time / STEPS..][..TAPS]
                    .iter()
                    .zip(&taps[time % STEPS])
                {
                    sum = [
                        sum[0] + pixel[0] * tap,
                        sum[1] + pixel[1] * tap,
                        sum[2] + pixel[2] * tap,
                        sum[3] + pixel[3] * tap,
                    ];
                }
                for channel in 0..3 {
                    sample[channel] = ((sum[channel] + noise * noises[channel]) as u16).min(1023);
                }
            }
            take(&line);
        }
    }

    /// A capture at a phase that the analysis is not told.
    pub fn capture(&self, divider: u16, rng: &mut Rng) -> Evidence {
        let mut workspace = Workspace::<8192>::new();
        let mut capture = Capture::new(&mut workspace, divider, self.raster.lines).unwrap();
        self.sample(divider, rng.f64(), rng, |line| capture.push(line));
        capture.finish().unwrap()
    }

    /// A search with the limits of a TVP7002: 12 to 165 MHz, and a divider of up to 4,095.
    pub fn search(&self, guess: u16, known: &[Timing], rng: &mut Rng) -> Analysis {
        let limit = |hz: f64| (hz / self.raster.line_hz).min(4095.0) as u16;
        let mut search = Search::new(guess, self.raster.lines, limit(12e6) + 1..=limit(165e6));
        let mut workspace: Workspace = Workspace::new();
        while let Some(divider) = search.next_divider() {
            let mut capture = search.capture(&mut workspace, divider).unwrap();
            self.sample(divider, 0.5, rng, |line| capture.push(line));
            search.add(capture.finish().unwrap());
        }
        search.analysis(known)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The total is right to a tenth of a pixel, and the window to a pixel and a line.
    Right,
    /// The total or the window is left open, and nothing is wrong.
    Untold,
    Wrong,
}

pub fn judge(found: &Analysis, raster: &Raster) -> Verdict {
    let Ok(clock) = found.clock() else {
        return Verdict::Untold;
    };
    let is_near = |window: [u16; 4]| {
        window
            .iter()
            .zip(raster.window)
            .all(|(found, truth)| found.abs_diff(truth) <= 1)
    };
    match found.window() {
        _ if (f64::from(clock.total_hundredths) / 100.0 - raster.total).abs() > 0.1001 => {
            Verdict::Wrong
        }
        None => Verdict::Untold,
        Some(window) if is_near([window.x, window.y, window.width, window.height]) => {
            Verdict::Right
        }
        Some(_) => Verdict::Wrong,
    }
}
