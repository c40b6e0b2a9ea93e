//! What the examples run on: Linux's i2c-dev if a device is given, and else a simulator.

#[cfg(target_os = "linux")]
mod linux;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{Error, ErrorKind, ErrorType, I2c, Operation};

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A failed transfer, with what the system said of it.
pub struct BusError(std::io::Error);

// A driver's error prints the bus's with `Debug`.
impl std::fmt::Debug for BusError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.0)
    }
}

// The drivers treat every kind alike.
impl Error for BusError {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

type Transfer<'a> = dyn FnMut(u8, &mut [Operation<'_>]) -> std::result::Result<(), BusError> + 'a;

/// Either bus. It does both flavours, and the async one simply blocks.
pub struct Bus<'a>(Box<Transfer<'a>>);

/// Either delay, likewise.
pub struct Delay<'a>(Box<dyn FnMut(u32) + 'a>);

/// The device from the command line, such as `/dev/i2c-1`, or else this simulated bus and delay.
pub fn open<'a>(bus: impl I2c + 'a, mut delay: impl DelayNs + 'a) -> Result<(Bus<'a>, Delay<'a>)> {
    match std::env::args().nth(1) {
        None => Ok((erase(bus), Delay(Box::new(move |ns| delay.delay_ns(ns))))),
        #[cfg(target_os = "linux")]
        Some(device) => {
            let mut bus =
                linux::open(&device).map_err(|error| format!("cannot open {device}: {error}"))?;
            let bus = Bus(Box::new(move |address, operations| {
                linux::transfer(&mut bus, address, operations).map_err(BusError)
            }));
            let sleep = |ns: u32| std::thread::sleep(std::time::Duration::from_nanos(ns.into()));
            Ok((bus, Delay(Box::new(sleep))))
        }
        #[cfg(not(target_os = "linux"))]
        Some(_) => Err("a device needs Linux's i2c-dev".into()),
    }
}

/// Prints an example's error as a sentence, and gives the exit code.
pub fn report(outcome: Result) -> std::process::ExitCode {
    outcome
        .as_ref()
        .inspect_err(|error| eprintln!("error: {error}"))
        .ok();
    u8::from(outcome.is_err()).into()
}

fn erase<'a>(mut bus: impl I2c + 'a) -> Bus<'a> {
    Bus(Box::new(move |address, operations| {
        bus.transaction(address, operations)
            .map_err(|error| BusError(std::io::Error::other(error.kind().to_string())))
    }))
}

impl ErrorType for Bus<'_> {
    type Error = BusError;
}

impl I2c for Bus<'_> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> std::result::Result<(), BusError> {
        self.0(address, operations)
    }
}

impl embedded_hal_async::i2c::I2c for Bus<'_> {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> std::result::Result<(), BusError> {
        self.0(address, operations)
    }
}

impl DelayNs for Delay<'_> {
    fn delay_ns(&mut self, ns: u32) {
        self.0(ns);
    }
}

impl embedded_hal_async::delay::DelayNs for Delay<'_> {
    async fn delay_ns(&mut self, ns: u32) {
        self.0(ns);
    }
}
