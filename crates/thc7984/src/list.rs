//! Modes that are planned while compiling.

use crate::chip::Thc7984Chip;
use crate::plan::{self, Image};
use crate::{Config, Refusal, Timing};
use core::fmt;
use digitizer_core::attempt;
use digitizer_core::driver::{ModeTable, refuse_mode};

/// A config and some modes, planned while compiling by [`mode_list!`](crate::mode_list!).
///
/// A board with a fixed config can follow these with
/// [`poll_listed`](crate::blocking::Thc7984::poll_listed), and link no planner. The chip gets
/// the same registers as it would from one.
pub struct ModeList(pub(crate) ModeTable<Thc7984Chip>);

impl ModeList {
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
impl ModeList {
    /// The chip measures whether sync on green is tri-level, so each mode is planned both ways.
    pub const fn row_count(config: &Config, modes: &[Timing]) -> usize {
        if config.may_be_on_green() {
            2 * modes.len()
        } else {
            modes.len()
        }
    }

    pub const fn plan_idle(config: &Config) -> Result<Image, Refusal> {
        let mut image = plan::UNPLANNED;
        attempt!(plan::compute(config, None, &mut image));
        Ok(image)
    }

    pub const fn plan_rows<const ROWS: usize>(config: &Config, modes: &[Timing]) -> [Image; ROWS] {
        let (mut images, mut row) = ([plan::UNPLANNED; ROWS], 0);
        while row < modes.len() {
            if let Err(refusal) = plan::compute(config, Some(&modes[row]), &mut images[row]) {
                refuse_mode(&modes[row], refusal.rule().complaint());
            }
            row += 1;
        }
        while row < ROWS {
            let listed = row - modes.len();
            let other = modes[listed].with_tri_level(!modes[listed].is_tri_level());
            // Not every mode has room for tri-level sync. Such a source keeps the listed settings.
            if plan::compute(config, Some(&other), &mut images[row]).is_err() {
                images[row] = images[listed];
            }
            row += 1;
        }
        images
    }

    pub const fn from_table(table: ModeTable<Thc7984Chip>) -> Self {
        Self(table)
    }
}

impl fmt::Debug for ModeList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ModeList").field(&self.modes()).finish()
    }
}
