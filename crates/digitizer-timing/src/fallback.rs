//! A timing for a source of which only the sync is known.

use crate::{Axis, Measurement, Polarity, Timing, div};

/// The most samples in a line that every chip's divider holds.
const MOST_SAMPLES: u32 = 4032;

/// The shortest back porch that holds a chip's clamp.
const CLAMP_SAMPLES: u32 = 20;

/// What is taken for HSYNC where the chip does not measure it, in 4096ths of a line. Hardly any
/// picture starts sooner after the leading edge than this and the clamp.
const ASSUMED_HSYNC: u16 = Measurement::LINE / 25;

/// A pulse that is longer than VGA's leaves little back porch, as an MDA's does.
const LONG_HSYNC: u16 = Measurement::LINE / 8;

/// A clock that gives more samples than any usual source at this line rate has pixels. Each lies
/// far enough inside one of the TVP700x's VCO ranges for a line rate that is 7 % off.
const fn clock_hz(line_rate_hz: u32) -> u32 {
    match line_rate_hz {
        ..17_500 => 32_500_000,
        17_500..33_500 => 54_000_000,
        33_500..54_000 => 104_000_000,
        _ => u32::MAX,
    }
}

/// `None` if the line rate was not measured, or the counts are no video signal's.
pub(crate) fn timing(measured: &Measurement, max_hz: u32) -> Option<Timing> {
    let rate = measured
        .line_rate_hz()
        .filter(|rate| (5_000..500_000).contains(rate))?;
    // The source may be faster than it was measured to be.
    let fastest_rate = rate + rate / 1000 * u32::from(measured.line_rate_permille().min(1000));
    // In coarse steps, a count that is off by one seldom gives another total.
    let total = (div(clock_hz(rate), rate) / 64 * 64)
        .min(div(max_hz, fastest_rate) / 8 * 8)
        .min(MOST_SAMPLES);

    let (h_polarity, v_polarity) = measured
        .polarities()
        .unwrap_or((Polarity::Negative, Polarity::Negative));
    let (h, v) = (
        horizontal(measured, total, h_polarity)?,
        vertical(measured, v_polarity)?,
    );
    let mut timing = Timing::build(total * rate, h, v, measured.is_interlaced()).ok()?;
    timing.marks.set_fallback(true);
    Some(measured.adapt(&timing))
}

/// The window is all of the line but the pulse and the clamp.
fn horizontal(measured: &Measurement, total: u32, polarity: Polarity) -> Option<Axis> {
    let share = measured.h_sync().unwrap_or(ASSUMED_HSYNC);
    let sync = (total * u32::from(share) / u32::from(Measurement::LINE)).max(1);
    let has_room = measured.h_sync().is_some_and(|share| share < LONG_HSYNC);
    let back = (if has_room { total / 50 } else { total / 100 }).max(CLAMP_SAMPLES);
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
    let sync = u16::from(measured.v_sync().unwrap_or(3).min(63));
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
