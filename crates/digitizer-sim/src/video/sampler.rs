//! One line's way through the chain, from the wires to the output buses.

use super::analog::Waveform;
use super::chain::{Chain, Restorer, Span};
use crate::Picture;
use digitizer_regs::tvp700x::ChromaOrder;

/// A guess at what VSYNC's pulses do to a PLL that does not coast: the part of a line by which
/// the picture's first line is out, and the lines in which the loop recovers.
const BEND: (f64, f64) = (0.03, 64.0);

/// One word in this many is latched wrongly when the data clock is out of place. It is a guess.
const SPARKLE: u64 = 64;

/// The level control's average is taken over this many lines, spread down the picture.
const LEVEL_LINES: i32 = 16;

/// The finalizer of SplitMix64, which makes neighbouring numbers look unrelated.
fn scramble(mut bits: u64) -> u64 {
    bits = bits.wrapping_add(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}

/// Turns 21 random bits into a nearly normal number with a deviation of 1.
fn bell(bits: u64) -> f32 {
    let sum = (bits & 127) + (bits >> 7 & 127) + (bits >> 14 & 127);
    (sum as f32 - 190.5) / 64.0
}

/// Samples one line.
pub(crate) struct Sampler<'a> {
    chain: &'a Chain,
    waveform: Waveform<'a>,
    /// The voltages that the clamps hold.
    clamped: [f32; 3],
    /// The time of sample 0.
    first: f64,
    seed: u64,
    /// SAV and EAV.
    timing_codes: Option<[[u16; 4]; 2]>,
    /// The last sample that was taken, which the chroma filter needs again.
    previous: Option<(i32, [f32; 3])>,
    /// The last voltages and their codes, since a flat colour gives the same ones again and again.
    converted: Option<([f32; 3], [f32; 3])>,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(chain: &'a Chain, picture: &'a dyn Picture, row: i32, seed: u64) -> Self {
        let (source, clock) = (&chain.source, &chain.clock);
        let (timing, v) = (&source.timing, source.timing.vertical());
        let (line, fields) = (
            f64::from(timing.h_total()),
            1 + i32::from(timing.is_interlaced()),
        );
        let seed = scramble(scramble(seed) ^ row as u64);

        // The clamps rest in VSYNC, and keep the level of the blank lines around it.
        let after_vsync = fields * i32::from(v.sync);
        let mut clamp_line = Waveform::new(source, picture, row.max(after_vsync));
        let pulse = chain
            .clamp
            .map_or([0.0; 3], |(from, to)| clamp_line.mean(from, to));
        let clamped = [0, 1, 2].map(|wire| match chain.channels[wire].restorer {
            Restorer::Pulse => pulse[wire],
            Restorer::SyncTip => clamp_line.lowest()[wire],
            Restorer::None => clamp_line.mean(0.0, line)[wire],
        });

        let slip = if !clock.locked {
            line * (seed % 1024) as f64 / 1024.0
        } else if clock.disturbed {
            let into_picture = row / fields - i32::from(v.sync + v.back);
            let left = (1.0 - f64::from(into_picture.max(0)) / BEND.1).max(0.0);
            -line * BEND.0 * left * left
        } else {
            0.0
        };
        Self {
            chain,
            waveform: Waveform::new(source, picture, row),
            clamped,
            first: clock.first + slip,
            seed,
            timing_codes: chain
                .embedded_sync
                .map(|starts| chain.window.timing_codes(timing, row, starts)),
            previous: None,
            converted: None,
        }
    }

    /// The converters' mean codes over a stretch of the picture's lines.
    pub(crate) fn mean_codes(chain: &Chain, picture: &dyn Picture, (from, to): Span) -> [f32; 3] {
        let (timing, v) = (&chain.source.timing, chain.source.timing.vertical());
        let top = i32::from(v.sync + v.back) << u8::from(timing.is_interlaced());
        let mut mean = [0.0; 3];
        for index in 0..LEVEL_LINES {
            let row = top + (2 * index + 1) * i32::from(v.active) / (2 * LEVEL_LINES);
            let mut sampler = Sampler::new(chain, picture, row, 0);
            let levels = sampler.waveform.mean(from, to);
            for (wire, channel) in chain.channels.iter().enumerate() {
                let code = channel.convert(levels[wire] - sampler.clamped[wire]);
                mean[wire] += code / LEVEL_LINES as f32;
            }
        }
        mean
    }

    /// What the buses carry at samples `x` and `x + 1`, which in 4:2:2 share their chroma.
    pub(crate) fn pair(&mut self, x: i32) -> [[u16; 3]; 2] {
        let mut pair = match self.chain.subsampling {
            None => [self.sample(x), self.sample(x + 1)].map(|codes| self.limit(codes)),
            Some(format) => {
                let before = match self.previous {
                    Some((at, codes)) if at == x - 1 => codes,
                    _ => self.sample(x - 1),
                };
                let (mut even, odd) = (self.sample(x), self.sample(x + 1));
                self.previous = Some((x + 1, odd));
                if format.filtered {
                    for bus in [0, 2] {
                        even[bus] = (before[bus] + 2.0 * even[bus] + odd[bus]) / 4.0;
                    }
                }
                let ([cr, y0, cb], [_, y1, _]) = (self.limit(even), self.limit(odd));
                let mut pair = [[0, y0, 0], [0, y1, 0]];
                (pair[0][format.bus], pair[1][format.bus]) = match format.order {
                    ChromaOrder::CbCr => (cb, cr),
                    ChromaOrder::CrCb => (cr, cb),
                };
                pair
            }
        };
        for (x, words) in (x..).zip(&mut pair) {
            if let Some(code) = self.timing_code(x) {
                *words = [0, code, code];
            }
            if self.chain.sparkles {
                let dice = scramble(!self.seed ^ x as u64);
                if dice.is_multiple_of(SPARKLE) {
                    words[1] ^= 0x200;
                }
            }
        }
        pair
    }

    /// One sample, after the converters, the digital gain and offset, and the matrix.
    fn sample(&mut self, x: i32) -> [f32; 3] {
        let chain = self.chain;
        let mut levels = self
            .waveform
            .at(self.first + f64::from(x) * chain.clock.step);
        if chain.source.video.noise_uv != 0 {
            let rms = chain.source.video.noise_uv as f32 / 1000.0;
            let dice = scramble(self.seed ^ x as u64);
            for (wire, level) in levels.iter_mut().enumerate() {
                *level += rms * bell(dice >> (21 * wire));
            }
        }
        if let Some((last, codes)) = self.converted
            && last == levels
        {
            return codes;
        }
        let codes = [0, 1, 2].map(|wire| {
            let channel = &chain.channels[wire];
            channel.scale(channel.convert(levels[wire] - self.clamped[wire]))
        });
        let codes = chain.matrix.as_ref().map_or(codes, |m| m.apply(codes));
        self.converted = Some((levels, codes));
        codes
    }

    fn limit(&self, codes: [f32; 3]) -> [u16; 3] {
        [0, 1, 2].map(|bus| {
            let (low, high) = self.chain.limits[bus];
            (codes[bus].clamp(low, high) + 0.5) as u16
        })
    }

    /// The word of SAV or EAV that takes the place of a sample.
    fn timing_code(&self, x: i32) -> Option<u16> {
        let [sav, eav] = self.timing_codes.as_ref()?;
        let window = &self.chain.window;
        let word = |code: &[u16; 4], start: i32| {
            let index = (x - start).rem_euclid(self.chain.clock.samples.into());
            code.get(index as usize).copied()
        };
        let start = i32::from(window.x);
        word(sav, start - 4).or_else(|| word(eav, start + i32::from(window.width)))
    }
}
