//! Register dumps, as people really have them.

mod columns;
mod lines;
mod pairs;
mod table;
#[cfg(test)]
mod tests;

use crate::text;
use digitizer_regs::{Register, names::Map};
use serde_json::Value as Json;
use std::collections::{BTreeMap, BTreeSet};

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
#[derive(Clone, Copy, Debug)]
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
}

impl Options {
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

/// The registers in what this tool prints with `--format json`.
fn from_json(text: &str) -> Option<Dump> {
    let json: Json = serde_json::from_str(text).ok()?;
    let byte = |number: &Json| u8::try_from(number.as_u64()?).ok();
    let rows = json["registers"].as_array()?.iter();
    let pairs = rows.map(|row| byte(&row["address"]).zip(byte(&row["value"])));
    pairs.collect::<Option<_>>().map(Dump)
}

/// Reads every line that is a table's row or a list of pairs, and passes over the rest.
pub fn read(bytes: &[u8], options: &Options) -> Result<Parsed, ParseError> {
    let (text, mut out) = (text::decode(bytes), Parsed::default());
    if let Some(dump) = from_json(&text) {
        return Ok(Parsed { dump, ..out });
    }
    let lines = lines::split(&text);
    let mut doubtful = BTreeSet::new();
    let mut first_seen = BTreeMap::new();
    let (mut table, mut pairs) = (table::Reader::default(), pairs::Reader::default());
    let mut columns = columns::Reader::default();
    for (index, &(line, text)) in lines.iter().enumerate() {
        let live = !pairs.in_comment();
        let row = live
            .then(|| table.read(text, &lines[index + 1..]))
            .flatten();
        let in_table = row.is_some();
        let cells = row.or_else(|| live.then(|| columns.read(text, options)).flatten());
        let cells = cells.unwrap_or_else(|| {
            let cells = pairs.read(text, options);
            doubtful.extend(pairs.left_data.then_some(line));
            cells
        });
        for (address, value) in cells.map_err(|message| ParseError {
            line: Some(line),
            message,
        })? {
            let (earlier, at) = *first_seen.entry(address).or_insert((value, line));
            if earlier != value && !options.sequence {
                let message = format!(
                    "register {address:02X}h is {value:02X}h here, but {earlier:02X}h on line {at}. Keep one of them, or give --sequence if these are writes in order"
                );
                return Err(ParseError {
                    line: Some(line),
                    message,
                });
            }
            // What a chip returns for a write-only register means nothing.
            let register = options.map.find(address);
            if !in_table || register.is_none_or(|register| register.spec().access().is_readable()) {
                out.dump.set(address, value);
            }
        }
    }
    if !out
        .dump
        .iter()
        .any(|(address, _)| options.is_register(address))
    {
        let message = format!(
            "holds no register of the {}. It takes i2cdump's byte table, or pairs such as 0x01 0x67. A table of XX means that the chip did not answer",
            options.chip
        );
        return Err(ParseError {
            line: None,
            message,
        });
    }
    let more = match doubtful.len() {
        0 | 1 => String::new(),
        all => format!(" (and {} more)", all - 1),
    };
    out.notes.extend(doubtful.first().map(|line| {
        format!(
            "line {line}{more} has numbers that were not read: give each pair a line of its own"
        )
    }));
    Ok(out)
}
