//! What is wrong in a TVP700x's registers.

use crate::chips::{Diagnosis, judge::Window};
use crate::dump::Dump;
use crate::report::megahertz;
use crate::setup::sync_name;
use tvp7002::regs::*;
use tvp7002::{ColorSpace, Config, Input, Output, Reading, Status, SyncType, Timing, modes};

/// The lowest thresholds of register 11h's table.
const SEPARATOR_MINIMA: [(Timing, u8); 10] = [
    (modes::CTA_720X480I_60, 0x1F),
    (modes::CTA_720X480_60, 0x10),
    (modes::CTA_720X576I_50, 0x20),
    (modes::CTA_720X576_50, 0x11),
    (modes::CTA_1280X720_60, 0x1B),
    (modes::CTA_1280X720_50, 0x37),
    (modes::CTA_1920X1080I_60, 0x0E),
    (modes::CTA_1920X1080I_50, 0x21),
    (modes::CTA_1920X1080_60, 0x08),
    (modes::CTA_1920X1080_50, 0x1B),
];

/// `range` is the chip's slowest and fastest PLL clock.
pub fn diagnose(dump: &Dump, refclk: Option<u32>, range: (u32, u32)) -> Diagnosis {
    let mut out = Diagnosis::default();
    switches(dump, &mut out);
    let sync = sync_in_use(dump, &mut out);
    let garbled = measure(dump, sync, refclk, &mut out);
    let modes = pll(dump, range, &mut out);
    clamp_levels(dump, sync, &mut out);
    clamp_place(dump, sync, &modes, &mut out);
    if matches!(sync, Some(SyncType::Composite | SyncType::OnGreen)) {
        separator(dump, garbled, &mut out);
    }
    out
}

fn switches(dump: &Dump, out: &mut Diagnosis) {
    out.flag(
        dump.is(|r: OutputPins| r.outputs_off()),
        OutputPins::ADDRESS,
        "the outputs are off (high impedance), so there is no clock and no picture. Clear bit 0",
    );
    out.flag(
        dump.is(|r: PllAndClampControl| !r.powered()),
        PllAndClampControl::ADDRESS,
        "the chip is powered down, so nothing but the bus works. Set bit 1",
    );
    out.flag(
        dump.is(|r: PllAndClampControl| r.adc_test()),
        PllAndClampControl::ADDRESS,
        "the ADC test mode is on, so neither the PLL nor the fine clamp is used. Clear bit 0",
    );
    out.flag(dump.is(|r: BlockPower| r.into_bits() & 0x1F != 0), BlockPower::ADDRESS,
        "a converter or its reference is powered down, so a colour or the whole picture is missing. Write 00h");
    out.flag(
        dump.is(|r: PllPower| r.pll_off()) && uses_pll(dump),
        PllPower::ADDRESS,
        "the PLL is powered down, so there is no pixel clock. Clear bit 1",
    );
    out.flag(
        dump.is(|r: SyncProcessing| r.reset()),
        SyncProcessing::ADDRESS,
        "the sync processor is held in reset, so no sync is found. Clear bit 7",
    );
    out.flag(dump.is(|r: OutputFormat| r.embedded_sync() && !r.subsampled()), OutputFormat::ADDRESS,
        "embedded sync is not supported with 4:4:4, so no SAV or EAV codes come out. Set bit 1 for 4:2:2, or clear bit 0");
    out.flag(dump.is(|r: OutputFormat| r.embedded_sync() && r.code_range() == Ok(CodeRange::Full)), OutputFormat::ADDRESS,
        "embedded sync is not supported with the full code range, in which pixels pass for sync codes. Set bits 6:5 to 10b");
}

/// The TVP70025I's own rules.
pub fn industrial(dump: &Dump, out: &mut Diagnosis) {
    out.flag(dump.is(|r: PllControl| r.vco_range() == VcoRange::High), PllControl::ADDRESS,
            "the high VCO range is reserved on this chip, so the PLL may not lock. Set bits 7:6 to 10b or less");
    out.flag(
        dump.is(|r: AdcReference| r.bias() != 4),
        AdcReference::ADDRESS,
        "the reference bias is not the required 4, so the converters may misbehave. Write 04h",
    );
}

fn uses_pll(dump: &Dump) -> bool {
    !dump.is(|r: SyncMux| r.sample_clock() == SampleClock::External)
}

