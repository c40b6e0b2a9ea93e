//! The lit part of a picture, among the source's pixels.

use crate::total::Choice;
use crate::{Evidence, PIXEL, SAMPLE, div, scale};

/// Where the picture lies, in the source's pixels and lines from the leading edges of its syncs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Window {
    /// The first column.
    pub x: u16,
    /// The first line.
    pub y: u16,
    /// How many columns there are.
    pub width: u16,
    /// How many lines there are.
    pub height: u16,
    /// Whether a background or a frame shows these borders. If not, as with black margins, this is
    /// the window of a known mode that holds all that is lit, or else just what is lit.
    pub is_filled: bool,
}

/// A place in a capture, as 256ths of a pixel after the sync's edge.
pub(crate) fn in_pixels(capture: &Evidence, place: u32, total: u32) -> u32 {
    scale(
        place * (PIXEL / SAMPLE) + u32::from(capture.phase),
        total,
        u32::from(capture.samples) * PIXEL,
    )
}

/// How far some boundary of the grid is after the sync's edge.
pub(crate) fn boundary(choice: &Choice) -> u32 {
    // The grid was fitted at the capture's own total, so it is surest in the middle of the line.
    let drift = (choice.grid.total as i32 - choice.total as i32) / 2;
    (in_pixels(choice.capture, 0, choice.total) + u32::from(choice.grid.offset) + PIXEL)
        .wrapping_add_signed(-drift)
}

/// What is brighter than the blanking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Lit {
    /// In 256ths of a pixel after the sync's edge.
    left: u32,
    right: u32,
    /// How late the pixels' boundaries are. Up to half a pixel is left to the phase.
    pub(crate) delay: i8,
    top: u16,
    bottom: u16,
    is_filled: bool,
}

impl Lit {
    /// `None` unless the captures agree on it.
    pub(crate) fn of(captures: &[Evidence], choice: &Choice, repeats: u32) -> Option<Self> {
        let (total, borders) = (choice.total * repeats, choice.capture.borders?);
        let place = |capture: &Evidence, side: u32| in_pixels(capture, side, total);
        let (left, right) = (
            place(choice.capture, borders.left),
            place(choice.capture, borders.right),
        );
        let (mut lefts, mut rights) = (0, 0);
        for capture in captures {
            let other = capture.borders?;
            let (other_left, other_right) =
                (place(capture, other.left), place(capture, other.right));
            // Each capture may have a phase of its own, and the lines that it studies may be others.
            let slack = 2 * PIXEL + div(total, capture.samples.into());
            let sideways = left.abs_diff(other_left).max(right.abs_diff(other_right));
            let upright = borders
                .top
                .abs_diff(other.top)
                .max(borders.bottom.abs_diff(other.bottom));
            if sideways > slack || upright > 1 {
                return None;
            }
            (lefts, rights) = (lefts + other_left, rights + other_right);
        }
        // With about a sample to a pixel, one capture can be half a pixel out.
        let is_rough = total > u32::from(choice.capture.samples) * PIXEL / 4 * 3
            && choice.capture.is_phase_known;
        let mean = |sum, own| {
            if is_rough {
                div(sum, captures.len() as u32)
            } else {
                own
            }
        };
        Some(Self {
            left: mean(lefts, left),
            right: mean(rights, right),
            delay: (boundary(choice) * repeats) as u8 as i8,
            top: borders.top,
            bottom: borders.bottom,
            is_filled: borders.is_filled,
        })
    }

    pub(crate) const fn window(&self) -> Window {
        let (x, end) = (self.column(self.left), self.column(self.right));
        Window {
            x,
            y: self.top,
            width: end - x,
            height: self.bottom - self.top + 1,
            is_filled: self.is_filled,
        }
    }

    const fn column(&self, side: u32) -> u16 {
        ((side + PIXEL / 2).saturating_add_signed(-(self.delay as i32)) / PIXEL) as u16
    }
}
