//! PNG files.

use super::{Image, check_size, values};
use png::{BitDepth, Decoder, Transformations};
use std::io::{Cursor, Read};

/// The signature, and the chunk that has the size.
pub const HEADER_BYTES: u64 = 33;

/// Decodes a file that begins with `bytes`. The rest is read only if the size is within the limit.
pub fn decode(mut bytes: Vec<u8>, mut rest: impl Read) -> Result<Image, String> {
    let damaged =
        |error: png::DecodingError| format!("the PNG file is damaged or cut short: {error}");
    let (width, height) = Decoder::new(Cursor::new(&bytes))
        .read_header_info()
        .map_err(damaged)?
        .size();
    let (width, height) = (width as usize, height as usize);
    check_size(width, height)?;

    rest.read_to_end(&mut bytes)
        .map_err(|error| error.to_string())?;
    let mut decoder = Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::EXPAND);
    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut pixels = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut pixels).map_err(damaged)?;
    let is_wide = frame.bit_depth == BitDepth::Sixteen;
    Ok(Image {
        width,
        height,
        channels: frame.color_type.samples(),
        values: values(&pixels[..frame.buffer_size()], is_wide),
        full: if is_wide { u16::MAX } else { 255 },
    })
}
