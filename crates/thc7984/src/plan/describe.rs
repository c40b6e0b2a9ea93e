//! From a config and a timing to what the chip sends.

use crate::config::OutputPolarities;
use crate::{
    CodeRange, ColorMatrix, ColorSpace, Config, Description, Polarity, Range, SyncSignal, SyncType,
    Timing,
};

pub(crate) fn describe(config: &Config, timing: &Timing) -> Description {
    // However it oversamples, the chip sends one sample for each of the timing's clocks.
    let mut description = Description::of(timing, 1);
    let (window, overrides) = (&mut description.window, &config.overrides);
    if let Some((start, stop)) = overrides.active_window {
        (window.x, window.width) = (start, stop.saturating_sub(start));
    }
    if let Some((front, back)) = overrides.vertical_blanking {
        let (start, width) = overrides.vsout.unwrap_or((0, timing.vertical().sync as u8));
        let (above, blank) = (
            u16::from(width) + u16::from(back),
            u16::from(front) + u16::from(width) + u16::from(back),
        );
        let (fields, half_lines) = if timing.is_interlaced() {
            (2, 1)
        } else {
            (1, 0)
        };
        window.y = above.saturating_add_signed(start.into()) * fields;
        window.height = timing.v_total().saturating_sub(blank * fields + half_lines);
    }

    // Sync that shares a wire is always active low.
    let of_input = match config.input.sync_type() {
        Some(SyncType::Composite | SyncType::OnGreen) => (Polarity::Negative, Polarity::Negative),
        Some(SyncType::Separate) | None => (description.hsync, description.vsync),
    };
    let chosen = match config.polarities {
        OutputPolarities::OfMode => (description.hsync, description.vsync),
        OutputPolarities::OfInput => of_input,
        OutputPolarities::Fixed(hsout, vsout) => (hsout, vsout),
    };
    let hsout_is_input = matches!(config.pins.hsout(), SyncSignal::Raw | SyncSignal::Filtered);
    description.hsync = if hsout_is_input { of_input.0 } else { chosen.0 };
    description.vsync = chosen.1;

    description.color_space = config.input.color_space();
    if description.color_space == ColorSpace::YPbPr {
        description.matrix = Some(ColorMatrix::of(timing));
    }
    if config.range == CodeRange::Studio {
        description.range = Range::Studio;
    }
    description
}
