//! The user's adjustments, which a mode change leaves alone.

use super::{DelayNs, I2c, Tvp700x, flavour};
use crate::calibrate::OffsetSearch;
use crate::regs::*;
use crate::{Channel, Conversion, Error, Power, Rule, Status, Variant, level};
use digitizer_bus::driver::{Setting, between, conflict};

/// # Adjustments
///
/// Each is cancel safe: the next call finishes the job. A value out of range is `Refused`, and
/// nothing is written.
#[flavour]
impl<I: I2c, V: Variant> Tvp700x<I, V> {
    /// Sets the sampling phase, 0 to 31 in steps of 11.25°. It starts at 16.
    pub async fn set_phase(&mut self, phase: u8) -> Result<(), Error<I::Error>> {
        between(Rule::Phase, phase.into(), 0, 31)?;
        self.modify(|register: PhaseSelect| register.with_phase(phase % 32))
            .await
    }

    /// Sets every channel's coarse and fine gain so that a picture of 500 to 2000 mV, without
    /// its sync, fills the code range. It starts at 700. Above 1875 mV, or 1700 in BT.601's range,
    /// even the least gain is too much, and white clips.
    pub async fn set_input_swing(&mut self, millivolts: u16) -> Result<(), Error<I::Error>> {
        let levels = level::Levels::of(&self.config);
        self.shadow
            .edit(|image| levels.set_swing(image, millivolts))?;
        self.swing_mv = millivolts;
        Setting::GAINS
            .into_iter()
            .for_each(|gain| self.user_settings.remove(gain));
        self.finish().await
    }

    /// Sets the analog gain, from 5 to 20 tenths. The swing times the gain must stay under 1 V.
    pub async fn set_coarse_gain(
        &mut self,
        channel: Channel,
        tenths: u8,
    ) -> Result<(), Error<I::Error>> {
        self.shadow
            .edit(|image| level::set_coarse_gain(image, channel, tenths))?;
        self.user_settings.insert(Setting::GAINS[channel as usize]);
        self.finish().await
    }

    /// Sets the digital gain to 1 + `code` ÷ 256.
    pub async fn set_fine_gain(
        &mut self,
        channel: Channel,
        code: u8,
    ) -> Result<(), Error<I::Error>> {
        self.user_settings.insert(Setting::GAINS[channel as usize]);
        self.adjust(|image| {
            level::set_fine_gain(image, channel, code);
            Ok(())
        })
        .await
    }

    /// Sets the analog offset, −31 to 31 steps of 4 counts. It starts at 16, and less can clip.
    pub async fn set_coarse_offset(
        &mut self,
        channel: Channel,
        steps: i8,
    ) -> Result<(), Error<I::Error>> {
        self.shadow
            .edit(|image| level::set_coarse_offset(image, channel, steps))?;
        self.user_settings
            .insert(Setting::COARSE_OFFSETS[channel as usize]);
        self.finish().await
    }

    /// Sets the digital offset, −512 to 511 counts. It starts at 0, or where BT.601's code range
    /// has black at 64, at 64.
    pub async fn set_fine_offset(
        &mut self,
        channel: Channel,
        counts: i16,
    ) -> Result<(), Error<I::Error>> {
        self.shadow
            .edit(|image| level::set_fine_offset(image, channel, counts))?;
        self.user_settings
            .insert(Setting::OFFSETS[channel as usize]);
        self.finish().await
    }

    /// Narrows the analog bandwidth: from 0, at 350 MHz or more, to 15, at about 95 MHz.
    pub async fn set_bandwidth(&mut self, reduction: u8) -> Result<(), Error<I::Error>> {
        between(Rule::Bandwidth, reduction.into(), 0, 15)?;
        self.write(VideoBandwidth::from_bits(reduction)).await
    }

