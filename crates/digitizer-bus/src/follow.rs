//! The state machines under `detect` and `poll`. None has a clock or touches the bus.

use crate::{Error, Refusal, error::Fault};
use digitizer_timing::{Catalogue, Detection, Measurement, Reading, Timing, Tracker};

/// What `poll` reports. `M` is the chip's kind of mode, and `R` its rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event<M, R> {
    /// There is a picture where there was none, and the chip is set up for it.
    SignalFound(M),
    /// The source went straight from one mode to another, and the chip is set up for the new one.
    ModeChanged(M),
    /// There is no usable sync. It is also the first event of an input that has none, or is slow to lock.
    SignalLost,
    /// The source is in a mode that this chip or this configuration cannot take.
    Unsupported {
        /// The mode.
        mode: M,
        /// What stands in its way.
        reason: Refusal<R>,
    },
    /// The source is steady, but is in no mode of the catalogue.
    Unknown(Measurement),
    /// The chip had lost its settings, and has them again.
    Restored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Told {
    Nothing,
    Lost,
    Picture,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Owed {
    Found,
    Changed,
    Lost,
    Restored,
}

/// Decides which events are news, and holds each until the writes that go with it have succeeded.
#[derive(Clone, Debug)]
pub struct Announcer {
    tracker: Tracker,
    told: Told,
    owed: Option<Owed>,
}

impl Default for Announcer {
    fn default() -> Self {
        Self::new()
    }
}

impl Announcer {
    /// Readings that must agree, for lock and for loss, unless the user says otherwise.
    const DEBOUNCE: u8 = 3;

    /// Knows nothing of the source.
    pub const fn new() -> Self {
        Self {
            tracker: Tracker::new(Self::DEBOUNCE, Self::DEBOUNCE),
            told: Told::Nothing,
            owed: None,
        }
    }

    /// Changes how many readings must agree.
    pub const fn set_debounce(&mut self, lock: u8, loss: u8) {
        self.tracker = Tracker::new(lock, loss);
    }

    /// Starts again, as for a new input.
    pub const fn restart(&mut self) {
        self.tracker.forget();
        (self.told, self.owed) = (Told::Nothing, None);
    }

    /// Has the source judged anew, though it may not have changed.
    pub const fn look_again(&mut self) {
        self.tracker.forget();
    }

    /// Takes a reading, and returns the source's new state once that has settled. A loss is noted.
    pub fn observe<'r>(&mut self, reading: &'r Reading) -> Option<&'r Reading> {
        let news = self.tracker.observe(reading)?;
        if !matches!(news, Reading::Signal(_)) && self.told != Told::Lost {
            (self.told, self.owed) = (Told::Lost, Some(Owed::Lost));
        }
        Some(news)
    }

    /// Notes that there is a picture, in a mode that has `changed` or not.
    pub fn picture(&mut self, changed: bool) {
        if self.told != Told::Picture {
            self.owed = Some(Owed::Found);
        } else if changed {
            self.owed = Some(Owed::Changed);
        }
        self.told = Told::Picture;
    }

    /// Notes that there is no picture, though there is a source.
    pub const fn no_picture(&mut self) {
        self.told = Told::Nothing;
    }

    /// Notes that the chip is being restored.
    pub const fn restored(&mut self) {
        self.owed = Some(Owed::Restored);
    }

    /// The event that is due. Call it only when nothing is left to write.
    pub fn take<M, R>(&mut self, mode: Option<M>) -> Option<Event<M, R>> {
        match self.owed.take()? {
            Owed::Found => mode.map(Event::SignalFound),
            Owed::Changed => mode.map(Event::ModeChanged),
            Owed::Lost => Some(Event::SignalLost),
            Owed::Restored => Some(Event::Restored),
        }
    }
}

/// Debounces the sign that a chip was reset, so that one bad read restores nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Witness {
    suspicious: bool,
}

impl Witness {
    /// Has seen nothing.
    pub const NEW: Self = Self { suspicious: false };

    /// Takes whether the chip looks `intact`, and says whether to restore it.
    pub const fn convicts(&mut self, intact: bool) -> bool {
        let twice = self.suspicious && !intact;
        self.suspicious = !intact && !twice;
        twice
    }
}

/// An [`Announcer`] for a chip that is set up for each timing.
#[derive(Clone, Debug, Default)]
pub struct Follower {
    /// The events.
    pub announcer: Announcer,
    /// The sign of a reset.
    pub witness: Witness,
    /// The user set `mode`, and so it stands while it fits.
    chosen: bool,
    mode: Option<Timing>,
}

impl Follower {
    /// Knows no mode.
    pub const fn new() -> Self {
        Self {
            announcer: Announcer::new(),
            witness: Witness::NEW,
            chosen: false,
            mode: None,
        }
    }

    /// The mode that the chip is set up for.
    pub const fn mode(&self) -> Option<&Timing> {
        self.mode.as_ref()
    }

    /// Starts again, as for a new input.
    pub const fn restart(&mut self) {
        self.announcer.restart();
        self.witness = Witness::NEW;
    }

