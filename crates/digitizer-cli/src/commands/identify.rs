//! `identify`: the modes that fit the figures from a scope or a scaler.

use super::source;
use crate::args::IdentifyArgs;
use crate::failure::Result;
use crate::report::Console;
use crate::report::candidate::candidates;
use digitizer_timing::Measurement;

/// Enough for a rate that is given to three figures.
const RATE_PERMILLE: u16 = 5;

pub fn run(args: &IdentifyArgs, console: &Console) -> Result {
    let search = args.search.search(args.line_rate);
    let signal = Measurement::new(args.lines, args.interlaced)
        .with_line_rate(args.line_rate.unwrap_or(0), RATE_PERMILLE);
    let candidates = candidates(&search.catalogue(), &signal);
    let mut notes = source::notes(&search, &signal, &candidates, "--line-rate");
    if candidates.is_empty() {
        notes.push(
            "--lines counts a whole frame: its blanking too, and both fields if it is interlaced"
                .into(),
        );
        notes.extend(
            args.line_rate
                .is_none()
                .then(|| "a source that is in no list needs --line-rate".into()),
        );
    }
    let (lines, json) = source::report(Some(&signal), &candidates, &notes);
    console.print(&lines, &json)
}
