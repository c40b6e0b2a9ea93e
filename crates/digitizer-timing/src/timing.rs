//! The timing of a video signal.

use crate::div;
use core::{fmt, num::NonZeroU32};

/// The direction of a sync pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Polarity {
    /// Active low.
    Negative,
    /// Active high.
    Positive,
}

impl Polarity {
    /// `Positive` if `positive`, else `Negative`.
    pub const fn positive_if(positive: bool) -> Self {
        if positive {
            Self::Positive
        } else {
            Self::Negative
        }
    }

    /// Whether it is `Positive`.
    pub const fn is_positive(self) -> bool {
        matches!(self, Self::Positive)
    }
}

/// One direction of a timing: pixels along a line, or lines down a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Axis {
    /// The picture.
    pub active: u16,
    /// From the picture to the sync pulse.
    pub front: u16,
    /// The sync pulse.
    pub sync: u16,
    /// From the sync pulse to the picture.
    pub back: u16,
    /// The pulse's direction, where sync has its own wires.
    pub polarity: Polarity,
}

impl Axis {
    /// An axis from its parts, in the order in which they pass.
    pub const fn new(active: u16, front: u16, sync: u16, back: u16, polarity: Polarity) -> Self {
        Self {
            active,
            front,
            sync,
            back,
            polarity,
        }
    }

    /// Both porches and the sync pulse.
    pub const fn blanking(&self) -> u32 {
        self.front as u32 + self.sync as u32 + self.back as u32
    }
}

/// Why some numbers are no timing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TimingError {
    /// A number is outside its range.
    #[non_exhaustive]
    OutOfRange {
        /// Which number.
        what: &'static str,
        /// Its value.
        value: u32,
        /// The nearest value that is allowed.
        limit: u32,
    },
    /// An interlaced frame's active lines, given here, do not split into two equal fields.
    OddInterlacedHeight(u16),
}

impl fmt::Display for TimingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange { what, value, limit } => {
                let side = if value < limit { "least" } else { "most" };
                write!(f, "{what} is {value}, and must be at {side} {limit}")
            }
            Self::OddInterlacedHeight(lines) => {
                write!(
                    f,
                    "an interlaced picture needs an even height, and {lines} is odd"
                )
            }
        }
    }
}

impl core::error::Error for TimingError {}

macro_rules! within {
    ($what:literal, $value:expr, $min:expr, $max:expr) => {
        let (value, min, max): (u32, u32, u32) = ($value, $min, $max);
        if value < min || value > max {
            let limit = if value < min { min } else { max };
            return Err($crate::TimingError::OutOfRange {
                what: $what,
                value,
                limit,
            });
        }
    };
}
pub(crate) use within;

const H_POSITIVE: u8 = 1;
const V_POSITIVE: u8 = 2;
const INTERLACED: u8 = 4;
const TRI_LEVEL: u8 = 8;
const REDUCED_NAME: u8 = 16;

/// How many numbers make up a [`Timing`].
pub(crate) const COLUMNS: usize = 10;

/// A validated video timing, in 20 bytes.
///
/// It prints as its name, such as `1280x720@60`, `1920x1080i@50` or `1440x900@60rb`.
///
/// ```
/// use digitizer_timing::{Axis, Polarity::Negative, Timing};
///
/// let arcade = Timing::new(
///     8_000_000,
///     Axis::new(384, 24, 40, 64, Negative),
///     Axis::new(224, 12, 3, 23, Negative),
/// )?;
/// assert_eq!((arcade.h_total(), arcade.v_total()), (512, 262));
/// assert_eq!(arcade.to_string(), "384x224@60");
/// # Ok::<(), digitizer_timing::TimingError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Timing {
    pixel_hz: NonZeroU32,
    h_active: u16,
    // The totals are wanted far more often than the two porches that they stand in for.
    h_total: u16,
    h_sync: u16,
    h_back: u16,
    v_active: u16,
    v_total: u16,
    /// The front porch in the top ten bits, the sync pulse in the low six.
    v_front_sync: u16,
    flags: u8,
    /// The rate in a standard's name, which is not always the nearest. Zero if there is none.
    named_hz: u8,
}

impl Timing {
    /// The most pixels in a line, and the most lines in a frame.
    pub const MAX_TOTAL: u32 = 16_383;

