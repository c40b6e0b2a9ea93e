//! The I/O, written once and mounted as `blocking` and as `asynch`.

// Rustdoc lists the methods in this order.
mod everyday;

mod setup;

mod follow;

mod status;

mod adjust;

mod auto_adjust;

mod calibrate;

mod registers;

mod chip;
mod digitizer;
mod small;

pub use small::SmallFollower;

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
/// A box that must show any source is simpler with a [`Monitor`](super::Monitor), which owns this.
///
/// # Which method
///
/// The first group below is all that most firmware needs. Where others look alike:
///
/// | To | Prefer | The others are for |
/// | --- | --- | --- |
/// | Start | [`init`](Self::init), which works in any state | A reset pin: [`reset`](Self::reset). Fewer bytes on the bus: [`init_after_reset`](Self::init_after_reset). One fixed mode: [`init_with`](Self::init_with). |
/// | Follow | [`poll_with`](Self::poll_with) `Catalogue::ANY` | Standard modes alone: [`poll`](Self::poll). Settings for each source: [`poll_with_memory`](Self::poll_with_memory). |
/// | Look once | [`detect_with`](Self::detect_with), and then `set_mode` | Standard modes alone: [`detect`](Self::detect). The counts: [`measure`](Self::measure). One raw reading: [`status`](Self::status). |
/// | Set a mode | [`set_mode`](Self::set_mode) | No planner in flash: [`set_plan`](Self::set_plan). The clock alone: [`set_pll`](Self::set_pll). |
/// | Trim the picture | [`set_adjustments`](Self::set_adjustments), which a memory keeps | The chip's own units: [`set_phase`](Self::set_phase) and its neighbours |
/// | Find the phase | [`auto_adjust`](Self::auto_adjust), from captured lines | A score of your own: [`search_phase`](Self::search_phase) |
///
/// # Errors and cancel safety
///
/// A byte counts as sent only when its transfer has succeeded. So after a bus error or a dropped
/// future, the next call that uses the bus finishes the job. That holds for every method whose own
/// text does not say otherwise. It needs a HAL that ends a dropped transfer, as embassy-rp 0.10,
/// embassy-stm32 0.6 (I2C version 1) and embassy-nrf 0.11 do not.
#[derive(Debug)]
// A released `repr` is part of the API.
#[repr(C)]
pub struct Tvp700x<I, V: Variant>(bus::Driver<I, Tvp700xChip<V>>);
