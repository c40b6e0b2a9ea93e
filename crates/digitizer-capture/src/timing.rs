//! From an analysis to a timing.

use crate::known::window_of;
use crate::{Analysis, Window, div, scale};
use digitizer_timing::{Axis, Timing};

/// A back porch of so many clocks holds any chip's clamp.
const CLAMP_CLOCKS: u16 = 24;

impl Analysis {
    /// A timing with the line total and the window that were found. What pixels do not show is as in
    /// `like`: the line rate, the lengths and the kind of the sync pulses, and interlace.
    ///
    /// A fractional total gets several [clocks for each pixel](Timing::with_clocks_per_pixel). If
    /// there is no window, that of `like` keeps its place in time. It is `None` without a
    /// [`clock`](Self::clock), or if the figures make no valid timing.
    pub fn timing(&self, like: &Timing) -> Option<Timing> {
        self.timing_in(
            like,
            self.clock().ok()?.clocks_per_pixel.unwrap_or(1),
            self.window(),
            Some(0),
        )
    }

    /// As [`timing`](Self::timing), with so many clocks for each pixel, and this window.
    ///
    /// A clamp in its back porch must lie in the source's. `longer_sync` is how many 4096ths of a line
    /// the source's HSYNC may be longer than `like`'s. If that is unknown, the porch is made short.
    #[doc(hidden)]
    pub fn timing_in(
        &self,
        like: &Timing,
        clocks: u8,
        window: Option<Window>,
        longer_sync: Option<u16>,
    ) -> Option<Timing> {
        let hundredths = self.clock().ok()?.total_hundredths;
        let window = match window {
            Some(window) => window,
            None => window_of(&like.resampled((hundredths / 100) as u16).ok()?),
        };
        let total = u16::try_from((hundredths * u32::from(clocks) + 50) / 100).ok()?;
        let (h, v) = (like.horizontal(), like.vertical());
        let fields = if like.is_interlaced() { 2 } else { 1 };

        let [start, width] =
            [window.x, window.width].map(|pixels| pixels.saturating_mul(clocks.into()));
        let sync = div(u32::from(h.sync) * u32::from(total), like.h_total().into()) as u16;
        let h = if let Some(share) = longer_sync {
            let margin = (u32::from(share) * u32::from(total)).div_ceil(4096) as u16;
            axis(
                total,
                start,
                width,
                sync + margin.min(start.saturating_sub(sync) / 4),
                h,
            )?
        } else {
            let porch = (start / 4).max(CLAMP_CLOCKS);
            let start = start.max(porch + 1);
            axis(total, start, width, start - porch, h)?
        };
        // An interlaced timing counts the blanking of one field, and the picture of both.
        let height = (window.y + window.height).div_ceil(fields) - window.y / fields;
        let mut v = axis(self.lines / fields, window.y / fields, height, v.sync, v)?;
        v.active *= fields;

        let hz = scale(like.pixel_hz(), total.into(), like.h_total().into());
        let timing = if like.is_interlaced() {
            Timing::new_interlaced(hz, h, v)
        } else {
            Timing::new(hz, h, v)
        };
        Some(
            timing
                .ok()?
                .with_tri_level(like.is_tri_level())
                .with_clocks_per_pixel(clocks),
        )
    }

    /// The known mode, if the picture is of its size or does not show one.
    #[doc(hidden)]
    pub fn fitting_mode(&self) -> Option<&Timing> {
        let fits = |mode: &&Timing| {
            let own = window_of(mode);
            self.window().is_none_or(|window| {
                window.width.abs_diff(own.width) <= 1 && window.height.abs_diff(own.height) <= 1
            })
        };
        self.mode().filter(fits)
    }
}

fn axis(total: u16, start: u16, active: u16, sync: u16, like: Axis) -> Option<Axis> {
    let (active, sync) = (active.min(total.checked_sub(start)?), sync.min(start));
    Some(Axis::new(
        active,
        total - start - active,
        sync,
        start - sync,
        like.polarity,
    ))
}
