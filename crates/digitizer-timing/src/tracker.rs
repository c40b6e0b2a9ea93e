//! Debouncing: from a stream of noisy readings to the few that are news.

use crate::Measurement;
use crate::run::{Run, Summary};

/// One look at a chip's sync status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Reading {
    /// There is no sync.
    Absent,
    /// There is sync, but the counts are no video signal's.
    Garbled,
    /// There is a signal.
    Signal(Measurement),
}

/// What a reading has shown, for the drivers.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// It is exactly the settled one.
    None,
    /// The counts have settled within one of the old ones. That can be another mode.
    Slight,
    /// Another state has settled.
    New,
}

/// Believes a change only when several readings in a row agree on it. It has no clock and does
/// no I/O.
///
/// ```
/// use digitizer_timing::{Measurement, Reading, Tracker};
///
/// let lines = |count| Reading::Signal(Measurement::new(count, false));
/// let mut tracker = Tracker::new(2, 2);
/// assert_eq!(tracker.observe(&lines(750)), None);
/// assert_eq!(tracker.observe(&lines(750)), Some(&lines(750)));
/// assert_eq!(tracker.observe(&Reading::Absent), None); // One bad reading is no loss.
/// assert_eq!(tracker.observe(&lines(751)), None);
/// ```
#[derive(Clone, Debug)]
pub struct Tracker {
    settled: Option<Reading>,
    /// The readings in a row that agree with each other, and not with the settled one.
    run: Run,
    /// How much longer the run must last.
    wait_ms: u16,
    lock: u8,
    loss: u8,
    confidence: Confidence,
}

/// How a settled reading is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Confidence {
    /// Whatever settles next is news, even if it is the same.
    Stale,
    Steady,
    /// A count has flipped and come back, so the next slight change is likely to do so too.
    Flickering,
}

impl Tracker {
    /// The time between the readings that `lock` and `loss` count. Faster ones need more.
    const USUAL_INTERVAL_MS: u16 = 25;
    /// A frame at 50 Hz. The first count of a new source can be of a part of a frame.
    const FRAME_MS: u16 = 20;
    /// The identical readings that a slight change takes, on a steady and on a flickering source.
    const SLIGHT_RUN: u8 = 5;
    const FLICKERING_RUN: u8 = 64;

    /// Believes a signal after `lock` agreeing readings, and the lack of one after `loss`.
    pub const fn new(lock: u8, loss: u8) -> Self {
        Self {
            settled: None,
            run: Run::NONE,
            wait_ms: 0,
            lock,
            loss,
            confidence: Confidence::Stale,
        }
    }

    /// Forgets every reading, so that whatever settles next is news.
    pub const fn forget(&mut self) {
        self.settled = None;
        self.look_again();
    }

    /// Takes a reading, and returns the source's new state once that has settled. Readings that
    /// keep changing settle as [`Reading::Garbled`].
    pub fn observe<'r>(&mut self, reading: &'r Reading) -> Option<&'r Reading> {
        if self.is_near_believed(reading) {
            self.run.clear();
            return None;
        }
        let needed = (self.wait_ms == 0).then_some(self.needed(reading));
        let news = self.run.add(reading, needed)?;
        (self.settled, self.confidence) = (Some(*news), Confidence::Steady);
        Some(news)
    }

    /// The settled reading, unless it is to be looked at again.
    fn believed(&self) -> Option<&Reading> {
        self.settled
            .as_ref()
            .filter(|_| self.confidence != Confidence::Stale)
    }

    fn is_near_believed(&self, reading: &Reading) -> bool {
        self.believed()
            .is_some_and(|old| Summary::of(old).is_near(reading))
    }

    fn needed(&self, reading: &Reading) -> u8 {
        match reading {
            Reading::Absent => self.loss,
            _ => self.lock,
        }
    }
}

/// For the family's drivers, and no part of the stable API.
#[doc(hidden)]
impl Tracker {
    /// Changes how many readings must agree, and looks again.
    pub const fn set_debounce(&mut self, lock: u8, loss: u8) {
        (self.lock, self.loss) = (lock, loss);
        self.look_again();
    }

    /// Makes whatever settles next news, but keeps the settled reading until then.
    pub const fn look_again(&mut self) {
        self.distrust();
        self.run.clear();
    }

    /// Makes whatever settles next news, and lets the present run go on.
    pub const fn distrust(&mut self) {
        self.confidence = Confidence::Stale;
    }

    /// Whether the last two readings agree on a change that has not settled yet.
    pub const fn is_changing(&self) -> bool {
        self.run.length >= 2
    }

    /// The reading that settled last.
    pub const fn settled(&self) -> Option<&Reading> {
        self.settled.as_ref()
    }

    /// Takes a steady reading from elsewhere. Unless it is of the source that has settled
    /// already, it is news when it settles here too.
    pub fn note(&mut self, reading: &Reading) {
        if !self.is_near_believed(reading) {
            self.settled = Some(*reading);
            self.look_again();
        }
    }

    /// As [`observe`](Self::observe), for readings that are `interval_ms` or more apart. A run must
    /// also last long enough, and a slight change is reported too.
    pub fn observe_timed(&mut self, reading: &Reading, interval_ms: u8) -> Option<Change> {
        let now = Summary::of(reading);
        if self.believed().is_some_and(|old| Summary::of(old) == now) {
            if self.run.length != 0 && self.run.start.is_near(reading) {
                self.confidence = Confidence::Flickering;
            }
            (self.run.start, self.wait_ms) = (now, 0);
            self.run.clear();
            return Some(Change::None);
        }

        let slight = self.is_near_believed(reading);
        let agrees = if slight {
            self.run.start == now
        } else {
            self.run.start.is_near(reading)
        };
        self.wait_ms = self.wait_ms.saturating_sub(interval_ms.into());
        if self.run.length == 0 || !agrees {
            self.begin_wait(reading, &now);
            self.run.length = 0;
        }
        if !slight {
            return self.observe(reading).map(|_| Change::New);
        }

        self.run = Run {
            start: now,
            length: self.run.length.saturating_add(1),
            attempts: 0,
        };
        let needed = match self.confidence {
            Confidence::Flickering => Self::FLICKERING_RUN,
            _ => Self::SLIGHT_RUN,
        };
        if self.run.length < needed.max(self.lock) || self.wait_ms != 0 {
            return None;
        }
        (self.settled, self.run.length) = (Some(*reading), 0);
        Some(Change::Slight)
    }

    fn begin_wait(&mut self, reading: &Reading, now: &Summary) {
        let whole = u16::from(self.needed(reading).saturating_sub(1)) * Self::USUAL_INTERVAL_MS;
        self.wait_ms = if self.run.start.is_followed_by_a_new_frame(now) {
            self.wait_ms.max(Self::FRAME_MS).min(whole)
        } else {
            whole
        };
    }
}
