//! AVID and the vertical blanking, which place embedded sync and data enable (table 8).

use super::{Image, Mode};
use crate::config::overrides::{BLANKING, WINDOW};
use crate::regs::*;
use crate::{Output, Refusal, Rule, SyncType};
use digitizer_bus::driver::{max, min};
use digitizer_bus::require;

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

/// Table 8's 480i row, 44h to 49h, which follows BT.656 and not the analog blanking.
const BLANKING_480I: [u8; 6] = [1, 1, 19, 19, 2, 1];

pub(super) const fn plan(mode: &Mode<'_>, image: &mut Image) -> Result<(), Refusal> {
    let (timing, overrides, scale) = (mode.timing, mode.overrides, mode.scale);
    let (h, v, interlaced) = (
        timing.horizontal(),
        timing.vertical(),
        timing.is_interlaced(),
    );
    let format = OutputFormat::load(image);
    let (total, active) = (timing.h_total() as u32 * scale, h.active as u32 * scale);
    require!(Rule::OddWidth, active % 2 == 0 || !format.subsampled());

    let is_480 = timing.v_total() == 525 && v.active == 480 && mode.standard_definition;
    let start = delay(mode) + (h.sync as u32 + h.back as u32) * scale + mode.overhang;
    // The window must be even, and the EAV code takes four samples.
    let stop = start + active + active % 2 + 4 * format.embedded_sync() as u32;
    let start = overrides.wide_or(WINDOW, wrap(start, total));
    let stop = overrides.wide_or(WINDOW + 2, wrap(stop, total));
    require!(Rule::ActiveWindow, max(start, stop), ..=total - 1);
    require!(
        Rule::OddWidth,
        (stop + if stop < start { total } else { 0 } - start) % 2 == 0
    );
    // SAV and EAV need AVID's edges in the blanking too. Data enable must not have them.
    let data_enable = matches!(mode.config.pins.field_pin(), Ok(FieldPin::DataEnable));
    AvidStartHigh::RESET
        .with_idle_in_blanking(data_enable && !format.embedded_sync())
        .store(image);
    let _ = AVID_START.set(image, start as u16 % 8192);
    let _ = AVID_STOP.set(image, stop as u16 % 8192);

    let longer = v.blanking() + interlaced as u32;
    if (format.embedded_sync() || data_enable) && !overrides.has(BLANKING) {
        require!(Rule::VerticalBlanking, longer, ..=255);
    }
    let (front, shorter) = (min(v.front as u32, 255) as u8, min(v.blanking(), 255) as u8);
    let computed = [front, front, shorter, min(longer, 255) as u8, 0, 0];
    let lines = if is_480 && interlaced && format.embedded_sync() {
        &BLANKING_480I
    } else {
        &computed
    };
    // The field starts' slots follow the blanking's, as their registers do.
    let mut index = 0;
    while index < lines.len() {
        let address = Field0BlankOffset::ADDRESS as usize + index;
        image[address] = overrides.or(BLANKING + index, lines[index] as u32) as u8;
        index += 1;
    }
    Ok(())
}

/// The samples by which the pixels lag behind the count from HSYNC.
const fn delay(mode: &Mode<'_>) -> u32 {
    let h = mode.timing.horizontal();
    let is_525_line =
        mode.standard_definition && mode.scale == 1 && h.active == 720 && h.sync == 62;
    match (mode.config.output(), mode.config.input.sync_type()) {
        // The datasheet gives no figure for 4:4:4. These are from TI's own settings.
        (Output::Rgb444 | Output::YCbCr444, SyncType::OnGreen) => 8,
        (Output::Rgb444 | Output::YCbCr444, _) => 2,
        // Table 8 departs from its formula for 480i and 480p. 240p stays where 480i is.
        _ if is_525_line && mode.timing.line_rate_hz() < 17_000 => 30,
        _ if is_525_line => 25,
        _ => 27,
    }
}

const fn wrap(sample: u32, total: u32) -> u32 {
    match sample.checked_rem(total) {
        Some(wrapped) => wrapped,
        None => 0,
    }
}
