//! Staging the user's adjustments, and describing the result.

use super::State;
use crate::chip::{Sampler, TuningOf};
use crate::driver::{PixelPhase, Setting, between, conflict, ratio};
use crate::{Adjustments, Description, Error, Refusal};
use digitizer_regs::Channel;
use digitizer_timing::Timing;

impl<C: Sampler> State<C> {
    /// The adjustments in force. A phase that the user has set in the chip's own steps is among them.
    pub fn adjustments(&self) -> Adjustments {
        let adjustments = self.tuning.adjustments;
        if !self.user_settings.contains(Setting::Phase) {
            return adjustments;
        }
        let phase = pixel_phase::<C>(self.samples_per_pixel().unwrap_or(1));
        let (sample, _) = phase.split(adjustments.phase());
        let step = C::phase_in(self.shadow.get(C::PHASE_REGISTER));
        adjustments.with_phase(phase.join(sample, step))
    }

    /// The samples that the chip sends for each of the source's pixels, if it has a mode.
    pub fn samples_per_pixel(&self) -> Option<u8> {
        Some(samples_per_pixel::<C>(
            &self.adjusted(self.mode()?),
            self.shadow.image(),
        ))
    }

    /// Checks and stages adjustments that the user makes.
    pub fn stage_user_adjustments<E>(
        &mut self,
        new: &Adjustments,
    ) -> Result<(), Error<E, C::Rule>> {
        self.check_adjustments(new)?;
        self.stage_adjustments(new);
        self.note_adjusted();
        Ok(())
    }

    /// Refuses a new line total or position that the mode in use has no room for. One that is left
    /// over from another mode passes, and applies as far as it can.
    fn check_adjustments<E>(&self, adjustments: &Adjustments) -> Result<(), Error<E, C::Rule>> {
        let Some(mode) = self.mode() else {
            return Ok(());
        };
        let (h, v, rules) = (mode.horizontal(), mode.vertical(), C::RULES);
        let (total, (x, y)) = (adjustments.line_total(), adjustments.position());
        let old = self.tuning.adjustments;
        let (old_total, (old_x, old_y)) = (old.line_total(), old.position());
        if (total, x, y) == (old_total, old_x, old_y) {
            return Ok(());
        }
        let (is_x_fixed, is_y_fixed) = C::has_fixed_window(&self.config);
        if is_x_fixed && x != old_x && x != 0 || is_y_fixed && y != old_y && y != 0 {
            return Err(conflict(rules.fixed_window).into());
        }
        let earliest = earliest_start::<C>(&self.config, mode);
        let front = i32::from(h.front);
        if total != old_total {
            // No timing has a longer line, or a clock of over a gigahertz.
            let longest = Timing::MAX_TOTAL.min(ratio(999_000_000, mode.line_rate_hz()));
            let most = longest as i32 - i32::from(mode.h_total());
            between(rules.line_total, total.into(), earliest - front, most)?;
        }
        if (total, x) != (old_total, old_x) {
            between(
                rules.horizontal_position,
                x.into(),
                earliest,
                front + i32::from(total),
            )?;
        }
        if y != old_y {
            between(
                rules.vertical_position,
                y.into(),
                -i32::from(v.back),
                v.front.into(),
            )?;
        }

        let mode = *mode;
        let top = |timing: &Timing| match self.try_plan(timing) {
            Ok(output) => Ok(i32::from(output.window.y)),
            Err(reason) => Err(Error::Unsupported { mode, reason }),
        };
        let moved = top(&reshape::<C>(&self.config, adjustments, &mode))?;
        if y != old_y && !is_y_fixed {
            // An output can have less room than the porches, as BT.656's 487 lines have.
            let lines = (moved - top(&mode)?) >> u32::from(mode.is_interlaced());
            between(rules.vertical_position, y.into(), lines, lines)?;
        }
        Ok(())
    }

    /// Takes on adjustments, and stages the levels and the mode with them. Each one that changes
    /// replaces what the user may have set in the chip's own units.
    pub fn stage_adjustments(&mut self, new: &Adjustments) {
        let old = self.adjustments();
        if new.phase() != old.phase() {
            self.user_settings.remove(Setting::Phase);
        }
        for channel in Channel::ALL {
            if new.gain(channel) != old.gain(channel) {
                self.user_settings.remove(Setting::GAINS[channel as usize]);
            }
            if new.offset(channel) != old.offset(channel) {
                self.user_settings
                    .remove(Setting::OFFSETS[channel as usize]);
            }
        }
        self.tuning.adjustments = *new;
        self.tuning.planner = Some(plan_adjusted::<C>);
        self.stage_levels();
        if let Some(mode) = self.mode().copied() {
            // The mode was possible, and the planner leaves out adjustments that it has no room for.
            self.stage_mode(&mode).ok();
        }
    }

