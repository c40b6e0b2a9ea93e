//! Which timing the divider and the window are meant for, and whether the divider is right.

use super::exam::Exam;
use super::framing::Known;
use super::framing::Offsets;
use super::reference::{MOST_SCALE, Match, Planner, Reference};
use super::source::{Modes, is_television, with_bi_level};
use digitizer_timing::{Measurement, Timing, machines, modes};

/// A line total that is this near the mode's may be the user's own adjustment.
const ADJUSTED_TOTAL: u16 = 8;

/// Finds the reference, and cures a divider that is plainly wrong.
pub(super) fn check<P: Planner>(exam: &mut Exam, planner: &P, known: Known) -> Reference {
    let modes = exam.signal.as_ref().map(Modes::of);
    let Some(image) = exam.image_with(P::DIVIDER) else {
        let [high, low] = P::DIVIDER;
        exam.note(format!("the divider, in {high:02X}h and {low:02X}h, was not read, so the clock and the window are not judged"));
        return Reference::default();
    };
    let search = Search {
        planner,
        known,
        image,
        signal: exam.signal,
        samples: planner.framing(&image, &modes::ALL[0]).samples,
    };
    let reference = match modes {
        Some(modes) => search.by_signal(exam, &modes),
        None => search.by_settings(exam),
    };
    if let Some(Match { mode, extra, .. }) = reference.best().filter(|best| best.extra != 0) {
        exam.note(format!(
            "the divider gives a line {} pixels, where {mode} has {}. Unless you adjusted the line total to suit \
             the source, the picture has the wrong width and vertical bands of blur",
            mode.h_total(),
            mode.h_total().saturating_add_signed(-extra)
        ));
    }
    reference
}

struct Search<'a, P> {
    planner: &'a P,
    known: Known,
    image: [u8; 256],
    signal: Option<Measurement>,
    samples: u16,
}

