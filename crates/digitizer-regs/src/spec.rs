//! What is known of one register, apart from its fields.

use crate::sealed::Sealed;

/// How the bus may use a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Access {
    /// A setting that reads back.
    ReadWrite,
    /// A status.
    ReadOnly,
    /// A setting that cannot be read back.
    WriteOnly,
    /// Flags that the chip sets. Writing 1 clears a flag, and writing 0 leaves it.
    WriteOneToClear,
    /// A setting that shares its byte with undocumented bits, which must be read and kept.
    ReadModifyWrite,
}

impl Access {
    /// Whether a read returns something meaningful.
    pub const fn is_readable(self) -> bool {
        !matches!(self, Self::WriteOnly)
    }

    /// Whether the register holds a whole byte of settings, which a shadow can keep and send again.
    pub const fn is_setting(self) -> bool {
        matches!(self, Self::ReadWrite | Self::WriteOnly)
    }
}

/// Bits that the chip fills in itself while an "automatic" bit is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Automatic {
    bits: u8,
    switch_address: u8,
    switch_bit: u8,
}

/// A register's address, reset value, access and special bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spec {
    address: u8,
    reset: u8,
    access: Access,
    reserved: u8,
    required: u8,
    self_clearing: u8,
    latched: bool,
    automatic: [Option<Automatic>; 2],
}

impl Spec {
    /// `fields` holds each field's name and width from bit 7 down. Reserved ones start with `_`.
    pub(crate) const fn new(
        access: Access,
        address: u8,
        reset: u8,
        fields: &[(&str, u32)],
    ) -> Self {
        let mut reserved = 0u16;
        let mut index = 0;
        while index < fields.len() {
            let (name, width) = fields[index];
            reserved <<= width;
            if name.as_bytes()[0] == b'_' {
                reserved |= (1 << width) - 1;
            }
            index += 1;
        }
        Self {
            address,
            reset,
            access,
            reserved: reserved as u8,
            required: reset & reserved as u8,
            self_clearing: 0,
            latched: false,
            automatic: [None; 2],
        }
    }

    pub(crate) const fn requires(mut self, bits: u8) -> Self {
        self.required = bits;
        self
    }

    pub(crate) const fn clears(mut self, bits: u8) -> Self {
        self.self_clearing = bits;
        self
    }

    pub(crate) const fn latched(mut self) -> Self {
        self.latched = true;
        self
    }

    pub(crate) const fn automatic(mut self, bits: u8, switch_address: u8, switch_bit: u8) -> Self {
        self.automatic[self.automatic[0].is_some() as usize] = Some(Automatic {
            bits,
            switch_address,
            switch_bit,
        });
        self
    }

    /// The sub-address.
    pub const fn address(&self) -> u8 {
        self.address
    }

    /// The value after a reset. Zero for a status whose datasheet gives none.
    pub const fn reset(&self) -> u8 {
        self.reset
    }

    /// How the bus may use the register.
    pub const fn access(&self) -> Access {
        self.access
    }

    /// The bits that belong to no field.
    pub const fn reserved_mask(&self) -> u8 {
        self.reserved
    }

    /// What every write must carry in the [reserved bits](Self::reserved_mask).
    pub const fn reserved_value(&self) -> u8 {
        self.required
    }

    /// The bits that start an action and then clear themselves.
    pub const fn self_clearing_mask(&self) -> u8 {
        self.self_clearing
    }

    /// Whether this register and the next hold one value, and are written together, this one first.
    pub const fn is_latched_with_next(&self) -> bool {
        self.latched
    }

    /// The bits that the chip owns, given an image of all its registers.
    pub const fn chip_owned_mask(&self, image: &[u8]) -> u8 {
        let mut owned = 0;
        let mut index = 0;
        while index < self.automatic.len() {
            if let Some(auto) = self.automatic[index]
                && crate::byte(image, auto.switch_address as usize) & auto.switch_bit != 0
            {
                owned |= auto.bits;
            }
            index += 1;
        }
        owned
    }
}

/// A register of one of the chips.
pub trait Register: Sealed + Copy + From<u8> + Into<u8> {
    /// The chip, or family of chips, that has it. See [`Has`](crate::Has).
    type Map;
    /// Its address, reset value and access.
    const SPEC: Spec;
}

/// A register that can be read from the chip.
#[diagnostic::on_unimplemented(message = "`{Self}` is write-only: the chip cannot report it")]
pub trait Readable: Register {}

/// A register that can be written as a whole byte.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be written as a whole byte")]
pub trait Writable: Register {}
