//! `bringup --auto-adjust`.

use crate::chips::{Driver, Found};
use crate::failure::Result;
use crate::report::candidate::Candidate;
use serde_json::{Value as Json, json};

/// What the picture has shown.
pub struct Report {
    pub text: String,
    pub json: Json,
}

/// Runs the driver's auto-adjust, and puts the mode that it sets in place of the one that was found.
pub fn run(driver: &mut dyn Driver, found: &mut Found) -> Result<Report> {
    let adjusted = driver.auto_adjust()?;
    let before = std::mem::replace(&mut found.best, Candidate::of(&adjusted.mode)).name;
    let (total, confidence) = (
        f64::from(adjusted.clock.total_hundredths) / 100.0,
        adjusted.clock.confidence,
    );
    let doubt = adjusted.doubt.map(|doubt| doubt.to_string());
    Ok(Report {
        text: match &doubt {
            None => format!(
                "  Auto    the picture shows {total} pixels in a line; the mode before was {before}"
            ),
            Some(doubt) => format!(
                "  Auto    the phase is set, and the line keeps the mode's {total} pixels: {doubt}"
            ),
        },
        json: json!({"h_total": total, "confidence": confidence, "doubt": doubt, "mode_before": before, "modeline": adjusted.mode.modeline().to_string()}),
    })
}
