//! What a call writes, going by its name and the shape of its arguments.

use super::values::Value;
use crate::formats::registers::Options;
use crate::formats::registers::devices::{could_be_chip, names_chip};
use crate::formats::registers::traffic::Target;

pub struct Call {
    /// With its object, as in `bus.write_byte_data`.
    pub name: String,
    pub arguments: Vec<Value>,
    /// The first name in each argument.
    pub labels: Vec<String>,
}

/// A register and the values from it on, or why they cannot be told.
pub type Bytes = Result<Vec<Value>, String>;

/// A name with one of these is about something else than the chip's registers.
const UNRELATED: [&str; 18] = [
    "gpio", "digital", "analog", "pin_", "_pin", "pwm", "uart", "serial", "spi_", "spi.", "print",
    "delay", "sleep", "lcd", "oled", "eeprom", "read", "std",
];
/// What may stand around the verb in the name of a plain write.
const FILLERS: [&str; 23] = [
    "_", "8", "register", "regs", "reg", "bytes", "byte", "data", "value", "val", "i2c", "iic",
    "twi", "smbus", "adc", "tvp", "thc", "block", "burst", "buf", "one", "single", "retry",
];
/// The verbs, beside `write`, which count only as words of their own.
const VERBS: [&str; 8] = ["wr", "w", "put", "set", "send", "poke", "out", "tx"];
pub const BUSES: [&str; 3] = ["i2c", "iic", "twi"];
/// Libraries' calls that take an address, then a buffer.
const TRANSMITS: [&str; 6] = [
    "master_transmit",
    "write_blocking",
    "write_timeout",
    "write_to_device",
    "writeto",
    "i2c_msg.write",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Verb {
    /// It writes whole registers.
    Write,
    /// It changes registers in a way that its name does not make plain.
    Change,
    Other,
    Unrelated,
}

pub fn is_chip(value: &Value, options: &Options) -> bool {
    value
        .byte("address")
        .is_ok_and(|it| could_be_chip(it, options))
}

impl Call {
    /// Whether its name has one of these words in it.
    pub fn has(&self, words: &[&str]) -> bool {
        let name = self.name.to_ascii_lowercase();
        words.iter().any(|word| name.contains(word))
    }

    /// The name without its object, in lower case.
    pub fn method(&self) -> String {
        let method = self.name.rsplit('.').next();
        method.unwrap_or_default().to_ascii_lowercase()
    }

    pub fn verb(&self) -> Verb {
        let (method, has) = (self.method(), |words: &[&str]| self.has(words));
        if has(&UNRELATED) && !has(&["modify"]) {
            return Verb::Unrelated;
        }
        let mut stem = method.as_str();
        while let Some(shorter) = FILLERS.iter().find_map(|filler| stem.strip_suffix(filler)) {
            stem = shorter;
        }
        let is_own_word = |before: &str| {
            before.is_empty()
                || before.ends_with(|c: char| c.is_ascii_digit())
                || FILLERS.iter().any(|filler| before.ends_with(filler))
        };
        let has_verb = stem.ends_with("write")
            || VERBS
                .iter()
                .any(|verb| stem.strip_suffix(verb).is_some_and(is_own_word));
        if has_verb || has(&TRANSMITS) || has(&["mem_write", "write_word_data", "transceiver"]) {
            Verb::Write
        } else if has(&[
            "write", "_bit", "setbit", "clearbit", "modify", "mask", "rmw",
        ]) {
            Verb::Change
        } else {
            Verb::Other
        }
    }

    /// The device that the arguments before the register name.
    pub fn target(&self, leading: &[Value], options: &Options) -> Target {
        let bytes = leading.iter().filter_map(|it| it.byte("address").ok());
        let addresses = bytes.filter(|address| *address >= 8);
        let address = addresses.max_by_key(|it| could_be_chip(*it, options));
        address.map_or_else(
            || self.named(&self.labels[..leading.len()], options),
            Target::Address,
        )
    }

    /// A library's functions share a handle, so the handle alone names the device.
    pub fn named(&self, handles: &[String], options: &Options) -> Target {
        let is_plain = names_chip(&self.name, options).is_none();
        Target::Name(match (handles.join(", "), self.name.rsplit_once('.')) {
            (handles, None) if handles.is_empty() => self.name.clone(),
            (handles, Some((object, _))) if handles.is_empty() => {
                if is_plain { object } else { &self.name }.into()
            }
            (handles, _) if is_plain && self.has(&["i2c"]) => format!("i2c({handles})"),
            (handles, _) => format!("{}({handles})", self.name),
        })
    }

    /// What a call whose verb is [`Verb::Write`] puts on the bus. `None` if it sets no register.
    pub fn write(&self, options: &Options) -> Option<(Target, Bytes)> {
        let (name, all) = (self.name.to_ascii_lowercase(), self.arguments.as_slice());
        let has = |words: &[&str]| self.has(words);
        let to = |count: usize| self.target(&all[..count], options);
        let is_chip = |value: &Value| is_chip(value, options);
        // A handle is given by its address, too.
        let buffer = all
            .iter()
            .rposition(|value| matches!(value, Value::List(_)));
        Some(match (all, buffer) {
            // ST's HAL has the register's size between the register and the buffer.
            ([_, _, register, _, data, length, ..], _) if has(&["mem_write"]) => {
                (to(2), burst(Some(register), data, Some(length)))
            }
            ([.., register, length, data], _) if has(&["i2c_smbus_write_i2c_block"]) => {
                (to(all.len() - 3), burst(Some(register), data, Some(length)))
            }
            ([.., register, data], _) if has(&["write_block_data"]) => {
                (to(all.len() - 2), counted(register, data))
            }
            ([.., register, word], _) if has(&["write_word_data"]) => {
                (to(all.len() - 2), low_first(register, word))
            }
            ([_, register, data, ..], _) if has(&["writeto_mem"]) => {
                (to(1), burst(Some(register), data, None))
            }
            ([_, data, ..], _) if has(&["writeto", "i2c_msg.write"]) => {
                (to(1), burst(None, data, None))
            }
            ([_, data, length, _], _) if has(&["i2c_master_transmit"]) && !has(&["hal_"]) => {
                (to(1), burst(None, data, Some(length)))
            }
            ([_, _, data, length, ..], _) if has(&TRANSMITS) => {
                (to(2), burst(None, data, Some(length)))
            }
            // Zephyr has the address last.
            ([_, data, length, _], Some(1)) if name == "i2c_write" => (
                self.target(&all[3..], options),
                burst(None, data, Some(length)),
            ),
            // The bus may come last.
            ([address, register, value, _], None)
                if is_chip(address) && self.labels[3].to_ascii_lowercase().contains("bus") =>
            {
                (to(1), Ok(vec![register.clone(), value.clone()]))
            }
            (_, Some(at)) => {
                let before = at.checked_sub(1).map(|before| &all[before]);
                let is_register = before.is_some_and(|before| {
                    let is_named = has(&["reg", "block", "burst", "mem"])
                        || names_chip(&name, options) == Some(true);
                    let follows_address =
                        at >= 2 && all[at - 2].number().is_some_and(|address| address >= 8);
                    !is_chip(before)
                        && (follows_address
                            || before.number().is_some_and(|number| is_named || number < 8)
                            || has(&["block", "burst"]))
                });
                let register = before.filter(|_| is_register);
                // Such a function may take pairs, or a register and its burst.
                let is_open =
                    !is_register && has(&["table", "regs", "registers", "list", "seq", "array"]);
                let bytes = burst(register, &all[at], all.get(at + 1));
                (
                    to(at - usize::from(is_register)),
                    if is_open { Err(self.unclear()) } else { bytes },
                )
            }
            ([] | [_], _) => return None,
            ([address, _], _) if is_chip(address) => return None,
            ([_, _], _)
                if self.method() == "write_byte" && name.contains("bus")
                    || name == "i2c_smbus_write_byte" =>
            {
                return None;
            }
            ([leading @ .., register, value], _) => {
                let is_handle = |value: &Value| value.number().is_none_or(|number| number >= 8);
                let is_plain = leading.last().is_none_or(is_handle)
                    && !is_chip(register)
                    && leading
                        .iter()
                        .position(is_chip)
                        .is_none_or(|at| at + 1 == leading.len());
                let bytes = if is_plain {
                    Ok(vec![register.clone(), value.clone()])
                } else {
                    Err(self.unclear())
                };
                (to(leading.len() + usize::from(is_chip(register))), bytes)
            }
        })
    }

    pub fn unclear(&self) -> String {
        format!(
            "what {} writes cannot be told from its arguments. Give each register and its value",
            self.name
        )
    }
}

/// A register if there is one, then a buffer's first bytes.
pub fn burst(register: Option<&Value>, data: &Value, length: Option<&Value>) -> Bytes {
    let length = length.map(|length| usize::try_from(length.number()?).ok());
    let data: Vec<Value> = match (data, length) {
        (Value::List(list), None) => list.values().collect(),
        (Value::List(list), Some(Some(length))) if length <= list.items.len() => {
            list.values().take(length).collect()
        }
        (Value::List(_), Some(_)) => {
            return Err(
                "this write's length is not known, or is more than its buffer holds".into(),
            );
        }
        (Value::Number(_), _) => {
            return Err("this write has a number where its buffer belongs".into());
        }
        (unknown, _) => vec![unknown.clone(); length.flatten().unwrap_or(256).min(256)],
    };
    Ok(register.cloned().into_iter().chain(data).collect())
}

/// An SMBus block starts with its count, which the chip takes for a value.
fn counted(register: &Value, data: &Value) -> Bytes {
    let mut bytes = burst(Some(register), data, None)?;
    bytes.insert(1, Value::Number(bytes.len() as i64 - 1));
    Ok(bytes)
}

fn low_first(register: &Value, word: &Value) -> Bytes {
    let halves = word
        .number()
        .map(|it| [it & 0xFF, it >> 8].map(Value::Number));
    let [low, high] = halves.unwrap_or([word.clone(), word.clone()]);
    Ok(vec![register.clone(), low, high])
}
