//! Settings that have a computed default, which stands only until the user sets them.

/// A setting that follows the config or the mode until the user sets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Setting {
    Phase,
    RedGain,
    GreenGain,
    BlueGain,
    RedOffset,
    GreenOffset,
    BlueOffset,
    RedCoarseOffset,
    GreenCoarseOffset,
    BlueCoarseOffset,
    SogFilter,
    ClockPhase,
    SogThreshold,
    VideoFilter,
    VsyncBypass,
    HsoutStart,
}

impl Setting {
    /// The gains, in the order of `Channel::ALL`.
    pub const GAINS: [Self; 3] = [Self::RedGain, Self::GreenGain, Self::BlueGain];
    /// The digital offsets, in that order.
    pub const OFFSETS: [Self; 3] = [Self::RedOffset, Self::GreenOffset, Self::BlueOffset];
    /// The analog offsets, in that order.
    pub const COARSE_OFFSETS: [Self; 3] = [
        Self::RedCoarseOffset,
        Self::GreenCoarseOffset,
        Self::BlueCoarseOffset,
    ];
}

/// Where a chip keeps a [`Setting`], or a part of one: the register and the mask of its bits.
pub type SettingBits = (Setting, u8, u8);

/// The settings that the user has set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct UserSettings(u16);

impl UserSettings {
    /// Every setting has its default.
    pub const NONE: Self = Self(0);

    /// Whether the user has set this one.
    pub const fn contains(self, setting: Setting) -> bool {
        self.0 & 1 << setting as u8 != 0
    }

    /// Notes that the user has set it.
    pub const fn insert(&mut self, setting: Setting) {
        self.0 |= 1 << setting as u8;
    }

    /// Gives it back to its default.
    pub const fn remove(&mut self, setting: Setting) {
        self.0 &= !(1 << setting as u8);
    }

    /// Gives every setting but this one back to its default.
    pub const fn retain(&mut self, setting: Setting) {
        self.0 &= 1 << setting as u8;
    }

    /// Notes each setting whose bits are among the `changes` that the user makes to a register.
    pub fn note_write(&mut self, table: &[SettingBits], address: u8, changes: u8) {
        for &(setting, register, mask) in table {
            if register == address && changes & mask != 0 {
                self.insert(setting);
            }
        }
    }
}
