//! The methods that most firmware needs.

use super::{I2c, Thc7984, bus, flavour};
use crate::{
    Address, Adjustments, BusOptions, Catalogue, Config, Description, Error, Event, Input, Timing,
    chip,
};

/// # Every day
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

    /// Follows the source, and returns what is new. Call it every 25 to 100 ms, or more often if
    /// the config [says so](crate::Config::with_poll_interval). It takes no delay, but with
    /// `Catalogue::ANY` a new source takes up to 3 million instructions to identify.
    /// While nothing changes it writes only to stop and start the line period. It leaves the event
    /// recorder to [`take_events`](Self::take_events).
    ///
    /// It believes a change once that has [lasted](Self::set_debounce), and then sets the mode. A
    /// mode that you chose yourself stands for as long as it fits, and comes back with its source.
    /// A chip that was reset behind the driver's back is restored, with your adjustments.
    ///
    /// An event is kept until its writes have succeeded, so none is lost to an error or a drop.
    pub async fn poll_with(
        &mut self,
        catalogue: &Catalogue<'_>,
    ) -> Result<Option<Event>, Error<I::Error>> {
        self.0.poll(catalogue).await
    }

    /// What the chip sends in that mode, for the FPGA or transmitter behind it.
    pub fn description(&self) -> Option<Description> {
        self.0.state.description()
    }

    /// The mode that the chip is set up for.
    pub const fn mode(&self) -> Option<&Timing> {
        self.0.state.mode()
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

    /// [`set_config`](Self::set_config) with another input.
    pub async fn set_input(&mut self, input: Input) -> Result<(), Error<I::Error>> {
        self.set_config(self.config().with_input(input)).await
    }

    /// Moves the picture, and trims the line total, the phase, the gains and the offsets, all
    /// against what is computed. They stay through changes of mode, as far as each has room.
    ///
    /// Each one that changes replaces what you may have set in the chip's own units.
    ///
    /// # Errors
    /// `Refused` if the window would leave the porches, and `Unsupported` if the chip cannot take
    /// the line total.
    pub async fn set_adjustments(
        &mut self,
        adjustments: Adjustments,
    ) -> Result<(), Error<I::Error>> {
        self.0.set_adjustments(adjustments).await
    }

    /// The adjustments in force, with the phase from [`set_phase`](Self::set_phase) or
    /// [`search_phase`](Self::search_phase).
    pub fn adjustments(&self) -> Adjustments {
        self.0.state.adjustments()
    }

    /// Gives the bus back, whatever has happened.
    pub fn release(self) -> I {
        self.0.link.release()
    }
}
