//! A small set of register addresses.

use core::fmt;

/// A set of register addresses below [`RegisterSet::LIMIT`], a bit each.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct RegisterSet([u8; 12]);

impl RegisterSet {
    /// The set with no register.
    pub const EMPTY: Self = Self([0; 12]);
    /// One past the highest address that a set holds. Every setting of every chip lies below it.
    pub const LIMIT: u8 = 96;

    /// Whether `address` is in the set.
    pub const fn contains(&self, address: u8) -> bool {
        crate::byte(&self.0, address as usize / 8) >> (address % 8) & 1 != 0
    }

    /// Adds `address`. One at or past [`LIMIT`](Self::LIMIT) is left out.
    pub const fn insert(&mut self, address: u8) {
        if address < Self::LIMIT {
            self.0[address as usize / 8] |= 1 << (address % 8);
        }
    }

    /// Takes `address` out.
    pub const fn remove(&mut self, address: u8) {
        if address < Self::LIMIT {
            self.0[address as usize / 8] &= !(1 << (address % 8));
        }
    }

    /// Whether the set holds no register.
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|bits| *bits == 0)
    }

    /// The addresses, lowest first.
    pub fn iter(&self) -> impl Iterator<Item = u8> + use<> {
        let set = *self;
        (0..Self::LIMIT).filter(move |address| set.contains(*address))
    }
}

/// Lists the addresses as the datasheets write them: `03h, 17h`.
impl fmt::Display for RegisterSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, address) in self.iter().enumerate() {
            let comma = if index == 0 { "" } else { ", " };
            write!(f, "{comma}{address:02X}h")?;
        }
        Ok(())
    }
}

impl fmt::Debug for RegisterSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{self}}}")
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for RegisterSet {
    fn format(&self, f: defmt::Formatter<'_>) {
        for address in self.iter() {
            defmt::write!(f, "{=u8:02X}h ", address);
        }
    }
}
