//! The values of expressions, as far as the file's own constants decide them.

use super::tokens::{self, Kind, Token};
use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

pub type Variables = BTreeMap<String, Value>;

#[derive(Clone, Debug)]
pub enum Value {
    Number(i64),
    List(Rc<List>),
    /// Some part of a list, as in a loop over it.
    Element(Rc<List>),
    /// A name that the file does not define.
    Symbol(String),
    /// What a caller gives a function that the file never calls.
    Parameter,
    /// What is known only when the code runs.
    Computed,
}

#[derive(Debug)]
pub struct List {
    /// Each item with its line.
    pub items: Vec<(usize, Value)>,
    /// Whether a call has written it.
    pub is_written: Cell<bool>,
}

impl List {
    /// Whether it has rows, or is flat.
    pub fn has_rows(&self) -> bool {
        self.items
            .iter()
            .take(64)
            .any(|it| matches!(it.1, Value::List(_)))
    }

    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.items.iter().map(|(_, item)| item.clone())
    }
}

impl Value {
    pub fn list(items: impl IntoIterator<Item = (usize, Self)>) -> Self {
        Self::List(Rc::new(List {
            items: items.into_iter().collect(),
            is_written: false.into(),
        }))
    }

    pub fn number(&self) -> Option<i64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }

    /// The byte, or why this register or value is none.
    pub fn byte(&self, what: &str) -> Result<u8, String> {
        match self {
            Self::Number(number) => u8::try_from(*number)
                .map_err(|_| format!("this {what}, {number}, does not fit a byte")),
            Self::Symbol(name)
                if name.starts_with('0') && name.bytes().all(|c| c.is_ascii_digit()) =>
            {
                Err(format!(
                    "in C, {name} is octal. Write 0x before a hexadecimal number"
                ))
            }
            Self::Symbol(name) => Err(format!(
                "this {what} is not a number: the file does not define {name}, or only under an #ifdef or #if that it does not decide. Define it, or that condition's name, above"
            )),
            _ => Err(format!(
                "this {what} is not known until the code runs. Put the number in its place"
            )),
        }
    }

    /// What is left of it in a variable of eight bits.
    pub fn narrowed(self) -> Self {
        self.number().map_or(self, |it| Self::Number(it & 0xFF))
    }

    /// What an operation on it gives, if that is no number.
    fn unknown(self) -> Self {
        match self {
            Self::Symbol(_) | Self::Parameter => self,
            _ => Self::Computed,
        }
    }

    pub fn element(self) -> Self {
        match self {
            Self::List(list) | Self::Element(list) => Self::Element(list),
            other => other.unknown(),
        }
    }
}

/// The binary operators, loosest first.
const OPERATORS: [&[&str]; 7] = [
    &["==", "!="],
    &["|"],
    &["^"],
    &["&"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "//", "%"],
];
const BYTE_TYPES: [&str; 6] = ["uint8_t", "u8", "byte", "char", "alt_u8", "uint8"];

/// Whether the tokens declare one byte, as `uint8_t value` does.
pub fn declares_byte(tokens: &[Token]) -> bool {
    matches!(tokens, [.., kind, name] if kind.is(&BYTE_TYPES) && name.word().is_some())
}

/// Longer expressions are left unread, which bounds the recursion.
const MAX_TOKENS: usize = 100;

pub fn evaluate(tokens: &[Token], variables: &Variables) -> Value {
    if tokens.len() > MAX_TOKENS {
        return Value::Computed;
    }
    let follows_operand =
        |at: usize| tokens[at - 1].mark().is_none() && cast(&tokens[at - 1]).is_none();
    let operator = OPERATORS.iter().find_map(|level| {
        (1..tokens.len()).rfind(|at| tokens[*at].is(level) && follows_operand(*at))
    });
    let Some(at) = operator else {
        return unary(tokens, variables);
    };
    match (
        evaluate(&tokens[..at], variables),
        evaluate(&tokens[at + 1..], variables),
    ) {
        (Value::Number(a), Value::Number(b)) => apply(tokens[at].mark().unwrap_or_default(), a, b)
            .map_or(Value::Computed, Value::Number),
        (Value::Number(_), other) | (other, _) => other.unknown(),
    }
}

