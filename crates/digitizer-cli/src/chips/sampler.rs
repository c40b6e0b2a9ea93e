//! What the TVP700x and the THC7984 do alike, with a simulator's pixels as their capture hardware.

use crate::device::wire::{Pixels, Wire};
use digitizer_capture::Capture;
use digitizer_sim::Encoding;

/// The methods of `Sampler`, which both drivers have under the same names.
macro_rules! sampler_methods {
    () => {
        fn measure(&mut self, delay: &mut Wire, timeout_ms: u32) -> Outcome<Measurement, Self> {
            self.measure(delay, timeout_ms)
        }

        fn set_mode(&mut self, mode: &Timing) -> Outcome<(), Self> {
            self.set_mode(mode)
        }

        fn verify(&mut self) -> Outcome<digitizer_regs::RegisterSet, Self> {
            self.verify()
        }

        fn auto_adjust(&mut self, wire: &Wire) -> Outcome<tvp7002::Adjusted, Self> {
            let mut workspace = Box::<digitizer_capture::Workspace>::default();
            let (what, memory) = (
                tvp7002::AutoAdjust::Sampling,
                &mut tvp7002::Memory::<0>::new(),
            );
            self.auto_adjust(what, &mut workspace, memory, &mut wire.clone(), |capture| {
                super::sampler::take_lines(wire, capture)
            })
        }

        fn wavering(&self) -> tvp7002::Wavering {
            self.wavering()
        }
    };
}
pub(super) use sampler_methods;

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
