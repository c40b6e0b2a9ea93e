//! Auto-adjust: how often it is right, and what it costs on a Cortex-M0.

#[allow(dead_code)]
#[path = "../../../capture/model.rs"]
mod model;
#[path = "../../../capture/pictures.rs"]
mod pictures;
mod rates;

use crate::footprint::{FLOATS, PANICS, link, run};
use crate::{Budgets, Result};

pub fn report(budgets: &mut Budgets) -> Result<()> {
    let (baseline, program) = (link("auto-adjust baseline")?, link("auto-adjust")?);
    let is_unwanted = |name: &&String| FLOATS.iter().chain(&PANICS).any(|mark| name.contains(mark));
    if let Some(name) = program.symbols.iter().find(is_unwanted) {
        return Err(format!("auto_adjust links panic or floating-point code: {name}").into());
    }
    let flash = program.flash + program.routines - baseline.flash - baseline.routines;
    let (_, stack) = run("auto-adjust")?;
    println!("\nauto_adjust on a TVP7002 adds {flash} bytes of flash, and takes {stack} of stack.");
    budgets.check("auto-adjust flash", flash);
    budgets.check("auto-adjust stack", stack);

    for source in ["640x400", "1280x1024"] {
        let millions = run(&format!("auto-adjust {source}"))?.1.div_ceil(10);
        println!("For {source} it runs {millions} million instructions.");
        budgets.check(
            &format!("auto-adjust {source} million instructions"),
            millions,
        );
    }
    rates::report(budgets);
    Ok(())
}
