//! The user's settings for one input.

use crate::Refusal;
use crate::refusal::between;
use core::fmt;
use digitizer_timing::Timing;

// The places of the settings. A saved memory holds them in this order.
const SYNC_THRESHOLD: usize = 0;
const SYNC_FILTER: usize = 1;
const VIDEO_FILTER: usize = 2;
const SWING: usize = 3;
const COAST: usize = 4;
const CLAMP_SHIFT: usize = 5;
const LINE_TOLERANCE: usize = 6;
const VSYNC_BYPASS: usize = 7;

const NAMES: [&str; 8] = [
    "sync_threshold_mv",
    "sync_filter",
    "video_filter",
    "swing_mv",
    "coast",
    "clamp_shift",
    "line_tolerance",
    "vsync_bypass",
];

/// A chip's rule for one setting, and the least and the most that it takes.
pub type Limit<R> = (R, i16, i16);

/// The analog side of one input: what makes a difficult source lock, and gives it the right levels.
///
/// The units are the same on every chip. A chip takes its nearest code, and refuses what it lacks. What
/// you do not set is left to the board's config and trims, and to the mode.
///
/// ```
/// use digitizer_core::InputSettings;
///
/// let settings = InputSettings::NONE.with_sync_threshold_mv(180).with_coast(3, 3);
/// assert_eq!((settings.coast(), settings.swing_mv()), (Some((3, 3)), None));
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[must_use]
pub struct InputSettings {
    /// A bit for each place that has been set. The other values are zero.
    pub(crate) given: u8,
    pub(crate) values: [u16; 8],
}

impl InputSettings {
    /// Nothing is set.
    pub const NONE: Self = Self {
        given: 0,
        values: [0; 8],
    };

    /// Slices sync on green this far above its tip: 0 to 350 mV on a TVP700x, and 60 to 240 on a THC7984.
    pub const fn with_sync_threshold_mv(self, millivolts: u16) -> Self {
        self.with(SYNC_THRESHOLD, millivolts)
    }

    /// Filters sync on green with a cut-off of 2 to 1000 MHz, where over 50 is no filter. A TVP700x has
    /// filters of 2.5, 10 and 33 MHz, and a THC7984 has one.
    pub const fn with_sync_filter(self, megahertz: u16) -> Self {
        self.with(SYNC_FILTER, megahertz)
    }

    /// Filters the video with a cut-off of up to 1000 MHz. A TVP700x's filters are from 95 MHz to 350,
    /// and a THC7984's from 6 to 310. A lower cut-off than the lowest is refused.
    pub const fn with_video_filter(self, megahertz: u16) -> Self {
        self.with(VIDEO_FILTER, megahertz)
    }

    /// Fills the code range with a picture of this voltage from black to white: 500 to 2000 mV on a
    /// TVP700x, and 500 to 1000 on a THC7984. A standard source has 700.
    pub const fn with_swing_mv(self, millivolts: u16) -> Self {
        self.with(SWING, millivolts)
    }

    /// Lets the PLL coast from so many lines before VSYNC until so many after its end, each up to 63.
    pub const fn with_coast(self, before: u8, after: u8) -> Self {
        self.with(COAST, u16::from_le_bytes([before, after]))
    }

    /// Clamps up to 5000 ns later, or sooner if it is negative, as far as the mode's back porch reaches.
    pub const fn with_clamp_shift(self, nanoseconds: i16) -> Self {
        self.with(CLAMP_SHIFT, nanoseconds as u16)
    }

    /// Lets a line's length vary by up to 19,500 ns, or as much of that as 127 clocks of the reference
    /// last. A THC7984 refuses it.
    pub const fn with_line_tolerance(self, nanoseconds: u16) -> Self {
        self.with(LINE_TOLERANCE, nanoseconds)
    }

    /// Takes VSOUT straight from the sync separator. A THC7984 refuses `true`.
    pub const fn with_vsync_bypass(self, on: bool) -> Self {
        self.with(VSYNC_BYPASS, on as u16)
    }

