//! From register values back to what the chip sends.

use super::{Image, Mode, scale, window};
use crate::regs::*;
use crate::{ColorSpace, Config, Description, Level, Output, Polarity, Range, Timing};

pub(crate) fn describe(config: &Config, timing: &Timing, image: &Image) -> Description {
    let scale = scale(image, timing);
    let mode = Mode::new(config, &config.overrides, timing, scale.into());
    let mut description = Description::of(timing, scale);

    let total = u32::from(description.samples_per_line);
    let (start, stop) = (
        u32::from(AVID_START.get(image)),
        u32::from(AVID_STOP.get(image)),
    );
    let earlier = |sample: u32, by: u32| {
        window::wrap(sample + total - u32::from(window::wrap(by, total)), total)
    };
    description.window.x = earlier(start, window::delay(&mode));
    description.window.width = earlier(stop, start + window::code_samples(&mode));

    if config.overrides.vertical_blanking.is_some() || window::follows_bt656(&mode) {
        let first = u16::from(Field0BlankDuration::load(image).lines());
        let second = u16::from(Field1BlankDuration::load(image).lines());
        let above = first.saturating_sub(Field0BlankOffset::load(image).lines().into());
        let (y, blank) = if timing.is_interlaced() {
            // The second field's VSYNC comes half a line early, so its picture can be the upper one.
            let offset = Field1BlankOffset::load(image).lines();
            let second_above = second.saturating_sub(offset.into());
            (
                (2 * above).min((2 * second_above).saturating_sub(1)),
                first + second,
            )
        } else {
            (above, first)
        };
        description.window.y = y;
        description.window.height = timing.v_total().saturating_sub(blank);
    }

    let sync = SyncControl::load(image);
    description.hsync = Polarity::positive_if(sync.hsout_polarity() == Level::High);
    description.vsync = Polarity::positive_if(sync.vsout_polarity() == Level::High);
    if config.output() != Output::Rgb444 {
        description.color_space = ColorSpace::YPbPr;
        description.matrix = Some(config.matrix(timing));
    }
    if config.range() == CodeRange::Bt601 {
        description.range = Range::Studio;
    }
    description
}
