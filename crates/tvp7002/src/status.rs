//! From the status registers to a measurement.

use crate::regs::{CLOCKS_PER_LINE, LINES_PER_FRAME, LinesHigh, LinesLow, SyncStatus, VsyncWidth};
use crate::{Config, Level, Measurement, Polarity, Reading, SyncType};
use core::fmt;

/// One look at the sync inputs and the counters. No register reports the PLL's lock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status {
    reference_hz: u32,
    permille: u8,
    expected: SyncType,
    sync: SyncStatus,
    counts: [u8; 6],
}

impl Status {
    /// The status of a chip with this config, from its registers 14h and 37h to 3Ch.
    pub const fn new(config: &Config, sync: SyncStatus, counts: [u8; 6]) -> Self {
        let (reference_hz, permille) = config.reference();
        Self {
            reference_hz,
            permille: permille as u8,
            expected: config.input.sync_type(),
            sync,
            counts,
        }
    }

    /// Activity and polarity on each selected sync pin.
    pub const fn sync(&self) -> SyncStatus {
        self.sync
    }

    /// The kind of sync on the selected pins, whatever the config expects (table 5).
    pub const fn sync_type(&self) -> Option<SyncType> {
        match (self.sync.hsync_detected(), self.sync.vsync_detected()) {
            (true, true) => Some(SyncType::Separate),
            (true, false) => Some(SyncType::Composite),
            _ if self.sync.sog_detected() => Some(SyncType::OnGreen),
            _ => None,
        }
    }

    /// Whether the source carries Macrovision's false sync pulses.
    pub const fn macrovision(&self) -> bool {
        LinesHigh::from_bits(self.counts[1]).macrovision()
    }

    /// The raw count of lines in a frame.
    pub const fn lines_per_frame(&self) -> u16 {
        LINES_PER_FRAME.get_from(LinesLow::ADDRESS, &self.counts)
    }

    /// The raw count of reference clocks in a line.
    pub const fn clocks_per_line(&self) -> u16 {
        CLOCKS_PER_LINE.get_from(LinesLow::ADDRESS, &self.counts)
    }

    /// The raw count of reference clocks in HSYNC.
    pub(crate) const fn hsync_clocks(&self) -> u8 {
        self.counts[4]
    }

    /// Whether the sync that the config expects is there. HSOUT and the counters can run on
    /// without it, so only the activity bits tell.
    pub(crate) const fn is_active(sync: SyncStatus, expected: SyncType) -> bool {
        match expected {
            SyncType::OnGreen => sync.sog_detected(),
            SyncType::Composite => sync.hsync_detected(),
            SyncType::Separate => sync.hsync_detected() && sync.vsync_detected(),
        }
    }

    /// The lines' rate and pulse, which the chip times even when it can count no frame.
    pub(crate) const fn lines_alone(&self) -> Option<Measurement> {
        let clocks = self.clocks_per_line() as u32;
        if !matches!(clocks, 8..4095) {
            return None;
        }
        let lines = self.lines_per_frame();
        // The flag can be wrong before the PLL locks, and no frame so short is interlaced.
        let interlaced = lines >= 400 && !LinesHigh::from_bits(self.counts[1]).progressive();
        let one_count = 1000 / clocks + 1;
        // Counts are rounded down, and table 16's widths are up to two off the standards.
        let half_count = Measurement::LINE as u32 / 2;
        let share = (2 * self.hsync_clocks() as u32 + 1) * half_count / clocks;
        let measured = Measurement::new(lines, interlaced)
            .with_line_rate(
                self.reference_hz / clocks,
                self.permille as u16 + one_count as u16,
            )
            .with_h_sync(share as u16, (6 * half_count / clocks) as u16);
        Some(measured)
    }

    /// What it says of the source. The counters do not latch, so one reading can be torn.
    pub const fn reading(&self) -> Reading {
        if !Self::is_active(self.sync, self.expected) {
            return Reading::Absent;
        }
        let (Some(measured), 100..4095) = (self.lines_alone(), self.lines_per_frame()) else {
            return Reading::Garbled;
        };
        let measured = measured.with_v_sync(VsyncWidth::from_bits(self.counts[5]).lines());
        // On fewer wires the polarity bits tell nothing of the mode.
        Reading::Signal(if matches!(self.expected, SyncType::Separate) {
            measured.with_polarities(
                Polarity::positive_if(matches!(self.sync.hsync_polarity(), Level::High)),
                Polarity::positive_if(matches!(self.sync.vsync_polarity(), Level::High)),
            )
        } else {
            measured
        })
    }
}

/// Prints such as `750 lines, progressive, 45.000 kHz`, or why there is no such reading.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.reading(), self.sync_type()) {
            (Reading::Signal(measured), _) => measured.fmt(f),
            (Reading::Garbled, _) => f.write_str("sync, with counts that are no video signal's"),
            (Reading::Absent, Some(_)) => f.write_str("sync of another kind than the input's"),
            (Reading::Absent, None) => f.write_str("no sync"),
        }
    }
}
