//! Initialisation, the config and the microcode.

use super::chip::read_revision;
use super::{DelayNs, I2c, Tvp5010, bus, flavour};
use crate::regs::{self, PROGRAM_READ};
use crate::{Address, Config, Error, Input, Microcode, Output, Plan, Rule, chip};
use digitizer_bus::BusOptions;
use digitizer_core::driver::conflict;
use embedded_hal::digital::{OutputPin, PinState};

/// The datasheet both denies and promises auto-increment, and documents no repeated START.
const BUS: BusOptions = BusOptions::new()
    .with_single_register(true)
    .with_split_reads(true);

/// # Setting it up
#[flavour]
impl<I: I2c> Tvp5010<I> {
    /// Takes the bus, which may run at up to 400 kHz. There is no I/O until [`init`](Self::init).
    /// It always moves one register a transfer, with a STOP in each read.
    pub const fn new(i2c: I, address: Address, config: Config) -> Self {
        Self(bus::Driver {
            link: bus::Link::new(i2c, address.of::<regs::Tvp5010>(), BUS),
            state: chip::new_state(config),
        })
    }

    /// Probes the chip, loads the config's [microcode](Config::with_microcode), and writes every
    /// control, whatever state the chip was in.
    ///
    /// Afterwards the input is selected and the outputs are on, so a picture runs as soon as the
    /// chip locks. Earlier adjustments are forgotten.
    ///
    /// If it fails or is dropped before the probe has passed, call it again.
    pub async fn init(&mut self) -> Result<(), Error<I::Error>> {
        self.init_with(&Plan::new(self.config())?).await
    }

    /// As [`init`](Self::init), for a chip that has just been powered up or reset. Unless there is
    /// microcode to load, it writes only what differs from the reset values.
    ///
    /// If it fails or is dropped, call it again.
    pub async fn init_after_reset(&mut self) -> Result<(), Error<I::Error>> {
        let plan = Plan::new(self.config())?;
        let state = &mut self.0.state;
        chip::start_from(state, &plan);
        state.shadow.rebase(&regs::RESET);
        // The datasheet marks no default for the AGC's field.
        state.shadow.mark_dirty(regs::AnalogControl::ADDRESS);
        self.probe().await?;
        self.0.start().await
    }

    /// Pulses the RSTIB pin low, which takes 7 ms, and then does
    /// [`init_after_reset`](Self::init_after_reset).
    ///
    /// If it fails or is dropped, call it again, since the pin may still be low.
    pub async fn reset(
        &mut self,
        pin: &mut impl OutputPin,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<I::Error>> {
        let plan = Plan::new(self.config())?;
        chip::start_from(&mut self.0.state, &plan);
        bus::pulse_reset(pin, PinState::Low, delay)
            .await
            .map_err(|_| Error::Pin)?;
        self.init_after_reset().await
    }

    /// As [`init`](Self::init), straight into a plan, whose config becomes the driver's.
    pub async fn init_with(&mut self, plan: &Plan) -> Result<(), Error<I::Error>> {
        chip::start_from(&mut self.0.state, plan);
        self.0.state.shadow.mark_all_dirty();
        self.probe().await?;
        self.0.start().await
    }

    /// Checks that something answers, and returns its firmware revision.
    ///
    /// That has no fixed value, and a TVP700x has the same bus address, so this cannot prove
    /// which chip is there.
    pub async fn probe(&mut self) -> Result<u8, Error<I::Error>> {
        read_revision(&mut self.0).await.map_err(Error::Bus)
    }

    /// Takes a plan's config. The adjustments stay.
    pub async fn set_plan(&mut self, plan: &Plan) -> Result<(), Error<I::Error>> {
        chip::stage_plan(&mut self.0.state, plan);
        self.0.flush().await
    }

    /// Changes the config. The adjustments stay. If it has other microcode, that is loaded.
    ///
    /// # Errors
    /// `Refused` if the config is impossible.
    pub async fn set_config(&mut self, config: Config) -> Result<(), Error<I::Error>> {
        self.set_plan(&Plan::new(&config)?).await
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

    /// Downloads microcode, in one transfer and with no copy. That resets the chip's controls, so
    /// they are sent again, 10 ms later. It works before `init` too.
    ///
    /// The driver cannot keep an image that it only borrows. For one that it should load again
    /// after a reset, use [`Config::with_microcode`].
    ///
    /// If it fails or is dropped, call it again, since the chip may hold half a program.
    pub async fn load_microcode(
        &mut self,
        microcode: Microcode<'_>,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<I::Error>> {
        self.0.state.shadow.mark_all_dirty();
        self.0.link.send(microcode.0).await.map_err(Error::Bus)?;
        let chip = &mut self.0.state.chip;
        (chip.microcode_pending, chip.has_microcode) = (false, true);
        self.after_restart(delay).await
    }

    /// Fills `image` from the start of the program memory, in one transfer. That restarts the
    /// chip's processor, so the controls are sent again. It works before `init` too.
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
        self.0.state.shadow.mark_all_dirty();
        self.0
            .link
            .read_stream(PROGRAM_READ, image)
            .await
            .map_err(Error::Bus)?;
        self.after_restart(delay).await
    }

    async fn after_restart(&mut self, delay: &mut impl DelayNs) -> Result<(), Error<I::Error>> {
        self.0.state.chip.note_restart();
        delay.delay_ms(chip::RESTART_MS.into()).await;
        if self.0.state.is_initialized() {
            self.0.flush().await?;
        }
        Ok(())
    }
}
