#![doc = include_str!("../README.md")]
#![no_std]

mod adjustments;
mod defaults;
mod description;
mod error;
mod event;
mod follow;
mod math;
mod memory;
mod phase;
mod refusal;
mod rules;
mod selection;
mod settling;

pub use adjustments::Adjustments;
pub use description::{ColorMatrix, Description, Range, Window};
pub use error::Error;
pub use event::Event;
pub use memory::{Memory, MemoryError};
pub use phase::PhaseChoice;
pub use refusal::{Describe, Refusal};

/// What the family's own crates build on. It is no part of this crate's stable API.
#[doc(hidden)]
pub mod driver {
    pub use crate::defaults::{Setting, SettingBits, UserSettings};
    pub use crate::follow::{Follower, Next};
    pub use crate::math::{max, min, ratio, unwrap_or};
    pub use crate::memory::Kept;
    pub use crate::phase::{PixelPhase, choose_phase};
    pub use crate::refusal::{between, conflict, out_of_range};
    pub use crate::selection::{Owner, Selection};
    pub use crate::settling::{Settling, Step};
}
