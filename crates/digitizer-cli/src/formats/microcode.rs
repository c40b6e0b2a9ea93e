//! A TVP5010's microcode, from a raw image or from Intel HEX.

use crate::failure::{Result, quoted, usage};
use crate::formats::files::read_file;
use crate::formats::text;
use ihex::Record;
use std::collections::BTreeMap;
use std::path::Path;
use tvp5010::Microcode;

const LIMIT: usize = 8191;
const LIMIT_TEXT: &str =
    "8,191 bytes: Linux's i2c-dev takes no message over 8,192, and the sub-address is one";

pub fn read(path: &Path) -> Result<Microcode<'static>> {
    let limits = format!("1 MiB of Intel HEX, or an image of {LIMIT_TEXT}");
    let bytes = read_file(path, 1 << 20, &limits)?;
    let text = text::decode(&bytes);
    let image = if text.lines().any(starts_like_a_record) {
        from_hex(&text)
    } else if is_other_text(&text) {
        Err(
            " is text, and not Intel HEX. Convert it to that or to a raw image, as with objcopy"
                .into(),
        )
    } else if bytes.len() > LIMIT {
        Err(format!(" is over the limit of {LIMIT_TEXT}"))
    } else {
        Ok(bytes)
    };
    let image = image.map_err(|message| usage(quoted(path) + &message))?;
    // A driver keeps its image for as long as the command runs.
    let framed = [&[Microcode::PREFIX], image.as_slice()].concat().leak();
    Microcode::from_framed(framed).map_err(usage)
}

/// Whether a line has a colon, a length, an address and a type.
fn starts_like_a_record(line: &str) -> bool {
    let digits = line.trim().strip_prefix(':').unwrap_or_default();
    digits.bytes().take_while(u8::is_ascii_hexdigit).count() >= 8
}

/// Whether it is a damaged record, S-records, TI-TXT or a C array, none of which is code.
fn is_other_text(text: &str) -> bool {
    let plain = |c: char| c.is_ascii_graphic() || c.is_ascii_whitespace();
    let starts = [":", "s0", "s1", "s2", "s3", "@"];
    let marked = starts
        .iter()
        .any(|start| text.trim_start().starts_with(start))
        || text.contains("0x");
    marked && text.contains('\n') && text.chars().all(plain)
}

/// The error is the rest of a sentence that starts with the file's name.
fn from_hex(text: &str) -> std::result::Result<Vec<u8>, String> {
    let (mut memory, mut base, mut ended) = (BTreeMap::new(), 0, false);
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        if line.is_empty() || ["#", ";", "//"].iter().any(|mark| line.starts_with(mark)) {
            continue;
        }
        let fault = |message: String| format!(", line {number}: {message}");
        let record = Record::from_record_string(line)
            .map_err(|error| fault(format!("this is no sound Intel HEX record: {error}")))?;
        match record {
            _ if ended => return Err(fault("a record follows the end-of-file record".into())),
            Record::Data { offset, value } => {
                for (address, byte) in (base + u64::from(offset)..).zip(value) {
                    if address >= LIMIT as u64 {
                        return Err(fault(format!(
                            "address {address:04X}h is past the limit of {LIMIT_TEXT}"
                        )));
                    }
                    if memory
                        .insert(address, byte)
                        .is_some_and(|earlier| earlier != byte)
                    {
                        return Err(fault(format!("address {address:04X}h has two values")));
                    }
                }
            }
            Record::ExtendedSegmentAddress(segment) => base = u64::from(segment) << 4,
            Record::ExtendedLinearAddress(upper) => base = u64::from(upper) << 16,
            Record::EndOfFile => ended = true,
            Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
        }
    }
    if !ended {
        return Err(" has no end-of-file record, so it may have been cut short".into());
    }
    match (0..)
        .zip(memory.keys())
        .find(|(expected, address)| expected != *address)
    {
        Some((gap, _)) => Err(format!(
            " has no data at address {gap:04X}h. The chip takes one unbroken image from address 0: fill the gap, as with objcopy --gap-fill"
        )),
        None => Ok(memory.into_values().collect()),
    }
}
