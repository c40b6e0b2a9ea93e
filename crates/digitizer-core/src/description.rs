//! What leaves the chip, for the FPGA or transmitter behind it.

use digitizer_timing::{ColorSpace, Polarity, Timing, modes};

/// Where the picture lies, in samples and in lines of a whole frame.
///
/// It counts from the leading edges of the source's syncs, without the chip's own delay. With
/// tri-level sync the horizontal edge is the rising one in the middle, as in the standards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Window {
    /// The samples before the picture.
    pub x: u16,
    /// The lines before the picture. If it is interlaced, that is twice a field's.
    pub y: u16,
    /// The samples of the picture.
    pub width: u16,
    /// The lines of the picture.
    pub height: u16,
}

/// The standard that relates YCbCr to RGB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ColorMatrix {
    /// BT.601, of standard definition.
    Bt601,
    /// BT.709, of high definition.
    Bt709,
    /// The user's own coefficients.
    Custom,
}

impl ColorMatrix {
    /// The one that a source of this timing is taken to use: BT.601 up to 576 lines of picture.
    ///
    /// A fallback's window is taller than its picture, and a cropped one is shorter. So the frame
    /// decides where it can: one of television's 625 lines is BT.601, and one of over 700 is not.
    pub const fn of(timing: &Timing) -> Self {
        let (lines, is_television) = (timing.v_total(), timing.line_rate_hz() < 33_000);
        let is_short = timing.vertical().active <= 576 || timing.is_fallback() && lines <= 626;
        if lines <= 700 && (is_short || is_television) {
            Self::Bt601
        } else {
            Self::Bt709
        }
    }
}

/// The codes that black and white have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Range {
    /// The lowest code and the highest.
    Full,
    /// 64 and 940 in ten bits, or 16 and 235 in eight.
    Studio,
}

/// The stream that a chip sends, with the user's overrides and adjustments in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Description {
    /// Samples a second, at the mode's nominal line rate.
    pub sample_hz: u32,
    /// All the samples of a line.
    pub samples_per_line: u16,
    /// All the lines of the mode's frame. The driver's `measurement` has the source's own count.
    pub lines: u16,
    /// Whether a frame is two fields.
    pub interlaced: bool,
    /// Where the picture lies.
    pub window: Window,
    /// The samples that the chip sends for each of the source's pixels.
    pub samples_per_pixel: u8,
    /// Which of a pixel's samples to keep, counted from 0, if you want only one.
    pub sample_to_keep: u8,
    /// The polarity of the horizontal sync output.
    pub hsync: Polarity,
    /// The polarity of the vertical sync output.
    pub vsync: Polarity,
    /// Whether the samples are RGB or YCbCr.
    pub color_space: ColorSpace,
    /// The matrix of YCbCr samples, or `None` for RGB.
    pub matrix: Option<ColorMatrix>,
    /// The codes of black and white.
    pub range: Range,
    /// The mode's number in CTA-861, if it has one and the line total is the standard's.
    pub vic: Option<u8>,
}

impl Description {
    /// A timing as full-range RGB, with `scale` samples for each of its clocks. A driver then
    /// puts in what its config changes.
    #[doc(hidden)]
    pub fn of(timing: &Timing, scale: u8) -> Self {
        let (h, v) = (timing.horizontal(), timing.vertical());
        let samples = |clocks: u16| clocks.saturating_mul(scale.into());
        let fields = if timing.is_interlaced() { 2 } else { 1 };
        let samples_per_pixel = scale.saturating_mul(timing.clocks_per_pixel());
        Self {
            sample_hz: timing.pixel_hz().saturating_mul(scale.into()),
            samples_per_line: samples(timing.h_total()),
            lines: timing.v_total(),
            interlaced: timing.is_interlaced(),
            window: Window {
                x: samples(h.sync + h.back),
                y: (v.sync + v.back) * fields,
                width: samples(h.active),
                height: v.active,
            },
            samples_per_pixel,
            sample_to_keep: samples_per_pixel / 2,
            hsync: h.polarity,
            vsync: v.polarity,
            color_space: ColorSpace::Rgb,
            matrix: None,
            range: Range::Full,
            vic: modes::vic(timing),
        }
    }
}
