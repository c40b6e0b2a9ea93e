//! The clamp's levels and its place.

use super::{Board, plain_config, plan};
use crate::diagnosis::exam::Exam;
use crate::diagnosis::porch;
use crate::diagnosis::reference::Reference;
use thc7984::regs::*;
use thc7984::{ColorSpace, Config, Input, Rule, SyncType, Timing, modes};

/// Whether the filter is one of those that the driver gives YPbPr alone.
fn has_video_filter(exam: &Exam) -> bool {
    use Bandwidth::*;
    exam.is(|r: SogoutAndFilter| {
        !matches!(
            r.bandwidth(),
            Ok(Graphics40Mhz | Graphics90Mhz | Graphics170Mhz | Graphics310Mhz) | Err(_)
        )
    })
}

/// Weighs what the registers say of the input's colour space, and holds the clamps to it.
pub(super) fn check_levels(exam: &mut Exam, sync: Option<SyncType>) -> Option<ColorSpace> {
    use ColorSpace::{Rgb, YPbPr};
    let is_mid = |level| level == Ok(ClampLevel::Midscale);
    let mode = exam.register::<ClampMode>()?;
    if is_mid(mode.green()) {
        exam.require(
            |r: ClampMode| r.with_green(Ok(ClampLevel::Pedestal)),
            "green is clamped at mid level, so black is green",
        );
    }
    let by_clamps = match (is_mid(mode.red()), is_mid(mode.blue())) {
        (true, true) => Some(YPbPr),
        (false, false) => Some(Rgb),
        _ => None,
    };
    let is_subsampled =
        exam.is(|r: OutputFormat| matches!(r.format(), Output::YCbCr422 | Output::YCbCr422Ddr));
    let (is_on_green, is_video) = (sync == Some(SyncType::OnGreen), has_video_filter(exam));
    match by_clamps.filter(|_| is_on_green && !is_subsampled) {
        Some(Rgb) => exam.note("the clamps suit RGB with sync on green. If the source is YPbPr, the picture is green: set bits 5:4 and 1:0 of R17 to 01b"),
        Some(YPbPr) if !is_video => exam.note("the clamps suit YPbPr. If the source is RGB with sync on green, black is purple: clear bits 5:4 and 1:0 of R17"),
        _ => {}
    }
    let (color, symptom) = if is_subsampled {
        (
            YPbPr,
            "4:2:2 needs YPbPr, but Pb or Pr is not clamped at mid level, so the picture is green",
        )
    } else if is_video && by_clamps != Some(Rgb) {
        (
            YPbPr,
            "only one of Pb and Pr is clamped at mid level, so the picture is green",
        )
    } else if sync.is_some() && !is_on_green {
        (
            Rgb,
            "red or blue is clamped at mid level, as for YPbPr, but the sync is RGB's, so black is purple",
        )
    } else {
        (
            Rgb,
            "red and blue are clamped at different levels, so black is tinted",
        )
    };
    if by_clamps.is_some()
        && (by_clamps == Some(color) || !is_subsampled && (is_on_green || sync.is_none()))
    {
        return by_clamps;
    }
    let config = plain_config().with_input(Input::new(Port::Zero, color, SyncType::OnGreen));
    let wanted = ClampMode::load(&plan(&config, &modes::CTA_720X576_50).ok()?);
    exam.require(
        |r: ClampMode| r.with_red(wanted.red()).with_blue(wanted.blue()),
        symptom,
    );
    Some(color)
}

pub(super) fn check_place(exam: &mut Exam, board: &Board, reference: &Reference) {
    let (Some(start), Some(width)) = (exam.register::<ClampStart>(), exam.register::<ClampWidth>())
    else {
        return;
    };
    if exam.is(|r: TimingSources| r.clamp() == Source::External) {
        return;
    }
    let (start, width) = (start.pixels(), width.pixels());
    let edge = exam.register().unwrap_or(ClampMode::RESET).edge();
    let config = plain_config().with_input(board.config.input());
    // With no porch to go by, only the width is judged.
    let mut porches = reference.porches();
    porches.retain(|porch| plan(&config, porch).is_ok());
    if porches.is_empty() {
        porches.extend(porch::line(&modes::CTA_720X576_50, 1, 600));
    }
    let judge = |porch| refusal(&config, board.is_on_green(), (edge, start, width), porch);
    let refusals: Option<Vec<Rule>> = porches.iter().map(judge).collect();
    let (Some(&[rule, ..]), Some(porch)) = (refusals.as_deref(), porches.first()) else {
        return;
    };
    let Ok(planned) = plan(&config, porch) else {
        return;
    };
    let name = reference.porch_name();
    let symptom = match rule {
        Rule::ClampWidth => "the clamp has no width, so the black level drifts".into(),
        _ => format!(
            "the clamp, at {start} to {}, with the pixels that it needs after it, is outside {name}, so black is wrong or the picture streaks",
            u16::from(start) + u16::from(width)
        ),
    };
    exam.require(
        |r: ClampMode| r.with_edge(ClampMode::load(&planned).edge()),
        format!("the clamp counts from the wrong edge of HSYNC for {name}, so the picture streaks"),
    );
    exam.adopt(
        &planned,
        [ClampStart::ADDRESS, ClampWidth::ADDRESS],
        symptom,
    );
}

/// The rule by which the planner would refuse this clamp as an override.
fn refusal(
    config: &Config,
    on_green: bool,
    (edge, start, width): (ClampEdge, u8, u8),
    porch: &Timing,
) -> Option<Rule> {
    let sync = porch.horizontal().sync;
    // An override counts from the trailing edge. Where sync has a wire of its own, the pulse is blank too.
    let (start, into_sync) = match edge {
        ClampEdge::Trailing => (Some(start), 0),
        ClampEdge::Leading if on_green => (
            u8::try_from(sync)
                .ok()
                .and_then(|sync| start.checked_sub(sync)),
            0,
        ),
        ClampEdge::Leading => (Some(start), sync),
    };
    let Some(start) = start else {
        return Some(Rule::BackPorch);
    };
    let plan = plan(
        &config.with_clamp(start, width),
        &porch::widened(porch, into_sync, 0)?,
    );
    plan.err().map(|refusal| refusal.rule())
}
