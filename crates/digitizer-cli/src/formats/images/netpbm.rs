//! PGM and PPM files, binary and plain.

use super::{Image, NextRow, check_size};
use std::io::{BufRead, Read};

/// No number has more than this of spaces and comments before it.
const MOST_FILLER: u64 = 1 << 16;

/// Text is slow to read, so a plain file may have no more bytes than this, nor more than half as many samples.
const MOST_PLAIN_BYTES: usize = 128 << 20;

pub fn decode<'a>(mut file: impl BufRead + 'a) -> Result<Image<'a>, String> {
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

    let (count, size) = (width * height * channels, if full > 255 { 2 } else { 1 });
    let next_row: NextRow<'a> = if matches!(&magic, b"P2" | b"P3") {
        const TOO_LONG: &str =
            "it is over the limit of 128 MiB for a plain file. Save it as a binary one";
        if count > MOST_PLAIN_BYTES / 2 {
            return Err(TOO_LONG.into());
        }
        let mut file = file.take(MOST_PLAIN_BYTES as u64);
        Box::new(move |row| {
            for bytes in row.chunks_exact_mut(size) {
                let value = number(&mut file, "next sample");
                if file.limit() == 0 {
                    return Err(TOO_LONG.into());
                }
                bytes
                    .copy_from_slice(&(value?.0.min(full.into()) as u16).to_be_bytes()[2 - size..]);
            }
            Ok(())
        })
    } else {
        // A header that ends in CR LF has one byte more than the format allows.
        if after == Some(b'\r') && file.fill_buf().is_ok_and(|next| next.starts_with(b"\n")) {
            file.consume(1);
        }
        Box::new(move |row| {
            file.read_exact(row).map_err(|_| {
                format!(
                    "it is cut short: it lacks some of its {} bytes of samples",
                    count * size
                )
            })
        })
    };
    Ok(Image {
        width,
        height,
        channels,
        full,
        next_row,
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
