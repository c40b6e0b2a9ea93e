//! The arguments of `i2cset`, `i2cget` and `i2ctransfer`.

use crate::formats::registers::traffic::{Action, Step, Target};

/// A number as `strtol` reads it: a leading 0 makes it octal.
fn number(word: &str) -> Result<u16, String> {
    let lower = word.to_ascii_lowercase();
    let parsed = match lower.strip_prefix("0x") {
        Some(digits) => u16::from_str_radix(digits, 16),
        None => u16::from_str_radix(&lower, if lower.starts_with('0') { 8 } else { 10 }),
    };
    let shown = word.escape_debug();
    parsed.map_err(|_| match word.contains('$') {
        true => format!("{shown} has no value that is certain. Set it in this file"),
        false => format!("{shown} is not a number that i2c-tools would take"),
    })
}

fn byte(word: &str) -> Result<u8, String> {
    u8::try_from(number(word)?).map_err(|_| format!("{word} does not fit a byte"))
}

fn target(word: &str) -> Target {
    byte(word).map_or(Target::Name(word.into()), Target::Address)
}

/// A command's steps. `output` is the line after it, where a terminal shows what it read.
pub fn steps(line: usize, tool: &str, arguments: &[String], output: Option<&[u8]>) -> Vec<Step> {
    let (mut words, mut mask) = (Vec::new(), None);
    let mut arguments = arguments.iter().map(String::as_str);
    while let Some(word) = arguments.next() {
        match word
            .strip_prefix('-')
            .map(|flags| flags.split_once(['m', 'M']))
        {
            None => words.push(word),
            Some(Some((_, ""))) => mask = arguments.next(),
            Some(Some((_, joined))) => mask = Some(joined),
            Some(None) => {}
        }
    }
    // Prose may name a tool, too.
    let [bus, rest @ ..] = words.as_slice() else {
        return Vec::new();
    };
    if !words
        .iter()
        .take(2)
        .any(|word| word.starts_with(|c: char| c.is_ascii_digit() || c == '$'))
    {
        return Vec::new();
    }
    let actions = match (tool, rest) {
        ("i2ctransfer", messages) => transfer(messages, output),
        ("i2cset", [device, data @ ..]) => vec![(
            target(device),
            set(data, mask).unwrap_or_else(|why| {
                // Only a plain write keeps to its one register.
                let is_plain = matches!(split_mode(data), ([_, _], b'b'));
                Action::unread(
                    data.first()
                        .filter(|_| is_plain)
                        .and_then(|it| byte(it).ok()),
                    why,
                )
            }),
        )],
        (_, [device, data @ ..]) => get(data, output)
            .into_iter()
            .map(|action| (target(device), action))
            .collect(),
        _ => Vec::new(),
    };
    let step = |(target, action)| Step {
        bus: (*bus).into(),
        ..Step::new(line, target, action)
    };
    actions.into_iter().map(step).collect()
}

/// A command's words, and the letter of its mode.
fn split_mode<'a, 'b>(words: &'a [&'b str]) -> (&'a [&'b str], u8) {
    match words.split_last() {
        Some((mode, rest))
            if mode.len() <= 2
                && mode.to_ascii_lowercase().trim_end_matches('p').len() == 1
                && "bwsic".contains(&mode[..1].to_ascii_lowercase()) =>
        {
            (rest, mode.as_bytes()[0].to_ascii_lowercase())
        }
        _ => (words, b'b'),
    }
}

fn set(words: &[&str], mask: Option<&str>) -> Result<Action, String> {
    let (words, mode) = split_mode(words);
    let bytes = || {
        words
            .iter()
            .map(|word| byte(word))
            .collect::<Result<Vec<u8>, String>>()
    };
    Ok(match (mode, words, mask) {
        (b'b', [register, value], Some(mask)) => Action::Masked {
            register: byte(register)?,
            value: byte(value)?,
            mask: byte(mask)?,
        },
        (b'b' | b'c', [_], None) | (b'b', [_, _], None) | (b'i', [_, _, ..], None) => {
            Action::Write(bytes()?)
        }
        (b'w', [register, word], None) => {
            let [low, high] = number(word)?.to_le_bytes();
            Action::Write(vec![byte(register)?, low, high])
        }
        // An SMBus block starts with its count, which the chip takes for a value.
        (b's', [_, values @ ..], None) if values.len() <= 32 => {
            let mut bytes = bytes()?;
            bytes.insert(1, values.len() as u8);
            Action::Write(bytes)
        }
        _ => {
            bytes()?;
            return Err("i2cset takes a bus, an address, a register and a value, or several values and the mode i".into());
        }
    })
}

fn get(words: &[&str], output: Option<&[u8]>) -> Vec<Action> {
    let register = words.first().and_then(|word| byte(word).ok());
    let has_count = words
        .get(1)
        .is_some_and(|mode| mode.eq_ignore_ascii_case("s"));
    match register.zip(output).filter(|_| !has_count) {
        Some((register, bytes)) => vec![Action::Write(vec![register]), Action::Read(bytes.into())],
        None => Vec::new(),
    }
}

fn transfer(words: &[&str], output: Option<&[u8]>) -> Vec<(Target, Action)> {
    let is_head = |word: &&str| word.starts_with(['r', 'w', 'R', 'W']);
    let reads = words
        .iter()
        .filter(|word| word.starts_with(['r', 'R']))
        .count();
    let (mut actions, mut device) = (Vec::new(), Target::Unnamed);
    for message in words.chunk_by(|_, next| !is_head(next)) {
        let (head, address) = message[0]
            .split_once('@')
            .map_or((message[0], None), |(head, address)| (head, Some(address)));
        device = address.map_or(device, target);
        let length = head
            .get(1..)
            .filter(|_| is_head(&head))
            .ok_or("a message starts with such as w2@0x5c".into());
        let action = length.and_then(number).and_then(|length| {
            if head.starts_with(['w', 'W']) {
                return data(length.into(), &message[1..]).map(Action::Write);
            }
            let shown = output.filter(|bytes| reads == 1 && bytes.len() == usize::from(length));
            Ok(Action::Read(shown.unwrap_or_default().into()))
        });
        actions.push((
            device.clone(),
            action.unwrap_or_else(|why| Action::unread(None, why)),
        ));
    }
    actions
}

/// A write's bytes. The last may end in `=`, `+` or `-`, which fills the message.
fn data(length: usize, words: &[&str]) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    for word in words {
        let first = byte(word.trim_end_matches(['=', '+', '-']))?;
        let step = match word.chars().last() {
            Some('=') => 0,
            Some('+') => 1,
            Some('-') => -1,
            _ => {
                bytes.push(first);
                continue;
            }
        };
        let run = std::iter::successors(Some(first), |byte| Some(byte.wrapping_add_signed(step)));
        bytes.extend(run.take(length.min(257).saturating_sub(bytes.len()).max(1)));
    }
    if bytes.len() != length {
        return Err(format!(
            "this message is to have {length} bytes, and has {}",
            bytes.len()
        ));
    }
    Ok(bytes)
}
