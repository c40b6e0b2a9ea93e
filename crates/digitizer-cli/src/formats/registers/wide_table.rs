//! Tables whose rows have long labels: U-Boot's `i2c md` (four digits) and `v4l2-dbg` (eight).

use super::traffic::{Action, Target, Traffic};
use super::{Options, terminal};
use crate::formats::text::Line;
use digitizer_regs::Access;

/// A row's first register, and the text after its colon.
fn label<'a>(line: &'a Line<'_>, digits: usize) -> Option<(usize, &'a str)> {
    let text = line.text.trim_start();
    // A console's log puts the time first.
    let logged = text.strip_prefix('[').and_then(|text| text.split_once(']'));
    let (label, rest) = logged
        .map_or(text, |(_, rest)| rest.trim_start())
        .split_once(':')?;
    let first = usize::from_str_radix(label, 16)
        .ok()
        .filter(|_| label.len() == digits)?;
    let starts_with_cell = rest
        .split_whitespace()
        .next()
        .is_some_and(|word| word.bytes().all(|c| c.is_ascii_hexdigit()));
    (rest.starts_with([' ', '\t']) && starts_with_cell).then_some((first, rest))
}

fn cell(word: &str) -> Option<u8> {
    let is_byte = word.len() == 2 && word.bytes().all(|c| c.is_ascii_hexdigit());
    u8::from_str_radix(word, 16).ok().filter(|_| is_byte)
}

/// The first register of the row after this line.
fn next_row(later: &[Line<'_>], digits: usize) -> Option<usize> {
    let next = later.iter().find(|line| !line.lower.is_empty())?;
    Some(label(next, digits)?.0)
}

/// Lists a row's cells. A row that another follows must reach up to it.
fn list(
    line: usize,
    target: &Target,
    row: Result<(usize, Vec<u8>), &str>,
    next: Option<usize>,
    options: &Options,
    out: &mut Traffic,
) {
    out.claimed.insert(line);
    let row = row.and_then(|(first, cells)| match next {
        Some(next) if (first + 1..=first + 16).contains(&next) && first + cells.len() != next => {
            Err("this row has lost or gained a cell")
        }
        _ => Ok((first, cells)),
    });
    match row {
        Err(why) => out.push(line, target.clone(), Action::Unclear(why.into())),
        Ok((first, cells)) => {
            let cells = (first..)
                .zip(cells)
                .map_while(|(register, value)| Some((u8::try_from(register).ok()?, value)));
            for (register, value) in cells {
                // What a chip returns for a write-only register means nothing.
                if options
                    .map
                    .find(register)
                    .is_none_or(|info| info.spec().access() != Access::WriteOnly)
                {
                    out.push(line, target.clone(), Action::Listed { register, value });
                }
            }
        }
    }
}

/// U-Boot's `i2c md`, and its `i2c mw`. All their numbers are hexadecimal.
pub fn read_u_boot(lines: &[Line<'_>], options: &Options) -> Traffic {
    let (mut out, mut target) = (Traffic::default(), Target::Unnamed);
    let hex = |word: &str| {
        u8::from_str_radix(word.trim_start_matches("0x").trim_end_matches(".1"), 16).ok()
    };
    for (index, line) in lines.iter().enumerate() {
        if let Some((first, text)) = label(line, 4) {
            let row = u_boot_cells(text).map(|cells| (first, cells));
            list(
                line.number,
                &target,
                row,
                next_row(&lines[index + 1..], 4),
                options,
                &mut out,
            );
        }
        let is_alone = line.lower.matches("i2c m").count() == 1;
        for command in line
            .lower
            .split(';')
            .filter(|_| !line.lower.starts_with("#i2c"))
        {
            let words = command.split_whitespace().skip_while(|word| *word != "i2c");
            let words: Vec<&str> = words.take_while(|word| !word.starts_with('#')).collect();
            let [_, verb @ ("md" | "mw"), device, rest @ ..] = words.as_slice() else {
                continue;
            };
            out.claimed.insert(line.number);
            target = hex(device).map_or(Target::Name((*device).into()), Target::Address);
            let action = match rest
                .iter()
                .map(|word| hex(word))
                .collect::<Option<Vec<u8>>>()
                .as_deref()
            {
                _ if *verb == "md" && !rest.first().is_some_and(|word| word.ends_with(".2")) => {
                    continue;
                }
                Some([register, value]) => Action::Write(vec![*register, *value]),
                Some([register, value, count]) => {
                    Action::Write([vec![*register], vec![*value; usize::from(*count)]].concat())
                }
                _ => Action::Unclear(
                    "this command's register and value are not one byte each".into(),
                ),
            };
            let action = match terminal::has_failed(&lines[index + 1..]) {
                true => terminal::after_failure(line.number, &action, is_alone, &mut out.notes),
                false => Some(action),
            };
            action
                .into_iter()
                .for_each(|action| out.push(line.number, target.clone(), action));
        }
    }
    out
}

/// The cells before the ASCII column, which has a character for each.
fn u_boot_cells(text: &str) -> Result<Vec<u8>, &'static str> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let cells: Vec<u8> = words.iter().take(16).map_while(|word| cell(word)).collect();
    let draws = |count: &usize| {
        let visible = cells[..*count].iter().filter(|byte| **byte != b' ');
        let drawn: String = visible
            .map(|byte| {
                if byte.is_ascii_graphic() {
                    char::from(*byte)
                } else {
                    '.'
                }
            })
            .collect();
        // Editors change the column's dots and quotes, so only its length counts.
        let column = words[*count..].concat().replace('…', "...");
        if *count == cells.len() {
            column.len() == drawn.len()
        } else {
            column.eq_ignore_ascii_case(&drawn)
        }
    };
    let count = (1..=cells.len())
        .find(draws)
        .or((cells.len() == words.len()).then_some(cells.len()));
    let count = count.ok_or("this row's cells are not bytes, or do not match its ASCII column")?;
    Ok(cells[..count].into())
}

/// `v4l2-dbg --list-registers`. A range's first row is padded with blanks.
pub fn read_v4l2_dbg(lines: &[Line<'_>], options: &Options) -> Traffic {
    let (mut out, mut squeezed, mut previous) = (Traffic::default(), false, None);
    for (index, line) in lines.iter().enumerate() {
        let words: Vec<&str> = line.lower.split_whitespace().collect();
        if words.len() == 16
            && words
                .iter()
                .zip(0..)
                .all(|(word, column)| cell(word) == Some(column))
        {
            out.claimed.insert(line.number);
            squeezed = !line.text.starts_with("  ");
        }
        let Some((label, text)) = label(line, 8) else {
            continue;
        };
        let next = next_row(&lines[index + 1..], 8);
        let follows = previous
            .replace(label)
            .is_some_and(|before| before + 16 == label);
        let blanks = (text.len() - text.trim_start().len()) / 3;
        let row = match text
            .split_whitespace()
            .map(cell)
            .collect::<Option<Vec<u8>>>()
        {
            None => Err("this row's cells are not bytes. List the registers with a stride of 1"),
            Some(cells) if cells.len() > 16 => Err("this row has more than sixteen cells"),
            Some(cells) if cells.len() == 16 || follows => Ok((label, cells)),
            Some(_) if blanks == 0 && squeezed => {
                Err("this row is short, and its spacing does not say which cells it has")
            }
            Some(cells) => Ok((label + blanks, cells)),
        };
        list(line.number, &Target::Unnamed, row, next, options, &mut out);
    }
    out
}
