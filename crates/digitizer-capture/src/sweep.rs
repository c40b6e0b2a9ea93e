//! Measuring the phase at the true clock.

use crate::fourier::{HALF_TURN, UNIT_BITS, phasor, polar};
use crate::schedule::{Extras, Schedule};
use crate::{Capture, CaptureError, Clock, PIXEL, Workspace, div, scale};

/// The lines of each capture, beside line 0.
const LINES: u16 = 4;

/// Finds the phase at which the edges are steepest, with the samples in step with the pixels.
///
/// A digitizer's own delay may be partly a share of a sample, so the phase that was found at other
/// dividers is only near the mark.
#[derive(Clone, Debug)]
pub struct Sweep {
    schedule: Schedule,
    steepness: [u32; Self::PHASES.len()],
    count: usize,
}

impl Sweep {
    /// The phases to capture at, in 256ths of a sample. The first comes twice, to show motion.
    pub const PHASES: [u8; 9] = [0, 32, 64, 96, 128, 160, 192, 224, 0];

    /// A sweep on the lines around this one, in a frame of so many.
    pub(crate) fn around(y: u16, lines: u16) -> Self {
        let first = y.saturating_sub(LINES / 2);
        Self {
            schedule: Schedule::new(lines, first..first + LINES, LINES, Extras::None),
            steepness: [0; Self::PHASES.len()],
            count: 0,
        }
    }

    /// Starts a capture of those lines.
    pub fn capture<'a, const SAMPLES: usize>(
        &self,
        workspace: &'a mut Workspace<SAMPLES>,
        samples: u16,
    ) -> Result<Capture<'a>, CaptureError> {
        Capture::scheduled(workspace, samples, self.schedule.clone())
    }

    /// Takes in the capture at the next phase.
    pub fn add(&mut self, capture: &Capture<'_>) -> Result<(), CaptureError> {
        if let Some(slot) = self.steepness.get_mut(self.count) {
            *slot = capture.tally()?.steps;
            self.count += 1;
        }
        Ok(())
    }

    /// How much later than the sync the video is, in 256ths of a pixel. `None` if the sweep does not
    /// show it.
    pub fn delay(&self, clock: &Clock, samples_per_pixel: u8) -> Option<i32> {
        let rough = i32::from(clock.phase) - PIXEL as i32 / 2;
        let most = self.steepness.into_iter().max().unwrap_or(0);
        let [turn @ .., again] = self
            .steepness
            .map(|steepness| scale(steepness, 1024, most) as i32);
        let (mut x, mut y) = (0, 0);
        for (steepness, phase) in turn.into_iter().zip(Self::PHASES) {
            let (cos, sin) = phasor(u32::from(phase) << 24);
            (x, y) = (x + steepness * cos, y + steepness * sin);
        }
        let (swing, steepest) = polar(x >> UNIT_BITS, y >> UNIT_BITS);
        if swing < 32 + 8 * turn[0].abs_diff(again) {
            return None;
        }
        // The edges are then midway between two samples. The rough delay says between which.
        let boundary = (steepest.wrapping_add(HALF_TURN) >> 24) as i32;
        let error = i32::from((boundary - rough * i32::from(samples_per_pixel)) as i8);
        Some(rough + error.signum() * div(error.unsigned_abs(), samples_per_pixel.into()) as i32)
    }
}
