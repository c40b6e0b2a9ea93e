//! The command files of TI's WinVCC: `WR_REG,device,count,register,value…`, in datasets.

use super::Options;
use super::traffic::{Action, Step, Target, Traffic};
use crate::formats::text::Line;

pub fn read(lines: &[Line<'_>], options: &Options) -> Traffic {
    let mut names = std::collections::BTreeMap::new();
    let (mut out, mut part, mut in_comment) = (Traffic::default(), 0, false);
    for line in lines {
        in_comment |= line.lower.starts_with("/*");
        if in_comment {
            in_comment = !line.lower.contains("*/");
            continue;
        }
        let code = line.text.split(['/', '#']).next().unwrap_or_default();
        let cells = code
            .split([',', ';', ' ', '\t', '"'])
            .filter(|cell| !cell.is_empty());
        let cells: Vec<&str> = cells.collect();
        let [command, rest @ ..] = cells.as_slice() else {
            continue;
        };
        match command.to_ascii_lowercase().as_str() {
            "wr_reg" if !rest.first().is_some_and(|cell| cell.starts_with('(')) => {
                let device = rest.first().copied().unwrap_or_default();
                let target = byte(device).map_or(Target::Name(device.into()), Target::Address);
                let action = write(rest.get(1..).unwrap_or_default())
                    .unwrap_or_else(|why| Action::Unclear(why.into()));
                out.steps.push(Step {
                    part,
                    ..Step::new(line.number, target, action)
                });
            }
            "begin_dataset" => part += 1,
            "include" if code.contains(',') => out
                .notes
                .add(line.number, "includes another file, which was not read"),
            "dataset_name" => drop(names.insert(part, rest.join(" "))),
            "end_dataset" => {}
            _ => continue,
        }
        out.claimed.insert(line.number);
    }
    for steps in out.steps.chunk_by(|a, b| a.part == b.part) {
        names
            .get(&steps[0].part)
            .inspect(|name| out.pieces.add(name, steps));
    }
    out.steps.retain(|step| {
        options.piece.is_none()
            || names
                .get(&step.part)
                .is_some_and(|name| options.picks(name))
    });
    out
}

/// A byte with its `0x`, or one digit, which is the same in any base.
fn byte(cell: &str) -> Option<u8> {
    let digits = cell.strip_prefix("0x").or(cell.strip_prefix("0X"));
    digits.map_or(cell.parse().ok().filter(|number| *number < 10), |digits| {
        u8::from_str_radix(digits, 16).ok()
    })
}

fn write(cells: &[&str]) -> Result<Action, &'static str> {
    let bytes: Option<Vec<u8>> = cells.iter().map(|cell| byte(cell)).collect();
    match bytes
        .ok_or("after WR_REG's device come only bytes, such as 0x32")?
        .as_slice()
    {
        [count, burst @ ..] if usize::from(*count) + 1 == burst.len() => {
            Ok(Action::Write(burst.into()))
        }
        _ => Err("WR_REG takes a device, a count, a register and that many values"),
    }
}
