//! A `Monitor`'s layers of settings. Over what is planned lie the board's trims, which the menu's gains
//! and offsets are relative to, and over those the input's settings. No layer changes one beneath it.

use super::State;
use super::adjust::plan_adjusted;
use crate::chip::{Sampler, TuningOf};
use crate::driver::{Setting, SettingBits, UserSettings, ratio};
use crate::tuning::{DEFAULT_ROWS, Panel};
use crate::{Adjustments, InputSettings};
use digitizer_regs::Channel;
use digitizer_timing::Timing;

impl<C: Sampler> State<C> {
    /// Keeps what has been set in the chip's own units as the board's trims, and stages the input's
    /// settings if they are not those in force, or a new trim lies on top of them.
    pub fn stage_panel(&mut self, input: &InputSettings) {
        self.tuning.planner = Some(plan_adjusted::<C>);
        let panel = self.tuning.panel.get_or_insert(Panel {
            overlay: overlay::<C>,
            input: InputSettings::NONE,
            trimmed: UserSettings::NONE,
            trims: [0; DEFAULT_ROWS],
            trimmed_at: Adjustments::NONE,
        });
        let mut has_new_trim = false;
        for (row, trim) in panel.trims.iter_mut().enumerate() {
            if let Some(&(setting, address, _)) = default_row::<C>(row)
                // The phase is the source's.
                && setting != Setting::Phase
                && self.user_settings.contains(setting)
            {
                has_new_trim = true;
                panel.trimmed.insert(setting);
                *trim = self.shadow.get(address);
            }
        }
        let (then, now) = (&mut panel.trimmed_at, &self.tuning.adjustments);
        for channel in Channel::ALL {
            if self
                .user_settings
                .contains(Setting::GAINS[channel as usize])
            {
                *then = then.with_gain(channel, now.gain(channel));
            }
            if self
                .user_settings
                .contains(Setting::OFFSETS[channel as usize])
            {
                *then = then.with_offset(channel, now.offset(channel));
            }
        }
        if panel.input != *input || has_new_trim && input.given != 0 {
            panel.input = *input;
            self.stage_input();
        }
    }

    fn stage_input(&mut self) {
        let adjustments = self.adjustments();
        self.user_settings.retain(Setting::Phase);
        let mut idle = *C::UNPLANNED;
        if C::plan(&self.config, None, &mut idle).is_ok() {
            self.tuning.overlay(&self.config, None, &mut idle);
            for &(address, mask) in C::INPUT_BITS {
                let value = idle.as_ref().get(usize::from(address));
                self.shadow.stage(address, mask, *value.unwrap_or(&0));
            }
        }
        self.stage_adjustments(&adjustments);
    }

    /// Takes the input's swing out of the gains until the panel is next staged. A trim of one part of a
    /// gain would otherwise keep the swing in the other part, for every input.
    pub fn lift_swing(&mut self) {
        if let Some(panel) = &mut self.tuning.panel
            && panel.input.swing_mv().is_some()
        {
            panel.input = panel.input.without_swing();
            self.stage_levels();
        }
    }

    /// Gives a setting back to its computed default.
    pub(super) fn untrim(&mut self, setting: Setting) {
        self.user_settings.remove(setting);
        if let Some(panel) = &mut self.tuning.panel {
            panel.trimmed.remove(setting);
        }
    }
}

/// A row of the config's defaults, or after those of the mode's.
fn default_row<C: Sampler>(row: usize) -> Option<&'static SettingBits> {
    const { assert!(C::CONFIG_DEFAULTS.len() + C::MODE_DEFAULTS.len() <= DEFAULT_ROWS) };
    match row.checked_sub(C::CONFIG_DEFAULTS.len()) {
        None => C::CONFIG_DEFAULTS.get(row),
        Some(row) => C::MODE_DEFAULTS.get(row),
    }
}

fn overlay<C: Sampler>(
    config: &C::Config,
    tuning: &TuningOf<C>,
    timing: Option<&Timing>,
    image: &mut C::Image,
) {
    let Some(panel) = &tuning.panel else { return };
    for (row, trim) in panel.trims.iter().enumerate() {
        if let Some(&(setting, address, mask)) = default_row::<C>(row)
            && panel.trimmed.contains(setting)
            && let Some(register) = image.as_mut().get_mut(usize::from(address))
        {
            *register = *register & !mask | trim & mask;
        }
    }
    let (then, now) = (&panel.trimmed_at, &tuning.adjustments);
    for channel in Channel::ALL {
        if panel.trimmed.contains(Setting::GAINS[channel as usize]) {
            let gain = |it: &Adjustments| (256 + i32::from(it.gain(channel))) as u32;
            let wanted = 256 * gain(now) * u32::from(tuning.swing_mv);
            let trimmed = gain(then) * u32::from(tuning.input_swing_mv());
            C::scale_gain(image, channel, ratio(wanted, trimmed));
        }
        if panel.trimmed.contains(Setting::OFFSETS[channel as usize]) {
            let codes = i16::from(now.offset(channel)) - i16::from(then.offset(channel));
            C::shift_offset(image, channel, codes);
        }
    }
    C::plan_input(config, &panel.input, timing, image);
}
