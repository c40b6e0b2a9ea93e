//! Prints each chip's bus cost and footprint, and fails if a figure is over its budget.
//!
//! `docs/performance.md` has the method. `budgets.csv` has the budgets. Arguments name the parts to run,
//! or a folder of screenshots to try auto-adjust on.

mod auto_adjust;
mod bus;
mod following;
mod footprint;

use std::path::Path;
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

type Report = fn(&mut Budgets) -> Result<()>;

/// The recorded budgets, and what has broken them.
struct Budgets {
    failures: Vec<String>,
}

impl Budgets {
    fn check(&mut self, name: &str, figure: u64) {
        let mut rows = include_str!("../budgets.csv")
            .lines()
            .filter_map(|line| line.rsplit_once(','));
        match rows
            .find(|row| row.0 == name)
            .and_then(|row| row.1.parse::<u64>().ok())
        {
            Some(budget) if figure <= budget => {}
            Some(budget) => self
                .failures
                .push(format!("{name} is {figure}, over its budget of {budget}")),
            None => self
                .failures
                .push(format!("{name} is {figure}, and has no budget")),
        }
    }
}

fn main() -> ExitCode {
    let mut budgets = Budgets {
        failures: Vec::new(),
    };
    let parts: [(&str, Report); 4] = [
        ("bus", bus::report),
        ("following", following::report),
        ("footprint", footprint::report),
        ("auto-adjust", auto_adjust::report),
    ];
    let mut wanted: Vec<String> = std::env::args().skip(1).collect();
    if wanted.is_empty() {
        wanted.extend(parts.map(|part| part.0.to_owned()));
    }
    for name in wanted {
        let outcome = match parts.iter().find(|part| part.0 == name) {
            Some((_, report)) => report(&mut budgets),
            None if Path::new(&name).is_dir() => auto_adjust::screenshots::report(Path::new(&name)),
            None => Err(format!(
                "'{name}' is no folder, and none of {:?}",
                parts.map(|part| part.0)
            )
            .into()),
        };
        budgets
            .failures
            .extend(outcome.err().map(|error| error.to_string()));
    }
    budgets
        .failures
        .iter()
        .for_each(|failure| eprintln!("error: {failure}"));
    ExitCode::from(u8::from(!budgets.failures.is_empty()))
}
