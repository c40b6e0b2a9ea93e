//! Where a chip is on the bus, and how it is spoken to.

use digitizer_regs::Chip;

/// The level of the chip's address pin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Address {
    /// Low: 5Ch for the TI chips, 4Ch for the THC7984.
    #[default]
    Low,
    /// High: 5Dh for the TI chips, 4Dh for the THC7984.
    High,
}

impl Address {
    /// The 7-bit address of chip `C`.
    pub const fn of<C: Chip>(self) -> u8 {
        C::BUS_ADDRESS + self as u8
    }
}

/// Slower ways to use the bus, for boards on which the usual ones fail.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BusOptions {
    split_reads: bool,
    single_register: bool,
}

impl BusOptions {
    /// Bursts, and a repeated START in each read.
    pub const fn new() -> Self {
        Self {
            split_reads: false,
            single_register: false,
        }
    }

    /// Puts a STOP between a read's sub-address and its data.
    #[must_use]
    pub const fn with_split_reads(mut self, on: bool) -> Self {
        self.split_reads = on;
        self
    }

    /// Moves one register in each transfer.
    #[must_use]
    pub const fn with_single_register(mut self, on: bool) -> Self {
        self.single_register = on;
        self
    }

    /// See [`with_split_reads`](Self::with_split_reads).
    pub const fn split_reads(self) -> bool {
        self.split_reads
    }

    /// See [`with_single_register`](Self::with_single_register).
    pub const fn single_register(self) -> bool {
        self.single_register
    }
}
