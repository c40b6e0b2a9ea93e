//! PGM and PPM files, binary and plain.

use super::{Image, check_size, values};
use std::io::{BufRead, Read};

/// No number has more than this of spaces and comments before it.
const MOST_FILLER: u64 = 1 << 16;

pub fn decode(mut file: impl BufRead) -> Result<Image, String> {
    let mut magic = [0; 2];
    file.read_exact(&mut magic)
        .map_err(|error| error.to_string())?;
    let channels = if matches!(&magic, b"P3" | b"P6") {
        3
    } else {
        1
    };
    let (width, height) = (
        number(&mut file, "width")?.0,
        number(&mut file, "height")?.0,
    );
    check_size(width, height)?;
    let (full, after) = number(&mut file, "greatest value")?;
    let full = u16::try_from(full)
        .ok()
        .filter(|full| *full > 0)
        .ok_or(format!(
            "its greatest value is {full}, and must be 1 to 65535"
        ))?;

    let count = width * height * channels;
    let values = if matches!(&magic, b"P2" | b"P3") {
        let value = |_| Ok(number(&mut file, "next sample")?.0.min(full.into()) as u16);
        (0..count).map(value).collect::<Result<_, String>>()?
    } else {
        let (length, mut bytes) = (count * if full > 255 { 2 } else { 1 }, Vec::new());
        file.take(length as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| error.to_string())?;
        // A header that ends in CR LF has one byte more than the format allows.
        let start = usize::from(after == Some(b'\r') && bytes.len() > length && bytes[0] == b'\n');
        let samples = bytes.get(start..start + length);
        values(
            samples.ok_or(format!(
                "it is cut short: it has {} of {length} bytes of samples",
                bytes.len()
            ))?,
            full > 255,
        )
    };
    Ok(Image {
        width,
        height,
        channels,
        values,
        full,
    })
}

/// The next number, and the byte that ends it.
fn number(file: &mut impl BufRead, name: &str) -> Result<(usize, Option<u8>), String> {
    let (mut value, mut is_comment) = (None::<usize>, false);
    for byte in file.take(MOST_FILLER).bytes() {
        let byte = byte.map_err(|error| error.to_string())?;
        is_comment = (is_comment || byte == b'#') && !matches!(byte, b'\n' | b'\r');
        match (byte, value) {
            _ if is_comment => {}
            (b'0'..=b'9', _) => {
                value = Some(
                    value
                        .unwrap_or(0)
                        .saturating_mul(10)
                        .saturating_add(usize::from(byte - b'0')),
                )
            }
            _ if !byte.is_ascii_whitespace() => return Err(format!("its {name} is no number")),
            (_, Some(value)) => return Ok((value, Some(byte))),
            (_, None) => {}
        }
    }
    value
        .map(|value| (value, None))
        .ok_or(format!("it is cut short before its {name}"))
}
