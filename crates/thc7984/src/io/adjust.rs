//! The user's adjustments, which a mode change leaves alone.

use super::{I2c, Thc7984, flavour};
use crate::regs::{
    DriveStrength, FineFilter, HsyncFilter, OutputFormat, PhaseSelect, PowerControl, SogSlicer,
};
use crate::{Channel, Drive, Error, Power, Rule, SogFilter, level};
use digitizer_bus::driver::{Setting, between};

/// # Adjustments
///
/// Each is cancel safe: the next call finishes the job. A value out of range is `Refused`, and
/// nothing is written.
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// Sets the sampling phase, 0 to 63 sixty-fourths of a period. It starts at 0.
    pub async fn set_phase(&mut self, phase: u8) -> Result<(), Error<I::Error>> {
        between(Rule::Phase, phase.into(), 0, 63)?;
        self.write(PhaseSelect::from_bits(phase)).await
    }

    /// Sets every channel's gain so that a picture of 500 to 1000 mV, without its sync, fills the
    /// codes. It starts at 700.
    pub async fn set_input_swing(&mut self, millivolts: u16) -> Result<(), Error<I::Error>> {
        between(Rule::InputSwing, millivolts.into(), 500, 1000)?;
        self.swing_mv = millivolts;
        Setting::GAINS
            .into_iter()
            .for_each(|gain| self.user_settings.remove(gain));
        let mut image = *self.shadow.image();
        level::plan(&self.config, millivolts, &mut image);
        self.shadow
            .stage_defaults(&image, crate::plan::DEFAULT_BITS, self.user_settings);
        self.finish().await
    }

    /// Sets the gain to (`code` + 1024) ÷ 2048, for 0 to 2047.
    pub async fn set_gain(&mut self, channel: Channel, code: u16) -> Result<(), Error<I::Error>> {
        self.shadow
            .edit(|image| level::set_gain(image, channel, code))?;
        self.user_settings.insert(Setting::GAINS[channel as usize]);
        self.finish().await
    }

    /// Sets the offset, −256 to 255 counts.
    pub async fn set_offset(
        &mut self,
        channel: Channel,
        counts: i16,
    ) -> Result<(), Error<I::Error>> {
        self.shadow
            .edit(|image| level::set_offset(image, channel, counts))?;
        self.user_settings
            .insert(Setting::OFFSETS[channel as usize]);
        self.finish().await
    }

    /// Sets the video filter's cut-off to 25 to 39 MHz, in place of the planned one, or hands it
    /// back with `None`. This is the only write past R39, and it keeps R54's unknown bits.
    pub async fn set_fine_filter(&mut self, megahertz: Option<u8>) -> Result<(), Error<I::Error>> {
        let mut filter = FineFilter::RESET;
        if let Some(megahertz) = megahertz {
            between(Rule::FineFilter, megahertz.into(), 25, 39)?;
            // Codes 9 and 10 are both printed as 34 MHz.
            let step = megahertz
                .wrapping_sub(25)
                .wrapping_add((megahertz > 34).into());
            filter = filter.with_enabled(true).with_step(step % 16);
        }
        if !self.ready {
            return Err(Error::NotInitialized);
        }
        (self.fine_filter, self.fine_filter_owed) = (Some(filter.into()), true);
        self.finish().await
    }

    /// Sets the SOG slicer to the step nearest to 60 to 240 mV above the sync tip. It starts at 75.
    pub async fn set_sog_threshold(&mut self, millivolts: u16) -> Result<(), Error<I::Error>> {
        between(Rule::SogThreshold, millivolts.into(), 60, 240)?;
        let code = (millivolts.saturating_sub(8) / 15) as u8 % 16;
        self.modify(|register: SogSlicer| register.with_threshold(code))
            .await
    }

    /// Sets the filter before the SOG slicer. It starts on.
    pub async fn set_sog_filter(&mut self, filter: SogFilter) -> Result<(), Error<I::Error>> {
        self.modify(|register: SogSlicer| register.with_filter(Ok(filter)))
            .await
    }

    /// Gives the SOG slicer about 30 mV of hysteresis, as it has at first, or none.
    pub async fn set_sog_hysteresis(&mut self, on: bool) -> Result<(), Error<I::Error>> {
        self.modify(|register: SogSlicer| register.with_hysteresis(on))
            .await
    }

    /// Lets the PLL see only the HSYNC edges that come within the step nearest to 100 to 1600 ns
    /// of where they are due, or all of them with `None`. It starts at 400. A source with much
    /// jitter needs a wider window.
    pub async fn set_hsync_filter(
        &mut self,
        window_ns: Option<u16>,
    ) -> Result<(), Error<I::Error>> {
        let mut filter = self
            .cached::<HsyncFilter>()
            .with_enabled(window_ns.is_some());
        if let Some(window) = window_ns {
            between(Rule::HsyncWindow, window.into(), 100, 1600)?;
            filter.set_window((window.saturating_sub(50) / 100) as u8 % 16);
        }
        self.write(filter).await
    }

    /// Delays DATACK by 0 to 7 eighths of a period. It starts at 4. With the pixel clock and no
    /// DDR, 0 to 2 put its edge where the data changes. At 8× oversampling odd steps do nothing.
    pub async fn set_clock_phase(&mut self, eighths: u8) -> Result<(), Error<I::Error>> {
        between(Rule::ClockPhase, eighths.into(), 0, 7)?;
        self.user_settings.insert(Setting::ClockPhase);
        self.modify(|register: OutputFormat| register.with_clock_phase(eighths % 8))
            .await
    }

    /// Sets how hard the data pins, the sync pins and the clock are driven. Each starts at medium.
    pub async fn set_drive(
        &mut self,
        data: Drive,
        sync: Drive,
        clock: Drive,
    ) -> Result<(), Error<I::Error>> {
        self.write(
            DriveStrength::default()
                .with_data(data)
                .with_sync(sync)
                .with_clock(clock),
        )
        .await
    }

    /// Drives every output but SOGOUT, or leaves them high impedance.
    pub async fn set_outputs_enabled(&mut self, on: bool) -> Result<(), Error<I::Error>> {
        self.modify(|register: PowerControl| register.with_outputs(on))
            .await
    }

    /// Drives SOGOUT, or leaves it high impedance, as it is at first.
    pub async fn set_sog_output_enabled(&mut self, on: bool) -> Result<(), Error<I::Error>> {
        self.modify(|register: PowerControl| register.with_sogout(on))
            .await
    }

    /// Lets the chip drive every output while there is sync, even those that are disabled.
    pub async fn set_automatic_outputs(&mut self, on: bool) -> Result<(), Error<I::Error>> {
        self.modify(|register: PowerControl| register.with_automatic_outputs(on))
            .await
    }

    /// Runs the chip, or lets it stand by.
    pub async fn set_power(&mut self, power: Power) -> Result<(), Error<I::Error>> {
        self.modify(|register: PowerControl| register.with_powered(power == Power::On))
            .await
    }
}
