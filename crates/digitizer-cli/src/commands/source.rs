//! A source and its candidates, as several commands print them.

use crate::board::setup::Search;
use crate::report::candidate::{Candidate, any_would_do_better};
use crate::report::{heading, signal_json, signal_text};
use digitizer_timing::Measurement;
use serde_json::{Value as Json, json};
use tvp7002::Wavering;

/// The names of the candidates that fit as well as the first.
pub fn rivals(candidates: &[Candidate]) -> Vec<String> {
    let tied = candidates.iter().skip(1).filter(|other| other.tied);
    tied.map(name).collect()
}

fn name(mode: &Candidate) -> String {
    match mode.machine() {
        Some(machine) => format!("{} ({})", mode.name, machine.name),
        None => mode.name.clone(),
    }
}

/// What is worth knowing of the choice of the first candidate. `rate_flags` would give a line rate.
pub fn notes(
    search: &Search,
    signal: &Measurement,
    candidates: &[Candidate],
    rate_flags: &str,
) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(best) = candidates.first() {
        if best.timing.is_none() {
            return notes;
        }
        let (name, rivals) = (name(best), rivals(candidates));
        if best.is_fallback() {
            notes.push(format!(
                "{name} is a fallback: its window holds the whole picture, but its clock is not the source's own. If you know the machine, name it with --prefer"
            ));
        } else if best.unproven {
            notes.push(format!(
                "{name} is only a guess: a formula gives it, but too little was measured for a driver to take it"
            ));
        } else if best.inferred {
            notes.push(format!(
                "{name} is no standard mode: its timing was inferred from the measurement"
            ));
        }
        if !rivals.is_empty() {
            let cure = match signal.line_rate_hz() {
                None => {
                    format!("There is no line rate: give {rate_flags}, or choose with --prefer")
                }
                Some(_) => "Choose with --prefer".into(),
            };
            notes.push(format!(
                "the measurement cannot tell {name} from {}. {cure}",
                rivals.join(", ")
            ));
        }
    }
    notes.extend(any_would_do_better(search, signal));
    notes
}

/// The result of `status` and of `identify`.
pub fn report(
    signal: Option<&Measurement>,
    candidates: &[Candidate],
    notes: &[String],
) -> (Vec<String>, Json) {
    let mut lines = heading("Signal")[1..].to_vec();
    lines.push(format!(
        "  {}",
        signal.map_or("no signal".into(), signal_text)
    ));
    if signal.is_some() {
        lines.extend(heading("Candidates, best first"));
        lines.extend(
            candidates
                .iter()
                .map(|candidate| format!("  {}", candidate.text())),
        );
        lines.extend(candidates.is_empty().then(|| "  none".into()));
    }
    if !notes.is_empty() {
        lines.extend(heading("Notes"));
        lines.extend(notes.iter().map(|note| format!("  {note}")));
    }
    let json = json!({
        "signal": signal_json(signal),
        "mode": candidates.first().map(|best| &best.name),
        "ambiguous": !rivals(candidates).is_empty(),
        "candidates": candidates.iter().map(Candidate::json).collect::<Json>(),
        "notes": notes,
    });
    (lines, json)
}

pub fn unsteady_note(wavering: Wavering) -> String {
    format!(
        "the source is unsteady in {wavering}. If the picture suffers, try a longer coast, a wider line tolerance, or another SOG threshold or filter"
    )
}

/// The counts that waver, as JSON names them.
pub fn unsteady_json(wavering: Wavering) -> Json {
    let all = [
        ("lines", wavering.lines),
        ("line_rate", wavering.line_rate),
        ("h_sync", wavering.h_sync),
        ("v_sync", wavering.v_sync),
        ("scan", wavering.scan),
    ];
    all.iter().filter(|it| it.1).map(|it| it.0).collect()
}
