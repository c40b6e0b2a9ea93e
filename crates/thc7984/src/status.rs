//! From the status registers to a measurement.

use crate::regs::{LinesHigh, PortStatus, PortSync, QUARTER_LINES, SyncStatus};
use crate::{Config, Input, Level, Measurement, Polarity, Port, Reading, SyncType};
use core::fmt;
use digitizer_core::driver::ratio;

/// One look at the sync processor. No register reports the PLL's lock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status {
    line_rate_hz: u32,
    permille: u16,
    port: Port,
    expected: Option<SyncType>,
    bytes: [u8; 5],
}

impl Status {
    /// The status of a chip with this config and on this port, from its R2C to R30.
    pub const fn new(config: &Config, port: Port, bytes: [u8; 5]) -> Self {
        Self {
            line_rate_hz: 0,
            permille: 0,
            port,
            expected: config.input.sync_type(),
            bytes,
        }
    }

    /// Adds the line rate from R32 to R34's count of a reference clock of up to 40 MHz.
    #[must_use]
    pub const fn with_period(self, count: u32, reference_hz: u32) -> Self {
        self.with_line_rate(line_rate(count, reference_hz), 1)
    }

    /// Adds a line rate from elsewhere, which may be off by `permille` thousandths.
    #[must_use]
    pub const fn with_line_rate(mut self, hz: u32, permille: u16) -> Self {
        (self.line_rate_hz, self.permille) = (hz, permille);
        self
    }

    /// The port in use.
    pub const fn port(&self) -> Port {
        self.port
    }

    /// The kind of sync on the port in use, whatever the config expects.
    pub const fn sync_type(&self) -> Option<SyncType> {
        self.sync_type_on(self.port)
    }

    /// The kind of sync on either port. Sync on green shows only where the port's
    /// [slicer](crate::Slicers) is powered.
    pub const fn sync_type_on(&self, port: Port) -> Option<SyncType> {
        let ports = PortStatus::from_bits(self.bytes[0]);
        match if matches!(port, Port::Zero) {
            ports.port0()
        } else {
            ports.port1()
        } {
            PortSync::Separate => Some(SyncType::Separate),
            PortSync::Composite => Some(SyncType::Composite),
            PortSync::OnVideo => Some(SyncType::OnGreen),
            PortSync::Absent => None,
        }
    }

    /// Whether an input's port, or either if it has none, has the input's kind of sync.
    pub(crate) fn has_sync_for(&self, input: &Input) -> bool {
        [Port::Zero, Port::One].into_iter().any(|port| {
            let present = self.sync_type_on(port);
            input.port().is_none_or(|wanted| wanted == port)
                && present.is_some()
                && (input.sync_type().is_none() || input.sync_type() == present)
        })
    }

    /// The polarities, and whether sync on green is tri-level.
    pub const fn sync(&self) -> SyncStatus {
        SyncStatus::from_bits(self.bytes[1])
    }

    /// The raw count of quarter lines.
    pub const fn quarter_lines(&self) -> u16 {
        QUARTER_LINES.get_from(PortStatus::ADDRESS, &self.bytes)
    }

    /// What it says of the source.
    ///
    /// The datasheet does not say whether an interlaced source's lines are counted by the field
    /// or by the frame. This takes a field; see [`as_frame`](Self::as_frame).
    pub const fn reading(&self) -> Reading {
        let Some(present) = self.sync_type() else {
            return Reading::Absent;
        };
        let used = match self.expected {
            Some(expected) => expected,
            None => present,
        };
        let interlaced = LinesHigh::from_bits(self.bytes[2]).interlaced();
        let fields = if interlaced { 2 } else { 1 };
        let lines = (self.quarter_lines() as u32 * fields + 2) / 4;
        // A port reports the first of separate, composite and on green that it has. One further
        // down may be there too, and only the counts can tell.
        if (used as u8) < present as u8 {
            return Reading::Absent;
        }
        if !matches!(lines, 100..8000) || self.permille != 0 && self.line_rate_hz == 0 {
            return if used as u8 == present as u8 {
                Reading::Garbled
            } else {
                Reading::Absent
            };
        }
        let measured = Measurement::new(lines as u16, interlaced)
            .with_line_rate(self.line_rate_hz, self.permille)
            .with_v_sync(((self.bytes[4] as u16 + 2) / 4) as u8);
        Reading::Signal(match used {
            SyncType::Separate => measured.with_polarities(
                Polarity::positive_if(matches!(self.sync().hsync_polarity(), Level::High)),
                Polarity::positive_if(matches!(self.sync().vsync_polarity(), Level::High)),
            ),
            SyncType::OnGreen if matches!(present, SyncType::OnGreen) => {
                measured.with_tri_level(self.sync().tri_level())
            }
            _ => measured,
        })
    }

    /// The other meaning of an interlaced [`reading`](Self::reading): that the chip counted a
    /// whole frame. `detect` and `poll` try it when no mode fits the first.
    pub const fn as_frame(measured: Measurement) -> Measurement {
        if measured.is_interlaced() {
            measured.with_lines(measured.lines().div_ceil(2))
        } else {
            measured
        }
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

/// Zero if the counter is empty or has run over.
pub(crate) const fn line_rate(count: u32, reference_hz: u32) -> u32 {
    if count >= 0xF_FFFF {
        0
    } else {
        ratio(reference_hz.saturating_mul(100), count)
    }
}
