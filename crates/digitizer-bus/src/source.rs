//! Where `poll` gets its modes from: a catalogue, with or without a memory. A table that was
//! planned while compiling is the third kind.

use crate::Refusal;
use crate::chip::Sampler;
use crate::state::State;
use digitizer_core::Memory;
use digitizer_core::driver::Owner;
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
        let has_new_choice = state.tuning.selection.is_choice_new();
        self.catalogue.before_poll(state);
        let owner = state.tuning.selection.owner;
        if matches!(owner, Owner::First | Owner::Nobody) {
            self.memory.look_away();
        }
        let Some(source) = state.measurement() else {
            return;
        };
        let now = state.kept();
        if self.memory.is_present(&source) {
            if state.follower.has_picture() {
                self.memory.amend(&source, |kept| *kept = now);
                state.tuning.selection.owner = Owner::Recalled;
            }
            return;
        }

        // The source was measured without this memory. What the user has set since then is meant
        // for it, and all else is left over from the source before.
        if owner == Owner::Measured {
            self.memory
                .amend(&source, |kept| kept.adjustments = now.adjustments);
        }
        if has_new_choice && now.mode.is_some() && owner != Owner::First {
            self.memory.amend(&source, |kept| kept.mode = now.mode);
        }
        state.tuning.selection.disown();
        if state.follower.has_picture() {
            // So that it is identified again, and recalled.
            state.follower.distrust();
        }
    }

    fn identify(&mut self, state: &mut State<C>, source: &Measurement) -> Option<Timing> {
        let owner = core::mem::replace(&mut state.tuning.selection.owner, Owner::Recalled);
        if let Some(kept) = self.memory.recall(source, owner == Owner::First) {
            state.tuning.selection.recall_choice(kept.mode);
            // Two sources can share a mode. The output changes then too, which is news.
            if state.follower.has_picture() && kept.adjustments != state.adjustments() {
                state.follower.note_picture(true);
            }
            state.stage_adjustments(&kept.adjustments);
        }
        ModeSource::identify(&mut self.catalogue, state, source)
    }
}
