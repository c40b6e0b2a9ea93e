//! The files that the tool reads and writes.

pub mod files;
pub mod images;
pub mod microcode;
pub mod registers;
pub mod text;
pub mod timings;
