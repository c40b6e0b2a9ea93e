//! From the lines of C or Python to tokens, and from those to bracketed groups.

use crate::formats::registers::{MAX_BYTES, Options};
use crate::formats::text::{self, Line};
use std::collections::BTreeSet;

#[derive(Clone, Debug)]
pub enum Kind {
    Word(String),
    Number {
        value: i64,
        is_hex: bool,
    },
    /// A string. It has bytes if it is Python's `b"…"`.
    Text(Option<Vec<u8>>),
    Mark(&'static str),
    /// What stands between an opening bracket and its closing one.
    Group(char, Vec<Token>),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub line: usize,
    /// The line's indentation, on its first token.
    pub indent: Option<usize>,
    /// The macro that it comes from.
    pub symbol: Option<std::rc::Rc<str>>,
    /// It is under an `#if` that the file does not decide.
    pub conditional: bool,
}

impl Token {
    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(word) => Some(word),
            _ => None,
        }
    }

    pub fn mark(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Mark(mark) => Some(mark),
            _ => None,
        }
    }

    /// Whether it is one of these marks or keywords.
    pub fn is(&self, texts: &[&str]) -> bool {
        let text = self.word().or(self.mark());
        text.is_some_and(|text| texts.iter().any(|known| known.eq_ignore_ascii_case(text)))
    }

    pub fn group(&self, bracket: char) -> Option<&[Token]> {
        match &self.kind {
            Kind::Group(open, inner) if *open == bracket => Some(inner),
            _ => None,
        }
    }

    pub fn inner(&self) -> &[Token] {
        match &self.kind {
            Kind::Group(_, inner) => inner,
            _ => &[],
        }
    }
}

/// The tokens, and those of their groups.
pub fn flatten(tokens: &[Token]) -> Vec<&Token> {
    tokens
        .iter()
        .flat_map(|token| [token].into_iter().chain(flatten(token.inner())))
        .collect()
}

/// The parts between commas.
pub fn commas(tokens: &[Token]) -> Vec<&[Token]> {
    tokens
        .split(|token| token.is(&[","]))
        .filter(|part| !part.is_empty())
        .collect()
}

/// Longer marks come before those that they start with.
const MARKS: [&str; 48] = [
    "<<=", ">>=", "<<", ">>", "==", "!=", "<=", ">=", "&&", "||", "++", "--", "+=", "-=", "*=",
    "/=", "|=", "&=", "^=", "%=", "->", "::", "//", "(", ")", "[", "]", "{", "}", ",", ";", ":",
    "=", "+", "-", "*", "/", "%", "&", "|", "^", "~", "!", "<", ">", ".", "?", "#",
];

