//! A simulator's pixels as the capture hardware of `auto_adjust`.

use crate::device::wire::{Pixels, Wire};
use digitizer_capture::Capture;
use digitizer_sim::Encoding;

/// Gives a capture the lines that it asks for. With no picture it gives none.
pub fn take_lines(wire: &Wire, capture: &mut Capture<'_>) {
    let Some(Ok(Pixels::Sampled(video))) = wire.frame() else {
        return;
    };
    let mut buffer = vec![[0; 3]; video.samples_per_line().into()];
    while let Some(y) = capture.next_line() {
        let line = video.line(y, &mut buffer);
        if video.receiver().encoding != Encoding::Rgb {
            keep_luma(line);
        }
        capture.push(line);
    }
}

/// Chroma may be subsampled, and the timing codes of embedded sync are no part of the picture.
fn keep_luma(line: &mut [[u16; 3]]) {
    for x in 0..line.len() {
        if let [
            before,
            [_, 0x3FF, _],
            [_, 0, _],
            [_, 0, _],
            [_, 0x200..=0x3FF, _],
            ..,
        ] = line[x..]
        {
            line[x + 1..x + 5].fill(before);
        }
        line[x] = [line[x][1]; 3];
    }
}
