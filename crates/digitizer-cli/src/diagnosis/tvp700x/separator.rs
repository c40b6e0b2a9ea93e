//! Sync that shares a wire: the SOG filter, the coast, the Macrovision stripper and the separator.

use super::Board;
use crate::diagnosis::exam::Exam;
use crate::diagnosis::reference::{Planner, Reference};
use crate::diagnosis::source::{Modes, is_television};
use tvp7002::regs::*;
use tvp7002::{Timing, Variant, modes};

/// The lowest thresholds of register 11h's table.
const SEPARATOR_MINIMA: [(Timing, u8); 10] = [
    (modes::CTA_720X480I_60, 0x1F),
    (modes::CTA_720X480_60, 0x10),
    (modes::CTA_720X576I_50, 0x20),
    (modes::CTA_720X576_50, 0x11),
    (modes::CTA_1280X720_60, 0x1B),
    (modes::CTA_1280X720_50, 0x37),
    (modes::CTA_1920X1080I_60, 0x0E),
    (modes::CTA_1920X1080I_50, 0x21),
    (modes::CTA_1920X1080_60, 0x08),
    (modes::CTA_1920X1080_50, 0x1B),
];

/// The shortest period of the clock that the separator counts, in seconds.
const FASTEST_CLOCK: f64 = 133e-9;

/// `garbled` is the line count, if that is absurd.
pub(super) fn check<V: Variant>(
    exam: &mut Exam,
    board: &Board<V>,
    reference: &Reference,
    garbled: Option<u16>,
) {
    // These settings follow the sync alone, so any mode that fits it will do.
    let likely = exam
        .signal
        .as_ref()
        .map(Modes::of)
        .unwrap_or_default()
        .likely;
    let modes = reference
        .best()
        .map(|best| best.mode)
        .into_iter()
        .chain(likely);
    let with_plan = |mode: Timing| Some((mode, board.plan(&mode, None)?));
    let found = modes.filter_map(with_plan).next();
    let mode = found.as_ref().map(|(mode, _)| *mode);
    let Some((_, planned)) = found.or_else(|| with_plan(modes::CTA_720X576_50)) else {
        return;
    };
    if board.is_on_green() {
        check_filter(exam, &planned);
    }
    // This comes before the coast is cured, which would hide that the chip is as a reset left it.
    check_threshold(exam, &planned, mode, garbled);
    if exam.signal.is_some() {
        check_stripper(exam, &planned);
    }
    if let Some(mode) = mode {
        check_coast(exam, &planned, &mode);
    }
}

fn check_filter(exam: &mut Exam, planned: &[u8]) {
    const SYMPTOM: &str = "the SOG filter is bypassed, as after a reset, so noise or a colour burst can pass for sync, and lines jitter";
    if !exam.is(|r: SyncMux| r.sog_filter() == SogFilter::Bypass) {
        return;
    }
    // A few registers out of many are too little to tell a set-up from a chip that is only measuring.
    if exam.dump().has([SogThresholdAndClamp::ADDRESS]) {
        let mut image = exam.dump().image();
        SyncMux::load(&image)
            .with_sog_filter(SyncMux::load(planned).sog_filter())
            .store(&mut image);
        // After a change to sync on green, the filter is a part of that cure.
        let source = Some(SyncControl::ADDRESS).filter(|address| exam.was_cured(*address));
        exam.adopt_whole(
            &image,
            source.into_iter().chain([SyncMux::ADDRESS]),
            SYMPTOM,
        );
    } else {
        exam.note(format!("{SYMPTOM}: see bits 7:6 of 1Ah"));
    }
}

