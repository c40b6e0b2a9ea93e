//! The places of the clamp and the ALC.

use super::{Board, plan};
use crate::diagnosis::exam::Exam;
use crate::diagnosis::porch;
use crate::diagnosis::reference::Reference;
use tvp7002::regs::*;
use tvp7002::{Config, Input, Output, Refusal, Rule, Timing, Variant, modes};

/// As register 28h resets.
const ALC_SAMPLES: u16 = 16;

/// Where the clamp and the ALC are.
#[derive(Clone, Copy)]
struct Places {
    edge: ClampEdge,
    start: u8,
    width: u8,
    /// `None` if the ALC is off, or its place unknown.
    alc: Option<u8>,
}

pub(super) fn check<V: Variant>(exam: &mut Exam, board: &Board<V>, reference: &Reference) {
    if exam.is(|r: PllAndClampControl| r.clamp_source() == ClampSource::External) {
        return;
    }
    check_switches(exam);
    let (Some(start), Some(width)) = (exam.register::<ClampStart>(), exam.register::<ClampWidth>())
    else {
        return;
    };
    let has_alc = !exam.is(|r: AlcEnable| !r.enabled());
    let places = Places {
        edge: exam.register().unwrap_or(OutputFormat::RESET).clamp_edge(),
        start: start.samples(),
        width: width.samples(),
        alc: exam
            .register::<AlcPlacement>()
            .filter(|_| has_alc)
            .map(|r| r.samples()),
    };
    let input = Input::new(
        Port::One,
        board.config.input().color_space(),
        board.config.input().sync_type(),
    );
    let config = Config::new(input, Output::Rgb444).with_oversampling(1);
    // With no porch to go by, only the order of the clamp and the ALC is judged.
    let mut porches = reference.porches();
    porches.retain(|porch| plan::<V>(&config, porch).is_ok());
    if porches.is_empty() {
        porches.extend(porch::line(&modes::CTA_720X576_50, 1, 600));
    }
    let judge = |places, porch: &Timing| refusal::<V>(&config, board.is_on_green(), places, porch);
    let refusals: Option<Vec<Rule>> = porches.iter().map(|porch| judge(places, porch)).collect();
    let (Some(&[rule, ..]), Some(porch)) = (refusals.as_deref(), porches.first()) else {
        return;
    };

    // The plan's own places suit its mode. Those for the porch alone suit a timing of the user's own.
    let planned = reference.best().map(|best| best.planned.clone());
    let Some(planned) = planned.or_else(|| plan::<V>(&config, porch).ok()) else {
        return;
    };
    let planned_alc = Some(AlcPlacement::load(&planned).samples());
    let (end, name) = (
        u16::from(places.start) + u16::from(places.width),
        reference.porch_name(),
    );
    let with_planned_alc = Places {
        alc: planned_alc,
        ..places
    };
    let alc_alone = places.alc.is_some() && judge(with_planned_alc, porch).is_none();
    let is_in_porch = judge(
        Places {
            alc: None,
            ..places
        },
        porch,
    )
    .is_none();
    let symptom = match rule {
        Rule::ClampWidth => "the clamp has no width, so the black level drifts".into(),
        Rule::AlcPlacement if is_in_porch => {
            format!("the ALC runs past {name}, so black follows the picture's left edge")
        }
        Rule::ClampEnd if is_in_porch => {
            "the ALC starts before the clamp has ended, so the black level wanders".into()
        }
        _ => format!(
            "the clamp, at {} to {end}, is outside {name}, so black is wrong or the picture streaks",
            places.start
        ),
    };
    if alc_alone {
        return exam.adopt(&planned, [AlcPlacement::ADDRESS], symptom);
    }
    exam.require(
        |r: OutputFormat| r.with_clamp_edge(OutputFormat::load(&planned).clamp_edge()),
        format!("the clamp counts from HSYNC's leading edge, and so misses {name}"),
    );
    let alc = places.alc.map(|_| AlcPlacement::ADDRESS);
    exam.adopt(
        &planned,
        [ClampStart::ADDRESS, ClampWidth::ADDRESS]
            .into_iter()
            .chain(alc),
        symptom,
    );
}

/// The rule by which the planner would refuse these places as overrides.
fn refusal<V: Variant>(
    config: &Config,
    on_green: bool,
    places: Places,
    porch: &Timing,
) -> Option<Rule> {
    let sync = porch.horizontal().sync;
    // The planner counts from the trailing edge. Where sync has a wire of its own, the pulse is blank too.
    let (earlier, into_sync) = match places.edge {
        ClampEdge::Trailing => (0, 0),
        ClampEdge::Leading if on_green => (u8::try_from(sync).unwrap_or(u8::MAX), 0),
        ClampEdge::Leading => (0, sync),
    };
    let Some(start) = places.start.checked_sub(earlier) else {
        return Some(Rule::ClampStart);
    };
    let mut config = config.with_clamp(start, places.width);
    if let Some(alc) = places.alc {
        config = config.with_alc_placement(alc.saturating_sub(earlier));
    }
    let unused = if places.alc.is_some() { 0 } else { ALC_SAMPLES };
    let porch = porch::widened(porch, into_sync, unused)?;
    plan::<V>(&config, &porch).err().as_ref().map(Refusal::rule)
}

fn check_switches(exam: &mut Exam) {
    let coarse = exam.register().unwrap_or(CoarseClamp::RESET);
    exam.require(
        |r: FineClamp| {
            r.with_red(r.red() || !coarse.red())
                .with_green_blue(r.green_blue() || !(coarse.green() && coarse.blue()))
        },
        "a channel has no clamp, so its black follows the picture",
    );
    if let Some(levels) = exam.register::<SogThresholdAndClamp>() {
        let is_bottom = |level| level == ClampLevel::Bottom;
        exam.require(
            |r: CoarseClamp| {
                r.with_red(r.red() && is_bottom(levels.red()))
                    .with_blue(r.blue() && is_bottom(levels.blue()))
            },
            "a coarse clamp holds Pb or Pr by its lowest level, so the tint follows the picture",
        );
    }
    if exam.is(|r: AlcEnable| !r.enabled()) {
        exam.note(
            "the ALC is off, so nothing takes the coarse offset out again, and black may be grey",
        );
    }
}
