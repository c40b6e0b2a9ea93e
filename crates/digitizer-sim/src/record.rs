//! What a simulator remembers of its bus.

use core::fmt;

/// What the traffic has cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// Transfers from START to STOP.
    pub transfers: u32,
    /// Bytes, with the address bytes. So writing one register is 3, and reading one is 4.
    pub bytes: u32,
    /// The transfers that wrote to a register.
    pub writes: u32,
}

impl Cost {
    /// Counts a transfer that wrote and then read this many bytes.
    pub const fn add(&mut self, written: usize, read: usize) {
        let bytes = written + (written != 0) as usize + read + (read != 0) as usize;
        self.transfers = self.transfers.saturating_add(1);
        self.bytes = self.bytes.saturating_add(bytes as u32);
        self.writes = self.writes.saturating_add((written > 1) as u32);
    }

    /// The time on a bus of this speed: nine clocks a byte, and two for each START and STOP.
    pub const fn micros(&self, bus_hz: u32) -> u64 {
        let clocks = 9 * self.bytes as u64 + 2 * self.transfers as u64;
        if bus_hz == 0 {
            0
        } else {
            (clocks * 1_000_000).div_ceil(bus_hz as u64)
        }
    }
}

/// One transfer, from START to STOP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transfer<'a> {
    /// The bytes that the chip took: the sub-address, then any data.
    pub written: &'a [u8],
    /// The bytes that it gave.
    pub read: &'a [u8],
}

/// Something that the datasheet forbids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Offence {
    /// A write to a reserved address or a test register.
    NoSuchRegister,
    /// A write to a status register.
    ReadOnly,
    /// A read of a write-only control.
    WriteOnly,
    /// A write that changes reserved bits.
    ReservedBits,
    /// A write of a reserved code.
    ReservedCode,
    /// A write of a value, or of a pairing of fields, that is not allowed.
    Value,
    /// An access out of its order, such as the divider's low byte before its high one.
    Order,
    /// A transfer of no bytes, or of a shape that the chip does not document.
    Framing,
}

/// An [`Offence`], and where it happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// What was wrong.
    pub offence: Offence,
    /// The register.
    pub register: u8,
    /// The byte that was written, or zero.
    pub value: u8,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:?} at {:02X}h, with {:02X}h",
            self.offence, self.register, self.value
        )
    }
}

/// The first transfers since the record was cleared, in fixed room.
#[derive(Debug, Default)]
pub(crate) struct Log {
    bytes: heapless::Vec<u8, 2048>,
    /// Each transfer's counts of bytes written and read.
    lengths: heapless::Vec<(u16, u16), 256>,
    open: (u16, u16),
    pub(crate) overflowed: bool,
}

impl Log {
    pub(crate) fn byte(&mut self, value: u8, read: bool) {
        self.overflowed = self.overflowed || self.bytes.push(value).is_err();
        if !self.overflowed {
            // A write that follows a read within one transaction is logged with the read.
            *if read || self.open.1 != 0 {
                &mut self.open.1
            } else {
                &mut self.open.0
            } += 1;
        }
    }

    pub(crate) fn stop(&mut self) {
        let lengths = core::mem::take(&mut self.open);
        self.overflowed = self.overflowed || self.lengths.push(lengths).is_err();
    }

    pub(crate) fn transfers(&self) -> impl Iterator<Item = Transfer<'_>> {
        self.lengths
            .iter()
            .scan(self.bytes.as_slice(), |rest, &(written, read)| {
                let (written, after) = rest.split_at_checked(written.into())?;
                let (read, after) = after.split_at_checked(read.into())?;
                *rest = after;
                Some(Transfer { written, read })
            })
    }
}
