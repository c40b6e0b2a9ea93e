//! The I2C side of a simulated chip.

use crate::sim::State;
use crate::{Cost, Model, Offence, Sim};
use digitizer_regs::Chip;
use embassy_futures::yield_now;
use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};

/// Something that goes wrong in one transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The chip takes this many of the bytes after its address, and then does not acknowledge.
    /// If that is all of them, the transfer has its whole effect and still fails.
    Nack(u16),
    /// The chip loses power. It does not answer, and is reset.
    PowerLoss,
    /// These bits are flipped in every byte that is read. The transfer succeeds.
    Noise(u8),
}

/// A simulated chip's bus. Copies of it share the chip.
#[derive(Debug)]
pub struct Bus<'a, M>(pub(crate) &'a Sim<M>);

impl<M> Clone for Bus<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Bus<'_, M> {}

impl<M> ErrorType for Bus<'_, M> {
    type Error = ErrorKind;
}

impl<M: Model> I2c for Bus<'_, M> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        self.0.0.borrow_mut().transfer(address, operations)
    }
}

impl<M: Model> embedded_hal_async::i2c::I2c for Bus<'_, M> {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        yield_now().await;
        let outcome = I2c::transaction(self, address, operations);
        yield_now().await;
        outcome
    }
}

impl<M: Model> State<M> {
    fn transfer(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        const NO_ANSWER: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
        if address != self.address || self.in_reset && !M::RESET_HIGH {
            return Err(NO_ANSWER);
        }
        if self.model.is_busy() {
            // The address and its acknowledge bit, between a START and a STOP.
            self.pass(11_000_000_000 / u64::from(M::Chip::MAX_BUS_HZ));
            return Err(NO_ANSWER);
        }
        let fault = match &mut self.fault {
            Some((wait @ 1.., _)) => {
                *wait -= 1;
                None
            }
            due => due.take().map(|(_, fault)| fault),
        };
        let (accepted, noise, outcome) = match fault {
            None => (usize::MAX, 0, Ok(())),
            Some(Fault::Noise(bits)) => (usize::MAX, bits, Ok(())),
            Some(Fault::Nack(0) | Fault::PowerLoss) => (0, 0, Err(NO_ANSWER)),
            Some(Fault::Nack(bytes)) => (
                bytes.into(),
                0,
                Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data)),
            ),
        };
        if fault == Some(Fault::PowerLoss) {
            self.model.reset();
        }

        let (written, read) = self.exchange(operations, accepted, noise);
        if outcome.is_ok()
            && (written + read == 0 || written != 0 && read != 0 && !M::REPEATED_START)
        {
            self.flag(Some(Offence::Framing), self.pointer.unwrap_or(0), 0);
        }
        if read != 0 && !M::KEEPS_POINTER {
            self.pointer = None;
        }
        self.model.stop();
        self.log.stop();
        self.cost.add(written, read);
        let mut this = Cost::default();
        this.add(written, read);
        self.pass(this.micros(M::Chip::MAX_BUS_HZ) * 1000);
        outcome
    }

    /// Moves up to `accepted` bytes, and returns how many were written and read.
    fn exchange(
        &mut self,
        operations: &mut [Operation<'_>],
        accepted: usize,
        noise: u8,
    ) -> (usize, usize) {
        let (mut written, mut read, mut addressed) = (0, 0, false);
        for operation in operations {
            match operation {
                Operation::Write(bytes) => {
                    for &byte in bytes.iter().take(accepted - written - read) {
                        self.take(byte, !core::mem::replace(&mut addressed, true));
                        written += 1;
                    }
                }
                Operation::Read(buffer) => {
                    addressed = false;
                    for byte in buffer.iter_mut().take(accepted - written - read) {
                        *byte = self.give() ^ noise;
                        self.log.byte(*byte, true);
                        read += 1;
                    }
                }
            }
        }
        (written, read)
    }

    fn take(&mut self, byte: u8, is_sub_address: bool) {
        self.log.byte(byte, false);
        self.pointer = Some(match self.pointer.filter(|_| !is_sub_address) {
            Some(register) => {
                let offence = self.model.write(register, byte);
                self.flag(offence, register, byte);
                self.model.next(register)
            }
            None => byte,
        });
    }

    fn give(&mut self) -> u8 {
        let Some(register) = self.pointer else {
            self.flag(Some(Offence::Order), 0, 0);
            return 0xFF;
        };
        let (value, offence) = self.model.read(register);
        self.flag(offence, register, 0);
        self.pointer = Some(self.model.next(register));
        value
    }
}
