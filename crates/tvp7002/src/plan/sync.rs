//! Coast, the SOG filter, the sync separator, the Macrovision stripper and the sync outputs.

use super::{Image, Mode};
use crate::regs::*;
use crate::{Level, Refusal, Rule, SyncType, Timing};
use digitizer_core::driver::{max, min, ratio, unwrap_or};
use digitizer_core::require;

pub(super) const OWNED: &[(u8, u8)] = &[
    (HsoutWidth::ADDRESS, 0xFF),
    (SyncControl::ADDRESS, 0x24),
    (SeparatorThreshold::ADDRESS, 0xFF),
    (PreCoast::ADDRESS, 0xFF),
    (PostCoast::ADDRESS, 0xFF),
    (SyncProcessing::ADDRESS, 0x08),
    (StripperWidth::ADDRESS, 0xFF),
];

/// Inside the range of every format in register 11h's table.
const SEPARATOR_USUAL: u8 = 0x44;
/// That table's middle for 15 kHz, for the long pulses of some arcade boards.
const SEPARATOR_WIDE: u8 = 0x75;
/// Its middle for 1080i, for lines too short to hold the usual one.
const SEPARATOR_NARROW: u8 = 0x2C;

/// The separator counts on the internal clock, which can be this fast.
pub(crate) const FASTEST_INTERNAL_HZ: u32 = 7_500_000;

/// The threshold to try when this one gives an absurd line count.
pub(crate) const fn next_separator(threshold: u8) -> u8 {
    match threshold {
        SEPARATOR_USUAL => SEPARATOR_WIDE,
        SEPARATOR_WIDE => SEPARATOR_NARROW,
        _ => SEPARATOR_USUAL,
    }
}

pub(super) const fn plan(mode: &Mode<'_>, image: &mut Image) -> Result<(), Refusal> {
    let (config, timing) = (mode.config, mode.timing);
    if !matches!(config.input.sync_type(), SyncType::Separate) {
        require!(Rule::FieldRate, timing.field_rate_hz(), 40, ..);
    }
    if config.is_on_green() {
        let filter = if mode.is_15_khz {
            SogFilter::Mhz2_5
        } else {
            SogFilter::Mhz10
        };
        SyncMux::load(image).with_sog_filter(filter).store(image);
    }
    // This override holds with no mode too, since the threshold is needed to measure.
    let threshold = unwrap_or(config.overrides.separator_threshold, separator(timing));
    SeparatorThreshold::from_bits(threshold).store(image);
    plan_coast(mode, image);
    plan_outputs(mode, image);
    plan_stripper(mode, image)
}

/// Table 14. It has no row for progressive 15 kHz, where 3 and 3 upset some consoles.
const fn plan_coast(mode: &Mode<'_>, image: &mut Image) {
    let is_console = mode.is_15_khz && !mode.timing.is_interlaced();
    let is_television = mode.is_standard_definition && !is_console;
    let (before, after) = unwrap_or(
        mode.overrides.coast,
        if is_television { (3, 3) } else { (1, 0) },
    );
    PreCoast::from_bits(before).store(image);
    PostCoast::from_bits(after).store(image);
}

const fn separator(timing: &Timing) -> u8 {
    let pulse = (timing.horizontal().sync as u32, timing.h_total() as u32);
    let (rate, interlaced) = (timing.line_rate_hz(), timing.is_interlaced());
    let separation = Separation::of(rate, pulse, interlaced);
    if separation.suits(SEPARATOR_USUAL) {
        SEPARATOR_USUAL
    } else {
        separation.middle()
    }
}

/// The thresholds that tell a line's pulse from a vertical one lie between these.
#[derive(Clone, Copy)]
pub(crate) struct Separation {
    low: u32,
    high: u32,
}

