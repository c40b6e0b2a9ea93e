//! From the calls that the code makes to steps on the bus.

use super::calls::{self, Bytes, Call, Verb};
use super::tokens::{self, Kind, Token};
use super::values::{self, List, Value};
use super::{Machine, tables};
use crate::formats::registers::devices::{could_be_chip, names_chip};
use crate::formats::registers::traffic::{Action, Step, Target};

/// The keywords that a call may follow.
const BEFORE_CALLS: [&str; 11] = [
    "return", "await", "assert", "if", "elif", "else", "while", "do", "not", "and", "or",
];

/// A transfer that is built a byte at a time, as with Arduino's `Wire`.
pub struct Transfer {
    line: usize,
    /// `None` until the first byte, where the address is sent as one.
    target: Option<Target>,
    bytes: Bytes,
}

impl Machine<'_> {
    /// Makes the calls in an expression, inner ones first.
    pub(super) fn calls(&mut self, tokens: &[Token]) {
        let (mut at, conditions) = (0, self.conditions);
        while let Some(token) = tokens.get(at) {
            self.conditions += usize::from(token.is(&["?"]) || at > 0 && token.is(&["if"]));
            let (name, length) = values::path(&tokens[at..]).unwrap_or((String::new(), 1));
            self.calls(token.inner());
            // After any other word, the name is in a prototype or in prose.
            let is_mentioned = at > 0
                && token.indent.is_none()
                && tokens[at - 1].word().is_some()
                && !tokens[at - 1].is(&BEFORE_CALLS);
            at += length;
            let Some(list) = tokens.get(at).filter(|next| {
                next.group('(').is_some() && !name.is_empty() && next.indent.is_none()
            }) else {
                continue;
            };
            self.calls(list.inner());
            at += 1;
            if !is_mentioned {
                let is_chosen =
                    token.conditional || tokens[at..].iter().take(8).any(|token| token.is(&["if"]));
                self.conditions += usize::from(is_chosen);
                self.call(token.line, name, list.inner());
            }
        }
        self.conditions = conditions;
    }

    fn call(&mut self, line: usize, name: String, tokens: &[Token]) {
        let mut parts = tokens::commas(tokens);
        let is_keyword = |part: &&[Token]| part.get(1).is_some_and(|token| token.is(&["="]));
        let keywords: Vec<&[Token]> = parts.extract_if(.., |part| is_keyword(part)).collect();
        // Python's keyword arguments may come in any order.
        for names in [
            &["addr", "address", "i2c_addr"][..],
            &["reg", "register", "cmd"],
            &["val", "value", "data"],
        ] {
            let named = keywords.iter().filter(|part| part[0].is(names));
            parts.extend(named.map(|part| &part[2..]));
        }
        let label = |part: &&[Token]| {
            let start = part.iter().position(|token| token.word().is_some());
            let path = start.and_then(|start| values::path(&part[start..]));
            path.unwrap_or_default().0
        };
        let narrow = self.narrow.get(name.as_str());
        let argument =
            |(at, part): (usize, &&[Token])| match values::evaluate(part, &self.variables) {
                value if narrow.is_some_and(|it| it.get(at) == Some(&true)) => value.narrowed(),
                value => value,
            };
        let call = Call {
            name,
            arguments: parts.iter().enumerate().map(argument).collect(),
            labels: parts.iter().map(label).collect(),
        };
        let has_symbols = parts.iter().flat_map(|part| part.iter()).all(|token| {
            matches!(token.kind, Kind::Number { is_hex: true, .. }) || token.symbol.is_some()
        });
        let start = self.out.steps.len();
        if !self.piece(line, &call) {
            self.whole(line, &call, has_symbols);
        }
        let later = tokens::flatten(tokens).into_iter().map(|token| token.line);
        self.out.claimed.extend(later.filter(|it| *it != line));
        let lists = call.labels.iter().zip(&call.arguments);
        let buffers = lists.filter_map(|(label, value)| match value {
            Value::List(list) if !list.has_rows() => Some((label, list)),
            _ => None,
        });
        if self.out.steps.len() > start || self.transfer.is_some() {
            self.out.claimed.insert(line);
            buffers.for_each(|(_, list)| list.is_written.set(true));
        } else if call.verb() != Verb::Write
            && !["sizeof", "len", "array_size"].contains(&call.method().as_str())
        {
            // The call may fill a buffer, or a variable whose address it is given.
            self.variables
                .extend(buffers.map(|(label, _)| (label.clone(), Value::Computed)));
        }
    }

    /// Takes a call that opens, fills or closes a transfer.
    fn piece(&mut self, line: usize, call: &Call) -> bool {
        let (method, all) = (call.method(), call.arguments.as_slice());
        let is_bus = |verb| method.ends_with(verb) && call.has(&calls::BUSES);
        if method == "begintransmission" || is_bus("start") {
            self.close();
            let has_address =
                method == "begintransmission" || all.iter().any(|value| value.number().is_some());
            let target = has_address.then(|| self.device(call));
            self.transfer = Some(Transfer {
                line,
                target,
                bytes: Ok(Vec::new()),
            });
        } else if method == "endtransmission" || is_bus("stop") {
            self.close();
        } else if self.transfer.is_some()
            && call.verb() == Verb::Write
            && !self.functions.contains_key(call.name.as_str())
            || self.transfer.is_some() && all.len() == 1 && call.verb() == Verb::Write
        {
            let more = match all {
                [Value::List(_)] | [_, _] if call.name.contains('.') => {
                    calls::burst(None, &all[0], all.get(1))
                }
                [byte] => Ok(vec![byte.clone()]),
                _ => Err(call.unclear()),
            };
            let device = self.device(call);
            self.work += more.as_ref().map_or(0, Vec::len);
            match (&mut self.transfer, more) {
                (
                    Some(Transfer {
                        target: target @ None,
                        ..
                    }),
                    Ok(_),
                ) => *target = Some(device),
                (
                    Some(Transfer {
                        bytes: Ok(bytes), ..
                    }),
                    Ok(more),
                ) => bytes.extend(more),
                (Some(open), Err(why)) => open.bytes = Err(why),
                _ => {}
            }
        } else {
            return false;
        }
        true
    }

    /// The device whose address a call has as its argument.
    fn device(&self, call: &Call) -> Target {
        match call.target(&call.arguments, self.options) {
            Target::Name(_) => Target::Name(format!("i2c({})", call.labels.join(", "))),
            address => address,
        }
    }

    pub(super) fn close(&mut self) {
        if let Some(open) = self.transfer.take() {
            self.write(open.line, open.target.unwrap_or_default(), open.bytes);
        }
    }

    /// Takes a call that stands by itself.
    fn whole(&mut self, line: usize, call: &Call, is_in_hex: bool) {
        let (verb, start) = (call.verb(), self.out.steps.len());
        let mut arguments = call.arguments.iter().enumerate();
        let table = arguments.find_map(|(at, value)| match value {
            Value::List(list) if list.has_rows() => Some((at, list)),
            _ => None,
        });
        let is_ours = names_chip(&call.name, self.options) == Some(true);
        let is_wrapper = verb == Verb::Write && call.arguments.len() >= 2 && table.is_none();
        let was_open = self.transfer.is_some();
        if self.enter(call) {
            if is_wrapper && !was_open {
                self.close();
            }
            let inner = &mut self.out.steps[start..];
            let is_write = |step: &Step| matches!(step.action, Action::Write(_));
            let is_clear = !inner.is_empty() && inner.iter().all(is_write);
            if let ([only], false) = (&mut *inner, call.arguments.is_empty()) {
                only.line = line;
            }
            // Inside a function that names the chip, the bus's handle has a name of its own.
            if let Some((own, _)) = call.write(self.options).filter(|_| is_wrapper && is_ours) {
                let named = inner
                    .iter_mut()
                    .filter(|it| matches!(it.target, Target::Name(_)));
                named.for_each(|step| step.target = own.clone());
            }
            if !is_wrapper || is_clear {
                return;
            }
            // The function's inside is past this reader, but may still have shown the address.
            let mut targets = self.out.steps.drain(start..).map(|step| step.target);
            let address = targets.find(|target| matches!(target, Target::Address(_)));
            drop(targets);
            if let Some((target, bytes)) = call.write(self.options) {
                self.write(line, address.unwrap_or(target), bytes);
            }
            return;
        }
        let is_constant = |value: &Value| matches!(value, Value::Number(_));
        match (verb, table) {
            (Verb::Unrelated, _) => {}
            (_, Some((at, table))) if verb != Verb::Other || is_ours => {
                let target = match call.target(&call.arguments[..at], self.options) {
                    Target::Name(name) if names_chip(&name, self.options).is_none() => {
                        Target::Unnamed
                    }
                    target => target,
                };
                self.write_table(table, &target, self.conditions > 0);
            }
            (Verb::Write, _) => {
                if let Some((target, bytes)) = call.write(self.options) {
                    self.write(line, target, bytes);
                }
            }
            (Verb::Change, _)
                if call.arguments.len() >= 2 && call.arguments.iter().any(is_constant) =>
            {
                let is_handle = |it: &&Value| !is_constant(it) || calls::is_chip(it, self.options);
                let handles = call.arguments.iter().take_while(is_handle).count();
                // With fewer arguments after it, the last handle may really be the register.
                let is_register = handles == 0 || handles + 3 <= call.arguments.len();
                let register = call.arguments.get(handles).filter(|_| is_register);
                let action =
                    Action::unread(register.and_then(|it| it.byte("").ok()), call.unclear());
                let target = call.target(&call.arguments[..handles], self.options);
                self.out.steps.push(self.step(line, target, action));
            }
            _ if call.arguments.len() >= 2
                && call.arguments.iter().rev().take(2).all(is_constant)
                && (is_in_hex || is_ours) =>
            {
                let write = call.write(self.options).filter(|_| is_in_hex);
                let step = write.and_then(|(target, bytes)| {
                    Some(self.step(line, target, tables::action(&bytes.ok()?)))
                });
                self.unsure.push((line, call.name.clone(), step));
            }
            _ => {}
        }
    }

    fn step(&self, line: usize, target: Target, action: Action) -> Step {
        Step {
            part: self.part,
            conditional: self.conditions > 0,
            ..Step::new(line, target, action)
        }
    }

    fn write(&mut self, line: usize, target: Target, bytes: Bytes) {
        self.work += bytes.as_ref().map_or(0, Vec::len);
        let address = |byte: &Value| {
            byte.byte("address")
                .ok()
                .filter(|it| *it >= 0x80 && could_be_chip(*it, self.options))
        };
        let action = match (bytes, self.loops.first()) {
            (Err(why), _) => Action::unread(None, why),
            // A read's first half, or the inside of a function that takes any register.
            (Ok(bytes), _) if bytes.len() < 2 || matches!(bytes[0], Value::Parameter) => return,
            // Some libraries take the address as a buffer's first byte.
            (Ok(bytes), _) if address(&bytes[0]).is_some() => {
                let target = address(&bytes[0]).map_or(target, Target::Address);
                return self.write(line, target, Ok(bytes[1..].into()));
            }
            (Ok(bytes), None) => tables::action(&bytes),
            (Ok(bytes), Some(is_conditional)) => match tables::looped_over(&bytes) {
                Some(table) => return self.write_table(&table, &target, *is_conditional),
                None => tables::unread(&bytes, "this write is in a loop that is over no table of this file. Write out what it sends".into()),
            },
        };
        self.out.steps.push(self.step(line, target, action));
    }

    fn write_table(&mut self, table: &List, target: &Target, conditional: bool) {
        if self.is_exhausted() {
            return;
        }
        table.is_written.set(true);
        self.work += table.items.len();
        for mut step in tables::steps(table, target, self.options) {
            (step.part, step.conditional) = (self.part, conditional);
            self.out.steps.push(step);
        }
    }
}
