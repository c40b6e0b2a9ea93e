//! Prints each chip's bus cost and footprint, and fails if a figure is over its budget.
//!
//! `docs/performance.md` has the method. `budgets.csv` has the budgets.

mod auto_adjust;
mod bus;
mod following;
mod footprint;

use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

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
    if let Err(error) = bus::report(&mut budgets)
        .and_then(|()| following::report(&mut budgets))
        .and_then(|()| footprint::report(&mut budgets))
        .and_then(|()| auto_adjust::report(&mut budgets))
    {
        budgets.failures.push(error.to_string());
    }
    budgets
        .failures
        .iter()
        .for_each(|failure| eprintln!("error: {failure}"));
    ExitCode::from(u8::from(!budgets.failures.is_empty()))
}
