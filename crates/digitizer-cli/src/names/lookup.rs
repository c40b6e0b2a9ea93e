//! From what a user types to what it names.

use crate::board::part::Part;
use crate::board::setup::ChipName;
use crate::failure::{Result, quoted, usage};
use crate::formats::timings;
use crate::names::values::{self, Whole};
use digitizer_bus::Address;
use digitizer_regs::names::{FieldInfo, RegisterInfo};
use digitizer_timing::{Timing, machines, modes};
use heck::ToSnakeCase;
use std::path::PathBuf;

/// Names match whatever their letter case, underscores and hyphens.
pub fn fold(name: &str) -> String {
    name.trim().replace(['_', '-', ' '], "").to_lowercase()
}

/// "no such WHAT", with the three nearest of the known names.
pub fn unknown(what: &str, given: &str, known: impl IntoIterator<Item = String>) -> String {
    let typed: String = fold(given).chars().take(64).collect();
    let likeness = |name: &String| {
        let name = fold(name);
        let last = name.rsplit('.').next().unwrap_or_default();
        let edits = |name: &str| strsim::normalized_damerau_levenshtein(&typed, name);
        edits(&name).max(edits(last) - 0.01) + if name.contains(&typed) { 0.5 } else { 0.0 }
    };
    let mut known: Vec<(f64, String)> = known
        .into_iter()
        .map(|name| (likeness(&name), name))
        .collect();
    known.sort_by(|a, b| b.0.total_cmp(&a.0));
    let nearest: Vec<String> = known.into_iter().take(3).map(|(_, name)| name).collect();
    format!(
        "there is no {what} {}; the nearest: {}",
        quoted(given),
        nearest.join(", ")
    )
}

/// Every timing of a name: a standard mode, a machine, or the formulas' timings of that size.
pub fn modes(name: &str) -> std::result::Result<Vec<Timing>, String> {
    if let Some((formula, size)) = name.split_once(':') {
        return by_formula(&fold(formula), size).map(|timing| vec![timing]);
    }
    let named: Vec<Timing> = Timing::all_named(name.trim()).collect();
    if named.is_empty() {
        let aliases = modes::ALIASES.iter().map(|(alias, _)| *alias);
        let names = aliases
            .chain(machines::ALL.iter().map(|machine| machine.name))
            .chain(machines::ALIASES.iter().map(|(alias, _)| *alias));
        let standard = modes::ALL.iter().map(Timing::to_string);
        return Err(unknown(
            "mode",
            name,
            standard.chain(names.map(String::from)),
        ));
    }
    Ok(named)
}

pub fn mode(name: &str) -> std::result::Result<Timing, String> {
    modes(name).map(|named| named[0])
}

/// Whatever `--mode` or `--modeline` takes.
pub fn source(text: &str) -> std::result::Result<Timing, String> {
    match mode(text) {
        Err(_) if timings::is_text_or_file(text) => timings::from_argument(text),
        named => named,
    }
}

/// A bus's device, from its path or its number.
pub fn bus(device: PathBuf) -> PathBuf {
    match device
        .to_str()
        .map(|text| text.trim_start_matches("i2c-").parse::<u32>())
    {
        Some(Ok(number)) => format!("/dev/i2c-{number}").into(),
        _ => device,
    }
}

fn by_formula(formula: &str, size: &str) -> std::result::Result<Timing, String> {
    let numbers: Vec<Option<u16>> = size
        .split(['x', 'X', '@'])
        .map(|n| n.trim().parse().ok())
        .collect();
    let timing = match (formula, numbers.as_slice()) {
        ("cvt", &[Some(width), Some(height), Some(hz)]) => Timing::cvt(width, height, hz),
        ("cvtrb", &[Some(width), Some(height), Some(hz)]) => Timing::cvt_reduced(width, height, hz),
        ("gtf", &[Some(width), Some(height), Some(hz)]) => Timing::gtf(width, height, hz),
        _ => {
            return Err(
                "a formula's mode is cvt:, cvt-rb: or gtf:, then such as 1600x1000@60".into(),
            );
        }
    };
    timing.map_err(|error| error.to_string())
}

pub fn frequency(text: &str) -> std::result::Result<u32, String> {
    let text = text.trim().to_lowercase();
    let bare = text.strip_suffix("hz").unwrap_or(&text);
    let (number, scale) = match (bare.strip_suffix('m'), bare.strip_suffix('k')) {
        (Some(number), _) => (number, 1e6),
        (_, Some(number)) => (number, 1e3),
        _ => (bare, 1.0),
    };
    match number
        .trim()
        .parse::<f64>()
        .map(|number| (number * scale).round())
    {
        Ok(hz) if (1e3..=2e9).contains(&hz) => Ok(hz as u32),
        _ => Err(
            "give a frequency from 1 kHz to 2 GHz, with its unit, such as 27MHz or 31.5kHz".into(),
        ),
    }
}

