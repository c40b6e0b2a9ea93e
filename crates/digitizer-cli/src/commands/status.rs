//! `status`: what is on the input now. It only reads.

use super::{connect, registers, source};
use crate::args::StatusArgs;
use crate::candidate::candidates;
use crate::chips;
use crate::diagnosis::Request;
use crate::failure::Result;
use crate::report::Console;
use crate::setup::{ChipName, CrystalName};
use serde_json::json;

/// The counters run while they are read, so a reading counts once the next one agrees with it.
const MOST_READINGS: usize = 4;

pub fn run(args: &StatusArgs, console: &Console) -> Result {
    let (board, search) = (&args.live.board, args.search.search(None));
    let wire = registers::open(&args.live)?;
    connect::probe(&wire)?;
    let request = Request {
        refclk: board.refclk,
        ..Request::default()
    };
    let look = || chips::family(board.chip).diagnose(&registers::read_all(&wire)?, &request);
    let mut seen = look()?;
    for _ in 1..MOST_READINGS {
        let earlier = std::mem::replace(&mut seen, look()?);
        if earlier.signal == seen.signal {
            break;
        }
    }

    let mut notes = Vec::new();
    let candidates = match &seen.signal {
        // The diagnosis has the standard on each crystal, BT.601's first.
        Some(_) if board.chip == ChipName::Tvp5010 => {
            let place = usize::from(board.crystal == Some(CrystalName::Square));
            seen.candidates.into_iter().skip(place).take(1).collect()
        }
        Some(signal) => {
            let candidates = candidates(&search.catalogue(), signal);
            notes = source::notes(&search, signal, &candidates, "--refclk");
            candidates
        }
        None => {
            notes = seen.signal_notes;
            notes.push(
                "the chip counts only the input and the sync that it is set for: `bringup` sets those, and `decode` checks a dump of them".into(),
            );
            Vec::new()
        }
    };
    let (lines, mut json) = source::report(seen.signal.as_ref(), &candidates, &notes);
    json["chip"] = json!(wire.part.name.to_lowercase());
    json["address"] = json!(wire.address);
    console.print(&lines, &json)
}
