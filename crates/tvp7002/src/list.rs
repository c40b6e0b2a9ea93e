//! Modes that are planned while compiling.

use crate::chip::Tvp700xChip;
use crate::plan::{self, Image};
use crate::{Config, Refusal, Timing, Variant, regs};
use core::fmt;
use digitizer_core::attempt;
use digitizer_core::driver::{ModeTable, refuse_mode};

/// A config and some modes, planned while compiling by [`mode_list!`](crate::mode_list!).
///
/// A board with a fixed config can follow these with
/// [`poll_listed`](crate::blocking::Tvp700x::poll_listed), and link no planner. The chip gets
/// the same registers as it would from one. A [`SmallFollower`](crate::SmallFollower) takes less flash still.
pub struct ModeList<V: Variant = regs::Tvp7002>(pub(crate) ModeTable<Tvp700xChip<V>>);

impl<V: Variant> ModeList<V> {
    /// The config that it is for.
    pub const fn config(&self) -> &Config {
        &self.0.config
    }

    /// Its modes.
    pub const fn modes(&self) -> &'static [Timing] {
        self.0.modes
    }
}

/// The steps of `mode_list!`.
#[doc(hidden)]
impl<V: Variant> ModeList<V> {
    pub const fn row_count(_: &Config, modes: &[Timing]) -> usize {
        modes.len()
    }

    pub const fn plan_idle(config: &Config) -> Result<Image, Refusal> {
        let mut image = regs::RESET;
        attempt!(plan::compute::<V>(config, None, &mut image));
        Ok(image)
    }

    pub const fn plan_rows<const ROWS: usize>(config: &Config, modes: &[Timing]) -> [Image; ROWS] {
        let (mut images, mut row) = ([regs::RESET; ROWS], 0);
        while row < modes.len() {
            if let Err(refusal) = plan::compute::<V>(config, Some(&modes[row]), &mut images[row]) {
                refuse_mode(&modes[row], refusal.rule().complaint());
            }
            row += 1;
        }
        images
    }

    pub const fn from_table(table: ModeTable<Tvp700xChip<V>>) -> Self {
        Self(table)
    }
}

impl<V: Variant> fmt::Debug for ModeList<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ModeList").field(&self.modes()).finish()
    }
}
