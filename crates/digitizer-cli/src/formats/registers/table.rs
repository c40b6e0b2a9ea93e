//! `i2cdump`'s byte table.

use super::Cells;

const COLUMNS: [&str; 16] = [
    "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "a", "b", "c", "d", "e", "f",
];

/// A byte, or `None` for `XX`.
type Cell = Option<u8>;

fn cell(text: &str) -> Option<Cell> {
    match text.as_bytes() {
        b"xx" => Some(None),
        [a, b] if a.is_ascii_hexdigit() && b.is_ascii_hexdigit() => {
            u8::from_str_radix(text, 16).ok().map(Some)
        }
        _ => None,
    }
}

/// A row's address, and the rest of it.
fn label(line: &str) -> Option<(u8, &str)> {
    let (address, rest) = line
        .strip_prefix("0x")
        .unwrap_or(line)
        .split_at_checked(2)?;
    let (address, rest) = (cell(address)??, rest.strip_prefix(':')?);
    (address % 16 == 0 && rest.starts_with([' ', '\t'])).then_some((address, rest))
}

fn is_heading(line: &str) -> bool {
    (line.starts_with("0 ") || line.starts_with("0\t"))
        && line.split_whitespace().take(16).eq(COLUMNS)
}

/// Whether the text starts with a row of at least so many cells.
pub fn is_row(text: &str, cells: usize) -> bool {
    let count = |row: &str| row.split_whitespace().take(cells).map_while(cell).count();
    label(text).is_some_and(|(_, row)| count(row) == cells)
}

/// Whether the text starts with a heading, or with a row of at least so many cells.
pub fn starts(text: &str, cells: usize) -> bool {
    is_heading(text) || is_row(text, cells)
}

/// The ASCII column's character for a cell.
pub fn ascii(cell: Cell) -> char {
    match cell {
        None => 'X',
        Some(0x00 | 0xFF) => '.',
        Some(byte @ 0x20..0x7F) => byte.into(),
        Some(_) => '?',
    }
}

/// The cells of a row whose spacing is intact, and the column of the first. A range leaves blanks.
fn by_column(row: &str) -> Option<(usize, Vec<Cell>)> {
    let slots: Vec<&[u8]> = row.as_bytes().chunks(3).take(16).collect();
    let is_blank = |slot: &&&[u8]| slot.iter().all(|byte| *byte == b' ');
    let first = slots.iter().take_while(is_blank).count();
    let cells: Vec<Cell> = slots[first..]
        .iter()
        .map_while(|slot| cell(str::from_utf8(slot.strip_prefix(b" ")?).ok()?))
        .collect();
    let rest_is_blank = slots[first + cells.len()..]
        .iter()
        .all(|slot| is_blank(&slot));
    let ends_cleanly = row.bytes().skip(48).take(4).all(|byte| byte == b' ');
    (rest_is_blank && ends_cleanly).then_some((first, cells))
}

#[derive(Debug, Default)]
pub struct Reader {
    /// After a heading: whether its runs of spaces were squeezed, as web pages and mail do.
    squeezed: Option<bool>,
    previous_row: Option<u8>,
}

impl Reader {
    /// `None` if the line is no part of a table.
    pub fn read(&mut self, line: &str, later: &[(usize, &str)]) -> Option<Cells> {
        if is_heading(line) {
            (self.squeezed, self.previous_row) = (Some(!line.starts_with("0  1")), None);
            return Some(Ok(Vec::new()));
        }
        if line.starts_with("0,8") && line.contains("1,9") {
            return Some(Err(
                "this is i2cdump's word table. Dump bytes, with mode b".into()
            ));
        }
        let (address, row) = label(line)?;
        let words: Vec<&str> = row.split_whitespace().collect();
        let mut cells: Vec<Cell> = words.iter().take(16).map_while(|word| cell(word)).collect();
        // i2cdetect's table has the same frame.
        if words
            .iter()
            .take(cells.len() + 1)
            .take(16)
            .any(|word| ["--", "uu"].contains(word))
            && words.iter().all(|word| word.len() == 2)
        {
            return Some(Ok(Vec::new()));
        }
        // With no heading, one value after an address is a pair.
        if cells.len() < 2 && self.squeezed.is_none() && !row.starts_with("    ") {
            return None;
        }
        let follows = self
            .previous_row
            .replace(address)
            .is_some_and(|before| before.checked_add(16) == Some(address));
        let next = later
            .iter()
            .find(|(_, line)| !line.is_empty())
            .and_then(|(_, line)| label(line));
        let leads = next.is_some_and(|(next, _)| address.checked_add(16) == Some(next));

        // Past the cells there is only the ASCII column, with a character for each.
        let drawn: String = cells.iter().map(|cell| ascii(*cell)).collect();
        let rest = words[cells.len()..].concat();
        let is_extra = |word: &&str| {
            let first = drawn.split_whitespace().next();
            cell(word).is_some() && !first.is_some_and(|first| first.eq_ignore_ascii_case(word))
        };
        let overlong = rest.chars().count() > drawn.replace(' ', "").len();
        let first = match by_column(row) {
            Some((first, placed))
                if self.squeezed != Some(true)
                    && (placed.len() == 16
                        || first != 0
                        || !leads
                        || self.squeezed.is_some() && placed.len() < 8) =>
            {
                cells = placed;
                first
            }
            _ if words.get(16).is_some_and(is_extra) => {
                return Some(Err(format!(
                    "row {address:02X}h has more than sixteen cells"
                )));
            }
            _ if cells.len() == 16 => 0,
            _ if overlong => {
                return Some(Err(format!(
                    "row {address:02X}h has lost a cell, or its cell {} is neither a byte nor XX",
                    cells.len() + 1
                )));
            }
            _ if follows && !leads => 0,
            _ if leads
                && !follows
                && (self.squeezed == Some(true)
                    || address != 0 && rest.is_empty() && self.squeezed.is_none()) =>
            {
                16 - cells.len()
            }
            _ => {
                let count = cells.len();
                return Some(Err(format!(
                    "row {address:02X}h has {count} cells, and its spacing does not say which. Paste it as i2cdump printed it"
                )));
            }
        };
        let addresses = (address..=address + 15).skip(first);
        Some(Ok(addresses
            .zip(cells)
            .filter_map(|(address, cell)| Some((address, cell?)))
            .collect()))
    }
}
