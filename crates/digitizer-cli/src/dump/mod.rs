//! Register dumps, as people really have them.

mod columns;
mod lines;
mod pairs;
mod table;
#[cfg(test)]
mod tests;
mod text;

use digitizer_regs::Register;
use serde_json::Value as Json;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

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

    pub fn remove(&mut self, address: u8) {
        self.0.remove(&address);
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

pub struct Options<'a> {
    /// Numbers with no mark are decimal.
    pub decimal: bool,
    pub is_register: &'a dyn Fn(u8) -> bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct ParseError {
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

/// Addresses and their values, or what is wrong with the line.
type Cells = Result<Vec<(u8, u8)>, String>;

/// What a file holds.
#[derive(Debug, Default)]
pub struct Parsed {
    pub dump: Dump,
    /// The registers that come from `i2cdump`'s table, and so from the chip.
    pub read_back: BTreeSet<u8>,
    /// The lines with numbers that may be data, and that were not read.
    pub doubtful: BTreeSet<usize>,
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
pub fn parse(bytes: &[u8], options: &Options<'_>) -> Result<Parsed, ParseError> {
    let (text, mut out) = (text::decode(bytes), Parsed::default());
    if let Some(dump) = from_json(&text) {
        return Ok(Parsed { dump, ..out });
    }
    let lines = lines::split(&text);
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
            out.doubtful.extend(pairs.left_data.then_some(line));
            cells
        });
        for (address, value) in cells.map_err(|message| ParseError { line, message })? {
            let (earlier, at) = *first_seen.entry(address).or_insert((value, line));
            if earlier != value {
                let message = format!(
                    "register {address:02X}h is {value:02X}h here, but {earlier:02X}h on line {at}. Keep one of them"
                );
                return Err(ParseError { line, message });
            }
            out.dump.set(address, value);
            out.read_back.extend(in_table.then_some(address));
        }
    }
    Ok(out)
}
