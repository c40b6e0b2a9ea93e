//! AVID and the vertical blanking, which place embedded sync and data enable (table 8).

use super::{Image, Mode};
use crate::regs::*;
use crate::{Refusal, Rule};
use digitizer_core::driver::{max, min, unwrap_or};
use digitizer_core::{attempt, require};

pub(super) const OWNED: &[(u8, u8)] = &[
    (AvidStartLow::ADDRESS, 0xFF),
    (AvidStartHigh::ADDRESS, 0x3F),
    (AvidStopLow::ADDRESS, 0xFF),
    (AvidStopHigh::ADDRESS, 0x1F),
    (Field0BlankOffset::ADDRESS, 0xFF),
    (Field1BlankOffset::ADDRESS, 0xFF),
    (Field0BlankDuration::ADDRESS, 0xFF),
    (Field1BlankDuration::ADDRESS, 0xFF),
    (Field0Start::ADDRESS, 0xFF),
    (Field1Start::ADDRESS, 0xFF),
];

/// The samples that embedded sync's EAV code adds to the window.
const EAV_SAMPLES: u32 = 4;

pub(super) const fn plan(mode: &Mode<'_>, image: &mut Image) -> Result<(), Refusal> {
    attempt!(plan_horizontal(mode, image));
    plan_vertical(mode, image)
}

const fn plan_horizontal(mode: &Mode<'_>, image: &mut Image) -> Result<(), Refusal> {
    let (config, h) = (mode.config, mode.timing.horizontal());
    let total = mode.timing.h_total() as u32 * mode.scale;
    let active = h.active as u32 * mode.scale;
    require!(
        Rule::OddWidth,
        active.is_multiple_of(2) || !config.is_subsampled()
    );

    let start = delay(mode) + (h.sync as u32 + h.back as u32) * mode.scale;
    // The window must be even.
    let stop = start + active + active % 2 + code_samples(mode);
    let computed = (wrap(start, total), wrap(stop, total));
    let (start, stop) = unwrap_or(mode.overrides.active_window, computed);
    require!(
        Rule::ActiveWindow,
        max(start as u32, stop as u32),
        ..=total - 1
    );
    let width = wrap(total + stop as u32 - start as u32, total);
    require!(Rule::OddWidth, width.is_multiple_of(2));

    // SAV and EAV need AVID's edges in the blanking too. Data enable must not have them.
    AvidStartHigh::RESET
        .with_idle_in_blanking(has_data_enable(mode) && !config.is_embedded())
        .store(image);
    let _ = AVID_START.set(image, start);
    let _ = AVID_STOP.set(image, stop);
    Ok(())
}

const fn plan_vertical(mode: &Mode<'_>, image: &mut Image) -> Result<(), Refusal> {
    let (timing, v) = (mode.timing, mode.timing.vertical());
    let shorter = v.blanking();
    let longer = if timing.is_interlaced() {
        shorter + 1
    } else {
        shorter
    };
    let is_used = mode.config.is_embedded() || has_data_enable(mode);
    if is_used && mode.overrides.vertical_blanking.is_none() {
        require!(Rule::VerticalBlanking, longer, ..=255);
    }
    let (blanking, field_starts) = if follows_bt656(mode) {
        // That row's blanking starts three lines later than the mode's, and moves with the picture.
        let offset = min(v.front.saturating_sub(3) as u32, 255) as u8;
        (([offset; 2], [19, 19]), [2, 1])
    } else {
        let offset = min(v.front as u32, 255) as u8;
        (
            (
                [offset; 2],
                [min(shorter, 255) as u8, min(longer, 255) as u8],
            ),
            [0, 0],
        )
    };

    let (offsets, durations) = unwrap_or(mode.overrides.vertical_blanking, blanking);
    Field0BlankOffset::from_bits(offsets[0]).store(image);
    Field1BlankOffset::from_bits(offsets[1]).store(image);
    Field0BlankDuration::from_bits(durations[0]).store(image);
    Field1BlankDuration::from_bits(durations[1]).store(image);
    let starts = unwrap_or(mode.overrides.field_starts, field_starts);
    Field0Start::RESET.with_lines(starts[0]).store(image);
    Field1Start::RESET.with_lines(starts[1]).store(image);
    Ok(())
}

/// The samples from where AVID counts to where the timing does, on their way through the chip.
pub(super) const fn delay(mode: &Mode<'_>) -> u32 {
    let h = mode.timing.horizontal();
    let is_480p_or_576p = mode.is_standard_definition
        && !mode.is_15_khz
        && mode.scale == 1
        && matches!(h.sync, 62..=64);
    let pipeline = match (mode.config.is_subsampled(), mode.config.is_on_green()) {
        // The datasheet gives no figure for 4:4:4. These are from TI's own settings.
        (false, true) => 8,
        (false, false) => 2,
        // Figure 6 has 4:2:2 take 21 clocks longer.
        (true, false) => 23,
        // Table 8 departs from its formula for 480p, and TI's settings do so for 576p as well.
        (true, true) if is_480p_or_576p => 25,
        (true, true) => 27,
    };
    pipeline + mode.overhang
}

/// The samples of AVID that are not the picture's.
pub(super) const fn code_samples(mode: &Mode<'_>) -> u32 {
    if mode.config.is_embedded() {
        EAV_SAMPLES
    } else {
        0
    }
}

/// Whether it is table 8's 480i row, whose 487 lines follow BT.656 and not the analog blanking.
pub(super) const fn follows_bt656(mode: &Mode<'_>) -> bool {
    let (timing, v) = (mode.timing, mode.timing.vertical());
    let is_480i =
        timing.is_interlaced() && mode.is_15_khz && timing.v_total() == 525 && v.active == 480;
    is_480i && mode.config.is_embedded()
}

const fn has_data_enable(mode: &Mode<'_>) -> bool {
    matches!(mode.config.pins.field_pin(), Ok(FieldPin::DataEnable))
}

/// A sample's place in its line.
pub(super) const fn wrap(sample: u32, total: u32) -> u16 {
    match sample.checked_rem(total) {
        Some(wrapped) => wrapped as u16,
        None => 0,
    }
}
