//! Power, and the bits that give no picture whatever the source is.

use crate::diagnosis::exam::Exam;
use tvp7002::regs::*;
use tvp7002::{Config, Input, Output, Rule, Variant, modes};

pub(super) fn uses_pll(exam: &Exam) -> bool {
    !exam.is(|r: SyncMux| r.sample_clock() == SampleClock::External)
}

/// Red and blue are both powered down, as for a monochrome source. One alone would be a slip.
pub(super) fn is_green_only(exam: &Exam) -> bool {
    exam.is(|r: BlockPower| r.red_off() && r.blue_off() && !r.green_off())
}

pub(super) fn check(exam: &mut Exam) {
    let is_green_only = is_green_only(exam);
    if is_green_only {
        exam.note("the red and blue converters are powered down, so only green is sent, and the colour and the levels are not judged");
    }
    exam.require(
        |r: OutputPins| r.with_outputs_off(false),
        "the outputs are off (high impedance), so there is no clock and no picture",
    );
    exam.require(
        |r: PllAndClampControl| r.with_powered(true),
        "the chip is powered down, so nothing but the bus works",
    );
    exam.require(
        |r: PllAndClampControl| r.with_adc_test(false),
        "the ADC test mode is on, so neither the PLL nor the fine clamp is used",
    );
    exam.require(
        |r: BlockPower| {
            BlockPower::RESET
                .with_sog_off(r.sog_off())
                .with_slicer_off(r.slicer_off())
                .with_red_off(is_green_only)
                .with_blue_off(is_green_only)
        },
        "a converter or its reference is powered down, so a colour or the whole picture is missing",
    );
    if uses_pll(exam) {
        exam.require(
            |r: PllPower| r.with_pll_off(false),
            "the PLL is powered down, so there is no pixel clock",
        );
    } else if exam.is(|r: PllAndClampControl| r.clamp_source() == ClampSource::Internal) {
        exam.require(
            |r: SyncMux| r.with_sample_clock(SampleClock::Pll),
            "the converters take their clock from EXT_CLK, which needs the external clamp, so there is no clock or black drifts",
        );
    }
    exam.require(
        |r: SyncProcessing| r.with_reset(false),
        "the sync processor is held in reset, so no sync is found",
    );
    if exam.is(|r: OutputControl| r.clock_edge() != OutputControl::RESET.clock_edge()) {
        exam.note("the data changes on DATACLK's falling edge. If the receiver latches on that edge, the picture sparkles: clear bit 0 of 18h");
    }
    if exam.is(|r: OutputFormat| r.embedded_sync()) {
        let sends_rgb = exam.is(|r: OutputControl| !r.csc_enabled())
            && exam.is(|r: SogThresholdAndClamp| r.red() == ClampLevel::Bottom);
        exam.require(
            |r: OutputFormat| {
                if sends_rgb && !r.subsampled() {
                    r.with_embedded_sync(false)
                } else {
                    r.with_subsampled(true)
                }
            },
            "embedded sync is not supported with 4:4:4, so no SAV or EAV codes come out",
        );
    }
    if exam.is(|r: OutputFormat| r.embedded_sync() && r.code_range() == Ok(CodeRange::Full)) {
        exam.require(
            |r: OutputFormat| r.with_code_range(Ok(CodeRange::Bt601)),
            "embedded sync is not supported with the full code range, in which pixels pass for sync codes",
        );
    }
}

/// What sets the TVP70025I apart.
pub(super) fn check_variant<V: Variant>(exam: &mut Exam) {
    let config =
        Config::new(Input::rgbhv(Port::One), Output::Rgb444).with_vco_range(VcoRange::High);
    let plan = super::plan::<V>(&config, &modes::CTA_720X576_50);
    let lacks_high_range = plan.is_err_and(|refusal| refusal.rule() == Rule::VcoRange);
    if lacks_high_range && exam.is(|r: PllControl| r.vco_range() == VcoRange::High) {
        exam.require(
            |r: PllControl| r.with_vco_range(VcoRange::Medium),
            "the high VCO range is reserved on this chip, so the PLL may not lock",
        );
    }
    let reference = exam.part.map.find(AdcReference::ADDRESS);
    if reference.is_some_and(|register| register.fields().count() > 0) {
        exam.require(
            |r: AdcReference| r.with_bias(AdcReference::RESET.bias()),
            "the reference bias is not the required 4, so the converters may misbehave",
        );
    }
}
