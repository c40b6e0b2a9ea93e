//! From what a user types to a register, a value or a mode.

pub mod lookup;
pub mod values;
