//! What is wrong in a THC7984's registers.

use crate::chips::{Diagnosis, judge::Window};
use crate::dump::Dump;
use crate::report::megahertz;
use crate::setup::sync_name;
use thc7984::regs::*;
use thc7984::{Config, Input, Level, Reading, Status, SyncType, Timing};

pub fn diagnose(dump: &Dump, refclk: Option<u32>) -> Diagnosis {
    let mut out = Diagnosis::default();
    switches(dump, &mut out);
    let sync = measure(dump, refclk, &mut out);
    let modes = pll(dump, &mut out);
    clamp(dump, sync, &modes, &mut out);
    out
}

fn is_ddr(dump: &Dump) -> bool {
    dump.is(|r: OutputFormat| matches!(r.format(), Output::Native444Ddr | Output::YCbCr422Ddr))
}

fn uses_pll(dump: &Dump) -> bool {
    !dump.is(|r: PllControl| {
        matches!(
            r.sample_clock(),
            Ok(SampleClock::ExternalSlow | SampleClock::ExternalFast)
        )
    })
}

fn switches(dump: &Dump, out: &mut Diagnosis) {
    out.flag(
        dump.is(|r: PowerControl| !r.powered()),
        PowerControl::ADDRESS,
        "the chip is powered down (stand-by), so there is no clock and no picture. Set bit 4",
    );
    out.flag(
        dump.is(|r: PowerControl| !r.outputs() && !r.automatic_outputs()),
        PowerControl::ADDRESS,
        "the outputs are off (high impedance), so there is no clock and no picture. Set bit 2",
    );
    out.flag(
        dump.is(|r: SogSlicer| r.threshold() < 3),
        SogSlicer::ADDRESS,
        "the SOG threshold is too low, so noise can pass for sync. Set bits 3:0 to 3 or more",
    );
    let half_clock = dump.is(|r: OutputFormat| r.clock() == Ok(OutputClock::Half));
    out.flag(dump.is(|r: DividerHigh| r.oversampling() != Oversampling::X1) && (is_ddr(dump) || half_clock), OutputFormat::ADDRESS,
        "oversampling is not supported with a DDR output or the half clock, so the pixels come out wrong. Clear R02[6:5], or R1C[6] and R1C[3]");
    out.flag(!uses_pll(dump) && dump.is(|r: TimingSources| r.pll_coast() == Source::External || r.clamp_coast() == Source::External), TimingSources::ADDRESS,
        "the external clock and the external coast share one pin, so the chip coasts on its own clock. Clear bits 4 and 0");
    out.flag(dump.is(|r: PeriodControl| r.reference_clock()) && dump.is(|r: TimingSources| r.clamp() == Source::External), TimingSources::ADDRESS,
        "the reference clock and the external clamp share one pin, so the clamp does not work. Clear bit 2, or R31[1]");
    out.flag(
        dump.has([DeWidthHigh::ADDRESS, DeWidthLow::ADDRESS]) && DE_WIDTH.get(&dump.image()) == 0,
        DeWidthHigh::ADDRESS,
        "data enable has no width, so no picture is marked. Write the active pixels to R28 and R29",
    );
    let select = dump.register::<InputSelect>();
    out.flag(select.is_some_and(|r| r.sync() == SyncSelect::BiLevel && !r.automatic_sync()) && dump.is(|r: SyncStatus| r.tri_level()), InputSelect::ADDRESS,
        "the chip slices bi-level sync, but the source has tri-level sync, so the clamp lands in the pulse. Set bits 1:0 to 11b");
    out.flag(
        select.is_some_and(|r| r.sync() == SyncSelect::TriLevel)
            && dump.is(|r: SyncPolarity| !r.automatic_inputs() && r.hsync() == Level::High),
        SyncPolarity::ADDRESS,
        "tri-level sync needs an active-low HSYNC, or the PLL follows the wrong edge. Clear bit 5",
    );
    let unsliced = |r: InputSelect| {
        matches!(r.sync(), SyncSelect::BiLevel | SyncSelect::TriLevel)
            && dump.is(|power: SlicerPower| {
                !if r.port() == Port::Zero {
                    power.port0()
                } else {
                    power.port1()
                }
            })
    };
    out.flag(
        select.is_some_and(unsliced),
        SlicerPower::ADDRESS,
        "the selected port's SOG slicer is powered down, so no sync is found. Write FFh",
    );
}

