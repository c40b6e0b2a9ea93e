//! Waiting for a steady source, as `measure` and `detect` do.

use crate::Error;
use crate::counts::LINES;
use crate::steady::{Gap, Steadiness, Verdict};
use digitizer_timing::{Measurement, Reading};

/// What a wait for a steady source does next.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// It is over.
    Steady(Measurement),
    /// Try another way to separate sync, then pause.
    Retune,
    /// Pause.
    Wait,
}

/// Waits, against a timeout, for a source that can be believed.
#[derive(Clone, Debug)]
pub struct Settling {
    steadiness: Steadiness,
    left_ms: u32,
    absent: bool,
}

impl Settling {
    /// Three readings so span 100 ms, the longest that a status stays stale on real boards.
    const PAUSE_MS: u8 = 50;

    /// Starts the wait. Only the pauses count towards `timeout_ms`, not the time on the bus.
    pub const fn new(timeout_ms: u32) -> Self {
        Self {
            steadiness: Steadiness::NEW,
            left_ms: timeout_ms,
            absent: true,
        }
    }

    /// Takes a reading. When the time has run out, an unsteady source is judged on what there is.
    pub fn step(&mut self, reading: &Reading) -> Step {
        self.absent = matches!(reading, Reading::Absent);
        let verdict = self.steadiness.acquire(reading, Self::PAUSE_MS);
        let found = match verdict {
            Verdict::Garbled { .. } => return Step::Retune,
            Verdict::New | Verdict::Same if !self.is_in_doubt() => {
                self.steadiness.source().copied()
            }
            _ if self.left_ms == 0 && !self.absent => self.steadiness.best_guess(),
            _ => None,
        };
        found.map_or(Step::Wait, Step::Steady)
    }

    /// Whether the source has had no survey, though it wavers or its line count has stepped. A poll
    /// can correct a count that was believed too soon, but this answer is the last.
    fn is_in_doubt(&self) -> bool {
        let Steadiness {
            steps, used, shown, ..
        } = &self.steadiness;
        shown.surveys == 0 && (steps[LINES] > 0 || used.contains(&Gap::Waver))
    }

    /// The milliseconds to the next reading, or `None` when the time has run out.
    pub fn pause_ms(&mut self) -> Option<u32> {
        let pause = self.left_ms.min(Self::PAUSE_MS.into());
        self.left_ms -= pause;
        (pause != 0).then_some(pause)
    }

    /// Why the time ran out.
    pub const fn failure<E, R>(&self) -> Error<E, R> {
        if self.absent {
            Error::NoSignal
        } else {
            Error::Unstable
        }
    }
}
