//! What the checks of the chips' PLLs share.

use super::exam::Exam;
use super::reference::MOST_SCALE;
use digitizer_timing::{Axis, Polarity, Timing};

/// A line of so many samples, for asking a planner about the clock alone.
pub(super) fn bare_line(line_rate: f64, samples: u16) -> Option<Timing> {
    let h = Axis::new(2, samples.checked_sub(3)?, 1, 0, Polarity::Negative);
    let v = Axis::new(200, 1, 1, 20, Polarity::Negative);
    Timing::new((line_rate * f64::from(samples)).round() as u32, h, v).ok()
}

/// The nearest divider that passes a test: a multiple of this one if there is any.
pub(super) fn nearest_divider(divider: u16, works: impl Fn(u16) -> bool) -> Option<u16> {
    let multiples = (2..=MOST_SCALE).map(|times| divider.saturating_mul(times));
    let mut others: Vec<u16> = (256..8192).step_by(8).collect();
    others.sort_by_key(|other| other.abs_diff(divider));
    multiples.chain(others).find(|divider| works(*divider))
}

pub(super) fn note_phase(exam: &mut Exam, phase: Option<u8>, usual: u8) {
    if let Some(phase) = phase.filter(|phase| *phase != usual) {
        exam.note(format!(
            "the sampling phase is {phase}, where the driver starts from {usual}. Only the picture can tell the \
             right one: if fine detail shimmers, try others"
        ));
    }
}
