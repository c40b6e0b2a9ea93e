//! Each channel's black and white.

use crate::div;
use crate::sample::{Sample, brightness, codes};

/// The 10-bit codes of red, green and blue, or of Cr, Y and Cb.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Levels {
    /// The level of the blanking.
    pub black: [u16; 3],
    /// The highest level that the channel holds for some samples, if that is half of the scale
    /// above black. It is white only if the picture has white in it.
    pub white: [Option<u16>; 3],
    /// Whether one and the same patch is so bright in all three channels.
    #[doc(hidden)]
    pub has_bright_patch: bool,
}

impl Levels {
    /// The last of the `plateaus` is that of each sample's darkest channel.
    pub(crate) fn of(plateaus: &[Plateau; 4], black: [u16; 3]) -> Self {
        let mut white = [None; 3];
        for ((white, plateau), black) in white.iter_mut().zip(plateaus).zip(black) {
            *white = plateau.white(black);
        }
        Self {
            black,
            white,
            has_bright_patch: plateaus[3].white(black[1]).is_some(),
        }
    }
}

/// What a line holds, on the supposition that it is blank.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Blank {
    /// Each channel's mean.
    pub(crate) codes: [u16; 3],
    /// The mean step in brightness from one sample to the next.
    pub(crate) noise: i32,
}

impl Blank {
    /// Measures a stretch that is clear of the sync pulses, also of those in the middle of a line.
    pub(crate) fn of(line: &[impl Sample]) -> Self {
        let stretch = line
            .get(line.len() * 5 / 8..line.len() * 7 / 8)
            .unwrap_or_default();
        let (mut sums, mut steps) = ([0; 3], 0);
        for (sample, next) in stretch.iter().zip(stretch.iter().skip(1)) {
            for (sum, code) in sums.iter_mut().zip(codes(sample)) {
                *sum += u32::from(code);
            }
            steps += brightness(sample).abs_diff(brightness(next));
        }
        let count = stretch.len().saturating_sub(1) as u32;
        Self {
            codes: sums.map(|sum| div(sum + count / 2, count) as u16),
            noise: div(steps, count) as i32,
        }
    }

    pub(crate) fn brightness(&self) -> i32 {
        brightness(&self.codes)
    }
}

/// The highest level that one channel has been seen to hold.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Plateau {
    /// The sample that began it. Those near it are averaged, so that noise does not raise it.
    first: u16,
    count: u16,
    sum: u32,
}

impl Plateau {
    /// The samples that make a level certain, and the most that are averaged.
    const FEWEST: u16 = 4;
    const MOST: u16 = 1024;

    /// Takes in some of the flat places of a line. Steps of under `noise` in brightness are no edges.
    pub(crate) fn study(plateaus: &mut [Self; 4], line: &[impl Sample], noise: i32) {
        let margin = (noise / 4) as u16;
        let mut rest = line;
        while let [before, _, middle, _, after, ..] = rest {
            rest = rest.get(line.len() / 128 + 1..).unwrap_or_default();
            let level = brightness(middle);
            if (level - brightness(before)).abs() + (level - brightness(after)).abs() < noise / 2 {
                let [red, green, blue] = codes(middle);
                let codes = [red, green, blue, red.min(green).min(blue)];
                for (plateau, code) in plateaus.iter_mut().zip(codes) {
                    plateau.add(code, margin);
                }
            }
        }
    }

    fn add(&mut self, code: u16, margin: u16) {
        if code > self.first + margin {
            *self = Self {
                first: code,
                count: 1,
                sum: code.into(),
            };
        } else if code + margin >= self.first && self.count < Self::MOST {
            self.count += 1;
            self.sum += u32::from(code);
        }
    }

    fn white(&self, black: u16) -> Option<u16> {
        let count = u32::from(self.count);
        let mean = div(self.sum + count / 2, count) as u16;
        (self.count >= Self::FEWEST && mean >= black + 512).then_some(mean)
    }
}
