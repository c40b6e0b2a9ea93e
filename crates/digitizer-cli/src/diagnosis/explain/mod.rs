//! A plan's settings, each with its reason.
//!
//! Every figure is read from the planner's registers, and where the planner had a choice, the
//! reason is its own refusal of the other way. No rule is restated here.

pub mod thc7984;
pub mod tvp5010;
pub mod tvp700x;

use digitizer_timing::Timing;

#[derive(Debug)]
pub struct Setting {
    pub name: &'static str,
    pub value: String,
    pub reason: String,
}

fn setting(name: &'static str, value: impl ToString, reason: impl ToString) -> Setting {
    Setting {
        name,
        value: value.to_string(),
        reason: reason.to_string(),
    }
}

/// What the divider counts.
fn line_of(mode: &Timing) -> String {
    match (mode.h_total(), mode.clocks_per_pixel()) {
        (total, _) if mode.is_fallback() => {
            format!("{total} samples in a line, enough for any usual source at this rate")
        }
        (total, 1) => format!("{total} pixels in a line"),
        (total, clocks) => format!(
            "{} pixels in a line, times {clocks} to make it whole",
            (f64::from(total) / f64::from(clocks) * 100.0).round() / 100.0
        ),
    }
}
