//! `status`: what is on the input now. It only reads.

use super::{connect, registers, source};
use crate::args::StatusArgs;
use crate::board::setup::{ChipName, CrystalName};
use crate::chips;
use crate::diagnosis::Request;
use crate::failure::Result;
use crate::report::Console;
use crate::report::candidate::candidates;
use digitizer_core::driver::Steadiness;
use digitizer_timing::Reading;
use embedded_hal::delay::DelayNs;
use serde_json::json;

/// The counters run while they are read, and an unsteady source shows only over many frames.
const READINGS: usize = 40;
const PAUSE_MS: u8 = 25;

pub fn run(args: &StatusArgs, console: &Console) -> Result {
    let (board, search) = (&args.live.board, args.search.search(None));
    let mut wire = registers::open(&args.live)?;
    connect::probe(&wire)?;
    let request = Request {
        refclk: board.refclk,
        ..Request::default()
    };
    let (family, reader) = (chips::family(board.chip), wire.clone());
    let look = || family.diagnose(&registers::read_all(&reader)?, &request);
    let (mut seen, mut steadiness) = (look()?, Steadiness::NEW);
    // A TVP5010 counts nothing.
    for _ in 0..if board.chip == ChipName::Tvp5010 {
        0
    } else {
        READINGS
    } {
        steadiness.observe(
            &seen.signal.map_or(Reading::Absent, Reading::Signal),
            PAUSE_MS,
        );
        if steadiness.is_lost() {
            break;
        }
        wire.delay_ms(PAUSE_MS.into());
        seen = look()?;
    }
    let wavering = steadiness.wavering();
    let believed = steadiness.best_guess().filter(|_| wavering.any());
    seen.signal = believed.or(steadiness.source().copied()).or(seen.signal);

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
    notes.extend(wavering.any().then(|| source::unsteady_note(wavering)));
    let (lines, mut json) = source::report(seen.signal.as_ref(), &candidates, &notes);
    json["unsteady"] = source::unsteady_json(wavering);
    json["chip"] = json!(wire.part.name.to_lowercase());
    json["address"] = json!(wire.address);
    console.print(&lines, &json)
}
