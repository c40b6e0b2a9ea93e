//! From tokens to statements and blocks, by braces or by indentation.

use super::tokens::{self, Kind, Token};
use super::values;

#[derive(Debug)]
pub struct Statement<'a> {
    /// The whole of a simple statement, or what comes before a block.
    pub head: &'a [Token],
    pub body: Option<Vec<Statement<'a>>>,
}

/// A function's name, and the tokens of each parameter.
pub type Signature<'a> = (&'a str, Vec<&'a [Token]>);

const CONTROL: [&str; 5] = ["if", "while", "for", "switch", "catch"];
const PYTHON_BLOCKS: [&str; 12] = [
    "def", "async", "class", "if", "elif", "else", "for", "while", "with", "try", "except",
    "finally",
];

/// Blocks that lie deeper than this are not looked into.
const MAX_DEPTH: usize = 64;

impl<'a> Statement<'a> {
    /// The name in a function's prototype or definition, and which of its parameters are bytes.
    pub fn narrow_parameters(&self) -> Option<(&'a str, Vec<bool>)> {
        let [.., _, name, list] = self.head else {
            return None;
        };
        let parameters = tokens::commas(list.group('(')?).into_iter();
        let narrow: Vec<bool> = parameters.map(values::declares_byte).collect();
        Some((name.word().filter(|_| narrow.contains(&true))?, narrow))
    }

    pub fn function(&self) -> Option<Signature<'a>> {
        if self.body.is_none()
            || self.head.first()?.is(&CONTROL)
            || self.head[0].is(&["elif", "with", "class", "except", "match"])
        {
            return None;
        }
        let at = self.head.iter().position(|it| it.group('(').is_some())?;
        let mut parameters = tokens::commas(self.head[at].inner());
        parameters.retain(
            |parameter| !matches!(parameter, [.., last] if last.is(&["self", "cls", "void"])),
        );
        Some((self.head[..at].last()?.word()?, parameters))
    }
}

/// The name that a declaration or an assignment's left side gives a value to.
pub fn declared_name(tokens: &[Token]) -> Option<String> {
    // Python and Rust put a type after the name.
    let tokens = tokens.split(|token| token.is(&[":", "="])).next()?;
    let last = tokens
        .iter()
        .rposition(|token| token.word().is_some() && !token.is(&["progmem"]))?;
    let mut first = last;
    while first >= 2 && tokens[first - 1].is(&[".", "->"]) && tokens[first - 2].word().is_some() {
        first -= 2;
    }
    values::path(&tokens[first..]).map(|(name, _)| name)
}

pub fn parse(tokens: &[Token]) -> Vec<Statement<'_>> {
    block(tokens, 0)
}

fn block(mut tokens: &[Token], depth: usize) -> Vec<Statement<'_>> {
    let mut statements = Vec::new();
    while !tokens.is_empty() {
        let (statement, length) = first(tokens, depth);
        statements.push(statement);
        tokens = &tokens[length..];
    }
    statements
}

/// Whether braces hold statements, and not data.
fn is_code(token: &Token) -> bool {
    token
        .group('{')
        .is_some_and(|inner| inner.iter().any(|token| token.is(&[";"]) || is_code(token)))
}

/// Whether a line's first token starts a statement, though no semicolon has ended the last.
fn starts_anew(before: &Token, token: &Token) -> bool {
    let continues = before
        .mark()
        .is_some_and(|mark| !".:?!>)]{}".contains(mark))
        || token.is(&["|", "&", "+", "=", "<<", "?"])
        || token.group('{').is_some() && (is_code(token) || before.group('(').is_some());
    token.indent.is_some() && !continues
}

/// The first statement, and how many tokens it takes.
fn first(tokens: &[Token], depth: usize) -> (Statement<'_>, usize) {
    let with_body = |head, body| Statement {
        head: &tokens[..head],
        body: Some(body),
    };
    let simple = |end| Statement {
        head: &tokens[..end],
        body: None,
    };
    let is_deep = depth > MAX_DEPTH;
    if let Some((colon, end)) = indented_block(tokens).filter(|_| !is_deep) {
        return (
            with_body(colon, block(&tokens[colon + 1..end], depth + 1)),
            end,
        );
    }
    let head = match tokens {
        [keyword, condition, _, ..] if keyword.is(&CONTROL) && condition.group('(').is_some() => {
            Some(2)
        }
        [keyword, next, ..] if keyword.is(&["else"]) || keyword.is(&["do"]) && is_code(next) => {
            Some(1)
        }
        _ => None,
    };
    if let Some(head) = head.filter(|_| !is_deep) {
        let (body, length) = first(&tokens[head..], depth + 1);
        return (with_body(head, vec![body]), head + length);
    }
    let mut has_value = false;
    for (at, token) in tokens.iter().enumerate() {
        if at > 0 && starts_anew(&tokens[at - 1], token) {
            return (simple(at), at);
        }
        has_value |= token.is(&["="]);
        let is_function = at > 0 && !has_value && tokens[at - 1].group('(').is_some();
        match &token.kind {
            Kind::Mark(";") => return (simple(at), at + 1),
            Kind::Group('{', inner) if is_code(token) || is_function => {
                return (with_body(at, block(inner, depth + 1)), at + 1);
            }
            _ => {}
        }
    }
    (simple(tokens.len()), tokens.len())
}

/// Where a Python block's colon is, and where the block ends.
fn indented_block(tokens: &[Token]) -> Option<(usize, usize)> {
    let indent = tokens[0].indent.filter(|_| tokens[0].is(&PYTHON_BLOCKS))?;
    let same_line = tokens[1..].iter().take_while(|it| it.indent.is_none());
    let line = 1 + same_line.count();
    let mut head = tokens[..line].iter().take_while(|it| !it.is(&["?", ";"]));
    let colon = head.position(|token| token.is(&[":"]))?;
    // Prose has its "for example:".
    if tokens[0].is(&["for"]) && !tokens[..colon].iter().any(|token| token.is(&["in"])) {
        return None;
    }
    let inside = tokens[line..]
        .iter()
        .take_while(|token| token.indent.is_none_or(|inner| inner > indent));
    let end = line + inside.count();
    // A web page may have taken the indentation away. Then the block's end is not known.
    let is_flattened = end == colon + 1 && !tokens[0].is(&["def", "async", "class"]);
    Some((colon, if is_flattened { tokens.len() } else { end }))
}
