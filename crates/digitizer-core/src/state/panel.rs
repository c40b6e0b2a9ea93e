//! A `Monitor`'s layers of settings. Over what is planned lie the board's trims, which the menu's gains
//! and offsets are relative to, and over those the input's settings. No layer changes one beneath it.

use super::State;
use super::adjust::plan_adjusted;
use crate::InputSettings;
use crate::chip::{Sampler, TuningOf};
use crate::driver::{Setting, SettingBits, UserSettings, ratio};
use crate::tuning::{DEFAULT_ROWS, Panel};
use digitizer_regs::Channel;
use digitizer_timing::Timing;

impl<C: Sampler> State<C> {
    /// Keeps what has been set in the chip's own units as the board's trims, and stages the input's
    /// settings if they are not those in force.
    pub fn stage_panel(&mut self, input: &InputSettings) {
        self.tuning.planner = Some(plan_adjusted::<C>);
        let panel = self.tuning.panel.get_or_insert(Panel {
            overlay: overlay::<C>,
            input: InputSettings::NONE,
            trimmed: UserSettings::NONE,
            trims: [0; DEFAULT_ROWS],
        });
        for (row, trim) in panel.trims.iter_mut().enumerate() {
            if let Some(&(setting, address, _)) = default_row::<C>(row)
                && self.user_settings.contains(setting)
            {
                panel.trimmed.insert(setting);
                *trim = self.shadow.get(address);
            }
        }
        if panel.input != *input {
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
        // The phase is the source's.
        if let Some(&(setting, address, mask)) = default_row::<C>(row)
            && setting != Setting::Phase
            && panel.trimmed.contains(setting)
            && let Some(register) = image.as_mut().get_mut(usize::from(address))
        {
            *register = *register & !mask | trim & mask;
        }
    }
    for channel in Channel::ALL {
        if panel.trimmed.contains(Setting::GAINS[channel as usize]) {
            let adjusted = (256 + i32::from(tuning.adjustments.gain(channel))) as u32;
            let swings = (u32::from(tuning.swing_mv), tuning.input_swing_mv().into());
            C::scale_gain(image, channel, ratio(adjusted * swings.0, swings.1));
        }
        if panel.trimmed.contains(Setting::OFFSETS[channel as usize]) {
            C::shift_offset(image, channel, tuning.adjustments.offset(channel));
        }
    }
    C::plan_input(config, &panel.input, timing, image);
}
