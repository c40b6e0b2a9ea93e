//! What a reading calls for, and which events are due. It has no clock and touches no bus.

use crate::Event;
use digitizer_timing::{Change, Measurement, Reading, Tracker};

/// Readings that must agree, for lock and for loss, unless the user says otherwise.
const DEBOUNCE: u8 = 3;

/// A source with no picture is identified again after this many polls, as the catalogue may have
/// changed. Not at every poll, since a search of the formulas takes milliseconds.
const RETRY_POLLS: u8 = 16;

/// What the user has been told, or is about to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reported {
    Nothing,
    SignalLost,
    Picture,
    /// The source is unknown or unsupported.
    NoPicture,
}

/// An event that waits for its writes to succeed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pending {
    SignalFound,
    ModeChanged,
    SignalLost,
    Restored,
}

/// What a driver does about a reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// A source has settled: identify it, and set the chip up.
    SetUp,
    /// The counts have moved a little: identify the source, and set the chip up if that is
    /// another mode.
    Review,
    /// The sync has gone.
    Absent,
    /// The counts make no sense: try another way to separate sync.
    Retune,
}

/// Follows a source from reading to reading.
#[derive(Clone, Debug)]
pub struct Follower {
    tracker: Tracker,
    reported: Reported,
    pending: Option<Pending>,
    polls_without_picture: u8,
    reset_suspected: bool,
}

impl Default for Follower {
    fn default() -> Self {
        Self::new()
    }
}

impl Follower {
    /// Knows nothing of the source.
    pub const fn new() -> Self {
        Self {
            tracker: Tracker::new(DEBOUNCE, DEBOUNCE),
            reported: Reported::Nothing,
            pending: None,
            polls_without_picture: 0,
            reset_suspected: false,
        }
    }

    /// Changes how many readings must agree.
    pub const fn set_debounce(&mut self, lock: u8, loss: u8) {
        self.tracker.set_debounce(lock, loss);
    }

    /// Starts again, as for a new input.
    pub const fn restart(&mut self) {
        self.tracker.forget();
        (self.reported, self.pending) = (Reported::Nothing, None);
    }

    /// Has the source identified anew, though it may not have changed.
    pub const fn look_again(&mut self) {
        self.tracker.look_again();
    }

    /// As [`look_again`](Self::look_again), but the readings so far still count.
    pub const fn distrust(&mut self) {
        self.tracker.distrust();
    }

    /// The last steady measurement, unless the signal has been lost since.
    pub const fn measurement(&self) -> Option<&Measurement> {
        match self.tracker.settled() {
            Some(Reading::Signal(measured)) => Some(measured),
            _ => None,
        }
    }

    /// Keeps a steady reading that was taken outside `poll`.
    pub fn note_reading(&mut self, reading: &Reading) {
        self.tracker.note(reading);
    }

    /// Takes a reading, `interval_ms` or more after the one before.
    pub fn observe(&mut self, reading: &Reading, interval_ms: u8) -> Option<Next> {
        let change = self.tracker.observe_timed(reading, interval_ms)?;
        match (change, self.reported) {
            (Change::New, _) => Some(self.settled()),
            (Change::Slight, Reported::Picture) => Some(Next::Review),
            (_, Reported::NoPicture) => {
                self.polls_without_picture = (self.polls_without_picture + 1) % RETRY_POLLS;
                (self.polls_without_picture == 0).then_some(Next::SetUp)
            }
            _ => None,
        }
    }

    fn settled(&mut self) -> Next {
        let next = match self.tracker.settled() {
            Some(Reading::Signal(_)) => Next::SetUp,
            Some(Reading::Garbled) => Next::Retune,
            _ => Next::Absent,
        };
        if next != Next::SetUp && self.reported != Reported::SignalLost {
            (self.reported, self.pending) = (Reported::SignalLost, Some(Pending::SignalLost));
        } else if self.reported == Reported::NoPicture {
            // If this source gives no picture either, that is news too.
            self.reported = Reported::Nothing;
        }
        next
    }

    /// Whether the last two readings agree on a change that has not settled yet.
    pub const fn is_changing(&self) -> bool {
        self.tracker.is_changing()
    }

    /// Whether the chip is set up for the source.
    pub fn has_picture(&self) -> bool {
        self.reported == Reported::Picture
    }

    /// Notes that there is a picture, in a mode that has `changed` or not.
    pub fn note_picture(&mut self, changed: bool) {
        if self.reported != Reported::Picture {
            self.pending = Some(Pending::SignalFound);
        } else if changed {
            self.pending = Some(Pending::ModeChanged);
        }
        self.reported = Reported::Picture;
    }

    /// Notes that the source gives no picture, and says whether that has yet to be reported.
    pub fn note_no_picture(&mut self) -> bool {
        core::mem::replace(&mut self.reported, Reported::NoPicture) != Reported::NoPicture
    }

    /// Notes that the user has taken the chip out of its mode. It is left alone until the
    /// source changes.
    pub const fn note_no_mode(&mut self) {
        self.reported = Reported::Nothing;
    }

    /// Takes whether the chip shows signs of a reset, and says whether to restore it. That takes
    /// two such polls in a row, so that one bad read restores nothing.
    pub const fn is_reset_confirmed(&mut self, looks_reset: bool) -> bool {
        let confirmed = looks_reset && self.reset_suspected;
        self.reset_suspected = looks_reset && !confirmed;
        confirmed
    }

    /// Notes that the chip is being restored.
    pub fn note_restored(&mut self) {
        self.pending.get_or_insert(Pending::Restored);
    }

    /// The event that is due. Call it only when nothing is left to write.
    pub fn take_event<M: Copy, R>(&mut self, mode: Option<&M>) -> Option<Event<M, R>> {
        match self.pending.take()? {
            Pending::SignalFound => mode.copied().map(Event::SignalFound),
            Pending::ModeChanged => mode.copied().map(Event::ModeChanged),
            Pending::SignalLost => Some(Event::SignalLost),
            Pending::Restored => Some(Event::Restored),
        }
    }
}
