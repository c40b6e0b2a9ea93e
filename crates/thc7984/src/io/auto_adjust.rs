//! Auto-adjust.

use super::{DelayNs, I2c, Thc7984, flavour};
use crate::capture::{Capture, Workspace};
use crate::{Adjusted, AutoAdjust, Error, Memory};

/// # Auto-adjust
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// Finds the source's true line total, phase and position in an ordinary still picture. It sets
    /// the mode and the [adjustments](Self::adjustments) for them, and stores both in `memory` for
    /// the source that was last measured. A `Memory::<0>` stores nothing.
    ///
    /// `capture` is called with trial settings in the chip: two to four times for a whole frame, and
    /// then nine times for a few lines. It should [`push`](Capture::push) each line that
    /// [`next_line`](Capture::next_line) asks for, and may give up by returning early. A `Monitor`
    /// does the same with 300 lines at most, and within a clock that you give.
    ///
    /// # Errors
    /// `NoMode` before a mode is set, `CannotTell` if the picture shows neither the line total nor
    /// the phase of a known mode,
    /// `Capture` if a line was missing, and `Unsupported` if the chip cannot take the true clock. The
    /// old settings are then back. After a bus error or a drop, the next call puts them back.
    pub async fn auto_adjust<const SAMPLES: usize, const N: usize>(
        &mut self,
        what: AutoAdjust,
        workspace: &mut Workspace<SAMPLES>,
        memory: &mut Memory<N>,
        delay: &mut impl DelayNs,
        capture: closure!((&mut Capture<'_>)),
    ) -> Result<Adjusted, Error<I::Error>> {
        self.0
            .auto_adjust(what, None, workspace, memory, delay, capture)
            .await
    }
}
