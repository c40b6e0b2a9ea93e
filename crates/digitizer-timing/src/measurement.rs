//! What a chip can tell of a source.

use crate::Polarity;
use bitfield_struct::bitfield;
use core::fmt;

/// What a measurement says beside its counts.
#[bitfield(u8, debug = false)]
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Flags {
    alternating: bool,
    has_polarities: bool,
    h_positive: bool,
    v_positive: bool,
    has_tri_level: bool,
    tri_level: bool,
    v_sync_wavers: bool,
    __: bool,
}

/// A measurement of a source's sync, with its uncertainty. Only the line count and the scan are
/// required: identification uses whatever else is there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Measurement {
    pub(crate) line_rate_hz: u32,
    pub(crate) rate_permille: u16,
    pub(crate) lines: u16,
    pub(crate) h_sync: u16,
    pub(crate) h_sync_tolerance: u16,
    pub(crate) v_sync: u8,
    pub(crate) lines_spread: u8,
    pub(crate) interlaced: bool,
    pub(crate) flags: Flags,
}

impl Measurement {
    /// The length of a whole line, in the unit of [`h_sync`](Self::h_sync).
    pub const LINE: u16 = 4096;

    /// A source with this many lines in a whole frame.
    pub const fn new(lines: u16, interlaced: bool) -> Self {
        Self {
            line_rate_hz: 0,
            rate_permille: 0,
            lines,
            h_sync: 0,
            h_sync_tolerance: 0,
            v_sync: 0,
            lines_spread: 0,
            interlaced,
            flags: Flags::new(),
        }
    }

    /// Replaces the line count.
    #[must_use]
    pub const fn with_lines(mut self, lines: u16) -> Self {
        self.lines = lines;
        self
    }

    /// Adds the line rate, which may be off by `permille` thousandths. Zero Hz takes it away.
    #[must_use]
    pub const fn with_line_rate(mut self, hz: u32, permille: u16) -> Self {
        self.line_rate_hz = hz;
        self.rate_permille = permille;
        self
    }

    /// Adds the horizontal sync pulse's share of the line, and how far that may be off, both in
    /// 4096ths. As a share, it does not depend on the reference clock. Zero takes it away.
    #[must_use]
    pub const fn with_h_sync(mut self, share: u16, tolerance: u16) -> Self {
        self.h_sync = share;
        self.h_sync_tolerance = tolerance;
        self
    }

    /// Adds the vertical sync pulse's length. Zero takes it away.
    #[must_use]
    pub const fn with_v_sync(mut self, lines: u8) -> Self {
        self.v_sync = lines;
        self
    }

    /// Adds the polarities. They mean something only where sync has two wires.
    #[must_use]
    pub const fn with_polarities(mut self, h: Polarity, v: Polarity) -> Self {
        self.flags = (self.flags.with_has_polarities(true))
            .with_h_positive(h.is_positive())
            .with_v_positive(v.is_positive());
        self
    }

    /// Adds whether the sync on green is tri-level.
    #[must_use]
    pub const fn with_tri_level(mut self, tri_level: bool) -> Self {
        self.flags = self
            .flags
            .with_has_tri_level(true)
            .with_tri_level(tri_level);
        self
    }

    /// Says that composite colour alternates by line, as PAL's does.
    #[must_use]
    pub const fn with_line_alternation(mut self, alternating: bool) -> Self {
        self.flags.set_alternating(alternating);
        self
    }

    /// Lines in a whole frame.
    pub const fn lines(&self) -> u16 {
        self.lines
    }

    /// Whether a frame is two fields.
    pub const fn is_interlaced(&self) -> bool {
        self.interlaced
    }

    /// See [`with_line_alternation`](Self::with_line_alternation).
    pub const fn is_line_alternating(&self) -> bool {
        self.flags.alternating()
    }

    /// Lines a second.
    pub const fn line_rate_hz(&self) -> Option<u32> {
        if self.line_rate_hz == 0 {
            None
        } else {
            Some(self.line_rate_hz)
        }
    }

    /// How many thousandths the line rate may be off.
    pub const fn line_rate_permille(&self) -> u16 {
        self.rate_permille
    }

    /// Whether the line rate is known to 2 %, as it is from any reference but an uncalibrated one.
    pub(crate) const fn is_rate_precise(&self) -> bool {
        self.rate_permille <= 20
    }

