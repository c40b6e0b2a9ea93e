//! From `--sim` or `--bus` to a wire with a chip on it.

use crate::args::Target;
use crate::board::setup::{ChipName, Setup};
use crate::chips::family;
use crate::device::usb;
use crate::device::wire::Wire;
use crate::failure::{Failure, Result};
use embedded_hal::delay::DelayNs;

pub fn open(setup: &Setup, target: &Target) -> Result<Wire> {
    match target.bus() {
        Some(device) => {
            family(setup.chip).check(setup, None)?;
            let adapter = usb::open(&device.to_string_lossy(), setup.chip.part().bus_hz);
            let backend = adapter.unwrap_or_else(|| open_device(device, setup, target.force))?;
            Ok(Wire::new(setup, backend))
        }
        None => play(setup, target, &[target.sim.as_deref().unwrap_or("none")]),
    }
}

/// [`simulate`], with the sources as unsteady as the user has asked.
pub fn play(setup: &Setup, target: &Target, names: &[&str]) -> Result<Wire> {
    let unsteady = target.unsteady.clone();
    simulate(
        &Setup {
            unsteady,
            ..setup.clone()
        },
        names,
    )
}

/// A chip that has just been reset, and whose first source has been there for a while.
pub fn simulate(setup: &Setup, names: &[&str]) -> Result<Wire> {
    family(setup.chip).check(setup, None)?;
    let mut wire = Wire::new(setup, family(setup.chip).simulate(setup, names)?);
    wire.play(0);
    wire.delay_ms(200);
    Ok(wire)
}

/// Makes sure of the chip, where it has a revision to tell by.
pub fn probe(wire: &Wire) -> Result {
    let Some(expected) = wire.part.revision() else {
        return Ok(());
    };
    match wire.read_registers([0])?.get(0) {
        Some(found) if found != expected => {
            Err(Failure::Device(wire.part.wrong_revision(found, expected)))
        }
        _ => Ok(()),
    }
}

/// How many of a TVP700x's reset values make it plain. A driver leaves more than twice as many.
const TELLTALES: usize = 4;

/// Comes before any write to a TVP5010, which has no fixed revision and a TVP700x's addresses.
pub fn refuse_a_tvp700x(target: &Target, wire: &Wire) -> Result {
    if wire.chip != ChipName::Tvp5010 || target.force || target.bus().is_none() {
        return Ok(());
    }
    let other = ChipName::Tvp7002.part();
    if wire.read_registers([0])?.get(0) != other.revision() {
        return Ok(());
    }
    // A TVP5010 may echo its own 00h, but not values from where it has no register.
    let telltales = other
        .map
        .iter()
        .map(|register| register.spec())
        .filter(|spec| {
            spec.access().is_setting()
                && wire.part.map.find(spec.address()).is_none()
                && ![Some(0x00), Some(0xFF), other.revision()].contains(&Some(spec.reset()))
        });
    let telltales: Vec<_> = telltales.collect();
    let found = wire.read_registers(telltales.iter().map(|spec| spec.address()))?;
    let matching = telltales
        .iter()
        .filter(|spec| found.get(spec.address()) == Some(spec.reset()));
    if matching.count() < TELLTALES {
        return Ok(());
    }
    Err(Failure::Device(format!(
        "the chip at {:#04x} reads as a TVP7002 or a TVP70025I, which share the TVP5010's addresses, so \
         nothing was written. Check --chip and --address, or give --force",
        wire.address
    )))
}

#[cfg(target_os = "linux")]
use crate::device::linux::open as open_device;

#[cfg(not(target_os = "linux"))]
fn open_device(
    _: &std::path::Path,
    _: &Setup,
    _: bool,
) -> Result<Box<dyn crate::device::wire::Backend>> {
    Err(crate::failure::usage(
        "only Linux has I2C devices. Here --bus takes a USB adapter: mcp2221 or ft232h",
    ))
}
