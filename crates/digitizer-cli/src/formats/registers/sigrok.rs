//! The annotations of sigrok's I2C decoder, from `sigrok-cli` or PulseView's export.

use super::Options;
use super::analyser::{self, Bus};
use super::traffic::{Step, Target, Traffic};
use crate::formats::text::Line;
use std::collections::BTreeMap;

/// Each label, whether it is of an address, and whether of a read.
const BYTES: [(&str, bool, bool); 4] = [
    ("address write:", true, false),
    ("address read:", true, true),
    ("data write:", false, false),
    ("data read:", false, true),
];

/// A line's first sample if it is given, its decoder's name, and the rest.
fn split(line: &str) -> (Option<u64>, &str, &str) {
    let numbered = line.split_once([' ', '\t']).and_then(|(range, rest)| {
        Some((range.split_once('-')?.0.parse().ok()?, rest.trim_start()))
    });
    let (sample, rest) = numbered.map_or((None, line), |(sample, rest)| (Some(sample), rest));
    match rest.split_once(':') {
        Some((name, rest)) if name.starts_with("i2c") || name.starts_with("i²c") => {
            (sample, name, rest)
        }
        _ => (sample, "", rest),
    }
}

pub fn read(lines: &[Line<'_>], _: &Options) -> Traffic {
    let mut out = Traffic::default();
    if !lines
        .iter()
        .any(|line| BYTES.iter().any(|(label, ..)| line.lower.contains(label)))
    {
        return out;
    }
    let mut rows: Vec<_> = lines
        .iter()
        .map(|line| (line.number, split(&line.lower)))
        .collect();
    rows.retain(|(_, (.., text))| !text.is_empty());
    // PulseView exports one class of annotation after another.
    if rows.iter().all(|(_, (sample, ..))| sample.is_some()) {
        rows.sort_by_key(|(_, (sample, ..))| *sample);
    }
    let mut buses = BTreeMap::new();
    for (line, (sample, name, text)) in rows {
        let bus = buses.entry(name).or_insert_with(|| Bus::named(name));
        let is_known = annotation(bus, line, text, &mut out);
        out.claimed
            .extend((is_known || sample.is_some() || !name.is_empty()).then_some(line));
    }
    analyser::finish(buses.values_mut(), out)
}

fn annotation(bus: &mut Bus, line: usize, text: &str, out: &mut Traffic) -> bool {
    for (label, is_address, is_read) in BYTES {
        let Some((_, rest)) = text.split_once(label) else {
            continue;
        };
        let digits = rest.split('"').next().unwrap_or_default().trim();
        match u8::from_str_radix(digits, 16)
            .ok()
            .filter(|_| digits.len() == 2)
        {
            Some(address) if is_address => bus.address(line, address, is_read, out),
            Some(byte) => bus.data(line, byte, Some(is_read), out),
            None => out.steps.push(Step::unclear(
                line,
                Target::Unnamed,
                "this is not a byte of two hexadecimal digits",
            )),
        }
        return true;
    }
    let last = text.rsplit(':').next().unwrap_or_default();
    match last.split('"').map(str::trim).find(|word| !word.is_empty()) {
        Some("nack") => bus.nack(line, out),
        Some("start" | "start repeat" | "stop") => bus.stop(out),
        _ => return false,
    }
    true
}
