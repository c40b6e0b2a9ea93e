//! `bringup`: from a source to a configured chip.

use super::on_top::Request;
use super::{auto_adjust, connect, output, registers, settings_json, settings_text, source};
use crate::args::BringupArgs;
use crate::board::setup::{ChipName, Search};
use crate::chips::{self, Driver, Found};
use crate::device::changes::check_read_back;
use crate::device::wire::{Pixels, Transfer, Wire, cost, cost_json, cost_text};
use crate::failure::{Failure, Result, usage};
use crate::formats::images::picture;
use crate::report::candidate::{Candidate, candidates};
use crate::report::{BOLD, Console, heading, signal_json, signal_text};
use digitizer_timing::{Catalogue, Timing};
use serde_json::{Value as Json, json};
use std::path::Path;

pub fn run(args: &BringupArgs, console: &Console) -> Result {
    let (target, given) = (&args.running.target, args.mode.timing());
    let request = Request::new(&args.running, console)?;
    let (setup, family) = (&request.setup, chips::family(request.setup.chip));
    family.check(setup, given.as_ref())?;
    let wants_pixels = [
        (args.picture.is_some(), "--picture"),
        (args.auto_adjust, "--auto-adjust"),
    ];
    if let Some((_, flag)) = wants_pixels.iter().find(|(given, _)| *given)
        && target.sim.is_none()
    {
        return Err(usage(format!(
            "{flag} needs --sim: pixels do not come over I2C"
        )));
    }
    if args.auto_adjust && setup.chip == ChipName::Tvp5010 {
        return Err(usage(
            "--auto-adjust needs a TVP7002, a TVP70025I or a THC7984: a TVP5010's clock and window are fixed",
        ));
    }
    let wire = connect::open(setup, target)?;
    let mut driver = request.driver(&wire)?;

    connect::refuse_a_tvp700x(target, &wire)?;
    driver.init(false)?;
    let mut steps = vec![("probe and init", wire.take_record())];
    let mut found = match &given {
        Some(mode) => set_given(
            driver.as_mut(),
            mode,
            &request.search,
            args.timeout,
            console,
        )?,
        None => driver.detect(args.timeout)?,
    };
    steps.push(("measure and set", wire.take_record()));
    let mut adjusted = None;
    if args.auto_adjust {
        adjusted = Some(auto_adjust::run(driver.as_mut(), &mut found)?);
        steps.push(("auto-adjust", wire.take_record()));
    }
    let tuned = request.apply(driver.as_ref(), &wire)?;
    let verified = verify(driver.as_mut(), &wire)?;
    steps.push(("read back", wire.take_record()));
    if let Some(path) = &args.picture {
        save_picture(&wire, path)?;
    }

    let Found {
        signal,
        best,
        candidates,
    } = &found;
    if let (Some(signal), None) = (signal, given.or(adjusted.as_ref().and(best.timing))) {
        for note in source::notes(
            &request.search,
            signal,
            candidates,
            "--refclk or --line-rate",
        ) {
            console.note(&note);
        }
    }
    let (settings, _) = family.explain(setup, best.timing.as_ref(), &driver.registers());
    let description = driver.description();
    let all: Vec<Transfer> = steps
        .iter()
        .flat_map(|(_, transfers)| transfers.clone())
        .collect();

    let simulated = if target.sim.is_some() {
        ", simulated"
    } else {
        ""
    };
    let mut lines = vec![format!(
        "{BOLD}{} at {:#04x}{simulated}{BOLD:#}",
        wire.part.name, wire.address
    )];
    lines.extend(setup.microcode.map(|code| {
        format!(
            "  Code    {} bytes of microcode, loaded and read back",
            code.image().len()
        )
    }));
    lines.extend(signal.map(|signal| format!("  Source  {}", signal_text(&signal))));
    lines.push(format!("  Mode    {}", best.text()));
    lines.extend(adjusted.iter().map(|adjusted| adjusted.text.clone()));
    lines.extend(description.iter().flat_map(output::text));
    lines.extend(heading("Settings"));
    lines.extend(settings_text(&settings));
    if !request.changes.is_empty() {
        lines.extend(heading("Your settings, on top of those"));
        lines.extend(
            args.running
                .load
                .iter()
                .map(|path| format!("  those in {}", crate::failure::quoted(path))),
        );
        let (named, _) = registers::show(&request.changes.names, wire.part, &tuned);
        lines.extend(named.iter().map(|line| format!("  {line}")));
    }
    lines.extend(heading("Bus"));
    steps.push(("in all", all.clone()));
    for (step, transfers) in steps.iter().filter(|(_, transfers)| !transfers.is_empty()) {
        lines.push(format!(
            "  {step:<15} {}",
            cost_text(cost(transfers), wire.part)
        ));
    }
    console.print(
        &lines,
        &json!({
            "chip": wire.part.name.to_lowercase(),
            "address": wire.address,
            "mode": best.name,
            "machine": best.machine().map(|machine| machine.name),
            "fallback": best.is_fallback(),
            "ambiguous": given.is_none() && adjusted.is_none() && !source::rivals(candidates).is_empty(),
            "signal": signal_json(signal.as_ref()),
            "candidates": candidates.iter().map(Candidate::json).collect::<Json>(),
            "output": description.as_ref().map(output::json),
            "auto_adjust": adjusted.map(|adjusted| adjusted.json),
            "settings": settings_json(&settings),
            "verified": verified,
            "cost": cost_json(cost(&all), wire.part),
            "bus": all.iter().map(Transfer::json).collect::<Json>(),
        }),
    )
}

