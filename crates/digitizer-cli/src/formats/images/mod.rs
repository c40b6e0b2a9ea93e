//! Captured frames in image files.

mod netpbm;
pub mod picture;
mod png;

use crate::failure::{Result, quoted, usage};
use digitizer_capture::{Capture, CaptureError, Evidence, Sample, Workspace};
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

/// Fills a buffer with the next row's values. One of two bytes has the high one first.
type NextRow<'a> = Box<dyn FnMut(&mut [u8]) -> std::result::Result<(), String> + 'a>;

/// An image that is read a row at a time, so that its size costs no memory.
struct Image<'a> {
    width: usize,
    height: usize,
    /// The values of each pixel: grey or RGB, and perhaps alpha.
    channels: usize,
    /// The value of full scale. Above 255, each value has two bytes.
    full: u16,
    next_row: NextRow<'a>,
}

/// Reads a PNG, PGM or PPM file, or standard input for `-`.
pub fn read(path: &Path) -> Result<Frame> {
    let unreadable = |why: String| usage(format!("cannot read {}: {why}", quoted(path)));
    let file: Box<dyn Read> = match path == Path::new("-") {
        true => Box::new(std::io::stdin()),
        false => Box::new(File::open(path).map_err(|error| unreadable(error.to_string()))?),
    };
    let image =
        decode(BufReader::with_capacity(1 << 16, file.take(MOST_BYTES))).map_err(unreadable)?;
    let frame = examine(image).map_err(unreadable)?;
    frame.map_err(|why| usage(format!("{} is no whole frame: {why}", quoted(path))))
}

fn decode<'a>(mut file: impl BufRead + 'a) -> std::result::Result<Image<'a>, String> {
    let mut start = Vec::new();
    file.by_ref()
        .take(8)
        .read_to_end(&mut start)
        .map_err(|error| error.to_string())?;
    match start.as_slice() {
        [] => Err("it is empty".into()),
        [0x89, b'P', b'N', b'G', ..] => png::decode(Cursor::new(start).chain(file)),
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

fn examine(
    mut image: Image<'_>,
) -> std::result::Result<std::result::Result<Frame, CaptureError>, String> {
    let (samples, lines) = (image.width as u16, image.height as u16);
    // Capture hardware often stores 10- or 12-bit codes in 16-bit words as they are. Which it is shows
    // only at the end, so the frame is captured at each scale that its values have not outgrown.
    let scales: &[u16] = if image.full == u16::MAX {
        &[1023, 4095, u16::MAX]
    } else {
        &[image.full]
    };
    let mut workspaces = vec![Workspace::<MOST>::new(); scales.len()];
    let mut captures = Vec::new();
    for (workspace, &full) in workspaces.iter_mut().zip(scales) {
        let code = |value: u16| {
            ((u32::from(value.min(full)) * 1023 + u32::from(full) / 2) / u32::from(full)) as u16
        };
        match Capture::new(workspace, samples, lines) {
            Ok(capture) => captures.push((full, Vec::from_iter((0..=u16::MAX).map(code)), capture)),
            Err(why) => return Ok(Err(why)),
        }
    }

    let size = if image.full > 255 { 2 } else { 1 };
    let colours = if image.channels < 3 {
        [0; 3]
    } else {
        [0, size, 2 * size]
    };
    let mut bytes = vec![0; image.width * image.channels * size];
    let (mut values, mut highest) = (vec![[0; 3]; image.width], 0);
    for _ in 0..lines {
        (image.next_row)(&mut bytes)?;
        for (pixel, bytes) in values
            .iter_mut()
            .zip(bytes.chunks_exact(image.channels * size))
        {
            *pixel = colours.map(|at| {
                if size == 2 {
                    u16::from_be_bytes([bytes[at], bytes[at + 1]])
                } else {
                    bytes[at].into()
                }
            });
        }
        highest = values
            .as_flattened()
            .iter()
            .fold(highest, |most, value| most.max(*value));
        captures.retain(|(full, ..)| highest <= *full || *full == image.full);
        for (_, codes, capture) in &mut captures {
            capture.push(&Vec::from_iter(
                values.iter().map(|values| Scaled(*values, codes)),
            ));
        }
    }
    // Values of under 256 are those of a dark picture.
    let (.., capture) = captures.swap_remove(if highest < 256 { captures.len() - 1 } else { 0 });
    Ok(capture.finish().map(|evidence| Frame {
        samples,
        lines,
        evidence,
    }))
}

/// A pixel's values, and the ten-bit code of each value.
struct Scaled<'a>([u16; 3], &'a [u16]);

impl Sample for Scaled<'_> {
    fn codes(&self) -> [u16; 3] {
        self.0.map(|value| self.1[usize::from(value)])
    }
}