    /// A progressive timing.
    ///
    /// # Errors
    /// If the pixel clock is outside 1 MHz to 1 GHz, a picture or a sync pulse is empty, a total
    /// is over [`MAX_TOTAL`](Self::MAX_TOTAL), or the vertical sync or front porch is over 63 or
    /// 1023 lines.
    pub const fn new(pixel_hz: u32, h: Axis, v: Axis) -> Result<Self, TimingError> {
        Self::build(pixel_hz, h, v, false)
    }

    /// An interlaced timing. `v.active` counts the whole frame. The porches and the sync count
    /// the shorter field; the other field has one blank line more.
    ///
    /// # Errors
    /// As [`new`](Self::new), and if `v.active` is odd.
    pub const fn new_interlaced(pixel_hz: u32, h: Axis, v: Axis) -> Result<Self, TimingError> {
        if !v.active.is_multiple_of(2) {
            return Err(TimingError::OddInterlacedHeight(v.active));
        }
        Self::build(pixel_hz, h, v, true)
    }

    const fn build(pixel_hz: u32, h: Axis, v: Axis, interlaced: bool) -> Result<Self, TimingError> {
        const MAX: u32 = Timing::MAX_TOTAL;
        let v_blank = if interlaced {
            2 * v.blanking() + 1
        } else {
            v.blanking()
        };
        within!("the pixel clock in Hz", pixel_hz, 1_000_000, 1_000_000_000);
        within!("the active width", h.active as u32, 1, MAX);
        within!("the horizontal sync width", h.sync as u32, 1, MAX);
        within!("the total width", h.active as u32 + h.blanking(), 1, MAX);
        within!("the active height", v.active as u32, 1, MAX);
        within!("the vertical front porch", v.front as u32, 0, 1023);
        within!("the vertical sync width", v.sync as u32, 1, 63);
        within!("the total height", v.active as u32 + v_blank, 1, MAX);
        Ok(Self {
            pixel_hz: NonZeroU32::MIN.saturating_add(pixel_hz - 1),
            h_active: h.active,
            h_total: h.active + h.blanking() as u16,
            h_sync: h.sync,
            h_back: h.back,
            v_active: v.active,
            v_total: v.active + v_blank as u16,
            v_front_sync: v.front << 6 | v.sync,
            flags: (h.polarity.is_positive() as u8 * H_POSITIVE)
                | (v.polarity.is_positive() as u8 * V_POSITIVE)
                | (interlaced as u8 * INTERLACED),
            named_hz: 0,
        })
    }

    pub(crate) const fn named(mut self, hz: u8, reduced: bool) -> Self {
        self.named_hz = hz;
        self.flags |= reduced as u8 * REDUCED_NAME;
        self
    }

    /// The fields as plain numbers, for packing while compiling.
    pub(crate) const fn to_columns(self) -> [u32; COLUMNS] {
        assert!(
            self.pixel_hz().is_multiple_of(1000),
            "a packed clock is in whole kHz"
        );
        [
            self.pixel_hz() / 1000,
            self.h_active as u32,
            self.h_total as u32,
            self.h_sync as u32,
            self.h_back as u32,
            self.v_active as u32,
            self.v_total as u32,
            self.v_front_sync as u32,
            self.flags as u32,
            self.named_hz as u32,
        ]
    }

    /// Undoes [`to_columns`](Self::to_columns).
    pub(crate) fn from_columns(columns: &[u32; COLUMNS]) -> Self {
        Self {
            pixel_hz: NonZeroU32::new(columns[0] * 1000).unwrap_or(NonZeroU32::MIN),
            h_active: columns[1] as u16,
            h_total: columns[2] as u16,
            h_sync: columns[3] as u16,
            h_back: columns[4] as u16,
            v_active: columns[5] as u16,
            v_total: columns[6] as u16,
            v_front_sync: columns[7] as u16,
            flags: columns[8] as u8,
            named_hz: columns[9] as u8,
        }
    }

    /// Says whether the mode has tri-level sync when sync rides on Y or green, as HDTV has. The
    /// horizontal sync width is then that of each half of the pulse.
    #[must_use]
    pub const fn with_tri_level(mut self, tri_level: bool) -> Self {
        self.flags = self.flags & !TRI_LEVEL | (tri_level as u8 * TRI_LEVEL);
        self
    }

