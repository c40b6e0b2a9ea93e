//! The coarse-offset procedure of register 23h, as a state machine.

use crate::Channel;
use crate::regs::{ClampLevel, SogThresholdAndClamp};

const HIGHEST: i8 = 31;

/// Walks each channel's offset down from the top until its blank level reaches the target. That
/// takes 63 readings at most. Arrays are in the order of [`Channel::ALL`].
pub(crate) struct OffsetSearch {
    targets: [i16; 3],
    pub(crate) steps: [i8; 3],
    pub(crate) done: [bool; 3],
}

impl OffsetSearch {
    /// 1/64, at which the datasheet gives the ALC 30 ms to settle on the slowest lines.
    pub(crate) const FILTER: u8 = 6;
    pub(crate) const SETTLE_MS: u32 = 30;

    pub(crate) fn new(clamps: SogThresholdAndClamp) -> Self {
        // Blank belongs at code 32, clear of clipping, or at 512. The ALC reports the code less 512.
        let target = |level| {
            if level == ClampLevel::Bottom {
                32 - 512
            } else {
                0
            }
        };
        Self {
            targets: [clamps.red(), clamps.green(), clamps.blue()].map(target),
            steps: [HIGHEST; 3],
            done: [false; 3],
        }
    }

    /// Takes the levels at the present steps. Says whether the search is over, or which channel
    /// is out of reach.
    pub(crate) fn step(&mut self, levels: [i16; 3]) -> Result<bool, Channel> {
        for channel in Channel::ALL {
            let index = channel as usize;
            let excess = levels[index] - self.targets[index];
            match self.steps[index] {
                _ if self.done[index] => {}
                HIGHEST if excess <= -4 => return Err(channel),
                _ if excess <= 0 => self.done[index] = true,
                steps if steps == -HIGHEST => return Err(channel),
                steps => self.steps[index] = steps - 1,
            }
        }
        Ok(self.done == [true; 3])
    }
}
