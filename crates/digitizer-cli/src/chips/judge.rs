//! Which mode a digitizer's dump is judged by.

use super::findings::Diagnosis;
use crate::candidate::candidates;
use digitizer_timing::{Catalogue, Measurement, Timing, modes};

/// The active window that the registers set.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    /// Samples from HSYNC's leading edge. Either may have wrapped around the line.
    pub start: i32,
    pub end: i32,
    /// The vertical front porch.
    pub front: Option<u8>,
}

impl Window {
    /// Whether it is the mode's, at so many samples a pixel.
    fn is_of(&self, mode: &Timing, scale: i32) -> bool {
        let (h, total) = (mode.horizontal(), i32::from(mode.h_total()) * scale);
        // Embedded sync adds four samples at the end.
        let near =
            |at: i32, pixels: u16| (at - i32::from(pixels) * scale + 2).rem_euclid(total) <= 8;
        // A tri-level pulse's first half comes on top, where the chip counts from its start.
        let halves = [h.sync, h.sync << u8::from(mode.is_tri_level())];
        halves
            .into_iter()
            .any(|sync| near(self.start, sync + h.back) && near(self.end, sync + h.back + h.active))
    }

    /// Whether it was left by another standard mode, whose line has so many samples.
    fn is_stale(&self, samples: u16) -> bool {
        modes::ALL.iter().any(|mode| {
            samples.is_multiple_of(mode.h_total())
                && self
                    .front
                    .is_none_or(|lines| u16::from(lines) == mode.vertical().front)
                && self.is_of(mode, (samples / mode.h_total()).into())
        })
    }
}

impl Diagnosis {
    pub(super) fn identify(&mut self, measured: Measurement) {
        self.candidates = candidates(&Catalogue::STANDARD.with_inference(), &measured);
        self.signal = Some(measured);
    }

    /// The modes that the source may well be in and that the divider suits.
    pub(super) fn suited(&self, suits: impl Fn(u16) -> bool) -> Vec<Timing> {
        let likely = self
            .candidates
            .iter()
            .filter(|candidate| candidate.tied || candidate.inferred);
        likely
            .filter(|candidate| suits(candidate.h_total))
            .filter_map(|candidate| candidate.timing)
            .collect()
    }

    /// The mode to judge a line of so many samples by. There is none if the window shows a timing
    /// of the user's own: it fits the line, and is no standard mode's.
    pub(super) fn judge(&mut self, samples: u16, window: Option<Window>) -> Option<Timing> {
        let (standard, line) = (self.standard()?, i32::from(samples));
        let is_own = |window: Window| {
            let width = (window.end - window.start).rem_euclid(line.max(1));
            // An end that has wrapped shows only the front porch, which two timings can share.
            let is_usual = |mode: &Timing| {
                mode.horizontal().active != standard.horizontal().active
                    && i32::from(mode.horizontal().active) == width
            };
            window.start < line / 2
                && window.end <= line + 8
                && width > line / 2
                && (window.end < 0 && modes::ALL.iter().any(is_usual)
                    || !(1..=16).any(|scale| window.is_of(&standard, scale)))
                && !window.is_stale(samples)
        };
        if !window.is_some_and(is_own) {
            return Some(standard);
        }
        if self
            .suited(|total| samples.is_multiple_of(total))
            .is_empty()
        {
            self.notes.push(format!("the divider and the active window agree on a timing of your own, so they are not judged by {standard}"));
        }
        None
    }

    /// Notes bottom clamps where the dump cannot tell RGB from YPbPr.
    pub(super) fn note_bottom_clamps(&mut self, cure: &str) {
        self.notes.push(format!("the clamps suit RGB with sync on green. If the source is YPbPr, the picture is green: {cure}"));
    }

    /// The best mode, if it is sure enough to call a divider wrong. An inferred mode is a guess,
    /// and consoles have dot clocks of their own.
    pub(super) fn standard(&self) -> Option<Timing> {
        let best = self
            .candidates
            .first()
            .filter(|best| !best.inferred && best.v_total >= 400);
        best.and_then(|best| best.timing)
    }
}
