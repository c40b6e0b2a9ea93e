//! The user's adjustments, which a mode change leaves alone.

use super::{I2c, Thc7984, flavour};
use crate::plan::{Image, input};
use crate::regs::{DriveStrength, FineFilter, HsyncFilter, OutputFormat, PowerControl, SogSlicer};
use crate::{Channel, Drive, Error, PhaseChoice, Power, Rule, SogFilter, level};
use digitizer_core::driver::{Setting, between};

/// # Adjustments in the chip's own units
#[flavour]
impl<I: I2c> Thc7984<I> {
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
        self.0.search_phase::<64>(noise, score).await
    }

    /// Sets the sampling phase, 0 to 63 sixty-fourths of a period. It starts at 0.
    pub async fn set_phase(&mut self, phase: u8) -> Result<(), Error<I::Error>> {
        between(Rule::Phase, phase.into(), 0, 63)?;
        self.0.state.stage_phase(phase);
        self.0.flush().await
    }

    /// Sets every channel's gain so that a picture of 500 to 1000 mV, without its sync, fills the
    /// code range. It starts at 700.
    pub async fn set_input_swing(&mut self, millivolts: u16) -> Result<(), Error<I::Error>> {
        between(Rule::InputSwing, millivolts.into(), 500, 1000)?;
        self.0.state.stage_swing(millivolts);
        self.0.flush().await
    }

    /// Sets the gain to (`code` + 1024) ÷ 2048, for 0 to 2047.
    pub async fn set_gain(&mut self, channel: Channel, code: u16) -> Result<(), Error<I::Error>> {
        let edit = |image: &mut Image| level::set_gain(image, channel, code);
        self.0.set(Setting::GAINS[channel as usize], edit).await
    }

    /// Sets the offset, −256 to 255 counts.
    pub async fn set_offset(
        &mut self,
        channel: Channel,
        counts: i16,
    ) -> Result<(), Error<I::Error>> {
        let edit = |image: &mut Image| level::set_offset(image, channel, counts);
        self.0.set(Setting::OFFSETS[channel as usize], edit).await
    }

    /// Sets the video filter's cut-off to 25 to 39 MHz, in place of the planned one, or hands it
    /// back with `None`. This is the only write past R39, and it keeps R54's unknown bits.
    pub async fn set_fine_filter(&mut self, megahertz: Option<u8>) -> Result<(), Error<I::Error>> {
        let mut filter = FineFilter::RESET;
        if let Some(megahertz) = megahertz {
            between(Rule::FineFilter, megahertz.into(), 25, 39)?;
            // Codes 9 and 10 are both printed as 34 MHz.
            let step = if megahertz <= 34 {
                megahertz - 25
            } else {
                megahertz - 24
            };
            filter = filter.with_enabled(true).with_step(step.min(15));
        }
        let chip = &mut self.0.state.chip;
        (chip.fine_filter, chip.fine_filter_dirty) = (filter.into(), true);
        self.0.flush().await
    }

    /// Sets the SOG slicer to the step nearest to 60 to 240 mV above the sync tip. It starts at 75.
    pub async fn set_sog_threshold(&mut self, millivolts: u16) -> Result<(), Error<I::Error>> {
        between(Rule::SogThreshold, millivolts.into(), 60, 240)?;
        let code = input::threshold_code(millivolts);
        self.write(self.cached::<SogSlicer>().with_threshold(code))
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
            filter.set_window(((window - 50) / 100).min(15) as u8);
        }
        self.write(filter).await
    }

    /// Delays DATACK by 0 to 7 eighths of a period. Until you do, it is 4, or 2 with DDR.
    ///
    /// With the pixel clock, 0 to 2 put its edge where the data changes, and with DDR 0 and 4 do.
    /// At 8× oversampling odd steps do nothing.
    pub async fn set_clock_phase(&mut self, eighths: u8) -> Result<(), Error<I::Error>> {
        between(Rule::ClockPhase, eighths.into(), 0, 7)?;
        self.0.state.user_settings.insert(Setting::ClockPhase);
        self.write(self.cached::<OutputFormat>().with_clock_phase(eighths))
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
