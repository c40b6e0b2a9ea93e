//! Initialisation, the config and the mode.

use super::{DelayNs, I2c, Thc7984, flavour};
use crate::{BusOptions, Config, Error, Output, Plan, Pll};
use embedded_hal::digital::{OutputPin, PinState};

/// # Other ways to start, and the config
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// As [`init`](Self::init), for a chip that has just been powered up or reset: it writes only
    /// what differs from the reset values.
    ///
    /// If it fails or is dropped, call it again.
    pub async fn init_after_reset(&mut self) -> Result<(), Error<I::Error>> {
        self.0.init_after_reset().await
    }

    /// Pulses the RST pin high, which takes 7 ms, and then does
    /// [`init_after_reset`](Self::init_after_reset).
    ///
    /// If it fails or is dropped, call it again, since the pin may still be high.
    pub async fn reset(
        &mut self,
        pin: &mut impl OutputPin,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<I::Error>> {
        self.0.reset(pin, PinState::High, delay).await
    }

    /// As [`init`](Self::init), straight into a plan, whose config becomes the driver's. With a
    /// plan from [`plan!`](crate::plan!), it links no planner.
    pub async fn init_with(&mut self, plan: &Plan) -> Result<(), Error<I::Error>> {
        self.0
            .init_with(&plan.config, Some(&plan.timing), &plan.image)
            .await
    }

    /// Checks the chip's revision, and returns it. It writes no register.
    pub async fn probe(&mut self) -> Result<u8, Error<I::Error>> {
        self.0.probe().await
    }

    /// Takes a plan's config and mode at once. The adjustments stay.
    pub async fn set_plan(&mut self, plan: &Plan) -> Result<(), Error<I::Error>> {
        self.0
            .set_plan(&plan.config, &plan.timing, &plan.image)
            .await
    }

    /// Programs the PLL and nothing else. There is then no [`mode`](Self::mode), until `poll` next
    /// recognises a new source.
    pub async fn set_pll(&mut self, pll: Pll) -> Result<(), Error<I::Error>> {
        let state = &mut self.0.state;
        state
            .shadow
            .edit(|image| pll.store(&state.config, image).map(drop))?;
        state.forget_mode();
        self.0.flush().await
    }

    /// Changes how the bus is used, from the next transfer on.
    pub const fn set_bus_options(&mut self, options: BusOptions) {
        self.0.link.set_options(options);
    }

    /// Changes the config, and plans the mode again under it. The adjustments stay, and each gain
    /// and offset that you have not set follows the code range. If the input changes and the mode
    /// does not suit the new one, the mode is dropped.
    ///
    /// # Errors
    /// `Refused` if the config is impossible, or `Unsupported` if the mode is impossible under it.
    pub async fn set_config(&mut self, config: Config) -> Result<(), Error<I::Error>> {
        self.0.set_config(config).await
    }

    /// [`set_config`](Self::set_config) with another output.
    pub async fn set_output(&mut self, output: Output) -> Result<(), Error<I::Error>> {
        self.set_config(self.config().with_output(output)).await
    }

    /// The config in use.
    pub const fn config(&self) -> &Config {
        &self.0.state.config
    }
}
