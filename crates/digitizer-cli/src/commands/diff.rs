//! `diff`: the fields in which two files differ.

use crate::args::DiffArgs;
use crate::failure::{Result, quoted, usage};
use crate::formats::registers::Dump;
use crate::names::lookup::register_name;
use crate::names::values;
use crate::report::{Console, field_json, field_text, heading};
use digitizer_regs::Access;
use digitizer_regs::names::RegisterInfo;
use serde_json::{Value as Json, json};
use std::path::Path;

/// A field that differs, with what each file holds as text and as JSON.
struct Difference {
    register: &'static RegisterInfo,
    field: &'static str,
    sides: [(String, Json); 2],
}

impl Difference {
    fn is_setting(&self) -> bool {
        !matches!(
            self.register.spec().access(),
            Access::ReadOnly | Access::WriteOneToClear
        )
    }

    fn text(&self) -> String {
        let name = format!("{}.{}", register_name(self.register), self.field);
        let [(a, _), (b, _)] = &self.sides;
        format!(
            "  {:02X}h {name:<40} {a} -> {b}",
            self.register.spec().address()
        )
    }

    fn json(&self) -> Json {
        let [(_, a), (_, b)] = &self.sides;
        json!({
            "register": self.register.spec().address(),
            "name": register_name(self.register),
            "field": self.field,
            "a": a,
            "b": b,
            "setting": self.is_setting(),
        })
    }
}

fn differences(register: &'static RegisterInfo, bytes: [u8; 2]) -> Vec<Difference> {
    let (changed, reserved) = (bytes[0] ^ bytes[1], register.spec().reserved_mask());
    let fields = register
        .fields()
        .filter(|field| changed & field.mask() != 0);
    let fields = fields.map(|field| Difference {
        register,
        field: field.name(),
        sides: bytes.map(|byte| (field_text(&field, byte), field_json(&field, byte))),
    });
    let reserved = (changed & reserved != 0).then(|| Difference {
        register,
        field: "reserved",
        sides: bytes.map(|byte| (format!("{:02X}h", byte & reserved), json!(byte & reserved))),
    });
    fields.chain(reserved).collect()
}

pub fn run(args: &DiffArgs, console: &Console) -> Result {
    if args.a == Path::new("-") && args.b == args.a {
        return Err(usage("only one of the two files can be standard input"));
    }
    let read = |path: &Path| -> Result<Dump> {
        let parsed = args
            .reading
            .read(path, args.chip, args.address.as_deref(), false)?;
        for note in &parsed.notes {
            console.note(&format!("{}: {note}", quoted(path)));
        }
        Ok(parsed.dump)
    };
    let (a, b) = (read(&args.a)?, read(&args.b)?);

    let (mut fields, mut only_a, mut only_b) = (Vec::new(), Vec::new(), Vec::new());
    for register in args.chip.part().map.iter() {
        let address = register.spec().address();
        match (a.get(address), b.get(address)) {
            (Some(a), Some(b)) => fields.extend(differences(register, [a, b])),
            (Some(_), None) => only_a.push(address),
            (None, Some(_)) => only_b.push(address),
            (None, None) => {}
        }
    }
    let wholes = values::all(args.chip)
        .into_iter()
        .filter(|whole| a.has(whole.addresses()) && b.has(whole.addresses()));
    let wholes = wholes.map(|whole| (whole.get(&a.image()), whole.get(&b.image()), whole.name));
    let wholes: Vec<_> = wholes.filter(|(a, b, _)| a != b).collect();

    let mut lines = vec![if fields.is_empty() {
        "No field differs in the registers that both files hold.".into()
    } else {
        format!("From {} to {}:", quoted(&args.a), quoted(&args.b))
    }];
    let mut section = |title: &str, rows: Vec<String>| {
        if !rows.is_empty() {
            lines.extend(heading(title).into_iter().chain(rows));
        }
    };
    section(
        "Whole values",
        wholes
            .iter()
            .map(|(a, b, name)| format!("  {name:<44} {a} -> {b}"))
            .collect(),
    );
    for (title, settings) in [("Settings", true), ("Status", false)] {
        section(
            title,
            fields
                .iter()
                .filter(|field| field.is_setting() == settings)
                .map(Difference::text)
                .collect(),
        );
    }
    for (path, only) in [(&args.a, &only_a), (&args.b, &only_b)] {
        let row = |addresses: &[u8]| {
            addresses.iter().fold(" ".into(), |row: String, address| {
                format!("{row} {address:02X}h")
            })
        };
        section(
            &format!("Only in {}", quoted(path)),
            only.chunks(16).map(row).collect(),
        );
    }
    console.print(
        &lines,
        &json!({
            "differences": fields.iter().map(Difference::json).collect::<Json>(),
            "values": wholes.iter().map(|(a, b, name)| json!({"name": name, "a": a, "b": b})).collect::<Json>(),
            "only_in_a": only_a,
            "only_in_b": only_b,
        }),
    )
}
