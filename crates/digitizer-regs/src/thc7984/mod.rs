//! The THine THC7984: R00 to R37, R39 and R54. Every other address is a test register.

mod clamp;
mod event;
mod filter;
mod level;
mod output;
mod pll;
mod status;
mod sync;

pub use clamp::*;
pub use event::*;
pub use filter::*;
pub use level::*;
pub use output::*;
pub use pll::*;
pub use status::*;
pub use sync::*;

/// The length of an image: one past R39. [`FineFilter`] lies outside it.
pub const LEN: usize = 0x3A;

/// Every register's value after a reset.
pub const RESET: [u8; LEN] = crate::layout::reset_image(Thc7984::SPECS);

/// The registers whose reset value the datasheet leaves in doubt. Write them after every reset.
pub const UNCERTAIN_RESET: [u8; 5] = [0x28, 0x29, 0x2A, 0x2B, 0x37];

chip! {
    /// The 170 MHz THC7984.
    Thc7984("THC7984", 0x4C, 100_000): clamp, event, filter, level, output, pll, status, sync
}
