//! Which of a file's steps are for the chip, and which for its neighbours on the bus.

use super::traffic::{Notes, Step, Target};
use super::{Options, ParseError};
use std::collections::BTreeMap;

/// The 7-bit form of an address. No 7-bit address has its top bit set.
pub fn seven_bit(address: u8) -> u8 {
    if address < 0x80 {
        address
    } else {
        address >> 1
    }
}

/// Whether a number is one of the chip's two addresses, in either form.
pub fn could_be_chip(address: u8, options: &Options) -> bool {
    seven_bit(address) & !1 == options.base_address
}

/// Whether a name speaks of this chip (`tvp_write`), of another part (`ths8200_write`), or of neither.
pub fn names_chip(name: &str, options: &Options) -> Option<bool> {
    let (name, chip) = (name.to_ascii_lowercase(), options.chip.to_ascii_lowercase());
    // TI's own files call every TVP700x a TVP7000.
    let (maker, family) = (&chip[..3], &chip[..6]);
    let is_part_number = |run: &[u8]| {
        run[..2].iter().all(u8::is_ascii_alphabetic) && run[2..].iter().all(u8::is_ascii_digit)
    };
    if name.contains(family) {
        Some(true)
    } else if name.as_bytes().windows(6).any(is_part_number) {
        Some(false)
    } else {
        name.contains(maker).then_some(true)
    }
}

/// Whether a name is only that of a bus or of a plain write, which any device may be behind.
fn is_anonymous(name: &str) -> bool {
    const STARTS: [&str; 16] = [
        "i2c", "iic", "twi", "smbus", "bus", "wir", "hal_", "regmap", "self", "adc", "wr", "put",
        "set", "send", "reg", "w(",
    ];
    let name = name.to_ascii_lowercase() + "(";
    STARTS.iter().any(|start| name.starts_with(start))
}

fn describe(target: &Target) -> String {
    match target {
        Target::Unnamed => "no named device".into(),
        Target::Address(address) => format!("address {:#04x}", seven_bit(*address)),
        Target::Name(name) => name.escape_debug().to_string(),
    }
}

/// The steps that may be the chip's, each with whether it surely is. It is refused if two devices could each be the chip.
pub fn select<'a>(
    steps: &'a [Step],
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<(&'a Step, bool)>, ParseError> {
    let is_named = |step: &Step| matches!(&step.target, Target::Name(name) if names_chip(name, options) == Some(true));
    let has_named = steps.iter().any(is_named);
    let is_kept = |step: &Step| match (&step.target, options.address) {
        (Target::Unnamed, _) => true,
        (Target::Address(address), Some(chosen)) => seven_bit(*address) == chosen,
        (Target::Address(address), None) => could_be_chip(*address, options),
        (Target::Name(name), _) => {
            names_chip(name, options).unwrap_or(!has_named || is_anonymous(name))
        }
    };
    let (kept, others): (Vec<&Step>, Vec<&Step>) = steps.iter().partition(|step| is_kept(step));
    for step in others {
        let device = describe(&step.target);
        notes.add(
            step.line,
            format!("is traffic to another device ({device}), and was left out"),
        );
    }

    // Beside a function that names the chip, a plain one may be for the chip or for another device.
    let is_sure =
        |step: &Step| !has_named || is_named(step) || !matches!(step.target, Target::Name(_));
    let (mut by_address, mut by_name, mut unsure) = (None, BTreeMap::new(), None);
    for step in kept.iter().copied().filter(|step| is_sure(step)) {
        let earlier: &Step = match &step.target {
            Target::Unnamed => continue,
            Target::Address(_) => by_address.get_or_insert(step),
            Target::Name(_) if is_named(step) => by_name.entry(step.part).or_insert(step),
            Target::Name(_) => unsure.get_or_insert(step),
        };
        let handle = |step: &Step| match &step.target {
            // One chip may have several functions, but within a part it has one handle.
            Target::Name(name) if is_named(step) => {
                name.split_once('(').map(|(_, handle)| handle.to_owned())
            }
            target => Some(describe(target)),
        };
        let differs = handle(earlier)
            .zip(handle(step))
            .is_some_and(|(a, b)| a != b);
        if differs || earlier.bus != step.bus {
            return Err(two_devices(earlier, step, options));
        }
    }
    match by_address.zip(unsure) {
        Some((known, unsure)) => Err(two_devices(known, unsure, options)),
        None => Ok(kept.into_iter().map(|step| (step, is_sure(step))).collect()),
    }
}

fn two_devices(earlier: &Step, step: &Step, options: &Options) -> ParseError {
    let (here, there) = (describe(&step.target), describe(&earlier.target));
    let (at, chip) = (earlier.line, options.chip);
    let message = match (&earlier.target, &step.target) {
        _ if here == there => {
            format!("this is on another bus than line {at}. Keep the lines of one {chip}")
        }
        (Target::Address(_), Target::Address(_)) => {
            format!(
                "this goes to {here}, and line {at} to {there}. Say which is the {chip} with --address"
            )
        }
        _ => format!(
            "this goes to {here}, and line {at} to {there}: the file does not say which is the {chip}. Keep only its lines"
        ),
    };
    ParseError::at(step.line, message)
}
