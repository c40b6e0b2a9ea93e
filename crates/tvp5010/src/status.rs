//! The locks, and the standard that the chip has found.

use crate::regs::{FieldStatus, LockStatus};
use crate::{
    CodeRange, ColorMatrix, ColorSpace, Config, Crystal, Description, FieldRate, Level, Polarity,
    Range,
};
use core::fmt;
use digitizer_timing::{Measurement, Reading, modes};

/// A colour standard, as far as the chip can tell them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Standard {
    /// 60 Hz, with no line alternation.
    Ntsc,
    /// 60 Hz, with line alternation.
    PalM,
    /// 50 Hz: PAL B, D, G, H, I or N.
    Pal,
}

impl Standard {
    /// The standard that register 81h shows, if both syncs are locked.
    pub const fn of(locks: LockStatus) -> Option<Self> {
        if !locks.horizontal_locked() || !locks.vertical_locked() {
            return None;
        }
        Some(match locks.field_rate() {
            FieldRate::Hz50 => Self::Pal,
            FieldRate::Hz60 if locks.line_alternating() => Self::PalM,
            FieldRate::Hz60 => Self::Ntsc,
        })
    }

    const fn name(self) -> &'static str {
        match self {
            Self::Ntsc => "NTSC",
            Self::PalM => "PAL-M",
            Self::Pal => "PAL",
        }
    }
}

impl fmt::Display for Standard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A standard, with its timing on the board's crystal (table 2-1). It is always interlaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Mode {
    standard: Standard,
    crystal: Crystal,
}

impl Mode {
    /// A standard on a crystal.
    pub const fn new(standard: Standard, crystal: Crystal) -> Self {
        Self { standard, crystal }
    }

    /// The standard.
    pub const fn standard(&self) -> Standard {
        self.standard
    }

    /// The pixel clock, and the pixels of a line in all and in the picture.
    const fn sampling(&self) -> (u32, u16, u16) {
        match (self.crystal, self.standard) {
            (Crystal::Bt601, Standard::Pal) => (13_500_000, 864, 720),
            (Crystal::Bt601, _) => (13_500_000, 858, 720),
            (Crystal::SquarePixel, Standard::Pal) => (14_750_000, 944, 768),
            (Crystal::SquarePixel, _) => (12_272_727, 780, 640),
        }
    }

    /// PCLK. SCLK is twice that.
    pub const fn pixel_hz(&self) -> u32 {
        self.sampling().0
    }

    /// All the pixels of a line.
    pub const fn h_total(&self) -> u16 {
        self.sampling().1
    }

    /// The pixels of the picture's width.
    pub const fn h_active(&self) -> u16 {
        self.sampling().2
    }

    /// All the lines of a frame.
    pub const fn v_total(&self) -> u16 {
        if matches!(self.standard, Standard::Pal) {
            625
        } else {
            525
        }
    }

    /// Lines a second, rounded down.
    pub const fn line_rate_hz(&self) -> u32 {
        if matches!(self.standard, Standard::Pal) {
            15_625
        } else {
            15_734
        }
    }

    /// Fields a second: the nearest whole number.
    pub const fn field_rate_hz(&self) -> u32 {
        if matches!(self.standard, Standard::Pal) {
            50
        } else {
            60
        }
    }

    pub(crate) const fn measurement(&self) -> Measurement {
        let alternating = !matches!(self.standard, Standard::Ntsc);
        Measurement::new(self.v_total(), true).with_line_alternation(alternating)
    }

    pub(crate) fn describe(&self, config: &Config) -> Description {
        let bt601 = match self.standard {
            Standard::Pal => modes::CTA_720X576I_50,
            Standard::Ntsc | Standard::PalM => modes::CTA_720X480I_60,
        };
        let mut description = Description::of(&bt601, 1);
        if self.crystal == Crystal::SquarePixel {
            // Section 2.11.13's delays give these. With the other crystal they give BT.601's.
            description.window.x = if self.standard == Standard::Pal {
                150
            } else {
                118
            };
            description.window.width = self.h_active();
            (description.sample_hz, description.samples_per_line) =
                (self.pixel_hz(), self.h_total());
            description.vic = None;
        }
        description.hsync = Polarity::Positive;
        description.vsync = Polarity::positive_if(config.vsync_active == Level::High);
        description.color_space = ColorSpace::YPbPr;
        description.matrix = Some(ColorMatrix::Bt601);
        if config.format.code_range() == CodeRange::Bt601 {
            description.range = Range::Studio;
        }
        description
    }
}

/// Prints as its standard.
impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.standard.fmt(f)
    }
}

/// What the debouncing sees of a status.
pub(crate) const fn reading(mode: Option<Mode>, locks: LockStatus) -> Reading {
    match mode {
        Some(mode) => Reading::Signal(mode.measurement()),
        None if locks.horizontal_locked() || locks.vertical_locked() => Reading::Garbled,
        None => Reading::Absent,
    }
}

/// One look at the four status registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status {
    crystal: Crystal,
    pub(crate) lacks_microcode: bool,
    bytes: [u8; 4],
}

impl Status {
    /// The status of a chip with this config, from its registers 81h to 84h.
    pub const fn new(config: &Config, bytes: [u8; 4]) -> Self {
        Self {
            crystal: config.crystal,
            lacks_microcode: false,
            bytes,
        }
    }

    /// The three locks, and what the chip makes of the source.
    pub const fn locks(&self) -> LockStatus {
        LockStatus::from_bits(self.bytes[0])
    }

    /// Whether lock was lost since the last status, though `poll` or `detect` has read the chip's
    /// flag meanwhile. A read of that flag that failed counts as a loss, since it may have hidden one.
    pub const fn lost_lock(&self) -> bool {
        self.locks().lost_lock()
    }

    /// The field's parity, and whether the analog loops have settled.
    pub const fn field(&self) -> FieldStatus {
        FieldStatus::from_bits(self.bytes[1])
    }

    /// The standard and its timing, if both syncs are locked.
    pub const fn mode(&self) -> Option<Mode> {
        match Standard::of(self.locks()) {
            Some(standard) => Some(Mode::new(standard, self.crystal)),
            None => None,
        }
    }

    /// The AGC's gain in hundredths of a dB, from −300 to 895.
    pub const fn agc_gain_centi_db(&self) -> i16 {
        (self.bytes[2] as u32 * 1200 / 256) as i16 - 300
    }

    /// The subcarrier's phase against sync (SCH), in hundredths of a degree.
    pub const fn sch_phase_centi_degrees(&self) -> u16 {
        ((self.bytes[3] as u32 * 36_000 + 128) / 256) as u16
    }
}

/// Prints such as `PAL, colour locked`, or why there is no standard.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let locks = self.locks();
        match self.mode() {
            Some(mode) if locks.color_locked() => write!(f, "{mode}, colour locked"),
            Some(mode) => write!(f, "{mode}, no colour"),
            None if locks.horizontal_locked() => f.write_str("horizontal lock only"),
            None if locks.vertical_locked() => f.write_str("vertical lock only"),
            None if self.lacks_microcode => {
                f.write_str("no lock, which very likely takes microcode, and none was loaded")
            }
            None => f.write_str("no lock"),
        }
    }
}
