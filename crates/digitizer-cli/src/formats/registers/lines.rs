//! From plain text to the lines that the readers take, each with its number.

use super::table;

/// Takes away indentation, a mail's quote marks, and Markdown's code, list and table marks.
fn unquote(line: &str) -> &str {
    let line = line
        .trim_start_matches([' ', '\t', '>', '|', '`'])
        .trim_end();
    line.strip_prefix("- ")
        .or_else(|| line.strip_prefix("* "))
        .unwrap_or(line)
}

/// Leaves out what is under C's `#if 0`.
fn live(text: &str) -> Vec<(usize, &str)> {
    let mut depth = 0;
    let lines = (1..).zip(text.lines().map(unquote)).filter(|(_, line)| {
        let mut words = line.split_whitespace();
        depth = match (depth, words.next(), words.next()) {
            (0, Some("#if"), Some("0")) => 1,
            (1.., Some("#if" | "#ifdef" | "#ifndef"), _) => depth + 1,
            (1, Some("#else" | "#elif"), _) | (1.., Some("#endif"), _) => depth - 1,
            _ => depth,
        };
        depth == 0
    });
    // A program that logs a table as one string writes its line ends as \n.
    lines
        .flat_map(|(number, line)| line.split("\\n").map(move |part| (number, unquote(part))))
        .collect()
}

/// Whether it is nothing but two pairs of digits around a colon.
fn is_tight_pair(line: &str) -> bool {
    matches!(line.trim_matches(['[', ']']).split_once(':'), Some((a, b)) if a.len() == 2 && b.len() == 2)
}

/// What follows a time of day, such as a chat's `[10:15]`.
fn after_time(line: &str) -> Option<&str> {
    let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
    let (hour, minute) = word.trim_matches(['[', ']']).split_once(':')?;
    (is_tight_pair(word) && hour.parse::<u8>().ok()? < 24 && minute.parse::<u8>().ok()? < 60)
        .then(|| unquote(rest))
}

/// Each of a table's rows gets a line to itself, without a log's or a chat's prefix.
pub fn split(text: &str) -> Vec<(usize, &str)> {
    let live = live(text);
    // A table in a comment counts only if there is no other.
    let has_bare_table = live.iter().any(|(_, line)| table::starts(line, 8));
    // Such as 01:35, on line after line, is a list and not the time.
    let first_words = live.iter().filter_map(|(_, line)| line.split(" #").next());
    let is_tight_list =
        !has_bare_table && first_words.filter(|line| is_tight_pair(line)).count() > 1;

    let (mut lines, mut prefixed) = (Vec::new(), false);
    for (number, line) in live {
        let in_comment = has_bare_table && line.starts_with(['#', '/']);
        let mut cuts = Vec::new();
        for (at, _) in line.char_indices().filter(|_| !in_comment) {
            // A range's short row is known by the line before it.
            let cells = if cuts.is_empty() && (prefixed || at == 0) {
                1
            } else {
                8
            };
            let joined = line[..at].ends_with(|c: char| c.is_alphanumeric() || c == '.');
            if !joined && table::starts(&line[at..], cells) {
                cuts.push(at);
            }
        }
        if !line.is_empty() {
            prefixed = cuts.first().is_some_and(|at| *at != 0);
        }
        if cuts.is_empty() {
            let rest = after_time(line).filter(|_| !is_tight_list);
            lines.push((number, rest.unwrap_or(line)));
        }
        let ends = cuts.iter().copied().skip(1).chain([line.len()]);
        lines.extend(
            cuts.iter()
                .zip(ends)
                .map(|(at, end)| (number, line[*at..end].trim_end())),
        );
    }
    lines
}
