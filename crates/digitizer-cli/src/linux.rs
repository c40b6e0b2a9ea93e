//! Linux's i2c-dev.

use crate::failure::{Failure, Result, quoted};
use crate::wire::{Backend, BusError};
use embedded_hal::i2c::{Error as _, ErrorKind, I2c, NoAcknowledgeSource, Operation};
use linux_embedded_hal::I2cdev;
use std::{io, path::Path, time::Duration};

/// What many adapters, the Raspberry Pi's among them, report for a missing acknowledge.
const EREMOTEIO: i32 = 121;

pub fn open(device: &Path) -> Result<Box<dyn Backend>> {
    match I2cdev::new(device) {
        Ok(bus) => Ok(Box::new(bus)),
        Err(error) => Err(Failure::Device(explain(device, &error.into()))),
    }
}

fn explain(device: &Path, error: &io::Error) -> String {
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

impl Backend for I2cdev {
    fn transfer(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> std::result::Result<(), BusError> {
        self.transaction(address, operations).map_err(|error| {
            use linux_embedded_hal::i2cdev::linux::LinuxI2CError;
            let code = match error.inner() {
                LinuxI2CError::Errno(code) => Some(*code),
                LinuxI2CError::Io(error) => error.raw_os_error(),
            };
            let unanswered = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown);
            BusError {
                kind: if code == Some(EREMOTEIO) {
                    unanswered
                } else {
                    error.kind()
                },
                detail: error.inner().to_string(),
            }
        })
    }

    fn wait(&mut self, nanos: u32) {
        std::thread::sleep(Duration::from_nanos(nanos.into()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    // The tests may run as root, to whom nothing is denied.
    #[test]
    fn a_denied_permission_names_the_group() {
        let message = explain(
            Path::new("/dev/i2c-1"),
            &io::ErrorKind::PermissionDenied.into(),
        );
        assert!(
            message.contains("'/dev/i2c-1'") && message.contains("group"),
            "{message}"
        );
    }
}
