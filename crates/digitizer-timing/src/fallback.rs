//! A timing for a source of which only the sync is known.

use crate::{Axis, Measurement, Polarity, TELEVISION_HZ, Timing, div};

/// The most samples in a line that every chip's divider holds.
const MOST_SAMPLES: u32 = 4032;

/// The fewest samples in a line. The densest usual sources, an Amiga in super-high resolution among
/// them, have about 1,820 pixels.
const FEWEST_SAMPLES: u32 = 1920;

/// The clocks to choose from. Each lies far enough inside one of the TVP700x's VCO ranges for a line
/// rate that is 7 % off.
const CLOCKS_MHZ: [u8; 7] = [32, 50, 64, 80, 100, 120, 152];

/// The back porch, which holds the chip's clamp. The shorter one fits in an MDA's, which is a
/// hundredth of the line.
const CLAMP_SAMPLES: u32 = 32;
const SHORT_CLAMP_SAMPLES: u32 = 24;

// These three are in 4096ths of a line.
/// What is taken for HSYNC where the chip does not measure it. Hardly any picture starts sooner
/// after the leading edge than this and the clamp.
const ASSUMED_HSYNC: u16 = Measurement::LINE / 32;
/// A pulse this long leaves little back porch, as an MDA's does.
const LONG_HSYNC: u16 = Measurement::LINE / 7;
/// A longer pulse than this overlaps the picture, as an early Macintosh's does.
const LONGEST_HSYNC: u16 = Measurement::LINE / 5;

/// `None` if the line rate was not measured, or the counts are no video signal's.
pub(crate) fn timing(measured: &Measurement, max_hz: u32) -> Option<Timing> {
    let rate = measured
        .line_rate_hz()
        .filter(|rate| (5_000..500_000).contains(rate))?;
    let total = samples_per_line(measured, rate, max_hz);
    let negative = (Polarity::Negative, Polarity::Negative);
    let (h_polarity, v_polarity) = measured.polarities().unwrap_or(negative);
    let h = horizontal(measured, total, h_polarity)?;
    let v = vertical(measured, v_polarity)?;
    let mut timing = Timing::build(total * rate, h, v, measured.is_interlaced()).ok()?;
    timing.marks.set_fallback(true);
    Some(timing)
}

/// More samples than any usual source of this kind has pixels, as far as `max_hz` allows.
fn samples_per_line(measured: &Measurement, rate: u32, max_hz: u32) -> u32 {
    // A 16:9 picture with a formula's blanking has 2.4 pixels in a line for each line in a frame.
    let wanted = FEWEST_SAMPLES.max(u32::from(measured.lines) * 12 / 5);
    let mut totals = CLOCKS_MHZ
        .iter()
        .map(|mhz| div(u32::from(*mhz) * 1_000_000, rate));
    let enough = totals
        .find(|total| *total >= wanted)
        .unwrap_or(MOST_SAMPLES);
    // The source may be faster than it was measured to be.
    let fastest_rate = rate + rate * u32::from(measured.rate_permille.min(1000)) / 1000;
    // In coarse steps, a count that is off by one seldom gives another total.
    enough.min(div(max_hz, fastest_rate)).min(MOST_SAMPLES) / 32 * 32
}

/// The window is all of the line but the pulse and the clamp.
fn horizontal(measured: &Measurement, total: u32, polarity: Polarity) -> Option<Axis> {
    let share = measured
        .h_sync()
        .unwrap_or(ASSUMED_HSYNC)
        .min(LONGEST_HSYNC);
    let sync = (total * u32::from(share) / u32::from(Measurement::LINE)).max(1);
    let has_room = match measured.h_sync() {
        Some(share) => share < LONG_HSYNC,
        None => measured.line_rate_hz < TELEVISION_HZ,
    };
    let back = if has_room {
        CLAMP_SAMPLES
    } else {
        SHORT_CLAMP_SAMPLES
    };
    let rest = total.checked_sub(sync + back)?;
    // 4:2:2 needs an even width.
    Some(Axis::new(
        (rest - rest % 2) as u16,
        (rest % 2) as u16,
        sync as u16,
        back as u16,
        polarity,
    ))
}

/// The window is all of the frame but the pulse, and the lines after it on which a chip cannot clamp.
fn vertical(measured: &Measurement, polarity: Polarity) -> Option<Axis> {
    // A sync separator can stretch the pulse, and no real one is over a twentieth of the frame.
    let longest = (measured.lines / 20).clamp(1, 63);
    let sync = u16::from(measured.v_sync().unwrap_or(3)).min(longest);
    let back = match (measured.tri_level(), measured.is_interlaced()) {
        (Some(true), _) => 12,
        // Television's equalising pulses.
        (_, true) => 3,
        _ => 0,
    };
    let active = if measured.is_interlaced() {
        measured.lines().checked_sub(2 * (sync + back) + 1)? / 2 * 2
    } else {
        measured.lines().checked_sub(sync + back)?
    };
    Some(Axis::new(active, 0, sync, back, polarity))
}
