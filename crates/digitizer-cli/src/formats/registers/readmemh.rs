//! Verilog's `$readmemh`, as `plan --export` writes it: a 16-bit word of register and value a line.

use super::Options;
use super::traffic::{Action, Target, Traffic};
use crate::formats::text::Line;

fn word(text: &str) -> Option<[u8; 2]> {
    let digits = text.replace('_', "");
    let is_word = digits.len() == 4 && digits.bytes().all(|c| c.is_ascii_hexdigit());
    u16::from_str_radix(&digits, 16)
        .ok()
        .filter(|_| is_word)
        .map(u16::to_be_bytes)
}

pub fn read(lines: &[Line<'_>], options: &Options) -> Traffic {
    let mut out = Traffic::default();
    let heading = lines
        .iter()
        .position(|line| line.lower.contains("words of register and value"));
    let address = heading.and_then(|at| {
        let (_, digits) = lines[at].lower.split_once("7-bit address ")?;
        u8::from_str_radix(digits.get(..2)?, 16).ok()
    });
    let words = lines[heading.unwrap_or(0)..].iter().filter_map(|line| {
        let code = line.lower.split("//").next()?.trim();
        (!code.is_empty()).then_some((line.number, code))
    });
    let words: Vec<(usize, &str)> = words.collect();
    // With no heading, only a file of nothing but the chip's words is certain.
    let is_write =
        |text: &str| word(text).is_some_and(|[register, _]| options.is_register(register));
    if heading.is_none() && (words.len() < 2 || !words.iter().all(|(_, text)| is_write(text))) {
        return out;
    }
    let target = address.map_or(Target::Unnamed, Target::Address);
    for (line, text) in words {
        let action = match word(text) {
            Some(bytes) => Action::Write(bytes.into()),
            None if text.len() > 9
                && text.contains(' ')
                && !text.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                continue;
            }
            None => Action::Unclear("this is not a word of four hexadecimal digits".into()),
        };
        out.push(line, target.clone(), action);
    }
    out
}
