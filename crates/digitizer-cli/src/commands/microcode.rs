//! `microcode`.

use super::connect;
use crate::args::MicrocodeArgs;
use crate::board::setup::{ChipName, Search};
use crate::chips;
use crate::device::wire::{cost, cost_json, cost_text};
use crate::failure::{Result, usage};
use crate::report::Console;
use serde_json::json;

pub fn run(args: &MicrocodeArgs, console: &Console) -> Result {
    if args.board.chip != ChipName::Tvp5010 {
        return Err(usage("only the TVP5010 takes microcode"));
    }
    let (mut setup, microcode) = (
        args.board.setup()?,
        crate::formats::microcode::read(&args.file)?,
    );
    setup.microcode = Some(microcode);
    let wire = connect::open(&setup, &args.target)?;
    connect::refuse_a_tvp700x(&args.target, &wire)?;
    chips::family(setup.chip)
        .driver(&setup, &Search::default(), &wire)?
        .init(false)?;

    let (bytes, total) = (microcode.image().len(), cost(&wire.take_record()));
    let lines = [
        format!("Loaded {bytes} bytes, read them back, and set the chip up."),
        cost_text(total, wire.part).trim_start().into(),
    ];
    console.print(
        &lines,
        &json!({"bytes": bytes, "verified": true, "cost": cost_json(total, wire.part)}),
    )
}
