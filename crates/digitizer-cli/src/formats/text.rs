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

impl Line<'_> {
    pub fn clear(&mut self) {
        (self.text, self.lower) = ("", String::new());
    }
}

/// The lines of a decoded text. A Markdown fence counts as an empty line.
pub fn lines(text: &str) -> Vec<Line<'_>> {
    let lines = (1..).zip(text.lines()).map(|(number, mut text)| {
        while let Some(rest) = text.trim_start().strip_prefix('>') {
            text = rest;
        }
        let fence = text
            .trim()
            .strip_prefix("```")
            .or(text.trim().strip_prefix("~~~"));
        if fence.is_some_and(|language| {
            language
                .chars()
                .all(|c| c.is_alphanumeric() || "+`".contains(c))
        }) {
            text = "";
        }
        let lower = text.trim().to_ascii_lowercase();
        Line {
            number,
            text,
            lower,
        }
    });
    lines.collect()
}

/// A message that quotes a file, with each long word cut to its start, and no longer than a few lines.
pub fn clipped(message: &str) -> String {
    let cut = |text: &str, most: usize| match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    };
    let words: Vec<String> = message
        .split(' ')
        .take(200)
        .map(|word| cut(word, 60))
        .collect();
    cut(&words.join(" "), 600)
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

#[cfg(test)]
pub mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    pub fn seeded() -> Config {
        Config {
            rng_seed: RngSeed::Fixed(7002),
            failure_persistence: None,
            ..Config::default()
        }
    }

    /// One of the ways in which people save and paste a text.
    #[derive(Clone, Debug)]
    pub struct Dressing {
        quote: &'static str,
        end: &'static str,
        case: u8,
        encoding: u8,
        fenced: bool,
    }

    pub fn dressing() -> impl Strategy<Value = Dressing> {
        let quote = prop::sample::select(vec!["", "> ", ">> > ", "    "]);
        let end = prop::sample::select(vec!["\n", "\r\n", "\r", " \n"]);
        (quote, end, 0..3u8, 0..5u8, any::<bool>()).prop_map(
            |(quote, end, case, encoding, fenced)| Dressing {
                quote,
                end,
                case,
                encoding,
                fenced,
            },
        )
    }

    impl Dressing {
        pub fn apply(&self, text: &str) -> Vec<u8> {
            let text = match self.case {
                0 => text.into(),
                1 => text.to_uppercase(),
                _ => text.to_lowercase(),
            };
            let text = if self.fenced {
                format!("```text\n{text}\n```")
            } else {
                text
            };
            let text: String = text
                .lines()
                .flat_map(|line| [self.quote, line, self.end])
                .collect();
            let marked = format!("\u{FEFF}{text}");
            match self.encoding {
                0 => text.into(),
                1 => marked.into(),
                2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                _ => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            }
        }
    }

    /// A sample with a piece cut out, and another text put in its place.
    pub fn damaged(samples: &'static [&'static str]) -> impl Strategy<Value = String> {
        let patch = "([-0-9a-fx,;:=(){}$#@*/'\"é \n]|\\[|\\]|99999999999){0,4}";
        (
            prop::sample::select(samples),
            any::<prop::sample::Index>(),
            0..12usize,
            patch,
        )
            .prop_map(|(sample, at, cut, patch)| {
                let at = at.index(sample.len());
                format!(
                    "{}{patch}{}",
                    &sample[..at],
                    &sample[sample.len().min(at + cut)..]
                )
            })
    }
}