pub fn line_rate(text: &str) -> std::result::Result<u32, String> {
    let hz = frequency(text).ok().filter(|hz| *hz <= 500_000);
    hz.ok_or("give a line rate from 1 kHz to 500 kHz, with its unit, such as 31.5kHz".into())
}

/// A number in decimal, or in hexadecimal as `0x17` or `17h`, or in binary as `0b101`.
pub fn number(text: &str) -> Option<i32> {
    let text = text.trim().to_lowercase();
    let (digits, radix) = match (
        text.strip_prefix("0x"),
        text.strip_suffix('h'),
        text.strip_prefix("0b"),
    ) {
        (Some(digits), ..) | (_, Some(digits), _) => (digits, 16),
        (.., Some(digits)) => (digits, 2),
        _ => (text.as_str(), 10),
    };
    i32::from_str_radix(digits, radix).ok()
}

pub fn address(text: &str, part: Part) -> Result<Address> {
    let low = i32::from(part.address);
    let value = number(text).filter(|value| (low..=low + 1).contains(value));
    // i2cdetect prints addresses in hexadecimal with no mark.
    match (
        fold(text).as_str(),
        value
            .or_else(|| i32::from_str_radix(text, 16).ok())
            .map(|value| value.wrapping_sub(low)),
    ) {
        ("low", _) | (_, Some(0)) => Ok(Address::Low),
        ("high", _) | (_, Some(1)) => Ok(Address::High),
        _ => Err(usage(format!(
            "the {} has no address {}: give low or high, or the 7-bit address {low:#04x} or {:#04x}",
            part.name,
            quoted(text),
            low + 1
        ))),
    }
}

pub fn register_name(register: &RegisterInfo) -> String {
    register.name().to_snake_case()
}

/// A register, or one field of it.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub register: &'static RegisterInfo,
    pub field: Option<FieldInfo>,
}

impl Item {
    pub fn name(&self) -> String {
        match self.field {
            Some(field) => format!("{}.{}", register_name(self.register), field.name()),
            None => register_name(self.register),
        }
    }

    pub fn address(&self) -> u8 {
        self.register.spec().address()
    }
}

/// What `get` and `set` take.
#[derive(Clone, Debug)]
pub enum Name {
    Item(Item),
    Whole(Whole),
}

impl Name {
    pub fn text(&self) -> String {
        match self {
            Self::Item(item) => item.name(),
            Self::Whole(whole) => whole.name.clone(),
        }
    }

    pub fn addresses(&self) -> Vec<u8> {
        match self {
            Self::Item(item) => vec![item.address()],
            Self::Whole(whole) => whole.addresses(),
        }
    }
}

pub fn name(text: &str, chip: ChipName) -> Result<Name> {
    let wholes = values::all(chip);
    match wholes.iter().find(|whole| fold(&whole.name) == fold(text)) {
        Some(whole) => Ok(Name::Whole(whole.clone())),
        None => item(text, chip.part(), &wholes).map(Name::Item),
    }
}

fn item(text: &str, part: Part, wholes: &[Whole]) -> Result<Item> {
    let all = part.map.iter().flat_map(|register| {
        let fields = register.fields().map(Some);
        [None]
            .into_iter()
            .chain(fields)
            .map(move |field| Item { register, field })
    });
    let all: Vec<Item> = all.collect();
    let typed = fold(text);
    if typed.len() > 1
        && typed.bytes().all(|c| c.is_ascii_digit())
        && !matches!(number(text), Some(..10))
    {
        return Err(usage(format!(
            "{} could be decimal or hexadecimal: write 0x{typed} for register {typed}h",
            quoted(text)
        )));
    }
    let is_address =
        |item: &Item| item.field.is_none() && number(text) == Some(item.address().into());
    if let Some(item) = all
        .iter()
        .find(|item| fold(&item.name()) == typed || is_address(item))
    {
        return Ok(*item);
    }
    let fields: Vec<&Item> = all
        .iter()
        .filter(|item| item.field.is_some_and(|field| fold(field.name()) == typed))
        .collect();
    match fields.as_slice() {
        [only] => Ok(**only),
        [] if number(text).is_some() => Err(usage(format!(
            "the {} has no register at {}",
            part.name,
            quoted(text)
        ))),
        [] => Err(usage(unknown(
            "register or field",
            text,
            all.iter()
                .map(Item::name)
                .chain(wholes.iter().map(|whole| whole.name.clone())),
        ))),
        several => {
            let names: Vec<String> = several.iter().map(|item| item.name()).collect();
            Err(usage(format!(
                "{} could be any of {}",
                quoted(text),
                names.join(", ")
            )))
        }
    }
}
