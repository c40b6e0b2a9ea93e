//! Assignments, and the members of enums.

use super::tokens::{self, Token};
use super::values::{self, Value};
use super::{Machine, statements};

impl Machine<'_> {
    pub(super) fn enumerate(&mut self, members: &[Token]) {
        let mut value = Value::Number(-1);
        for member in tokens::commas(members) {
            value = match (member, value.number()) {
                ([_, _, tokens @ ..], _) => values::evaluate(tokens, &self.variables),
                (_, Some(before)) if !member[0].conditional => {
                    Value::Number(before.saturating_add(1))
                }
                _ => Value::Computed,
            };
            self.variables
                .extend(member[0].word().map(|name| (name.into(), value.clone())));
        }
    }

    /// Gives a variable its value, and returns its name.
    pub(super) fn assign(&mut self, tokens: &[Token], is_unpacked: bool) -> Option<String> {
        let changes = [
            "+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "<<=", ">>=", "++", "--", "append",
            "extend",
        ];
        let Some(at) = tokens
            .iter()
            .position(|token| token.is(&["="]) || token.is(&changes))
        else {
            // A buffer that is declared, to be filled later.
            let size = values::evaluate(tokens.last()?.group('[')?, &self.variables)
                .number()
                .filter(|size| *size <= 256)?;
            let name = statements::declared_name(tokens)
                .filter(|_| tokens.len() > 2 && tokens[1].word().is_some())?;
            let items = (0..size).map(|_| (tokens[0].line, Value::Computed));
            self.work += items.size_hint().0;
            self.set(name.clone(), Value::list(items));
            return Some(name);
        };
        let (left, right) = (&tokens[..at], &tokens[at + 1..]);
        let name = statements::declared_name(if at == 0 { right } else { left })?;
        let old = self.variables.get(&name).cloned();
        let value = match (values::evaluate(right, &self.variables), &old) {
            // A pointer that walks a table.
            (_, Some(table @ (Value::List(_) | Value::Element(_)))) if tokens[at].is(&["++"]) => {
                table.clone().element()
            }
            _ if !tokens[at].is(&["="]) || is_unpacked => Value::Computed,
            (Value::Number(_), _) if tokens[0].conditional => Value::Symbol(name.clone()),
            (value, _) if values::declares_byte(left) => value.narrowed(),
            (value, _) => value,
        };
        let is_initialised = matches!(right, [list] if list.group('{').is_some());
        let after_name = values::path(left).and_then(|(_, length)| left.get(length));
        let is_indexed = !is_initialised && after_name.is_some_and(|it| it.group('[').is_some());
        let value = if is_indexed {
            self.with_item(old, left, value)
        } else {
            value
        };
        if !is_indexed && matches!(right, [list] if !list.inner().is_empty()) {
            self.note_table(Some(name.clone()), &value, right);
        }
        self.set(name.clone(), value);
        Some(name)
    }

    /// A buffer after `buffer[index] = value`.
    fn with_item(&mut self, old: Option<Value>, left: &[Token], value: Value) -> Value {
        let mut items = match &old {
            Some(Value::List(list)) => list.items.clone(),
            _ => Vec::new(),
        };
        self.work += items.len();
        let index = left
            .last()
            .map(|index| values::evaluate(index.inner(), &self.variables));
        let brackets = left.iter().filter(|it| it.group('[').is_some()).count();
        let (Some(Ok(index)), 1) = (index.map(|it| it.byte("index")), brackets) else {
            return Value::Computed;
        };
        let (index, line) = (usize::from(index), left[0].line);
        items.resize(items.len().max(index + 1), (line, Value::Computed));
        items[index] = (line, value);
        Value::list(items)
    }
}
