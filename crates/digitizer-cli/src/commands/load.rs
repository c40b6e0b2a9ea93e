//! `load`: puts a file's settings into the chip.

use super::{registers, set};
use crate::args::{Board, LoadArgs, Reading};
use crate::device::changes::Changes;
use crate::failure::{Result, quoted, usage};
use crate::formats::registers::Dump;
use crate::report::Console;
use serde_json::json;
use std::path::Path;

pub fn run(args: &LoadArgs, console: &Console) -> Result {
    let (board, force) = (&args.live.board, args.live.target.force);
    let part = board.chip.part();
    let changes = read(&args.file, &args.reading, board, force, console)?;
    let now = set::write(&args.live, &changes, |_| Ok(()))?;

    let written = changes.touched();
    let readable = |address: &u8| {
        part.map
            .find(*address)
            .is_some_and(|register| register.spec().access().is_readable())
    };
    let verified = written.iter().all(readable);
    let count = match written.len() {
        1 => "1 register".into(),
        count => format!("{count} registers"),
    };
    let line = if verified {
        format!("Wrote and verified {count}.")
    } else {
        format!(
            "Wrote {count}. The {}'s controls cannot be read back.",
            part.name
        )
    };
    let json = json!({"written": written.len(), "verified": verified, "registers": registers::rows(part, &now)});
    console.print(&[line], &json)
}

/// The settings in a file. Unless `force` is given, they must be ones that this chip allows.
pub(super) fn read(
    path: &Path,
    reading: &Reading,
    board: &Board,
    force: bool,
    console: &Console,
) -> Result<Changes> {
    let (part, name) = (board.chip.part(), quoted(path));
    let parsed = reading.read(path, board.chip, board.address.as_deref(), true)?;
    parsed.notes.iter().for_each(|note| console.note(note));
    let mut changes = Changes::new(board.chip);
    let left_out = changes.add_dump(&parsed.dump);
    if changes.is_empty() {
        return Err(usage(format!(
            "{name} holds no setting of the {}, only registers that cannot be written",
            part.name
        )));
    }
    if !force {
        let refuse = |why: &str| {
            usage(format!(
                "{name} was not loaded, since {why}. --force loads it as it is"
            ))
        };
        if let Some((found, expected)) = parsed.dump.get(0).zip(part.revision())
            && found != expected
        {
            return Err(refuse(&format!(
                "it has revision {found:02X}h, where a {} has {expected:02X}h",
                part.name
            )));
        }
        let settings = changes.applied_to(&Dump::default());
        set::check(board.chip, &changes, &settings).map_err(|failure| refuse(failure.message()))?;
    }
    match left_out.as_slice() {
        [] => {}
        [only] => console.note(&format!(
            "{only:02X}h is left out, since it holds no setting"
        )),
        all => console.note(&format!(
            "{} read-only or unused addresses are left out",
            all.len()
        )),
    }
    Ok(changes)
}
