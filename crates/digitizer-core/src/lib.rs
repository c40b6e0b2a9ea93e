#![doc = include_str!("../README.md")]
#![no_std]

mod adjustments;
mod chip;
mod choice;
mod counts;
mod defaults;
mod description;
mod error;
mod event;
mod input_settings;
mod list;
mod math;
mod memory;
mod phase;
mod refusal;
mod rules;
mod settling;
mod shadow;
mod state;
mod steady;
mod tuning;

pub use adjustments::Adjustments;
pub use description::{ColorMatrix, Description, Range, Window};
pub use error::Error;
pub use event::Event;
pub use input_settings::InputSettings;
pub use memory::{Memory, MemoryError};
pub use phase::PhaseChoice;
pub use refusal::{Describe, Reason, Refusal};
pub use steady::Wavering;

/// What the family's own crates build on. It is no part of this crate's stable API.
#[doc(hidden)]
pub mod driver {
    pub use crate::chip::{Chip, Sampler, ShadowOf, SharedRules, TuningOf};
    pub use crate::defaults::{Setting, SettingBits, UserSettings};
    pub use crate::input_settings::{Limit, check_limits, likely_back_porch};
    pub use crate::list::{ModeTable, refuse_mode, table_length, tabulate};
    pub use crate::math::{clocks_in, max, min, ratio, signed_clocks_in, unwrap_or};
    pub use crate::phase::{PixelPhase, choose_phase};
    pub use crate::refusal::{between, conflict, out_of_range};
    pub use crate::settling::{Settling, Step};
    pub use crate::shadow::{MAX_BURST, Shadow, masks};
    pub use crate::state::auto_adjust::{Settings, place, slowest_search_hz};
    pub use crate::state::{Follower, Listed, ModeSource, Remembering, Scan, State, Trust};
    pub use crate::steady::{Steadiness, Verdict};
    pub use crate::tuning::Tuning;
}
