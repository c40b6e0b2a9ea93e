//! The PLL and the oversampling.

use super::switches::{is_ddr, uses_pll};
use super::{Board, plain_config, plan};
use crate::diagnosis::clock::{bare_line, nearest_divider, note_phase};
use crate::diagnosis::exam::Exam;
use crate::diagnosis::reference::{Planner, Reference};
use crate::diagnosis::source::Modes;
use crate::report::megahertz;
use thc7984::regs::*;
use thc7984::{Config, Input, Level, Refusal, Rule};

/// The driver's charge pump is a fit, and one that is this many codes from it passes.
const PUMP_SLACK: u8 = 2;

/// `None` if the figures are no timing at all.
fn plan_clock(config: &Config, line_rate: f64, divider: u16) -> Option<Result<Vec<u8>, Refusal>> {
    Some(plan(config, &bare_line(line_rate, divider)?))
}

pub(super) fn check(exam: &mut Exam, board: &Board, reference: &Reference) {
    let Some(image) = exam.image_with(Board::DIVIDER).filter(|_| uses_pll(exam)) else {
        return;
    };
    let (divider, oversampling) = (
        DIVIDER.get(&image),
        DividerHigh::load(&image).oversampling(),
    );
    let format = exam.register().unwrap_or(OutputFormat::RESET);
    // Under this config only the clock can be refused.
    let automatic = plain_config()
        .with_input(Input::component(Port::Zero))
        .with_external_clamp(Level::High)
        .with_output(format.format())
        .with_output_clock(format.clock().unwrap_or(OutputClock::Pixel));
    let config = automatic.with_oversampling(oversampling);
    let rates = reference.line_rates(exam.signal);
    let times = 1_u8 << oversampling as u8;
    let clock = |rate: f64| rate * f64::from(divider) * f64::from(times);
    let plans: Vec<(f64, Vec<u8>)> = rates
        .iter()
        .filter_map(|rate| Some((clock(*rate), plan_clock(&config, *rate, divider)?.ok()?)))
        .collect();
    if !plans.is_empty() {
        check_loop(exam, &plans);
        return note_sampling(exam, reference);
    }

    // Some limits hold at any line rate.
    let rate = rates.first().copied().unwrap_or(20_000.0);
    let refusal = match plan_clock(&config, rate, divider) {
        Some(Ok(_)) => return,
        Some(Err(refusal)) => Some(refusal),
        None => None,
    };
    let why = refusal.map_or(format!("the divider is only {divider}"), |refusal| {
        refusal.to_string()
    });
    match refusal.map(|refusal| refusal.rule()) {
        Some(Rule::PllClock | Rule::DdrClock | Rule::LineRate) if rates.is_empty() => {}
        Some(Rule::LineRate) => exam.note(format!("the chip cannot take this source: {why}")),
        Some(Rule::DdrClock) => exam.require(
            |r: OutputFormat| r.with_format(single_rate(r.format())),
            format!("DDR is not supported above 85 MHz, and the clock is {}, so the pixels come out wrong", megahertz(clock(rate))),
        ),
        Some(Rule::Oversampling) if plan_clock(&automatic, rate, divider).is_some_and(|plan| plan.is_err()) && !rates.is_empty() => exam.require(
            |r: OutputFormat| r.with_format(single_rate(r.format())).with_clock(Ok(OutputClock::Pixel)),
            "oversampling is not supported with a DDR output or the half clock, so the pixels come out wrong",
        ),
        Some(Rule::Oversampling) => exam.require(
            |r: DividerHigh| r.with_oversampling(Oversampling::X1),
            "oversampling is not supported with a DDR output or the half clock, so the pixels come out wrong",
        ),
        _ => {
            let symptom = format!("{why}, so the PLL may not lock");
            let works = |divider| plan_clock(&automatic, rate, divider)?.ok();
            let is_plain = !is_ddr(format) && format.clock() != Ok(OutputClock::Half);
            let likely = exam.signal.as_ref().map(Modes::of).unwrap_or_default().likely;
            let planned = works(divider)
                .or_else(|| board.plan(likely.first().filter(|_| is_plain)?, None))
                .or_else(|| works(nearest_divider(divider, |divider| works(divider).is_some())?));
            match planned {
                Some(planned) => exam.adopt_whole(&planned, Board::DIVIDER, symptom),
                None => exam.note(symptom),
            }
        }
    }
}

fn single_rate(output: Output) -> Output {
    match output {
        Output::Native444 | Output::Native444Ddr => Output::Native444,
        Output::YCbCr422 | Output::YCbCr422Ddr => Output::YCbCr422,
    }
}

/// `plans` are for the clocks that the source may have, the likeliest first.
fn check_loop(exam: &mut Exam, plans: &[(f64, Vec<u8>)]) {
    let (Some(control), Some((clock, planned))) = (exam.register::<PllControl>(), plans.first())
    else {
        return;
    };
    let controls = plans.iter().map(|(_, image)| PllControl::load(image));
    let in_range: Vec<_> = controls
        .filter(|wanted| wanted.vco_range() == control.vco_range())
        .collect();
    let is_far = |wanted: &PllControl| {
        (wanted.charge_pump() as u8).abs_diff(control.charge_pump() as u8) > PUMP_SLACK
    };
    match in_range.first() {
        None => exam.adopt(
            planned,
            [PllControl::ADDRESS],
            format!(
                "the VCO range does not hold {}, so the PLL jitters or does not lock",
                megahertz(*clock)
            ),
        ),
        Some(wanted) if in_range.iter().all(is_far) => exam.require(
            |r: PllControl| r.with_charge_pump(wanted.charge_pump()),
            "the charge pump is far from what suits the clock, so the PLL jitters",
        ),
        Some(_) => {}
    }
}

fn note_sampling(exam: &mut Exam, reference: &Reference) {
    let Some(best) = reference.best() else {
        return;
    };
    if best.scale > 1 {
        let (mode, scale) = (best.mode, best.scale);
        exam.note(format!(
            "the chip sends {scale} samples of each pixel of {mode}. A receiver that keeps them all shows it {scale} times too wide"
        ));
    }
    let phase = exam.register::<PhaseSelect>().map(|r| r.phase());
    note_phase(exam, phase, PhaseSelect::load(&best.planned).phase());
}
