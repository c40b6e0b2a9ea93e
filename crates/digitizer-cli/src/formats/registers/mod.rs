//! Register files, as people really have them.
//!
//! A dump lists each register once, and [`list`] reads it. Every other form has a reader in
//! [`FORMS`], which only says what steps its lines hold. [`devices`] picks the chip's steps, and
//! [`play`] plays them.

mod analyser;
mod code;
mod columns;
mod devices;
mod json;
mod lines;
mod list;
mod pairs;
mod play;
mod readmemh;
mod report;
mod saleae;
mod shell;
mod sigrok;
mod table;
mod terminal;
#[cfg(test)]
mod tests;
mod traffic;
mod wide_table;
mod winvcc;

use crate::formats::files::read_file;
use crate::formats::text::{self, Line};
use digitizer_regs::{Register, names::Map};
use std::collections::BTreeMap;
use std::path::PathBuf;
use traffic::{Notes, Pieces, Step, Traffic};

/// The most that a file may have, together with those that it includes.
pub const MAX_BYTES: u64 = 1 << 20;

/// A reader sees the lines that no earlier one has claimed.
const FORMS: [fn(&[Line<'_>], &Options) -> Traffic; 12] = [
    json::read,
    report::read,
    saleae::read_packets,
    saleae::read_frames,
    saleae::read_terminal,
    sigrok::read,
    winvcc::read,
    readmemh::read,
    wide_table::read_u_boot,
    wide_table::read_v4l2_dbg,
    shell::read,
    code::read,
];

/// The registers that are known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dump(BTreeMap<u8, u8>);

impl Dump {
    pub fn get(&self, address: u8) -> Option<u8> {
        self.0.get(&address).copied()
    }

    pub fn set(&mut self, address: u8, value: u8) {
        self.0.insert(address, value);
    }

    /// Each register's address and value, lowest address first.
    pub fn iter(&self) -> impl Iterator<Item = (u8, u8)> {
        self.0.iter().map(|(address, value)| (*address, *value))
    }

    pub fn has(&self, addresses: impl IntoIterator<Item = u8>) -> bool {
        addresses
            .into_iter()
            .all(|address| self.0.contains_key(&address))
    }

    pub fn register<R: Register>(&self) -> Option<R> {
        self.get(R::SPEC.address()).map(R::from)
    }

    /// Whether a register is known, and passes a test.
    pub fn is<R: Register>(&self, test: impl FnOnce(R) -> bool) -> bool {
        self.register().is_some_and(test)
    }

    /// Every register, with zero for those that are not known.
    pub fn image(&self) -> [u8; 256] {
        std::array::from_fn(|address| self.get(address as u8).unwrap_or(0))
    }

    /// `i2cdump`'s layout, down to the last row that has a known register.
    pub fn table(&self) -> Vec<String> {
        let last = self.0.keys().next_back().copied().unwrap_or(0);
        let rows = (0..=last).step_by(16).map(|row| {
            let cells = (row..=row + 15).map(|address| self.get(address));
            let hex: String = cells
                .clone()
                .map(|cell| cell.map_or("XX ".into(), |byte| format!("{byte:02x} ")))
                .collect();
            let ascii = cells.map(table::ascii);
            format!("{row:02x}: {hex}   {}", ascii.collect::<String>())
        });
        ["     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef".into()]
            .into_iter()
            .chain(rows)
            .collect()
    }
}

/// The chip that a file is about, and what the user has said of the file.
#[derive(Clone, Debug)]
pub struct Options {
    pub chip: &'static str,
    pub map: Map,
    /// The lower of the chip's two 7-bit addresses.
    pub base_address: u8,
    /// The 7-bit address whose traffic counts. Without it, either of the chip's does.
    pub address: Option<u8>,
    /// Numbers with no mark are decimal.
    pub decimal: bool,
    /// A list is a sequence of writes, so a register's last value stands.
    pub sequence: bool,
    /// A write that cannot be read refuses the file. Otherwise it is left out, with a note.
    pub is_strict: bool,
    /// The one table, function or dataset to read.
    pub piece: Option<String>,
    /// Where the files that it includes are.
    pub folder: Option<PathBuf>,
}

impl Options {
    fn picks(&self, name: &str) -> bool {
        self.piece
            .as_ref()
            .is_some_and(|piece| piece.eq_ignore_ascii_case(name))
    }

    /// The text of the file that a line's `#include "…"` names, if that is in the same folder.
    fn included(&self, line: &str) -> Option<String> {
        let name = line.split('"').nth(1)?.trim_start_matches("./");
        let path = self.folder.as_ref()?.join(name);
        let is_beside = !name.contains(['/', '\\', ':']) && path.is_file();
        let bytes = is_beside.then(|| read_file(&path, MAX_BYTES, "").ok())??;
        Some(text::decode_with_case(&bytes))
    }

    fn is_register(&self, address: u8) -> bool {
        self.map.find(address).is_some()
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct ParseError {
    /// Counted from 1. `None` if the fault is the whole file's.
    pub line: Option<usize>,
    pub message: String,
}

impl ParseError {
    fn at(line: usize, message: impl ToString) -> Self {
        Self {
            line: Some(line),
            message: text::clipped(&message.to_string()),
        }
    }

    fn whole(message: impl ToString) -> Self {
        Self {
            line: None,
            message: message.to_string(),
        }
    }

    /// A register has two values, each given with its line.
    fn twice(register: u8, (value, line): (u8, usize), (earlier, at): (u8, usize)) -> Self {
        let message = format!(
            "register {register:02X}h is {value:02X}h here, but {earlier:02X}h on line {at}. Keep one of them, or give \
             --sequence to take the file as writes in order"
        );
        Self::at(line, message)
    }

    /// The whole message, for a file of this name.
    pub fn in_file(&self, name: &str) -> String {
        match self.line {
            Some(line) => format!("{name}, line {line}: {}", self.message),
            None => format!("{name} {}", self.message),
        }
    }
}

/// Addresses and their values, or what is wrong with the line.
type Cells = Result<Vec<(u8, u8)>, String>;

/// What a file holds.
#[derive(Debug, Default)]
pub struct Parsed {
    pub dump: Dump,
    /// What was left out, and why.
    pub notes: Vec<String>,
}

/// Reads a file of any form.
pub fn read(bytes: &[u8], options: &Options) -> Result<Parsed, ParseError> {
    let text = text::decode_with_case(bytes);
    if text.trim().is_empty() {
        return Err(ParseError::whole("is empty"));
    }
    let mut pieces = Pieces::default();
    let outcome = registers(&text, options, &mut pieces);
    let list = pieces.list();
    match (&options.piece, outcome) {
        (Some(name), _) if !pieces.0.keys().any(|it| options.picks(it)) => {
            Err(ParseError::whole(format!(
                "has no table or function named {}. It has {}",
                text::clipped(name),
                list.as_deref().unwrap_or("none that sets a register")
            )))
        }
        (None, Err(mut error)) => {
            error.message.extend(
                list.map(|list| format!(". FILE#NAME takes one table or function: {list}")),
            );
            Err(error)
        }
        (_, outcome) => outcome,
    }
}

fn registers(text: &str, options: &Options, pieces: &mut Pieces) -> Result<Parsed, ParseError> {
    let mut notes = Notes::default();
    let (steps, rest) = sequences(text, options, &mut notes, pieces)?;
    let has_register = |dump: &Dump| dump.iter().any(|(address, _)| options.is_register(address));
    let dump = match list::read(&rest, options, &mut notes) {
        // A dump says what the chip holds, whatever commands stand around it.
        Ok(dump) if has_register(&dump) => {
            for step in steps {
                notes.add(step.line, "was left out, since the file also holds a dump");
            }
            dump
        }
        Err(error) if steps.is_empty() || !list::table_rows(&rest, 8).is_empty() => {
            return Err(error);
        }
        listed => {
            if let Some(line) = listed.err().and_then(|error| error.line) {
                notes.add(line, list::NOT_READ);
            }
            play::play(&steps, options, &mut notes)?
        }
    };
    let notes = notes.sentences();
    if !has_register(&dump) {
        return Err(no_register(&notes, options));
    }
    Ok(Parsed { dump, notes })
}

/// The steps that the [`FORMS`] find, and the text without their lines, in lower case.
fn sequences(
    text: &str,
    options: &Options,
    notes: &mut Notes,
    pieces: &mut Pieces,
) -> Result<(Vec<Step>, String), ParseError> {
    let (mut lines, lower) = (text::lines(text), text.to_ascii_lowercase());
    let mut rest: Vec<&str> = lower.lines().collect();
    // A table's ASCII column can look like anything.
    let rows = list::table_rows(&lower, 2);
    for number in terminal::foreign_rows(&lines, &list::table_rows(&lower, 1), options, notes)? {
        rest[number - 1] = "";
    }
    rows.iter().for_each(|number| lines[number - 1].clear());
    let mut steps = Vec::new();
    for form in FORMS {
        let traffic = form(&lines, options);
        let is_picked = traffic.pieces.0.keys().any(|name| options.picks(name));
        pieces.0.extend(traffic.pieces.0);
        if options.piece.is_some() && !is_picked {
            continue;
        }
        notes.extend(traffic.notes);
        if traffic.steps.is_empty() {
            continue;
        }
        for number in traffic.claimed.difference(&rows) {
            lines[number - 1].clear();
            rest[number - 1] = "";
        }
        let is_mixed = !steps.is_empty();
        steps.extend(traffic.steps);
        if is_mixed {
            steps.sort_by_key(|step: &Step| step.line);
        }
    }
    rest.retain(|_| options.piece.is_none());
    Ok((steps, rest.join("\n")))
}

fn no_register(notes: &[String], options: &Options) -> ParseError {
    const MOST_NOTES: usize = 20;
    let why = match notes {
        [] => ". It may be a dump, a list of pairs such as 0x01 0x67, code, a script or a bus \
               analyser's export. A table of XX means that the chip did not answer"
            .into(),
        _ => format!(": {}", notes[..notes.len().min(MOST_NOTES)].join("; ")),
    };
    ParseError::whole(format!("holds no register of the {}{why}", options.chip))
}