    /// The horizontal sync pulse's share of the line, in 4096ths.
    pub const fn h_sync(&self) -> Option<u16> {
        if self.h_sync == 0 {
            None
        } else {
            Some(self.h_sync)
        }
    }

    /// How far the horizontal sync pulse's share may be off, in 4096ths of a line.
    pub const fn h_sync_tolerance(&self) -> u16 {
        self.h_sync_tolerance
    }

    /// The vertical sync pulse, in lines.
    pub const fn v_sync(&self) -> Option<u8> {
        if self.v_sync == 0 {
            None
        } else {
            Some(self.v_sync)
        }
    }

    /// The horizontal and the vertical polarity.
    pub const fn polarities(&self) -> Option<(Polarity, Polarity)> {
        if !self.flags.has_polarities() {
            return None;
        }
        Some((
            Polarity::positive_if(self.flags.h_positive()),
            Polarity::positive_if(self.flags.v_positive()),
        ))
    }

    /// Whether the sync on green is tri-level.
    pub const fn tri_level(&self) -> Option<bool> {
        if self.flags.has_tri_level() {
            Some(self.flags.tri_level())
        } else {
            None
        }
    }

    /// `timing`, with the kind of sync on green that was measured, if any was. HDTV from a PC or a
    /// console often has bi-level sync.
    pub const fn adapt(&self, timing: &crate::Timing) -> crate::Timing {
        match self.tri_level() {
            Some(tri_level) => timing.with_tri_level(tri_level),
            None => *timing,
        }
    }

    const fn scan(&self) -> &'static str {
        if self.is_interlaced() {
            "interlaced"
        } else {
            "progressive"
        }
    }
}

/// For the family's drivers, and no part of the stable API.
#[doc(hidden)]
impl Measurement {
    /// Says that the line count wavers by up to so many lines either way.
    #[must_use]
    pub const fn with_lines_spread(mut self, lines: u8) -> Self {
        self.lines_spread = lines;
        self
    }

    /// Says that VSYNC's width wavers.
    #[must_use]
    pub const fn with_wavering_v_sync(self) -> Self {
        self.with_v_sync_wavering(true)
    }

    /// Says whether it does.
    #[must_use]
    pub const fn with_v_sync_wavering(mut self, wavers: bool) -> Self {
        self.flags.set_v_sync_wavers(wavers);
        self
    }

    /// Takes the line rate from one measurement, and HSYNC's width from another.
    #[must_use]
    pub const fn with_line_of(self, rate: &Self, pulse: &Self) -> Self {
        self.with_line_rate(rate.line_rate_hz, rate.rate_permille)
            .with_h_sync(pulse.h_sync, pulse.h_sync_tolerance)
    }

    /// By how many lines the line count wavers either way.
    pub const fn lines_spread(&self) -> u8 {
        self.lines_spread
    }

    /// By how many lines VSYNC's width is taken to waver either way.
    pub const fn v_sync_spread(&self) -> u8 {
        if self.flags.v_sync_wavers() { 3 } else { 0 }
    }

    /// Whether the polarities, the kind of sync on green and the line alternation are the other's.
    pub const fn has_marks_of(&self, other: &Self) -> bool {
        self.flags.with_v_sync_wavers(false).0 == other.flags.with_v_sync_wavers(false).0
    }
}

/// Prints such as `750 lines, progressive, 45.000 kHz`.
impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} lines, {}", self.lines, self.scan())?;
        match self.line_rate_hz() {
            Some(hz) => write!(f, ", {}.{:03} kHz", hz / 1000, hz % 1000),
            None => f.write_str(", line rate not measured"),
        }
    }
}

impl fmt::Debug for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Measurement")
            .field("lines", &self.lines)
            .field("interlaced", &self.is_interlaced())
            .field("line_rate_hz", &self.line_rate_hz())
            .field("line_rate_permille", &self.rate_permille)
            .field("h_sync", &self.h_sync())
            .field("v_sync", &self.v_sync())
            .field("polarities", &self.polarities())
            .field("tri_level", &self.tri_level())
            .field("line_alternating", &self.is_line_alternating())
            .finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Measurement {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "{} lines, {=str}, {} Hz",
            self.lines,
            self.scan(),
            self.line_rate_hz()
        );
    }
}