fn check_coast(exam: &mut Exam, planned: &[u8], mode: &Timing) {
    if exam.is(|r: PllAndClampControl| r.coast_source() == CoastSource::External) {
        return;
    }
    exam.require(
        |r: SyncProcessing| r.with_coast_disabled(false),
        "the coast is off, so the PLL follows the pulses of the vertical interval, and the top of the picture bends",
    );
    if exam.is(|r: PreCoast| r.lines() == 0) {
        exam.adopt(planned, [PreCoast::ADDRESS],
            "with no pre-coast the PLL may follow the pulses of the vertical interval, so the top of the picture bends");
    }
    let (Some(before), Some(after)) = (exam.register::<PreCoast>(), exam.register::<PostCoast>())
    else {
        return;
    };
    let (before, after) = (before.lines(), after.lines());
    let wanted = (
        PreCoast::load(planned).lines(),
        PostCoast::load(planned).lines(),
    );
    let is_unstripped = exam.is(|r: SyncProcessing| !r.stripper());
    if is_television(mode) && is_unstripped && (before < wanted.0 || after < wanted.1) {
        exam.adopt(planned, [PreCoast::ADDRESS, PostCoast::ADDRESS],
            "neither the coast nor the stripper keeps the equalising pulses from the PLL, so the top of the picture bends");
    } else if (before, after) != wanted {
        exam.note(format!(
            "the coast is {before} lines before VSYNC and {after} after. If the top of the picture bends, try {} and {}, as the driver has for {mode}",
            wanted.0, wanted.1
        ));
    }
}

fn check_stripper(exam: &mut Exam, planned: &[u8]) {
    let (Some(width), Some(pulse)) = (
        exam.register::<StripperWidth>(),
        exam.register::<HsyncWidth>(),
    ) else {
        return;
    };
    let (width, pulse) = (width.clocks(), pulse.clocks());
    if width >= pulse || !exam.is(|r: SyncProcessing| r.stripper()) {
        return;
    }
    let symptom = format!(
        "the Macrovision stripper's {width} clocks do not cover the sync pulse's {pulse}, so the clamp and the ALC land in the wrong place"
    );
    if SyncProcessing::load(planned).stripper() && StripperWidth::load(planned).clocks() >= pulse {
        exam.adopt(planned, [StripperWidth::ADDRESS], symptom);
    } else {
        exam.require(|r: SyncProcessing| r.with_stripper(false), symptom);
    }
}

fn check_threshold(exam: &mut Exam, planned: &[u8], mode: Option<Timing>, garbled: Option<u16>) {
    let Some(threshold) = exam.register::<SeparatorThreshold>().map(|r| r.clocks()) else {
        return;
    };
    let wanted = SeparatorThreshold::load(planned).clocks();
    let seconds = f64::from(threshold) * FASTEST_CLOCK;
    let is_low = match (garbled, mode) {
        (Some(lines), _) => lines < 100,
        (None, Some(mode)) => {
            let pulse = f64::from(mode.horizontal().sync) / f64::from(mode.pixel_hz());
            let is_under_table =
                |(known, least): &(Timing, u8)| known.same_raster(&mode) && threshold < *least;
            seconds <= pulse || SEPARATOR_MINIMA.iter().any(is_under_table)
        }
        // As it was left by a reset, which is too low for several formats.
        (None, None) => {
            threshold == SeparatorThreshold::RESET.clocks()
                && exam.is(|r: PreCoast| r == PreCoast::RESET)
        }
    };
    let rate = exam.signal.and_then(|signal| signal.line_rate_hz());
    let fault = if is_low && threshold < wanted {
        "is too low, so horizontal pulses can pass for VSYNC"
    } else if threshold > wanted && rate.is_some_and(|hz| seconds * f64::from(hz) > 1.1) {
        "is longer than a line, so VSYNC can be missed"
    } else if threshold > wanted && garbled.is_some() && !is_low {
        "finds no VSYNC"
    } else {
        if garbled.is_some() {
            let other = if is_low {
                "a higher one, such as 75h"
            } else {
                "a lower one, such as 2Ch"
            };
            exam.note(format!(
                "the sync separator fails at a threshold of {threshold:02X}h: try {other}, in 11h"
            ));
        }
        return;
    };
    exam.adopt(
        planned,
        [SeparatorThreshold::ADDRESS],
        format!(
            "the sync separator's threshold of {threshold:02X}h {fault}, and the picture rolls"
        ),
    );
}
