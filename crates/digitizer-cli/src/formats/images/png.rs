//! PNG files.

use super::{Image, NextRow, check_size};
use png::{BitDepth, Decoder, Transformations};
use std::io::{self, BufRead, Read, Seek, SeekFrom};

/// An interlaced file cannot be read by the row, so its pixels may take no more than this.
const MOST_INTERLACED_BYTES: usize = 192 << 20;

/// The decoder asks for a file that can seek, and never does so.
struct Stream<R>(R);

impl<R: Read> Read for Stream<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R: BufRead> BufRead for Stream<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.0.consume(count);
    }
}

impl<R> Seek for Stream<R> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

fn damaged(error: png::DecodingError) -> String {
    format!("the PNG file is damaged or cut short: {error}")
}

pub fn decode<'a>(file: impl BufRead + 'a) -> Result<Image<'a>, String> {
    let mut decoder = Decoder::new(Stream(file));
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    let (width, height) = (width as usize, height as usize);
    check_size(width, height)?;
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let mut reader = decoder.read_info().map_err(damaged)?;
    let (colors, depth) = reader.output_color_type();

    let next_row: NextRow<'a> = if reader.info().interlaced {
        let size = reader
            .output_buffer_size()
            .filter(|size| *size <= MOST_INTERLACED_BYTES);
        let mut pixels = vec![0; size.ok_or("it is interlaced, and over the limit of 192 MiB of pixels for that. Save it without interlacing")?];
        reader.next_frame(&mut pixels).map_err(damaged)?;
        let mut pixels = io::Cursor::new(pixels);
        Box::new(move |row| pixels.read_exact(row).map_err(|error| error.to_string()))
    } else {
        Box::new(move |row| {
            reader.read_row(row).map_err(damaged)?;
            Ok(())
        })
    };
    Ok(Image {
        width,
        height,
        channels: colors.samples(),
        full: if depth == BitDepth::Sixteen {
            u16::MAX
        } else {
            255
        },
        next_row,
    })
}
