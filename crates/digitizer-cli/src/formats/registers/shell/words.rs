//! A shell's lines, as commands and words.

use crate::formats::text::Line;
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub struct Command {
    pub line: usize,
    /// The last of the lines that it is continued over.
    pub end: usize,
    /// With its quotes and variables as they were written.
    pub text: String,
    /// It follows `||`, or a test and `&&`.
    pub conditional: bool,
    /// Its line has no other command of i2c-tools.
    pub is_alone: bool,
}

/// Joins continued lines, drops comments, and splits at `;`, `&&`, `||` and `|`.
pub fn commands(lines: &[Line<'_>]) -> Vec<Command> {
    let (mut commands, mut joined, mut first) = (Vec::new(), String::new(), None);
    for line in lines {
        let number = *first.get_or_insert(line.number);
        let text = line.text.trim();
        joined += text.trim_end_matches('\\');
        joined.push(' ');
        if !text.ends_with('\\') {
            split(number, line.number, without_prompt(&joined), &mut commands);
            (joined, first) = (String::new(), None);
        }
    }
    commands
}

/// What follows a prompt such as `pi@board:~ $` or `root@board:~#`. A `#` alone starts a comment.
fn without_prompt(text: &str) -> &str {
    let Some(end) = ["$ ", "# "].iter().filter_map(|mark| text.find(mark)).min() else {
        return text;
    };
    let prompt = text[..end].trim_end();
    let is_place = prompt.ends_with([']', '~', '/']) || prompt.contains(['@', ':', '~']);
    let is_prompt = text[end..].starts_with('$')
        || is_place
            && !prompt.contains(['=', '$'])
            && !prompt.to_ascii_lowercase().contains("i2c")
            && prompt.split(' ').count() <= 2;
    if is_prompt { &text[end + 2..] } else { text }
}

fn split(line: usize, end: usize, text: &str, commands: &mut Vec<Command>) {
    let (mut current, mut conditional) = (String::new(), false);
    let lower = text.to_ascii_lowercase();
    let is_alone = ["i2cset", "i2cget", "i2ctransfer"]
        .map(|tool| lower.matches(tool).count())
        .iter()
        .sum::<usize>()
        <= 1;
    let (mut quoted, mut depth) = (false, 0);
    let mut characters = text.chars().chain([';']).peekable();
    while let Some(c) = characters.next() {
        let is_last = characters.peek().is_none();
        let is_plain = !quoted && depth == 0;
        let is_comment =
            is_plain && c == '#' && (current.is_empty() || current.ends_with([' ', '\t']));
        if is_last || is_comment || is_plain && ";&|".contains(c) && !current.ends_with('>') {
            let doubled = characters.next_if_eq(&c).is_some();
            let text = std::mem::take(&mut current).trim().to_owned();
            let is_test = text.starts_with('[') || text.starts_with("test ");
            commands.extend((!text.is_empty()).then_some(Command {
                line,
                end,
                text,
                conditional,
                is_alone,
            }));
            conditional = doubled && (c == '|' || c == '&' && (is_test || conditional));
            if is_comment {
                return;
            }
            continue;
        }
        match c {
            '"' => quoted = !quoted,
            '(' if depth > 0 || current.ends_with('$') => depth += 1,
            ')' if depth > 0 => depth -= 1,
            _ => {}
        }
        current.push(c);
    }
}

/// The longest text that a variable may grow to.
const MAX_LENGTH: usize = 4096;

/// Puts in the values of variables and of `$((…))`. What has none keeps its `$`.
pub fn expand(text: &str, variables: &BTreeMap<String, String>) -> String {
    let (mut out, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('$').filter(|_| out.len() < MAX_LENGTH) {
        out += before;
        let (length, value) = if let Some((sum, _)) = after
            .strip_prefix("((")
            .and_then(|inner| inner.split_at_checked(closing(inner)?))
        {
            let value =
                crate::formats::registers::code::arithmetic(&sum.replace('$', ""), variables);
            (sum.len() + 4, value.map(|value| value.to_string()))
        } else if let Some((inner, _)) = after
            .strip_prefix('{')
            .and_then(|inner| inner.split_once('}'))
        {
            let (name, default) = inner.split_once(":-").or(inner.split_once(":=")).unzip();
            let name = name.or(inner.split(':').next()).unwrap_or_default();
            (
                inner.len() + 2,
                variables.get(name).cloned().or(default.map(String::from)),
            )
        } else {
            let is_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
            let length = match after.starts_with(|c: char| c.is_ascii_digit() || "@*".contains(c)) {
                true => 1,
                false => after.find(|c| !is_name(c)).unwrap_or(after.len()),
            };
            (length, variables.get(&after[..length]).cloned())
        };
        out += &value.unwrap_or_else(|| format!("${}", after[..length].replace(' ', "")));
        rest = &after[length..];
    }
    out + rest
}

/// Where the `))` of an arithmetic expansion is.
fn closing(inner: &str) -> Option<usize> {
    let mut depth = 0;
    let at = inner.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth < 0
    })?;
    inner[at..].starts_with("))").then_some(at)
}
