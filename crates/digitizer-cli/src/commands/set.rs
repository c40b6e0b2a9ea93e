//! `set`: changes a running chip, and checks every assignment before the first write.

use super::registers::{open, probe, read, show};
use crate::args::SetArgs;
use crate::chips;
use crate::chips::Diagnosis;
use crate::dump::Dump;
use crate::failure::{Result, quoted, usage};
use crate::lookup::{self, Item};
use crate::part::Part;
use crate::report::Console;
use digitizer_regs::Access;
use digitizer_regs::names::Kind;
use heck::ToSnakeCase;
use std::collections::BTreeSet;

/// The bits of `mask` are to become `bits`.
struct Assignment {
    item: Item,
    mask: u8,
    bits: u8,
}

pub fn run(args: &SetArgs, console: &Console) -> Result {
    let (live, part) = (&args.live, args.live.board.chip.part());
    let words: Vec<&str> = args
        .assignments
        .iter()
        .flat_map(|text| text.split('='))
        .filter(|word| !word.is_empty())
        .collect();
    let assignments = words.chunks(2).map(|pair| match pair {
        [name, value] => parse(lookup::item(name, part)?, value),
        _ => Err(usage(format!(
            "{} has no value: write NAME=VALUE",
            quoted(pair[0])
        ))),
    });
    let assignments = assignments.collect::<Result<Vec<_>>>()?;
    let touched = touched(&assignments, part)?;

    let wire = open(live)?;
    probe(live, &wire)?;
    // Any setting may decide whether the chip owns a field.
    let wanted = part
        .map
        .iter()
        .map(|register| register.spec())
        .filter(|spec| match spec.access() {
            Access::ReadWrite => true,
            access => access == Access::ReadModifyWrite && touched.contains(&spec.address()),
        });
    let before = read(live, &wire, wanted.map(|spec| spec.address()))?;
    let after = apply(&assignments, &before)?;

    let mut faults = Diagnosis::default();
    chips::family(live.board.chip).forbidden(&after, &mut faults);
    if let Some(fault) = faults
        .findings
        .iter()
        .find(|fault| touched.contains(&fault.register))
    {
        return Err(usage(format!(
            "that would not do for {:02X}h: {}",
            fault.register, fault.message
        )));
    }

    let mut link = wire.link(&live.board.setup()?);
    for &address in &touched {
        let owned = |dump: &Dump| {
            part.map
                .find(address)
                .map(|register| register.spec().chip_owned_mask(&dump.image()))
        };
        // The write that takes a field from the chip may not reach the field yet.
        for _ in 0..=usize::from(owned(&before) != owned(&after)) {
            link.send(&[address, after.get(address).unwrap_or_default()])
                .map_err(|error| wire.explain(&error))?;
        }
    }
    let items: Vec<Item> = assignments
        .iter()
        .map(|assignment| assignment.item)
        .collect();
    let readable = items
        .iter()
        .all(|item| item.register.spec().access().is_readable());
    let now = if readable {
        read(live, &wire, items.iter().map(Item::address))?
    } else {
        after
    };
    show(&items, &now, console)
}

fn parse(item: Item, text: &str) -> Result<Assignment> {
    let (name, spec) = (item.name(), item.register.spec());
    if spec.access() == Access::ReadOnly {
        return Err(usage(format!("{name} is read-only")));
    }
    let (mask, shift, kind) = item.field.map_or((0xFF, 0, Kind::Unsigned), |field| {
        (field.mask(), field.shift(), field.kind())
    });
    let most = i32::from(mask >> shift);
    let (min, max) = if kind == Kind::Signed {
        (-most / 2 - 1, most / 2)
    } else {
        (0, most)
    };
    let code = match (kind, lookup::fold(text).as_str(), lookup::number(text)) {
        (Kind::Flag, "true" | "on" | "yes", _) => 1,
        (Kind::Flag, "false" | "off" | "no", _) => 0,
        (Kind::Coded(codes), typed, None) => {
            match codes.iter().find(|(_, known)| lookup::fold(known) == typed) {
                Some((code, _)) => i32::from(*code),
                None => {
                    return Err(usage(lookup::unknown(
                        &format!("{name} called"),
                        text,
                        codes.iter().map(|(_, known)| known.to_snake_case()),
                    )));
                }
            }
        }
        (_, _, Some(number)) if (min..=max).contains(&number) => number,
        _ => {
            return Err(usage(format!(
                "{name} takes {min} to {max}, not {}",
                quoted(text)
            )));
        }
    };
    let bits = (code as u8) << shift & mask;
    let reserved = spec.reserved_mask() & mask;
    if spec.access() != Access::ReadModifyWrite
        && bits & reserved != spec.reserved_value() & reserved
    {
        let (mask, value) = (spec.reserved_mask(), spec.reserved_value());
        return Err(usage(format!(
            "{name} has reserved bits, {mask:08b}b, which must be written {value:08b}b"
        )));
    }
    Ok(Assignment {
        item,
        mask: mask & !spec.reserved_mask(),
        bits,
    })
}

/// The registers to write, lowest first, with both halves of each latched pair.
fn touched(assignments: &[Assignment], part: Part) -> Result<BTreeSet<u8>> {
    let latched = |address: u8| {
        part.map
            .find(address)
            .is_some_and(|register| register.spec().is_latched_with_next())
    };
    let mut touched = BTreeSet::new();
    for Assignment { item, .. } in assignments {
        let (address, spec) = (item.address(), item.register.spec());
        let given = assignments
            .iter()
            .filter(|other| other.item.address() == address)
            .fold(0, |all, other| all | other.mask);
        if !spec.access().is_readable() && given | spec.reserved_mask() != 0xFF {
            let register = lookup::register_name(item.register);
            return Err(usage(format!(
                "{register} is write-only, so its other fields are unknown: set them all, or the whole register"
            )));
        }
        touched.extend([address, address + u8::from(latched(address))]);
        touched.extend(address.checked_sub(1).filter(|before| latched(*before)));
    }
    Ok(touched)
}

fn apply(assignments: &[Assignment], before: &Dump) -> Result<Dump> {
    let mut after = before.clone();
    for Assignment { item, mask, bits } in assignments {
        let spec = item.register.spec();
        let mut byte = after.get(item.address()).unwrap_or_default() & !mask | bits & mask;
        if spec.access() != Access::ReadModifyWrite {
            byte = byte & !spec.reserved_mask() | spec.reserved_value();
        }
        after.set(item.address(), byte);
    }
    for Assignment { item, mask, .. } in assignments {
        let (name, byte) = (
            lookup::register_name(item.register),
            after.get(item.address()).unwrap_or_default(),
        );
        if let Some(field) = item.register.reserved_code(byte) {
            return Err(usage(format!(
                "{name}.{} would hold a reserved code: set it to one that has a name",
                field.name()
            )));
        }
        if *mask != 0 && mask & !item.register.spec().chip_owned_mask(&after.image()) == 0 {
            return Err(usage(format!(
                "the chip owns {} while its automatic bit is set: clear that in the same call",
                item.name()
            )));
        }
    }
    Ok(after)
}
