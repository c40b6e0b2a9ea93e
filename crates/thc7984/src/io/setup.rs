//! Initialisation, the config and the mode.

use super::{DelayNs, I2c, Thc7984, bus, flavour};
use crate::{
    Address, BusOptions, Config, Description, Error, Input, Output, Plan, Pll, Timing, chip,
};
use embedded_hal::digital::{OutputPin, PinState};

/// # Setting it up
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// Takes the bus, which must run at **100 kHz or less**. There is no I/O until
    /// [`init`](Self::init).
    pub const fn new(i2c: I, address: Address, config: Config) -> Self {
        Self(bus::Driver {
            link: bus::Link::new(i2c, address.of::<crate::regs::Thc7984>(), BusOptions::new()),
            state: chip::new_state(config),
        })
    }

    /// Probes the chip, and writes every setting, whatever state it was in.
    ///
    /// Afterwards the chip is powered, the input is selected, the outputs are on, the fine filter
    /// is off and the event recorder runs. Until a mode is set the PLL expects 720p60. Earlier
    /// adjustments are forgotten.
    ///
    /// If it fails or is dropped before the probe has passed, call it again.
    pub async fn init(&mut self) -> Result<(), Error<I::Error>> {
        self.0.init().await
    }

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

    /// Sets the chip up for a timing. The adjustments stay, and only the bytes that change are sent.
    ///
    /// If it is not the mode that the catalogue gives for the source, [`poll`](Self::poll) takes
    /// it as your choice, and keeps to it.
    ///
    /// # Errors
    /// `Unsupported`, with the value and the limit, before any write.
    pub async fn set_mode(&mut self, mode: &Timing) -> Result<(), Error<I::Error>> {
        self.0.set_mode(mode).await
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

    /// The mode that the chip is set up for.
    pub const fn mode(&self) -> Option<&Timing> {
        self.0.state.mode()
    }

    /// What the chip sends in that mode, for the FPGA or transmitter behind it.
    pub fn description(&self) -> Option<Description> {
        self.0.state.description()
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

    /// [`set_config`](Self::set_config) with another input.
    pub async fn set_input(&mut self, input: Input) -> Result<(), Error<I::Error>> {
        self.set_config(self.config().with_input(input)).await
    }

    /// [`set_config`](Self::set_config) with another output.
    pub async fn set_output(&mut self, output: Output) -> Result<(), Error<I::Error>> {
        self.set_config(self.config().with_output(output)).await
    }

    /// The config in use.
    pub const fn config(&self) -> &Config {
        &self.0.state.config
    }

    /// Gives the bus back, whatever has happened.
    pub fn release(self) -> I {
        self.0.link.release()
    }
}
