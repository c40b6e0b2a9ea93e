//! Dumps: `i2cdump`'s table and lists of pairs, in which a register has one value.

use super::traffic::Notes;
use super::{Dump, Options, ParseError, columns, lines, pairs, table};
use std::collections::{BTreeMap, BTreeSet};

/// Reads every line that is a table's row or a list of pairs, and passes over the rest.
pub fn read(text: &str, options: &Options, notes: &mut Notes) -> Result<Dump, ParseError> {
    let lines = lines::split(text);
    let (mut dump, mut first_seen) = (Dump::default(), BTreeMap::new());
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
            if pairs.left_data {
                notes.add(line, NOT_READ);
            }
            cells
        });
        for (address, value) in cells.map_err(|message| ParseError::at(line, message))? {
            let earlier = *first_seen.entry(address).or_insert((value, line));
            if earlier.0 != value && !options.sequence {
                return Err(ParseError::twice(address, (value, line), earlier));
            }
            // What a chip returns for a write-only register means nothing.
            let register = options.map.find(address);
            if !in_table || register.is_none_or(|register| register.spec().access().is_readable()) {
                dump.set(address, value);
            }
        }
    }
    Ok(dump)
}

pub const NOT_READ: &str = "has numbers that were not read: give each pair a line of its own";

/// The lines with a row of `i2cdump`'s table, of at least so many cells.
pub fn table_rows(text: &str, cells: usize) -> BTreeSet<usize> {
    let rows = lines::split(text)
        .into_iter()
        .filter(|(_, line)| table::is_row(line, cells));
    rows.map(|(number, _)| number).collect()
}
