//! From a file's bytes to plain text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A line of a text.
#[derive(Debug)]
pub struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    /// As it was written, indentation too, without a mail's quote marks.
    pub text: &'a str,
    /// The same, trimmed and in lower case.
    pub lower: String,
}

/// The lines of a decoded text. A Markdown fence counts as an empty line.
pub fn lines(text: &str) -> Vec<Line<'_>> {
    let lines = (1..).zip(text.lines()).map(|(number, mut text)| {
        while let Some(rest) = text.trim_start().strip_prefix('>') {
            text = rest;
        }
        let fence = text.trim().strip_prefix("```").or(text.trim().strip_prefix("~~~"));
        if fence.is_some_and(|language| language.chars().all(|c| c.is_alphanumeric() || "+`".contains(c))) {
            text = "";
        }
        let lower = text.trim().to_ascii_lowercase();
        Line { number, text, lower }
    });
    lines.collect()
}

/// As [`decode_with_case`], in lower case.
pub fn decode(bytes: &[u8]) -> String {
    decode_with_case(bytes).to_ascii_lowercase()
}

/// Decodes the bytes, drops colours, makes every line end `\n`, and every odd space and quote a plain one.
pub fn decode_with_case(bytes: &[u8]) -> String {
    let zeros = |first: usize| {
        bytes
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if zeros(1) > bytes.len() / 4 => UTF_16LE,
        None if zeros(0) > bytes.len() / 4 => UTF_16BE,
        None if str::from_utf8(bytes).is_ok() => UTF_8,
        // Only ASCII carries data, so which code page it is does not matter.
        None => WINDOWS_1252,
    };
    let text = encoding
        .decode(bytes)
        .0
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n");
    // A terminal's colours. A broken sequence ends with its line.
    let uncoloured = text.split_inclusive(['\r', '\n']).flat_map(|line| {
        let (line, end) = line.split_at(line.trim_end_matches(['\r', '\n']).len());
        anstream::adapter::strip_str(line).chain([end])
    });
    let plain = uncoloured.flat_map(str::chars).filter_map(|c| match c {
        '\u{FEFF}' | '\u{200B}' | '\u{1A}' | '\0' => None,
        '\r' | '\n' | '\u{85}' | '\u{2028}' => Some('\n'),
        '\t' => Some(c),
        '“' | '”' | '‘' | '’' => Some('"'),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    });
    plain.collect()
}
