//! `analyse`: a source's line total and window, from captured frames.

use crate::args::AnalyseArgs;
use crate::failure::{Failure, Result, quoted, usage};
use crate::formats::images::{self, Frame};
use crate::report::{BOLD, Console, megahertz};
use digitizer_capture::{Analysis, Clock, Doubt, Levels};
use digitizer_timing::{Axis, Polarity, Timing, machines, modes};
use serde_json::json;

/// A TVP7002's fastest clock.
const FASTEST_HZ: u64 = 165_000_000;

pub fn run(args: &AnalyseArgs, console: &Console) -> Result {
    let frames = args
        .captures
        .iter()
        .map(|path| images::read(path))
        .collect::<Result<Vec<Frame>>>()?;
    let lines = frames[0].lines;
    if let Some((other, path)) = frames
        .iter()
        .zip(&args.captures)
        .find(|(frame, _)| frame.lines.abs_diff(lines) > 1)
    {
        let first = quoted(&args.captures[0]);
        return Err(usage(format!(
            "{} has {} lines and {first} has {lines}: give whole frames of one source",
            quoted(path),
            other.lines
        )));
    }
    let has_the_rate = |mode: &&Timing| {
        args.line_rate
            .is_none_or(|hz| mode.line_rate_hz().abs_diff(hz) <= hz / 20)
    };
    let known = modes::ALL
        .iter()
        .chain(machines::ALL.iter().map(|machine| &machine.timing));
    let evidence: Vec<_> = frames.iter().map(|frame| frame.evidence).collect();
    let found = Analysis::of(&evidence, known.filter(has_the_rate));

    let is_too_fast = |divider: u16| {
        args.line_rate
            .is_some_and(|hz| u64::from(hz) * u64::from(divider) > FASTEST_HZ)
    };
    let clock = found
        .clock()
        .map_err(|doubt| match doubt {
            Doubt::Ambiguous { divider, .. } if is_too_fast(divider) => Doubt::TooFast,
            _ => doubt,
        })
        .map_err(|doubt| Failure::Device(format!("cannot tell the line total: {doubt}")))?;
    let total = f64::from(clock.total_hundredths) / 100.0;
    let window = found.window().ok_or_else(|| {
        Failure::Device(format!(
            "the line total is {total} pixels, but the captures do not show where the picture lies; show a still picture that fills the screen, and capture from the leading edges of both syncs"
        ))
    })?;
    let mode = found.mode().filter(|mode| {
        mode.width().abs_diff(window.width) <= 1
            && mode.vertical().active.abs_diff(window.height) <= 1
    });
    let name = mode.map(|mode| {
        machines::with_timing(mode).map_or(mode.to_string(), |machine| machine.name.into())
    });
    let timing = args
        .line_rate
        .map(|hz| timing(&found, &clock, hz))
        .transpose()?;
    let modeline = timing.map(|timing| timing.modeline().to_string());

    let dividers: Vec<u16> = frames.iter().map(|frame| frame.samples).collect();
    let listed: Vec<String> = dividers.iter().map(u16::to_string).collect();
    let mut text = vec![
        format!(
            "{BOLD}{lines} lines, captured at {} samples a line{BOLD:#}",
            listed.join(" and ")
        ),
        format!(
            "  Line total  {total} pixels, {} % ahead of the next best",
            clock.confidence
        ),
        format!(
            "  Picture     {}x{}, from pixel {} and line {}",
            window.width, window.height, window.x, window.y
        ),
    ];
    text.extend(name.iter().map(|name| format!("  Like        {name}")));
    text.extend(
        found
            .levels()
            .map(|levels| format!("  Levels      {}", levels_text(&levels))),
    );
    text.extend(timing.map(|timing| {
        format!(
            "  Pixel clock {}",
            megahertz(timing.pixel_hz() / u32::from(timing.clocks_per_pixel()))
        )
    }));
    text.extend(
        modeline
            .iter()
            .map(|modeline| format!("  Modeline    {modeline}")),
    );

    if clock.repeats > 1 {
        console.note(&format!("each dot of the picture is {} pixels wide, so the total is that of a known mode with as many lines", clock.repeats));
    }
    if !window.is_filled {
        console.note("no background or frame shows the picture's borders, so the window is the best that holds what is lit");
    }
    if modeline.is_none() {
        console.note("give --line-rate for a modeline");
    } else if found.mode().is_none() {
        console.note("pixels do not show the sync pulses, so the modeline's pulses are usual ones, not measured");
    }
    let whole_total = clock
        .total_hundredths
        .is_multiple_of(100)
        .then_some(clock.total_hundredths / 100);
    console.print(
        &text,
        &json!({
            "h_total": whole_total.map_or(json!(total), |whole| json!(whole)),
            "h_start": window.x,
            "h_active": window.width,
            "v_total": lines,
            "v_start": window.y,
            "v_active": window.height,
            "filled": window.is_filled,
            "confidence": clock.confidence,
            "repeats": clock.repeats,
            "phase": clock.phase,
            "black": found.levels().map(|levels| levels.black),
            "white": found.levels().map(|levels| levels.white),
            "dividers": dividers,
            "mode": name,
            "modeline": modeline,
        }),
    )
}

fn levels_text(levels: &Levels) -> String {
    let black = levels.black.map(|code| code.to_string()).join("/");
    let white = levels
        .white
        .map(|code| code.map_or("-".into(), |code| code.to_string()))
        .join("/");
    format!("black {black}, brightest {white}, as 10-bit R/G/B")
}

/// What was found, at this line rate. The sync pulses are those of the known mode, or else usual ones.
fn timing(found: &Analysis, clock: &Clock, line_rate_hz: u32) -> Result<Timing> {
    let usual = |total: u16, sync: u16| Axis::new(total - sync, 0, sync, 0, Polarity::Negative);
    let total = (clock.total_hundredths / 100) as u16;
    let (h, v) = found
        .mode()
        .map_or((usual(total, total / 14), usual(64, 3)), |mode| {
            (mode.horizontal(), mode.vertical())
        });
    let hz = line_rate_hz.saturating_mul(u32::from(h.active) + h.blanking());
    let like = if found.mode().is_some_and(Timing::is_interlaced) {
        Timing::new_interlaced(hz, h, v)
    } else {
        Timing::new(hz, h, v)
    };
    let impossible = |why: String| {
        usage(format!(
            "a line rate of {line_rate_hz} Hz gives no timing{why}"
        ))
    };
    let like = like.map_err(|error| impossible(format!(": {error}")))?;
    found
        .timing(&like)
        .ok_or_else(|| impossible(" for this picture".into()))
}
