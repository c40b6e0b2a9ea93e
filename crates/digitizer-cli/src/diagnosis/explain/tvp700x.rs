//! A TVP700x's settings.

use super::{Setting, line_of, setting};
use crate::board::setup::sync_name;
use crate::report::diagram::Line;
use crate::report::megahertz;
use tvp7002::regs::*;
use tvp7002::{Channel, ColorMatrix, Config, Plan, SyncType, Timing, Variant};

/// The samples that the ALC averages.
fn alc_samples(image: &[u8]) -> u32 {
    2 << AlcFilter::load(image).horizontal()
}

/// A mode, and the registers that the driver gave it.
struct Planned<'a> {
    config: &'a Config,
    mode: &'a Timing,
    image: &'a [u8],
    /// Samples for each of the mode's clocks.
    scale: u32,
}

pub fn explain<V: Variant>(config: &Config, mode: &Timing, image: &[u8]) -> (Vec<Setting>, Line) {
    let planned = Planned {
        config,
        mode,
        image,
        scale: u32::from(DIVIDER.get(image) / mode.h_total()).max(1),
    };
    let parts = [
        planned.clock::<V>(),
        planned.sync(),
        planned.window(),
        planned.levels(),
    ];
    (parts.into_iter().flatten().collect(), planned.line())
}

