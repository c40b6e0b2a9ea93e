//! Staging a start, a mode or a config.

use super::{State, Tuning};
use crate::chip::Sampler;
use crate::{Error, Refusal};
use digitizer_timing::Timing;

impl<C: Sampler> State<C> {
    /// The mode that the chip is set up for.
    pub const fn mode(&self) -> Option<&Timing> {
        self.tuning.selection.mode.as_ref()
    }

    /// Starts again from the idle state of the config.
    pub fn start_idle(&mut self) -> Result<(), Refusal<C::Rule>> {
        let mut image = *C::UNPLANNED;
        C::plan(&self.config, None, &mut image)?;
        C::keep_through_init(self, &mut image);
        self.start_from(&image);
        Ok(())
    }

    /// Starts again from an image that was planned for the state's config.
    pub fn start_from(&mut self, image: &C::Image) {
        self.tuning = Tuning::untouched();
        self.restart(image);
        C::on_init(self);
    }

    /// Plans a mode under `config`, with the user's adjustments.
    pub fn plan(
        &self,
        config: &C::Config,
        mode: &Timing,
        image: &mut C::Image,
    ) -> Result<(), Refusal<C::Rule>> {
        match self.tuning.planner {
            Some(planner) => planner(config, &self.tuning.adjustments, mode, image).map(drop),
            None => C::plan(config, Some(mode), image),
        }
    }

    /// Says whether the chip can take a mode, and changes nothing.
    pub fn check_mode<E>(&self, mode: Timing) -> Result<(), Error<E, C::Rule>> {
        let mut image = *C::UNPLANNED;
        self.plan(&self.config, &mode, &mut image)
            .map_err(|reason| Error::Unsupported { mode, reason })
    }

    /// Plans a mode, and stages it.
    pub fn stage_mode(&mut self, mode: &Timing) -> Result<(), Refusal<C::Rule>> {
        let mut image = *C::UNPLANNED;
        self.plan(&self.config, mode, &mut image)?;
        self.stage_planned(mode, &mut image);
        Ok(())
    }

    pub(crate) fn stage_planned(&mut self, mode: &Timing, image: &mut C::Image) {
        C::stage_mode(self, mode, image);
        self.shadow
            .stage_defaults(image.as_ref(), C::MODE_DEFAULTS, self.user_settings);
        self.tuning.selection.mode = Some(*mode);
    }

    /// Notes that the user has set a mode. `poll` then compares it with the source.
    pub fn note_chosen(&mut self, mode: &Timing) {
        self.tuning.selection.set_by_user(mode);
        self.follower.look_again();
    }

    /// Notes that the chip is no longer set up for a mode.
    pub fn forget_mode(&mut self) {
        self.tuning.selection.mode = None;
        self.tuning.selection.recall_choice(None);
        self.follower.note_no_mode();
    }

    /// Plans a new config, and stages it. The mode is kept if it still works. If not, that is an
    /// error, unless the input has changed as well: the new one has a source of its own.
    pub fn stage_config<E>(&mut self, config: &C::Config) -> Result<(), Error<E, C::Rule>> {
        let (mut idle, mut planned) = (*C::UNPLANNED, *C::UNPLANNED);
        C::plan(config, None, &mut idle)?;
        let outcome = self
            .mode()
            .map(|mode| (*mode, self.plan(config, mode, &mut planned)));
        match outcome {
            Some((mode, Ok(()))) => self.stage_planned_config(config, Some(&mode), &mut planned),
            Some((mode, Err(reason))) if C::is_same_input(config, &self.config) => {
                return Err(Error::Unsupported { mode, reason });
            }
            _ => self.stage_planned_config(config, None, &mut idle),
        }
        // Modes that were planned while compiling do not hold for this config.
        self.tuning.planner.get_or_insert(|config, _, mode, image| {
            C::plan(config, Some(mode), image).map(|()| *mode)
        });
        Ok(())
    }

    /// Stages a config and a mode that were planned together, as `image`.
    pub fn stage_plan(&mut self, config: &C::Config, mode: &Timing, image: &C::Image) {
        let mut adjusted = *C::UNPLANNED;
        let is_adjusted = self.tuning.planner.is_some_and(|plan| {
            plan(config, &self.tuning.adjustments, mode, &mut adjusted).is_ok()
        });
        let mut image = if is_adjusted { adjusted } else { *image };
        self.stage_planned_config(config, Some(mode), &mut image);
        self.note_chosen(mode);
    }

    fn stage_planned_config(
        &mut self,
        config: &C::Config,
        mode: Option<&Timing>,
        image: &mut C::Image,
    ) {
        let new_input = !C::is_same_input(config, &self.config);
        if new_input {
            self.follower.restart();
            self.tuning.selection.disown();
        }
        self.follower.look_again();
        self.config = *config;
        self.tuning.selection.mode = mode.copied();
        C::stage_config(self, new_input, mode, image);
        self.shadow
            .stage_defaults(image.as_ref(), C::MODE_DEFAULTS, self.user_settings);
        self.stage_levels();
    }
}