    /// Notes that the user has set a mode.
    pub const fn set_by_user(&mut self, mode: &Timing) {
        self.chosen = true;
        self.mode = Some(*mode);
        self.announcer.look_again();
    }

    /// Notes that the config has changed, and which mode is left. The source is judged anew.
    pub const fn replanned(&mut self, mode: Option<&Timing>) {
        self.mode = mode.copied();
        self.announcer.look_again();
    }

    /// Notes that the chip is no longer set up for a mode.
    pub const fn forget_mode(&mut self) {
        self.mode = None;
        self.announcer.no_picture();
    }

    /// Has `plan` plan a new config, from `defaults`, and returns the image and the mode that it
    /// is for. The mode is kept if it still works. If not, that is an error, unless the input has
    /// changed as well: the new one has a source of its own.
    pub fn replan<E, R, const N: usize>(
        &self,
        same_input: bool,
        defaults: &[u8; N],
        plan: impl Fn(Option<&Timing>, &mut [u8; N]) -> Result<(), Refusal<R>>,
    ) -> Result<([u8; N], Option<Timing>), Error<E, R>> {
        let (mut idle, mut planned) = (*defaults, *defaults);
        plan(None, &mut idle)?;
        match self
            .mode
            .map(|mode| (mode, plan(Some(&mode), &mut planned)))
        {
            Some((mode, Ok(()))) => Ok((planned, Some(mode))),
            Some((mode, Err(reason))) if same_input => Err(Error::Unsupported { mode, reason }),
            _ => Ok((idle, None)),
        }
    }

    /// The timing to set up for a source that has settled, or the event that says there is none.
    // Out of line, so that its stack is free again when the planner runs.
    #[inline(never)]
    pub fn choose<R>(
        &mut self,
        catalogue: &Catalogue<'_>,
        measured: &Measurement,
    ) -> Result<Timing, Event<Timing, R>> {
        if let Some(mode) = &self.mode
            && self.chosen
            && catalogue.allows(mode, measured)
        {
            return Ok(measured.adapt(mode));
        }
        if let Some(found) = catalogue.detect(measured) {
            return Ok(*found.best());
        }
        self.announcer.no_picture();
        Err(Event::Unknown(*measured))
    }

    /// Notes how staging the chosen timing went. A refusal is an event at once.
    pub fn staged<R>(
        &mut self,
        mode: &Timing,
        outcome: Result<(), Refusal<R>>,
    ) -> Option<Event<Timing, R>> {
        if let Err(reason) = outcome {
            self.announcer.no_picture();
            return Some(Event::Unsupported {
                mode: *mode,
                reason,
            });
        }
        let changed = self.mode() != Some(mode);
        self.chosen &= self.mode().is_some_and(|old| old.same_raster(mode));
        self.mode = Some(*mode);
        self.announcer.picture(changed);
        None
    }

    /// See [`Announcer::take`].
    pub fn take<R>(&mut self) -> Option<Event<Timing, R>> {
        self.announcer.take(self.mode)
    }
}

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
    tracker: Tracker,
    left_ms: u32,
    absent: bool,
}

impl Settling {
    /// Three readings so span 100 ms, the longest that a status stays stale on real boards.
    const PAUSE_MS: u32 = 50;

    /// Starts the wait. Only the pauses count towards `timeout_ms`, not the time on the bus.
    pub const fn new(timeout_ms: u32) -> Self {
        Self {
            tracker: Tracker::new(3, 3),
            left_ms: timeout_ms,
            absent: true,
        }
    }

    /// Takes a reading.
    // Out of line, the tracker has the registers to itself, and the wait takes less stack.
    #[inline(never)]
    pub fn step<'r>(&mut self, reading: &'r Reading) -> Step<'r> {
        self.absent = matches!(reading, Reading::Absent);
        match self.tracker.observe(reading) {
            Some(Reading::Signal(measured)) => Step::Steady(measured),
            Some(Reading::Garbled) => {
                self.tracker.forget();
                Step::Retune
            }
            _ => Step::Wait,
        }
    }

    /// The milliseconds to the next reading, or why the wait has failed.
    pub const fn pause<E>(&mut self) -> Result<u32, Fault<E>> {
        if self.left_ms == 0 {
            return Err(if self.absent {
                Fault::NoSignal
            } else {
                Fault::Unstable
            });
        }
        let pause = crate::refusal::min(self.left_ms, Self::PAUSE_MS);
        self.left_ms -= pause;
        Ok(pause)
    }
}

/// Identifies a steady source, and has `check` say whether the chip can take it.
pub fn recognise<'c, E, R>(
    catalogue: &'c Catalogue<'c>,
    measured: &Measurement,
    check: impl FnOnce(&Timing) -> Result<(), Refusal<R>>,
) -> Result<Detection<'c>, Error<E, R>> {
    let Some(found) = catalogue.detect(measured) else {
        return Err(Error::UnknownSignal(*measured));
    };
    match check(found.best()) {
        Ok(()) => Ok(found),
        Err(reason) => Err(Error::Unsupported {
            mode: *found.best(),
            reason,
        }),
    }
}
