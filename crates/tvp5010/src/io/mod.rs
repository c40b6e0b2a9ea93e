//! The I/O, written once and mounted as `blocking` and as `asynch`.

// Rustdoc lists the methods in this order.
mod setup;

mod follow;

mod adjust;

mod registers;

mod chip;
mod digitizer;

use super::{DelayNs, I2c, bus, flavour};
use crate::chip::Tvp5010Chip;

/// The driver of a TVP5010.
///
/// The chip's controls are write-only, so the driver keeps a shadow of them, and sends only the
/// bytes that change. Any method that uses the bus can return `Bus` and, but for `probe`, `read`
/// and the microcode's, `NotInitialized`. A request that is refused writes nothing.
///
/// # Errors and cancel safety
///
/// A byte counts as sent only when its transfer has succeeded. So after a bus error or a dropped
/// future, the next call that uses the bus finishes the job. That holds for every method whose own
/// text does not say otherwise. It needs a HAL that ends a dropped transfer, as embassy-rp 0.10,
/// embassy-stm32 0.6 (I2C version 1) and embassy-nrf 0.11 do not.
#[derive(Debug)]
pub struct Tvp5010<I>(bus::Driver<I, Tvp5010Chip>);
