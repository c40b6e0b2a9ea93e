//! Coast, the sync separator, the Macrovision stripper and the sync outputs.

use super::{Image, Mode};
use crate::config::overrides::{COAST, HSOUT_WIDTH, STRIPPER};
use crate::regs::*;
use crate::{Level, Refusal, Rule, SyncType};
use digitizer_bus::driver::{max, min, ratio};
use digitizer_bus::require;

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
pub(crate) const SEPARATOR_USUAL: u8 = 0x44;
/// That table's middle for 15 kHz, for the long pulses of some arcade boards.
pub(crate) const SEPARATOR_WIDE: u8 = 0x75;
/// Its middle for 1080i, for lines too short to hold the usual one.
const SEPARATOR_NARROW: u8 = 0x2C;

/// The threshold to try when this one gives an absurd line count.
pub(crate) const fn next_separator(threshold: u8) -> u8 {
    match threshold {
        SEPARATOR_USUAL => SEPARATOR_WIDE,
        SEPARATOR_WIDE => SEPARATOR_NARROW,
        _ => SEPARATOR_USUAL,
    }
}

pub(super) const fn plan(mode: &Mode<'_>, image: &mut Image) -> Result<(), Refusal> {
    let (config, timing, overrides) = (mode.config, mode.timing, mode.overrides);
    let (sync, total) = (timing.horizontal().sync as u32, timing.h_total() as u32);
    let (rate, sync_type) = (timing.line_rate_hz(), config.input.sync_type());
    if !matches!(sync_type, SyncType::Separate) {
        require!(Rule::FieldRate, timing.field_rate_hz(), 40, i32::MAX);
    }

    // Table 14. It has no row for progressive 15 kHz, where 3 and 3 upset some consoles.
    let is_console = rate < 17_000 && !timing.is_interlaced();
    let (before, after) = if mode.standard_definition && !is_console {
        (3, 3)
    } else {
        (1, 0)
    };
    PreCoast::from_bits(overrides.or(COAST, before) as u8).store(image);
    PostCoast::from_bits(overrides.or(COAST + 1, after) as u8).store(image);

    if matches!(sync_type, SyncType::OnGreen) {
        let filter = if rate < 17_000 {
            SogFilter::Mhz2_5
        } else {
            SogFilter::Mhz10
        };
        SyncMux::load(image).with_sog_filter(filter).store(image);
    }

    // The threshold must outlast a horizontal pulse on the fastest internal clock, 7.5 MHz, and
    // fall short of a vertical one, which is half a line if interlaced, on a slow one, 6 MHz.
    let low = ratio(ratio(7_500_000, rate) * sync, total) + 1;
    let broad = (total >> timing.is_interlaced() as u32).saturating_sub(sync);
    let high = ratio(ratio(6_000_000, rate) * broad, total);
    let usual = SEPARATOR_USUAL as u32;
    let threshold = if low < usual && usual < high {
        usual
    } else {
        min((low + high) / 2, 255)
    };
    SeparatorThreshold::from_bits(threshold as u8).store(image);

    // The sync pulse on the fastest reference, plus the line tolerance. That gives table 15's SD rows,
    // or up to two more, if each pulse is taken to be 576i's: 2/27 of a line.
    let (hz, permille) = config.reference();
    let line = ratio(hz + hz / 1000 * permille, rate);
    let pulse = ratio(line * sync + total - 1, total);
    let stripped = mode.standard_definition && !matches!(sync_type, SyncType::Separate);
    let width = min(
        max(pulse, ratio(2 * line + 26, 27)) + config.line_tolerance as u32,
        line / 2,
    );
    let width = overrides.or(STRIPPER, if stripped { width } else { 0 });
    SyncProcessing::RESET.with_stripper(width != 0).store(image);
    if width != 0 {
        require!(Rule::StripperWidth, width, pulse, min(line / 2, 255));
        StripperWidth::from_bits(width as u8).store(image);
    }

    let (hsout, vsout) = if config.choices.fixed_polarities() {
        (config.choices.hsout_high(), config.choices.vsout_high())
    } else {
        (
            timing.horizontal().polarity.is_positive(),
            timing.vertical().polarity.is_positive(),
        )
    };
    let control = SyncControl::load(image).with_hsout_polarity(Level::high_if(hsout));
    control
        .with_vsout_polarity(Level::high_if(vsout))
        .store(image);
    HsoutWidth::from_bits(overrides.or(HSOUT_WIDTH, min(sync * mode.scale, 255)) as u8)
        .store(image);
    Ok(())
}
