//! The transport.

use super::{DelayNs, I2c, flavour};
use crate::BusOptions;
use embedded_hal::digital::{OutputPin, PinState};

/// A bus and one chip's address on it.
///
/// Each transfer is one contiguous buffer, and none is empty: not every HAL joins the writes of a
/// transaction, or takes a transfer of no bytes.
#[derive(Debug)]
pub struct Link<I> {
    i2c: I,
    address: u8,
    options: BusOptions,
}

impl<I> Link<I> {
    /// A link to the chip at this 7-bit address.
    pub const fn new(i2c: I, address: u8, options: BusOptions) -> Self {
        Self {
            i2c,
            address,
            options,
        }
    }

    /// Changes how the bus is used.
    pub const fn set_options(&mut self, options: BusOptions) {
        self.options = options;
    }

    /// Whether each transfer moves one register.
    pub(super) const fn is_single_register(&self) -> bool {
        self.options.single_register()
    }

    /// Gives the bus back.
    pub fn release(self) -> I {
        self.i2c
    }
}

/// Every method's error is the bus's.
#[flavour]
impl<I: I2c> Link<I> {
    /// Sends a sub-address and its data as one transfer.
    pub async fn send(&mut self, frame: &[u8]) -> Result<(), I::Error> {
        if frame.is_empty() {
            return Ok(());
        }
        self.i2c.write(self.address, frame).await
    }

    /// Reads the registers from `first` on.
    pub async fn read(&mut self, first: u8, buffer: &mut [u8]) -> Result<(), I::Error> {
        self.read_in_steps(first, buffer, self.options.single_register())
            .await
    }

    /// Reads one register.
    pub async fn read_byte(&mut self, address: u8) -> Result<u8, I::Error> {
        let mut byte = [0];
        self.read(address, &mut byte).await?;
        Ok(byte[0])
    }

    /// Reads as one transfer whatever the options say, as a port to a memory needs.
    pub async fn read_stream(&mut self, port: u8, buffer: &mut [u8]) -> Result<(), I::Error> {
        self.read_in_steps(port, buffer, false).await
    }

    async fn read_in_steps(
        &mut self,
        first: u8,
        buffer: &mut [u8],
        single: bool,
    ) -> Result<(), I::Error> {
        let step = if single { 1 } else { buffer.len().max(1) };
        let (mut register, mut rest) = ([first], buffer);
        while let Some((part, later)) = rest.split_at_mut_checked(step) {
            if self.options.split_reads() {
                self.i2c.write(self.address, &register).await?;
                self.i2c.read(self.address, part).await?;
            } else {
                self.i2c.write_read(self.address, &register, part).await?;
            }
            (register, rest) = ([register[0].wrapping_add(1)], later);
        }
        Ok(())
    }
}

/// Holds a reset pin at `active` for 6 ms, lets go, and waits 1 ms.
///
/// That suits all four chips, even just after power-up: the TVP700x wants its reset to end 5 ms or
/// more after that, and the THC7984 needs the longest pause, 20 µs.
///
/// # Errors
/// The pin's.
#[flavour]
pub async fn pulse_reset<P: OutputPin>(
    pin: &mut P,
    active: PinState,
    delay: &mut impl DelayNs,
) -> Result<(), P::Error> {
    pin.set_state(active)?;
    delay.delay_ms(6).await;
    pin.set_state(!active)?;
    delay.delay_ms(1).await;
    Ok(())
}
