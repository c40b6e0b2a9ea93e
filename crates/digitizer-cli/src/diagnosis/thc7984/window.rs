//! Data enable, and the VSOUT from which it counts its lines.

use crate::diagnosis::exam::Exam;
use crate::diagnosis::framing::Framing;
use crate::diagnosis::framing::Known;
use crate::diagnosis::reference::Reference;
use crate::diagnosis::window::{check_edges, check_rows};
use std::ops::RangeInclusive;
use thc7984::Timing;
use thc7984::regs::*;

const EDGES: RangeInclusive<u8> = DeStartHigh::ADDRESS..=DeWidthLow::ADDRESS;
const PORCHES: [u8; 2] = [BlankFrontPorch::ADDRESS, BlankBackPorch::ADDRESS];
const VSOUT: [u8; 2] = [VsoutStart::ADDRESS, VsoutWidth::ADDRESS];

/// A porch that is planned so long may be longer than its register holds.
const LONGEST_PORCH: u8 = 127;

pub(super) fn is_used(exam: &Exam) -> bool {
    exam.is(|r: OutputPins| r.field_pin() == Ok(FieldPin::DataEnable))
}

pub(super) fn known(exam: &Exam) -> Known {
    let dump = exam.dump();
    // The datasheet gives two sets of reset values for R28 to R2B, and one is all zero.
    let is_blank = (DeWidthHigh::ADDRESS..=BlankBackPorch::ADDRESS)
        .all(|address| dump.get(address) == Some(0));
    let counts = |was_written: bool| is_used(exam) || was_written && !is_blank;
    Known {
        hsout: exam.was_written([HsoutWidth::ADDRESS]),
        edges: dump.has(EDGES) && counts(exam.was_written(EDGES)),
        rows: dump.has(PORCHES) && dump.has(VSOUT) && counts(exam.was_written(PORCHES)),
    }
}

pub(super) fn framing(image: &[u8], timing: &Timing) -> Framing {
    let vsout = VsoutStart::load(image);
    let (start, width): (i32, i32) = if vsout.automatic() {
        (0, timing.vertical().sync.into())
    } else {
        (vsout.lines().into(), VsoutWidth::load(image).lines().into())
    };
    let field = [
        start - i32::from(BlankFrontPorch::load(image).lines()),
        start + width + i32::from(BlankBackPorch::load(image).lines()),
    ];
    Framing {
        samples: DIVIDER.get(image),
        hsout: HsoutWidth::load(image).pixels(),
        start: DE_START.get(image),
        stop: DE_START.get(image) + DE_WIDTH.get(image),
        rows: [field; 2],
    }
}

pub(super) fn check(exam: &mut Exam, reference: &Reference) {
    const NO_WIDTH: &str = "data enable has no width, so no picture is marked";
    let is_empty = known(exam).edges && DE_WIDTH.get(&exam.dump().image()) == 0;
    let Some(best) = reference.best() else {
        if is_empty {
            exam.note(format!(
                "{NO_WIDTH}: `plan` gives the window for your timing"
            ));
        }
        return;
    };
    if is_empty {
        exam.adopt_whole(
            &best.planned,
            [DeWidthHigh::ADDRESS, DeWidthLow::ADDRESS],
            NO_WIDTH,
        );
    } else {
        check_edges(exam, best, EDGES);
    }
    let is_automatic = exam.is(|r: VsoutStart| r.automatic());
    let vsout = VSOUT.into_iter().filter(|_| !is_automatic);
    let planned = PORCHES.map(|address| best.planned.get(usize::from(address)).copied());
    if !planned.contains(&Some(LONGEST_PORCH)) {
        check_rows(exam, best, PORCHES.into_iter().chain(vsout));
    }

    let (mode, wanted) = (best.mode, best.mode.vertical().sync);
    let pulse = exam.signal.and_then(|signal| signal.v_sync());
    if let Some(lines) =
        pulse.filter(|lines| is_used(exam) && is_automatic && u16::from(*lines) != wanted)
    {
        exam.adopt(&best.planned, VSOUT, format!(
            "data enable counts from a VSOUT that follows the source's VSYNC of {lines} lines, where {mode} has {wanted}, so the picture has the wrong height"
        ));
    }
}
