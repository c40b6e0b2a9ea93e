//! The timing of a video signal.

use crate::{Axis, Polarity, TELEVISION_HZ, TimingError, div, error::within};
use bitfield_struct::bitfield;
use core::{fmt, num::NonZeroU32};

/// What a timing says beside its counts.
#[bitfield(u8, debug = false)]
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Marks {
    #[inline(always)]
    h_positive: bool,
    #[inline(always)]
    v_positive: bool,
    #[inline(always)]
    interlaced: bool,
    #[inline(always)]
    tri_level: bool,
    /// Its name ends in `rb`.
    #[inline(always)]
    reduced: bool,
    #[inline(always)]
    pub(crate) fallback: bool,
    #[bits(2)]
    __: u8,
}

/// A frame's lines and the clocks of a pixel. They share a word so that a timing is 20 bytes, which
/// counts in a table of them.
#[bitfield(u32, debug = false)]
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Frame {
    #[inline(always)]
    #[bits(14)]
    active: u16,
    #[inline(always)]
    #[bits(14)]
    total: u16,
    /// The clocks of a pixel, less one.
    #[inline(always)]
    #[bits(4)]
    pub(crate) extra_clocks: u8,
}

/// The vertical sync pulse.
#[bitfield(u16, debug = false)]
#[derive(PartialEq, Eq, Hash)]
struct Pulse {
    #[inline(always)]
    #[bits(6)]
    sync: u16,
    #[inline(always)]
    #[bits(10)]
    front: u16,
}

