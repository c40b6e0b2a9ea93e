//! Linux's i2c-dev.
//!
//! Two crates share the work, so that none of it is unsafe here. `i2cdev` alone returns the count
//! of `I2C_RDWR`, and `i2c-linux-sys` alone has safe calls for `I2C_FUNCS` and `I2C_SLAVE_FORCE`.

mod smbus;

use crate::board::setup::Setup;
use crate::device::wire::{Backend, BusError, Cause};
use crate::failure::{Failure, Result, quoted};
use embedded_hal::i2c::Operation;
use i2c_linux_sys::{Functionality, i2c_get_functionality, i2c_set_slave_address};
use i2cdev::core::{I2CMessage, I2CTransfer};
use i2cdev::linux::{LinuxI2CBus, LinuxI2CMessage};
use smbus::Smbus;
use std::io;
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

struct Adapter {
    bus: LinuxI2CBus,
    device: PathBuf,
    address: u8,
    force: bool,
    /// `None` if the adapter can do plain I2C.
    smbus: Option<Smbus>,
    opened: Instant,
}

/// Opens a bus, claims the chip's address, and asks the adapter what it can do.
pub fn open(device: &Path, setup: &Setup, force: bool) -> Result<Box<dyn Backend>> {
    let unusable = |error| Failure::Device(cannot_open(device, &error));
    let bus = LinuxI2CBus::new(device).map_err(|error| unusable(error.into()))?;
    let functions = i2c_get_functionality(bus.as_raw_fd()).map_err(unusable)?;
    let address = setup.bus_address();
    claim(&bus, address, force).map_err(|error| match error.raw_os_error() {
        Some(libc::EBUSY) => Failure::Device(owned(device, address)),
        _ => unusable(error),
    })?;
    let smbus = if functions.contains(Functionality::I2C) {
        None
    } else if functions.contains(Functionality::SMBUS_BYTE_DATA) {
        Some(Smbus::new(functions, setup.chip.auto_increments()))
    } else {
        return Err(Failure::Device(format!(
            "{} can do neither I2C transfers nor SMBus's byte transfers. Use another adapter",
            quoted(device)
        )));
    };
    let opened = Instant::now();
    Ok(Box::new(Adapter {
        bus,
        device: device.into(),
        address,
        force,
        smbus,
        opened,
    }))
}

fn claim(bus: &LinuxI2CBus, address: u8, force: bool) -> io::Result<()> {
    // The crate has its argument the wrong way round: it forces when given `false`.
    i2c_set_slave_address(bus.as_raw_fd(), address.into(), !force)
}

fn cannot_open(device: &Path, error: &io::Error) -> String {
    let advice = match error.kind() {
        io::ErrorKind::NotFound => {
            "Check that the bus is enabled and that i2c-dev is loaded (modprobe i2c-dev); i2cdetect -l lists the buses"
        }
        io::ErrorKind::PermissionDenied => {
            "Join the group that owns the device, which is usually i2c, or use sudo"
        }
        _ => "Check that it is an I2C bus, such as /dev/i2c-1",
    };
    format!("cannot open {}: {error}. {advice}", quoted(device))
}

fn owned(device: &Path, address: u8) -> String {
    // A link, as udev makes them, need not have the bus's number in its name.
    let real = device.canonicalize().unwrap_or(device.into());
    let name = real.to_string_lossy();
    let number = name.rsplit('-').next().and_then(|n| n.parse::<u32>().ok());
    let client = format!(
        "{}-{address:04x}",
        number.map_or("N".into(), |n| n.to_string())
    );
    format!(
        "a kernel driver owns address {address:#04x} on {}. Unbind it with `echo {client} | sudo tee \
         /sys/bus/i2c/devices/{client}/driver/unbind`, or give --force to go on beside it",
        quoted(device)
    )
}

/// Sorts an errno as the kernel's "I2C/SMBUS Fault Codes" page does.
fn bus_error(error: io::Error) -> BusError {
    let cause = match error.raw_os_error() {
        // Many adapters, the Raspberry Pi's among them, give the second.
        Some(libc::ENXIO | libc::EREMOTEIO) => Cause::NoAcknowledge,
        // Some adapters, the DLN-2 among them, give these for an absent chip.
        Some(libc::EIO | libc::EPROTO | libc::ENODEV) => Cause::Unspecified,
        Some(libc::ETIMEDOUT) => Cause::Timeout,
        Some(libc::EAGAIN) => Cause::Arbitration,
        Some(libc::EBUSY) => Cause::Busy,
        Some(libc::EOPNOTSUPP | libc::EINVAL | libc::EMSGSIZE) => Cause::AdapterLimit,
        Some(libc::ESHUTDOWN) => Cause::Unplugged,
        _ => Cause::Other,
    };
    BusError::new(cause, error)
}

impl Adapter {
    /// An adapter that was unplugged gives any errno, so after each the device is opened again.
    fn reopen(&mut self) -> std::result::Result<(), BusError> {
        match LinuxI2CBus::new(&self.device).map_err(io::Error::from) {
            Ok(bus) if claim(&bus, self.address, self.force).is_ok() => self.bus = bus,
            Err(error) if matches!(error.raw_os_error(), Some(libc::ENOENT | libc::ENODEV)) => {
                return Err(BusError::new(
                    Cause::AdapterGone,
                    format!("{}: {error}", quoted(&self.device)),
                ));
            }
            _ => {}
        }
        Ok(())
    }

    fn try_transfer(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> std::result::Result<(), BusError> {
        if let Some(smbus) = &mut self.smbus {
            return smbus
                .transfer(self.bus.as_raw_fd(), operations)
                .map_err(bus_error);
        }
        let messages = operations.iter_mut().map(|operation| match operation {
            Operation::Write(bytes) => LinuxI2CMessage::write(bytes),
            Operation::Read(bytes) => LinuxI2CMessage::read(bytes),
        });
        let mut messages: Vec<_> = messages
            .map(|message| message.with_address(address.into()))
            .collect();
        let done = self
            .bus
            .transfer(&mut messages)
            .map_err(|error| bus_error(error.into()))?;
        if done as usize != messages.len() {
            let detail = format!("{done} of {} messages got through", messages.len());
            return Err(BusError::new(Cause::Short, detail));
        }
        Ok(())
    }
}

impl Backend for Adapter {
    fn transfer(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> std::result::Result<(), BusError> {
        self.try_transfer(address, operations)
            .or_else(|error| self.reopen().and(Err(error)))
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

    #[test]
    fn the_unbind_command_has_the_number_of_the_bus_behind_a_link() {
        let folder = tempfile::tempdir().unwrap();
        let (bus, link) = (folder.path().join("i2c-7"), folder.path().join("bench-2"));
        std::fs::write(&bus, "").unwrap();
        std::os::unix::fs::symlink(&bus, &link).unwrap();
        assert!(owned(&link, 0x5C).contains("echo 7-005c |"));
    }

    // The tests may run as root, to whom nothing is denied.
    #[test]
    fn a_denied_permission_names_the_group() {
        let message = cannot_open(
            Path::new("/dev/i2c-1"),
            &io::ErrorKind::PermissionDenied.into(),
        );
        assert!(
            message.contains("'/dev/i2c-1'") && message.contains("group"),
            "{message}"
        );
    }
}
