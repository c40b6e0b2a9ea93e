//! This tool's own text, from `get` and `decode`: `01h divider_high 67h value=103`.

use super::Options;
use super::traffic::{Action, Target, Traffic};
use crate::formats::text::Line;
use heck::ToSnakeCase;

fn byte(word: &str) -> Option<u8> {
    let digits = word.strip_suffix('h').filter(|digits| digits.len() == 2)?;
    u8::from_str_radix(digits, 16).ok()
}

pub fn read(lines: &[Line<'_>], options: &Options) -> Traffic {
    let mut out = Traffic::default();
    for line in lines {
        let words: Vec<&str> = line.lower.split_whitespace().collect();
        let [register, name, value, fields @ ..] = words.as_slice() else {
            continue;
        };
        if *name == "=" && register.contains('.') && !register.contains(['(', '[']) {
            let is_ours = |info: &digitizer_regs::names::RegisterInfo| {
                register.starts_with(&(info.name().to_snake_case() + "."))
            };
            if options.map.iter().any(is_ours) {
                out.claimed.insert(line.number);
                out.notes.add(
                    line.number,
                    "gives one field and not its whole register, and was left out",
                );
            }
        }
        let Some((register, value)) = byte(register).zip(byte(value)) else {
            continue;
        };
        let known = options
            .map
            .find(register)
            .map(|info| info.name().to_snake_case());
        let action = if known.as_deref() == Some(name) {
            Action::Listed { register, value }
        } else if name.starts_with(char::is_alphabetic)
            && fields.iter().any(|word| word.contains('='))
        {
            let chip = options.chip;
            Action::Unclear(format!(
                "the {chip} has no register of this name at {register:02X}h. Check --chip"
            ))
        } else {
            continue;
        };
        out.push(line.number, Target::Unnamed, action);
    }
    // Among registers, a line such as `divider = 1344` is `get`'s too.
    if !out.steps.is_empty() {
        for line in lines {
            if let Some((name, value)) = line.lower.split_once(" = ")
                && name.len() > 3
                && name.bytes().all(|c| c.is_ascii_lowercase() || c == b'_')
                && value.trim().parse::<i32>().is_ok()
            {
                out.claimed.insert(line.number);
                out.notes.add(
                    line.number,
                    "gives a whole value and not its registers, and was left out",
                );
            }
        }
    }
    // The rest of decode's report is prose about the same registers.
    if !out.steps.is_empty()
        && lines
            .iter()
            .any(|line| line.lower.contains("differs from reset"))
    {
        out.claimed.extend(lines.iter().map(|line| line.number));
    }
    out
}
