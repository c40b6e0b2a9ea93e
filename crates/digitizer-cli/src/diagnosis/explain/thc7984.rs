//! A THC7984's settings.

use super::{Setting, line_of, setting};
use crate::report::diagram::Line;
use crate::report::megahertz;
use thc7984::regs::*;
use thc7984::{Channel, Config, Plan, Timing};

/// The chip cancels its offset for this many pixels after the clamp.
const OFFSET_CANCEL: u32 = 16;

pub fn explain(config: &Config, mode: &Timing, image: &[u8]) -> (Vec<Setting>, Line) {
    let parts = [
        clock(config, mode, image),
        sync(image),
        clamp(image),
        outputs(image),
    ];
    (parts.into_iter().flatten().collect(), line(mode, image))
}

fn clock(config: &Config, mode: &Timing, image: &[u8]) -> Vec<Setting> {
    let (pll, oversampling) = (
        PllControl::load(image),
        DividerHigh::load(image).oversampling(),
    );
    let fewer = match oversampling {
        Oversampling::X1 => None,
        Oversampling::X2 => Some(Oversampling::X1),
        Oversampling::X4 => Some(Oversampling::X2),
        Oversampling::X8 => Some(Oversampling::X4),
    };
    let why = match fewer.map(|fewer| Plan::new(&config.with_oversampling(fewer), mode)) {
        _ if *config == config.with_oversampling(oversampling) => "as --oversample asks".into(),
        Some(Err(refusal)) => format!("with less, {refusal}"),
        _ => "the least that the mode needs".into(),
    };
    let times = 1_u32 << oversampling as u8;
    let clock = megahertz(mode.pixel_hz() * times);
    let filter = SogoutAndFilter::load(image).bandwidth();
    vec![
        setting("divider", DIVIDER.get(image), line_of(mode)),
        setting("oversampling", times, why),
        setting(
            "VCO range",
            format!("{:?}", pll.vco_range()),
            format!("it holds {clock}"),
        ),
        setting(
            "charge pump",
            format!("{:?}", pll.charge_pump()).replace("Ua", "") + " uA",
            "a fit to the datasheet's table, by VCO and line rate",
        ),
        setting(
            "video filter",
            filter.map_or_else(|code| code.to_string(), |name| format!("{name:?}")),
            format!("as the datasheet's examples have it for this signal, sampled at {clock}"),
        ),
    ]
}

fn sync(image: &[u8]) -> Vec<Setting> {
    let sync = InputSelect::load(image).sync();
    let (sync_reason, coast_reason) = match sync {
        SyncSelect::TriLevel => (
            "HDTV on green has tri-level sync",
            "it covers VSYNC, and ends well before the picture",
        ),
        _ => (
            "from --signal",
            "it covers VSYNC and any equalising or copy-protection pulses",
        ),
    };
    let (before, after) = (
        ClampPreCoast::load(image).lines(),
        ClampPostCoast::load(image).lines(),
    );
    vec![
        setting("sync type", format!("{sync:?}"), sync_reason),
        setting("PLL coast", "automatic", "the chip takes it from VSYNC"),
        setting(
            "clamp coast",
            format!("{before} before, {after} after"),
            coast_reason,
        ),
    ]
}

fn clamp(image: &[u8]) -> Vec<Setting> {
    let mode = ClampMode::load(image);
    let (levels, levels_reason) = match mode.red() {
        Ok(ClampLevel::Midscale) => (
            "Pb, Pr mid; Y pedestal",
            "colour differences rest at mid scale",
        ),
        _ => ("all pedestal", "RGB rests at black"),
    };
    let place_reason = match mode.edge() {
        ClampEdge::Trailing => "in the back porch, with room for the offset cancelling after it",
        ClampEdge::Leading => "from HSYNC's leading edge, since the back porch is too short",
    };
    let gain_reason = match offset(Channel::Green).get(image) {
        0 => "700 mV fills the codes".into(),
        black => format!("700 mV spans the studio range, from {black} up"),
    };
    let (start, width) = (
        ClampStart::load(image).pixels(),
        ClampWidth::load(image).pixels(),
    );
    let gain = f64::from(gain(Channel::Green).get(image) + 1024) / 2048.0;
    vec![
        setting("clamp levels", levels, levels_reason),
        setting("clamp", format!("{start} + {width}"), place_reason),
        setting("gain", format!("{gain:.3}"), gain_reason),
    ]
}

fn outputs(image: &[u8]) -> Vec<Setting> {
    let format = OutputFormat::load(image);
    let phase_reason = match format.format() {
        Output::Native444Ddr | Output::YCbCr422Ddr => "between DDR's two changes of the data",
        Output::Native444 | Output::YCbCr422 => "away from the change of the data",
    };
    let (vsout, vsout_reason) = if VsoutStart::load(image).automatic() {
        ("automatic".into(), "the chip takes it from VSYNC")
    } else {
        (
            format!("{} lines", VsoutWidth::load(image).lines()),
            "the mode's width, since data enable counts from its end",
        )
    };
    let (front, back) = (
        BlankFrontPorch::load(image).lines(),
        BlankBackPorch::load(image).lines(),
    );
    vec![
        setting("output clock phase", format.clock_phase(), phase_reason),
        setting(
            "HSOUT",
            format!("{} pixels", HsoutWidth::load(image).pixels()),
            "the mode's sync width, as far as it fits, in its polarity",
        ),
        setting("VSOUT", vsout, vsout_reason),
        setting(
            "data enable",
            format!("{} + {}", DE_START.get(image), DE_WIDTH.get(image)),
            "sync and back porch, then the picture",
        ),
        setting(
            "vertical blanking",
            format!("{front} front, {back} back"),
            "the mode's porches",
        ),
    ]
}

fn line(mode: &Timing, image: &[u8]) -> Line {
    let h = mode.horizontal();
    let pulse = u32::from(h.sync);
    // The chip's edges are the positive pulse's, which is the second half of a tri-level one.
    let leading = if InputSelect::load(image).sync() == SyncSelect::TriLevel {
        pulse
    } else {
        0
    };
    let edge = match ClampMode::load(image).edge() {
        ClampEdge::Leading => leading,
        ClampEdge::Trailing => leading + pulse,
    };
    let start = edge + u32::from(ClampStart::load(image).pixels());
    let width = u32::from(ClampWidth::load(image).pixels());
    Line {
        unit: "pixels",
        sync: leading + pulse,
        back: h.back.into(),
        active: h.active.into(),
        marks: vec![
            ("clamp", start, width),
            ("offset", start + width, OFFSET_CANCEL),
        ],
    }
}
