//! A THC7984's settings, each with its reason.

use crate::chips::{Setting, setting};
use crate::diagram::Line;
use crate::report::megahertz;
use crate::setup::Setup;
use thc7984::regs::*;
use thc7984::{ColorSpace, Timing};

pub fn explain(setup: &Setup, mode: &Timing, image: &[u8]) -> (Vec<Setting>, Option<Line>) {
    let (h, pll, sync) = (
        mode.horizontal(),
        PllControl::load(image),
        InputSelect::load(image).sync(),
    );
    let times = 1u32 << DividerHigh::load(image).oversampling() as u8;
    let (start, width) = (
        ClampStart::load(image).pixels(),
        ClampWidth::load(image).pixels(),
    );
    let (levels, levels_reason, filter_reason) = match setup.signal().color() {
        ColorSpace::YPbPr => (
            "Pb, Pr mid; Y pedestal",
            "colour differences rest at mid scale",
            "nearest to half the sampling clock",
        ),
        ColorSpace::Rgb => (
            "all pedestal",
            "RGB rests at black",
            "nearest to 1.5 times the sampling clock",
        ),
    };
    let filter = SogoutAndFilter::load(image)
        .bandwidth()
        .map_or_else(|code| code.to_string(), |name| format!("{name:?}"));
    let (sync_reason, coast_reason) = match sync {
        SyncSelect::TriLevel => (
            "HDTV on green has tri-level sync",
            "it covers VSYNC, and ends 12 lines before the picture",
        ),
        _ => (
            "from --signal",
            "it covers VSYNC and any equalising or copy-protection pulses",
        ),
    };

    let settings = vec![
        setting("divider", DIVIDER.get(image), "the pixels in a line"),
        setting(
            "oversampling",
            times,
            if setup.oversample.is_some() {
                "as --oversample asks"
            } else {
                "the least that reaches 10 MHz"
            },
        ),
        setting(
            "VCO range",
            format!("{:?}", pll.vco_range()),
            format!("it holds {}", megahertz(mode.pixel_hz() * times)),
        ),
        setting(
            "charge pump",
            format!("{:?}", pll.charge_pump()).replace("Ua", "") + " uA",
            "a fit to the datasheet's table, by VCO and line rate",
        ),
        setting("sync type", format!("{sync:?}"), sync_reason),
        setting("clamp levels", levels, levels_reason),
        setting(
            "clamp",
            format!("{start} + {width}"),
            "it ends 16 pixels or more before the picture",
        ),
        setting(
            "clamp coast",
            format!(
                "{} before, {} after",
                ClampPreCoast::load(image).lines(),
                ClampPostCoast::load(image).lines()
            ),
            coast_reason,
        ),
        setting(
            "PLL coast, VSOUT",
            "automatic",
            "the chip takes them from VSYNC",
        ),
        setting("video filter", filter, filter_reason),
        setting(
            "HSOUT",
            format!("{} pixels", HsoutWidth::load(image).pixels()),
            "the mode's sync width, in its polarity",
        ),
        setting(
            "data enable",
            format!("{} + {}", DE_START.get(image), DE_WIDTH.get(image)),
            "sync and back porch, then the picture",
        ),
        setting(
            "vertical blanking",
            format!(
                "{} front, {} back",
                BlankFrontPorch::load(image).lines(),
                BlankBackPorch::load(image).lines()
            ),
            "the mode's porches",
        ),
    ];

    // The chip's edge is the positive pulse's, which is the second half of a tri-level one.
    let sync = u32::from(h.sync) << u8::from(sync == SyncSelect::TriLevel);
    let clamp = sync + u32::from(start);
    let line = Line {
        unit: "pixels",
        sync,
        back: h.back.into(),
        active: h.active.into(),
        marks: vec![
            ("clamp", clamp, width.into()),
            ("offset", clamp + u32::from(width), 16),
        ],
    };
    (settings, Some(line))
}