/// Returns the sync that is there, or else the one that is set.
fn measure(dump: &Dump, refclk: Option<u32>, out: &mut Diagnosis) -> Option<SyncType> {
    let select = dump.register::<InputSelect>();
    let set = select
        .filter(|r| !r.automatic_sync())
        .map(|r| match r.sync() {
            SyncSelect::Separate => SyncType::Separate,
            SyncSelect::Composite => SyncType::Composite,
            SyncSelect::BiLevel | SyncSelect::TriLevel => SyncType::OnGreen,
        });
    if !dump.has(PortStatus::ADDRESS..=LinesLow::ADDRESS) {
        out.notes
            .push("the dump lacks some of R2C to R2F, so it says nothing of the source".into());
        return set;
    }
    let bytes =
        std::array::from_fn(|index| dump.get(PortStatus::ADDRESS + index as u8).unwrap_or(0));
    let config = Config::new(
        Input::rgbhv(Port::Zero).with_automatic_sync(),
        Output::Native444,
    );
    let active = |port| Status::new(&config, port, bytes).sync_type().is_some();
    let port = select.map_or(
        if active(Port::Zero) {
            Port::Zero
        } else {
            Port::One
        },
        |r| r.port(),
    );
    let mut status = Status::new(&config, port, bytes);
    let Some(present) = status.sync_type() else {
        out.flag(active(Port::Zero) || active(Port::One), InputSelect::ADDRESS,
            "the selected port has no sync and the other one has, so there is no picture. Flip bit 3");
        out.notes
            .push("the selected port has no sync: check the source and the cable".into());
        return set;
    };
    if let Some(set) = set {
        // A port with sync on its HSYNC pin may have it on green as well.
        let idle = (set as u8) < present as u8 || set != present && status.quarter_lines() == 0;
        out.flag(idle, InputSelect::ADDRESS, format!(
            "the chip waits for {}, but the source has {}, so the PLL has nothing to follow. Set bit 2, to let the chip choose",
            sync_name(set), sync_name(present)));
    }

    let counted = dump.has(PeriodHigh::ADDRESS..=PeriodLow::ADDRESS)
        && !dump.is(|r: PeriodControl| !r.reference_clock());
    match (counted.then(|| LINE_PERIOD.get(&dump.image())), refclk) {
        (Some(count @ 1..), Some(hz)) => status = status.with_period(count, hz),
        (Some(1..), None) => out.notes.push(
            "the chip has timed the lines: give its reference with --refclk to get their rate"
                .into(),
        ),
        _ => out.notes.push(
            "the chip has not timed the lines, so modes that differ only in rate look alike".into(),
        ),
    }
    match status.reading() {
        Reading::Signal(measured) => {
            out.identify(measured);
            if out.candidates.is_empty()
                && thc7984::Catalogue::STANDARD
                    .detect(&Status::as_frame(measured))
                    .is_some()
            {
                out.identify(Status::as_frame(measured));
            }
        }
        _ => out.notes.push(format!(
            "there is sync, but no video signal has a count of {} in quarter lines",
            status.quarter_lines()
        )),
    }
    Some(
        set.filter(|set| *set as u8 > present as u8)
            .unwrap_or(present),
    )
}

