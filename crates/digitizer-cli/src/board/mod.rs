//! What the user has said of the board, and the chip's map.

pub mod part;
pub mod setup;
