//! CSV and Markdown tables whose heading says which columns hold the register and the value.

use super::{Cells, Options, pairs};

/// The names of the address's column. Beside an address, a "register" is a name, so it comes last.
const ADDRESS: [&str; 6] = ["address", "addr", "subaddress", "offset", "register", "reg"];
const VALUE: [&str; 3] = ["value", "val", "data"];

fn split(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .from_reader(line.as_bytes());
    let record = reader.records().flatten().next().unwrap_or_default();
    let bare = |cell: &str| cell.trim_matches([' ', '\t', '"', '\'', '`', '*']).into();
    record.iter().map(bare).collect()
}

#[derive(Clone, Copy, Debug)]
struct Heading {
    delimiter: u8,
    address: usize,
    value: usize,
}

impl Heading {
    fn read(line: &str) -> Option<Self> {
        if !VALUE.iter().any(|name| line.contains(name)) {
            return None;
        }
        b",;\t|".iter().find_map(|&delimiter| {
            let cells = split(line, delimiter);
            // A name may have a remark, as in "value (hex)".
            let is = |cell: &str, name: &str| cell.split('(').next().map(str::trim) == Some(name);
            let column = |names: &[&str]| {
                let mut names = names.iter();
                names.find_map(|name| cells.iter().position(|cell| is(cell, name)))
            };
            Some(Self {
                delimiter,
                address: column(&ADDRESS)?,
                value: column(&VALUE)?,
            })
        })
    }
}

#[derive(Debug, Default)]
pub struct Reader(Option<Heading>);

impl Reader {
    /// `None` if the line is neither a heading nor a row under one.
    pub fn read(&mut self, line: &str, options: &Options<'_>) -> Option<Cells> {
        if let Some(heading) = Heading::read(line) {
            self.0 = Some(heading);
            return Some(Ok(Vec::new()));
        }
        let heading = self.0?;
        let cells = split(line, heading.delimiter);
        if cells.len() < 2 || line.contains('{') || line.starts_with(['#', '/']) {
            return None;
        }
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        pairs::one(cell(heading.address), cell(heading.value), options)
    }
}
