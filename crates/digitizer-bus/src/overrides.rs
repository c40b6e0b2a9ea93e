//! The user's replacements for computed settings.

/// Up to 24 optional bytes in `N + 3`, where an array of options would take twice `N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// `present` first, so that a Cortex-M0 reaches it with short offsets.
#[repr(C)]
pub struct Overrides<const N: usize> {
    present: [u8; 3],
    bytes: [u8; N],
}

impl<const N: usize> Overrides<N> {
    /// No override.
    pub const NONE: Self = Self {
        present: [0; 3],
        bytes: [0; N],
    };

    /// Overrides a slot.
    #[must_use]
    #[inline(always)]
    pub const fn with(mut self, slot: usize, value: u8) -> Self {
        if slot < N && slot < 24 {
            self.present[slot / 8] |= 1 << (slot % 8);
            self.bytes[slot] = value;
        }
        self
    }

    /// Overrides a slot and the next.
    #[must_use]
    #[inline(always)]
    pub const fn with_two(self, slot: usize, values: [u8; 2]) -> Self {
        self.with(slot, values[0]).with(slot + 1, values[1])
    }

    /// Whether a slot is overridden.
    #[inline(always)]
    pub const fn has(&self, slot: usize) -> bool {
        slot < N && slot < 24 && self.present[slot / 8] >> (slot % 8) & 1 != 0
    }

    /// The slot's override, or else `computed`.
    pub const fn or(&self, slot: usize, computed: u32) -> u32 {
        if self.has(slot) {
            self.bytes[slot] as u32
        } else {
            computed
        }
    }

    /// The same for two slots, low byte first.
    pub const fn wide_or(&self, slot: usize, computed: u32) -> u32 {
        self.or(slot, computed & 0xFF) | self.or(slot + 1, computed >> 8) << 8
    }
}
