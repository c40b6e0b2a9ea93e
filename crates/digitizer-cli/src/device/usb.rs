//! USB adapters that the tool drives itself, on Linux, macOS and Windows.

use super::wire::{Backend, BusError, Cause};
use crate::failure::{Failure, Result};
use embedded_hal::i2c::{Error as _, ErrorKind, I2c, Operation};
use std::fmt::Display;
use std::time::{Duration, Instant};

const MCP2221: &str = "Plug in an MCP2221 or MCP2221A (USB ID 04d8:00dd). On Linux you need the right to write its /dev/hidraw \
    device, by a udev rule or sudo, and the hid_mcp2221 module must not be loaded";

const FT232H: &str = "Plug in an FT232H (USB ID 0403:6014). On Linux you need the right to write its device under /dev/bus/usb, \
    by a udev rule or sudo. On Windows it needs the WinUSB driver, which Zadig installs";

/// Opens the adapter of this name, with its bus at `hz`. `None` if no adapter has the name.
pub fn open(name: &str, hz: u32) -> Option<Result<Box<dyn Backend>>> {
    match name.to_ascii_lowercase().as_str() {
        "ft232h" => Some(Adapter::open("FT232H", FT232H, move || {
            ftdi_nusb::hal::FtdiI2c::open(0x0403, 0x6014, hz)
        })),
        "mcp2221" | "mcp2221a" => Some(open_mcp2221(hz)),
        _ => None,
    }
}

#[cfg(any(feature = "mcp2221", not(target_os = "linux")))]
fn open_mcp2221(hz: u32) -> Result<Box<dyn Backend>> {
    Adapter::open("MCP2221", MCP2221, move || {
        let adapter = mcp2221_hal::MCP2221::connect()?;
        // The speed cannot be set while a transfer that another program left is still open.
        adapter.i2c_cancel_transfer()?;
        adapter
            .i2c_set_bus_speed(mcp2221_hal::i2c::I2cSpeed::new(hz))
            .map(|()| adapter)
    })
}

#[cfg(not(any(feature = "mcp2221", not(target_os = "linux"))))]
fn open_mcp2221(_: u32) -> Result<Box<dyn Backend>> {
    Err(Failure::Device(format!(
        "this build has no MCP2221, which on Linux needs libudev. Install libudev-dev and pkg-config, and the tool with \
         --features mcp2221, or give the kernel's /dev/i2c-N for it. {MCP2221}"
    )))
}

/// An adapter that is opened anew after a fault of its own, so that it can be unplugged and come back.
struct Adapter<I, F> {
    name: &'static str,
    bus: Option<I>,
    connect: F,
    opened: Instant,
}

impl<I, F> Adapter<I, F>
where
    I: I2c<Error: Display> + 'static,
    F: FnMut() -> std::result::Result<I, I::Error> + 'static,
{
    fn open(name: &'static str, advice: &str, mut connect: F) -> Result<Box<dyn Backend>> {
        let bus = connect().map_err(|error| {
            Failure::Device(format!("cannot open an {name}: {error}. {advice}"))
        })?;
        Ok(Box::new(Self {
            name,
            bus: Some(bus),
            connect,
            opened: Instant::now(),
        }))
    }
}

impl<I, F> Backend for Adapter<I, F>
where
    I: I2c<Error: Display>,
    F: FnMut() -> std::result::Result<I, I::Error>,
{
    fn transfer(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> std::result::Result<(), BusError> {
        let unplugged = |error| BusError::new(Cause::Unplugged, format!("{}: {error}", self.name));
        let mut bus = self
            .bus
            .take()
            .map_or_else(&mut self.connect, Ok)
            .map_err(unplugged)?;
        let outcome = match operations {
            [Operation::Write(bytes)] => bus.write(address, bytes),
            [Operation::Read(bytes)] => bus.read(address, bytes),
            [Operation::Write(first), Operation::Read(bytes)] => {
                bus.write_read(address, first, bytes)
            }
            _ => bus.transaction(address, operations),
        };
        let cause = match outcome.as_ref().map_err(I::Error::kind) {
            Ok(()) | Err(ErrorKind::NoAcknowledge(_)) => {
                self.bus = Some(bus);
                Cause::NoAcknowledge
            }
            Err(_) => Cause::Other,
        };
        outcome.map_err(|error| BusError::new(cause, error))
    }

    fn wait(&mut self, nanos: u32) {
        std::thread::sleep(Duration::from_nanos(nanos.into()));
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::setup::ChipName;
    use embedded_hal::i2c::NoAcknowledgeSource::Address;
    use embedded_hal_mock::eh1::i2c::{Mock, Transaction};

    #[test]
    fn with_no_adapter_it_says_what_to_plug_in() {
        let outcome = Adapter::open("FT232H", FT232H, || Err::<Mock, _>(ErrorKind::Other));
        let failure = outcome.err().unwrap();
        assert!(
            ["cannot open an FT232H", "0403:6014", "udev"]
                .iter()
                .all(|it| failure.message().contains(it))
        );
        assert!(open("/dev/i2c-1", 100_000).is_none());
    }

    #[test]
    fn an_adapter_stays_open_after_a_nack_and_is_opened_anew_after_its_own_fault() {
        let mut first = Mock::new(&[
            Transaction::write_read(0x5C, vec![0], vec![2]),
            Transaction::write(0x5C, vec![1, 2]).with_error(ErrorKind::NoAcknowledge(Address)),
            Transaction::write(0x5C, vec![1, 2]).with_error(ErrorKind::Other),
        ]);
        let mut second = Mock::new(&[
            Transaction::write(0x5C, vec![1, 2]),
            Transaction::read(0x5C, vec![7]),
        ]);
        let mut plugged = [Some(first.clone()), None, Some(second.clone())].into_iter();
        let connect = move || plugged.next().flatten().ok_or(ErrorKind::Other);
        let mut adapter = Adapter::open("MCP2221", MCP2221, connect).ok().unwrap();

        let mut byte = [0];
        adapter
            .transfer(
                0x5C,
                &mut [Operation::Write(&[0]), Operation::Read(&mut byte)],
            )
            .unwrap();
        assert_eq!(byte, [2]);
        for says in ["no answer from a TVP7002", "failed", "Plug it in again"] {
            let error = adapter
                .transfer(0x5C, &mut [Operation::Write(&[1, 2])])
                .unwrap_err();
            assert!(
                matches!(error.explain(ChipName::Tvp7002, 0x5C), Failure::Bus(text) if text.contains(says)),
                "{error:?}"
            );
        }
        adapter
            .transfer(0x5C, &mut [Operation::Write(&[1, 2])])
            .unwrap();
        adapter
            .transfer(0x5C, &mut [Operation::Read(&mut byte)])
            .unwrap();
        assert_eq!(byte, [7]);
        first.done();
        second.done();
    }
}
