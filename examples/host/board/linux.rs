//! Linux's i2c-dev. It is used directly, since linux-embedded-hal takes a transfer that stopped
//! short for a success.

use embedded_hal::i2c::Operation;
use i2cdev::core::{I2CMessage, I2CTransfer};
use i2cdev::linux::{LinuxI2CBus, LinuxI2CMessage};
use std::io;

pub fn open(device: &str) -> io::Result<LinuxI2CBus> {
    Ok(LinuxI2CBus::new(device)?)
}

/// Each operation is one message, which suits these drivers: they never send two writes in a row.
pub fn transfer(
    bus: &mut LinuxI2CBus,
    address: u8,
    operations: &mut [Operation<'_>],
) -> io::Result<()> {
    let mut messages = Vec::new();
    for operation in operations {
        let message = match operation {
            Operation::Write(bytes) => LinuxI2CMessage::write(bytes),
            Operation::Read(bytes) => LinuxI2CMessage::read(bytes),
        };
        messages.push(message.with_address(address.into()));
    }
    if bus.transfer(&mut messages)? as usize != messages.len() {
        return Err(io::Error::other("the transfer stopped short"));
    }
    Ok(())
}
