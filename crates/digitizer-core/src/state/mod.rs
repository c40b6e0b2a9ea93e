//! Everything that a driver knows. What changes it here is pure: it stages bytes, and the bus crate sends them.

mod adjust;
pub(crate) mod auto_adjust;
mod follow;
mod menu;
mod modes;
mod panel;
mod remember;
mod scan;
mod sources;

pub use follow::Follower;
pub use remember::Remembering;
pub use scan::Scan;
pub use sources::{Listed, ModeSource};

use crate::Refusal;
use crate::chip::{Chip, ShadowOf};
use crate::defaults::UserSettings;
use crate::refusal::conflict;
use crate::shadow::Shadow;
use core::fmt;
use digitizer_regs::Spec;

/// How far the chip can be taken to hold what was written to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trust {
    /// No `init` has found the chip.
    Uninitialized,
    /// A reset would show in the chip's [`RESET_SIGNS`](Chip::RESET_SIGNS).
    Trusted,
    /// One of those has been written, which would hide a reset before it. So the next poll reads
    /// every setting back.
    Unverified,
}

/// Everything that the driver of a chip `C` knows.
pub struct State<C: Chip> {
    /// How far the chip can be taken to hold the shadow.
    pub trust: Trust,
    /// The last poll saw signs of a reset.
    looked_reset: bool,
    /// What is the chip's alone.
    pub chip: C,
    /// The settings that the user has taken over from their defaults.
    pub user_settings: UserSettings,
    /// The source, and the events that are due.
    pub follower: Follower<C::Mode, C::Rule>,
    /// The board.
    pub config: C::Config,
    /// The mode.
    pub tuning: C::Tuning,
    /// What the chip should hold.
    pub shadow: ShadowOf<C>,
}

impl<C: Chip + fmt::Debug> fmt::Debug for State<C>
where
    C::Tuning: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("State")
            .field("trust", &self.trust)
            .field("chip", &self.chip)
            .field("user_settings", &self.user_settings)
            .field("follower", &self.follower)
            .field("config", &self.config)
            .field("tuning", &self.tuning)
            .field("shadow", &self.shadow)
            .finish_non_exhaustive()
    }
}

impl<C: Chip> State<C> {
    /// The state before `init`.
    pub const fn new(chip: C, config: C::Config, tuning: C::Tuning, image: C::Image) -> Self {
        Self {
            trust: Trust::Uninitialized,
            looked_reset: false,
            chip,
            user_settings: UserSettings::NONE,
            follower: Follower::new(),
            config,
            tuning,
            shadow: Shadow::new(image),
        }
    }

    /// Whether an `init` has found the chip.
    pub fn is_initialized(&self) -> bool {
        self.trust != Trust::Uninitialized
    }

    /// Whether a register that reads as `value` is as it should be.
    pub fn holds(&self, address: u8, value: u8) -> bool {
        let unverifiable = C::unverifiable_bits(address, self.shadow.image());
        (value ^ self.shadow.get(address)) & !unverifiable == 0
    }

    /// Has the next poll read every setting back.
    pub fn distrust(&mut self) {
        self.trust = Trust::Unverified;
    }

    /// Starts again from `image`, as every kind of `init` does.
    pub fn restart(&mut self, image: &C::Image) {
        self.trust = Trust::Uninitialized;
        self.user_settings = UserSettings::NONE;
        self.follower.restart();
        self.shadow.assume(image);
    }

    /// Makes everything dirty, for a chip that may have been reset.
    pub fn stage_restore(&mut self) {
        self.shadow.mark_all_dirty();
        self.chip.on_restore(&self.config);
    }

    /// Takes whether the chip shows signs of a reset, and says whether to restore it. That takes two
    /// such polls in a row, so that one bad read restores nothing.
    pub const fn confirms_reset(&mut self, looks_reset: bool) -> bool {
        let is_confirmed = looks_reset && self.looked_reset;
        self.looked_reset = looks_reset && !is_confirmed;
        if is_confirmed {
            self.follower.note_restored();
        }
        is_confirmed
    }

    /// Stages the user's write of a register, if that is a setting.
    pub fn stage_write(&mut self, spec: &Spec, value: u8) -> Result<(), Refusal<C::Rule>> {
        if value & spec.reserved_mask() != spec.reserved_value() {
            return Err(conflict(C::RESERVED_BITS));
        }
        if spec.access().is_setting() {
            let (address, value) = (spec.address(), value & !spec.self_clearing_mask());
            let changes = self.shadow.get(address) ^ value;
            for table in [C::CONFIG_DEFAULTS, C::MODE_DEFAULTS] {
                self.user_settings.note_write(table, address, changes);
            }
            self.shadow.put(address, value);
        }
        Ok(())
    }
}
