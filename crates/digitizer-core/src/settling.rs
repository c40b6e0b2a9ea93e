//! Waiting for a steady source, as `measure` and `detect` do.

use crate::Error;
use digitizer_timing::{Measurement, Reading, Run};

/// What a wait for a steady source does next.
#[derive(Clone, Copy, Debug)]
pub enum Step<'r> {
    /// It is over.
    Steady(&'r Measurement),
    /// Try another way to separate sync, then pause.
    Retune,
    /// Pause.
    Wait,
}

/// Waits, against a timeout, for three readings that agree.
#[derive(Clone, Debug)]
pub struct Settling {
    run: Run,
    left_ms: u32,
    absent: bool,
}

impl Settling {
    const READINGS: u8 = 3;
    /// Three readings so span 100 ms, the longest that a status stays stale on real boards.
    const PAUSE_MS: u32 = 50;

    /// Starts the wait. Only the pauses count towards `timeout_ms`, not the time on the bus.
    pub const fn new(timeout_ms: u32) -> Self {
        Self {
            run: Run::NONE,
            left_ms: timeout_ms,
            absent: true,
        }
    }

    /// Takes a reading.
    pub fn step<'r>(&mut self, reading: &'r Reading) -> Step<'r> {
        self.absent = matches!(reading, Reading::Absent);
        match self.run.add(reading, Some(Self::READINGS)) {
            Some(Reading::Signal(measured)) => Step::Steady(measured),
            Some(Reading::Garbled) => Step::Retune,
            _ => Step::Wait,
        }
    }

    /// The milliseconds to the next reading, or `None` when the time has run out.
    pub fn pause_ms(&mut self) -> Option<u32> {
        let pause = self.left_ms.min(Self::PAUSE_MS);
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
