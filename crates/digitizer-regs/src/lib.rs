#![doc = include_str!("../README.md")]
#![no_std]

#[macro_use]
mod macros;

mod layout;
#[cfg(feature = "names")]
pub mod names;
mod set;
mod spec;
mod wide;

pub mod thc7984;
pub mod tvp5010;
pub mod tvp700x;

pub use layout::{Chip, Has, Layout};
pub use set::RegisterSet;
pub use spec::{Access, Readable, Register, Spec, Writable};
pub use wide::{DoesNotFit, Wide};

mod sealed {
    pub trait Sealed {}
}

codes! {
    /// The level at which a signal is asserted.
    Level {
        /// Active low.
        Low = 0,
        /// Active high.
        High = 1,
    }
}

impl Level {
    /// `High` if `high`, else `Low`.
    pub const fn high_if(high: bool) -> Self {
        if high { Self::High } else { Self::Low }
    }
}

/// One of the three converters of a TVP700x or THC7984.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Channel {
    /// Red, or Pr.
    Red,
    /// Green, or Y.
    Green,
    /// Blue, or Pb.
    Blue,
}

impl Channel {
    /// Red, green and blue, in that order.
    pub const ALL: [Self; 3] = [Self::Red, Self::Green, Self::Blue];
}

/// The byte at `index`, or zero past the end: images are read without a panic path.
#[inline(always)]
const fn byte(image: &[u8], index: usize) -> u8 {
    if index < image.len() { image[index] } else { 0 }
}

#[inline(always)]
const fn put(image: &mut [u8], index: usize, value: u8) {
    if index < image.len() {
        image[index] = value;
    }
}
