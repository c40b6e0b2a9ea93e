//! How colours become voltages in a source, and how codes become colours in a receiver.

use crate::Timing;
use digitizer_regs::tvp700x::ChromaOrder;

/// What three wires, or three output buses, carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Red, green and blue.
    Rgb,
    /// Luma and colour differences, with the weights of ITU-R BT.601.
    Bt601,
    /// Luma and colour differences, with the weights of ITU-R BT.709.
    Bt709,
}

impl Encoding {
    /// The usual YPbPr for a timing: BT.601 up to 576 lines or for 625-line television, and
    /// BT.709 above.
    pub const fn component(timing: &Timing) -> Self {
        let is_television = timing.v_total() <= 626 && timing.line_rate_hz() < 33_000;
        if timing.vertical().active <= 576 || is_television {
            Self::Bt601
        } else {
            Self::Bt709
        }
    }

    /// What a receiver makes of it. 4:2:2 can only be YCbCr.
    pub(crate) const fn as_sent(self, timing: &Timing, subsampled: bool) -> Self {
        match self {
            Self::Rgb if subsampled => Self::component(timing),
            _ => self,
        }
    }

    /// The shares of red, green and blue in luma.
    const fn weights(self) -> Option<[f32; 3]> {
        match self {
            Self::Rgb => None,
            Self::Bt601 => Some([0.299, 0.587, 0.114]),
            Self::Bt709 => Some([0.2126, 0.7152, 0.0722]),
        }
    }

    /// The levels of R, G and B, or of Pr, Y and Pb, where white is 1.
    pub(crate) fn encode(self, color: [u8; 3]) -> [f32; 3] {
        let [r, g, b] = color.map(|code| f32::from(code) * (1.0 / 255.0));
        let Some([kr, kg, kb]) = self.weights() else {
            return [r, g, b];
        };
        let y = kr * r + kg * g + kb * b;
        [0.5 * (r - y) / (1.0 - kr), y, 0.5 * (b - y) / (1.0 - kb)]
    }
}

/// The codes that a receiver takes for black and for white.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Levels {
    /// 0 and 1023.
    Full,
    /// 4 and 1019.
    Extended,
    /// 64 and 940, with chroma from 64 to 960.
    Studio,
}

impl Levels {
    /// The lowest code, and the highest codes of luma and of chroma.
    pub(crate) const fn limits(self) -> (f32, f32, f32) {
        match self {
            Self::Full => (0.0, 1023.0, 1023.0),
            Self::Extended => (4.0, 1019.0, 1019.0),
            Self::Studio => (64.0, 940.0, 960.0),
        }
    }
}

/// How the device after the chip reads its codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Receiver {
    /// What it takes the buses to carry.
    pub encoding: Encoding,
    /// Its black and white.
    pub levels: Levels,
    /// The chroma sample that it expects first in a 4:2:2 window.
    pub chroma_order: ChromaOrder,
}

impl Receiver {
    /// The colour of the codes R, G and B, or Cr, Y and Cb.
    pub(crate) fn decode(&self, codes: [u16; 3]) -> [u8; 3] {
        let (black, white, top) = self.levels.limits();
        let level = |code| (f32::from(code) - black) / (white - black);
        let difference = |code| (f32::from(code) - 512.0) / (top - black);
        let color = match self.encoding.weights() {
            None => codes.map(level),
            Some([kr, kg, kb]) => {
                let y = level(codes[1]);
                let r = y + 2.0 * (1.0 - kr) * difference(codes[0]);
                let b = y + 2.0 * (1.0 - kb) * difference(codes[2]);
                [r, (y - kr * r - kb * b) / kg, b]
            }
        };
        // The cast saturates.
        color.map(|level| (255.0 * level + 0.5) as u8)
    }
}
