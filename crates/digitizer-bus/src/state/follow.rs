//! Staging what a poll's reading calls for.

use super::State;
use crate::Event;
use crate::chip::Sampler;
use crate::source::ModeSource;
use digitizer_core::Memory;
use digitizer_core::driver::{Kept, Next};
use digitizer_timing::{Catalogue, Measurement, Reading, Timing};

impl<C: Sampler> State<C> {
    /// The last steady measurement, read in the way that fits the mode.
    pub fn measurement(&self) -> Option<Measurement> {
        let mode = Catalogue::new(self.tuning.selection.mode.as_slice());
        Some(C::interpret(&mode, *self.follower.measurement()?))
    }

    /// What a memory keeps for the present source.
    pub(crate) fn kept(&self) -> Kept {
        Kept {
            mode: self.tuning.selection.choice_in_use(),
            adjustments: self.adjustments(),
        }
    }

    /// Stores the user's settings under the source that was last measured, and says whether there
    /// was one.
    pub fn remember<const N: usize>(&self, memory: &mut Memory<N>) -> bool {
        let Some(measured) = self.measurement() else {
            return false;
        };
        memory.amend(&measured, |kept| *kept = self.kept());
        true
    }

    /// The event that is due, once nothing is left to write.
    pub(crate) fn take_event(&mut self) -> Option<Event<Timing, C::Rule>> {
        self.follower
            .take_event(self.tuning.selection.mode.as_ref())
    }

    /// Stages what a reading calls for. It returns an event that needs no write.
    pub(crate) fn react(
        &mut self,
        modes: &mut impl ModeSource<C>,
        reading: &Reading,
    ) -> Option<Event<Timing, C::Rule>> {
        let interval_ms = C::poll_interval_ms(&self.config);
        match self.follower.observe(reading, interval_ms) {
            Some(next @ (Next::SetUp | Next::Review)) => {
                let no_picture = self.set_up(modes, next).err()?;
                return self.follower.note_no_picture().then_some(no_picture);
            }
            Some(Next::Absent) => C::on_loss(self),
            Some(Next::Retune) => C::retune(self),
            None => C::on_unsettled(self, reading),
        }
        None
    }

    /// Identifies the source that has settled and stages its mode, or says why it gives no picture.
    fn set_up(
        &mut self,
        modes: &mut impl ModeSource<C>,
        next: Next,
    ) -> Result<(), Event<Timing, C::Rule>> {
        let Some(measured) = self.follower.measurement() else {
            return Ok(());
        };
        let measured = C::interpret(&modes.catalogue(), *measured);
        let mode = modes
            .identify(self, &measured)
            .ok_or(Event::Unknown(measured))?;
        let changed = self.mode() != Some(&mode);
        // A fallback is made from the counts, so the flip of one is no reason to set it.
        if next == Next::Review && (!changed || mode.is_fallback()) {
            return Ok(());
        }
        modes
            .stage(self, &mode)
            .map_err(|reason| Event::Unsupported { mode, reason })?;
        self.follower.note_picture(changed);
        Ok(())
    }
}
