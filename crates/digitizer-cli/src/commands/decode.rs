//! `decode`.

use crate::args::DecodeArgs;
use crate::board::part::Part;
use crate::board::setup::{CatalogueName, ChipName, Search};
use crate::chips;
use crate::diagnosis::{Diagnosis, Finding, Request};
use crate::failure::Result;
use crate::formats::registers::Parsed;
use crate::names::lookup::register_name;
use crate::report::candidate::{Candidate, any_would_do_better, candidates};
use crate::report::{
    Console, WARN, heading, register_json, register_text, signal_json, signal_text,
};
use serde_json::{Value as Json, json};

/// The text shows this many, so that the findings stay on the first screen.
const BEST_CANDIDATES: usize = 5;

pub fn run(args: &DecodeArgs, console: &Console) -> Result {
    let family = chips::family(args.chip);
    let part = family.part();
    let Parsed { dump, notes } =
        args.reading
            .read(&args.file, args.chip, args.address.as_deref(), false)?;
    let present: Vec<_> = dump
        .iter()
        .filter_map(|(address, byte)| Some((part.map.find(address)?, byte)))
        .collect();

    let request = Request {
        refclk: args.refclk,
        catalogue: args.catalogue.catalogue,
    };
    let mut diagnosis = family.diagnose(&dump, &request)?;
    let search = Search {
        catalogue: request.catalogue,
        ..Search::default()
    };
    let has_timings = args.chip != ChipName::Tvp5010;
    let signal = diagnosis.signal.filter(|_| has_timings);
    let hint = signal.and_then(|signal| any_would_do_better(&search, &signal));
    diagnosis.signal_notes.extend(hint);
    diagnosis.notes.extend(notes);

    let mut lines = summary(&diagnosis, part);
    lines.extend(heading(&format!(
        "{} registers (* differs from reset)",
        part.name
    )));
    lines.extend(
        present
            .iter()
            .map(|(register, byte)| register_text(register, *byte)),
    );
    console.print(&lines[1..], &json!({
        "signal": signal_json(diagnosis.signal.as_ref()),
        "candidates": diagnosis.candidates.iter().map(Candidate::json).collect::<Json>(),
        "findings": diagnosis.findings.iter().map(finding_json).collect::<Json>(),
        "notes": diagnosis.signal_notes.iter().chain(&diagnosis.notes).cloned().collect::<Json>(),
        "registers": present.iter().map(|(register, byte)| register_json(register, *byte)).collect::<Json>(),
    }))
}

/// The signal, the best candidates, the findings and the notes.
fn summary(diagnosis: &Diagnosis, part: Part) -> Vec<String> {
    let signal = diagnosis.signal.iter().map(signal_text);
    let mut lines = section(
        "Signal",
        signal.chain(diagnosis.signal_notes.iter().cloned()),
        "not known",
    );
    if let Some(signal) = &diagnosis.signal {
        lines.extend(section(
            "Candidates, best first",
            best(&diagnosis.candidates),
            "none",
        ));
        let others = candidates(&CatalogueName::Any.catalogue(), signal);
        if diagnosis.candidates.is_empty() && !others.is_empty() {
            lines.extend(section("With --catalogue any", best(&others), ""));
        }
    }
    let findings = diagnosis
        .findings
        .iter()
        .map(|finding| finding_text(finding, part));
    lines.extend(section("Findings", findings, "none"));
    if !diagnosis.notes.is_empty() {
        lines.extend(section("Notes", diagnosis.notes.iter().cloned(), ""));
    }
    lines
}

fn best(all: &[Candidate]) -> impl Iterator<Item = String> {
    let more = all.len().saturating_sub(BEST_CANDIDATES);
    let rest = (more > 0).then(|| format!("and {more} more, which --format json lists"));
    all.iter()
        .take(BEST_CANDIDATES)
        .map(Candidate::text)
        .chain(rest)
}

fn section(title: &str, rows: impl IntoIterator<Item = String>, if_empty: &str) -> Vec<String> {
    let mut rows: Vec<String> = rows.into_iter().collect();
    if rows.is_empty() {
        rows.push(if_empty.into());
    }
    heading(title)
        .into_iter()
        .chain(rows.iter().map(|row| format!("  {row}")))
        .collect()
}

fn finding_text(finding: &Finding, part: Part) -> String {
    let name = part
        .map
        .find(finding.register)
        .map(register_name)
        .unwrap_or_default();
    format!(
        "{WARN}{:02X}h {name}{WARN:#}: {}.",
        finding.register,
        finding.message()
    )
}

fn finding_json(finding: &Finding) -> Json {
    let writes = finding
        .cure
        .iter()
        .map(|(register, value)| json!({"register": register, "value": value}));
    json!({"register": finding.register, "message": finding.message(), "cure": writes.collect::<Json>()})
}