impl<P: Planner> Search<'_, P> {
    fn by_signal(&self, exam: &mut Exam, modes: &Modes) -> Reference {
        let suited = self.suited(&modes.likely);
        if suited
            .first()
            .is_some_and(|best| !self.known.edges || best.is_same_window())
        {
            return self.reference(suited);
        }
        // Where the sync proves no mode, so many timings are alike that only the very window counts.
        let is_proof = |owner: &Match| modes.sure.is_some() || owner.distance() == 0;
        if let Some(owner) = self.owner(&modes.likely).filter(is_proof) {
            return self.judge_by_owner(exam, &owner);
        }
        let stale = self
            .owner(modes::ALL.as_slice())
            .filter(|owner| owner.offsets.has_same_rows());
        let drawn = self.drawn(None).filter(|_| stale.is_none());
        if suited
            .first()
            .is_some_and(|best| drawn.is_none() || !best.offsets.is_other_timing(best.scale))
        {
            return self.reference(suited);
        }
        let sure = modes.sure.and_then(|mode| self.compare(&mode, None));
        match (sure, drawn) {
            (Some(sure), None) => return self.cure_divider(exam, &sure),
            (Some(sure), Some(_)) => exam.note(format!(
                "the divider and the active window agree on a timing of your own, so they are not judged by {}",
                sure.mode
            )),
            (None, None) => self.note_divider(exam, modes.likely.first()),
            (None, Some(_)) => {}
        }
        Reference {
            matches: Vec::new(),
            drawn,
        }
    }

    /// With no measurement, only a window that agrees with the divider names a mode.
    fn by_settings(&self, exam: &mut Exam) -> Reference {
        let machines = machines::ALL.iter().map(|machine| machine.timing);
        let mut suited = self.suited(&with_bi_level(modes::ALL.iter().copied().chain(machines)));
        if self.known.edges {
            suited.retain(Match::is_same_window);
        } else {
            suited.retain(|found| found.scale == 1 && modes::ALL.contains(&found.mode));
        }
        let least = suited.first().map(Match::distance);
        let mut names: Vec<String> = Vec::new();
        for found in suited
            .iter()
            .filter(|found| Some(found.distance()) == least)
        {
            let name = found.mode.to_string();
            if !names.contains(&name) {
                names.push(name);
            }
        }
        let samples = self.samples;
        exam.note(match names.as_slice() {
            [] => format!("the settings give {samples} samples a line, and are no listed mode's"),
            _ => format!(
                "the settings give {samples} samples a line, and suit {}",
                names.join(" or ")
            ),
        });
        if !self.known.edges {
            suited.clear();
        }
        self.reference(suited)
    }

    /// The window is a likely mode's, and the divider is not.
    fn judge_by_owner(&self, exam: &mut Exam, owner: &Match) -> Reference {
        let (mode, samples, wanted) = (owner.mode, self.samples, owner.samples());
        let is_denser = u32::from(samples) * 20 >= u32::from(wanted) * 21;
        if mode.is_fallback() || is_television(&mode) && is_denser {
            exam.note(format!(
                "a line has {samples} samples, which works, but the active window is for the {wanted} of {mode}. \
                 The picture is too wide for it, so a receiver that goes by the window gets the wrong width"
            ));
            return Reference::default();
        }
        self.cure_divider(exam, owner)
    }

    fn cure_divider(&self, exam: &mut Exam, right: &Match) -> Reference {
        let (mode, samples, total) = (right.mode, self.samples, right.mode.h_total());
        let each = match right.scale {
            1 => String::new(),
            scale => format!(" at {scale} samples each"),
        };
        let how = if samples > right.samples() {
            "wide"
        } else {
            "narrow"
        };
        exam.adopt_whole(&right.planned, P::DIVIDER, format!(
            "the divider gives {samples} samples, but {mode} has {total} pixels in a line{each}, so the picture \
             has the wrong width (too {how}), has vertical bands of blur, and shimmers"
        ));
        let cured = Self {
            image: exam.dump().image(),
            samples: right.samples(),
            ..*self
        };
        let likely = self
            .signal
            .as_ref()
            .map(Modes::of)
            .unwrap_or_default()
            .likely;
        cured.reference(cured.suited(&likely))
    }

    fn note_divider(&self, exam: &mut Exam, best: Option<&Timing>) {
        let is_listed = |mode: &&Timing| modes::ALL.contains(mode);
        if let Some(mode) = best
            .filter(is_listed)
            .filter(|mode| !self.samples.is_multiple_of(mode.h_total()))
        {
            exam.note(format!(
                "a line has {} samples, where {mode} has {} pixels. That changes the picture's width, and is \
                 no fault: the sync does not prove this source's pixel clock",
                self.samples,
                mode.h_total()
            ));
        }
    }

    fn reference(&self, matches: Vec<Match>) -> Reference {
        Reference {
            drawn: self.drawn(matches.first()),
            matches,
        }
    }

    fn compare(&self, mode: &Timing, scale: Option<u16>) -> Option<Match> {
        let planned = self.planner.plan(mode, scale)?;
        let wanted = self.planner.framing(&planned, mode);
        Some(Match {
            mode: *mode,
            extra: 0,
            scale: wanted.samples / mode.h_total(),
            offsets: Offsets::between(
                &self.planner.framing(&self.image, mode),
                &wanted,
                self.known,
            ),
            planned,
        })
    }

    /// The modes that suit the divider, the nearest first.
    fn suited(&self, modes: &[Timing]) -> Vec<Match> {
        let mut matches: Vec<Match> = modes
            .iter()
            // A fallback's porches are not the source's.
            .filter(|mode| self.known.edges || !mode.is_fallback())
            .filter_map(|mode| self.suit(mode))
            .collect();
        matches.sort_by_key(Match::distance);
        matches
    }

    /// A mode suits if its line divides the dump's, or would with a slight adjustment of its total.
    fn suit(&self, mode: &Timing) -> Option<Match> {
        let scale = (self.samples + mode.h_total() / 2) / mode.h_total();
        let total = self
            .samples
            .checked_div(scale)
            .filter(|total| total * scale == self.samples)?;
        if total == mode.h_total() {
            return self.compare(mode, Some(scale));
        }
        let extra = total as i16 - mode.h_total() as i16;
        // No computer's line has an odd number of pixels.
        let is_slight =
            extra.unsigned_abs() <= ADJUSTED_TOTAL && (extra % 2 == 0 || is_television(mode));
        let adjusted = mode.adjusted(extra, 0, 0);
        if !(is_slight && adjusted.h_total() == total && (self.known.edges || self.known.rows)) {
            return None;
        }
        let found = self.compare(&adjusted, Some(scale))?;
        found.is_same_window().then_some(Match { extra, ..found })
    }

    /// The mode whose window the dump has, whatever the divider.
    fn owner(&self, modes: &[Timing]) -> Option<Match> {
        let start = self.planner.framing(&self.image, modes.first()?).start;
        let at_each_scale = |mode: &Timing| {
            let (mode, h) = (*mode, mode.horizontal());
            let most = (start / (h.sync + h.back) + 1).min(MOST_SCALE);
            (1..=most).filter_map(move |scale| self.compare(&mode, Some(scale)))
        };
        let candidates = modes
            .iter()
            .filter(|_| self.known.edges)
            .flat_map(at_each_scale);
        candidates
            .filter(Match::is_same_window)
            .min_by_key(Match::distance)
    }

    /// The timing that the window and HSOUT draw, if that is a sensible one.
    fn drawn(&self, like: Option<&Match>) -> Option<Timing> {
        let like = match like {
            Some(like) => like.clone(),
            None => self.compare(&modes::CTA_720X576_50, Some(1))?,
        };
        let (h, line) = (like.mode.horizontal(), i32::from(self.samples));
        let (seen, wanted) = (
            self.planner.framing(&self.image, &like.mode),
            self.planner.framing(&like.planned, &like.mode),
        );
        let scaled = |pixels: u16| i32::from(pixels) * i32::from(like.scale);
        let start = scaled(h.sync + h.back) + i32::from(seen.start) - i32::from(wanted.start);
        let width = scaled(h.active) + i32::from(seen.width()) - i32::from(wanted.width());
        let is_sensible = start < line / 2 && width > line / 2 && start + width <= line + 8;
        if !(self.known.edges && seen.start < self.samples && is_sensible) {
            return None;
        }
        let share = self.signal.and_then(|signal| signal.h_sync());
        let measured = share.map(|share| i32::from(share) * line / i32::from(Measurement::LINE));
        let sync = match (self.known.hsout, measured) {
            (false, _) if like.samples() == self.samples => scaled(h.sync),
            (false, Some(measured)) => measured,
            (true, Some(measured)) => measured.min(seen.hsout.into()),
            (_, None) => seen.hsout.into(),
        };
        super::porch::line(&like.mode, sync.max(1), start - sync)
    }
}
