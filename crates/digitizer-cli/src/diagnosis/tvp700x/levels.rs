//! Gain, offset, the code range, and the converters' headroom.

use super::{Board, plan};
use crate::diagnosis::exam::Exam;
use crate::diagnosis::levels::{Level, Levels, STANDARD_MV, check_blacks, check_gains, distance};
use tvp7002::regs::*;
use tvp7002::{Channel, ColorSpace, Variant, modes};

/// The converters have 1024 codes to the volt.
const CODES_PER_MV: f64 = 1.024;
const TOP_CODE: f64 = 1023.0;
/// A calibrated offset also makes up for the converter's own error, which a dump does not show.
const OFFSET_DOUBT: f64 = 16.0;

/// A channel's register, in a run of three that starts with blue's.
fn of_channel(blue: u8, channel: Channel) -> u8 {
    blue + 2 - channel as u8
}

fn coarse_code(image: &[u8], channel: Channel) -> u8 {
    match channel {
        Channel::Red => RedCoarseGain::load(image).red(),
        Channel::Green => GreenBlueCoarseGain::load(image).green(),
        Channel::Blue => GreenBlueCoarseGain::load(image).blue(),
    }
}

fn coarse_gain(image: &[u8], channel: Channel) -> f64 {
    0.5 + f64::from(coarse_code(image, channel)) / 10.0
}

fn levels(image: &[u8]) -> Levels {
    Channel::ALL.map(|channel| {
        let fine = image[usize::from(of_channel(BlueFineGain::ADDRESS, channel))];
        Level {
            gain: coarse_gain(image, channel) * (1.0 + f64::from(fine) / 256.0),
            black: fine_offset(channel).get(image),
        }
    })
}

fn gain_registers() -> impl Iterator<Item = u8> + Clone {
    (BlueFineGain::ADDRESS..=RedFineGain::ADDRESS)
        .chain([GreenBlueCoarseGain::ADDRESS, RedCoarseGain::ADDRESS])
}

fn offset_registers() -> impl Iterator<Item = u8> + Clone {
    (BlueFineOffset::ADDRESS..=RedFineOffset::ADDRESS).chain([FineOffsetLow::ADDRESS])
}

pub(super) fn check<V: Variant>(exam: &mut Exam, board: &Board<V>) {
    if !(board.knows_color && exam.dump().has([OutputFormat::ADDRESS])) {
        return;
    }
    let plan_for =
        |range| plan::<V>(&board.config.with_code_range(range), &modes::CTA_720X576_50).ok();
    check_range(exam, plan_for);
    let range = exam
        .register::<OutputFormat>()
        .and_then(|r| r.code_range().ok());
    let Some(planned) = range.and_then(plan_for) else {
        return;
    };
    let (seen, wanted) = (levels(&exam.dump().image()), levels(&planned));
    if exam.dump().has(gain_registers()) {
        check_gains(exam, &seen, &wanted, |exam, channels, symptom| {
            cure_gains(exam, &planned, channels, symptom)
        });
        check_headroom(exam, &planned, board.config.input().color_space());
    }
    if exam.was_written(offset_registers()) {
        check_blacks(exam, &seen, &wanted, |exam, channels, symptom| {
            let mut image = exam.dump().image();
            for channel in channels {
                // What the planner wrote fits.
                let _ = fine_offset(*channel).set(&mut image, wanted[*channel as usize].black);
            }
            exam.adopt(&image, offset_registers(), symptom);
        });
    } else if exam.dump().has(offset_registers()) && wanted.iter().any(|level| level.black != 0) {
        exam.note(
            "the offsets are as reset, as TI's software leaves them, with BT.601's code range. If that range only \
             limits the codes, as the driver assumes, black is crushed",
        );
    }
}

/// Levels that are exactly another range's show that the range is what changed.
fn check_range(exam: &mut Exam, plan_for: impl Fn(CodeRange) -> Option<Vec<u8>>) {
    let Some(image) = exam.image_with(gain_registers().chain(offset_registers())) else {
        return;
    };
    let suits = |range| {
        plan_for(range).is_some_and(|planned| distance(&levels(&image), &levels(&planned)) == 0)
    };
    let (range, symptom) = match OutputFormat::load(&image).code_range() {
        Ok(CodeRange::Bt601) if suits(CodeRange::Full) => (
            CodeRange::Full,
            "the code range is BT.601's, but the gains and offsets are the full one's, so white is clipped and black is crushed",
        ),
        Ok(CodeRange::Full | CodeRange::Extended) if suits(CodeRange::Bt601) => (
            CodeRange::Bt601,
            "the gains and offsets are for BT.601's code range, but the chip is set to a wider one, so black is grey and white is dim",
        ),
        _ => return,
    };
    exam.require(|r: OutputFormat| r.with_code_range(Ok(range)), symptom);
}

fn cure_gains(exam: &mut Exam, planned: &[u8], channels: &[Channel], symptom: String) {
    let mut image = exam.dump().image();
    for &channel in channels {
        let fine = usize::from(of_channel(BlueFineGain::ADDRESS, channel));
        image[fine] = planned[fine];
        let (code, shared) = (
            coarse_code(planned, channel),
            GreenBlueCoarseGain::load(&image),
        );
        match channel {
            Channel::Red => RedCoarseGain::load(&image).with_red(code).store(&mut image),
            Channel::Green => shared.with_green(code).store(&mut image),
            Channel::Blue => shared.with_blue(code).store(&mut image),
        }
    }
    exam.adopt(&image, gain_registers(), symptom);
}

/// The clamp's level, the coarse offset and the amplified swing must all fit the converter.
fn check_headroom(exam: &mut Exam, planned: &[u8], color: ColorSpace) {
    for channel in Channel::ALL {
        let address = of_channel(BlueCoarseOffset::ADDRESS, channel);
        let Some(image) = exam.image_with([address]) else {
            continue;
        };
        let codes = |image: &[u8]| {
            let offset = RedCoarseOffset::from_bits(image[usize::from(address)]);
            f64::from(offset.magnitude()) * if offset.negative() { -4.0 } else { 4.0 }
        };
        // A gain above the plan's is taken to be for a weaker source.
        let boost = levels(&image)[channel as usize].gain / levels(planned)[channel as usize].gain;
        let span = STANDARD_MV / boost.max(1.0) * CODES_PER_MV * coarse_gain(&image, channel);
        let is_chroma = color == ColorSpace::YPbPr && channel != Channel::Green;
        let lowest = codes(&image) + if is_chroma { 512.0 - span / 2.0 } else { 0.0 };
        let symptom = match (
            lowest < -OFFSET_DOUBT,
            lowest + span > TOP_CODE + OFFSET_DOUBT,
            is_chroma,
        ) {
            (false, false, _) => continue,
            (.., true) => {
                "the coarse offset leaves Pb or Pr no headroom in the converter, so saturated colours are clipped"
            }
            (true, ..) => {
                "the coarse offset puts black below the converter's range, so black is crushed"
            }
            _ => {
                "the coarse offset and the coarse gain leave no headroom in the converter, so white is clipped"
            }
        };
        if codes(&image) == codes(planned) {
            cure_gains(exam, planned, &[channel], symptom.into());
        } else {
            exam.adopt(planned, [address], symptom);
        }
    }
}
