//! A TVP700x's settings, each with its reason.

use crate::chips::{Setting, setting};
use crate::diagram::Line;
use crate::report::megahertz;
use crate::setup::{Setup, sync_name};
use tvp7002::regs::*;
use tvp7002::{ColorSpace, SyncType, Timing};

pub fn explain(setup: &Setup, mode: &Timing, image: &[u8]) -> (Vec<Setting>, Option<Line>) {
    let (signal, h, pll) = (setup.signal(), mode.horizontal(), PllControl::load(image));
    let divider = DIVIDER.get(image);
    let scale = u32::from(divider / mode.h_total());
    let clock = megahertz(mode.pixel_hz() * scale);
    let tri_level = mode.is_tri_level() && signal.sync() == SyncType::OnGreen;
    let (start, width) = (
        ClampStart::load(image).samples(),
        ClampWidth::load(image).samples(),
    );
    let alc = AlcPlacement::load(image).samples();
    let (format, stripper) = (
        OutputFormat::load(image),
        SyncProcessing::load(image).stripper(),
    );
    let either =
        |condition: bool, yes: &'static str, no: &'static str| if condition { yes } else { no };
    let ypbpr = signal.color() == ColorSpace::YPbPr;
    let matrix = match Matrix::load(image) {
        _ if !OutputControl::load(image).csc_enabled() => "off",
        Matrix::RGB_TO_BT601 | Matrix::BT601_TO_RGB => "BT.601",
        _ => "BT.709",
    };

    let settings = vec![
        setting(
            "divider",
            divider,
            format!("{} pixels in a line", mode.h_total()),
        ),
        setting(
            "samples a pixel",
            scale,
            match (setup.oversample, scale) {
                (Some(_), _) => "as --oversample asks",
                (None, 1) => "the pixel clock is within the PLL's range",
                (None, _) => "the pixel clock alone is below the PLL's range",
            },
        ),
        setting(
            "VCO range",
            format!("{:?}", pll.vco_range()),
            format!("it holds {clock}"),
        ),
        setting(
            "charge pump",
            pll.charge_pump(),
            "40 x the VCO's gain / the divider, and at most 7",
        ),
        setting(
            "ADC bias",
            AdcSetup::load(image).bias(),
            "5 up to 110 MHz, and 8 above",
        ),
        setting("sync source", sync_name(signal.sync()), "from --signal"),
        setting(
            "clamp levels",
            either(ypbpr, "Pb, Pr mid; Y bottom", "all bottom"),
            either(
                ypbpr,
                "colour differences rest at mid scale",
                "RGB rests at black",
            ),
        ),
        setting(
            "clamp",
            format!("{start} + {width}"),
            either(
                tri_level,
                "past the tri-level pulse's second half",
                "early in the back porch",
            ),
        ),
        setting(
            "ALC",
            alc,
            "after the clamp, and 16 samples or more before the picture",
        ),
        setting(
            "coast",
            format!(
                "{} before, {} after",
                PreCoast::load(image).lines(),
                PostCoast::load(image).lines()
            ),
            either(
                mode.is_standard_definition(),
                "standard definition has equalising pulses",
                "only VSYNC disturbs the PLL",
            ),
        ),
        setting(
            "separator",
            format!("{:02X}h", SeparatorThreshold::load(image).clocks()),
            "between a horizontal pulse's length and a vertical one's",
        ),
        setting(
            "Macrovision stripper",
            if stripper {
                format!("{} clocks", StripperWidth::load(image).clocks())
            } else {
                "off".into()
            },
            either(
                stripper,
                "the sync pulse plus the line tolerance",
                "only standard definition on green can need it",
            ),
        ),
        setting(
            "HSOUT",
            format!("{} samples", HsoutWidth::load(image).samples()),
            "the mode's sync width, in its polarity",
        ),
        setting(
            "active window",
            format!("{} to {}", AVID_START.get(image), AVID_STOP.get(image)),
            either(
                format.embedded_sync(),
                "sync, back porch and 27 of delay; 4 more for EAV",
                "sync, back porch and 27 of delay",
            ),
        ),
        setting(
            "vertical blanking",
            format!(
                "{} early, {} lines",
                Field0BlankOffset::load(image).lines(),
                Field0BlankDuration::load(image).lines()
            ),
            "the front porch, and the field's blank lines",
        ),
        setting(
            "colour matrix",
            matrix,
            either(
                matrix == "off",
                "the output is in the signal's colour space",
                "BT.601 up to 576 lines, BT.709 above",
            ),
        ),
        setting(
            "gain",
            format!(
                "{:.1} x {:.3}",
                0.5 + f64::from(RedCoarseGain::load(image).red()) / 10.0,
                1.0 + f64::from(RedFineGain::load(image).gain()) / 256.0
            ),
            either(
                format.embedded_sync(),
                "700 mV spans BT.601's codes, from 64 up",
                "700 mV fills the codes",
            ),
        ),
    ];

    let sync = u32::from(h.sync) * scale;
    let line = Line {
        unit: "samples",
        sync: if tri_level { 2 * sync } else { sync },
        back: u32::from(h.back) * scale,
        active: u32::from(h.active) * scale,
        marks: vec![
            ("clamp", sync + u32::from(start), width.into()),
            ("ALC", sync + u32::from(alc), 16),
        ],
    };
    (settings, Some(line))
}
