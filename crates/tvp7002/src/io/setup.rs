//! Initialisation, the config and the mode.

use super::{DelayNs, I2c, Tvp700x, bus, flavour};
use crate::config::overrides::SEPARATOR;
use crate::level::Levels;
use crate::plan::{self, BOARD_BITS, Image, MATRIX, MODE_BITS, SEPARATOR_USUAL, SEPARATOR_WIDE};
use crate::regs::{self, SeparatorThreshold};
use crate::{Config, Conversion, Error, Plan, Pll, Refusal, Timing, Variant};
use embedded_hal::digital::{OutputPin, PinState};

/// Why the planner is run.
#[derive(Clone, Copy)]
enum Purpose<'m> {
    /// To start again, with no mode.
    Idle,
    /// Only to learn whether a mode is refused.
    Check(&'m Timing),
    /// To stage a mode.
    Stage(&'m Timing),
}

/// # Setting it up
#[flavour]
impl<I: I2c, V: Variant> Tvp700x<I, V> {
    /// Probes the chip, and writes every setting, whatever state it was in.
    ///
    /// Afterwards the input is selected, the gain suits 700 mV, and the outputs are on. Until a
    /// mode is set the PLL expects 720p60. Earlier adjustments are forgotten.
    ///
    /// If it fails or is dropped, call it again. Once the probe has passed, any call will do.
    pub async fn init(&mut self) -> Result<(), Error<I::Error>> {
        self.stage_idle()?;
        self.shadow.doubt_all();
        self.start().await
    }

    /// As [`init`](Self::init), for a chip that has just been powered up or reset: it writes only
    /// what differs from the reset values.
    ///
    /// If it fails or is dropped, call it again.
    pub async fn init_after_reset(&mut self) -> Result<(), Error<I::Error>> {
        self.stage_idle()?;
        self.shadow.rebase(&regs::RESET);
        self.start().await
    }

    /// Pulses the RESETB pin low, which takes 7 ms, then [`init_after_reset`](Self::init_after_reset).
    ///
    /// If it fails or is dropped, call it again: the pin may still be low.
    pub async fn reset(
        &mut self,
        pin: &mut impl OutputPin,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<I::Error>> {
        self.stage_idle()?;
        bus::pulse_reset(pin, PinState::Low, delay)
            .await
            .map_err(|_| Error::Pin)?;
        self.init_after_reset().await
    }

    /// As [`init`](Self::init), straight into a plan, whose config becomes the driver's. With a
    /// plan from [`plan!`](crate::plan!), it links no planner.
    ///
    /// If it fails or is dropped, call it again. Once the probe has passed, any call will do.
    pub async fn init_with(&mut self, plan: &Plan<V>) -> Result<(), Error<I::Error>> {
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
        // Not `finish`, whose future would cost the async driver flash and stack.
        Ok(self.catch_up().await?)
    }

    /// Takes a plan's config and mode at once. The adjustments stay.
    ///
    /// Cancel safe: the next call finishes the job.
    pub async fn set_plan(&mut self, plan: &Plan<V>) -> Result<(), Error<I::Error>> {
        self.stage_config(&plan.config, &mut { plan.image }, Some(&plan.timing));
        self.follower.set_by_user(&plan.timing);
        self.finish().await
    }

    /// Changes the config, and plans the mode again under it. The adjustments stay. If the input
    /// changes and the mode does not suit the new one, the mode is dropped. Gains and offsets that
    /// you have not touched follow the code range.
    ///
    /// Cancel safe: the next call finishes the job.
    ///
    /// # Errors
    /// `Refused` if the config is impossible, or `Unsupported` if the mode is impossible under it.
    pub async fn set_config(&mut self, config: Config) -> Result<(), Error<I::Error>> {
        self.replan(&config)?;
        self.finish().await
    }

    /// Programs the PLL, and the ADC bias that its clock needs, and nothing else. There is then no
    /// [`mode`](Self::mode).
    ///
    /// `poll` sets a mode again when it next recognises a source.
    ///
    /// Cancel safe: the next call finishes the job.
    pub async fn set_pll(&mut self, pll: Pll) -> Result<(), Error<I::Error>> {
        self.shadow.edit(|image| pll.store::<V>(image))?;
        self.follower.forget_mode();
        self.finish().await
    }

    /// How many samples the chip sends for each of the mode's pixels. It is more than one for a
    /// source below the PLL's slowest clock, and where the config asks for it.
    pub fn samples_per_pixel(&self) -> Option<u8> {
        self.mode()
            .map(|mode| plan::samples_per_pixel(self.shadow.image(), mode))
    }

    pub(super) fn check(&mut self, mode: &Timing) -> Result<(), Refusal> {
        self.plan_for(Purpose::Check(mode))
    }

    fn stage_idle(&mut self) -> Result<(), Refusal> {
        self.plan_for(Purpose::Idle)
    }

    pub(super) fn stage_mode(&mut self, mode: &Timing) -> Result<(), Refusal> {
        self.plan_for(Purpose::Stage(mode))
    }

    /// One function for all three, so that they share the code around the planner and its frame.
    #[inline(never)]
    fn plan_for(&mut self, purpose: Purpose<'_>) -> Result<(), Refusal> {
        let mode = match purpose {
            Purpose::Idle => None,
            Purpose::Check(mode) | Purpose::Stage(mode) => Some(mode),
        };
        let mut image = regs::RESET;
        plan::compute::<V>(&self.config, mode, &mut image)?;
        match purpose {
            Purpose::Idle => {
                if self.config.choices.conversion() == Conversion::Custom {
                    image[MATRIX..].copy_from_slice(&self.shadow.image()[MATRIX..]);
                }
                self.begin(&image);
            }
            Purpose::Check(_) => {}
            Purpose::Stage(_) => {
                self.keep_wide_separator(mode, &mut image);
                self.stage_planned(&image, &MODE_BITS);
                self.shadow
                    .stage_defaults(&image, &plan::DEFAULT_BITS[..1], self.user_settings);
            }
        }
        Ok(())
    }

    fn begin(&mut self, image: &Image) {
        (self.ready, self.resync) = (false, false);
        (self.user_settings, self.swing_mv) = (Default::default(), 700);
        self.shadow.assume(image);
        self.follower.restart();
        self.follower.replanned(None);
    }

    async fn start(&mut self) -> Result<(), Error<I::Error>> {
        self.probe().await?;
        self.ready = true;
        self.link
            .flush(&mut self.shadow, 0)
            .await
            .map_err(Error::Bus)
    }

    /// A slow source that needed the wide threshold to be measured needs it to run, though the
    /// catalogue's timing for it does not.
    fn keep_wide_separator(&self, mode: Option<&Timing>, image: &mut Image) {
        let (now, planned) = (
            self.cached::<SeparatorThreshold>(),
            SeparatorThreshold::load(image),
        );
        if (now.clocks(), planned.clocks()) == (SEPARATOR_WIDE, SEPARATOR_USUAL)
            && mode.is_none_or(|mode| mode.line_rate_hz() < 26_000)
            && !self.config.overrides.has(SEPARATOR)
        {
            now.store(image);
        }
    }

    fn stage_planned(&mut self, image: &Image, bits: &[u8; MATRIX]) {
        let length = if self.config.has_standard_matrix() {
            regs::LEN
        } else {
            MATRIX
        };
        self.shadow.stage_image(&image[..length], bits);
    }

    pub(super) fn replan(&mut self, config: &Config) -> Result<(), Error<I::Error>> {
        let same_input = config.input == self.config.input;
        let plan =
            |mode: Option<&Timing>, image: &mut Image| plan::compute::<V>(config, mode, image);
        let (mut image, mode) = self.follower.replan(same_input, &regs::RESET, plan)?;
        self.stage_config(config, &mut image, mode.as_ref());
        Ok(())
    }

    fn stage_config(&mut self, config: &Config, image: &mut Image, mode: Option<&Timing>) {
        if config.input != self.config.input {
            // The counters hold the old input's figures until the sync processor is reset.
            self.resync = true;
            self.follower.restart();
        } else if !config.overrides.has(SEPARATOR) {
            self.keep_wide_separator(mode, image);
        }
        // The swing was checked when it was set.
        Levels::of(config).set_swing(image, self.swing_mv).ok();
        self.shadow
            .stage_defaults(image, plan::DEFAULT_BITS, self.user_settings);
        self.config = *config;
        self.follower.replanned(mode);
        self.stage_planned(image, &BOARD_BITS);
        if mode.is_some() {
            self.stage_planned(image, &MODE_BITS);
        } else {
            self.put(
                SeparatorThreshold::ADDRESS,
                SeparatorThreshold::load(image).into(),
            );
        }
    }
}
