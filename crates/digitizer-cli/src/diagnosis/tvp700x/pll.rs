//! The PLL and the converters' clock.

use super::{Board, plan, switches::uses_pll};
use crate::diagnosis::clock::{bare_line, nearest_divider, note_phase};
use crate::diagnosis::exam::Exam;
use crate::diagnosis::reference::{Planner, Reference};
use crate::diagnosis::source::Modes;
use crate::report::megahertz;
use tvp7002::regs::*;
use tvp7002::{Config, Input, Level, Output, Variant};

/// A charge pump that is this many codes from the plan's still holds the loop.
const PUMP_SLACK: u8 = 3;

const DIVIDER_REGISTERS: [u8; 2] = [DividerHigh::ADDRESS, DividerLow::ADDRESS];

/// A config under which only the clock can be refused.
fn bare_config() -> Config {
    Config::new(Input::rgbhv(Port::One), Output::Rgb444)
        .with_external_clamp(Level::High)
        .with_oversampling(1)
}

fn plan_clock<V: Variant>(line_rate: f64, divider: u16) -> Option<Vec<u8>> {
    plan::<V>(&bare_config(), &bare_line(line_rate, divider)?).ok()
}

fn divider(exam: &Exam) -> Option<u16> {
    let image = exam
        .image_with(DIVIDER_REGISTERS)
        .filter(|_| uses_pll(exam))?;
    Some(DIVIDER.get(&image))
}

pub(super) fn check_div2<V: Variant>(exam: &mut Exam) {
    let (Some(signal), Some(divider)) = (exam.signal, divider(exam)) else {
        return;
    };
    if !exam.is(|r: PhaseSelect| r.div2()) {
        return;
    }
    let likely = Modes::of(&signal).likely;
    let with_total = |total: u16| likely.iter().find(|mode| mode.h_total() == total);
    let fastest = signal
        .line_rate_hz()
        .map(|rate| f64::from(rate) * (1.0 + f64::from(signal.line_rate_permille()) / 1000.0));
    let symptom = if fastest.is_some_and(|rate| rate * f64::from(divider / 2) < V::MIN_HZ.into()) {
        format!(
            "with DIV2 the converters run below the {} from which they are rated, so the picture may be \
             noisy. Without it they take twice the samples",
            megahertz(V::MIN_HZ)
        )
    } else if with_total(divider).is_some() && with_total(divider / 2).is_none() {
        "DIV2 halves a divider that is right without it, so every other pixel is lost".into()
    } else {
        return;
    };
    exam.require(|r: PhaseSelect| r.with_div2(false), symptom);
}

pub(super) fn check<V: Variant>(exam: &mut Exam, board: &Board<V>, reference: &Reference) {
    let Some(divider) = divider(exam) else {
        return;
    };
    let rates = reference.line_rates(exam.signal);
    let plans: Vec<(f64, Vec<u8>)> = rates
        .iter()
        .filter_map(|rate| Some((rate * f64::from(divider), plan_clock::<V>(*rate, divider)?)))
        .collect();
    match (rates.first(), plans.first()) {
        (Some(rate), None) => cure_range(exam, board, *rate, divider),
        (_, Some((clock, planned))) => {
            let images = || plans.iter().map(|(_, image)| image.as_slice());
            if exam.is(|r: PllControl| {
                images().all(|image| PllControl::load(image).vco_range() != r.vco_range())
            }) {
                exam.adopt(
                    planned,
                    [PllControl::ADDRESS],
                    format!(
                        "the VCO range does not hold {}, so the PLL jitters or does not lock",
                        megahertz(*clock)
                    ),
                );
            }
            if !exam.is(|r: PhaseSelect| r.div2())
                && exam
                    .is(|r: AdcSetup| images().all(|image| r.bias() < AdcSetup::load(image).bias()))
            {
                exam.require(
                    |r: AdcSetup| r.with_bias(AdcSetup::load(planned).bias()),
                    format!(
                        "the converters' bias is too low for {}, so the picture is noisy",
                        megahertz(*clock)
                    ),
                );
            }
        }
        (None, None) => {}
    }
    check_pump::<V>(exam, divider);
    note_sampling(exam, board, reference);
}

/// The PLL cannot make the clock that the divider asks for.
fn cure_range<V: Variant>(exam: &mut Exam, board: &Board<V>, rate: f64, divider: u16) {
    let likely = exam
        .signal
        .as_ref()
        .map(Modes::of)
        .unwrap_or_default()
        .likely;
    let planned = likely
        .first()
        .and_then(|mode| board.plan(mode, None))
        .or_else(|| {
            let nearest =
                nearest_divider(divider, |divider| plan_clock::<V>(rate, divider).is_some())?;
            plan_clock::<V>(rate, nearest)
        });
    let symptom = format!(
        "the PLL would run at {}, outside its {} to {}, so it may not lock",
        megahertz(rate * f64::from(divider)),
        megahertz(V::MIN_HZ),
        megahertz(V::MAX_HZ)
    );
    match planned {
        Some(planned) => exam.adopt_whole(&planned, DIVIDER_REGISTERS, symptom),
        None => exam.note(symptom),
    }
}

/// The pump follows from the VCO range and the divider, whatever the clock is.
fn check_pump<V: Variant>(exam: &mut Exam, divider: u16) {
    let Some(control) = exam.register::<PllControl>() else {
        return;
    };
    let config = bare_config().with_vco_range(control.vco_range());
    let any_rate = f64::from(V::MIN_HZ + V::MAX_HZ) / 2.0 / f64::from(divider.max(1));
    let Some(Ok(planned)) = bare_line(any_rate, divider).map(|line| plan::<V>(&config, &line))
    else {
        return;
    };
    let wanted = PllControl::load(&planned).charge_pump();
    let symptom = match control.charge_pump() {
        0 => "the charge pump is 0, so the PLL jitters or does not lock",
        pump if pump.abs_diff(wanted) > PUMP_SLACK => {
            "the charge pump is far from what suits the divider, so the PLL jitters"
        }
        _ => return,
    };
    exam.require(|r: PllControl| r.with_charge_pump(wanted), symptom);
}

fn note_sampling<V: Variant>(exam: &mut Exam, board: &Board<V>, reference: &Reference) {
    let Some(best) = reference.best() else {
        return;
    };
    let (mode, scale) = (best.mode, best.scale);
    if scale > 1 {
        let is_needed = board
            .plan(&mode, None)
            .is_some_and(|planned| DIVIDER.get(&planned) == DIVIDER.get(&best.planned));
        let why = if is_needed { "needs" } else { "does not need" };
        exam.note(format!(
            "the chip sends {scale} samples of each pixel, which {mode} {why}. A receiver that keeps them all shows it {scale} times too wide"
        ));
    }
    let phase = exam.register::<PhaseSelect>().map(|r| r.phase());
    note_phase(exam, phase, PhaseSelect::load(&best.planned).phase());
}
