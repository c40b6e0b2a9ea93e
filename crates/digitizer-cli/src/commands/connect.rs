//! From `--sim` or `--bus` to a wire with a chip on it.

use crate::args::Target;
use crate::chips::family;
use crate::failure::Result;
use crate::setup::Setup;
use crate::wire::Wire;
use embedded_hal::delay::DelayNs;

pub fn open(setup: &Setup, target: &Target) -> Result<Wire> {
    match &target.bus {
        Some(device) => {
            family(setup.chip).check(setup, None)?;
            Ok(Wire::new(setup, open_device(device)?))
        }
        None => simulate(setup, &[target.sim.as_deref().unwrap_or("none")]),
    }
}

/// A chip that has just been reset, and whose first source has been there for a while.
pub fn simulate(setup: &Setup, names: &[&str]) -> Result<Wire> {
    family(setup.chip).check(setup, None)?;
    let mut wire = Wire::new(setup, family(setup.chip).simulate(setup, names)?);
    wire.play(0);
    wire.delay_ms(200);
    Ok(wire)
}

#[cfg(target_os = "linux")]
use crate::linux::open as open_device;

#[cfg(not(target_os = "linux"))]
fn open_device(_: &std::path::Path) -> Result<Box<dyn crate::wire::Backend>> {
    Err(crate::failure::usage(
        "--bus needs Linux's i2c-dev; here there is only --sim",
    ))
}
