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
    pub(super) fn of(measured: &Measurement) -> Self {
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

    /// Whether each count is within one of the other's. A measurement's tolerance is three
    /// counts, and a 64th of the rate is a count of the fastest line on the slowest reference.
    pub(super) fn is_near(&self, other: &Self) -> bool {
        self.flags == other.flags
            && self.lines.abs_diff(other.lines) <= 1
            && self.v_sync.abs_diff(other.v_sync) <= 1
            && self.h_sync.abs_diff(other.h_sync) <= self.h_sync_tolerance / 2
            && self.line_rate_hz.abs_diff(other.line_rate_hz) <= self.line_rate_hz / 64
    }

    /// Whether they are near, and have the very same line count.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.lines == other.lines && self.is_near(other)
    }
}
