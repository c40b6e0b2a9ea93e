//! Where sync comes from, and what the counters say of it.

use super::plain_config;
use crate::board::setup::sync_name;
use crate::diagnosis::{Request, exam::Exam, source};
use thc7984::regs::*;
use thc7984::{Catalogue, Input, Level, Reading, Status, SyncType};

/// Returns the sync that is there, or else the one that is set.
pub(super) fn check(exam: &mut Exam, request: &Request) -> Option<SyncType> {
    let present = measure(exam, request);
    let sync = set_sync(exam).or(present);
    if sync == Some(SyncType::OnGreen) {
        check_slicer(exam, present);
    }
    if sync.is_some_and(|sync| sync != SyncType::Separate) {
        check_coast(exam);
    }
    if present == Some(SyncType::Separate)
        && sync == present
        && let Some(status) = exam.register::<SyncStatus>()
        && exam.is(|r: SyncPolarity| r.hsync() != status.hsync_polarity())
    {
        exam.require(
            |r: SyncPolarity| r.with_automatic_inputs(true),
            "HSYNC's polarity is forced against the source's, so the clamp lands in the picture, which streaks",
        );
    }
    sync
}

fn set_sync(exam: &Exam) -> Option<SyncType> {
    let select = exam
        .register::<InputSelect>()
        .filter(|r| !r.automatic_sync())?;
    Some(match select.sync() {
        SyncSelect::Separate => SyncType::Separate,
        SyncSelect::Composite => SyncType::Composite,
        SyncSelect::BiLevel | SyncSelect::TriLevel => SyncType::OnGreen,
    })
}

/// Returns the sync that the port has.
fn measure(exam: &mut Exam, request: &Request) -> Option<SyncType> {
    let Some(image) = exam.image_with(PortStatus::ADDRESS..=LinesLow::ADDRESS) else {
        exam.note_signal("the dump lacks some of R2C to R2F, so it says nothing of the source");
        return None;
    };
    let bytes = std::array::from_fn(|index| image[usize::from(PortStatus::ADDRESS) + index]);
    let config = plain_config().with_input(Input::rgbhv(Port::Zero).with_automatic_sync());
    let on = |port| Status::new(&config, port, bytes);
    let selected = exam.register::<InputSelect>().map(|r| r.port());
    let mut ports = selected.into_iter().chain([Port::Zero, Port::One]);
    let Some((mut status, present)) =
        ports.find_map(|port| Some((on(port), on(port).sync_type()?)))
    else {
        exam.note_signal("the selected port has no sync: check the source and the cable");
        return None;
    };
    exam.require(
        |r: InputSelect| r.with_port(status.port()),
        "the selected port has no sync and the other one has, so there is no picture",
    );
    // A port with sync on its HSYNC pin may have it on green as well.
    let is_idle = |set: &SyncType| {
        (*set as u8) < present as u8 || *set != present && status.quarter_lines() == 0
    };
    if let Some(set) = set_sync(exam).filter(is_idle) {
        exam.require(
            |r: InputSelect| r.with_automatic_sync(true),
            format!(
                "the chip waits for {}, but the source has {}, so the PLL has nothing to follow",
                sync_name(set),
                sync_name(present)
            ),
        );
    }

    let is_timed = exam.dump().has(PeriodHigh::ADDRESS..=PeriodLow::ADDRESS)
        && !exam.is(|r: PeriodControl| !r.reference_clock());
    match (is_timed.then(|| LINE_PERIOD.get(&image)), request.refclk) {
        (Some(count @ 1..), Some(hz)) => status = status.with_period(count, hz),
        (Some(1..), None) => exam.note_signal(
            "the chip has timed the lines: give its reference with --refclk to get their rate",
        ),
        _ => exam
            .note("the chip has not timed the lines, so modes that differ only in rate look alike"),
    }
    if let Reading::Signal(measured) = status.reading() {
        let frame = Status::as_frame(measured);
        let counts_frames =
            source::standard(&measured).is_empty() && Catalogue::STANDARD.detect(&frame).is_some();
        source::identify(exam, request, if counts_frames { frame } else { measured });
    } else {
        let count = status.quarter_lines();
        exam.note_signal(format!(
            "there is sync, but no video signal has a count of {count} in quarter lines"
        ));
    }
    Some(present)
}

fn check_slicer(exam: &mut Exam, present: Option<SyncType>) {
    let Some(select) = exam.register::<InputSelect>() else {
        return;
    };
    if present == Some(SyncType::OnGreen)
        && !select.automatic_sync()
        && exam.is(|r: SyncStatus| r.tri_level())
    {
        exam.require(
            |r: InputSelect| r.with_sync(SyncSelect::TriLevel),
            "the chip slices bi-level sync, but the source has tri-level sync, so the clamp lands in the pulse and the picture streaks",
        );
    }
    if exam.is(|r: InputSelect| r.sync() == SyncSelect::TriLevel)
        && exam.is(|r: SyncPolarity| !r.automatic_inputs())
    {
        exam.require(
            |r: SyncPolarity| r.with_hsync(Level::Low),
            "tri-level sync needs an active-low HSYNC, or the PLL follows the wrong edge",
        );
    }
    exam.require(
        |r: SlicerPower| match select.port() {
            Port::Zero => r.with_port0(true),
            Port::One => r.with_port1(true),
        },
        "the selected port's SOG slicer is powered down, so no sync is found",
    );
    if exam.is(|r: SogSlicer| r.filter() == Ok(SogFilter::Off)) {
        exam.note(
            "the SOG filter is off, so noise or a colour burst can pass for sync: see R1A[5:4]",
        );
    }
}

fn check_coast(exam: &mut Exam) {
    let pulse = exam.signal.and_then(|signal| signal.v_sync()).unwrap_or(1);
    let is_internal = !exam.is(|r: TimingSources| r.pll_coast() == Source::External);
    if is_internal && exam.is(|r: PostCoast| r.lines() < pulse) {
        exam.require(
            |r: PreCoast| r.with_automatic(true),
            "the coast ends before VSYNC does, so the PLL follows the vertical pulses, and the top of the picture bends",
        );
    }
}
