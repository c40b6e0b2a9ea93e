//! The modes that a source may be in.

use crate::board::setup::{CatalogueName, Search};
use digitizer_timing::machines::{self, Machine};
use digitizer_timing::{Catalogue, Measurement, Timing};
use serde_json::{Value as Json, json};

/// A mode that a source may be in.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub name: String,
    pub h_total: u16,
    pub v_total: u16,
    pub pixel_hz: u32,
    pub line_rate_hz: u32,
    pub inferred: bool,
    /// It is a formula's, and on evidence too weak for a driver to take it.
    pub unproven: bool,
    /// It fits as well as the best.
    pub tied: bool,
    /// The TVP5010's standards have none.
    pub timing: Option<Timing>,
}

impl Candidate {
    pub fn of(timing: &Timing) -> Self {
        Self {
            name: timing.to_string(),
            h_total: timing.h_total(),
            v_total: timing.v_total(),
            pixel_hz: timing.pixel_hz(),
            line_rate_hz: timing.line_rate_hz(),
            inferred: false,
            unproven: false,
            tied: true,
            timing: Some(*timing),
        }
    }

    pub fn is_fallback(&self) -> bool {
        self.timing.is_some_and(|timing| timing.is_fallback())
    }

    pub fn machine(&self) -> Option<&'static Machine> {
        machines::with_timing(self.timing.as_ref()?)
    }

    pub fn text(&self) -> String {
        let clock = crate::report::megahertz(self.pixel_hz);
        let mark = match self.machine() {
            _ if self.is_fallback() => ", a fallback".into(),
            Some(machine) => format!(", {}: {}", machine.name, machine.title),
            None if self.inferred => ", inferred".into(),
            None => String::new(),
        };
        format!(
            "{} ({} x {} in all, {clock}{mark})",
            self.name, self.h_total, self.v_total
        )
    }

    pub fn json(&self) -> Json {
        json!({
            "name": self.name,
            "h_total": self.h_total,
            "v_total": self.v_total,
            "pixel_hz": self.pixel_hz,
            "line_rate_hz": self.line_rate_hz,
            "inferred": self.inferred,
            "fallback": self.is_fallback(),
            "machine": self.machine().map(|machine| machine.name),
            "modeline": self.timing.map(|timing| timing.modeline().to_string()),
        })
    }
}

pub fn candidates(catalogue: &Catalogue<'_>, measured: &Measurement) -> Vec<Candidate> {
    let found = catalogue.identify(measured);
    let (tied, unproven) = (found.tied().len(), catalogue.detect(measured).is_none());
    let rows = found
        .iter()
        .enumerate()
        .map(|(place, candidate)| Candidate {
            inferred: candidate.is_inferred(),
            unproven,
            tied: place < tied,
            ..Candidate::of(candidate.timing())
        });
    rows.collect()
}

/// Says so if `--catalogue any` has a machine or a fallback that suits a source better.
pub fn any_would_do_better(search: &Search, measured: &Measurement) -> Option<String> {
    let best = |search: &Search| {
        let mut all = candidates(&search.catalogue(), measured).into_iter();
        all.find(|candidate| !candidate.unproven)
    };
    let any = best(&Search {
        catalogue: CatalogueName::Any,
        ..search.clone()
    })?;
    match (best(search), any.machine()) {
        (Some(chosen), _) if chosen.timing == any.timing => None,
        (_, Some(machine)) => Some(format!(
            "--catalogue any takes it for {} ({})",
            machine.name, machine.title
        )),
        (None, _) => Some("--catalogue any gives it a timing".into()),
        (Some(chosen), _) if any.is_fallback() => Some(format!(
            "--catalogue any samples its whole line {} times, which suits a console or a computer whose mode is not really {}",
            any.h_total, chosen.name
        )),
        _ => None,
    }
}
