//! CSV and Markdown tables whose heading says which columns hold the register and the value.

use super::{Cells, Options, pairs};

/// The names of the address's column. Beside an address, a "register" is a name, so it comes last.
const ADDRESS: [&str; 6] = ["address", "addr", "subaddress", "offset", "register", "reg"];
const VALUE: [&str; 3] = ["value", "val", "data"];

/// One line's cells.
pub fn split(csv: &mut csv_core::Reader, line: &str) -> Vec<String> {
    let (mut text, mut ends) = (vec![0; line.len() + 1], vec![0; line.len() + 1]);
    csv.reset();
    let (_, _, written, found) = csv.read_record(line.as_bytes(), &mut text, &mut ends);
    // Empty input ends the last cell.
    let (.., last) = csv.read_record(&[], &mut text[written..], &mut ends[found..]);
    let starts = [0].iter().chain(&ends);
    let cells = starts.zip(&ends[..found + last]).map(|(start, end)| {
        let cell = String::from_utf8_lossy(&text[*start..*end]);
        cell.trim_matches([' ', '\t', '"', '\'', '`', '*']).into()
    });
    cells.collect()
}

#[derive(Clone, Copy, Debug)]
struct Heading {
    /// Which of the reader's dialects it is in.
    dialect: usize,
    address: usize,
    value: usize,
}

#[derive(Debug)]
pub struct Reader {
    /// One for each delimiter. They are kept, since building one costs far more than a line.
    dialects: [csv_core::Reader; 4],
    heading: Option<Heading>,
}

impl Default for Reader {
    fn default() -> Self {
        let dialect = |delimiter| csv_core::ReaderBuilder::new().delimiter(delimiter).build();
        Self {
            dialects: b",;\t|".map(dialect),
            heading: None,
        }
    }
}

impl Reader {
    fn read_heading(&mut self, line: &str) -> Option<Heading> {
        if !VALUE.iter().any(|name| line.contains(name)) {
            return None;
        }
        self.dialects
            .iter_mut()
            .enumerate()
            .find_map(|(dialect, csv)| {
                let cells = split(csv, line);
                // A name may have a remark, as in "value (hex)".
                let is =
                    |cell: &str, name: &str| cell.split('(').next().map(str::trim) == Some(name);
                let column = |names: &[&str]| {
                    let mut names = names.iter();
                    names.find_map(|name| cells.iter().position(|cell| is(cell, name)))
                };
                Some(Heading {
                    dialect,
                    address: column(&ADDRESS)?,
                    value: column(&VALUE)?,
                })
            })
    }

    /// `None` if the line is neither a heading nor a row under one.
    pub fn read(&mut self, line: &str, options: &Options) -> Option<Cells> {
        if let Some(heading) = self.read_heading(line) {
            self.heading = Some(heading);
            return Some(Ok(Vec::new()));
        }
        let heading = self.heading?;
        let cells = split(&mut self.dialects[heading.dialect], line);
        if cells.len() < 2 || line.contains('{') || line.starts_with(['#', '/']) {
            return None;
        }
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        pairs::one(cell(heading.address), cell(heading.value), options)
    }
}
