//! What sets the two TVP700x chips apart.

use digitizer_regs::Has;
use digitizer_regs::tvp700x::{Tvp700x, Tvp7002};

/// Only this family's crates implement it.
pub trait Sealed: 'static {}

/// A TVP700x chip: [`regs::Tvp7002`](Tvp7002) here, or the one in the `tvp70025i` crate.
///
/// It is not meant to be implemented elsewhere.
pub trait Variant: Sealed {
    /// The chip's register map.
    type Chip: Has<Tvp700x>;
    /// The slowest PLL clock.
    const MIN_HZ: u32;
    /// The fastest PLL clock.
    const MAX_HZ: u32;
}

impl Sealed for Tvp7002 {}

impl Variant for Tvp7002 {
    type Chip = Self;
    const MIN_HZ: u32 = 12_000_000;
    const MAX_HZ: u32 = 165_000_000;
}
