//! The sampling phase: choosing one from its scores, and spreading it over a pixel.

use crate::math::ratio;

/// The outcome of a phase search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct PhaseChoice {
    /// The phase that is now set.
    pub phase: u8,
    /// How many phases the good stretch around it has.
    pub width: u8,
}

/// The middle of the widest stretch, around the circle, that scores in the top quarter of the
/// range. `None` if the scores span no more than `noise`.
pub fn choose_phase<const N: usize>(scores: &[u32; N], noise: u32) -> Option<PhaseChoice> {
    let (low, high) = scores.iter().fold((u32::MAX, 0), |(low, high), &score| {
        (low.min(score), high.max(score))
    });
    let span = high.checked_sub(low).filter(|span| *span > noise)?;
    let (mut run, mut width, mut last) = (0, 0, 0);
    // Twice round, so that a stretch across the wrap is seen whole. The lowest score ends it.
    for index in 0..2 * N {
        run = if high - scores[index % N] <= span / 4 {
            run + 1
        } else {
            0
        };
        if run > width {
            (width, last) = (run, index);
        }
    }
    Some(PhaseChoice {
        phase: ((last - width / 2) % N) as u8,
        width: width as u8,
    })
}

/// Converts between a phase across a whole pixel and a chip's phase within one sample.
#[derive(Clone, Copy, Debug)]
pub struct PixelPhase {
    /// The chip's phases in one sample.
    pub steps: u8,
    /// The one of them that is the default.
    pub default_step: u8,
    /// The samples that the chip sends of each pixel. By default the middle one is kept.
    pub samples: u8,
}

impl PixelPhase {
    const fn pixel(&self) -> u32 {
        self.steps as u32 * self.samples as u32
    }

    const fn default_place(&self) -> u32 {
        (self.samples / 2) as u32 * self.steps as u32 + self.default_step as u32
    }

    /// The sample to keep and the chip's phase, for an [adjustment](crate::Adjustments::with_phase).
    pub const fn split(&self, adjustment: i8) -> (u8, u8) {
        // A negative adjustment is the same as that much less than a whole pixel.
        let later = (adjustment.cast_unsigned() as u32 * self.pixel() + 128) / 256;
        let place = remainder(self.default_place() + later, self.pixel());
        let steps = self.steps as u32;
        (ratio(place, steps) as u8, remainder(place, steps) as u8)
    }

    /// Undoes [`split`](Self::split).
    pub const fn join(&self, sample: u8, step: u8) -> i8 {
        let place = sample as u32 * self.steps as u32 + step as u32;
        let later = place + self.pixel() - self.default_place();
        ratio(later * 256 + self.pixel() / 2, self.pixel()) as i8
    }
}

const fn remainder(dividend: u32, divisor: u32) -> u32 {
    dividend - ratio(dividend, divisor) * divisor
}
