//! Tables of registers and values.

use super::values::{List, Value};
use crate::formats::registers::Options;
use crate::formats::registers::devices::could_be_chip;
use crate::formats::registers::traffic::{Action, Step, Target};
use std::rc::Rc;

/// A register and its values, or the first thing in them that is no byte.
pub fn action(bytes: &[Value]) -> Action {
    let names = ["register"].into_iter().chain(["value"; 256]);
    let read = names.zip(bytes).map(|(name, byte)| byte.byte(name));
    let read = read.collect::<Result<_, _>>();
    read.map_or_else(|why| unread(bytes, why), Action::Write)
}

pub fn unread(bytes: &[Value], why: String) -> Action {
    let (first, count) = (bytes[0].byte("register").ok(), bytes.len() - 1);
    Action::Unread { first, count, why }
}

/// A table's writes: its rows, or the pairs of a flat list.
pub fn steps(table: &List, target: &Target, options: &Options) -> Vec<Step> {
    let cells = |(line, row): &(usize, Value)| match row {
        Value::List(row) => (*line, row.values().collect()),
        _ => (*line, vec![Value::Computed]),
    };
    let pair = |pair: &[(usize, Value)]| (pair[0].0, pair.iter().map(|it| it.1.clone()).collect());
    let rows: Vec<(usize, Vec<Value>)> = match table.has_rows() {
        true => table.items.iter().map(cells).collect(),
        false => table.items.chunks(2).map(pair).collect(),
    };
    let address = |cells: &[Value]| {
        cells
            .first()?
            .byte("address")
            .ok()
            .filter(|_| cells.len() == 3)
    };
    let mut addresses = rows.iter().filter_map(|(_, cells)| address(cells));
    let has_addresses = addresses.any(|it| could_be_chip(it, options));
    let step = |(line, cells): &(usize, Vec<Value>)| {
        let (target, action) = match (cells.as_slice(), address(cells).filter(|_| has_addresses)) {
            // Such as { 0 }, which ends a table.
            ([] | [Value::Number(0)], _) => return None,
            (pair @ [_, _], _) => (target.clone(), action(pair)),
            ([_, pair @ ..], Some(device)) => (Target::Address(device), action(pair)),
            _ => (target.clone(), Action::unread(None, NO_PAIR)),
        };
        Some(Step::new(*line, target, action))
    };
    rows.iter().filter_map(step).collect()
}

const NO_PAIR: &str =
    "this entry is not a register and its value, or is under an #if that the file does not decide";

/// The table that a loop writes, if a write's two bytes are the elements of one table, or of a list
/// of registers and a list of their values.
pub fn looped_over(bytes: &[Value]) -> Option<Rc<List>> {
    let [Value::Element(a), Value::Element(b)] = bytes else {
        return None;
    };
    if Rc::ptr_eq(a, b) {
        return Some(a.clone());
    }
    (a.items.len() == b.items.len() && !a.has_rows() && !b.has_rows()).then(|| {
        [a, b].iter().for_each(|list| list.is_written.set(true));
        let pairs = a.items.iter().zip(&b.items);
        let items = pairs.flat_map(|(a, b)| [a.clone(), b.clone()]).collect();
        Rc::new(List {
            items,
            is_written: true.into(),
        })
    })
}
