//! Tables of registers and values.

use super::values::{List, Value};
use crate::formats::registers::Options;
use crate::formats::registers::traffic::{Action, Step, Target};
use std::rc::Rc;

/// A register and its values, or the first thing in them that is no byte.
pub fn action(bytes: &[Value]) -> Action {
    let named = bytes
        .iter()
        .enumerate()
        .map(|(at, byte)| byte.byte(if at == 0 { "register" } else { "value" }));
    named
        .collect::<Result<_, _>>()
        .map_or_else(Action::Unclear, Action::Write)
}

/// Whether a list has rows, or is flat.
pub fn has_rows(list: &List) -> bool {
    list.items
        .iter()
        .any(|(_, item)| matches!(item, Value::List(_)))
}

/// A table's writes: its rows, or the pairs of a flat list.
pub fn steps(table: &List, target: &Target, options: &Options) -> Vec<Step> {
    if !has_rows(table) {
        let step = |pair: &[(usize, Value)]| match pair {
            [(line, register), (_, value)] => Step::new(
                *line,
                target.clone(),
                action(&[register.clone(), value.clone()]),
            ),
            _ => Step::unclear(pair[0].0, target.clone(), "this register has no value"),
        };
        return table.items.chunks(2).map(step).collect();
    }
    let rows = table.items.iter().map(|(line, row)| match row {
        Value::List(row) => (
            *line,
            Some(
                row.items
                    .iter()
                    .map(|(_, cell)| cell.clone())
                    .collect::<Vec<_>>(),
            ),
        ),
        _ => (*line, None),
    });
    let rows: Vec<(usize, Option<Vec<Value>>)> = rows.collect();
    let address = |cell: &Value| cell.byte("address").ok();
    let starts_with_chip = |cells: &Vec<Value>| {
        cells.len() == 3
            && address(&cells[0]).is_some_and(|address| {
                crate::formats::registers::devices::could_be_chip(address, options)
            })
    };
    let has_addresses = rows
        .iter()
        .filter_map(|(_, cells)| cells.as_ref())
        .any(starts_with_chip);
    let step = |(line, cells): &(usize, Option<Vec<Value>>)| {
        let (target, action) = match cells.as_deref() {
            // Such as { 0 }, which ends a table.
            Some([] | [Value::Number(0)]) => return None,
            Some(pair @ [_, _]) => (target.clone(), action(pair)),
            Some([device, pair @ ..]) if has_addresses && pair.len() == 2 && address(device).is_some() => {
                (Target::Address(address(device)?), action(pair))
            }
            Some(cells) => (target.clone(), Action::Unclear(format!("{} numbers are not a register and its value", cells.len()))),
            None => (target.clone(), Action::Unclear("this entry is no register and value, or is under an #if that the file does not decide".into())),
        };
        Some(Step::new(*line, target, action))
    };
    rows.iter().filter_map(step).collect()
}

/// The table that a loop writes, if a write's two bytes are a table's elements.
pub fn looped_over(bytes: &[Value]) -> Option<Vec<&Rc<List>>> {
    match bytes {
        [Value::Element(a), Value::Element(b)] if Rc::ptr_eq(a, b) => Some(vec![a]),
        [Value::Element(a), Value::Element(b)]
            if a.items.len() == b.items.len() && !has_rows(a) && !has_rows(b) =>
        {
            Some(vec![a, b])
        }
        _ => None,
    }
}

/// One flat table, from a list of registers and a list of their values.
pub fn zip(lists: &[&Rc<List>]) -> List {
    let items = (0..lists[0].items.len())
        .flat_map(|index| lists.iter().map(move |list| list.items[index].clone()));
    List {
        items: items.collect(),
    }
}
