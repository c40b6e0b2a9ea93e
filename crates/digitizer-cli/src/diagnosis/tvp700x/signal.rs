//! Where sync comes from, and what the counters say of it.

use crate::board::setup::sync_name;
use crate::diagnosis::{Request, exam::Exam, source};
use tvp7002::regs::*;
use tvp7002::{ColorSpace, Config, Input, Output, Plan, Reading, Status, SyncType, modes};

/// A TVP7002 is reported to misbehave on an MDA's VSYNC, which has this many lines.
const LONG_VSYNC: u8 = 16;

fn config(sync: SyncType) -> Config {
    Config::new(Input::new(Port::One, ColorSpace::Rgb, sync), Output::Rgb444)
}

/// Returns the sync that is set, unless that is idle and another is there.
pub(super) fn check_source(exam: &mut Exam) -> Option<SyncType> {
    let control = exam.register::<SyncControl>();
    let set = control
        .filter(|r| r.hsync_manual())
        .map(|r| match r.hsync_source() {
            HsyncSource::Sog => SyncType::OnGreen,
            HsyncSource::Pin if r.vsync_manual() && r.vsync_source() == VsyncSource::Separator => {
                SyncType::Composite
            }
            HsyncSource::Pin => SyncType::Separate,
        });
    let activity = exam.register::<SyncStatus>();
    let status = |sync| activity.map(|activity| Status::new(&config(sync), activity, [0; 6]));
    let present = status(SyncType::Separate).and_then(|status| status.sync_type());
    let is_idle = |sync| status(sync).is_some_and(|status| status.reading() == Reading::Absent);
    let sync = match (set, present) {
        (Some(set), Some(present)) if is_idle(set) => {
            switch_source(exam, set, present);
            present
        }
        _ => set.or(present)?,
    };
    if sync == SyncType::OnGreen {
        check_slicer(exam);
    } else if let Some(activity) = activity.filter(|r| r.hsync_detected())
        && control.is_some_and(|r| {
            r.hsync_polarity_override() && r.hsync_polarity() != activity.hsync_polarity()
        })
    {
        exam.require(
            |r: SyncControl| r.with_hsync_polarity_override(false),
            "HSYNC's polarity is forced against the source's, so the clamp lands in the picture, which streaks",
        );
    }
    Some(sync)
}

fn planned(sync: SyncType) -> Vec<u8> {
    let plan: Result<Plan, _> = Plan::new(&config(sync), &modes::CTA_720X576_50);
    plan.map(|plan| plan.registers().to_vec())
        .unwrap_or_default()
}

fn switch_source(exam: &mut Exam, set: SyncType, present: SyncType) {
    let wanted = SyncControl::load(&planned(present));
    exam.require(
        |r: SyncControl| {
            r.with_hsync_source(wanted.hsync_source())
                .with_vsync_manual(wanted.vsync_manual())
                .with_vsync_source(wanted.vsync_source())
        },
        format!(
            "the chip waits for {}, but the source has {}, so the PLL has nothing to follow",
            sync_name(set),
            sync_name(present)
        ),
    );
}

fn check_slicer(exam: &mut Exam) {
    exam.require(
        |r: BlockPower| r.with_sog_off(false).with_slicer_off(false),
        "the SOG input or its slicer is powered down, so no sync is found",
    );
    if exam.is(|r: SogThresholdAndClamp| r.sog_threshold() == 0) {
        let wanted = SogThresholdAndClamp::load(&planned(SyncType::OnGreen)).sog_threshold();
        exam.require(
            |r: SogThresholdAndClamp| r.with_sog_threshold(wanted),
            "the SOG threshold is zero, so noise can pass for sync",
        );
    }
}

pub(super) fn has_external_reference(exam: &Exam, request: &Request) -> bool {
    let mux = exam.register::<SyncMux>();
    mux.map_or(request.refclk.is_some(), |r| {
        r.reference() == ReferenceSource::External
    })
}

/// Returns the line count if there is sync and the count is absurd.
pub(super) fn measure(exam: &mut Exam, sync: Option<SyncType>, request: &Request) -> Option<u16> {
    let Some(image) = exam.image_with(LinesLow::ADDRESS..=ClocksHigh::ADDRESS) else {
        exam.note_signal("the dump lacks some of 37h to 3Ah, so it says nothing of the source");
        return None;
    };
    let external = has_external_reference(exam, request);
    match (external, request.refclk) {
        (true, None) => exam
            .note("1Ah selects an external reference: give it with --refclk to get the line rate"),
        (false, Some(_)) => {
            exam.note_signal("1Ah selects the internal reference, so --refclk is not used")
        }
        _ => {}
    }
    // Without 14h, take the counts at their word, and use no polarity.
    let (sync, activity) = match (sync, exam.register()) {
        (Some(sync), Some(activity)) => (sync, activity),
        (_, activity) => (
            SyncType::OnGreen,
            activity.unwrap_or(SyncStatus::RESET.with_sog_detected(true)),
        ),
    };
    let config = if external {
        config(sync).with_reference_clock(request.refclk.unwrap_or(0))
    } else {
        config(sync)
    };
    let counts = std::array::from_fn(|index| image[usize::from(LinesLow::ADDRESS) + index]);
    let status = Status::new(&config, activity, counts);
    let (lines, clocks) = (status.lines_per_frame(), status.clocks_per_line());
    match status.reading() {
        Reading::Signal(measured) => {
            let has_width = HsyncWidth::load(&image).clocks() != 0;
            source::identify(exam, request, if has_width { measured } else { measured.with_h_sync(0, 0) });
            if let Some(lines) = measured.v_sync().filter(|lines| *lines >= LONG_VSYNC) {
                exam.note_signal(format!(
                    "VSYNC lasts {lines} lines. A TVP7002 is reported to misbehave on an MDA's 16-line VSYNC: \
                     if the picture is unsteady, shorten the pulse before it reaches the chip"
                ));
            }
        }
        Reading::Garbled if external && clocks == 0 && lines != 0 => exam.require(
            |r: SyncMux| r.with_reference(ReferenceSource::Internal),
            "the external reference counts nothing, so no mode can be found until EXT_CLK has a clock or the internal one is used",
        ),
        Reading::Garbled if clocks != 0 => {
            exam.note_signal(format!("there is sync, but no video signal has a line count of {lines}"));
            return Some(lines);
        }
        Reading::Garbled => exam.note_signal("there is sync, but the chip has counted no lines"),
        _ => exam.note_signal("the selected input has no sync: check the source, the cable, and 19h and 1Ah"),
    }
    None
}
