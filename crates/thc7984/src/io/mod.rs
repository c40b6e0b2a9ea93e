//! The I/O, written once and mounted as `blocking` and as `asynch`.

// Rustdoc lists the methods in this order.
mod setup;

mod follow;

mod status;

mod adjust;

mod auto_adjust;

mod events;

mod registers;

mod chip;
mod digitizer;

use super::{DelayNs, I2c, bus, flavour};
use crate::chip::Thc7984Chip;

/// The driver of a THC7984.
///
/// It keeps a shadow of the chip's settings, and sends only the bytes that change. Any method that
/// uses the bus can return `Bus` and, but for `probe` and `read`, `NotInitialized`. A request that
/// is refused writes nothing.
///
/// # Errors and cancel safety
///
/// A byte counts as sent only when its transfer has succeeded. So after a bus error or a dropped
/// future, the next call that uses the bus finishes the job. That holds for every method whose own
/// text does not say otherwise.
#[derive(Debug)]
pub struct Thc7984<I>(pub(super) bus::Driver<I, Thc7984Chip>);
