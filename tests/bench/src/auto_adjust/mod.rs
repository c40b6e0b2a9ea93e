//! Auto-adjust: how often it is right, and what it costs on a Cortex-M0.

#[allow(dead_code)]
#[path = "../../../capture/model.rs"]
mod model;
#[path = "../../../capture/pictures.rs"]
mod pictures;
#[path = "../../../capture/port.rs"]
mod port;
mod rates;
pub mod screenshots;

use crate::footprint::{FLOATS, PANICS, link, run};
use crate::{Budgets, Result};

pub fn report(budgets: &mut Budgets) -> Result<()> {
    for (way, title) in [
        ("auto-adjust", "The driver's auto_adjust"),
        ("monitor auto-adjust", "A Monitor's"),
    ] {
        cost(way, title, budgets)?;
    }
    rates::report(budgets);
    Ok(())
}

fn cost(way: &str, title: &str, budgets: &mut Budgets) -> Result<()> {
    let (baseline, program) = (link(&format!("{way} baseline"))?, link(way)?);
    let is_unwanted = |name: &&String| FLOATS.iter().chain(&PANICS).any(|mark| name.contains(mark));
    if let Some(name) = program.symbols.iter().find(is_unwanted) {
        return Err(format!("auto_adjust links panic or floating-point code: {name}").into());
    }
    let flash = program.flash + program.routines - baseline.flash - baseline.routines;
    let (_, stack) = run(way)?;
    println!("\n{title} on a TVP7002 adds {flash} bytes of flash, and takes {stack} of stack.");
    budgets.check(&format!("{way} flash"), flash);
    budgets.check(&format!("{way} stack"), stack);

    for source in ["640x400", "1280x1024"] {
        let millions = run(&format!("{way} {source}"))?.1.div_ceil(10);
        println!("For {source} it runs {millions} million instructions.");
        budgets.check(&format!("{way} {source} million instructions"), millions);
    }
    Ok(())
}
