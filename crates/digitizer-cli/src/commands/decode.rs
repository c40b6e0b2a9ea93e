//! `decode`.

use crate::args::DecodeArgs;
use crate::candidate::Candidate;
use crate::chips;
use crate::chips::Diagnosis;
use crate::dump::{self, Dump};
use crate::failure::{Result, quoted, usage};
use crate::files::read_file;
use crate::lookup::register_name;
use crate::part::Part;
use crate::report::{
    Console, WARN, heading, register_json, register_text, signal_json, signal_text,
};
use serde_json::{Value as Json, json};

pub fn run(args: &DecodeArgs, console: &Console) -> Result {
    let family = chips::family(args.chip);
    let part = family.part();
    let bytes = read_file(&args.file, 1 << 20, "1 MiB")?;
    let pin = args
        .address
        .as_ref()
        .map(|text| crate::lookup::address(text, part));
    let options = dump::Options {
        chip: part.name,
        map: part.map,
        base_address: part.address,
        address: pin
            .transpose()?
            .map(|pin| part.address + u8::from(pin == digitizer_bus::Address::High)),
        decimal: args.decimal,
        sequence: args.sequence,
    };
    let dump::Parsed { dump, notes } =
        dump::read(&bytes, &options).map_err(|error| usage(error.in_file(&quoted(&args.file))))?;
    let present: Vec<_> = dump
        .iter()
        .filter_map(|(address, byte)| Some((part.map.find(address)?, byte)))
        .collect();

    let mut diagnosis = family.diagnose(&dump, args.refclk)?;
    family.forbidden(&dump, &mut diagnosis);
    diagnosis.notes.extend(notes);
    reserved(&dump, part, &mut diagnosis);
    diagnosis.findings.sort_by_key(|finding| finding.register);
    let Diagnosis {
        signal,
        candidates,
        findings,
        notes,
    } = diagnosis;

    let mut lines =
        heading(&format!("{} registers (* differs from reset)", part.name))[1..].to_vec();
    lines.extend(
        present
            .iter()
            .map(|(register, byte)| register_text(register, *byte)),
    );
    lines.extend(heading("Signal"));
    lines.extend(
        signal
            .iter()
            .map(signal_text)
            .chain(notes.iter().cloned())
            .map(|text| format!("  {text}")),
    );
    if signal.is_some() {
        lines.extend(heading("Candidates, best first"));
        lines.extend(
            candidates
                .iter()
                .map(|candidate| format!("  {}", candidate.text())),
        );
        lines.extend(candidates.is_empty().then(|| "  none".into()));
    }
    lines.extend(heading("Findings"));
    for finding in &findings {
        let name = part
            .map
            .find(finding.register)
            .map(register_name)
            .unwrap_or_default();
        lines.push(format!(
            "  {WARN}{:02X}h {name}{WARN:#}: {}.",
            finding.register, finding.message
        ));
    }
    lines.extend(findings.is_empty().then(|| "  none".into()));
    console.print(&lines, &json!({
        "registers": present.iter().map(|(register, byte)| register_json(register, *byte)).collect::<Json>(),
        "signal": signal_json(signal.as_ref()),
        "candidates": candidates.iter().map(Candidate::json).collect::<Json>(),
        "findings": findings.iter().map(|finding| json!({"register": finding.register, "message": finding.message})).collect::<Json>(),
        "notes": notes,
    }))
}

/// The findings that the register map alone gives.
fn reserved(dump: &Dump, part: Part, out: &mut Diagnosis) {
    if let Some((found, expected)) = dump.get(0).zip(part.revision()) {
        out.flag(found != expected, 0, part.wrong_revision(found, expected));
    }
    for register in part
        .map
        .iter()
        .filter(|register| register.spec().access().is_setting())
    {
        let spec = register.spec();
        let Some(byte) = dump.get(spec.address()) else {
            continue;
        };
        let right = byte & !spec.reserved_mask() | spec.reserved_value();
        out.flag(byte != right, spec.address(), format!(
            "its reserved bits are not as the datasheet requires, so the chip may misbehave. Write {right:02X}h"));
        if let Some(field) = register.reserved_code(byte) {
            out.flag(true, spec.address(), format!(
                "{} holds a reserved code, so the chip may misbehave. Set it to one that the datasheet names", field.name()));
        }
    }
}
