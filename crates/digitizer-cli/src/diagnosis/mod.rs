//! What is wrong in a chip's registers, and what to write instead.
//!
//! The checks rebuild a `Config` and a `Timing` from the dump, and ask the driver's planner what
//! the registers should hold. They know the symptoms, and how far a setting may stray from the
//! plan. How a setting is computed is the planner's business alone.

mod clock;
mod divider;
mod exam;
pub mod explain;
mod framing;
mod levels;
mod map;
mod porch;
mod reference;
mod source;
#[cfg(test)]
mod tests;
pub mod thc7984;
pub mod tvp5010;
pub mod tvp700x;
mod window;

use crate::board::part::Part;
use crate::board::setup::CatalogueName;
use crate::formats::registers::Dump;
use crate::report::candidate::Candidate;
use digitizer_timing::Measurement;
use exam::Exam;
use std::collections::BTreeMap;

/// What the user says beside the dump.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    /// The board's external reference clock, in Hz.
    pub refclk: Option<u32>,
    /// Whose candidates are listed. The findings are the same either way.
    pub catalogue: CatalogueName,
}

/// A fault of the settings. No two findings write the same register.
#[derive(Clone, Debug)]
pub struct Finding {
    pub register: u8,
    pub symptoms: Vec<String>,
    /// The values to write, in the order of their addresses. Empty if no write can help.
    pub cure: BTreeMap<u8, u8>,
}

impl Finding {
    /// The symptoms, then the cure.
    pub fn message(&self) -> String {
        let symptoms = self.symptoms.join("; also, ");
        let writes: Vec<String> = self
            .cure
            .iter()
            .map(|(register, value)| format!("{value:02X}h to {register:02X}h"))
            .collect();
        match (writes.len(), self.cure.get(&self.register)) {
            (0, _) => symptoms,
            (1, Some(value)) => format!("{symptoms}. Write {value:02X}h"),
            _ => format!("{symptoms}. Write {}", writes.join(", then ")),
        }
    }
}

/// What a dump tells.
#[derive(Debug, Default)]
pub struct Diagnosis {
    pub signal: Option<Measurement>,
    pub candidates: Vec<Candidate>,
    pub findings: Vec<Finding>,
    /// What the measurement lacks, or shows.
    pub signal_notes: Vec<String>,
    /// What else is worth knowing, and is no proven fault of the settings.
    pub notes: Vec<String>,
}

/// Cures seldom uncover further faults, and those never go deeper than this.
const MOST_ROUNDS: usize = 5;

/// Runs a chip's checks. `defaults` is any plan's image, which stands in for reserved codes.
fn diagnose(dump: &Dump, part: Part, defaults: &[u8], checks: impl Fn(&mut Exam)) -> Diagnosis {
    if let Some(finding) = map::wrong_chip(dump, part) {
        return Diagnosis {
            findings: vec![finding],
            ..Diagnosis::default()
        };
    }
    let checks = |exam: &mut Exam| {
        map::check_reserved(exam, defaults);
        checks(exam);
    };
    let mut diagnosis = settle(dump, part, &checks);
    if let Some(whole) = map::after_reset(dump, part) {
        let is_new = |finding: &Finding| {
            let mut known = diagnosis
                .findings
                .iter()
                .flat_map(|known| known.cure.keys());
            !known.any(|register| finding.cure.contains_key(register))
        };
        let mut further = settle(&whole, part, &checks).findings;
        further.retain(is_new);
        diagnosis.notes.extend(further.iter().map(|finding| {
            format!(
                "if the registers that the file lacks are as a reset leaves them, then at {:02X}h {}",
                finding.register,
                finding.message()
            )
        }));
    }
    diagnosis
}

/// Checks the dump, and then the cured dump, until nothing is left to cure.
fn settle(dump: &Dump, part: Part, checks: &impl Fn(&mut Exam)) -> Diagnosis {
    let mut first = Exam::new(dump, part);
    checks(&mut first);
    let mut is_settled = first.dump() == dump;
    for _ in 1..MOST_ROUNDS {
        if is_settled {
            break;
        }
        let mut next = Exam::new(first.dump(), part);
        checks(&mut next);
        is_settled = next.dump() == first.dump();
        first.absorb(next);
    }
    first.conclude(dump)
}
