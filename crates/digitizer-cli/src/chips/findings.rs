//! What is said of a chip's registers.

use crate::candidate::Candidate;
use digitizer_timing::Measurement;

#[derive(Debug)]
pub struct Setting {
    pub name: &'static str,
    pub value: String,
    pub reason: String,
}

pub fn setting(name: &'static str, value: impl ToString, reason: impl ToString) -> Setting {
    Setting {
        name,
        value: value.to_string(),
        reason: reason.to_string(),
    }
}

#[derive(Debug)]
pub struct Finding {
    pub register: u8,
    /// The symptom, then the cure.
    pub message: String,
}

/// What a dump tells.
#[derive(Debug, Default)]
pub struct Diagnosis {
    pub signal: Option<Measurement>,
    pub candidates: Vec<Candidate>,
    pub findings: Vec<Finding>,
    /// What is worth knowing, and is no fault of the settings.
    pub notes: Vec<String>,
}

impl Diagnosis {
    pub fn flag(&mut self, wrong: bool, register: u8, message: impl ToString) {
        if wrong {
            let message = message.to_string();
            self.findings.push(Finding { register, message });
        }
    }
}
