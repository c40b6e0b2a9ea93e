//! The tables that no call writes, and the calls that may be writes, once all the code has run.

use super::tokens::{self, Kind, Token};
use super::values::{List, Value};
use super::{MAX_WORK, Machine, tables};
use crate::formats::registers::devices;
use crate::formats::registers::traffic::{Action, Step, Target, Traffic};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// A list that no call has written so far.
pub struct Table {
    /// `None` for rows that were pasted without their declaration.
    name: Option<String>,
    pub list: Rc<List>,
    /// It has nothing but numbers, written as in a list of pairs.
    is_literal: bool,
    is_conditional: bool,
}

impl Machine<'_> {
    pub(super) fn note_table(&mut self, name: Option<String>, value: &Value, tokens: &[Token]) {
        if let Value::List(list) = value {
            let flat = tokens::flatten(tokens);
            let is_plain = |at: usize| match &flat[at].kind {
                _ if flat[at].symbol.is_some() || flat[at].conditional => false,
                Kind::Word(_) => at > 0 && flat[at - 1].is(&["."]),
                Kind::Mark(mark) => ",.=:".contains(mark),
                _ => true,
            };
            let is_conditional = self.conditions > 0 || tokens[0].conditional;
            let is_python = name.is_some() && tokens[0].group('{').is_none();
            let is_literal = !is_python && (0..flat.len()).all(is_plain);
            self.tables.push(Table {
                name,
                list: list.clone(),
                is_literal,
                is_conditional,
            });
        }
    }

    pub(super) fn finish(mut self, uses: &BTreeMap<&str, usize>) -> Traffic {
        if self.work > MAX_WORK {
            self.out.steps.push(Step::unclear(
                1,
                Target::Unnamed,
                "this code does too much to follow. Keep the part that sets the chip up",
            ));
        }
        self.take_unsure_calls();
        self.take_unwritten_tables(uses);
        self.out
    }

    /// A function of any name counts if it is all that the file has, and sets several registers.
    fn take_unsure_calls(&mut self) {
        let register = |step: &Option<Step>| match &step.as_ref()?.action {
            Action::Write(bytes) => bytes.first().copied(),
            _ => None,
        };
        let names: BTreeSet<_> = self.unsure.iter().map(|(_, name, _)| name).collect();
        let registers: BTreeSet<_> = self
            .unsure
            .iter()
            .map(|(.., step)| register(step))
            .collect();
        let is_certain = self.out.steps.is_empty()
            && names.len() == 1
            && registers.len() > 1
            && !registers.contains(&None);
        for (line, name, step) in std::mem::take(&mut self.unsure) {
            if is_certain {
                self.out.claimed.insert(line);
                self.out.steps.extend(step);
            } else {
                self.out.notes.add(
                    line,
                    format!(
                        "calls {name}, which is not known to write a register, and was left out"
                    ),
                );
            }
        }
    }

    /// A table that no call writes is taken as a part of its own.
    fn take_unwritten_tables(&mut self, uses: &BTreeMap<&str, usize>) {
        let has_calls = !self.out.steps.is_empty();
        let mut is_plain_list = !has_calls;
        for (index, table) in self.tables.iter().enumerate() {
            let name = table.name.as_deref();
            let target = name
                .filter(|name| devices::names_chip(name, self.options) == Some(false))
                .map_or(Target::Unnamed, |name| Target::Name(name.into()));
            let steps = tables::steps(&table.list, &target, self.options);
            let register = |step: &Step| match &step.action {
                Action::Write(bytes) => bytes.first().copied(),
                _ => None,
            };
            let is_pairs = match tables::has_rows(&table.list) {
                true => table.list.items.iter().any(|(_, row)| matches!(row, Value::List(row) if row.items.len() == 2 && row.items[0].1.number().is_none_or(|register| register < 256))) || steps.iter().any(|step| register(step).is_some()),
                false => name.is_some_and(|name| uses.get(name) == Some(&1)) && steps.iter().all(|step| register(step).is_some_and(|register| self.options.is_register(register))),
            };
            if !is_pairs {
                let line = steps
                    .first()
                    .map(|step| step.line)
                    .filter(|_| has_calls && steps.len() > 1);
                line.into_iter().for_each(|line| {
                    self.out.notes.add(
                        line,
                        "has a table that no write is seen to use, and it was left out",
                    )
                });
                continue;
            }
            let registers: BTreeSet<_> = steps.iter().map(register).collect();
            let has_addresses = steps
                .iter()
                .any(|step| matches!(step.target, Target::Address(_)));
            is_plain_list &= table.is_literal
                && !has_addresses
                && (name.is_none() || registers.len() == steps.len());
            let part = name.map_or(usize::MAX, |_| self.part + 1 + index);
            self.out.steps.extend(steps.into_iter().map(|step| Step {
                part,
                conditional: table.is_conditional,
                ..step
            }));
        }
        // Tables of plain numbers, with each register once, are lists of pairs like any other.
        if is_plain_list {
            self.out.steps.clear();
        }
    }
}
