//! What the register map says of a chip.

use crate::failure::{Result, usage};
use digitizer_regs::{Chip, names::Map};

/// A chip's constants.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub name: &'static str,
    pub address: u8,
    pub bus_hz: u32,
    pub map: Map,
}

impl Part {
    pub fn of<C: Chip>() -> Self {
        Self {
            name: C::NAME,
            address: C::BUS_ADDRESS,
            bus_hz: C::MAX_BUS_HZ,
            map: C::MAP,
        }
    }

    /// What register 00h must hold, for a chip that has a fixed revision there.
    pub fn revision(&self) -> Option<u8> {
        let spec = self.map.find(0)?.spec();
        (!spec.access().is_setting()).then_some(spec.reset())
    }

    pub fn wrong_revision(&self, found: u8, expected: u8) -> String {
        let shared = if self.address == tvp5010::regs::Tvp5010::BUS_ADDRESS {
            ": the TVP5010 and the TVP700x share their addresses"
        } else {
            ""
        };
        format!(
            "the chip that answers has revision {found:02X}h, where a {} has {expected:02X}h. Check --chip \
             and --address{shared}",
            self.name
        )
    }

    /// Refuses the first flag that was given though this chip has no use for it.
    pub fn refuse(&self, flags: &[(&str, bool)]) -> Result {
        match flags.iter().find(|(_, given)| *given) {
            Some((flag, _)) => Err(usage(format!("{flag} does not apply to the {}", self.name))),
            None => Ok(()),
        }
    }
}
