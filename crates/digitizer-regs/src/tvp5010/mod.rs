//! The TVP5010 (TI SLAS183). Its controls are write-only.

mod input;
mod output;
mod picture;
mod status;

pub use input::*;
pub use output::*;
pub use picture::*;
pub use status::*;

/// The length of an image: one past the last control. The status registers lie outside it.
pub const LEN: usize = 0x21;

/// Every control's value after a reset.
pub const RESET: [u8; LEN] = crate::layout::reset_image(Tvp5010::SPECS);

chip! {
    /// The TVP5010 NTSC and PAL decoder.
    Tvp5010("TVP5010", 0x5C, 400_000): input, output, picture, status
}
