//! `microcode`.

use super::connect;
use crate::args::MicrocodeArgs;
use crate::chips::{failure, tvp5010_driver};
use crate::failure::{Failure, Result, usage};
use crate::files::read_file;
use crate::report::Console;
use crate::setup::ChipName;
use crate::wire::{cost, cost_json, cost_text};
use serde_json::json;
use tvp5010::Microcode;

pub fn run(args: &MicrocodeArgs, console: &Console) -> Result {
    if args.board.chip != ChipName::Tvp5010 {
        return Err(usage("only the TVP5010 takes microcode"));
    }
    let image = read_file(
        &args.file,
        8191,
        "8,191 bytes: Linux's i2c-dev takes no message over 8,192, and the sub-address is one",
    )?;
    let framed = [&[Microcode::PREFIX], image.as_slice()].concat();
    let microcode = Microcode::from_framed(&framed).map_err(usage)?;

    let wire = connect::open(&args.board.setup()?, &args.target)?;
    let mut decoder = tvp5010_driver(&args.board.setup()?, &wire)?;
    let mut stored = vec![0; image.len()];
    let loaded = decoder
        .load_microcode(microcode, &mut wire.clone())
        .and_then(|()| decoder.read_microcode(&mut stored, &mut wire.clone()));
    loaded.map_err(|error| failure(error, &wire))?;
    if let Some(at) = image
        .iter()
        .zip(&stored)
        .position(|(sent, read)| sent != read)
    {
        return Err(Failure::Device(format!(
            "the microcode reads back wrong from byte {at} on. Check that the chip is a TVP5010, and that the image fits its memory"
        )));
    }
    decoder.init().map_err(|error| failure(error, &wire))?;

    let total = cost(&wire.take_record());
    let lines = [
        format!(
            "Loaded {} bytes, read them back, and set the chip up.",
            image.len()
        ),
        cost_text(total, wire.part).trim_start().into(),
    ];
    console.print(
        &lines,
        &json!({"bytes": image.len(), "verified": true, "cost": cost_json(total, wire.part)}),
    )
}
