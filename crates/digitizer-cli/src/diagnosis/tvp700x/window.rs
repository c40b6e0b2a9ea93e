//! AVID and the vertical blanking.

use super::{Board, plan};
use crate::diagnosis::exam::Exam;
use crate::diagnosis::framing::Framing;
use crate::diagnosis::framing::Known;
use crate::diagnosis::reference::{Match, Reference};
use crate::diagnosis::window::{check_edges, check_rows};
use std::ops::RangeInclusive;
use tvp7002::regs::*;
use tvp7002::{Output, Variant};

const EDGES: RangeInclusive<u8> = AvidStartLow::ADDRESS..=AvidStopHigh::ADDRESS;
const ROWS: RangeInclusive<u8> = Field0BlankOffset::ADDRESS..=Field1BlankDuration::ADDRESS;

fn is_used(exam: &Exam) -> bool {
    exam.is(|r: OutputFormat| r.embedded_sync())
        || exam.is(|r: OutputPins| r.field_pin() == Ok(FieldPin::DataEnable))
}

pub(super) fn known(exam: &Exam) -> Known {
    let counts = |registers: RangeInclusive<u8>| {
        exam.was_written(registers.clone()) || is_used(exam) && exam.dump().has(registers)
    };
    Known {
        hsout: exam.was_written([HsoutWidth::ADDRESS]),
        edges: counts(EDGES),
        rows: counts(ROWS),
    }
}

pub(super) fn framing(image: &[u8]) -> Framing {
    let field =
        |offset: u8, duration: u8| [-i32::from(offset), i32::from(duration) - i32::from(offset)];
    Framing {
        samples: DIVIDER.get(image) >> u8::from(PhaseSelect::load(image).div2()),
        hsout: HsoutWidth::load(image).samples(),
        start: AVID_START.get(image),
        stop: AVID_STOP.get(image),
        rows: [
            field(
                Field0BlankOffset::load(image).lines(),
                Field0BlankDuration::load(image).lines(),
            ),
            field(
                Field1BlankOffset::load(image).lines(),
                Field1BlankDuration::load(image).lines(),
            ),
        ],
    }
}

pub(super) fn check<V: Variant>(exam: &mut Exam, board: &Board<V>, reference: &Reference) {
    let Some(best) = reference.best() else {
        return note_lost_window(exam);
    };
    // The chip's delay depends on the output and on the source of sync.
    if exam
        .dump()
        .has([OutputFormat::ADDRESS, SyncControl::ADDRESS])
    {
        if has_delay_of_422(exam, board, best) {
            exam.adopt(&best.planned, EDGES, format!(
                "the active window has the delay of 4:2:2, which in 4:4:4 is {} samples late, so the picture sits off to the left",
                best.offsets.start
            ));
        } else {
            check_edges(exam, best, EDGES);
        }
        check_rows(exam, best, ROWS);
    }
}

/// The datasheet's table 8 invites this, since it does not say that it is for 4:2:2 alone.
fn has_delay_of_422<V: Variant>(exam: &Exam, board: &Board<V>, best: &Match) -> bool {
    let config = board
        .config
        .with_output(Output::YCbCr422)
        .with_oversampling(best.scale as u8);
    let start = AVID_START.get(&exam.dump().image());
    best.offsets.start != 0
        && exam.is(|r: OutputFormat| !r.subsampled())
        && plan::<V>(&config, &best.mode).is_ok_and(|planned| AVID_START.get(&planned) == start)
}

/// With no mode to go by there is no cure.
fn note_lost_window(exam: &mut Exam) {
    let registers = EDGES.chain([DividerHigh::ADDRESS, DividerLow::ADDRESS]);
    if let Some(image) = exam.image_with(registers).filter(|_| is_used(exam)) {
        let Framing { samples, start, .. } = framing(&image);
        if start >= samples {
            exam.note(format!(
                "the active window starts at {start}, past the line's {samples} samples, so no picture is marked: `plan` gives the window for your timing"
            ));
        }
    }
}
