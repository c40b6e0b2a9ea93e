//! The I/O, written once and mounted as `blocking` and as `asynch`.

// Rustdoc lists the methods in this order.
mod setup;

mod follow;

mod status;

mod adjust;

mod auto_adjust;

mod calibrate;

mod registers;

mod chip;
mod digitizer;

use super::{DelayNs, I2c, bus, flavour};
use crate::chip::Tvp700xChip;
use crate::{Variant, regs};

/// The driver of a TVP7002.
pub type Tvp7002<I> = Tvp700x<I, regs::Tvp7002>;

/// The driver of either TVP700x. Use it as [`Tvp7002`], or through the `tvp70025i` crate.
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
pub struct Tvp700x<I, V: Variant>(bus::Driver<I, Tvp700xChip<V>>);
