//! Captured frames in image files.

mod netpbm;
pub mod picture;
mod png;

use crate::failure::{Result, quoted, usage};
use digitizer_capture::{Capture, Evidence, Workspace};
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::Path;

/// The most samples in a line, and lines in a frame.
const MOST: usize = 8192;

/// A PNG file of the largest frame with no compression is a little smaller than this.
const MOST_BYTES: u64 = 600 << 20;

/// What a file's frame shows.
pub struct Frame {
    pub samples: u16,
    pub lines: u16,
    pub evidence: Evidence,
}

/// An image as its file has it.
struct Image {
    width: usize,
    height: usize,
    /// The values of each pixel: grey or RGB, and perhaps alpha.
    channels: usize,
    values: Vec<u16>,
    /// The value of full scale.
    full: u16,
}

/// Reads a PNG, PGM or PPM file, or standard input for `-`.
pub fn read(path: &Path) -> Result<Frame> {
    let image = if path == Path::new("-") {
        decode(std::io::stdin().lock())
    } else {
        File::open(path)
            .map_err(|error| error.to_string())
            .and_then(|file| decode(BufReader::new(file)))
    };
    let image = image.map_err(|why| usage(format!("cannot read {}: {why}", quoted(path))))?;
    examine(&image).map_err(|why| usage(format!("{} is no whole frame: {why}", quoted(path))))
}

fn decode(mut file: impl BufRead) -> std::result::Result<Image, String> {
    let mut start = Vec::new();
    file.by_ref()
        .take(png::HEADER_BYTES)
        .read_to_end(&mut start)
        .map_err(|error| error.to_string())?;
    match start.as_slice() {
        [] => Err("it is empty".into()),
        [0x89, b'P', b'N', b'G', ..] => png::decode(start, file.take(MOST_BYTES)),
        [b'P', b'2' | b'3' | b'5' | b'6', ..] => netpbm::decode(Cursor::new(start).chain(file)),
        [0xFF, 0xD8, ..] => Err(
            "it is a JPEG file, which blurs the edges; save the capture as PNG, PGM or PPM".into(),
        ),
        _ => Err("it is no PNG, PGM or PPM file".into()),
    }
}

fn check_size(width: usize, height: usize) -> std::result::Result<(), String> {
    if width > MOST || height > MOST {
        return Err(format!(
            "it is {width}x{height}, and the limit is {MOST} either way"
        ));
    }
    Ok(())
}

fn examine(image: &Image) -> std::result::Result<Frame, digitizer_capture::CaptureError> {
    let (samples, lines) = (image.width as u16, image.height as u16);
    let colours = if image.channels < 3 {
        [0; 3]
    } else {
        [0, 1, 2]
    };
    let pixels = || {
        image
            .values
            .chunks_exact(image.channels)
            .map(|pixel| colours.map(|colour| pixel[colour]))
    };
    // Capture hardware often stores 10- or 12-bit codes in 16-bit words as they are.
    let full = match (image.full, pixels().flatten().max()) {
        (u16::MAX, Some(256..1024)) => 1023,
        (u16::MAX, Some(1024..4096)) => 4095,
        (full, _) => u32::from(full),
    };
    let code = |value: u16| ((u32::from(value).min(full) * 1023 + full / 2) / full) as u16;

    let mut workspace = Box::new(Workspace::<MOST>::new());
    let mut capture = Capture::new(&mut workspace, samples, lines)?;
    let mut pixels = pixels();
    while capture.next_line().is_some() {
        let line: Vec<_> = pixels
            .by_ref()
            .take(image.width)
            .map(|pixel| pixel.map(code))
            .collect();
        capture.push(&line);
    }
    Ok(Frame {
        samples,
        lines,
        evidence: capture.finish()?,
    })
}

/// Values of one byte, or of two with the high one first.
fn values(bytes: &[u8], is_wide: bool) -> Vec<u16> {
    if is_wide {
        bytes
            .chunks_exact(2)
            .map(|pair| u16::from_be_bytes([pair[0], pair[1]]))
            .collect()
    } else {
        bytes.iter().copied().map(u16::from).collect()
    }
}
