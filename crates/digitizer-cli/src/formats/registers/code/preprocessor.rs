//! C's `#define` and `#if`.

use super::tokens::{self, Kind, Token};
use super::values::{self, Value, Variables};
use std::collections::{BTreeMap, BTreeSet};

/// How many tokens macros may add to a file, and how deep they and conditions may lie.
const MAX_ADDED: usize = 200_000;
const MAX_DEPTH: usize = 16;

#[derive(Default)]
struct Preprocessor {
    /// A macro that is defined under an undecided condition has no body.
    macros: BTreeMap<String, Option<Vec<Token>>>,
    /// The macros that a first pass found one body for: a header may be pasted below its use.
    later: BTreeMap<String, Option<Vec<Token>>>,
    redefined: BTreeSet<String>,
    /// For each open `#if`, whether its present branch is taken, and whether an earlier one was.
    branches: Vec<(Option<bool>, Option<bool>)>,
    added: usize,
    out: Vec<Token>,
}

/// The tokens that the compiler would see. A macro with parameters becomes a function.
pub fn run(lines: Vec<Vec<Token>>) -> Vec<Token> {
    let mut first = Preprocessor::default();
    first.pass(&lines);
    first.out = Vec::new();
    first
        .macros
        .retain(|name, _| !first.redefined.contains(name));
    let mut second = Preprocessor {
        later: first.macros,
        ..Preprocessor::default()
    };
    second.pass(&lines);
    second.out
}

impl Preprocessor {
    fn pass(&mut self, lines: &[Vec<Token>]) {
        for (index, line) in lines.iter().enumerate() {
            match line.as_slice() {
                [hash, name, rest @ ..] if hash.is(&["#"]) => {
                    self.directive(name, rest, lines.get(index + 1))
                }
                _ => self.emit(line),
            }
        }
    }

    /// Whether the present line is compiled, if the file decides that.
    fn is_live(&self) -> Option<bool> {
        // Nothing so deep is certain, which keeps this quick.
        let taken = || {
            self.branches
                .iter()
                .take(MAX_DEPTH)
                .map(|(taken, _)| *taken)
        };
        match taken().any(|taken| taken == Some(false)) {
            true => Some(false),
            false => (taken().flatten().count() == self.branches.len()).then_some(true),
        }
    }

    fn emit(&mut self, line: &[Token]) {
        let is_live = self.is_live();
        if is_live != Some(false) {
            let tokens = self.expand(line, &mut Vec::new());
            self.out.extend(tokens.into_iter().map(|token| Token {
                conditional: is_live.is_none(),
                ..token
            }));
        }
    }

    fn expand(&mut self, tokens: &[Token], open: &mut Vec<String>) -> Vec<Token> {
        let mut out = Vec::new();
        for token in tokens {
            let has_room = self.added < MAX_ADDED && open.len() < MAX_DEPTH;
            let name = token
                .word()
                .filter(|name| has_room && !open.iter().any(|outer| outer == name));
            let body =
                name.and_then(|name| self.macros.get(name).or(self.later.get(name))?.clone());
            let Some((name, body)) = name.zip(body) else {
                out.push(token.clone());
                continue;
            };
            self.added += body.len() + 1;
            open.push(name.into());
            let body = self.expand(&body, open).into_iter().enumerate();
            open.pop();
            out.extend(body.map(|(index, inner)| Token {
                kind: inner.kind,
                indent: token.indent.filter(|_| index == 0),
                symbol: Some(name.into()),
                ..token.clone()
            }));
        }
        out
    }

    fn directive(&mut self, name: &Token, rest: &[Token], next: Option<&Vec<Token>>) {
        let symbol = rest.first().and_then(Token::word).unwrap_or_default();
        // The compiler's command line may define what the file does not.
        let is_defined = matches!(self.macros.get(symbol), Some(Some(_))).then_some(true);
        let directive = name.word().unwrap_or_default().to_ascii_lowercase();
        match directive.as_str() {
            "define" if self.is_live() != Some(false) && !rest.is_empty() => {
                self.define(symbol, rest)
            }
            "undef" if self.is_live() != Some(false) => {
                drop(self.macros.insert(symbol.into(), None))
            }
            "ifdef" => self.branches.push((is_defined, Some(false))),
            "ifndef" => {
                let is_guard = next.is_some_and(|next| matches!(next.as_slice(), [_, define, name, ..] if define.is(&["define"]) && name.word() == Some(symbol)));
                self.branches.push((
                    is_defined.map(|_| false).or(is_guard.then_some(true)),
                    Some(false),
                ));
            }
            "if" => {
                let taken = self.condition(rest);
                self.branches.push((taken, Some(false)));
            }
            word @ ("elif" | "else") => {
                let condition = if word == "else" {
                    Some(true)
                } else {
                    self.condition(rest)
                };
                if let Some((taken, earlier)) = self.branches.last_mut() {
                    *earlier = if *earlier == Some(false) || *taken == Some(true) {
                        *taken
                    } else {
                        *earlier
                    };
                    *taken = match (*earlier, condition) {
                        (Some(true), _) | (_, Some(false)) => Some(false),
                        (Some(false), condition) => condition,
                        (None, _) => None,
                    };
                }
            }
            "endif" => drop(self.branches.pop()),
            _ => {}
        }
    }

    fn condition(&mut self, tokens: &[Token]) -> Option<bool> {
        if let [defined, rest @ ..] = tokens
            && defined.is(&["defined"])
        {
            let name = rest
                .iter()
                .find_map(Token::word)
                .filter(|_| rest.len() <= 3)?;
            return self.macros.get(name)?.as_ref().map(|_| true);
        }
        let tokens = tokens::group(self.expand(tokens, &mut Vec::new()));
        match values::evaluate(&tokens, &Variables::new()) {
            Value::Number(number) => Some(number != 0),
            _ => None,
        }
    }

    fn define(&mut self, name: &str, tokens: &[Token]) {
        let body = &tokens[1..];
        // Spaces are gone, so parameters are known by their being used after their list.
        let close = body
            .iter()
            .position(|token| token.is(&[")"]))
            .filter(|close| body[0].is(&["("]) && *close < 64);
        let has_parameters = |close: &usize| {
            let is_used = |word: &Token| {
                word.word().is_some()
                    && body[*close..]
                        .iter()
                        .any(|token| token.word() == word.word())
            };
            let is_list = body[1..*close]
                .iter()
                .all(|token| token.word().is_some() || token.is(&[","]));
            is_list && (*close == 1 || body[1..*close].iter().any(is_used))
        };
        if let Some(close) = close.filter(has_parameters) {
            let like = |kind| Token {
                kind,
                ..tokens[0].clone()
            };
            let mark = |mark| vec![like(Kind::Mark(mark))];
            let (head, body) = tokens.split_at(close + 2);
            let keyword = vec![like(Kind::Word("void".into()))];
            let head = [mark(";"), keyword, head.into(), mark("{")].concat();
            return self.emit(&[head, body.into(), mark(";"), mark("}")].concat());
        }
        let body = self.is_live().map(|_| body.to_vec());
        if self.macros.insert(name.into(), body).is_some() {
            self.redefined.insert(name.into());
        }
    }
}
