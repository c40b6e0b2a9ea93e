//! What a source shows.

use core::fmt;
use core::panic::RefUnwindSafe;

/// An image for a [`Source`](crate::Source) to show.
///
/// Any function from a column and a row to a colour is one.
pub trait Picture {
    /// The red, green and blue of a pixel, from 0 for black to 255 for white. `size` is the
    /// source's width and height, and `x` and `y` are always inside it.
    fn pixel(&self, x: u16, y: u16, size: (u16, u16)) -> [u8; 3];
}

impl<F: Fn(u16, u16) -> [u8; 3]> Picture for F {
    fn pixel(&self, x: u16, y: u16, _: (u16, u16)) -> [u8; 3] {
        self(x, y)
    }
}

/// The picture that a source shows unless it is given another.
///
/// A white frame, one pixel wide, lies on the picture's edge, and the seven pixels inside it are
/// black. The rest holds, from the top:
///
/// - for half of its height, eight bars at full strength: white, yellow, cyan, green, magenta,
///   red, blue and black;
/// - for a quarter, a ramp from black to white;
/// - for a quarter, stripes one pixel wide, which are white in the even columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TestCard;

const BLACK: [u8; 3] = [0; 3];
const WHITE: [u8; 3] = [255; 3];

impl Picture for TestCard {
    fn pixel(&self, x: u16, y: u16, (width, height): (u16, u16)) -> [u8; 3] {
        /// The frame and the black inside it.
        const BORDER: u16 = 8;
        const BARS: [[u8; 3]; 8] = [
            WHITE,
            [255, 255, 0],
            [0, 255, 255],
            [0, 255, 0],
            [255, 0, 255],
            [255, 0, 0],
            [0, 0, 255],
            BLACK,
        ];
        if x >= width || y >= height {
            return BLACK;
        }
        match x.min(width - 1 - x).min(y).min(height - 1 - y) {
            0 => return WHITE,
            1..BORDER => return BLACK,
            _ => {}
        }
        let [column, row, columns, rows] = [
            x - BORDER,
            y - BORDER,
            width - 2 * BORDER,
            height - 2 * BORDER,
        ]
        .map(u32::from);
        if 2 * row < rows {
            BARS[(8 * column / columns) as usize]
        } else if 4 * row < 3 * rows {
            [(256 * column / columns) as u8; 3]
        } else if x.is_multiple_of(2) {
            WHITE
        } else {
            BLACK
        }
    }
}

/// A user's picture inside a source. Two are equal if they are the same object.
#[derive(Clone, Copy)]
pub(crate) struct Shared(pub(crate) &'static (dyn Picture + Sync + RefUnwindSafe));

impl PartialEq for Shared {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.0, other.0)
    }
}

impl Eq for Shared {}

impl fmt::Debug for Shared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Picture")
    }
}
