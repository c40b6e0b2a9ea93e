//! Gain and black level, against the plan for a standard source.

use super::exam::Exam;
use digitizer_regs::Channel;

/// The swing for which the planners set the gains.
pub(super) const STANDARD_MV: f64 = 700.0;

/// A gain or a black level that is further off than these is a fault, and no adjustment.
const ADJUSTED_GAIN: f64 = 0.13;
const ADJUSTED_CODES: i16 = 32;
/// And one that is nearer than these is not worth a note.
const UNSEEN_GAIN: f64 = 0.03;
const UNSEEN_CODES: i16 = 8;

/// One channel's settings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Level {
    pub gain: f64,
    /// In 10-bit codes.
    pub black: i16,
}

/// Red, green and blue.
pub(super) type Levels = [Level; 3];

/// How far one set of levels is from another, in codes.
pub(super) fn distance(seen: &Levels, wanted: &Levels) -> i32 {
    let codes = |(seen, wanted): (&Level, &Level)| {
        ((seen.gain / wanted.gain - 1.0).abs() * 1024.0) as i32
            + i32::from((seen.black - wanted.black).abs())
    };
    seen.iter().zip(wanted).map(codes).sum()
}

/// Names the channels whose figures pass a test, and gives the first one's.
fn those<T: Copy>(figures: [T; 3], test: impl Fn(T) -> bool) -> Option<(Vec<Channel>, String, T)> {
    let mut channels = Channel::ALL.to_vec();
    channels.retain(|channel| test(figures[*channel as usize]));
    let first = figures[*channels.first()? as usize];
    // By their pins' letters, since they may carry Y, Pb and Pr.
    let letters: Vec<&str> = channels
        .iter()
        .map(|channel| ["R", "G", "B"][*channel as usize])
        .collect();
    let names = match letters.len() {
        3 => "every channel".into(),
        _ => letters.join(" and "),
    };
    Some((channels, names, first))
}

/// `cure` gives the writes that put these channels' gains right.
pub(super) fn check_gains(
    exam: &mut Exam,
    seen: &Levels,
    wanted: &Levels,
    cure: impl Fn(&mut Exam, &[Channel], String),
) {
    let errors = [0, 1, 2].map(|index| seen[index].gain / wanted[index].gain - 1.0);
    for (sign, effect) in [(-1.0, "dim"), (1.0, "clipped")] {
        let describe = |names: &str, error: f64| {
            format!(
                "the gain of {names} suits a swing of {:.0} mV, so from a source of {STANDARD_MV} mV white is {effect}",
                STANDARD_MV / (1.0 + error)
            )
        };
        if let Some((channels, names, error)) = those(errors, |error| error * sign > ADJUSTED_GAIN)
        {
            cure(exam, &channels, describe(&names, error));
        } else if let Some((_, names, error)) = those(errors, |error| error * sign > UNSEEN_GAIN) {
            exam.note(describe(&names, error) + " a little");
        }
    }
}

/// `cure` gives the writes that put these channels' offsets right.
pub(super) fn check_blacks(
    exam: &mut Exam,
    seen: &Levels,
    wanted: &Levels,
    cure: impl Fn(&mut Exam, &[Channel], String),
) {
    let errors = [0, 1, 2].map(|index| seen[index].black - wanted[index].black);
    for (sign, way, effect) in [(-1, "low", "crushed"), (1, "high", "grey")] {
        let describe = |names: &str, error: i16| {
            format!(
                "the offset of {names} is {} codes too {way}, so black is {effect} or tinted",
                error.abs()
            )
        };
        if let Some((channels, names, error)) = those(errors, |error| error * sign > ADJUSTED_CODES)
        {
            cure(exam, &channels, describe(&names, error));
        } else if let Some((_, names, error)) = those(errors, |error| error * sign > UNSEEN_CODES) {
            exam.note(format!(
                "unless you set it to suit the source, {}",
                describe(&names, error)
            ));
        }
    }
}
