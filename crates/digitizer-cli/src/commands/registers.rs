//! `dump` and `get`, which only read.

use super::connect;
use crate::args::{GetArgs, LiveArgs};
use crate::board::part::Part;
use crate::board::setup::Search;
use crate::chips;
use crate::device::wire::Wire;
use crate::failure::{Result, usage};
use crate::formats::registers::Dump;
use crate::names::lookup::{self, Item, Name};
use crate::report::{Console, field_json, field_text, register_json, register_text};
use digitizer_regs::names::RegisterInfo;
use embedded_hal::delay::DelayNs;
use serde_json::{Map, Value as Json, json};

/// Reaches the chip without changing it.
pub(super) fn open(args: &LiveArgs) -> Result<Wire> {
    let setup = args.board.setup()?;
    let mut wire = connect::open(&setup, &args.target)?;
    if args.after_bringup {
        let mut driver = chips::family(setup.chip).driver(&setup, &Search::default(), &wire)?;
        driver.init(false)?;
        driver.detect(2000)?;
        wire.delay_ms(200);
    }
    Ok(wire)
}

fn readable(part: Part) -> impl Iterator<Item = &'static RegisterInfo> {
    part.map
        .iter()
        .filter(|register| register.spec().access().is_readable())
}

pub(super) fn read_all(wire: &Wire) -> Result<Dump> {
    wire.read_registers(readable(wire.part).map(|register| register.spec().address()))
}

/// These registers as JSON, in the form that `decode` reads.
pub(super) fn rows(part: Part, dump: &Dump) -> Json {
    dump.iter()
        .filter_map(|(address, byte)| Some(register_json(part.map.find(address)?, byte)))
        .collect()
}

pub fn dump(args: &LiveArgs, console: &Console) -> Result {
    let wire = open(args)?;
    let dump = read_all(&wire)?;
    if let Some((found, expected)) = dump.get(0).zip(wire.part.revision())
        && found != expected
    {
        console.note(&wire.part.wrong_revision(found, expected));
    }
    console.print(&dump.table(), &json!({"registers": rows(wire.part, &dump)}))
}

pub fn get(args: &GetArgs, console: &Console) -> Result {
    let (chip, part) = (args.live.board.chip, args.live.board.chip.part());
    let names = args.names.iter().map(|name| lookup::name(name, chip));
    let mut names = names.collect::<Result<Vec<_>>>()?;
    for name in &names {
        if let Name::Item(item) = name
            && !item.register.spec().access().is_readable()
        {
            return Err(usage(format!(
                "{} is write-only: the {} cannot report it",
                item.name(),
                part.name
            )));
        }
    }
    if names.is_empty() {
        names.extend(readable(part).map(|register| {
            Name::Item(Item {
                register,
                field: None,
            })
        }));
    }
    let wire = open(&args.live)?;
    connect::probe(&wire)?;
    let dump = wire.read_registers(names.iter().flat_map(Name::addresses))?;
    let (lines, json) = show(&names, part, &dump);
    console.print(&lines, &json)
}

pub(super) fn show(names: &[Name], part: Part, dump: &Dump) -> (Vec<String>, Json) {
    let (mut lines, mut rows, mut values) = (Vec::new(), Vec::new(), Map::new());
    let byte = |register: &RegisterInfo| dump.get(register.spec().address()).unwrap_or_default();
    for name in names {
        match name {
            Name::Whole(whole) => {
                let value = whole.get(&dump.image());
                lines.push(format!("{} = {value}", whole.name));
                values.insert(whole.name.clone(), json!(value));
                let registers = whole
                    .addresses()
                    .into_iter()
                    .filter_map(|address| part.map.find(address));
                rows.extend(registers.map(|register| register_json(register, byte(register))));
            }
            Name::Item(Item {
                register,
                field: Some(field),
            }) => {
                lines.push(format!(
                    "{} = {}",
                    name.text(),
                    field_text(field, byte(register))
                ));
                let mut row = register_json(register, byte(register));
                row["fields"] = json!({field.name(): field_json(field, byte(register))});
                rows.push(row);
            }
            Name::Item(Item {
                register,
                field: None,
            }) => {
                lines.push(
                    register_text(register, byte(register))
                        .trim_start()
                        .to_owned(),
                );
                rows.push(register_json(register, byte(register)));
            }
        }
    }
    (lines, json!({"registers": rows, "values": values}))
}
