//! `set`: changes a running chip, and checks every assignment before the first write.

use super::{connect, registers};
use crate::args::{LiveArgs, SetArgs};
use crate::board::setup::ChipName;
use crate::chips;
use crate::device::changes::Changes;
use crate::failure::{Result, usage};
use crate::formats::registers::Dump;
use crate::report::Console;

pub fn run(args: &SetArgs, console: &Console) -> Result {
    let chip = args.live.board.chip;
    let mut changes = Changes::new(chip);
    changes.add_words(&args.assignments)?;
    changes.check_whole_registers()?;
    let now = write(&args.live, &changes, |after| check(chip, &changes, after))?;
    let (lines, json) = registers::show(&changes.names, chip.part(), &now);
    console.print(&lines, &json)
}

/// Writes the changes if the outcome passes `check`. Returns the registers that were written, as
/// they read back where they can.
pub(super) fn write(
    live: &LiveArgs,
    changes: &Changes,
    check: impl FnOnce(&Dump) -> Result,
) -> Result<Dump> {
    let wire = registers::open(live)?;
    connect::probe(&wire)?;
    connect::refuse_a_tvp700x(&live.target, &wire)?;
    let before = changes.read_before(&wire)?;
    let after = changes.applied_to(&before);
    check(&after)?;
    let mut now = changes.write(&wire, &before, &after)?;
    for address in changes.touched() {
        now.set(
            address,
            now.get(address).or(after.get(address)).unwrap_or_default(),
        );
    }
    Ok(now)
}

/// Refuses what the register map or this chip forbids in the registers that change.
pub(super) fn check(chip: ChipName, changes: &Changes, after: &Dump) -> Result {
    changes.check(after)?;
    let faults = chips::family(chip).forbidden(after);
    let touched = changes.touched();
    match faults
        .iter()
        .find(|fault| touched.contains(&fault.register))
    {
        Some(fault) => Err(usage(format!(
            "that would not do for {:02X}h: {}",
            fault.register,
            fault.message()
        ))),
        None => Ok(()),
    }
}