/// The sync that is set, unless that is idle and another is there.
fn sync_in_use(dump: &Dump, out: &mut Diagnosis) -> Option<SyncType> {
    let set = dump
        .register::<SyncControl>()
        .filter(|r| r.hsync_manual())
        .map(|r| match r.hsync_source() {
            HsyncSource::Sog => SyncType::OnGreen,
            HsyncSource::Pin if r.vsync_manual() && r.vsync_source() == VsyncSource::Separator => {
                SyncType::Composite
            }
            HsyncSource::Pin => SyncType::Separate,
        });
    out.flag(
        set == Some(SyncType::OnGreen) && dump.is(|r: BlockPower| r.sog_off() || r.slicer_off()),
        BlockPower::ADDRESS,
        "the SOG input or its slicer is powered down, so no sync is found. Clear bits 6 and 5",
    );
    out.flag(
        set == Some(SyncType::OnGreen) && dump.is(|r: SogThresholdAndClamp| r.sog_threshold() == 0),
        SogThresholdAndClamp::ADDRESS,
        "the SOG threshold is zero, so noise can pass for sync. Set bits 7:3 to 01011b",
    );
    let Some(activity) = dump.register::<SyncStatus>() else {
        return set;
    };
    let present = status(SyncType::Separate, None, activity, [0; 6]).sync_type();
    match (set, present) {
        (Some(set), Some(present))
            if status(set, None, activity, [0; 6]).reading() == Reading::Absent =>
        {
            let code = [0x52, 0x53, 0x5B][present as usize];
            let (set, there) = (sync_name(set), sync_name(present));
            out.flag(true, SyncControl::ADDRESS,
                format!("the chip waits for {set}, but the source has {there}, so the PLL has nothing to follow. Write {code:02X}h"));
            Some(present)
        }
        _ => set.or(present),
    }
}

fn status(sync: SyncType, reference: Option<u32>, activity: SyncStatus, counts: [u8; 6]) -> Status {
    let config = Config::new(Input::new(Port::One, ColorSpace::Rgb, sync), Output::Rgb444);
    Status::new(
        &reference.map_or(config, |hz| config.with_reference_clock(hz)),
        activity,
        counts,
    )
}

/// Returns the line count if there is sync and the count is absurd.
fn measure(
    dump: &Dump,
    sync: Option<SyncType>,
    refclk: Option<u32>,
    out: &mut Diagnosis,
) -> Option<u16> {
    if !dump.has(LinesLow::ADDRESS..=ClocksHigh::ADDRESS) {
        out.notes
            .push("the dump lacks some of 37h to 3Ah, so it says nothing of the source".into());
        return None;
    }
    let external = dump.register::<SyncMux>().map_or(refclk.is_some(), |r| {
        r.reference() == ReferenceSource::External
    });
    match (external, refclk) {
        (true, None) => out.notes.push(
            "1Ah selects an external reference: give it with --refclk to get the line rate".into(),
        ),
        (false, Some(_)) => out
            .notes
            .push("1Ah selects the internal reference, so --refclk is not used".into()),
        _ => {}
    }
    let counts =
        std::array::from_fn(|index| dump.get(LinesLow::ADDRESS + index as u8).unwrap_or(0));
    // Without 14h, take the counts at their word, and use no polarity.
    let (sync, activity) = match (sync, dump.register()) {
        (Some(sync), Some(activity)) => (sync, activity),
        (_, activity) => (
            SyncType::OnGreen,
            activity.unwrap_or(SyncStatus::RESET.with_sog_detected(true)),
        ),
    };
    let status = status(
        sync,
        external.then_some(refclk.unwrap_or(0)),
        activity,
        counts,
    );
    match status.reading() {
        Reading::Signal(measured) if dump.has([HsyncWidth::ADDRESS]) && counts[4] != 0 => out.identify(measured),
        Reading::Signal(measured) => out.identify(measured.with_h_sync(0, 0)),
        Reading::Garbled if external && status.clocks_per_line() == 0 && status.lines_per_frame() != 0 => out.flag(true, SyncMux::ADDRESS,
            "the external reference counts nothing, so no mode can be found. Put a clock on EXT_CLK, or clear bit 3"),
        Reading::Garbled if status.clocks_per_line() != 0 => {
            out.notes.push(format!("there is sync, but no video signal has a line count of {}", status.lines_per_frame()));
            return Some(status.lines_per_frame());
        }
        Reading::Garbled => out.notes.push("there is sync, but the chip has counted no lines".into()),
_ => out.notes.push("the selected input has no sync: check the source, the cable, and 19h and 1Ah".into()),
    }
    None
}

