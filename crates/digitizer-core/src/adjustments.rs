//! The user's changes to what a driver computes.

use digitizer_regs::Channel;

/// Changes to the position, line total, phase, gains and offsets that a driver computes.
///
/// Each is a difference from the computed value, so zero is the default, and they still make sense
/// when the mode or the code range changes. The units are the same on every chip.
///
/// ```
/// use digitizer_core::Adjustments;
///
/// // The source's picture starts three pixels later than its timing says.
/// let moved = Adjustments::NONE.with_position(3, 0);
/// let sharper = moved.with_phase(moved.phase().wrapping_add(8));
/// assert_eq!((sharper.position(), sharper.phase()), ((3, 0), 8));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Adjustments {
    line_total: i16,
    x: i16,
    y: i8,
    phase: i8,
    gains: [i8; 3],
    offsets: [i8; 3],
}

impl Adjustments {
    /// Everything as computed.
    pub const NONE: Self = Self {
        line_total: 0,
        x: 0,
        y: 0,
        phase: 0,
        gains: [0; 3],
        offsets: [0; 3],
    };

    /// Starts the active window `x` pixels and `y` lines of a field later, which moves the picture
    /// left and up on a display. The porches are the limits.
    ///
    /// Where a timing has several clocks to a pixel, `x` counts those clocks.
    pub const fn with_position(mut self, x: i16, y: i8) -> Self {
        (self.x, self.y) = (x, y);
        self
    }

    /// Adds pixels to each line, as a monitor's "clock" control does. The window keeps its start
    /// and its width in samples. The unit is that of the position's `x`.
    pub const fn with_line_total(mut self, pixels: i16) -> Self {
        self.line_total = pixels;
        self
    }

    /// Samples later by this many 256ths of a pixel. The range is one whole pixel, and it wraps.
    ///
    /// Where the chip sends several samples of each pixel, this also moves the
    /// [one to keep](crate::Description::sample_to_keep).
    pub const fn with_phase(mut self, phase: i8) -> Self {
        self.phase = phase;
        self
    }

    /// Multiplies a channel's gain by 1 + `steps` ÷ 256, as far as the chip's gain reaches.
    pub const fn with_gain(mut self, channel: Channel, steps: i8) -> Self {
        self.gains[channel as usize] = steps;
        self
    }

    /// Raises a channel's black level by this many 10-bit codes.
    pub const fn with_offset(mut self, channel: Channel, codes: i8) -> Self {
        self.offsets[channel as usize] = codes;
        self
    }

    /// See [`with_position`](Self::with_position).
    pub const fn position(&self) -> (i16, i8) {
        (self.x, self.y)
    }

    /// See [`with_line_total`](Self::with_line_total).
    pub const fn line_total(&self) -> i16 {
        self.line_total
    }

    /// See [`with_phase`](Self::with_phase).
    pub const fn phase(&self) -> i8 {
        self.phase
    }

    /// See [`with_gain`](Self::with_gain).
    pub const fn gain(&self, channel: Channel) -> i8 {
        self.gains[channel as usize]
    }

    /// See [`with_offset`](Self::with_offset).
    pub const fn offset(&self, channel: Channel) -> i8 {
        self.offsets[channel as usize]
    }
}