/// How many numbers make up a [`Timing`].
pub(crate) const COLUMNS: usize = 11;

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
    pub(crate) frame: Frame,
    pulse: Pulse,
    pub(crate) marks: Marks,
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

    pub(crate) const fn build(
        pixel_hz: u32,
        h: Axis,
        v: Axis,
        interlaced: bool,
    ) -> Result<Self, TimingError> {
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
            frame: Frame::new()
                .with_active(v.active)
                .with_total((v.active as u32 + v_blank) as u16),
            pulse: Pulse::new().with_front(v.front).with_sync(v.sync),
            marks: Marks::new()
                .with_h_positive(h.polarity.is_positive())
                .with_v_positive(v.polarity.is_positive())
                .with_interlaced(interlaced),
            named_hz: 0,
        })
    }

    /// Other counts under this timing's name and marks.
    pub(crate) const fn rebuilt(
        &self,
        pixel_hz: u32,
        h: Axis,
        v: Axis,
    ) -> Result<Self, TimingError> {
        match Self::build(pixel_hz, h, v, self.is_interlaced()) {
            Ok(mut timing) => {
                (timing.marks, timing.named_hz) = (self.marks, self.named_hz);
                Ok(timing.with_clocks_per_pixel(self.clocks_per_pixel()))
            }
            Err(error) => Err(error),
        }
    }

    /// The rate in its name, or zero, and whether the name ends in `rb`.
    pub(crate) const fn naming(&self) -> (u8, bool) {
        (self.named_hz, self.marks.reduced())
    }

    pub(crate) const fn named(mut self, hz: u8, reduced: bool) -> Self {
        self.named_hz = hz;
        self.marks.set_reduced(reduced);
        self
    }

    /// The fields as plain numbers, for packing while compiling.
    pub(crate) const fn to_columns(self) -> [u32; COLUMNS] {
        [
            self.pixel_hz() / 1000,
            self.pixel_hz() % 1000,
            self.h_active as u32,
            self.horizontal().front as u32,
            self.h_sync as u32,
            self.h_back as u32,
            self.frame.active() as u32,
            (self.frame.total() - self.frame.active()) as u32,
            self.pulse.into_bits() as u32,
            self.marks.into_bits() as u32 | (self.frame.extra_clocks() as u32) << 6,
            self.named_hz as u32,
        ]
    }

    /// Undoes [`to_columns`](Self::to_columns).
    pub(crate) fn from_columns(columns: &[u32; COLUMNS]) -> Self {
        let [
            khz,
            hz,
            width,
            front,
            sync,
            back,
            height,
            blanking,
            pulse,
            marks,
            named_hz,
        ] = *columns;
        Self {
            pixel_hz: NonZeroU32::new(khz * 1000 + hz).unwrap_or(NonZeroU32::MIN),
            h_active: width as u16,
            h_total: (width + front + sync + back) as u16,
            h_sync: sync as u16,
            h_back: back as u16,
            frame: Frame::new()
                .with_active((height & Self::MAX_TOTAL) as u16)
                .with_total(((height + blanking) & Self::MAX_TOTAL) as u16)
                .with_extra_clocks((marks >> 6 & 15) as u8),
            pulse: Pulse::from_bits(pulse as u16),
            marks: Marks::from_bits(marks as u8 & 63),
            named_hz: named_hz as u8,
        }
    }

    /// Says whether the mode has tri-level sync when sync rides on Y or green, as HDTV has. The
    /// horizontal sync width is then that of each half of the pulse.
    #[must_use]
    pub const fn with_tri_level(mut self, tri_level: bool) -> Self {
        self.marks.set_tri_level(tri_level);
        self
    }

    /// Says that each of the source's pixels lasts 1 to 16 of this timing's clocks.
    ///
    /// That is how a fractional line total is expressed: a line of 427.5 pixels is a timing of 855
    /// clocks, at twice the pixel clock, with two clocks to a pixel. Every horizontal figure of the
    /// timing then counts clocks, but for its [`width`](Self::width) and its name.
    #[must_use]
    pub const fn with_clocks_per_pixel(mut self, clocks: u8) -> Self {
        let extra = clocks.saturating_sub(1);
        self.frame = self
            .frame
            .with_extra_clocks(if extra > 15 { 15 } else { extra });
        self
    }

    /// The pixel clock.
    pub const fn pixel_hz(&self) -> u32 {
        self.pixel_hz.get()
    }

    /// The pixels of a line.
    #[inline(always)]
    pub const fn horizontal(&self) -> Axis {
        let polarity = Polarity::positive_if(self.marks.h_positive());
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
        let polarity = Polarity::positive_if(self.marks.v_positive());
        let (front, sync) = (self.pulse.front(), self.pulse.sync());
        let blank = self.frame.total() - self.frame.active();
        let blank = if self.is_interlaced() {
            blank / 2
        } else {
            blank
        };
        Axis::new(
            self.frame.active(),
            front,
            sync,
            blank - front - sync,
            polarity,
        )
    }

    /// All the pixels of a line.
    pub const fn h_total(&self) -> u16 {
        self.h_total
    }

    /// All the lines of a frame.
    pub const fn v_total(&self) -> u16 {
        self.frame.total()
    }

    /// Whether a frame is two fields.
    pub const fn is_interlaced(&self) -> bool {
        self.marks.interlaced()
    }

    /// See [`with_tri_level`](Self::with_tri_level).
    pub const fn is_tri_level(&self) -> bool {
        self.marks.tri_level()
    }

    /// How many of the timing's clocks make one of the source's pixels. See
    /// [`with_clocks_per_pixel`](Self::with_clocks_per_pixel).
    pub const fn clocks_per_pixel(&self) -> u8 {
        self.frame.extra_clocks() + 1
    }

    /// The source's pixels in the picture's width.
    pub const fn width(&self) -> u16 {
        div(self.h_active as u32, self.clocks_per_pixel() as u32) as u16
    }

    /// Whether it was made up from a measurement, for a source whose true timing is not known. Its
    /// window holds the picture with a black border, and its clock is not the source's own.
    pub const fn is_fallback(&self) -> bool {
        self.marks.fallback()
    }

    /// Lines a second, rounded down.
    #[inline(never)]
    pub const fn line_rate_hz(&self) -> u32 {
        div(self.pixel_hz(), self.h_total() as u32)
    }

    /// Fields, or progressive frames, a second: the nearest whole number.
    #[inline(always)]
    pub const fn field_rate_hz(&self) -> u32 {
        let lines = self.v_total() as u32;
        let fields = if self.is_interlaced() { 2 } else { 1 };
        div(self.line_rate_hz() * fields + lines / 2, lines)
    }

    /// Whether it is television of 525 or 625 lines: a 15 kHz mode, 480p or 576p. These can carry
    /// equalising and copy-protection pulses, which graphics modes of as many lines do not.
    pub const fn is_standard_definition(&self) -> bool {
        let rate = self.line_rate_hz();
        // VGA's pulse is 12 % of the line, and television's 7 %.
        let narrow_sync = self.h_sync as u32 * 10 < self.h_total() as u32;
        rate < TELEVISION_HZ || rate < 32_000 && narrow_sync && matches!(self.v_total(), 525 | 625)
    }

    /// Whether the two have the same clock, counts and polarities, whatever their names and
    /// their [tri-level](Self::with_tri_level) marks.
    pub fn same_raster(&self, other: &Self) -> bool {
        let bare = |timing: &Self| Self {
            marks: timing
                .marks
                .with_tri_level(false)
                .with_reduced(false)
                .with_fallback(false),
            named_hz: 0,
            ..*timing
        };
        bare(self) == bare(other)
    }

    /// What follows the size in its name: the scan, the rate, and the mark of reduced blanking.
    #[doc(hidden)]
    pub const fn name_parts(&self) -> (&'static str, u32, &'static str) {
        let scan = if self.is_interlaced() { "i" } else { "" };
        let hz = if self.named_hz == 0 {
            self.field_rate_hz()
        } else {
            self.named_hz as u32
        };
        (scan, hz, if self.marks.reduced() { "rb" } else { "" })
    }
}

impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (scan, hz, reduced) = self.name_parts();
        write!(
            f,
            "{}x{}{scan}@{hz}{reduced}",
            self.width(),
            self.frame.active()
        )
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
            .field("clocks_per_pixel", &self.clocks_per_pixel())
            .field("fallback", &self.is_fallback())
            .finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Timing {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (scan, hz, reduced) = self.name_parts();
        let (width, height) = (self.width(), self.frame.active());
        defmt::write!(f, "{}x{}{=str}@{}{=str}", width, height, scan, hz, reduced);
    }
}
