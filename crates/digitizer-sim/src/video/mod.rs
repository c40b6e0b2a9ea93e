//! The pixels that a TVP700x or a THC7984 sends.

mod analog;
pub(crate) mod chain;
mod raster;
mod sampler;

pub(crate) use analog::{line_of_row, second_field};
pub use raster::Window;

use crate::{Picture, Receiver, TestCard};
use chain::Chain;
use core::fmt;
use digitizer_regs::tvp700x::ChromaOrder;
use sampler::Sampler;

/// Why a chip sends no pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoPicture {
    /// The chip or its PLL is powered down.
    PoweredDown,
    /// The outputs are high impedance.
    OutputsOff,
    /// The selected input has no sync, or the chip cannot find VSYNC in it.
    NoSync,
    /// The divider is zero, or the data clock does not clock every word.
    NoClock,
    /// The converters run on the external clock, which is not modelled.
    ExternalClock,
    /// A TVP5010 sends its converters' samples undecoded, which is not modelled.
    Bypassed,
}

impl fmt::Display for NoPicture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::PoweredDown => "the chip or its PLL is powered down",
            Self::OutputsOff => "the chip's outputs are off",
            Self::NoSync => "the chip finds no sync on the selected input",
            Self::NoClock => "the chip sends no clock that fits its data",
            Self::ExternalClock => "the simulator does not model an external sampling clock",
            Self::Bypassed => "the simulator does not model a bypassed decoder",
        })
    }
}

impl core::error::Error for NoPicture {}

/// One frame from a chip, with the registers and the source as they were when it was taken.
///
/// It holds no pixels, and works out each line when asked. Each of the four methods that do so
/// fills as much of the buffer as the line needs, and returns that part. A shorter buffer gets the
/// start of the line, and a row that does not exist gives nothing.
///
/// Rows count a woven frame: line `n` of an interlaced source's first field is row `2 * n`, and
/// line `n` of its second is row `2 * n + 1`.
#[derive(Clone, Copy)]
#[must_use]
pub struct Video<'a> {
    chain: Chain,
    picture: &'a dyn Picture,
    /// Which frame this is, so that each has its own noise.
    frame: u64,
}

impl fmt::Debug for Video<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Video")
            .field("samples_per_line", &self.samples_per_line())
            .field("lines", &self.lines())
            .field("window", &self.window())
            .field("receiver", &self.receiver())
            .finish_non_exhaustive()
    }
}

impl<'a> Video<'a> {
    pub(crate) fn new(chain: Chain, frame: u64) -> Self {
        let picture: &dyn Picture = match chain.source.video.picture {
            Some(shared) => shared.0,
            None => &TestCard,
        };
        Self {
            chain,
            picture,
            frame,
        }
        .levelled()
    }

    /// Lets the automatic level control settle on the picture.
    fn levelled(mut self) -> Self {
        if let Some(span) = self.chain.level_control {
            let codes = Sampler::mean_codes(&self.chain, self.picture, span);
            for (channel, code) in self.chain.channels.iter_mut().zip(codes) {
                channel.blank_in = code;
            }
        }
        self
    }

