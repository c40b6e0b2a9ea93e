//! The user's settings, laid over a driver's.
//!
//! A driver rewrites registers at each change of mode, and takes a register that it did not write
//! for a sign of a reset. So the user's bits go into every write on its way out, and the driver's
//! own are put back into every read.

use std::collections::BTreeMap;

/// Some of a register's bits, and what they are to hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bits {
    pub mask: u8,
    pub value: u8,
}

impl Bits {
    /// `byte`, with these bits in it.
    pub fn over(self, byte: u8) -> u8 {
        byte & !self.mask | self.value & self.mask
    }
}

#[derive(Debug, Default)]
pub struct Overlay {
    wanted: BTreeMap<u8, Bits>,
    /// What the driver last wrote to those registers.
    written: BTreeMap<u8, u8>,
    /// The last sub-address.
    pointer: u8,
}

impl Overlay {
    pub fn new(wanted: BTreeMap<u8, Bits>) -> Self {
        Self {
            wanted,
            ..Self::default()
        }
    }

    /// Changes a write, which is a sub-address and the bytes from there on.
    pub fn outgoing(&mut self, frame: &mut [u8]) {
        let [first, bytes @ ..] = frame else { return };
        self.pointer = *first;
        for (address, byte) in (*first..=u8::MAX).zip(bytes) {
            if let Some(bits) = self.wanted.get(&address) {
                self.written.insert(address, *byte);
                *byte = bits.over(*byte);
            }
        }
    }

    /// Changes what was read. A register that has lost the user's bits is passed on as it is.
    pub fn incoming(&self, bytes: &mut [u8]) {
        for (address, byte) in (self.pointer..=u8::MAX).zip(bytes) {
            if let (Some(bits), Some(&value)) =
                (self.wanted.get(&address), self.written.get(&address))
                && bits.over(*byte) == *byte
            {
                *byte = Bits { value, ..*bits }.over(*byte);
            }
        }
    }
}
