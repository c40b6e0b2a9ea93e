//! The user's adjustments, which a mode change leaves alone.

use super::{I2c, Tvp700x, flavour};
use crate::plan::{Image, input};
use crate::regs::*;
use crate::{Channel, Conversion, Error, PhaseChoice, Power, Rule, Variant, level};
use digitizer_core::driver::{Setting, between};

/// # Adjustments in the chip's own units
#[flavour]
impl<I: I2c, V: Variant> Tvp700x<I, V> {
    /// Goes back to the computed position, line total, phase, gains and offsets, however you had
    /// changed them. The [swing](Self::set_input_swing) stays.
    pub async fn reset_adjustments(&mut self) -> Result<(), Error<I::Error>> {
        self.0.reset_adjustments().await
    }

    /// Tries every sampling phase, and sets the middle of the widest good stretch.
    ///
    /// `score` is called with each phase once it is set. It should wait for a fresh frame and rate
    /// it, higher for sharper: the sum of the differences between neighbouring pixels does well. A
    /// phase is good if it scores in the top quarter of the range. Scores that span no more than
    /// `noise` are `FlatScore`.
    ///
    /// After that, or any other error or a drop during the search, the old phase is put back.
    pub async fn search_phase(
        &mut self,
        noise: u32,
        score: closure!((u8) -> u32),
    ) -> Result<PhaseChoice, Error<I::Error>> {
        self.0.search_phase::<32>(noise, score).await
    }

    /// Sets the sampling phase, 0 to 31 in steps of 11.25°. It starts at 16.
    pub async fn set_phase(&mut self, phase: u8) -> Result<(), Error<I::Error>> {
        between(Rule::Phase, phase.into(), 0, 31)?;
        self.0.state.stage_phase(phase);
        self.0.flush().await
    }

    /// Sets every channel's coarse and fine gain so that a picture of 500 to 2000 mV, without
    /// its sync, fills the code range. It starts at 700. Above 1875 mV, or 1700 in BT.601's range,
    /// even the least gain is too much, and white clips.
    pub async fn set_input_swing(&mut self, millivolts: u16) -> Result<(), Error<I::Error>> {
        between(Rule::InputSwing, millivolts.into(), 500, 2000)?;
        self.0.state.stage_swing(millivolts);
        self.0.flush().await
    }

    /// Sets the analog gain, from 5 to 20 tenths. The swing times the gain must stay under 1 V.
    pub async fn set_coarse_gain(
        &mut self,
        channel: Channel,
        tenths: u8,
    ) -> Result<(), Error<I::Error>> {
        level::check_coarse_gain(tenths)?;
        let edit = |image: &mut Image| level::set_coarse_gain(image, channel, tenths);
        self.0.state.lift_swing();
        self.0.set(Setting::GAINS[channel as usize], edit).await
    }

    /// Sets the digital gain to 1 + `code` ÷ 256.
    pub async fn set_fine_gain(
        &mut self,
        channel: Channel,
        code: u8,
    ) -> Result<(), Error<I::Error>> {
        let edit = |image: &mut Image| {
            level::set_fine_gain(image, channel, code);
            Ok(())
        };
        self.0.state.lift_swing();
        self.0.set(Setting::GAINS[channel as usize], edit).await
    }

    /// Sets the analog offset, −31 to 31 steps of 4 counts. It starts at 16, where less can clip
    /// black, or at 0 for Pb and Pr.
    pub async fn set_coarse_offset(
        &mut self,
        channel: Channel,
        steps: i8,
    ) -> Result<(), Error<I::Error>> {
        let edit = |image: &mut Image| level::set_coarse_offset(image, channel, steps);
        self.0
            .set(Setting::COARSE_OFFSETS[channel as usize], edit)
            .await
    }

    /// Sets the digital offset, −512 to 511 counts. It starts at 0, or where BT.601's code range
    /// has black at 64, at 64.
    pub async fn set_fine_offset(
        &mut self,
        channel: Channel,
        counts: i16,
    ) -> Result<(), Error<I::Error>> {
        let edit = |image: &mut Image| level::set_fine_offset(image, channel, counts);
        self.0.set(Setting::OFFSETS[channel as usize], edit).await
    }

    /// Narrows the analog bandwidth: from 0, at 350 MHz or more, to 15, at about 95 MHz.
    pub async fn set_bandwidth(&mut self, reduction: u8) -> Result<(), Error<I::Error>> {
        between(Rule::Bandwidth, reduction.into(), 0, 15)?;
        self.write(VideoBandwidth::from_bits(reduction)).await
    }

    /// Sets the SOG slicer to the step nearest to 0 to 350 mV above the sync tip. It starts at 124.
    pub async fn set_sog_threshold(&mut self, millivolts: u16) -> Result<(), Error<I::Error>> {
        between(Rule::SogThreshold, millivolts.into(), 0, 350)?;
        let code = input::threshold_code(millivolts);
        self.write(
            self.cached::<SogThresholdAndClamp>()
                .with_sog_threshold(code),
        )
        .await
    }

    /// Sets the filter before the SOG slicer, against glitches. Until you do, sync on green gets
    /// 2.5 MHz in a 15 kHz mode, and 10 MHz in the others.
    pub async fn set_sog_filter(&mut self, filter: SogFilter) -> Result<(), Error<I::Error>> {
        self.0.state.user_settings.insert(Setting::SogFilter);
        self.modify(|register: SyncMux| register.with_sog_filter(filter))
            .await
    }

    /// Takes VSOUT straight from the separator. Try it if a 262-line source counts double.
    pub async fn set_vsync_bypass(&mut self, on: bool) -> Result<(), Error<I::Error>> {
        self.modify(|register: SyncProcessing| register.with_vsync_bypass(on))
            .await
    }

    /// Drives the data, clock and sync outputs, or leaves them high impedance.
    pub async fn set_outputs_enabled(&mut self, on: bool) -> Result<(), Error<I::Error>> {
        self.modify(|register: OutputPins| register.with_outputs_off(!on))
            .await
    }

    /// Sets the power mode. The outputs stay driven, at no set level, while the chip sleeps.
    /// [`BlockPower`] and [`PllPower`] power single blocks down.
    pub async fn set_power(&mut self, power: Power) -> Result<(), Error<I::Error>> {
        let (powered, awake) = (power != Power::Off, power != Power::Automatic);
        self.modify(|register: PllAndClampControl| {
            register.with_powered(powered).with_stay_awake(awake)
        })
        .await
    }

    /// Sends the pixels through this matrix in every mode, and makes the config's conversion
    /// [`Custom`](Conversion::Custom).
    pub async fn set_matrix(&mut self, matrix: &Matrix) -> Result<(), Error<I::Error>> {
        let state = &mut self.0.state;
        state.config.conversion = Conversion::Custom;
        let mut image = *state.shadow.image();
        matrix.store(&mut image);
        OutputControl::load(&image)
            .with_csc_enabled(true)
            .store(&mut image);
        state.shadow.stage_image(&image, &[]);
        self.0.flush().await
    }
}