    /// Notes that the user has made the adjustments, and not a memory.
    pub fn note_adjusted(&mut self) {
        self.act().sets_adjustments = true;
    }

    /// Stages the default phase, gains and offsets, however the user had changed them.
    pub fn stage_no_adjustments(&mut self) {
        let levels = Setting::GAINS.into_iter().chain(Setting::OFFSETS);
        for setting in levels.chain([Setting::Phase]) {
            self.untrim(setting);
        }
        self.put_phase(C::DEFAULT_PHASE);
        self.stage_adjustments(&Adjustments::NONE);
    }

    /// Stages a phase in the chip's own steps, which no mode then changes.
    pub fn stage_phase(&mut self, phase: u8) {
        self.user_settings.insert(Setting::Phase);
        self.put_phase(phase);
        self.note_adjusted();
    }

    fn put_phase(&mut self, phase: u8) {
        let register = C::with_phase(self.shadow.get(C::PHASE_REGISTER), phase);
        self.shadow.put(C::PHASE_REGISTER, register);
    }

    /// Stages every channel's gain for a source of this swing.
    pub fn stage_swing(&mut self, millivolts: u16) {
        self.tuning.swing_mv = millivolts;
        for gain in Setting::GAINS {
            self.untrim(gain);
        }
        self.stage_levels();
    }

    /// Stages the defaults that follow the config, where the user has left them alone.
    pub(super) fn stage_levels(&mut self) {
        let (tuning, mut image) = (&self.tuning, *C::UNPLANNED);
        C::plan_levels(
            &self.config,
            tuning.input_swing_mv(),
            &tuning.adjustments,
            &mut image,
        );
        tuning.overlay(&self.config, None, &mut image);
        self.shadow
            .stage_defaults(image.as_ref(), C::CONFIG_DEFAULTS, self.user_settings);
    }

    /// The timing that the chip is really set up for, when it is in `mode`.
    pub fn adjusted(&self, mode: &Timing) -> Timing {
        let mut image = *C::UNPLANNED;
        match self.tuning.planner {
            Some(planner) => planner(&self.config, &self.tuning, mode, &mut image).unwrap_or(*mode),
            None => *mode,
        }
    }

    /// What the chip sends, if it has a mode.
    pub fn description(&self) -> Option<Description> {
        let timing = self.adjusted(self.mode()?);
        let mut description = C::describe(&self.config, &timing, self.shadow.image());
        let phase = pixel_phase::<C>(description.samples_per_pixel);
        (description.sample_to_keep, _) = phase.split(self.tuning.adjustments.phase());
        // Moving the window does not make it another mode.
        if self.tuning.adjustments.line_total() == 0 {
            description.vic = self.mode().and_then(digitizer_timing::modes::vic);
        }
        Some(description)
    }
}

fn pixel_phase<C: Sampler>(samples: u8) -> PixelPhase {
    PixelPhase {
        steps: C::PHASES,
        default_step: C::DEFAULT_PHASE,
        samples,
    }
}

fn samples_per_pixel<C: Sampler>(timing: &Timing, image: &C::Image) -> u8 {
    C::scale(timing, image).saturating_mul(timing.clocks_per_pixel())
}

/// How far the window can move towards the sync pulse, as a negative number of clocks.
fn earliest_start<C: Sampler>(config: &C::Config, mode: &Timing) -> i32 {
    let least = C::least_back_porch(config, mode);
    -i32::from(mode.horizontal().back.saturating_sub(least))
}

/// The mode with the adjustments' line total and position, as far as its porches reach.
fn reshape<C: Sampler>(config: &C::Config, adjustments: &Adjustments, mode: &Timing) -> Timing {
    let (x, y) = adjustments.position();
    let x = i32::from(x).max(earliest_start::<C>(config, mode)) as i16;
    mode.adjusted(adjustments.line_total(), x, y.into())
}

pub(super) fn plan_adjusted<C: Sampler>(
    config: &C::Config,
    tuning: &TuningOf<C>,
    mode: &Timing,
    image: &mut C::Image,
) -> Result<Timing, Refusal<C::Rule>> {
    let adjustments = &tuning.adjustments;
    let mut timing = reshape::<C>(config, adjustments, mode);
    if C::plan(config, Some(&timing), image).is_err() {
        // Adjustments that were made for another mode must not cost the picture.
        (timing, *image) = (*mode, *C::UNPLANNED);
        C::plan(config, Some(&timing), image)?;
    }
    tuning.overlay(config, Some(&timing), image);
    let phase = pixel_phase::<C>(samples_per_pixel::<C>(&timing, image));
    let (_, step) = phase.split(adjustments.phase());
    if let Some(register) = image.as_mut().get_mut(usize::from(C::PHASE_REGISTER)) {
        *register = C::with_phase(*register, step);
    }
    Ok(timing)
}
