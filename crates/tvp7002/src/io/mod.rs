//! The I/O, written once and mounted as `blocking` and as `asynch`.

mod adjust;
mod follow;
mod setup;

use super::{DelayNs, I2c, Score, bus, flavour};
use crate::regs::{self, SyncProcessing};
use crate::{
    Address, BusOptions, Catalogue, Config, Detection, Error, Event, Input, Output, PhaseChoice,
    Refusal, RegisterSet, Rule, Timing, Variant,
};
use digitizer_bus::driver::{Fault, Follower, Shadow, UserSettings};

/// The driver of a TVP7002.
pub type Tvp7002<I> = Tvp700x<I, regs::Tvp7002>;

/// The driver of either TVP700x. Use it as [`Tvp7002`], or through the `tvp70025i` crate.
///
/// It keeps a shadow of the chip's settings, and sends only the bytes that change. A byte counts
/// as sent only when its transfer has succeeded, so after a bus error or a dropped future the
/// next call finishes the job. Any method that uses the bus can return `Bus` and, but for `probe`
/// and `read`, `NotInitialized`.
#[derive(Debug)]
// The small fields come first, so that a Cortex-M0 reaches them with short offsets.
#[repr(C)]
pub struct Tvp700x<I, V: Variant> {
    ready: bool,
    /// The sync processor is owed a reset pulse.
    resync: bool,
    link: bus::Link<I>,
    user_settings: UserSettings,
    swing_mv: u16,
    config: Config,
    follower: Follower,
    shadow: Shadow<V::Chip, { regs::LEN }>,
}

digitizer_bus::register_methods!(impl[I: I2c, V: Variant] Tvp700x<I, V>, V::Chip);
digitizer_bus::digitizer_methods!(impl[I: I2c, V: Variant] Tvp700x<I, V>, phases = 32);

/// # Making one
#[flavour]
impl<I: I2c, V: Variant> Tvp700x<I, V> {
    /// Takes the bus, which may run at up to 400 kHz. There is no I/O until [`init`](Self::init).
    pub const fn new(i2c: I, address: Address, config: Config) -> Self {
        Self {
            link: bus::Link::new(i2c, address.of::<V::Chip>(), BusOptions::new()),
            ready: false,
            resync: false,
            user_settings: UserSettings::NONE,
            swing_mv: 700,
            config,
            shadow: Shadow::new(regs::RESET),
            follower: Follower::new(),
        }
    }

    async fn finish(&mut self) -> Result<(), Error<I::Error>> {
        Ok(self.catch_up().await?)
    }

    /// Sends all that is owed: `finish`, with the smaller error.
    async fn catch_up(&mut self) -> Result<(), Fault<I::Error>> {
        if !self.ready {
            return Err(Fault::NotInitialized);
        }
        loop {
            self.link
                .flush(&mut self.shadow, 0)
                .await
                .map_err(Fault::Bus)?;
            if !self.resync {
                return Ok(());
            }
            let pulse = self.cached::<SyncProcessing>().with_reset(true).into();
            self.link
                .try_out(&mut self.shadow, SyncProcessing::ADDRESS, pulse)
                .await
                .map_err(Fault::Bus)?;
            self.resync = false;
        }
    }

    fn doubt_all(&mut self) {
        self.shadow.doubt_all();
    }
}