/// Returns the modes that the source may be in, each with its samples for a pixel.
fn pll(dump: &Dump, range: (u32, u32), out: &mut Diagnosis) -> Vec<(Timing, f64)> {
    let Some(signal) = out.signal.filter(|_| uses_pll(dump)) else {
        return Vec::new();
    };
    if !dump.has([DividerHigh::ADDRESS, DividerLow::ADDRESS]) {
        return out.standard().map(|mode| (mode, 1.0)).into_iter().collect();
    }
    let divider = DIVIDER.get(&dump.image());
    let div2 = dump.is(|r: PhaseSelect| r.div2());
    let stray = div2 && out.standard().is_some_and(|mode| mode.h_total() == divider);
    out.flag(
        stray,
        PhaseSelect::ADDRESS,
        "DIV2 halves a divider that is right without it, so every other pixel is lost. Clear bit 0",
    );
    let halved = u8::from(div2 && !stray);
    let samples = divider >> halved;
    let window = window(dump, samples, out);
    let standard = out.judge(samples, window);
    let mut modes = out.suited(|total| samples != 0 && samples.is_multiple_of(total));
    let mut clocks: Vec<f64> = modes
        .iter()
        .map(|mode| f64::from(mode.pixel_hz()) * f64::from(divider / mode.h_total()))
        .collect();
    let mut slack = 0.0;
    if let (true, Some(mode)) = (modes.is_empty(), standard) {
        let wanted = mode.h_total() << halved;
        let by_two = if halved == 1 {
            ", which DIV2 in 04h halves"
        } else {
            ""
        };
        out.flag(true, DividerHigh::ADDRESS, format!(
            "the divider is {divider}{by_two}, but {mode} has {} pixels in a line, so the picture has the wrong width and \
             shimmers. Write {:02X}h to 01h, then {:02X}h to 02h", mode.h_total(), wanted >> 4, wanted << 4 & 0xF0));
        (modes, clocks) = (vec![mode], vec![f64::from(mode.pixel_hz() << halved)]);
    } else if let (false, Some(rate)) = (
        modes.first().is_some_and(|_| standard.is_some()),
        signal.line_rate_hz(),
    ) {
        // With no standard mode to go by, the measured rate is all there is.
        clocks = vec![f64::from(rate) * f64::from(divider)];
        slack = f64::from(signal.line_rate_permille()) / 1000.0;
    }

    if let Some(&clock) = clocks.first() {
        let within = |low: f64, high: f64| {
            clocks
                .iter()
                .any(|hz| hz * (1.0 + slack) >= low && hz * (1.0 - slack) < high)
        };
        let in_range = within(range.0.into(), f64::from(range.1) + 1.0);
        out.flag(!in_range, DividerHigh::ADDRESS, format!(
            "the PLL would run at {}, outside its {} to {}, so it may not lock. Oversample a slow source; a fast one needs a slower mode",
            megahertz(clock), megahertz(range.0), megahertz(range.1)));
        let edges = [0.0, 36e6, 70e6, 135e6, f64::MAX];
        let wanted = edges
            .iter()
            .skip(1)
            .take_while(|edge| clock >= **edge)
            .count();
        let holds = |r: PllControl| {
            within(
                edges[r.vco_range() as usize],
                edges[r.vco_range() as usize + 1],
            )
        };
        // The formula under table 4, for a PLL that is right in all else.
        let pump = |r: PllControl| {
            (40 * [75, 85, 150, 200][r.vco_range() as usize] + divider / 2)
                .checked_div(divider)
                .unwrap_or(7)
                .min(7) as u8
        };
        if let Some(control) = dump
            .register()
            .filter(|r| out.findings.is_empty() && holds(*r))
        {
            out.flag(control.charge_pump().abs_diff(pump(control)) > 3, PllControl::ADDRESS, format!(
                "the charge pump is far from what suits the divider, so the PLL jitters. Set bits 5:3 to {:03b}b", pump(control)));
        }
        out.flag(in_range && dump.is(|r| !holds(r)), PllControl::ADDRESS,
            format!("the VCO range does not hold {}, so the PLL jitters or does not lock. Set bits 7:6 to {wanted:02b}b", megahertz(clock)));
    }
    let sure = modes
        .into_iter()
        .filter(|_| standard.is_some() || out.signal.is_some_and(|signal| signal.lines() < 400));
    sure.map(|mode| (mode, f64::from(samples) / f64::from(mode.h_total())))
        .collect()
}

