//! What is wrong in a TVP5010's registers.

use super::{Diagnosis, exam::Exam};
use crate::board::part::Part;
use crate::formats::registers::Dump;
use tvp5010::regs::*;
use tvp5010::{Config, Input, Plan, Port, Standard};

/// The caller adds the signal and the candidates, which follow from the standard alone.
pub fn diagnose(dump: &Dump) -> Diagnosis {
    let plan = Plan::new(&Config::new(Input::composite(Port::Vi1A), Output::Bt656));
    let defaults = plan.as_ref().map_or(&[][..], |plan| plan.registers());
    super::diagnose(dump, Part::of::<Tvp5010>(), defaults, |exam| {
        check_controls(exam);
        note_status(exam);
    })
}

fn check_controls(exam: &mut Exam) {
    if (0..LEN as u8).any(|address| exam.dump().has([address])) {
        exam.note("the controls are write-only: their values count only if they come from your code, not from the chip");
    }
    exam.require(
        |r: OutputPins| r.with_data(true).with_clocks(true),
        "the data or the clock outputs are off (high impedance), so there is no clock or no picture",
    );
    exam.require(
        |r: OperationMode| r.with_powered_down(false),
        "the chip is powered down, so there is no picture",
    );
    exam.require(
        |r: OutputFormat| r.with_bypass(false),
        "the decoder is bypassed, so raw samples come out",
    );
    // The external converter takes the pins of a wide output.
    if !exam
        .is(|r: OutputFormat| matches!(r.format(), Ok(Output::Bt656 | Output::YCbCr422Multiplexed)))
    {
        exam.require(
            |r: ConverterSelect| r.with_external(false),
            "the external converter is selected, as after a reset, so the chip's own inputs give no picture \
             (an external converter needs an 8-bit output in 0Dh)",
        );
    }
    if exam.is(|r: OutputFormat| r.format() != Ok(Output::Bt656)) {
        exam.require(
            |r: OutputPins| r.with_sync(true),
            "the sync outputs are off and the format has no embedded sync, so the picture cannot be framed",
        );
    }
}

fn note_status(exam: &mut Exam) {
    let Some(status) = exam.register::<LockStatus>() else {
        return exam.note_signal("the dump lacks 81h, so it says nothing of the source");
    };
    if Standard::of(status).is_none() {
        exam.note_signal(
            "the chip is not locked: it very likely does nothing until its microcode is loaded. Check also \
             the source, the cable, the crystal, and 00h and 20h",
        );
    } else {
        exam.note_signal(
            "the crystal decides between the two candidates: BT.601's, then square pixels",
        );
        if !status.color_locked() {
            exam.note_signal("the colour is not locked, so the picture is grey: check the source's standard, and the crystal");
        }
    }
    if status.lost_lock() {
        exam.note_signal("lock was lost since 81h was last read: if a second dump says so too, the source is unsteady");
    }
}