/// Returns the modes that the source may be in.
fn pll(dump: &Dump, out: &mut Diagnosis) -> Vec<Timing> {
    let (Some(high), true) = (
        dump.register::<DividerHigh>(),
        dump.has([DividerLow::ADDRESS]),
    ) else {
        return out.standard().into_iter().collect();
    };
    let (divider, times) = (
        DIVIDER.get(&dump.image()),
        f64::from(1u8 << high.oversampling() as u8),
    );
    out.flag(uses_pll(dump) && (divider < 200 || f64::from(divider) * times > 8191.0), DividerHigh::ADDRESS, format!(
        "the divider of {divider}, oversampled by {times}, is outside 200 to 8191, so the PLL does not lock. Oversample less, or write the line's pixels"));
    let window = dump
        .has(DeStartHigh::ADDRESS..=DeWidthLow::ADDRESS)
        .then(|| {
            let [start, width] =
                [DE_START, DE_WIDTH].map(|value| i32::from(value.get(&dump.image())));
            Window {
                start,
                end: start + width,
                front: dump.get(BlankFrontPorch::ADDRESS),
            }
        });
    let standard = out.judge(divider, window);
    let mut modes =
        out.suited(|total| divider != 0 && divider.is_multiple_of(total) || !uses_pll(dump));
    if let (true, Some(mode)) = (modes.is_empty(), standard) {
        let total = mode.h_total();
        out.flag(true, DividerHigh::ADDRESS, format!(
            "the divider is {divider}, but {mode} has {total} pixels in a line, so the picture has the wrong width and shimmers. \
             Write {:02X}h to R02[4:0] and {:02X}h to R03", total >> 8, total & 0xFF));
        modes.push(mode);
    }
    // CTA's 1440x480i, for one, samples each pixel twice.
    let repeats = |mode: &Timing| {
        if divider.is_multiple_of(mode.h_total()) {
            (divider / mode.h_total()).max(1)
        } else {
            1
        }
    };
    let measured = out
        .signal
        .and_then(|signal| signal.line_rate_hz())
        .map(|rate| f64::from(rate) * f64::from(divider));
    let (clocks, slack): (Vec<f64>, f64) = match (standard, measured) {
        (Some(_), _) => (
            modes
                .iter()
                .map(|mode| f64::from(mode.pixel_hz()) * times * f64::from(repeats(mode)))
                .collect(),
            0.0,
        ),
        (None, measured) => (measured.map(|hz| hz * times).into_iter().collect(), 0.002),
    };
    if let Some(&clock) = clocks.first() {
        let within = |low: f64, high: f64| {
            clocks
                .iter()
                .any(|hz| hz * (1.0 + slack) >= low && hz * (1.0 - slack) <= high)
        };
        let edges = [0.0, 21.25e6, 42.5e6, 85e6, f64::MAX];
        let wanted = edges
            .iter()
            .skip(1)
            .take_while(|edge| clock >= **edge)
            .count();
        out.flag(dump.is(|r: PllControl| !within(edges[r.vco_range() as usize], edges[r.vco_range() as usize + 1])), PllControl::ADDRESS,
            format!("the VCO range does not hold {}, so the PLL jitters or does not lock. Set bits 6:5 to {wanted:02b}b", megahertz(clock)));
        out.flag(!within(10e6, 170e6), DividerHigh::ADDRESS, format!(
            "the converters would run at {}, outside 10 to 170 MHz, so the PLL may not lock. Change the oversampling, or the source's mode", megahertz(clock)));
        out.flag(is_ddr(dump) && !within(0.0, 85e6), OutputFormat::ADDRESS,
            format!("DDR is not supported above 85 MHz, and the clock is {}, so the pixels come out wrong. Clear bit 6", megahertz(clock)));
    }
    modes.retain(|mode| repeats(mode) == 1 && (standard.is_some() || mode.v_total() < 400));
    modes
}

fn clamp(dump: &Dump, sync: Option<SyncType>, modes: &[Timing], out: &mut Diagnosis) {
    let mode = dump.register::<ClampMode>();
    if let Some(mode) = mode {
        let mid = [mode.red(), mode.blue()].map(|level| level == Ok(ClampLevel::Midscale));
        let subsampled =
            dump.is(|r: OutputFormat| matches!(r.format(), Output::YCbCr422 | Output::YCbCr422Ddr));
        out.flag(
            mode.green() == Ok(ClampLevel::Midscale),
            ClampMode::ADDRESS,
            "green is clamped at mid level, so black is green. Clear bits 3:2",
        );
        out.flag(subsampled && mid != [true; 2], ClampMode::ADDRESS,
            "4:2:2 needs YPbPr, but Pb or Pr is not clamped at mid level, so the picture is green. Set bits 5:4 and 1:0 to 01b");
        out.flag(!subsampled && mid != [false; 2] && matches!(sync, Some(SyncType::Separate | SyncType::Composite)), ClampMode::ADDRESS,
            "red or blue is clamped at mid level, as for YPbPr, but the sync is RGB's, so black is purple. Clear bits 5:4 and 1:0");
        if !subsampled && mid == [false; 2] && sync == Some(SyncType::OnGreen) {
            out.note_bottom_clamps("set bits 5:4 and 1:0 of R17 to 01b");
        }
    }
    let internal = !dump.is(|r: TimingSources| r.clamp() == Source::External);
    let (Some(start), Some(width), true) = (
        dump.get(ClampStart::ADDRESS),
        dump.get(ClampWidth::ADDRESS),
        internal,
    ) else {
        return;
    };
    out.flag(
        width == 0,
        ClampWidth::ADDRESS,
        "the clamp has no width, so the black level drifts. Write 16",
    );
    let leading = mode.is_some_and(|mode| mode.edge() == ClampEdge::Leading);
    let (start, end) = (u16::from(start), u16::from(start) + u16::from(width));
    let porch = |mode: &Timing| {
        let from = if leading { mode.horizontal().sync } else { 0 };
        (from, from + mode.horizontal().back)
    };
    if let Some(mode) = modes.first() {
        let (from, to) = porch(mode);
        out.flag(!modes.iter().map(porch).any(|(from, to)| start >= from && end + 16 <= to), ClampStart::ADDRESS, format!(
            "the clamp, at {start} to {end}, and the 16 pixels that it needs after, are outside the back porch of {mode}, which is \
             pixels {from} to {to}, so black is wrong or the picture streaks. Move R18 and R19 inside it"));
    }
}
