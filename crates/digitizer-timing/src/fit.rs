//! How a timing differs from a measurement.

use crate::{Measurement, Polarity, Timing, div};

/// VESA lets a source's clock be 0.5 % off, and 59.94 Hz passes for 60.
const SOURCE_PERMILLE: u32 = 7;

/// Consoles and arcade boards keep only loosely to 262 or 312 lines and to television's rate.
const CONSOLE_LINES: u32 = 8;
const CONSOLE_PERMILLE: u32 = 42;

/// All that a timing's sync shows. A list of these can be worked out while compiling.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    line_rate_hz: u32,
    lines: u16,
    /// In 4096ths of a line.
    h_sync: u16,
    v_sync: u16,
    polarities: (Polarity, Polarity),
    is_interlaced: bool,
    is_tri_level: bool,
}

impl Signature {
    /// That of a timing.
    pub const fn of(timing: &Timing) -> Self {
        let (h, v) = (timing.horizontal(), timing.vertical());
        Self {
            line_rate_hz: timing.line_rate_hz(),
            lines: timing.v_total(),
            h_sync: div(
                h.sync as u32 * Measurement::LINE as u32,
                timing.h_total() as u32,
            ) as u16,
            v_sync: v.sync,
            polarities: (h.polarity, v.polarity),
            is_interlaced: timing.is_interlaced(),
            is_tri_level: timing.is_tri_level(),
        }
    }
}

/// How HSYNC's measured width compares with a timing's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    /// Within the measurement's tolerance, or not measured.
    Agrees,
    /// Within a quarter of the timing's pulse.
    Near,
    Far,
}

/// The differences that do not rule a timing out. What was not measured is off by nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit {
    pub(crate) lines_off: u32,
    /// The lines by which the frame and VSYNC are off, and which their wavering explains.
    pub(crate) excused: u32,
    /// In thousandths of the measured rate.
    pub(crate) rate_off: u32,
    /// Even a loose reference at its limit does not explain the rate. The source must be off too.
    pub(crate) is_rate_strained: bool,
    /// In 4096ths of a line.
    pub(crate) hsync_off: u32,
    pub(crate) hsync: Width,
    pub(crate) vsync_off: u32,
    /// How many of the polarities and the tri-level mark are not the timing's.
    pub(crate) contradictions: u8,
}

impl Fit {
    /// `None` if the scan, the line count or the line rate rules the timing out.
    pub(crate) fn of(timing: &Timing, measured: &Measurement) -> Option<Self> {
        Self::of_signature(&Signature::of(timing), measured)
    }

    pub(crate) fn of_signature(timing: &Signature, measured: &Measurement) -> Option<Self> {
        let lines = u32::from(timing.lines);
        let lines_apart = lines.abs_diff(measured.lines.into());
        let lines_off = lines_apart.saturating_sub(measured.lines_spread.into());
        let (lines_allowed, source_permille) = if lines < 400 {
            (CONSOLE_LINES, CONSOLE_PERMILLE)
        } else {
            (1, SOURCE_PERMILLE)
        };
        if timing.is_interlaced != measured.is_interlaced()
            || lines_apart > lines_allowed.max(measured.lines_spread.into())
        {
            return None;
        }

        // With no line rate, the division gives zero.
        let hz = measured.line_rate_hz;
        let rate_off = div(timing.line_rate_hz.abs_diff(hz).min(1 << 22) * 1000, hz);
        if rate_off > u32::from(measured.rate_permille) + source_permille {
            return None;
        }

        let (mut hsync_off, mut hsync) = (0, Width::Agrees);
        if let Some(width) = measured.h_sync() {
            let share = u32::from(timing.h_sync);
            hsync_off = share.abs_diff(width.into());
            if hsync_off > measured.h_sync_tolerance.into() {
                hsync = if hsync_off > share / 4 {
                    Width::Far
                } else {
                    Width::Near
                };
            }
        }

        let mut contradictions = u8::from(measured.tri_level() == Some(!timing.is_tri_level));
        if let Some((hsync, vsync)) = measured.polarities() {
            contradictions +=
                u8::from(hsync != timing.polarities.0) + u8::from(vsync != timing.polarities.1);
        }
        let vsync_apart = measured
            .v_sync()
            .map_or(0, |lines| u32::from(timing.v_sync).abs_diff(lines.into()));
        let vsync_off = vsync_apart.saturating_sub(measured.v_sync_spread().into());
        Some(Self {
            lines_off,
            excused: lines_apart - lines_off + vsync_apart - vsync_off,
            rate_off,
            is_rate_strained: !measured.is_rate_precise()
                && rate_off >= measured.rate_permille.into(),
            hsync_off,
            hsync,
            vsync_off,
            contradictions,
        })
    }

    /// As [`of`](Self::of), without the allowance for consoles.
    pub(crate) fn closely(timing: &Timing, measured: &Measurement) -> Option<Self> {
        let permille = u32::from(measured.rate_permille) + SOURCE_PERMILLE;
        Self::of(timing, measured).filter(|fit| fit.lines_off <= 1 && fit.rate_off <= permille)
    }
}
