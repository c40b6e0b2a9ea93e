//! The back porches in which a clamp may lie.

use super::reference::Reference;
use digitizer_timing::{Axis, Timing, modes};

/// A line's start, for asking a planner about the clamp alone.
///
/// The rest of the timing is one that every chip takes at one sample a clock.
pub(super) fn line(like: &Timing, sync: i32, back: i32) -> Option<Timing> {
    let base = modes::CTA_1280X720_60;
    let (sync, back) = (u16::try_from(sync).ok()?, u16::try_from(back).ok()?);
    let total = 2400_u16;
    let front = total.checked_sub(sync.checked_add(back)?.checked_add(2)?)?;
    let h = Axis::new(2, front, sync, back, base.horizontal().polarity);
    let timing = Timing::new(
        base.pixel_hz(),
        h,
        Axis {
            active: 480,
            ..base.vertical()
        },
    )
    .ok()?;
    Some(timing.with_tri_level(like.is_tri_level()))
}

/// The same line with a pulse that is shorter, and a porch that is longer, by so many samples.
pub(super) fn widened(porch: &Timing, into_sync: u16, into_picture: u16) -> Option<Timing> {
    let h = porch.horizontal();
    let back = i32::from(h.back) + i32::from(into_sync) + i32::from(into_picture);
    line(
        porch,
        i32::from(h.sync.saturating_sub(into_sync).max(1)),
        back,
    )
}

impl Reference {
    /// The lines that the source may have, in samples, the likeliest first. A clamp that suits any
    /// of them passes.
    pub fn porches(&self) -> Vec<Timing> {
        let Some(best) = self.best() else {
            return self.drawn.into_iter().collect();
        };
        // The tri-level mode comes first unless the window speaks against it.
        let rivals = self.matches.iter().filter(|found| {
            found.distance() == best.distance()
                && found.mode.is_tri_level() == best.mode.is_tri_level()
        });
        let listed = rivals.filter_map(|found| {
            let (h, scale) = (found.mode.horizontal(), i32::from(found.scale));
            line(
                &found.mode,
                i32::from(h.sync) * scale,
                i32::from(h.back) * scale,
            )
        });
        listed.chain(self.drawn).collect()
    }

    /// Names the first of the [`porches`](Self::porches).
    pub fn porch_name(&self) -> String {
        match self.best() {
            Some(best) => format!("the back porch of {}", best.mode),
            None => "the back porch that the active window leaves".into(),
        }
    }
}