fn apply(operator: &str, a: i64, b: i64) -> Option<i64> {
    match operator {
        "==" => Some((a == b).into()),
        "!=" => Some((a != b).into()),
        "|" => Some(a | b),
        "^" => Some(a ^ b),
        "&" => Some(a & b),
        "<<" => a.checked_mul(2i64.checked_pow(b.try_into().ok()?)?),
        ">>" => a.checked_shr(b.try_into().ok()?),
        "+" => a.checked_add(b),
        "-" => a.checked_sub(b),
        "*" => a.checked_mul(b),
        // C and Python round a negative quotient differently.
        _ if a < 0 || b <= 0 => None,
        "%" => Some(a % b),
        _ => Some(a / b),
    }
}

/// If the token is a C cast, whether it is to a byte.
fn cast(token: &Token) -> Option<bool> {
    let inner = token.group('(')?;
    let is_type = |token: &Token| {
        let word = token.word().unwrap_or_default();
        word.to_ascii_lowercase().ends_with("_t")
            || token.group('[').is_some_and(<[_]>::is_empty)
            || token.is(&BYTE_TYPES)
            || token.is(&["unsigned", "const", "int", "u16", "void", "*"])
    };
    (!inner.is_empty() && inner.iter().all(is_type))
        .then(|| inner.last().is_some_and(|last| last.is(&BYTE_TYPES)))
}

fn unary(tokens: &[Token], variables: &Variables) -> Value {
    let Some((first, rest)) = tokens.split_first() else {
        return Value::Computed;
    };
    let operation: fn(i64) -> i64 = match (first.mark(), cast(first)) {
        (Some("~"), _) => |number| !number,
        (Some("-"), _) => i64::wrapping_neg,
        (Some("!"), _) => |number| (number == 0).into(),
        (_, Some(true)) => |number| number & 0xFF,
        (_, Some(false)) => return unary(rest, variables),
        // To a call, a variable's address is a buffer of one byte.
        (Some("&"), _) => {
            return match unary(rest, variables) {
                _ if matches!(rest, [_, .., last] if last.group('[').is_some()) => Value::Computed,
                number @ Value::Number(_) => Value::list([(first.line, number)]),
                other => other,
            };
        }
        (Some(_), _) => return Value::Computed,
        (None, None) => return operand(tokens, variables),
    };
    match unary(rest, variables) {
        Value::Number(number) => Value::Number(operation(number)),
        element @ Value::Element(_) if cast(first).is_some() => element,
        other => other.unknown(),
    }
}

/// The name that the tokens start with, such as `self.address`, and how many they are.
pub fn path(tokens: &[Token]) -> Option<(String, usize)> {
    let (mut name, mut length) = (tokens.first()?.word()?.to_owned(), 1);
    while let [dot, member, ..] = &tokens[length..]
        && let Some(member) = member.word().filter(|_| dot.is(&[".", "->", "::"]))
    {
        name.extend([".", member]);
        length += 2;
    }
    Some((name, length))
}

fn look_up(name: &str, variables: &Variables) -> Value {
    let (owner, member) = name.split_once('.').unwrap_or((name, name));
    let is_class = ["self", "cls", "this"].contains(&owner.to_ascii_lowercase().as_str())
        || owner.starts_with(char::is_uppercase);
    let get = |name| variables.get(name);
    match (get(name), get(owner), get(member)) {
        (Some(value), ..) => value.clone(),
        (_, Some(list @ (Value::List(_) | Value::Element(_))), _) => list.clone().element(),
        (.., Some(constant)) if is_class => constant.clone(),
        (_, Some(other), _) if !is_class => other.clone().unknown(),
        _ => Value::Symbol(name.into()),
    }
}

