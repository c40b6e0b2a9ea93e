//! From porches to a timing, by way of a modeline, so that every form gives what its modeline would.

use digitizer_timing::{Timing, modes};

/// The picture, the front porch, the sync and the back porch.
pub type Spans = [u32; 4];

/// A mode as X11 counts it: the vertical spans are a whole frame's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Raster {
    pub pixel_hz: u64,
    /// How far the form's rounding may have moved the clock.
    pub rounding_hz: u64,
    pub h: Spans,
    pub v: Spans,
    /// Whether HSYNC and VSYNC are positive, if the form says.
    pub positive: Option<[bool; 2]>,
    pub interlaced: bool,
    pub doublescan: bool,
}

/// A frame's spans, from the frame's picture and the blanking of its shorter field.
pub fn both_fields([active, front, sync, back]: Spans) -> Spans {
    let twice = |lines: u32| lines.saturating_mul(2);
    [
        active,
        twice(front),
        twice(sync),
        twice(back).saturating_add(1),
    ]
}

impl Raster {
    /// A standard mode if the figures are one's, as far as the form gives them.
    pub fn timing(&self) -> Result<Timing, String> {
        let own = self.exactly()?;
        let is_near = |mode: &&Timing| {
            mode.h_total() == own.h_total()
                && u64::from(mode.pixel_hz()).abs_diff(self.pixel_hz) <= self.rounding_hz
        };
        let standard = modes::ALL.iter().filter(is_near).find(|mode| {
            let axes = [mode.horizontal(), mode.vertical()];
            let completed = Self {
                pixel_hz: mode.pixel_hz().into(),
                positive: self
                    .positive
                    .or(Some(axes.map(|axis| axis.polarity.is_positive()))),
                ..*self
            };
            completed.exactly().as_ref() == Ok(mode)
        });
        Ok(standard.copied().unwrap_or(own))
    }

    fn exactly(&self) -> Result<Timing, String> {
        let positions = |spans: Spans| {
            let [active, front, sync, back] = spans.map(u64::from);
            let (start, end) = (active + front, active + front + sync);
            format!("{active} {start} {end} {}", end + back)
        };
        let signs = self.positive.unwrap_or_default();
        let [h, v] = signs.map(|positive| if positive { '+' } else { '-' });
        let modeline = format!(
            "{}.{:06} {} {} {h}hsync {v}vsync{}{}",
            self.pixel_hz / 1_000_000,
            self.pixel_hz % 1_000_000,
            positions(self.h),
            positions(self.v),
            if self.interlaced { " interlace" } else { "" },
            if self.doublescan { " doublescan" } else { "" },
        );
        modeline
            .parse::<Timing>()
            .map_err(|error| error.to_string())
    }
}