/// Sets the user's mode whatever the source is, and warns if that is absent or another.
fn set_given(
    driver: &mut dyn Driver,
    mode: &Timing,
    search: &Search,
    timeout_ms: u32,
    console: &Console,
) -> Result<Found> {
    let measured = driver.measure(timeout_ms)?;
    driver.set_mode(mode)?;
    let measured = measured.map(|signal| driver.signal().unwrap_or(signal));
    let mut found = Found {
        signal: measured.as_ref().ok().copied(),
        best: Candidate::of(mode),
        candidates: Vec::new(),
    };
    match measured {
        Err(why) => console.warn(&format!("{mode} is set, but the measurement {why}")),
        Ok(signal) => {
            found.candidates = candidates(&search.catalogue(), &signal);
            if !Catalogue::STANDARD.fits(mode, &signal) {
                let like = found.candidates.first().map_or(String::new(), |best| {
                    format!(", and looks like {}", best.name)
                });
                console.warn(&format!(
                    "{mode} is set, but the source is another: it has {signal}{like}"
                ));
            }
        }
    }
    Ok(found)
}

/// Fails if a setting does not read back as it was written. It returns whether any can be read.
fn verify(driver: &mut dyn Driver, wire: &Wire) -> Result<bool> {
    let Some(wrong) = driver.verify()? else {
        return Ok(false);
    };
    let written = driver.registers();
    let found = wire.read_registers(wrong.iter())?;
    let wrong = found
        .iter()
        .map(|(address, byte)| (address, written[usize::from(address)], byte));
    check_read_back(wire.part, wrong).map(|()| true)
}

fn save_picture(wire: &Wire, path: &Path) -> Result {
    match wire.frame() {
        Some(Ok(Pixels::Sampled(video))) => picture::save(
            video.window(),
            |y, row| _ = video.active_rgb_line(y, row),
            path,
        ),
        Some(Ok(Pixels::Decoded(video))) => picture::save(
            video.window(),
            |y, row| _ = video.active_rgb_line(y, row),
            path,
        ),
        Some(Err(why)) => Err(Failure::Device(format!(
            "there is no picture to save: {why}"
        ))),
        None => Err(usage("only a simulator has pixels")),
    }
}
