//! The tables that no call writes, and the calls that may be writes, once all the code has run.

use super::tokens::{self, Kind, Token};
use super::values::{List, Value};
use super::{Machine, tables};
use crate::formats::registers::traffic::{Step, Target, Traffic};
use crate::formats::registers::{devices, pairs};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// A list that the code has made.
pub struct Table {
    /// `None` for rows that were pasted without their declaration.
    name: Option<String>,
    list: Rc<List>,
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

    pub(super) fn finish(mut self, uses: &BTreeMap<&str, usize>, has_includes: bool) -> Traffic {
        self.take_unsure_calls();
        // Tables of plain numbers, with each register once, are lists of pairs like any other.
        let mut is_plain_list =
            self.out.steps.is_empty() && !has_includes && self.options.piece.is_none();
        for table in std::mem::take(&mut self.tables) {
            is_plain_list &= self.is_exhausted() || self.take_table(&table, uses);
        }
        if self.is_exhausted() {
            let why = "this code does too much to follow. Keep the part that sets the chip up";
            self.out.claimed.clear();
            self.out.steps = vec![Step::unclear(1, Target::Unnamed, why)];
        } else if is_plain_list {
            self.out.steps.clear();
        }
        self.out
    }

    /// A function of any name counts if it is all that the file has, and sets several registers.
    fn take_unsure_calls(&mut self) {
        let unsure = std::mem::take(&mut self.unsure);
        let names: BTreeSet<_> = unsure.iter().map(|(_, name, _)| name).collect();
        let registers = BTreeSet::from_iter(unsure.iter().map(|it| it.2.as_ref()?.register()));
        let is_certain = self.out.steps.is_empty()
            && names.len() == 1
            && registers.len() > 1
            && !registers.contains(&None);
        for (line, name, step) in unsure {
            if is_certain {
                self.out.claimed.insert(line);
                self.out.steps.extend(step);
            } else {
                let note = format!(
                    "calls {name}, which is not known to write a register, and was left out"
                );
                self.out.notes.add(line, note);
            }
        }
    }

    /// A table that no call writes is a part of its own. It returns whether a list of pairs could be the same.
    fn take_table(&mut self, table: &Table, uses: &BTreeMap<&str, usize>) -> bool {
        let (name, list, options) = (table.name.as_deref(), &table.list, self.options);
        let foreign = name.filter(|name| devices::names_chip(name, options) == Some(false));
        let target = foreign.map_or(Target::Unnamed, |name| Target::Name(name.into()));
        let steps = tables::steps(list, &target, options);
        self.work += steps.len();
        let is_ours = |step: &&Step| step.register().is_some_and(|it| options.is_register(it));
        let ours = steps.iter().filter(is_ours).count();
        let is_pairs = match list.has_rows() {
            true => ours > 0 && (2 * ours > steps.len() || name.is_none()),
            false => {
                let bytes = list
                    .items
                    .iter()
                    .map(|(line, it)| Some((*line, it.byte("").ok()?)));
                let is_unused = name.is_some_and(|name| uses.get(name) == Some(&1));
                is_unused
                    && ours == steps.len()
                    && bytes
                        .collect::<Option<Vec<_>>>()
                        .is_some_and(|it| pairs::are_proved(&it))
            }
        };
        name.filter(|_| is_pairs)
            .inspect(|name| self.out.pieces.add(name, &steps));
        if is_pairs && name.is_some_and(|name| options.picks(name)) {
            (self.out.steps, self.out.notes) = (steps, Default::default());
            return false;
        }
        if list.is_written.get() || options.piece.is_some() || steps.len() < 2 && !is_pairs {
            return true;
        }
        if !is_pairs {
            let note = "has a table that no write is seen to use, and that is not plainly pairs, so it was left out";
            self.out.notes.add(steps[0].line, note);
            return true;
        }
        let registers: BTreeSet<_> = steps.iter().map(Step::register).collect();
        let has_addresses = steps
            .iter()
            .any(|it| matches!(it.target, Target::Address(_)));
        let is_plain = table.is_literal
            && !has_addresses
            && (name.is_none() || registers.len() == steps.len());
        self.part += 1;
        for mut step in steps {
            (step.part, step.conditional) =
                (name.map_or(usize::MAX, |_| self.part), table.is_conditional);
            self.out.steps.push(step);
        }
        is_plain
    }
}
