//! Initialisation, the config and the microcode.

use super::{DelayNs, I2c, Tvp5010, bus, flavour};
use crate::plan::BOARD_BITS;
use crate::regs::{self, PROGRAM_READ, Revision};
use crate::{Config, Error, Microcode, Plan, Rule};
use digitizer_bus::driver::conflict;
use embedded_hal::digital::{OutputPin, PinState};

/// # Setting it up
#[flavour]
impl<I: I2c> Tvp5010<I> {
    /// Checks that something answers, and returns its firmware revision.
    ///
    /// That has no fixed value, and a TVP700x has the same bus address, so this cannot prove
    /// which chip is there.
    ///
    /// Cancel safe.
    pub async fn probe(&mut self) -> Result<u8, Error<I::Error>> {
        self.fetch(Revision::ADDRESS).await
    }

    /// Probes the chip, and writes every control, whatever state it was in.
    ///
    /// Afterwards the input is selected and the outputs are on, so a picture runs as soon as the
    /// chip locks. Earlier adjustments are forgotten.
    ///
    /// If it fails or is dropped, call it again. Once the probe has passed, any call will do.
    pub async fn init(&mut self) -> Result<(), Error<I::Error>> {
        self.init_with(&Plan::new(&self.config)?).await
    }

    /// As [`init`](Self::init), for a chip that has just been powered up or reset: it writes only
    /// what differs from the reset values.
    ///
    /// If it fails or is dropped, call it again.
    pub async fn init_after_reset(&mut self) -> Result<(), Error<I::Error>> {
        self.begin(&Plan::new(&self.config)?);
        self.shadow.rebase(&regs::RESET);
        // The datasheet marks no default for the AGC's field.
        self.shadow.doubt(regs::AnalogControl::ADDRESS);
        self.start().await
    }

    /// Pulses the RSTIB pin low, which takes 7 ms, then [`init_after_reset`](Self::init_after_reset).
    ///
    /// If it fails or is dropped, call it again: the pin may still be low.
    pub async fn reset(
        &mut self,
        pin: &mut impl OutputPin,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<I::Error>> {
        self.begin(&Plan::new(&self.config)?);
        bus::pulse_reset(pin, PinState::Low, delay)
            .await
            .map_err(|_| Error::Pin)?;
        self.init_after_reset().await
    }

    /// As [`init`](Self::init), straight into a plan, whose config becomes the driver's.
    ///
    /// If it fails or is dropped, call it again. Once the probe has passed, any call will do.
    pub async fn init_with(&mut self, plan: &Plan) -> Result<(), Error<I::Error>> {
        self.begin(plan);
        self.doubt_all();
        self.start().await
    }

    /// Takes a plan's config. The adjustments stay.
    ///
    /// Cancel safe: the next call finishes the job.
    pub async fn set_plan(&mut self, plan: &Plan) -> Result<(), Error<I::Error>> {
        self.stage_plan(plan);
        self.finish().await
    }

    /// Changes the config. The adjustments stay.
    ///
    /// Cancel safe: the next call finishes the job.
    ///
    /// # Errors
    /// `Refused` if the config is impossible, before any write.
    pub async fn set_config(&mut self, config: Config) -> Result<(), Error<I::Error>> {
        self.set_plan(&Plan::new(&config)?).await
    }

    /// Downloads microcode, in one transfer and with no copy. That resets the chip's controls, so
    /// they are sent again, 10 ms later. It works before `init` too.
    ///
    /// If it fails or is dropped, call it again: the chip may hold half a program. Any next call
    /// sends the controls.
    pub async fn load_microcode(
        &mut self,
        microcode: Microcode<'_>,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<I::Error>> {
        self.shadow.doubt_all();
        self.link.send(microcode.0).await.map_err(Error::Bus)?;
        self.after_restart(delay).await
    }

    /// Fills `image` from the start of the program memory, in one transfer. That restarts the
    /// chip's processor, so the controls are sent again. It works before `init` too.
    ///
    /// Cancel safe: the next call sends the controls.
    ///
    /// # Errors
    /// `Refused` if `image` is empty.
    pub async fn read_microcode(
        &mut self,
        image: &mut [u8],
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<I::Error>> {
        if image.is_empty() {
            return Err(conflict(Rule::EmptyMicrocode).into());
        }
        self.shadow.doubt_all();
        self.link
            .read_stream(PROGRAM_READ, image)
            .await
            .map_err(Error::Bus)?;
        self.after_restart(delay).await
    }

    /// The datasheet gives no time for the processor to write its defaults, and a control that it
    /// overwrote could not be noticed. So this is generous.
    async fn after_restart(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<I::Error>> {
        delay.delay_ms(10).await;
        if self.ready {
            self.finish().await
        } else {
            Ok(())
        }
    }

    fn begin(&mut self, plan: &Plan) {
        (self.ready, self.lost_lock, self.mode) = (false, false, None);
        self.config = plan.config;
        self.microcode_pending = true;
        self.announcer.restart();
        self.shadow.assume(&plan.image);
    }

    async fn start(&mut self) -> Result<(), Error<I::Error>> {
        self.probe().await?;
        self.ready = true;
        self.finish().await
    }

    pub(super) fn stage_plan(&mut self, plan: &Plan) {
        if (plan.config.input, plan.config.crystal) != (self.config.input, self.config.crystal) {
            self.announcer.restart();
            self.mode = None;
        }
        self.config = plan.config;
        self.shadow.stage_image(&plan.image, &BOARD_BITS);
    }
}
