//! This tool's JSON: the `registers` of `dump`, `get` and `decode`, and the `writes` of `plan`.

use super::Options;
use super::traffic::{Action, Target, Traffic};
use crate::formats::text::Line;
use serde_json::Value as Json;

fn byte(number: &Json) -> Option<u8> {
    u8::try_from(number.as_u64()?).ok()
}

/// The registers of a dump, in order.
fn registers(json: &Json) -> Option<Vec<(u8, u8)>> {
    let rows = json["registers"].as_array()?.iter();
    rows.map(|row| byte(&row["address"]).zip(byte(&row["value"])))
        .collect()
}

fn actions(json: &Json) -> Option<Vec<Action>> {
    if let Some(registers) = registers(json) {
        let listed = |(register, value)| Action::Listed { register, value };
        return Some(registers.into_iter().map(listed).collect());
    }
    let write = |row: &Json| {
        let bytes = [&row["register"]]
            .into_iter()
            .chain(row["bytes"].as_array()?);
        bytes.map(byte).collect::<Option<_>>().map(Action::Write)
    };
    json["writes"].as_array()?.iter().map(write).collect()
}

/// Finds each document, whatever text stands around it.
pub fn read(lines: &[Line<'_>], _: &Options) -> Traffic {
    let mut out = Traffic::default();
    let text: String = lines.iter().flat_map(|line| [&line.lower, "\n"]).collect();
    let (mut at, mut line) = (0, 1);
    while let Some(offset) = text[at..].find('{') {
        line += text[at..at + offset].matches('\n').count();
        at += offset;
        let rest = text[at..].trim_end();
        let key = rest[1..].trim_start().strip_prefix('"');
        if !key.is_some_and(|key| key.starts_with(|c: char| c.is_ascii_alphabetic())) {
            at += 1;
            continue;
        }
        let mut documents = serde_json::Deserializer::from_str(rest).into_iter::<Json>();
        let Some(Ok(json)) = documents.next().inspect(|outcome| {
            let Err(error) = outcome else { return };
            let is_ours = rest.contains("\"registers\"") || rest.contains("\"writes\"");
            if is_ours || text[..at].trim().is_empty() && !rest.contains("0x") {
                let last = line + rest.matches('\n').count();
                let why = if error.is_eof() {
                    "ends too soon".into()
                } else {
                    format!("is broken at column {}", error.column())
                };
                let action = Action::Unclear(format!("this JSON {why}. Save it again, whole"));
                out.push(last.min(line + error.line() - 1), Target::Unnamed, action);
                out.claimed.extend((line..=last).filter(|_| is_ours));
            }
        }) else {
            break;
        };
        let length = documents.byte_offset();
        let last = line + rest[..length].matches('\n').count();
        if let Some(actions) = actions(&json) {
            let target = byte(&json["address"]).map_or(Target::Unnamed, Target::Address);
            actions
                .into_iter()
                .for_each(|action| out.push(line, target.clone(), action));
            out.claimed.extend(line..=last);
        } else if json["registers"][0]["name"].is_string() {
            let why = "in this JSON, a register's address or value is not a number from 0 to 255";
            out.push(line, Target::Unnamed, Action::Unclear(why.into()));
            out.claimed.extend(line..=last);
        } else {
            out.notes.add(
                line,
                "is JSON, but has no \"registers\" with a byte for each \"address\" and \"value\"",
            );
        }
        (at, line) = (at + length, last);
    }
    out
}
