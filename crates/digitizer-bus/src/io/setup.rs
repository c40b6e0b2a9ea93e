//! Starting a chip that is set up for each timing, and setting its mode, config and adjustments.

use super::driver::{Driver, Outcome};
use super::{DelayNs, I2c, SamplerIo, Score, flavour, pulse_reset};
use crate::{Error, PhaseChoice};
use digitizer_core::Adjustments;
use digitizer_core::driver::choose_phase;
use digitizer_regs::Writable;
use digitizer_timing::Timing;
use embedded_hal::digital::{OutputPin, PinState};

const REVISION_REGISTER: u8 = 0x00;

#[flavour]
impl<I: I2c, C: SamplerIo> Driver<I, C> {
    /// Checks the chip's revision.
    pub async fn probe(&mut self) -> Outcome<u8, I, C> {
        let expected = C::REVISION;
        match self.link.read_byte(REVISION_REGISTER).await {
            Ok(found) if found == expected => Ok(found),
            Ok(found) => Err(Error::WrongRevision { found, expected }),
            Err(error) => Err(Error::Bus(error)),
        }
    }

    /// Writes every setting of the idle state.
    pub async fn init(&mut self) -> Outcome<(), I, C> {
        self.state.start_idle()?;
        self.state.shadow.mark_all_dirty();
        self.probe_and_start().await
    }

    /// Writes those settings of the idle state that differ from the reset values.
    pub async fn init_after_reset(&mut self) -> Outcome<(), I, C> {
        self.state.start_idle()?;
        self.state.shadow.rebase(C::RESET);
        self.state.chip.on_known_reset(&mut self.state.shadow);
        self.probe_and_start().await
    }

    /// Pulses the reset pin, and then initialises the chip.
    pub async fn reset(
        &mut self,
        pin: &mut impl OutputPin,
        active: PinState,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), I, C> {
        // An impossible config is refused before the pin moves.
        self.state.start_idle()?;
        pulse_reset(pin, active, delay)
            .await
            .map_err(|_| Error::Pin)?;
        self.init_after_reset().await
    }

    /// Takes a config, and writes every setting of an image that was planned for it.
    pub async fn init_with(
        &mut self,
        config: &C::Config,
        mode: Option<&Timing>,
        image: &C::Image,
    ) -> Outcome<(), I, C> {
        self.state.config = *config;
        self.state.start_from(image);
        if let Some(mode) = mode {
            self.state.note_first_mode(mode);
        }
        self.state.shadow.mark_all_dirty();
        self.probe_and_start().await
    }

    async fn probe_and_start(&mut self) -> Outcome<(), I, C> {
        self.probe().await?;
        self.start().await
    }

    /// Sets a mode for the user.
    pub async fn set_mode(&mut self, mode: &Timing) -> Outcome<(), I, C> {
        let staged = self.state.stage_mode(mode);
        staged.map_err(|reason| Error::Unsupported {
            mode: *mode,
            reason,
        })?;
        self.state.note_chosen(mode);
        self.flush().await
    }

    /// Takes a config and a mode that were planned together.
    pub async fn set_plan(
        &mut self,
        config: &C::Config,
        mode: &Timing,
        image: &C::Image,
    ) -> Outcome<(), I, C> {
        self.state.stage_plan(config, mode, image);
        self.flush().await
    }

    /// Writes a register. A new phase is one of the user's adjustments.
    pub async fn write_setting<R: Writable>(&mut self, value: R) -> Outcome<(), I, C> {
        if R::SPEC.address() == C::PHASE_REGISTER {
            self.state.note_adjusted();
        }
        self.write(value).await
    }

    /// Changes the config.
    pub async fn set_config(&mut self, config: C::Config) -> Outcome<(), I, C> {
        self.state.stage_config(&config)?;
        self.flush().await
    }

    /// Changes the adjustments.
    pub async fn set_adjustments(&mut self, adjustments: Adjustments) -> Outcome<(), I, C> {
        self.state.stage_user_adjustments(&adjustments)?;
        self.flush().await
    }

    /// Goes back to the computed position, line total, phase, gains and offsets.
    pub async fn reset_adjustments(&mut self) -> Outcome<(), I, C> {
        self.state.stage_no_adjustments();
        self.state.note_adjusted();
        self.flush().await
    }

    /// Scores each of the chip's `PHASES` phases, and sets the best.
    pub async fn search_phase<const PHASES: usize>(
        &mut self,
        noise: u32,
        mut score: impl Score(u8) -> u32,
    ) -> Outcome<PhaseChoice, I, C> {
        self.flush().await?;
        let mut scores = [0; PHASES];
        for (phase, slot) in (0..C::PHASES).zip(&mut scores) {
            let value = C::with_phase(self.state.shadow.get(C::PHASE_REGISTER), phase);
            self.try_out(C::PHASE_REGISTER, value)
                .await
                .map_err(Error::Bus)?;
            *slot = score(phase).await;
        }
        let choice = choose_phase(&scores, noise);
        if let Some(choice) = choice {
            self.state.stage_phase(choice.phase);
        }
        self.flush().await?;
        choice.ok_or(Error::FlatScore)
    }
}
