//! The I/O, written once and mounted as `blocking` and as `asynch`.

mod auto_adjust;
mod digitizer;
mod driver;
mod follow;
mod link;
mod monitor;
mod setup;

use super::{DelayNs, I2c, Score, flavour};
use crate::driver::Look;
use digitizer_core::driver::{Chip, Sampler, State};

pub use digitizer::Digitizer;
pub use driver::Driver;
pub use link::{Link, pulse_reset};
pub use monitor::{FrontEnd, Monitor, MonitorError};

/// The I/O that every chip supplies.
#[flavour(AFIT)]
#[allow(async_fn_in_trait)]
pub trait ChipIo: Chip {
    /// Sends the dirty registers, and whatever else is pending, in the order that the chip needs.
    async fn send_pending<I: I2c>(driver: &mut Driver<I, Self>) -> Result<(), I::Error>;

    /// Sends what an `init` has staged.
    async fn send_initial<I: I2c>(driver: &mut Driver<I, Self>) -> Result<(), I::Error> {
        Self::send_pending(driver).await
    }

    /// Reads a register for the user.
    async fn read_register<I: I2c>(
        driver: &mut Driver<I, Self>,
        address: u8,
    ) -> Result<u8, I::Error> {
        driver.link.read_byte(address).await
    }
}

/// The I/O of a chip that is set up for each timing.
#[flavour(AFIT)]
#[allow(async_fn_in_trait)]
pub trait SamplerIo: ChipIo + Sampler {
    /// The register that [`retune`](Sampler::retune) changes.
    const RETUNED_REGISTER: u8;

    /// How long the chip must be left to measure before each [`read_source`](Self::read_source).
    fn measuring_ms(_: &Self::Config) -> u32 {
        0
    }

    /// What the retuned register should hold under the running mode when `measure` is over, given
    /// what it held before and whether a source was found. `None` leaves it.
    fn after_measuring(state: &State<Self>, before: u8, found: bool) -> Option<u8>;

    /// Reads the source's status, for `measure`.
    async fn read_source<I: I2c>(driver: &mut Driver<I, Self>) -> Result<Self::Status, I::Error>;

    /// Looks for signs of a reset and reads the source, for `poll`.
    async fn look<I: I2c>(driver: &mut Driver<I, Self>) -> Result<Look<Self::Status>, I::Error>;
}
