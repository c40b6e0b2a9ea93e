//! Gain and offset.

use super::{plain_config, plan};
use crate::diagnosis::exam::Exam;
use crate::diagnosis::levels::{Level, Levels, check_blacks, check_gains, distance};
use thc7984::regs::*;
use thc7984::{Channel, CodeRange, ColorSpace, Input, SyncType, modes};

fn levels(image: &[u8]) -> Levels {
    Channel::ALL.map(|channel| Level {
        gain: f64::from(gain(channel).get(image) + 1024) / 2048.0,
        black: offset(channel).get(image),
    })
}

/// The channels' pairs of registers, in a run that starts with red's.
fn pairs(red: u8, channels: &[Channel]) -> Vec<u8> {
    let pair = |channel: &Channel| [0, 1].map(|half| red + 2 * *channel as u8 + half);
    channels.iter().flat_map(pair).collect()
}

pub(super) fn check(exam: &mut Exam, color: ColorSpace) {
    let Some(image) = exam.image_with(RedGainHigh::ADDRESS..=BlueOffsetLow::ADDRESS) else {
        return;
    };
    let seen = levels(&image);
    // No register names the code range, so the levels are judged by the nearer one.
    let config = plain_config().with_input(Input::new(Port::Zero, color, SyncType::OnGreen));
    let plans = [CodeRange::Full, CodeRange::Studio]
        .into_iter()
        .filter_map(|range| plan(&config.with_code_range(range), &modes::CTA_720X576_50).ok());
    let blacks_off = |wanted: &Levels| (seen[1].black - wanted[1].black).abs();
    // A trim of the gain is commoner than one of the black level, which so counts for more.
    let Some(planned) = plans.min_by_key(|planned| {
        distance(&seen, &levels(planned)) + 6 * i32::from(blacks_off(&levels(planned)))
    }) else {
        return;
    };
    let wanted = levels(&planned);
    // A channel that is clamped at a quarter has room for its sync, and a gain of the user's own.
    if !exam.is(|r: ClampMode| [r.red(), r.green(), r.blue()].contains(&Ok(ClampLevel::Quarter))) {
        check_gains(exam, &seen, &wanted, |exam, channels, symptom| {
            exam.adopt(&planned, pairs(RedGainHigh::ADDRESS, channels), symptom);
        });
    }
    check_blacks(exam, &seen, &wanted, |exam, channels, symptom| {
        exam.adopt(&planned, pairs(RedOffsetHigh::ADDRESS, channels), symptom);
    });
}