    /// The same frame, with the source showing another picture. The picture is only borrowed, so
    /// it can be made at run time, or change from frame to frame.
    pub fn showing<'b>(self, picture: &'b impl Picture) -> Video<'b> {
        Video {
            chain: self.chain,
            picture,
            frame: self.frame,
        }
        .levelled()
    }

    /// How the RGB lines are decoded. At first the receiver expects the range and the chroma order
    /// that the chip is set for, and the source's encoding unless the chip's matrix changes it.
    /// 4:2:2 is always taken for YCbCr.
    pub const fn receiver(&self) -> Receiver {
        self.chain.receiver
    }

    /// The same frame, for a receiver that expects something else.
    pub const fn with_receiver(mut self, receiver: Receiver) -> Self {
        self.chain.receiver = receiver;
        self
    }

    /// The samples in a whole line.
    pub const fn samples_per_line(&self) -> u16 {
        self.chain.clock.samples
    }

    /// The lines in a whole frame.
    pub const fn lines(&self) -> u16 {
        self.chain.source.timing.v_total()
    }

    /// Where the active window lies among the whole lines.
    pub const fn window(&self) -> Window {
        self.chain.window
    }

    /// The sample of a whole line that leaves the chip with HSOUT's leading edge. It is negative
    /// where HSOUT comes early, as a TVP700x's does with tri-level sync.
    pub const fn hsout(&self) -> i32 {
        self.chain.hsout
    }

    /// A whole line, as the ten-bit codes on the red, green and blue buses.
    ///
    /// Row 0 starts at the leading edge of the source's VSYNC, and sample 0 is the one taken at
    /// the leading edge of its HSYNC, which for tri-level sync is the middle of the pulse. So the
    /// chip's delay does not show here, but in the [`window`](Self::window) and in
    /// [`hsout`](Self::hsout).
    ///
    /// YCbCr 4:4:4 has Cr on red, Y on green and Cb on blue. In 4:2:2, Cb and Cr take turns on a
    /// TVP700x's blue bus or a THC7984's red one, and the third bus reads 0. Double data rate is
    /// given as the same words at single rate.
    pub fn line<'b>(&self, y: u16, buffer: &'b mut [[u16; 3]]) -> &'b mut [[u16; 3]] {
        self.fill(self.whole(y), buffer, |pair| pair)
    }

    /// The part of a line that is inside the active window, as in [`line`](Self::line). Row 0 is
    /// the window's first.
    pub fn active_line<'b>(&self, y: u16, buffer: &'b mut [[u16; 3]]) -> &'b mut [[u16; 3]] {
        self.fill(self.active(y), buffer, |pair| pair)
    }

    /// A whole [`line`](Self::line), as the colours that the [`receiver`](Self::receiver) sees.
    pub fn rgb_line<'b>(&self, y: u16, buffer: &'b mut [[u8; 3]]) -> &'b mut [[u8; 3]] {
        self.fill(self.whole(y), buffer, |pair| self.decode(pair))
    }

    /// An [`active_line`](Self::active_line), as the colours that the
    /// [`receiver`](Self::receiver) sees.
    pub fn active_rgb_line<'b>(&self, y: u16, buffer: &'b mut [[u8; 3]]) -> &'b mut [[u8; 3]] {
        self.fill(self.active(y), buffer, |pair| self.decode(pair))
    }

    fn whole(&self, y: u16) -> Option<Stretch> {
        (y < self.lines()).then_some(Stretch {
            row: y.into(),
            x: 0,
            width: self.samples_per_line(),
        })
    }

    fn active(&self, y: u16) -> Option<Stretch> {
        let (window, timing) = (self.window(), &self.chain.source.timing);
        // A row that neither field fills shows a line of the blanking.
        let blank = i32::from(self.lines()) - 1;
        (y < window.height).then(|| Stretch {
            row: window.row(timing, y).unwrap_or(blank) % i32::from(self.lines()),
            x: window.x.into(),
            width: window.width,
        })
    }

    fn fill<'b, T>(
        &self,
        stretch: Option<Stretch>,
        buffer: &'b mut [T],
        present: impl Fn([[u16; 3]; 2]) -> [T; 2],
    ) -> &'b mut [T] {
        let Some(Stretch { row, x, width }) = stretch else {
            return &mut [];
        };
        let length = buffer.len().min(width.into());
        let line = &mut buffer[..length];
        let mut sampler = Sampler::new(&self.chain, self.picture, row, self.frame);
        // Chroma's pairs are counted from the window's first sample.
        let early = (x - i32::from(self.window().x)).rem_euclid(2);
        let (head, rest) = line.split_at_mut(length.min(early as usize));
        if let [slot] = head {
            let [_, second] = present(sampler.pair(x - 1));
            *slot = second;
        }
        for (slots, x) in rest.chunks_mut(2).zip((x + early..).step_by(2)) {
            for (slot, value) in slots.iter_mut().zip(present(sampler.pair(x))) {
                *slot = value;
            }
        }
        line
    }

    fn decode(&self, mut pair: [[u16; 3]; 2]) -> [[u8; 3]; 2] {
        let receiver = &self.chain.receiver;
        if let Some(format) = self.chain.subsampling {
            let (first, second) = (pair[0][format.bus], pair[1][format.bus]);
            pair = pair.map(|[_, y, _]| match receiver.chroma_order {
                ChromaOrder::CbCr => [second, y, first],
                ChromaOrder::CrCb => [first, y, second],
            });
        }
        pair.map(|codes| receiver.decode(codes))
    }
}

/// Some samples of one row of the frame.
struct Stretch {
    row: i32,
    x: i32,
    width: u16,
}
