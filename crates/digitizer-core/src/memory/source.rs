//! How a memory tells one source from another.

use digitizer_timing::{Measurement, Polarity};

const INTERLACED: u8 = 0x01;
const HSYNC_POSITIVE: u8 = 0x02;
const VSYNC_POSITIVE: u8 = 0x04;
const TRI_LEVEL: u8 = 0x08;

/// A source's sync. What the chip did not measure is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Source {
    pub(super) line_rate_hz: u32,
    pub(super) lines: u16,
    /// In 4096ths of a line, as is its tolerance.
    pub(super) h_sync: u16,
    pub(super) h_sync_tolerance: u16,
    pub(super) v_sync: u8,
    pub(super) flags: u8,
}

impl Source {
    fn of(measured: &Measurement) -> Self {
        let (hsync, vsync) = measured
            .polarities()
            .unwrap_or((Polarity::Negative, Polarity::Negative));
        let flag = |is_set: bool, bit: u8| if is_set { bit } else { 0 };
        Self {
            line_rate_hz: measured.line_rate_hz().unwrap_or(0),
            lines: measured.lines(),
            h_sync: measured.h_sync().unwrap_or(0),
            h_sync_tolerance: measured.h_sync_tolerance(),
            v_sync: measured.v_sync().unwrap_or(0),
            flags: flag(measured.is_interlaced(), INTERLACED)
                | flag(hsync.is_positive(), HSYNC_POSITIVE)
                | flag(vsync.is_positive(), VSYNC_POSITIVE)
                | flag(measured.tri_level() == Some(true), TRI_LEVEL),
        }
    }
}

/// A source that is there, as a memory looks it up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Key {
    pub(super) source: Source,
    /// The line rate as it would be measured before the reference was calibrated.
    uncalibrated_hz: u32,
    lines_spread: u16,
    v_sync_spread: u8,
}

impl Key {
    pub(crate) fn of(measured: &Measurement, uncalibrated_hz: u32) -> Self {
        Self {
            source: Source::of(measured),
            uncalibrated_hz,
            lines_spread: measured.lines_spread().into(),
            v_sync_spread: measured.v_sync_spread(),
        }
    }

    /// How far a stored source is from this one, if each of its counts is within one. A
    /// measurement's tolerance is three counts, and a 64th of the rate is a count of the fastest line
    /// on the slowest reference. The line count matters most.
    pub(super) fn distance(&self, stored: &Source) -> Option<u32> {
        let source = &self.source;
        let lines_off = source.lines.abs_diff(stored.lines);
        let most_hz = stored.line_rate_hz / 64;
        let off = |hz: u32| Some(hz.abs_diff(stored.line_rate_hz)).filter(|off| *off <= most_hz);
        let rate_off =
            off(source.line_rate_hz).or(off(self.uncalibrated_hz).map(|off| off + most_hz))?;
        let is_near = source.flags == stored.flags
            && lines_off <= self.lines_spread.max(1)
            && source.v_sync.abs_diff(stored.v_sync) <= self.v_sync_spread + 1
            && source.h_sync.abs_diff(stored.h_sync) <= stored.h_sync_tolerance / 2;
        is_near.then_some((u32::from(lines_off) << 20).saturating_add(rate_off))
    }

    /// Whether the entry that is nearest is this source's own. One with a line more or less may be
    /// another machine's, and is only borrowed.
    pub(super) const fn owns(&self, stored: &Source) -> bool {
        self.source.lines == stored.lines || self.lines_spread > 1
    }
}
