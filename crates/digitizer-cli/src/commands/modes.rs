//! `modes`.

use crate::args::ModesArgs;
use crate::candidate::Candidate;
use crate::chips;
use crate::failure::Result;
use crate::report::{BOLD, Console};
use digitizer_timing::modes;
use serde_json::json;

pub fn run(args: &ModesArgs, console: &Console) -> Result {
    let listed = args.chip.map_or_else(
        || modes::ALL.iter().map(Candidate::of).collect(),
        |chip| chips::family(chip).modes(),
    );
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
            "{:<17} {:>11} {:>9.3} {:>9.3}  {:<11} {}",
            mode.name,
            format!("{}x{}", mode.h_total, mode.v_total),
            f64::from(mode.pixel_hz) / 1e6,
            f64::from(mode.line_rate_hz) / 1e3,
            standard.unwrap_or_default(),
            aliases.join(" ")
        ));
        let mut row = mode.json();
        row["standard"] = json!(standard);
        row["aliases"] = json!(aliases);
        rows.push(row);
    }
    console.print(&lines, &json!({"modes": rows}))
}
