//! `modes`.

use crate::args::ModesArgs;
use crate::board::setup::CatalogueName;
use crate::chips;
use crate::failure::Result;
use crate::report::candidate::Candidate;
use crate::report::{BOLD, Console};
use digitizer_timing::{Timing, machines, modes};
use serde_json::json;

pub fn run(args: &ModesArgs, console: &Console) -> Result {
    let takes = |timings: &[Timing]| match args.chip {
        Some(chip) => chips::family(chip).modes(timings),
        None => timings.iter().map(Candidate::of).collect(),
    };
    let listed = takes(&modes::ALL);
    let mut lines = vec![format!(
        "{BOLD}{:<17} {:>11} {:>9} {:>9}  {:<11} aliases{BOLD:#}",
        "name", "total", "MHz", "kHz", "standard"
    )];
    let mut rows = Vec::new();
    for mode in &listed {
        let standard = mode.timing.as_ref().and_then(modes::standard_of);
        let aliases = modes::ALIASES
            .iter()
            .filter(|(_, timing)| Some(*timing) == mode.timing);
        let aliases: Vec<&str> = aliases.map(|(alias, _)| *alias).collect();
        lines.push(format!(
            "{:<17} {}  {:<11} {}",
            mode.name,
            figures(mode),
            standard.unwrap_or_default(),
            aliases.join(" ")
        ));
        let mut row = mode.json();
        row["standard"] = json!(standard);
        row["aliases"] = json!(aliases);
        rows.push(row);
    }
    if args.choice.catalogue == CatalogueName::Any {
        lines.push(String::new());
        lines.push(format!(
            "{BOLD}{:<24} {:>11} {:>9} {:>9}  what it is (source of the figures), aliases{BOLD:#}",
            "machine", "total", "MHz", "kHz"
        ));
        for machine in machines::ALL {
            let Some(mode) = takes(&[machine.timing])
                .pop()
                .filter(|mode| mode.timing.is_some())
            else {
                continue;
            };
            let aliases = machines::ALIASES
                .iter()
                .filter(|(_, name)| *name == machine.name);
            let aliases: Vec<&str> = aliases.map(|(alias, _)| *alias).collect();
            let (name, title, credit) = (machine.name, machine.title, machine.credit);
            lines.push(format!(
                "{name:<24} {}  {title} ({credit}) {}",
                figures(&mode),
                aliases.join(" ")
            ));
            let mut row = mode.json();
            row["name"] = json!(name);
            row["machine"] = json!(name);
            row["standard"] = json!(null);
            row["aliases"] = json!(aliases);
            row["title"] = json!(title);
            row["credit"] = json!(credit);
            rows.push(row);
        }
    }
    console.print(&lines, &json!({"modes": rows}))
}

fn figures(mode: &Candidate) -> String {
    format!(
        "{:>11} {:>9.3} {:>9.3}",
        format!("{}x{}", mode.h_total, mode.v_total),
        f64::from(mode.pixel_hz) / 1e6,
        f64::from(mode.line_rate_hz) / 1e3,
    )
}