    /// Sets the SOG slicer to the step nearest to 0 to 350 mV above the sync tip. It starts at 124.
    pub async fn set_sog_threshold(&mut self, millivolts: u16) -> Result<(), Error<I::Error>> {
        between(Rule::SogThreshold, millivolts.into(), 0, 350)?;
        let code = ((u32::from(millivolts) * 31 + 175) / 350) as u8 % 32;
        self.modify(|register: SogThresholdAndClamp| register.with_sog_threshold(code))
            .await
    }

    /// Sets the filter before the SOG slicer, against glitches. It starts bypassed.
    pub async fn set_sog_filter(&mut self, filter: SogFilter) -> Result<(), Error<I::Error>> {
        self.user_settings.insert(Setting::SogFilter);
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
        self.config = self.config.with_conversion(Conversion::Custom);
        self.adjust(|image| {
            matrix.store(image);
            OutputControl::load(image)
                .with_csc_enabled(true)
                .store(image);
            Ok(())
        })
        .await
    }
}

/// # Offset calibration
#[flavour]
impl<I: I2c, V: Variant> Tvp700x<I, V> {
    /// The blank levels of red, green and blue as the ALC sees them: the ADC's code less 512.
    ///
    /// Cancel safe.
    pub async fn alc_levels(&mut self) -> Result<[i16; 3], Error<I::Error>> {
        self.finish().await?;
        self.read_alc().await
    }

    /// Finds and sets the coarse offsets that leave the converters the most range, by the
    /// procedure under register 23h, and returns red's, green's and blue's. Set the mode first.
    ///
    /// It takes 30 ms a step, and 1.9 s at most. The ALC's filter is put back afterwards.
    ///
    /// Cancel safe: the next call puts the old offsets and filter back, or finishes setting the new.
    ///
    /// # Errors
    /// `NoSignal` if the input has no sync, and `OffsetOutOfReach`.
    pub async fn calibrate_offsets(
        &mut self,
        delay: &mut impl DelayNs,
    ) -> Result<[i8; 3], Error<I::Error>> {
        if !self.cached::<AlcEnable>().enabled() {
            return Err(conflict(Rule::AlcOff).into());
        }
        self.finish().await?;
        let sync = self.fetch(SyncStatus::ADDRESS).await?.into();
        if !Status::is_active(sync, self.config.input.sync_type()) {
            return Err(Error::NoSignal);
        }
        let fast = self
            .cached::<AlcFilter>()
            .with_vertical(OffsetSearch::FILTER)
            .into();
        self.link
            .try_out(&mut self.shadow, AlcFilter::ADDRESS, fast)
            .await
            .map_err(Error::Bus)?;

        let mut search = OffsetSearch::new(self.cached());
        loop {
            for channel in Channel::ALL {
                if !search.done[channel as usize] {
                    let (address, code) =
                        level::coarse_offset(channel, search.steps[channel as usize]);
                    self.link
                        .try_out(&mut self.shadow, address, code)
                        .await
                        .map_err(Error::Bus)?;
                }
            }
            delay.delay_ms(OffsetSearch::SETTLE_MS).await;
            match search.step(self.read_alc().await?) {
                Ok(false) => {}
                Ok(true) => break,
                Err(channel) => {
                    self.finish().await?;
                    return Err(Error::OffsetOutOfReach(channel));
                }
            }
        }
        for channel in Channel::ALL {
            let (address, code) = level::coarse_offset(channel, search.steps[channel as usize]);
            self.put(address, code);
            self.user_settings
                .insert(Setting::COARSE_OFFSETS[channel as usize]);
        }
        self.finish().await?;
        Ok(search.steps)
    }

    async fn read_alc(&mut self) -> Result<[i16; 3], Error<I::Error>> {
        let mut bytes = [0; 5];
        self.link
            .read(BlueAlcLevel::ADDRESS, &mut bytes)
            .await
            .map_err(Error::Bus)?;
        Ok(Channel::ALL.map(|channel| alc_level(channel).get_from(BlueAlcLevel::ADDRESS, &bytes)))
    }
}
