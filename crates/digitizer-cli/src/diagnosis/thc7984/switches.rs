//! Power, shared pins and the output's clock.

use super::{plain_config, plan};
use crate::diagnosis::exam::Exam;
use thc7984::regs::*;
use thc7984::{Input, modes};

/// The least that the datasheet allows in R1A.
const LEAST_SOG_THRESHOLD: u8 = 3;

pub(super) fn is_ddr(format: OutputFormat) -> bool {
    matches!(format.format(), Output::Native444Ddr | Output::YCbCr422Ddr)
}

pub(super) fn uses_pll(exam: &Exam) -> bool {
    !exam.is(|r: PllControl| r.sample_clock() != Ok(SampleClock::Pll))
}

pub(super) fn check(exam: &mut Exam, defaults: &[u8]) {
    exam.require(
        |r: PowerControl| r.with_powered(true),
        "the chip is powered down (stand-by), so there is no clock and no picture",
    );
    exam.require(
        |r: PowerControl| r.with_outputs(r.outputs() || !r.automatic_outputs()),
        "the outputs are off (high impedance), so there is no clock and no picture",
    );
    if exam.is(|r: SogSlicer| r.threshold() < LEAST_SOG_THRESHOLD) {
        exam.require(
            |r: SogSlicer| r.with_threshold(SogSlicer::load(defaults).threshold()),
            "the SOG threshold is too low, so noise can pass for sync",
        );
    }
    if !uses_pll(exam) {
        exam.require(
            |r: TimingSources| r.with_pll_coast(Source::Internal).with_clamp_coast(Source::Internal),
            "the external clock and the external coast share one pin, so the chip coasts on its own clock",
        );
    }
    if exam.is(|r: PeriodControl| r.reference_clock()) {
        exam.require(
            |r: TimingSources| r.with_clamp(Source::Internal),
            "the reference clock and the external clamp share one pin, so the clamp does not work",
        );
    }
    if exam.is(|r: OutputFormat| is_ddr(r) && r.clock() == Ok(OutputClock::Half)) {
        exam.require(
            |r: OutputFormat| r.with_clock(Ok(OutputClock::Pixel)),
            "DDR with the half clock has one edge for two words, so the pixels come out wrong",
        );
    }
    if exam.is(|r: OutputFormat| r.clock() == Ok(OutputClock::Oscillator)) {
        exam.note("DATACK carries the internal oscillator, so no clock comes out that the pixels can be latched on");
    }
}

pub(super) fn check_clock_phase(exam: &mut Exam) {
    let Some(format) = exam
        .register::<OutputFormat>()
        .filter(|r| r.clock() == Ok(OutputClock::Pixel))
    else {
        return;
    };
    // The data changes at phase 0, and at double rate half a pixel later too.
    let meets_data = if is_ddr(format) {
        matches!(format.clock_phase(), 0 | 4)
    } else {
        format.clock_phase() <= 2
    };
    let config = plain_config()
        .with_input(Input::component(Port::Zero))
        .with_output(format.format());
    if let (true, Ok(planned)) = (meets_data, plan(&config, &modes::CTA_720X576_50)) {
        exam.require(
            |r: OutputFormat| r.with_clock_phase(OutputFormat::load(&planned).clock_phase()),
            format!(
                "at clock phase {} DATACK's edge comes while the {}data changes, so the picture sparkles",
                format.clock_phase(),
                if is_ddr(format) { "DDR " } else { "" }
            ),
        );
    }
}