fn operand(tokens: &[Token], variables: &Variables) -> Value {
    let (mut value, length) = match (&tokens[0].kind, path(tokens)) {
        (_, Some((name, length))) => match tokens.get(length).and_then(|next| next.group('(')) {
            Some(arguments) => (built_in(&name, arguments, variables), length + 1),
            None => (look_up(&name, variables), length),
        },
        (Kind::Number { value, .. }, _) => (Value::Number(*value), 1),
        (Kind::Text(Some(bytes)), _) => {
            let item = |byte: &u8| (tokens[0].line, Value::Number((*byte).into()));
            (Value::list(bytes.iter().map(item)), 1)
        }
        (Kind::Group('(', inner), _) if !inner.iter().any(|token| token.is(&[","])) => {
            (evaluate(inner, variables), 1)
        }
        (Kind::Group(_, inner), _) => (list(inner, variables), 1),
        _ => return Value::Computed,
    };
    for token in &tokens[length..] {
        let index = token.group('[').map(|index| evaluate(index, variables));
        value = match (value, index) {
            (Value::List(list), Some(Value::Number(index))) => {
                let item = list.items.get(index.try_into().unwrap_or(usize::MAX));
                item.map_or(Value::Computed, |(_, item)| item.clone())
            }
            (value, Some(_)) if !token.inner().iter().any(|token| token.is(&[":"])) => {
                value.element()
            }
            (element @ Value::Element(_), None) if token.is(&["."]) || token.word().is_some() => {
                element
            }
            (value, _) => value.unknown(),
        };
    }
    value
}

/// The functions and macros that only dress a constant.
fn built_in(name: &str, arguments: &[Token], variables: &Variables) -> Value {
    let lower = name.to_ascii_lowercase();
    if let Some(owner) = lower.strip_suffix(".items") {
        return look_up(&name[..owner.len()], variables);
    }
    match (lower.as_str(), evaluate(arguments, variables)) {
        ("bit" | "_bv", Value::Number(bit @ 0..32)) => Value::Number(1 << bit),
        ("const" | "int" | "pgm_read_byte", value) => value,
        ("byte" | "uint8_t", number @ Value::Number(_)) => number.narrowed(),
        ("bytes" | "bytearray" | "list", list @ Value::List(_)) => list,
        ("sizeof" | "len" | "array_size", Value::List(list)) if !list.has_rows() => {
            Value::Number(list.items.len() as i64)
        }
        (_, Value::Parameter) => Value::Parameter,
        _ => Value::Computed,
    }
}

/// An initialiser, a tuple or a dictionary. `key: value` and `[key] = value` are lists of two.
pub fn list(tokens: &[Token], variables: &Variables) -> Value {
    let mut items = tokens::commas(tokens);
    // A register table's third column may say what is to be done with the row.
    if let [_, _, [kind]] = items.as_slice()
        && let Some(name) = kind.symbol.as_deref().or(kind.word())
    {
        let name = name.to_ascii_lowercase();
        if ["read", "reserved"].iter().any(|word| name.ends_with(word)) {
            items.clear();
        } else if name.ends_with("write") {
            items.pop();
        }
    }
    // Designated members may come in either order.
    let is_value = |item: &[Token]| matches!(item, [dot, member, ..] if dot.is(&["."]) && member.is(&["val", "value", "data"]));
    if items.len() == 2 && is_value(items[0]) {
        items.reverse();
    }
    let item = |item: &[Token]| {
        let line = item[0].line;
        let pair = |key, value| {
            Value::list([key, value].map(|tokens| (line, evaluate(tokens, variables))))
        };
        match item.iter().position(|token| token.is(&[":", "="])) {
            _ if item[0].conditional != tokens[0].conditional
                || item
                    .iter()
                    .any(|token| token.conditional != item[0].conditional) =>
            {
                Value::Computed
            }
            Some(1) if item[0].group('[').is_some() => pair(item[0].inner(), &item[2..]),
            Some(at) if item[at].is(&[":"]) => pair(&item[..at], &item[at + 1..]),
            Some(at) => evaluate(&item[at + 1..], variables),
            None => evaluate(item, variables),
        }
    };
    Value::list(items.iter().map(|it| (it[0].line, item(it))))
}
