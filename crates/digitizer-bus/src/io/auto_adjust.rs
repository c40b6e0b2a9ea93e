//! Finding the clock, the phase, the position and the levels from captured lines.

use super::driver::{Driver, Outcome};
use super::{DelayNs, I2c, SamplerIo, Score, flavour};
use crate::{Adjusted, AutoAdjust, Error};
use digitizer_capture::{Capture, Doubt, Sweep, Workspace};
use digitizer_core::Memory;
use digitizer_core::driver::{MAX_BURST, Settings, State, place, slowest_search_hz};
use digitizer_timing::Timing;

/// How long the PLL and the clamps are given after a new divider. Neither datasheet has a figure,
/// so this is three fields at 50 Hz.
const SETTLING_MS: u32 = 60;

#[flavour]
impl<I: I2c, C: SamplerIo> Driver<I, C> {
    /// Sets what the captured lines show, and remembers it. Otherwise it puts the old settings back.
    ///
    /// With a `port_hz`, lines come from hardware that is no faster. They are few, and start with HSOUT.
    pub async fn auto_adjust<const SAMPLES: usize, const N: usize>(
        &mut self,
        what: AutoAdjust,
        port_hz: Option<u32>,
        workspace: &mut Workspace<SAMPLES>,
        memory: &mut Memory<N>,
        delay: &mut impl DelayNs,
        mut capture: impl Score(&mut Capture<'_>),
    ) -> Outcome<Adjusted, I, C> {
        self.flush().await?;
        let outcome = self
            .find_settings(what, port_hz, workspace, delay, &mut capture)
            .await;
        match &outcome {
            Ok(_) => drop(self.state.remember(memory)),
            Err(Error::Bus(_)) => {}
            Err(_) => self.flush().await?,
        }
        outcome
    }

    /// Every write is a trial, and the state changes only after the last of them.
    async fn find_settings<const SAMPLES: usize>(
        &mut self,
        what: AutoAdjust,
        port_hz: Option<u32>,
        workspace: &mut Workspace<SAMPLES>,
        delay: &mut impl DelayNs,
        take_lines: &mut impl Score(&mut Capture<'_>),
    ) -> Outcome<Adjusted, I, C> {
        let old_mode = *self.state.mode().ok_or(Error::NoMode)?;
        let (old_adjustments, input) =
            (self.state.adjustments(), C::color_space(&self.state.config));
        let has_levels = what == AutoAdjust::SamplingAndLevels;
        let mut settings = Settings::for_trials(old_mode, old_adjustments, has_levels, input);
        let step = (256 / u16::from(C::PHASES)) as u8;

        let max_hz = port_hz.unwrap_or(u32::MAX);
        let port = |state: &State<C>, mode: &Timing, image: &C::Image| {
            port_hz.map_or(0, |_| C::hsout_sample(&state.config, mode, image))
        };

        if max_hz < slowest_search_hz(&old_mode) {
            return Err(Error::CannotTell(Doubt::TooFast));
        }
        let mut search = self.state.start_search(&old_mode, SAMPLES, max_hz);
        if port_hz.is_some() {
            search.leave_lines_out();
        }
        while let Some(divider) = search.next_divider() {
            settings.mode = old_mode
                .resampled(divider)
                .map_err(|_| Error::CannotTell(Doubt::NoGrid))?;
            let (image, output) = self.state.preview(&settings)?;
            if output.sample_hz > max_hz {
                return Err(Error::CannotTell(Doubt::TooFast));
            }
            let mut capture = search
                .capture(workspace, output.samples_per_line)?
                .with_phase(C::DEFAULT_PHASE * step);
            capture.set_port(output.sample_hz, port(&self.state, &settings.mode, &image));
            self.try_image(&image).await.map_err(Error::Bus)?;
            delay.delay_ms(SETTLING_MS).await;
            take_lines(&mut capture).await;
            search.add(capture.finish()?);
        }
        let (mut found, doubt) = self.state.conclude(&search, &old_mode);
        let clock = found.clock().map_err(Error::CannotTell)?;
        settings.mode = self.state.choose_mode(&found, &clock, &old_mode)?;

        let ((image, output), mut sweep) = (self.state.preview(&settings)?, search.sweep());
        // A mode with several clocks to a pixel can be too fast for the port. Its phase is less critical.
        if output.sample_hz <= max_hz {
            self.try_image(&image).await.map_err(Error::Bus)?;
            delay.delay_ms(SETTLING_MS).await;
            for phase in Sweep::PHASES {
                let register = image.as_ref().get(usize::from(C::PHASE_REGISTER));
                let register = C::with_phase(register.copied().unwrap_or(0), phase / step);
                let mut capture = sweep.capture(workspace, output.samples_per_line)?;
                capture.set_port(output.sample_hz, port(&self.state, &settings.mode, &image));
                self.try_out(C::PHASE_REGISTER, register)
                    .await
                    .map_err(Error::Bus)?;
                take_lines(&mut capture).await;
                sweep.add(&capture)?;
            }
        }
        let lateness = match (sweep.delay(&clock, output.samples_per_pixel), doubt) {
            // Whole pixels of it are the window's.
            (Some(lateness), _) => lateness as i8,
            (None, None) => clock.phase.wrapping_sub(128) as i8,
            (None, Some(doubt)) => return Err(Error::CannotTell(doubt)),
        };
        found.set_delay(lateness);
        place::<C>(
            &mut settings,
            found.window(),
            lateness.into(),
            output.samples_per_pixel,
        );
        settings.level(found.levels(), &old_adjustments, input, &output);
        let (image, _) = self.state.preview(&settings)?;
        self.try_image(&image).await.map_err(Error::Bus)?;
        self.state.adopt(&settings);
        Ok(Adjusted {
            mode: settings.mode,
            clock,
            window: found.window(),
            has_levels: settings.has_levels,
            doubt,
        })
    }

    /// As [`try_out`](Self::try_out), for every register in which the chip may differ from `image`.
    async fn try_image(&mut self, image: &C::Image) -> Result<(), I::Error> {
        for (address, value) in (0..=u8::MAX).zip(image.as_ref()) {
            if self.state.shadow.get(address) != *value {
                self.state.shadow.mark_dirty(address);
            }
        }
        let (mut frame, mut from) = ([0; MAX_BURST + 1], 0);
        while let Some(burst) = self
            .state
            .shadow
            .next_burst(from, self.link.is_single_register())
        {
            if C::RESET_SIGNS.iter().any(|sign| burst.contains(sign)) {
                self.state.distrust();
            }
            frame[0] = burst.start;
            for (byte, value) in frame
                .iter_mut()
                .skip(1)
                .zip(image.as_ref().iter().skip(burst.start.into()))
            {
                *byte = *value;
            }
            self.link
                .send(&frame[..=burst.len().min(MAX_BURST)])
                .await?;
            from = burst.end;
        }
        Ok(())
    }
}