    /// The pixel clock.
    pub const fn pixel_hz(&self) -> u32 {
        self.pixel_hz.get()
    }

    /// The pixels of a line.
    #[inline(always)]
    pub const fn horizontal(&self) -> Axis {
        let polarity = Polarity::positive_if(self.flags & H_POSITIVE != 0);
        Axis::new(
            self.h_active,
            self.h_total - self.h_active - self.h_sync - self.h_back,
            self.h_sync,
            self.h_back,
            polarity,
        )
    }

    /// The lines of a frame; if interlaced, as [`new_interlaced`](Self::new_interlaced) counts.
    #[inline(always)]
    pub const fn vertical(&self) -> Axis {
        let polarity = Polarity::positive_if(self.flags & V_POSITIVE != 0);
        let (front, sync) = (self.v_front_sync >> 6, self.v_front_sync & 63);
        let blank = (self.v_total - self.v_active) >> self.is_interlaced() as u32;
        Axis::new(self.v_active, front, sync, blank - front - sync, polarity)
    }

    /// All the pixels of a line.
    pub const fn h_total(&self) -> u16 {
        self.h_total
    }

    /// All the lines of a frame.
    pub const fn v_total(&self) -> u16 {
        self.v_total
    }

    /// Whether a frame is two fields.
    pub const fn is_interlaced(&self) -> bool {
        self.flags & INTERLACED != 0
    }

    /// See [`with_tri_level`](Self::with_tri_level).
    pub const fn is_tri_level(&self) -> bool {
        self.flags & TRI_LEVEL != 0
    }

    /// Lines a second, rounded down.
    #[inline(never)]
    pub const fn line_rate_hz(&self) -> u32 {
        div(self.pixel_hz(), self.h_total() as u32)
    }

    /// Fields, or progressive frames, a second: the nearest whole number.
    pub const fn field_rate_hz(&self) -> u32 {
        let lines = self.v_total() as u32;
        div(
            (self.line_rate_hz() << self.is_interlaced() as u32) + lines / 2,
            lines,
        )
    }

    /// Whether it is television of 525 or 625 lines: a 15 kHz mode, 480p or 576p. These can carry
    /// equalising and copy-protection pulses, which graphics modes of as many lines do not.
    pub const fn is_standard_definition(&self) -> bool {
        let rate = self.line_rate_hz();
        // VGA's pulse is 12 % of the line, and television's 7 %.
        let narrow_sync = self.h_sync as u32 * 10 < self.h_total() as u32;
        rate < 17_000 || rate < 32_000 && narrow_sync && matches!(self.v_total(), 525 | 625)
    }

    /// Whether the two have the same clock, counts and polarities, whatever their names and
    /// their [tri-level](Self::with_tri_level) marks.
    pub fn same_raster(&self, other: &Self) -> bool {
        let bare = |timing: &Self| Self {
            flags: timing.flags & (H_POSITIVE | V_POSITIVE | INTERLACED),
            named_hz: 0,
            ..*timing
        };
        bare(self) == bare(other)
    }

    fn name_parts(&self) -> (&'static str, u32, &'static str) {
        let scan = if self.is_interlaced() { "i" } else { "" };
        let hz = if self.named_hz == 0 {
            self.field_rate_hz()
        } else {
            self.named_hz.into()
        };
        (
            scan,
            hz,
            if self.flags & REDUCED_NAME != 0 {
                "rb"
            } else {
                ""
            },
        )
    }
}

impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (scan, hz, reduced) = self.name_parts();
        write!(f, "{}x{}{scan}@{hz}{reduced}", self.h_active, self.v_active)
    }
}

impl fmt::Debug for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Timing")
            .field("name", &format_args!("{self}"))
            .field("pixel_hz", &self.pixel_hz)
            .field("horizontal", &self.horizontal())
            .field("vertical", &self.vertical())
            .field("tri_level", &self.is_tri_level())
            .finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Timing {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (scan, hz, reduced) = self.name_parts();
        let (width, height) = (self.h_active, self.v_active);
        defmt::write!(f, "{}x{}{=str}@{}{=str}", width, height, scan, hz, reduced);
    }
}
