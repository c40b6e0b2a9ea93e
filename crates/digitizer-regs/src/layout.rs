//! A whole chip's map, boiled down to what a bus needs.

use crate::{RegisterSet, Spec, sealed::Sealed};

/// Which registers of a chip are settings, and which are written in pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    settings: RegisterSet,
    latched: RegisterSet,
}

impl Layout {
    pub(crate) const fn new(groups: &[&[Spec]]) -> Self {
        let mut layout = Self {
            settings: RegisterSet::EMPTY,
            latched: RegisterSet::EMPTY,
        };
        let mut address = 0;
        while address < RegisterSet::LIMIT {
            if let Some(spec) = find(groups, address) {
                if spec.access().is_setting() {
                    layout.settings.insert(address);
                }
                if spec.is_latched_with_next() {
                    layout.latched.insert(address);
                }
            }
            address += 1;
        }
        layout
    }

    /// The registers that [hold settings](crate::Access::is_setting). A burst crosses no other.
    pub const fn settings(&self) -> &RegisterSet {
        &self.settings
    }

    /// The first register of each [latched pair](Spec::is_latched_with_next).
    pub const fn latched(&self) -> &RegisterSet {
        &self.latched
    }
}

pub(crate) const fn find(groups: &[&[Spec]], address: u8) -> Option<Spec> {
    let mut group = 0;
    while group < groups.len() {
        let mut index = 0;
        while index < groups[group].len() {
            if groups[group][index].address() == address {
                return Some(groups[group][index]);
            }
            index += 1;
        }
        group += 1;
    }
    None
}

pub(crate) const fn reset_image<const N: usize>(groups: &[&[Spec]]) -> [u8; N] {
    let mut image = [0; N];
    let mut address = 0;
    while address < N {
        if let Some(spec) = find(groups, address as u8) {
            image[address] = spec.reset();
        }
        address += 1;
    }
    image
}

/// One of the four chips.
pub trait Chip: Sealed + 'static {
    /// The part number.
    const NAME: &'static str;
    /// The 7-bit bus address with the address pin low. With the pin high it is one more.
    const BUS_ADDRESS: u8;
    /// The fastest bus clock that the chip takes.
    const MAX_BUS_HZ: u32;
    /// Its settings and latched pairs.
    const LAYOUT: &'static Layout;
    /// Every register, with names.
    #[cfg(feature = "names")]
    const MAP: crate::names::Map;

    /// The register at `address`, if the chip has one.
    fn spec(address: u8) -> Option<Spec>;
}

/// Says that a chip has the registers whose [`Map`](crate::Register::Map) is `M`.
#[diagnostic::on_unimplemented(message = "this register belongs to `{M}`, not to `{Self}`")]
pub trait Has<M>: Chip {}

impl<C: Chip> Has<C> for C {}
