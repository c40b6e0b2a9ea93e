//! `bringup`: from a source to a configured chip.

use super::connect;
use super::{settings_json, settings_text};
use crate::args::BringupArgs;
use crate::candidate::Candidate;
use crate::chips;
use crate::chips::Found;
use crate::failure::Result;
use crate::report::{BOLD, Console, heading, signal_json, signal_text};
use crate::wire::{cost, cost_json, cost_text};
use serde_json::{Value as Json, json};

pub fn run(args: &BringupArgs, console: &Console) -> Result {
    let (setup, given) = (&args.board.setup()?, args.mode.timing());
    let family = chips::family(setup.chip);
    family.check(setup, given.as_ref())?;
    let wire = connect::open(setup, &args.target)?;
    let mut driver = family.driver(setup, &args.search.search(), &wire)?;

    driver.init(false)?;
    let init = wire.take_record();
    let (best, found) = match given {
        Some(mode) => (Candidate::of(&mode), None),
        None => driver
            .detect(args.timeout)
            .map(|found| (found.best.clone(), Some(found)))?,
    };
    let detect = wire.take_record();
    if let Some(mode) = &best.timing {
        driver.set_mode(mode)?;
    }
    let set = wire.take_record();

    let (signal, candidates) = found.as_ref().map_or((None, &[][..]), |found| {
        (Some(&found.signal), &found.candidates)
    });
    let rivals: Vec<&str> = candidates
        .iter()
        .skip(1)
        .filter(|other| other.tied)
        .map(|other| other.name.as_str())
        .collect();
    let (settings, _) = family.explain(setup, best.timing.as_ref(), &driver.registers());
    let all = [init.as_slice(), &detect, &set].concat();

    let simulated = if args.target.sim.is_some() {
        ", simulated"
    } else {
        ""
    };
    let mut lines = vec![format!(
        "{BOLD}{} at {:#04x}{simulated}{BOLD:#}",
        wire.part.name, wire.address
    )];
    lines.extend(signal.map(|signal| format!("  Source  {}", signal_text(signal))));
    lines.push(format!("  Mode    {}", best.text()));
    lines.extend(heading("Settings"));
    lines.extend(settings_text(&settings));
    lines.extend(heading("Bus"));
    for (step, transfers) in [
        ("probe and init", &init),
        ("detect", &detect),
        ("set the mode", &set),
        ("in all", &all),
    ] {
        lines.push(format!(
            "  {step:<15} {}",
            cost_text(cost(transfers), wire.part)
        ));
    }
    if let Some(found) = &found {
        warn(console, found, &rivals);
    }
    console.print(
        &lines,
        &json!({
            "chip": wire.part.name.to_lowercase(),
            "address": wire.address,
            "mode": best.name,
            "ambiguous": !rivals.is_empty(),
            "signal": signal_json(signal),
            "candidates": candidates.iter().map(Candidate::json).collect::<Json>(),
            "settings": settings_json(&settings),
            "cost": cost_json(cost(&all), wire.part),
            "bus": all.iter().map(|transfer| transfer.json()).collect::<Json>(),
        }),
    )
}

fn warn(console: &Console, found: &Found, rivals: &[&str]) {
    let name = &found.best.name;
    if found.best.inferred {
        console.note(&format!(
            "{name} is no standard mode: its timing was inferred from the measurement"
        ));
    }
    if !rivals.is_empty() {
        let cure = match found.signal.line_rate_hz() {
            None => "There is no line rate: give --refclk or --line-rate, or choose with --prefer",
            Some(_) => "Choose with --prefer",
        };
        console.note(&format!(
            "the measurement cannot tell {name} from {}. {cure}",
            rivals.join(", ")
        ));
    }
}
