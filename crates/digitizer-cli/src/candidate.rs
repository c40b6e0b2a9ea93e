//! The modes that a source may be in.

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
            tied: true,
            timing: Some(*timing),
        }
    }

    pub fn text(&self) -> String {
        let clock = crate::report::megahertz(self.pixel_hz);
        let mark = if self.inferred { ", inferred" } else { "" };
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
            "modeline": self.timing.map(|timing| timing.modeline().to_string()),
        })
    }
}

pub fn candidates(catalogue: &Catalogue<'_>, measured: &Measurement) -> Vec<Candidate> {
    let found = catalogue.identify(measured);
    let tied = found.tied().len();
    let rows = found
        .iter()
        .enumerate()
        .map(|(place, candidate)| Candidate {
            inferred: candidate.is_inferred(),
            tied: place < tied,
            ..Candidate::of(candidate.timing())
        });
    rows.collect()
}