    /// See [`with_sync_threshold_mv`](Self::with_sync_threshold_mv).
    pub fn sync_threshold_mv(&self) -> Option<u16> {
        self.get(SYNC_THRESHOLD)
    }

    /// See [`with_sync_filter`](Self::with_sync_filter).
    pub fn sync_filter(&self) -> Option<u16> {
        self.get(SYNC_FILTER)
    }

    /// See [`with_video_filter`](Self::with_video_filter).
    pub fn video_filter(&self) -> Option<u16> {
        self.get(VIDEO_FILTER)
    }

    /// See [`with_swing_mv`](Self::with_swing_mv).
    pub fn swing_mv(&self) -> Option<u16> {
        self.get(SWING)
    }

    /// See [`with_coast`](Self::with_coast).
    pub fn coast(&self) -> Option<(u8, u8)> {
        self.get(COAST).map(|both| both.to_le_bytes().into())
    }

    /// See [`with_clamp_shift`](Self::with_clamp_shift).
    pub fn clamp_shift(&self) -> Option<i16> {
        self.get(CLAMP_SHIFT).map(|shift| shift as i16)
    }

    /// See [`with_line_tolerance`](Self::with_line_tolerance).
    pub fn line_tolerance(&self) -> Option<u16> {
        self.get(LINE_TOLERANCE)
    }

    /// See [`with_vsync_bypass`](Self::with_vsync_bypass).
    pub fn vsync_bypass(&self) -> Option<bool> {
        self.get(VSYNC_BYPASS).map(|on| on != 0)
    }

    pub(crate) const fn without_swing(mut self) -> Self {
        self.given &= !(1 << SWING);
        self.values[SWING] = 0;
        self
    }

    const fn with(mut self, place: usize, value: u16) -> Self {
        self.given |= 1 << place;
        self.values[place] = value;
        self
    }

    pub(crate) fn get(&self, place: usize) -> Option<u16> {
        let value = self.values.get(place).copied();
        value.filter(|_| self.given >> place & 1 != 0)
    }
}

/// Refuses a setting that is outside its limits, which are in the order of the `with_` methods.
pub fn check_limits<R: Copy>(
    settings: &InputSettings,
    limits: &[Limit<R>],
) -> Result<(), Refusal<R>> {
    for (place, &(rule, least, most)) in limits.iter().enumerate() {
        let number = match (place, settings.get(place)) {
            (_, None) => continue,
            (COAST, Some(both)) => (both >> 8).max(both & 0xFF).into(),
            (CLAMP_SHIFT, Some(shift)) => (shift as i16).into(),
            (_, Some(value)) => value.into(),
        };
        between(rule, number, least.into(), most.into())?;
    }
    Ok(())
}

/// The clocks within which a shifted clamp must stay. A fallback's window starts far sooner than its
/// source's picture, whose porch is taken to be a 16th of the line.
pub fn likely_back_porch(timing: &Timing) -> u32 {
    let least = if timing.is_fallback() {
        timing.h_total() / 16
    } else {
        0
    };
    timing.horizontal().back.max(least).into()
}

/// Shows the settings that have been set.
impl fmt::Debug for InputSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("InputSettings");
        for (place, name) in NAMES.into_iter().enumerate() {
            match (place, self.get(place)) {
                (_, None) => continue,
                (COAST, Some(both)) => fields.field(name, &both.to_le_bytes()),
                (CLAMP_SHIFT, Some(shift)) => fields.field(name, &(shift as i16)),
                (VSYNC_BYPASS, Some(on)) => fields.field(name, &(on != 0)),
                (_, Some(value)) => fields.field(name, &value),
            };
        }
        fields.finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for InputSettings {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "InputSettings {{");
        for (place, name) in NAMES.into_iter().enumerate() {
            match (place, self.get(place)) {
                (_, None) => {}
                (COAST, Some(both)) => defmt::write!(f, " {=str}: {}", name, both.to_le_bytes()),
                (_, Some(value)) => defmt::write!(f, " {=str}: {}", name, value as i16),
            }
        }
        defmt::write!(f, " }}");
    }
}
