//! A source of component video or graphics.

use crate::{SyncType, Timing};

/// What is plugged into a simulated TVP700x or THC7984.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Source {
    pub(crate) timing: Timing,
    pub(crate) sync: SyncType,
    pub(crate) macrovision: bool,
    pub(crate) offset_errors: [i16; 3],
    eye: Option<(u8, u8)>,
}

impl Source {
    /// A clean source of this timing, with its sync on these wires.
    pub const fn new(timing: Timing, sync: SyncType) -> Self {
        Self {
            timing,
            sync,
            macrovision: false,
            offset_errors: [0; 3],
            eye: None,
        }
    }

    /// Adds Macrovision's false sync pulses, which a TVP700x reports.
    pub const fn with_macrovision(mut self) -> Self {
        self.macrovision = true;
        self
    }

    /// Moves red's, green's and blue's blank level, as a TVP700x's ALC sees it, by ADC counts.
    pub const fn with_offset_errors(mut self, counts: [i16; 3]) -> Self {
        self.offset_errors = counts;
        self
    }

    /// Gives the picture fine detail, which is sharp only in this part of each pixel. Both
    /// numbers are in 256ths of a pixel. Without an eye, every phase looks alike.
    pub const fn with_eye(mut self, centre: u8, width: u8) -> Self {
        self.eye = Some((centre, width));
        self
    }

    /// 1000 inside the eye, and falling to 100 just outside it.
    pub(crate) fn sharpness(&self, phase: u8) -> u32 {
        let Some((centre, width)) = self.eye else {
            return 100;
        };
        let outside = (phase.wrapping_sub(centre) as i8)
            .unsigned_abs()
            .saturating_sub(width / 2);
        1000u32.saturating_sub(60 * u32::from(outside)).max(100)
    }

    /// The whole periods of a clock in this many pixels.
    pub(crate) fn count(&self, pixels: u32, clock_hz: u32) -> u64 {
        u64::from(pixels) * u64::from(clock_hz) / u64::from(self.timing.pixel_hz())
    }

    pub(crate) const fn is_tri_level(&self) -> bool {
        self.timing.is_tri_level() && matches!(self.sync, SyncType::OnGreen)
    }
}