/// The active window, less the chip's delay, if someone has set it.
fn window(dump: &Dump, samples: u16, out: &mut Diagnosis) -> Option<Window> {
    let addresses = AvidStartLow::ADDRESS..=AvidStopHigh::ADDRESS;
    let image = dump.has(addresses).then(|| dump.image())?;
    let (start, stop) = (AVID_START.get(&image), AVID_STOP.get(&image));
    let used = dump.is(|r: OutputFormat| r.embedded_sync())
        || dump.is(|r: OutputPins| r.field_pin() == Ok(FieldPin::DataEnable));
    out.flag(used && start >= samples, AvidStartLow::ADDRESS, format!(
        "the active window starts at {start}, past the line's {samples} samples, so no picture is marked. Write the sync, the back porch and 27"));
    let untouched = AvidStartLow::load(&image) == AvidStartLow::RESET
        && AvidStopLow::load(&image) == AvidStopLow::RESET;
    (!untouched).then_some(Window {
        start: i32::from(start) - 27,
        end: i32::from(stop) - 27,
        front: dump.get(Field0BlankOffset::ADDRESS),
    })
}

fn clamp_levels(dump: &Dump, sync: Option<SyncType>, out: &mut Diagnosis) {
    let Some(levels) = dump.register::<SogThresholdAndClamp>() else {
        return;
    };
    let converts = dump.register::<OutputControl>().map(|r| r.csc_enabled());
    let matrix = dump
        .has(Csc1Low::ADDRESS..=Csc9High::ADDRESS)
        .then(|| Matrix::load(&dump.image()));
    let ypbpr = match (converts, matrix) {
        (Some(true), Some(Matrix::RGB_TO_BT601 | Matrix::RGB_TO_BT709)) => Some(false),
        (Some(true), Some(Matrix::BT601_TO_RGB | Matrix::BT709_TO_RGB)) => Some(true),
        _ if matches!(sync, Some(SyncType::Separate | SyncType::Composite)) => Some(false),
        (Some(false), _) if dump.is(|r: OutputFormat| r.subsampled()) => Some(true),
        _ => None,
    };
    let mid = [levels.red(), levels.blue()].map(|level| level == ClampLevel::Mid);
    let message = match ypbpr {
        _ if levels.green() == ClampLevel::Mid => {
            "green is clamped at mid level, so black is green. Clear bit 1"
        }
        Some(false) if mid != [false; 2] => {
            "red or blue is clamped at mid level, as for YPbPr, but the sync or the colour matrix is RGB's, so black is purple. Clear bits 2 and 0"
        }
        Some(true) if mid != [true; 2] => {
            "Pb or Pr is clamped at the bottom, so the picture is green. Set bits 2 and 0"
        }
        _ if mid[0] != mid[1] => {
            "red and blue are clamped at different levels, so black is tinted. Set bits 2 and 0 for YPbPr, or clear both for RGB"
        }
        None if sync == Some(SyncType::OnGreen) && mid == [false; 2] => {
            return out.note_bottom_clamps("set bits 2 and 0 of 10h");
        }
        _ => return,
    };
    out.flag(true, SogThresholdAndClamp::ADDRESS, message);
}

