//! Staging a start, a mode or a config.

use super::State;
use crate::chip::Sampler;
use crate::choice::Choice;
use crate::tuning::{Act, Tuning};
use crate::{Description, Error, Refusal};
use digitizer_timing::Timing;

impl<C: Sampler> State<C> {
    /// The mode that the chip is set up for.
    pub const fn mode(&self) -> Option<&Timing> {
        self.tuning.mode.as_ref()
    }

    /// Whether the chip is powered and its outputs are driven, and the writes for that have reached it.
    pub fn is_switched_on(&self) -> bool {
        let is_pending = |address: &u8| self.shadow.is_dirty(*address);
        C::is_switched_on(self.shadow.image()) && !C::SWITCH_REGISTERS.iter().any(is_pending)
    }

    /// Stages the chip's power, and leaves its outputs and its other power modes alone.
    pub fn stage_power(&mut self, on: bool) {
        let (address, bit) = C::POWER_BIT;
        self.shadow.stage(address, bit, if on { bit } else { 0 });
    }

    /// Starts again from the idle state of the config.
    pub fn start_idle(&mut self) -> Result<(), Refusal<C::Rule>> {
        let mut image = *C::UNPLANNED;
        C::plan(&self.config, None, &mut image)?;
        C::keep_through_init(&self.config, self.shadow.image(), &mut image);
        self.start_from(&image);
        self.link_planner();
        Ok(())
    }

    /// Starts again from an image that was planned for the state's config.
    pub fn start_from(&mut self, image: &C::Image) {
        self.tuning = Tuning::untouched();
        self.restart(image);
        self.chip.on_init(&self.config);
    }

    /// Has every mode planned for the config from here on, and none taken from a list's rows.
    fn link_planner(&mut self) {
        self.tuning.planner.get_or_insert(|config, _, mode, image| {
            C::plan(config, Some(mode), image).map(|()| *mode)
        });
    }

    /// Plans a mode under `config`, with the user's adjustments.
    pub fn plan(
        &self,
        config: &C::Config,
        mode: &Timing,
        image: &mut C::Image,
    ) -> Result<(), Refusal<C::Rule>> {
        match self.tuning.planner {
            Some(planner) => planner(config, &self.tuning, mode, image).map(drop),
            None => C::plan(config, Some(mode), image),
        }
    }

    /// What the chip would send in a mode, if it can take it.
    pub(super) fn try_plan(&self, mode: &Timing) -> Result<Description, Refusal<C::Rule>> {
        let mut image = *C::UNPLANNED;
        C::plan(&self.config, Some(mode), &mut image)?;
        Ok(C::describe(&self.config, mode, &image))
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
        if let Some(source) = self.follower.steadiness.source() {
            self.chip.fit_to_source(&self.config, source, mode, image);
        }
        C::stage_mode(&self.config, image, &mut self.shadow);
        self.shadow
            .stage_defaults(image.as_ref(), C::MODE_DEFAULTS, self.user_settings);
        self.tuning.mode = Some(*mode);
    }

    /// Notes that the user has set a mode. `poll` then compares it with the source.
    pub fn note_chosen(&mut self, mode: &Timing) {
        self.tuning.mode = Some(*mode);
        self.tuning.choice = Some(Choice::new(mode, self.measurement()));
        self.act().sets_mode = true;
        self.follower.note_set(*mode);
        self.follower.look_again();
    }

    /// Notes the mode that the user has started the chip in, before there can be any source.
    pub fn note_first_mode(&mut self, mode: &Timing) {
        (self.tuning.mode, self.tuning.choice) = (Some(*mode), Some(Choice::new(mode, None)));
        self.tuning.act = Some(Act {
            source: None,
            input: 0,
            sets_mode: true,
            sets_adjustments: false,
        });
    }

    /// Notes that the chip is no longer set up for a mode.
    pub fn forget_mode(&mut self) {
        (self.tuning.mode, self.tuning.choice) = (None, None);
        if let Some(act) = &mut self.tuning.act {
            act.sets_mode = false;
        }
        self.follower.note_no_mode();
    }

    /// Plans a new config, and stages it. The mode is kept if it still works. If not, that is an
    /// error, unless the input has changed as well: the new one has a source of its own.
    pub fn stage_config<E>(&mut self, config: &C::Config) -> Result<(), Error<E, C::Rule>> {
        let (mut idle, mut planned) = (*C::UNPLANNED, *C::UNPLANNED);
        C::plan(config, None, &mut idle)?;
        self.tuning.overlay(config, None, &mut idle);
        let outcome = self
            .mode()
            .map(|mode| (*mode, self.plan(config, mode, &mut planned)));
        match outcome {
            Some((mode, Ok(()))) => self.stage_planned_config(config, Some(&mode), &mut planned),
            Some((mode, Err(reason))) if C::input_key(config) == C::input_key(&self.config) => {
                return Err(Error::Unsupported { mode, reason });
            }
            _ => self.stage_planned_config(config, None, &mut idle),
        }
        self.link_planner();
        Ok(())
    }

    /// Stages a config and a mode that were planned together, as `image`.
    pub fn stage_plan(&mut self, config: &C::Config, mode: &Timing, image: &C::Image) {
        let mut adjusted = *C::UNPLANNED;
        let is_adjusted = self
            .tuning
            .planner
            .is_some_and(|plan| plan(config, &self.tuning, mode, &mut adjusted).is_ok());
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
        if C::input_key(config) != C::input_key(&self.config) {
            self.follower.restart();
            self.chip.on_loss();
        }
        self.follower.look_again();
        (self.config, self.tuning.mode) = (*config, None);
        match mode {
            Some(mode) => self.stage_planned(mode, image),
            None => {
                self.shadow
                    .stage_defaults(image.as_ref(), C::MODE_DEFAULTS, self.user_settings)
            }
        }
        self.chip
            .stage_config(config, mode.is_some(), image, &mut self.shadow);
        self.stage_levels();
    }
}
