//! `plan`: runs the real driver against a simulator, and shows what it wrote.

use super::connect;
use super::{settings_json, settings_text};
use crate::args::PlanArgs;
use crate::board::setup::ChipName;
use crate::board::setup::Search;
use crate::chips;
use crate::device::wire::{cost, cost_json, cost_text};
use crate::failure::{Result, usage};
use crate::names::lookup;
use crate::report::export::Listing;
use crate::report::{BOLD, Console, heading};
use serde_json::{Value as Json, json};

pub fn run(args: &PlanArgs, console: &Console) -> Result {
    let (setup, mode) = (&args.board.setup()?, args.mode.timing());
    let family = chips::family(setup.chip);
    let part = family.part();
    if mode.is_none() && setup.chip != ChipName::Tvp5010 {
        return Err(usage(
            "give the mode to plan, with --mode or --modeline; `digitizer modes` lists them",
        ));
    }
    family.check(setup, mode.as_ref())?;
    let (after_reset, running, state) = match lookup::fold(&args.from).as_str() {
        "reset" => (true, None, "a reset".into()),
        "unknown" => (false, None, "an unknown state".into()),
        _ => {
            let running = lookup::mode(&args.from).map_err(|error| {
                usage(format!(
                    "--from takes reset, unknown or a mode, and {error}"
                ))
            })?;
            (false, Some(running), running.to_string())
        }
    };
    family.check(setup, running.as_ref())?;

    let wire = connect::simulate(setup, &["none"])?;
    let mut driver = family.driver(setup, &Search::default(), &wire)?;
    driver.init(after_reset)?;
    if let Some(running) = &running {
        driver.set_mode(running)?;
        wire.take_record();
    }
    if let Some(mode) = &mode {
        driver.set_mode(mode)?;
    }
    let mut writes = wire.take_record();
    let total = cost(&writes);
    writes.retain(|transfer| transfer.write.len() > 1);

    let goal = mode.map_or("a running picture".into(), |mode| mode.to_string());
    let title = format!("{}: from {state} to {goal}.", part.name);
    let (settings, line) = family.explain(setup, mode.as_ref(), &driver.registers());
    let mut json = json!({
        "chip": part.name.to_lowercase(),
        "address": wire.address,
        "mode": mode.map(|mode| mode.to_string()),
        "writes": writes.iter().map(|transfer| json!({"register": transfer.write[0], "bytes": transfer.write[1..]})).collect::<Json>(),
        "settings": settings_json(&settings),
        "cost": cost_json(total, part),
    });
    if let Some(format) = args.export {
        let listing = Listing {
            chip: part.name,
            address: wire.address,
            title,
            writes: &writes,
        };
        let lines = listing.render(format);
        json["export"] = json!(lines.join("\n") + "\n");
        return console.print(&lines, &json);
    }

    let mut lines = vec![format!("{BOLD}{title}{BOLD:#}")];
    lines.extend(mode.map(|mode| format!("  Modeline \"{mode}\" {}", mode.modeline())));
    lines.extend(heading("Settings"));
    lines.extend(settings_text(&settings));
    if let Some(line) = line {
        lines.extend(heading(&format!(
            "The line, in {} from the start of sync",
            line.unit
        )));
        lines.extend(line.draw());
    }
    lines.extend(heading(&format!("Writes to {:#04x}", wire.address)));
    lines.extend(writes.iter().map(|transfer| {
        let data: Vec<String> = transfer.write[1..]
            .iter()
            .map(|byte| format!("{byte:02X}"))
            .collect();
        format!("  {:02X}h: {}", transfer.write[0], data.join(" "))
    }));
    lines.extend(heading("Bus, with any reads"));
    lines.push(format!("  {}", cost_text(total, part).trim_start()));
    console.print(&lines, &json)
}