impl Planned<'_> {
    fn is_on_green(&self) -> bool {
        self.config.input().sync_type() == SyncType::OnGreen
    }

    /// The samples of a tri-level pulse's second half.
    fn overhang(&self) -> u32 {
        if self.mode.is_tri_level() && self.is_on_green() {
            u32::from(self.mode.horizontal().sync) * self.scale
        } else {
            0
        }
    }

    fn clock<V: Variant>(&self) -> Vec<Setting> {
        let (image, scale) = (self.image, self.scale);
        let (pll, clock) = (
            PllControl::load(image),
            megahertz(self.mode.pixel_hz() * scale),
        );
        let at = |scale: u32| self.config.with_oversampling(scale as u8);
        let why = match Plan::<V>::new(&at(scale - 1), self.mode) {
            _ if *self.config == at(scale) => "as --oversample asks".into(),
            Err(refusal) if scale > 1 => format!("with fewer, {refusal}"),
            _ => "the fewest that the mode needs".into(),
        };
        let divider = match scale {
            1 => line_of(self.mode),
            _ => format!("{}, at {scale} samples each", line_of(self.mode)),
        };
        vec![
            setting("divider", DIVIDER.get(image), divider),
            setting(
                "samples a pixel",
                scale * u32::from(self.mode.clocks_per_pixel()),
                why,
            ),
            setting(
                "VCO range",
                format!("{:?}", pll.vco_range()),
                format!("it holds {clock}"),
            ),
            setting(
                "charge pump",
                pll.charge_pump(),
                "it matches the loop's gain to this VCO range and divider",
            ),
            setting(
                "ADC bias",
                AdcSetup::load(image).bias(),
                format!("what the converters need at {clock}"),
            ),
        ]
    }

    fn sync(&self) -> Vec<Setting> {
        let (image, sync) = (self.image, self.config.input().sync_type());
        let filter = match SyncMux::load(image).sog_filter() {
            SogFilter::Mhz2_5 => "2.5 MHz",
            SogFilter::Mhz10 => "10 MHz",
            SogFilter::Mhz33 => "33 MHz",
            SogFilter::Bypass => "bypassed",
        };
        let filter_reason = if self.is_on_green() {
            "it keeps noise and any colour burst from the slicer"
        } else {
            "sync does not pass through it"
        };
        let (before, after) = (
            PreCoast::load(image).lines(),
            PostCoast::load(image).lines(),
        );
        let has_stripper = SyncProcessing::load(image).stripper();
        let coast_reason = match (after, has_stripper) {
            (0, false) => "the PLL runs free through VSYNC alone",
            (0, true) => "a longer one upsets some consoles, and the stripper masks stray pulses",
            _ => "it covers VSYNC and television's equalising pulses",
        };
        let (stripper, stripper_reason) = match (has_stripper, sync) {
            (true, _) => (
                format!("{} clocks", StripperWidth::load(image).clocks()),
                "it passes the sync pulse, and masks copy-protection and half-line pulses",
            ),
            (false, SyncType::Separate) => {
                ("off".into(), "a wire with HSYNC alone has no false pulses")
            }
            (false, _) => ("off".into(), "this mode carries no false pulses"),
        };
        vec![
            setting("sync source", sync_name(sync), "from --signal"),
            setting("SOG filter", filter, filter_reason),
            setting(
                "coast",
                format!("{before} before, {after} after"),
                coast_reason,
            ),
            setting(
                "separator",
                format!("{:02X}h", SeparatorThreshold::load(image).clocks()),
                "between a horizontal pulse's length and a vertical one's",
            ),
            setting("Macrovision stripper", stripper, stripper_reason),
            setting(
                "HSOUT",
                format!("{} samples", HsoutWidth::load(image).samples()),
                "the mode's sync width, as far as it fits, in its polarity",
            ),
        ]
    }

    fn window(&self) -> Vec<Setting> {
        let (image, line) = (self.image, self.line());
        let (start, stop) = (AVID_START.get(image), AVID_STOP.get(image));
        let (format, total) = (
            OutputFormat::load(image),
            i64::from(DIVIDER.get(image)).max(1),
        );
        let picture = line.sync + line.back;
        let delay = (i64::from(start) - i64::from(picture)).rem_euclid(total);
        let path = match (format.subsampled(), self.is_on_green()) {
            (true, _) => "4:2:2",
            (false, true) => "4:4:4 with sync on green",
            (false, false) => "4:4:4 with sync on a pin",
        };
        let end = if format.embedded_sync() {
            "; it ends after EAV"
        } else {
            ""
        };
        let (early, lines) = (
            Field0BlankOffset::load(image).lines(),
            Field0BlankDuration::load(image).lines(),
        );
        let (v, blanking) = (self.mode.vertical(), u32::from(lines));
        let blanking_reason = match blanking {
            _ if blanking == v.blanking() => "the front porch, and the field's blank lines",
            0xFF => "as many blank lines as the register holds",
            _ => "BT.656's blanking, which embedded sync follows",
        };
        vec![
            setting(
                "active window",
                format!("{start} to {stop}"),
                format!("{picture} of sync and back porch, and {delay} of delay in {path}{end}"),
            ),
            setting(
                "vertical blanking",
                format!("{early} early, {lines} lines"),
                blanking_reason,
            ),
        ]
    }

    fn levels(&self) -> Vec<Setting> {
        let image = self.image;
        let (levels, levels_reason) = match SogThresholdAndClamp::load(image).red() {
            ClampLevel::Mid => (
                "Pb, Pr mid; Y bottom",
                "colour differences rest at mid scale",
            ),
            ClampLevel::Bottom => ("all bottom", "RGB rests at black"),
        };
        let clamp_reason = match self.overhang() {
            0 => "early in the back porch",
            _ => "past the tri-level pulse's second half",
        };
        let (matrix, matrix_reason) = match (
            OutputControl::load(image).csc_enabled(),
            ColorMatrix::of(self.mode),
        ) {
            (false, _) => ("off", "the output is in the signal's colour space".into()),
            (true, matrix) => (
                if matrix == ColorMatrix::Bt601 {
                    "BT.601"
                } else {
                    "BT.709"
                },
                format!(
                    "the standard for a picture of {} lines",
                    self.mode.vertical().active
                ),
            ),
        };
        let gain = format!(
            "{:.1} x {:.3}",
            0.5 + f64::from(GreenBlueCoarseGain::load(image).green()) / 10.0,
            1.0 + f64::from(GreenFineGain::load(image).gain()) / 256.0
        );
        let gain_reason = match fine_offset(Channel::Green).get(image) {
            0 => "700 mV fills the codes".into(),
            black => format!("700 mV spans BT.601's codes, from {black} up"),
        };
        let (green, red) = (
            GreenCoarseOffset::load(image).magnitude(),
            RedCoarseOffset::load(image).magnitude(),
        );
        let (offset, offset_reason) = if green == red {
            (
                format!("{green} steps"),
                "it keeps black inside the converters' range",
            )
        } else {
            (
                format!("Y {green}; Pb, Pr {red}"),
                "at mid scale, an offset would clip Pb's and Pr's peaks",
            )
        };
        let (start, width) = (
            ClampStart::load(image).samples(),
            ClampWidth::load(image).samples(),
        );
        vec![
            setting("clamp levels", levels, levels_reason),
            setting("clamp", format!("{start} + {width}"), clamp_reason),
            setting(
                "ALC",
                AlcPlacement::load(image).samples(),
                format!(
                    "its {} samples lie between the clamp and the picture",
                    alc_samples(image)
                ),
            ),
            setting("colour matrix", matrix, matrix_reason),
            setting("gain", gain, gain_reason),
            setting("coarse offset", offset, offset_reason),
        ]
    }

    fn line(&self) -> Line {
        let (image, h) = (self.image, self.mode.horizontal());
        let sync = u32::from(h.sync) * self.scale;
        let after_sync = |samples: u8| sync + u32::from(samples);
        Line {
            unit: "samples",
            sync: sync + self.overhang(),
            back: u32::from(h.back) * self.scale,
            active: u32::from(h.active) * self.scale,
            marks: vec![
                (
                    "clamp",
                    after_sync(ClampStart::load(image).samples()),
                    ClampWidth::load(image).samples().into(),
                ),
                (
                    "ALC",
                    after_sync(AlcPlacement::load(image).samples()),
                    alc_samples(image),
                ),
            ],
        }
    }
}
