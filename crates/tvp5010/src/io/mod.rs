//! The I/O, written once and mounted as `blocking` and as `asynch`.

mod adjust;
mod follow;
mod setup;

use super::{DelayNs, I2c, bus, flavour};
use crate::regs::{self, LockStatus, OutputPins};
use crate::{Address, Config, Error, Input, Mode, Output, Refusal, Rule};
use digitizer_bus::{
    BusOptions,
    driver::{Announcer, Shadow},
};

/// The datasheet both denies and promises auto-increment, and documents no repeated START.
const BUS: BusOptions = BusOptions::new()
    .with_single_register(true)
    .with_split_reads(true);

/// The driver of a TVP5010.
///
/// The chip's controls are write-only, so the driver keeps a shadow of them, and sends only the
/// bytes that change. A byte counts as sent only when its transfer has succeeded, so after a bus
/// error or a dropped future the next call finishes the job. Any method that uses the bus can
/// return `Bus` and, but for `probe`, `read` and the microcode's, `NotInitialized`.
#[derive(Debug)]
pub struct Tvp5010<I> {
    link: bus::Link<I>,
    ready: bool,
    /// The chip's lost-lock flag, kept until the user has seen it.
    lost_lock: bool,
    microcode_pending: bool,
    user_settings: digitizer_bus::driver::UserSettings,
    config: Config,
    shadow: Shadow<regs::Tvp5010, { regs::LEN }>,
    announcer: Announcer,
    mode: Option<Mode>,
}

digitizer_bus::register_methods!(impl[I: I2c] Tvp5010<I>, regs::Tvp5010);

/// # Making one
#[flavour]
impl<I: I2c> Tvp5010<I> {
    /// Takes the bus, which may run at up to 400 kHz. There is no I/O until [`init`](Self::init).
    /// It always moves one register a transfer, with a STOP in each read.
    pub const fn new(i2c: I, address: Address, config: Config) -> Self {
        Self {
            link: bus::Link::new(i2c, address.of::<regs::Tvp5010>(), BUS),
            ready: false,
            lost_lock: false,
            microcode_pending: false,
            user_settings: digitizer_bus::driver::UserSettings::NONE,
            config,
            shadow: Shadow::new(regs::RESET),
            announcer: Announcer::new(),
            mode: None,
        }
    }

    async fn finish(&mut self) -> Result<(), Error<I::Error>> {
        if !self.ready {
            return Err(Error::NotInitialized);
        }
        if let (Some(microcode), true) = (self.config.microcode, self.microcode_pending) {
            self.shadow.doubt_all();
            self.link.send(microcode.0).await.map_err(Error::Bus)?;
            // There is no delay at hand. A read takes 0.1 ms or more, so these take 10 ms.
            for _ in 0..100 {
                self.fetch(regs::Revision::ADDRESS).await?;
            }
        }
        self.microcode_pending = false;
        // The outputs go on after the format and the converter are set. In the reset format they
        // would drive the UV pins against an external converter.
        for from in [OutputPins::ADDRESS + 1, 0] {
            self.link
                .flush(&mut self.shadow, from)
                .await
                .map_err(Error::Bus)?;
        }
        Ok(())
    }

    async fn fetch(&mut self, address: u8) -> Result<u8, Error<I::Error>> {
        let (mut byte, known) = ([0], self.lost_lock);
        let clears = address == LockStatus::ADDRESS;
        // The chip clears its flag even if the byte never reaches us.
        self.lost_lock |= clears;
        self.link
            .read(address, &mut byte)
            .await
            .map_err(Error::Bus)?;
        self.lost_lock = known || clears && LockStatus::from_bits(byte[0]).lost_lock();
        Ok(if clears {
            LockStatus::from_bits(byte[0])
                .with_lost_lock(self.lost_lock)
                .into()
        } else {
            byte[0]
        })
    }

    fn doubt_all(&mut self) {
        self.microcode_pending = true;
        self.shadow.doubt_all();
    }
}
