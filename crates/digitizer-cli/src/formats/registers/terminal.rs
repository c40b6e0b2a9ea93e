//! What a terminal session says around its commands.

use super::devices::{could_be_chip, seven_bit};
use super::traffic::{Action, Notes};
use super::{Options, ParseError};
use crate::formats::text::Line;
use std::collections::BTreeSet;

/// How i2c-tools, BusyBox, U-Boot and the shells start to say that a command did nothing.
const FAILURES: [&str; 16] = [
    "error:",
    "error writing",
    "error reading",
    "failure",
    "aborting",
    "usage:",
    "unknown command",
    "no i2c bus",
    "warning - ",
    "i2cset:",
    "i2ctransfer:",
    "sudo:",
    "bash:",
    "-bash:",
    "sh:",
    "-sh:",
];

/// What comes between a command and its outcome: sudo's prompt, and the question that i2c-tools ask without `-y`.
const QUESTIONS: [&str; 7] = [
    "[sudo]",
    "warning!",
    "dangerous!",
    "i will ",
    "0x",
    "msg ",
    "continue?",
];

/// Whether these lines, which follow a command, say that it failed.
pub fn has_failed(later: &[Line<'_>]) -> bool {
    let starts =
        |line: &Line<'_>, words: &[&str]| words.iter().any(|word| line.lower.starts_with(word));
    let mut said = later.iter().take(20).filter(|line| !line.lower.is_empty());
    let outcome = said.find(|line| !starts(line, &QUESTIONS) && !line.lower.contains(", mode "));
    outcome.is_some_and(|line| starts(line, &FAILURES))
}

/// What is left of a write on a line that has failed. If the line has several, any may have worked.
pub fn after_failure(
    line: usize,
    action: &Action,
    is_alone: bool,
    notes: &mut Notes,
) -> Option<Action> {
    if is_alone {
        notes.add(line, "is a command that failed, and was left out");
    }
    (!is_alone).then(|| action.doubted("one of this line's commands failed"))
}

/// The bus and the address in an `i2cdump` command.
fn dumped(line: &str) -> Option<(&str, u8)> {
    let mut words = line.split_once("i2cdump ")?.1.split_whitespace();
    let mut places = Vec::new();
    while let Some(word) = words.next().filter(|_| places.len() < 2) {
        match word.strip_prefix('-') {
            Some(flags) if flags.ends_with('r') => drop(words.next()),
            Some(_) => {}
            None => places.push(word),
        }
    }
    let [bus, address] = places[..] else {
        return None;
    };
    let address = address.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
    let address = address
        .strip_prefix("0x")
        .map_or(address.parse(), |digits| u8::from_str_radix(digits, 16));
    Some((bus, address.ok()?))
}

/// Those of a session's table `rows` that an `i2cdump` of another device has printed.
pub fn foreign_rows(
    lines: &[Line<'_>],
    rows: &BTreeSet<usize>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<usize>, ParseError> {
    let (mut command, mut chip, mut foreign) = (None, None, Vec::new());
    for line in lines {
        if line.lower.contains("i2cdump") {
            command = dumped(&line.lower).map(|place| (place, line.number));
        }
        let Some((place @ (_, address), at)) = command.filter(|_| rows.contains(&line.number))
        else {
            continue;
        };
        if !options
            .address
            .map_or(could_be_chip(address, options), |chosen| {
                seven_bit(address) == chosen
            })
        {
            notes.add(
                at,
                format!(
                    "dumps another device (address {address:#04x}), and its table was left out"
                ),
            );
            foreign.push(line.number);
        } else if let (earlier, first) = *chip.get_or_insert((place, at))
            && earlier != place
        {
            let message = format!(
                "this dumps another address or bus than line {first}. Keep one {}'s table, or give --address",
                options.chip
            );
            return Err(ParseError::at(at, message));
        }
    }
    Ok(foreign)
}
