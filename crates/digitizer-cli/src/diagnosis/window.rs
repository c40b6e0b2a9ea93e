//! The active window and the vertical blanking.

use super::exam::Exam;
use super::framing::{ADJUSTED_LINES, ADJUSTED_PIXELS, DELAY_DOUBT, Offsets};
use super::reference::Match;

/// A field that is this many lines off in height passes.
const HEIGHT_DOUBT: i32 = 2;

fn late(samples: i32) -> String {
    let way = if samples > 0 { "late" } else { "early" };
    format!("{} samples {way}", samples.abs())
}

/// `registers` hold the window's edges.
pub(super) fn check_edges(exam: &mut Exam, best: &Match, registers: impl IntoIterator<Item = u8>) {
    let (Offsets { start, stop, .. }, mode) = (best.offsets, best.mode);
    let worst = start.abs().max(stop.abs());
    let (place, effect) = match (best.offsets.has_same_width(), start.abs() > DELAY_DOUBT) {
        (true, _) => (format!("is {}", late(start)), "sits off to one side"),
        (false, false) => (format!("ends {}", late(stop)), "has the wrong width"),
        (false, true) if stop == 0 => (format!("starts {}", late(start)), "has the wrong width"),
        (false, true) => (
            format!("starts {} and ends {}", late(start), late(stop)),
            "sits off to one side and has the wrong width",
        ),
    };
    if worst > ADJUSTED_PIXELS * i32::from(best.scale) {
        let symptom = format!("the active window {place} for {mode}, so the picture {effect}");
        exam.adopt(&best.planned, registers, symptom);
    } else if worst > DELAY_DOUBT {
        exam.note(format!(
            "the active window {place} for {mode}. Unless you moved it to suit the source, the picture sits a few pixels off"
        ));
    }
}

/// `registers` hold the vertical blanking.
pub(super) fn check_rows(exam: &mut Exam, best: &Match, registers: impl IntoIterator<Item = u8>) {
    let mode = best.mode;
    // With no measurement, a window that is only near the mode's may be another source's.
    let is_that_mode = exam.signal.is_some() || best.offsets.start == 0 && best.extra == 0;
    let fields = if mode.is_interlaced() { 2 } else { 1 };
    for &[start, end] in &best.offsets.rows[..fields] {
        let longer = end - start;
        let (fault, is_sure) = if longer.abs() > HEIGHT_DOUBT {
            let way = if longer > 0 { "long" } else { "short" };
            // With both of its edges moved, it is likelier a picture of another height.
            (
                format!(
                    "is {} lines too {way} for {mode}, so the picture has the wrong height",
                    longer.abs()
                ),
                start == 0 || end == 0,
            )
        } else if end != 0 {
            let (way, side) = if end > 0 {
                ("late", "high")
            } else {
                ("early", "low")
            };
            (
                format!(
                    "is {} lines {way} for {mode}, so the picture sits too {side}",
                    end.abs()
                ),
                end.abs() > ADJUSTED_LINES,
            )
        } else {
            continue;
        };
        if is_sure && is_that_mode {
            return exam.adopt(
                &best.planned,
                registers,
                format!("the vertical blanking {fault}"),
            );
        }
        exam.note(format!(
            "unless you set it to suit the source, the vertical blanking {fault}"
        ));
    }
}
