//! `dump` and `get`, which only read.

use super::connect;
use crate::args::{GetArgs, LiveArgs};
use crate::chips;
use crate::dump::Dump;
use crate::failure::{Failure, Result, usage};
use crate::lookup::{self, Item};
use crate::report::{Console, field_json, field_text, register_json, register_text};
use crate::setup::Search;
use crate::wire::Wire;
use embedded_hal::delay::DelayNs;
use serde_json::{Value as Json, json};

/// Reaches the chip without changing it.
pub(super) fn open(args: &LiveArgs) -> Result<Wire> {
    let mut wire = connect::open(&args.board.setup()?, &args.target)?;
    if args.after_bringup {
        let mut driver = chips::family(args.board.chip).driver(
            &args.board.setup()?,
            &Search::default(),
            &wire,
        )?;
        driver.init(false)?;
        if let Some(mode) = driver.detect(2000)?.best.timing {
            driver.set_mode(&mode)?;
        }
        wire.delay_ms(200);
    }
    Ok(wire)
}

/// Reads these registers, each run of neighbours at once.
pub(super) fn read(
    args: &LiveArgs,
    wire: &Wire,
    addresses: impl Iterator<Item = u8>,
) -> Result<Dump> {
    let mut addresses: Vec<u8> = addresses.collect();
    addresses.sort_unstable();
    addresses.dedup();
    let (mut link, mut dump) = (wire.link(&args.board.setup()?), Dump::default());
    for run in addresses.chunk_by(|a, b| a + 1 == *b) {
        let mut bytes = vec![0; run.len()];
        link.read(run[0], &mut bytes)
            .map_err(|error| wire.explain(&error))?;
        run.iter()
            .zip(bytes)
            .for_each(|(address, byte)| dump.set(*address, byte));
    }
    Ok(dump)
}

/// Makes sure of the chip, where it has a revision to tell by.
pub(super) fn probe(args: &LiveArgs, wire: &Wire) -> Result {
    let Some(expected) = wire.part.revision() else {
        return Ok(());
    };
    match read(args, wire, [0].into_iter())?.get(0) {
        Some(found) if found != expected => {
            Err(Failure::Device(wire.part.wrong_revision(found, expected)))
        }
        _ => Ok(()),
    }
}

fn readable(args: &LiveArgs) -> impl Iterator<Item = Item> {
    let all = args.board.chip.part().map.iter();
    all.filter(|register| register.spec().access().is_readable())
        .map(|register| Item {
            register,
            field: None,
        })
}

pub fn dump(args: &LiveArgs, console: &Console) -> Result {
    let wire = open(args)?;
    let dump = read(args, &wire, readable(args).map(|item| item.address()))?;
    if let Some((found, expected)) = dump
        .get(0)
        .zip(wire.part.revision())
        .filter(|(found, expected)| found != expected)
    {
        console.note(&wire.part.wrong_revision(found, expected));
    }
    let registers = readable(args)
        .filter_map(|item| Some(register_json(item.register, dump.get(item.address())?)));
    console.print(
        &dump.table(),
        &json!({"registers": registers.collect::<Json>()}),
    )
}

pub fn get(args: &GetArgs, console: &Console) -> Result {
    let part = args.live.board.chip.part();
    let mut items = args
        .names
        .iter()
        .map(|name| lookup::item(name, part))
        .collect::<Result<Vec<_>>>()?;
    if let Some(item) = items
        .iter()
        .find(|item| !item.register.spec().access().is_readable())
    {
        return Err(usage(format!(
            "{} is write-only: the {} cannot report it",
            item.name(),
            part.name
        )));
    }
    if items.is_empty() {
        items.extend(readable(&args.live));
    }
    let wire = open(&args.live)?;
    probe(&args.live, &wire)?;
    let dump = read(&args.live, &wire, items.iter().map(Item::address))?;
    show(&items, &dump, console)
}

pub(super) fn show(items: &[Item], dump: &Dump, console: &Console) -> Result {
    let (mut lines, mut rows) = (Vec::new(), Vec::new());
    for item in items {
        let byte = dump.get(item.address()).unwrap_or_default();
        let mut row = register_json(item.register, byte);
        lines.push(match &item.field {
            Some(field) => {
                row["fields"] = json!({field.name(): field_json(field, byte)});
                format!("{} = {}", item.name(), field_text(field, byte))
            }
            None => register_text(item.register, byte).trim_start().to_owned(),
        });
        rows.push(row);
    }
    console.print(&lines, &json!({"registers": rows}))
}
