//! Where `poll` gets its modes from: a catalogue, with or without a memory. A table that was
//! planned while compiling is the third kind.

use crate::Refusal;
use crate::chip::Sampler;
use crate::state::State;
use digitizer_core::Memory;
use digitizer_timing::{Catalogue, Measurement, Timing};

/// Finds the mode for a source, and its registers.
pub trait ModeSource<C: Sampler> {
    /// The modes to choose among.
    fn catalogue(&self) -> Catalogue<'_>;

    /// Takes in what the user has set since the last poll.
    fn before_poll(&mut self, _: &mut State<C>) {}

    /// The mode for a source that has settled.
    fn identify(&mut self, state: &mut State<C>, source: &Measurement) -> Option<Timing>;

    /// Stages a mode that [`identify`](Self::identify) gave.
    fn stage(&self, state: &mut State<C>, mode: &Timing) -> Result<(), Refusal<C::Rule>> {
        state.stage_mode(mode)
    }
}

impl<C: Sampler> ModeSource<C> for &Catalogue<'_> {
    fn catalogue(&self) -> Catalogue<'_> {
        **self
    }

    fn before_poll(&mut self, state: &mut State<C>) {
        if let (Some(source), true) = (
            state.follower.measurement(),
            state.tuning.selection.is_choice_new(),
        ) {
            let source = C::interpret(self, *source);
            state.tuning.selection.weigh_choice(self, &source, true);
        }
    }

    fn identify(&mut self, state: &mut State<C>, source: &Measurement) -> Option<Timing> {
        let fastest_hz = C::fastest_hz(&state.config);
        state.tuning.selection.identify(self, source, fastest_hz)
    }
}

/// A catalogue, and the user's settings for each source.
#[derive(Debug)]
pub struct Remembering<'a, const N: usize> {
    /// The modes.
    pub catalogue: &'a Catalogue<'a>,
    /// The settings.
    pub memory: &'a mut Memory<N>,
}

impl<C: Sampler, const N: usize> ModeSource<C> for Remembering<'_, N> {
    fn catalogue(&self) -> Catalogue<'_> {
        *self.catalogue
    }

    fn before_poll(&mut self, state: &mut State<C>) {
        self.catalogue.before_poll(state);
        if state.follower.has_picture() {
            self.memory.store(state.kept());
        } else if state.mode().is_none() {
            // As after `init`, the driver no longer has the last source's settings.
            self.memory.look_away();
        }
    }

    fn identify(&mut self, state: &mut State<C>, source: &Measurement) -> Option<Timing> {
        if let Some(kept) = self.memory.recall(source) {
            state.tuning.selection.recall_choice(kept.mode);
            // With the old mode too, since two sources can share one.
            state.stage_adjustments(&kept.adjustments);
        }
        ModeSource::identify(&mut self.catalogue, state, source)
    }
}