fn clamp_place(dump: &Dump, sync: Option<SyncType>, modes: &[(Timing, f64)], out: &mut Diagnosis) {
    let (Some(start), Some(width)) = (dump.get(ClampStart::ADDRESS), dump.get(ClampWidth::ADDRESS))
    else {
        return;
    };
    if dump.is(|r: PllAndClampControl| r.clamp_source() == ClampSource::External) {
        return;
    }
    out.flag(
        width == 0,
        ClampWidth::ADDRESS,
        "the clamp has no width, so the black level drifts. Write 16",
    );
    let (start, end) = (f64::from(start), f64::from(start) + f64::from(width));
    let alc = dump
        .get(AlcPlacement::ADDRESS)
        .filter(|_| !dump.is(|r: AlcEnable| !r.enabled()))
        .map(f64::from);
    out.flag(alc.is_some_and(|alc| alc < end), AlcPlacement::ADDRESS,
        format!("the ALC starts before the clamp has ended, so the black level wanders. Write {end} or more"));

    let leading = dump.is(|r: OutputFormat| r.clamp_edge() == ClampEdge::Leading);
    let porches: Vec<(f64, f64)> = modes
        .iter()
        .map(|(mode, scale)| {
            let (h, tri_level) = (
                mode.horizontal(),
                mode.is_tri_level() && sync == Some(SyncType::OnGreen),
            );
            let from =
                f64::from(h.sync) * f64::from(u8::from(leading) + u8::from(tri_level)) * scale;
            (from, from + f64::from(h.back) * scale)
        })
        .collect();
    let (Some((mode, _)), Some((from, to))) = (modes.first(), porches.first()) else {
        return;
    };
    let porch = format!("the back porch of {mode}, which is samples {from:.0} to {to:.0}");
    out.flag(!porches.iter().any(|(from, to)| start >= *from && end <= *to), ClampStart::ADDRESS, format!(
        "the clamp, at {start} to {end}, is outside {porch}, so black is wrong or the picture streaks. Move 05h and 06h inside it"));
    out.flag(alc.is_some_and(|alc| porches.iter().all(|(_, to)| alc + 16.0 > *to)), AlcPlacement::ADDRESS, format!(
        "the ALC runs past {porch}, so brightness follows the picture's left edge. Start it 16 samples or more before the end"));
}

fn separator(dump: &Dump, garbled: Option<u16>, out: &mut Diagnosis) {
    let no_coast = dump.is(|r: PreCoast| r.lines() == 0);
    let internal_coast =
        !dump.is(|r: PllAndClampControl| r.coast_source() == CoastSource::External);
    out.flag(no_coast && internal_coast && out.signal.is_some(), PreCoast::ADDRESS,
        "with no pre-coast the PLL may follow the pulses of the vertical interval, so the top of the picture bends. Write 1 or more");
    let pulse = dump
        .get(HsyncWidth::ADDRESS)
        .filter(|_| out.signal.is_some());
    if let (true, Some(width), Some(pulse)) = (
        dump.is(|r: SyncProcessing| r.stripper()),
        dump.get(StripperWidth::ADDRESS),
        pulse,
    ) {
        out.flag(width < pulse, StripperWidth::ADDRESS, format!(
            "the Macrovision stripper's {width} clocks do not cover the sync pulse's {pulse}, so the clamp and the ALC land in the \
             wrong place. Widen it, or clear bit 3 of 22h"));
    }

    let Some(threshold) = dump.get(SeparatorThreshold::ADDRESS) else {
        return;
    };
    let best = out
        .candidates
        .first()
        .filter(|best| !best.inferred)
        .and_then(|best| best.timing);
    let too_low = match (garbled, best) {
        (Some(lines), _) => lines < 100,
        (None, Some(mode)) => {
            let pulse = f64::from(mode.horizontal().sync) / f64::from(mode.pixel_hz());
            let listed = SEPARATOR_MINIMA
                .iter()
                .any(|(known, least)| *known == mode && threshold < *least);
            listed || f64::from(threshold) * 133e-9 <= pulse
        }
        // As it was left by a reset, which is too low for several formats.
        (None, None) => {
            out.signal.is_none() && no_coast && threshold == SeparatorThreshold::RESET.clocks()
        }
    };
    let rate = out.signal.and_then(|signal| signal.line_rate_hz());
    out.flag(rate.is_some_and(|hz| f64::from(threshold) * 133e-9 * f64::from(hz) > 1.1), SeparatorThreshold::ADDRESS, format!(
        "the sync separator's threshold of {threshold:02X}h is longer than a line, so VSYNC can be missed and the picture rolls. Write 40h or less"));
    let cure = if threshold < 0x44 { "44h" } else { "75h" };
    out.flag(too_low, SeparatorThreshold::ADDRESS, format!(
        "the sync separator's threshold of {threshold:02X}h is too low, so horizontal pulses can pass for VSYNC and the picture \
         rolls. Write {cure}"));
    out.flag(garbled.is_some_and(|lines| lines >= 100), SeparatorThreshold::ADDRESS, format!(
        "the sync separator finds no VSYNC at a threshold of {threshold:02X}h, so the picture rolls. Try 44h, or 2Ch for fast lines"));
}