/// Each line's tokens, without comments. A line that ends in a backslash takes in the next.
pub fn lex(lines: &[Line<'_>], is_python: bool) -> Vec<Vec<Token>> {
    let (mut out, mut tokens): (_, Vec<Token>) = (Vec::new(), Vec::new());
    let mut comment_end: Option<&str> = None;
    for line in lines {
        let mut rest = line.text.trim_start();
        let indent = line.text.len() - rest.len();
        while let Some(first) = rest.chars().next() {
            // A shell's /dev/* opens no comment.
            let is_wildcard = line.text[..line.text.len() - rest.len()].ends_with("/dev");
            let blocks = [("/*", "*/"), ("\"\"\"", "\"\"\""), ("'''", "'''")];
            if let Some(end) = comment_end {
                (comment_end, rest) = rest
                    .split_once(end)
                    .map_or((comment_end, ""), |(_, after)| (None, after));
            } else if let Some((start, end)) = blocks
                .into_iter()
                .find(|(start, _)| rest.starts_with(start) && !is_wildcard)
            {
                (comment_end, rest) = (Some(end), &rest[start.len()..]);
            } else if let [b'\\', b'"' | b'\'' | b'\\', ..] = rest.as_bytes() {
                rest = &rest[2..];
            } else if starts_comment(rest, tokens.last(), is_python) {
                break;
            } else {
                let (kind, length) = token(rest).unzip();
                let indent = tokens.is_empty().then_some(indent);
                tokens.extend(kind.map(|kind| Token {
                    kind,
                    line: line.number,
                    indent,
                    symbol: None,
                    conditional: false,
                }));
                rest = &rest[length.unwrap_or(first.len_utf8())..];
            }
        }
        if !line.lower.ends_with('\\') && !tokens.is_empty() {
            tokens.shrink_to_fit();
            out.push(std::mem::take(&mut tokens));
        }
    }
    out
}

/// As [`lex`], with each file that is included in the place of its first `#include`, and on that line.
pub fn lex_with_includes(
    lines: &[Line<'_>],
    is_python: bool,
    options: &Options,
    included: &mut BTreeSet<String>,
) -> Vec<Vec<Token>> {
    let mut out = Vec::new();
    for tokens in lex(lines, is_python) {
        let (line, is_include) = (
            tokens[0].line,
            matches!(&tokens[..], [_, word, _] if word.is(&["include"])),
        );
        let has_room = || {
            included.len() < 64
                && included.iter().map(String::len).sum::<usize>() < MAX_BYTES as usize / 2
        };
        let text = (is_include && has_room()).then(|| options.included(lines[line - 1].text));
        match text.flatten().filter(|text| included.insert(text.clone())) {
            Some(text) => {
                let start = out.len();
                out.extend(lex_with_includes(
                    &text::lines(&text),
                    false,
                    options,
                    included,
                ));
                out[start..]
                    .iter_mut()
                    .flatten()
                    .for_each(|token| token.line = line);
            }
            None => out.push(tokens),
        }
    }
    out
}

fn starts_comment(rest: &str, before: Option<&Token>, is_python: bool) -> bool {
    let divides = is_python
        && before.is_some_and(|token| token.mark().is_none_or(|mark| ")]".contains(mark)));
    rest.starts_with("//") && !divides || rest.starts_with('#') && (is_python || before.is_some())
}

/// The token that the text starts with, and its length.
fn token(text: &str) -> Option<(Kind, usize)> {
    let has_bytes = text.starts_with(['b', 'B']) && text[1..].starts_with(['"', '\'']);
    if let Some((content, length)) = string(&text[usize::from(has_bytes)..]) {
        return Some((
            Kind::Text(bytes(content).filter(|_| has_bytes)),
            length + usize::from(has_bytes),
        ));
    }
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let length = end.unwrap_or(text.len());
    if length == 0 {
        let mark = MARKS.iter().find(|mark| text.starts_with(**mark))?;
        return Some((Kind::Mark(mark), mark.len()));
    }
    let word = &text[..length];
    Some((number(word).unwrap_or(Kind::Word(word.into())), length))
}

/// A string's content and its whole length. An apostrophe in prose opens none.
fn string(text: &str) -> Option<(&str, usize)> {
    let quote = text.chars().next().filter(|c| "\"'".contains(*c))?;
    let mut escaped = false;
    let end = text[1..].find(|c| {
        let closes = c == quote && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    })?;
    Some((&text[1..=end], end + 2))
}

fn bytes(content: &str) -> Option<Vec<u8>> {
    let mut parts = content.split('\\');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let (digits, plain) = part.strip_prefix(['x', 'X'])?.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(plain.bytes());
    }
    Some(bytes)
}

fn number(word: &str) -> Option<Kind> {
    let lower = word.to_ascii_lowercase();
    // Arduino has a name for each byte in binary, such as B00011000.
    let is_named = lower.len() == 9 && lower.starts_with('b');
    if !is_named && !lower.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let bare = lower.trim_end_matches("u8").trim_end_matches(['u', 'l']);
    let bare = bare.replace('_', "");
    let (digits, radix) = match bare.split_at_checked(2) {
        _ if is_named => (&bare[1..], 2),
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        // A leading zero is octal to C and hexadecimal to many people, so above 7 it is no number.
        _ if bare.starts_with('0') && !matches!(bare.parse(), Ok(0..8)) => return None,
        _ => (bare.as_str(), 10),
    };
    Some(Kind::Number {
        value: i64::from_str_radix(digits, radix).ok()?,
        is_hex: radix == 16,
    })
}

/// Brackets that lie deeper than this stay plain marks.
const MAX_DEPTH: usize = 32;

/// Gathers what stands in brackets. A bracket with no partner, as in prose or a fragment, stays a mark.
pub fn group(tokens: Vec<Token>) -> Vec<Token> {
    let (mut out, mut open): (Vec<Token>, Vec<(usize, char)>) = (Vec::new(), Vec::new());
    for token in tokens {
        let mark = token.mark().unwrap_or_default();
        let closes = |known| matches!((known, mark), ('(', ")") | ('[', "]") | ('{', "}"));
        if let Some(depth) = open.iter().rposition(|(_, known)| closes(*known)) {
            let (at, bracket) = open[depth];
            open.truncate(depth);
            out[at].kind = Kind::Group(bracket, out.split_off(at + 1));
            continue;
        }
        if token.is(&["(", "[", "{"]) && open.len() < MAX_DEPTH {
            open.extend(mark.chars().map(|bracket| (out.len(), bracket)));
        }
        out.push(token);
    }
    out
}
