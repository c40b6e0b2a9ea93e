//! Initialisation, the config and the mode.

use super::{DelayNs, I2c, Thc7984, bus, flavour};
use crate::plan::{self, BOARD_BITS, Image, MODE_BITS};
use crate::{Config, Error, Events, Plan, Pll, Refusal, Timing, regs};
use embedded_hal::digital::{OutputPin, PinState};

/// # Setting it up
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// Probes the chip, and writes every setting, whatever state it was in.
    ///
    /// Afterwards the chip is powered, the input is selected, the outputs are on and the event
    /// recorder runs. Until a mode is set the PLL expects 720p60. Earlier adjustments are
    /// forgotten. The fine filter is touched only if this driver has turned it on.
    ///
    /// If it fails or is dropped, call it again. Once the probe has passed, any call will do.
    pub async fn init(&mut self) -> Result<(), Error<I::Error>> {
        self.stage_idle()?;
        self.shadow.doubt_all();
        self.start().await
    }

    /// As [`init`](Self::init), for a chip that has just been powered up or reset: it writes only
    /// what differs from the reset values, or may do.
    ///
    /// If it fails or is dropped, call it again.
    pub async fn init_after_reset(&mut self) -> Result<(), Error<I::Error>> {
        self.stage_idle()?;
        self.fine_filter = None;
        self.shadow.rebase(&regs::RESET);
        regs::UNCERTAIN_RESET
            .into_iter()
            .for_each(|address| self.shadow.doubt(address));
        self.start().await
    }

    /// Pulses the RST pin high, which takes 7 ms, then [`init_after_reset`](Self::init_after_reset).
    ///
    /// If it fails or is dropped, call it again: the pin may still be high.
    pub async fn reset(
        &mut self,
        pin: &mut impl OutputPin,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<I::Error>> {
        self.stage_idle()?;
        bus::pulse_reset(pin, PinState::High, delay)
            .await
            .map_err(|_| Error::Pin)?;
        self.init_after_reset().await
    }

    /// As [`init`](Self::init), straight into a plan, whose config becomes the driver's. With a
    /// plan from [`plan!`](crate::plan!), it links no planner.
    ///
    /// If it fails or is dropped, call it again. Once the probe has passed, any call will do.
    pub async fn init_with(&mut self, plan: &Plan) -> Result<(), Error<I::Error>> {
        self.config = plan.config;
        self.begin(&plan.image);
        self.follower.set_by_user(&plan.timing);
        self.shadow.doubt_all();
        self.start().await
    }

    /// Sets the chip up for a timing. Gain, offset, phase and the other adjustments stay, and
    /// only the bytes that change are sent.
    ///
    /// Cancel safe: the next call finishes the job.
    ///
    /// # Errors
    /// `Unsupported`, with the value and the limit, before any write.
    pub async fn set_mode(&mut self, mode: &Timing) -> Result<(), Error<I::Error>> {
        self.stage_mode(mode).map_err(|reason| Error::Unsupported {
            mode: *mode,
            reason,
        })?;
        self.follower.set_by_user(mode);
        self.finish().await
    }

    /// Takes a plan's config and mode at once. The adjustments stay.
    ///
    /// Cancel safe: the next call finishes the job.
    pub async fn set_plan(&mut self, plan: &Plan) -> Result<(), Error<I::Error>> {
        self.stage_config(&plan.config, &plan.image, Some(&plan.timing));
        self.follower.set_by_user(&plan.timing);
        self.finish().await
    }

    /// Changes the config, and plans the mode again under it. The adjustments stay. If the input
    /// changes and the mode does not suit the new one, the mode is dropped. With no mode, the PLL
    /// goes back to 720p60.
    ///
    /// Cancel safe: the next call finishes the job.
    ///
    /// # Errors
    /// `Refused` if the config is impossible, or `Unsupported` if the mode is impossible under it.
    pub async fn set_config(&mut self, config: Config) -> Result<(), Error<I::Error>> {
        self.replan(&config)?;
        self.finish().await
    }

    /// Programs the PLL and nothing else. There is then no [`mode`](Self::mode).
    ///
    /// `poll` sets a mode again when it next recognises a source.
    ///
    /// Cancel safe: the next call finishes the job.
    pub async fn set_pll(&mut self, pll: Pll) -> Result<(), Error<I::Error>> {
        self.shadow
            .edit(|image| pll.store(&self.config, image).map(drop))?;
        self.follower.forget_mode();
        self.finish().await
    }

    // Out of line, so that `detect` holds the scratch image only for this call.
    #[inline(never)]
    pub(super) fn check(&self, mode: &Timing) -> Result<(), Refusal> {
        plan::compute(&self.config, Some(mode), &mut { plan::DEFAULTS })
    }

    fn begin(&mut self, image: &Image) {
        self.ready = false;
        (self.events, self.arm) = (Events::RESET, Some(super::Arm::Dropping));
        self.fine_filter = self.fine_filter.map(|_| 0);
        self.doubt_state();
        (self.user_settings, self.swing_mv) = (Default::default(), 700);
        self.shadow.assume(image);
        self.follower.restart();
        self.follower.replanned(None);
    }

    fn stage_idle(&mut self) -> Result<(), Refusal> {
        let mut image = plan::DEFAULTS;
        plan::compute(&self.config, None, &mut image)?;
        self.begin(&image);
        Ok(())
    }

    async fn start(&mut self) -> Result<(), Error<I::Error>> {
        self.probe().await?;
        self.ready = true;
        self.finish().await
    }

    pub(super) fn stage_mode(&mut self, mode: &Timing) -> Result<(), Refusal> {
        let mut image = plan::DEFAULTS;
        plan::compute(&self.config, Some(mode), &mut image)?;
        self.shadow.stage_image(&image, &MODE_BITS);
        Ok(())
    }

    pub(super) fn replan(&mut self, config: &Config) -> Result<(), Error<I::Error>> {
        let same_input = config.input == self.config.input;
        let plan = |mode: Option<&Timing>, image: &mut Image| plan::compute(config, mode, image);
        let (image, mode) = self.follower.replan(same_input, &plan::DEFAULTS, plan)?;
        self.stage_config(config, &image, mode.as_ref());
        Ok(())
    }

    fn stage_config(&mut self, config: &Config, image: &Image, mode: Option<&Timing>) {
        if config.input != self.config.input {
            self.follower.restart();
        }
        self.config = *config;
        self.rest = self.polls_per_period();
        self.follower.replanned(mode);
        // The PLL's limits depend on the output and the clock, so the two are staged together.
        self.shadow.stage_image(image, &BOARD_BITS);
        self.shadow.stage_image(image, &MODE_BITS);
        let mut defaults = *image;
        crate::level::plan(config, self.swing_mv, &mut defaults);
        self.shadow
            .stage_defaults(&defaults, plan::DEFAULT_BITS, self.user_settings);
    }
}
