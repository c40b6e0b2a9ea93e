//! What a chip can tell of a source.

use crate::Polarity;
use core::fmt;

const INTERLACED: u8 = 1;
const ALTERNATING: u8 = 2;
// Each of these holds two bits: 0 is not measured, 1 is no, 2 is yes.
const H_POSITIVE: u8 = 2;
const V_POSITIVE: u8 = 4;
const TRI_LEVEL: u8 = 6;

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
    pub(crate) flags: u8,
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
            flags: interlaced as u8 * INTERLACED,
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
    #[inline(always)]
    pub const fn with_polarities(self, h: Polarity, v: Polarity) -> Self {
        self.with_answer(H_POSITIVE, h.is_positive())
            .with_answer(V_POSITIVE, v.is_positive())
    }

    /// Adds whether the sync on green is tri-level.
    #[must_use]
    pub const fn with_tri_level(self, tri_level: bool) -> Self {
        self.with_answer(TRI_LEVEL, tri_level)
    }

    /// Says that composite colour alternates by line, as PAL's does.
    #[must_use]
    pub const fn with_line_alternation(mut self, alternating: bool) -> Self {
        self.flags = self.flags & !ALTERNATING | (alternating as u8 * ALTERNATING);
        self
    }

    #[inline(always)]
    const fn with_answer(mut self, shift: u8, yes: bool) -> Self {
        self.flags = self.flags & !(3 << shift) | (1 + yes as u8) << shift;
        self
    }

    const fn answer(&self, shift: u8) -> Option<bool> {
        match self.flags >> shift & 3 {
            0 => None,
            code => Some(code == 2),
        }
    }

    /// One if the answer is known and is not `yes`. Its low bit means no, and its high bit yes.
    #[inline(always)]
    const fn denies(&self, shift: u8, yes: bool) -> u32 {
        (self.flags as u32) << yes as u32 >> (shift + 1) & 1
    }

    /// How many of the measured polarities and the tri-level flag contradict these.
    pub(crate) const fn contradictions(&self, h: Polarity, v: Polarity, tri_level: bool) -> u32 {
        self.denies(H_POSITIVE, h.is_positive())
            + self.denies(V_POSITIVE, v.is_positive())
            + self.denies(TRI_LEVEL, tri_level)
    }

    /// Lines in a whole frame.
    pub const fn lines(&self) -> u16 {
        self.lines
    }

    /// Whether a frame is two fields.
    pub const fn is_interlaced(&self) -> bool {
        self.flags & INTERLACED != 0
    }

    /// See [`with_line_alternation`](Self::with_line_alternation).
    pub const fn is_line_alternating(&self) -> bool {
        self.flags & ALTERNATING != 0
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

    /// The horizontal sync pulse's share of the line, in 4096ths.
    pub const fn h_sync(&self) -> Option<u16> {
        if self.h_sync == 0 {
            None
        } else {
            Some(self.h_sync)
        }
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
        match (self.answer(H_POSITIVE), self.answer(V_POSITIVE)) {
            (Some(h), Some(v)) => Some((Polarity::positive_if(h), Polarity::positive_if(v))),
            _ => None,
        }
    }

    /// Whether the sync on green is tri-level.
    pub const fn tri_level(&self) -> Option<bool> {
        self.answer(TRI_LEVEL)
    }

    /// `timing`, with the kind of sync on green that was measured, if any was. HDTV from a PC or a
    /// console often has bi-level sync.
    pub const fn adapt(&self, timing: &crate::Timing) -> crate::Timing {
        let listed = timing.is_tri_level();
        timing.with_tri_level(listed ^ (self.denies(TRI_LEVEL, listed) != 0))
    }

    const fn scan(&self) -> &'static str {
        if self.is_interlaced() {
            "interlaced"
        } else {
            "progressive"
        }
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
