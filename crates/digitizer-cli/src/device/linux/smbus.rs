//! A driver's transfers as SMBus commands, for an adapter that cannot do plain I2C.

use embedded_hal::i2c::Operation;
use i2c_linux_sys::{self as sys, Functionality, I2C_SMBUS_BLOCK_MAX};
use std::io;
use std::os::fd::RawFd;

pub struct Smbus {
    functions: Functionality,
    /// A long transfer is a run of registers, and so can be cut into pieces.
    auto_increments: bool,
    /// The sub-address that was last sent by itself, for the read that follows it.
    pointer: u8,
}

impl Smbus {
    pub fn new(functions: Functionality, auto_increments: bool) -> Self {
        Self {
            functions,
            auto_increments,
            pointer: 0,
        }
    }

    pub fn transfer(&mut self, fd: RawFd, operations: &mut [Operation<'_>]) -> io::Result<()> {
        match operations {
            [Operation::Write([register])] => {
                self.pointer = *register;
                sys::i2c_smbus_write_byte(fd, *register)
            }
            [Operation::Write([first, bytes @ ..])] => self.write(fd, *first, bytes),
            [Operation::Write([first]), Operation::Read(bytes)] => self.read(fd, *first, bytes),
            [Operation::Read(bytes)] if self.auto_increments || bytes.len() == 1 => {
                self.read_with_stops(fd, bytes)
            }
            [Operation::Read(bytes)] => self.read(fd, self.pointer, bytes),
            _ => Err(io::Error::from_raw_os_error(libc::EOPNOTSUPP)),
        }
    }

    /// How many of `length` bytes each command moves, given the function that moves a block.
    fn step(&self, block: Functionality, length: usize) -> io::Result<usize> {
        let step = if self.functions.contains(block) {
            I2C_SMBUS_BLOCK_MAX
        } else {
            1
        };
        if length > step && !self.auto_increments {
            return Err(io::Error::from_raw_os_error(libc::EMSGSIZE));
        }
        Ok(step)
    }

    fn write(&self, fd: RawFd, first: u8, bytes: &[u8]) -> io::Result<()> {
        let step = self.step(Functionality::SMBUS_WRITE_I2C_BLOCK, bytes.len())?;
        for (register, piece) in (first..=u8::MAX).step_by(step).zip(bytes.chunks(step)) {
            match piece {
                [byte] => sys::i2c_smbus_write_byte_data(fd, register, *byte)?,
                _ => sys::i2c_smbus_write_i2c_block_data(fd, register, piece)?,
            }
        }
        Ok(())
    }

    fn read(&self, fd: RawFd, first: u8, bytes: &mut [u8]) -> io::Result<()> {
        let step = self.step(Functionality::SMBUS_READ_I2C_BLOCK, bytes.len())?;
        for (register, piece) in (first..=u8::MAX).step_by(step).zip(bytes.chunks_mut(step)) {
            if let [byte] = piece {
                *byte = sys::i2c_smbus_read_byte_data(fd, register)?;
            } else if sys::i2c_smbus_read_i2c_block_data(fd, register, piece)? != piece.len() {
                return Err(io::Error::from_raw_os_error(libc::EIO));
            }
        }
        Ok(())
    }

    /// SMBus has only one read with no repeated START, and that moves a single byte.
    fn read_with_stops(&self, fd: RawFd, bytes: &mut [u8]) -> io::Result<()> {
        for (register, byte) in (self.pointer..=u8::MAX).zip(bytes) {
            if register != self.pointer {
                sys::i2c_smbus_write_byte(fd, register)?;
            }
            *byte = sys::i2c_smbus_read_byte(fd)?;
        }
        Ok(())
    }
}