impl Separation {
    /// For lines whose pulse is `sync` parts of `total`.
    ///
    /// A threshold must outlast a horizontal pulse on the fastest internal clock, 7.5 MHz, and fall
    /// short of a vertical one, which is half a line if interlaced, on a slow one, 6 MHz.
    pub(crate) const fn of(line_rate_hz: u32, (sync, total): (u32, u32), interlaced: bool) -> Self {
        let period = if interlaced { total / 2 } else { total };
        Self {
            low: ratio(ratio(FASTEST_INTERNAL_HZ, line_rate_hz) * sync, total) + 1,
            high: ratio(
                ratio(6_000_000, line_rate_hz) * period.saturating_sub(sync),
                total,
            ),
        }
    }

    pub(crate) const fn is_too_short(self, threshold: u8) -> bool {
        threshold as u32 <= self.low
    }

    pub(crate) const fn suits(self, threshold: u8) -> bool {
        !self.is_too_short(threshold) && (threshold as u32) < self.high
    }

    /// One of the datasheet's if it suits, as it then stays the same when a count flips.
    pub(crate) const fn best(self) -> u8 {
        if self.suits(SEPARATOR_USUAL) {
            SEPARATOR_USUAL
        } else if self.suits(SEPARATOR_WIDE) {
            SEPARATOR_WIDE
        } else {
            self.middle()
        }
    }

    /// A pulse of a quarter of the line leaves no room for interlace, and must still be outlasted.
    const fn middle(self) -> u8 {
        min(max((self.low + self.high) / 2, self.low + 1), 255) as u8
    }
}

/// The width is the sync pulse on the fastest reference, plus the line tolerance. That gives table
/// 15's SD rows, or up to two more, if each pulse is taken to be 576i's: 2/27 of a line.
const fn plan_stripper(mode: &Mode<'_>, image: &mut Image) -> Result<(), Refusal> {
    let (config, timing) = (mode.config, mode.timing);
    let (sync, total) = (timing.horizontal().sync as u32, timing.h_total() as u32);
    let (hz, permille) = config.reference();
    let line = ratio(hz + hz / 1000 * permille, timing.line_rate_hz());
    let pulse = ratio(line * sync + total - 1, total);
    let is_separate = matches!(config.input.sync_type(), SyncType::Separate);
    let width = match mode.overrides.stripper_width {
        Some(width) => width as u32,
        // A stripper that cannot cover the pulse would misplace the clamp.
        None if mode.is_standard_definition && !is_separate && pulse <= widest(line) => {
            let longest_pulse = max(pulse, ratio(2 * line + 26, 27));
            min(longest_pulse + config.line_tolerance as u32, widest(line))
        }
        None => 0,
    };
    SyncProcessing::RESET.with_stripper(width != 0).store(image);
    if width != 0 {
        require!(Rule::StripperWidth, width, pulse, widest(line));
        StripperWidth::from_bits(width as u8).store(image);
    }
    Ok(())
}

/// Widens a stripper that was planned for the config's line tolerance, if the image has a greater one.
pub(super) fn cover_tolerance(mode: &Mode<'_>, image: &mut Image) {
    let more = LineTolerance::load(image)
        .into_bits()
        .saturating_sub(mode.config.line_tolerance);
    if SyncProcessing::load(image).stripper() && mode.overrides.stripper_width.is_none() {
        let planned = u32::from(StripperWidth::load(image).clocks());
        let line = ratio(mode.config.reference().0, mode.timing.line_rate_hz());
        let width = max(planned, min(planned + u32::from(more), widest(line)));
        StripperWidth::from_bits(width as u8).store(image);
    }
}

/// The widest stripper in a line of this many reference clocks.
const fn widest(line: u32) -> u32 {
    min(line / 2, 255)
}

const fn plan_outputs(mode: &Mode<'_>, image: &mut Image) {
    let (h, v) = (mode.timing.horizontal(), mode.timing.vertical());
    let (hsout, vsout) = unwrap_or(mode.config.polarities, (h.polarity, v.polarity));
    SyncControl::load(image)
        .with_hsout_polarity(Level::high_if(hsout.is_positive()))
        .with_vsout_polarity(Level::high_if(vsout.is_positive()))
        .store(image);
    let width = min(h.sync as u32 * mode.scale, 255) as u8;
    HsoutWidth::from_bits(unwrap_or(mode.overrides.hsout_width, width)).store(image);
}
