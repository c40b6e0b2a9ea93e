//! Detecting and following the source.

use super::{DelayNs, I2c, Thc7984, flavour};
use crate::{Catalogue, Detection, Error, Event, Measurement, Memory, ModeList, Timing, Wavering};
use digitizer_core::driver::{Listed, Remembering};

/// # Other ways to follow, and looking once
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// [`detect_with`](Self::detect_with) the standard catalogue.
    pub async fn detect(
        &mut self,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Detection<'static>, Error<I::Error>> {
        self.0.detect(&Catalogue::STANDARD, delay, timeout_ms).await
    }

    /// [Measures](Self::measure) the source and identifies it. It does not set the mode.
    ///
    /// # Errors
    /// `NoSignal` or `Unstable` when the time runs out; `UnknownSignal`, with the measurement, if
    /// no mode fits; `Unsupported` if the best one cannot be set.
    pub async fn detect_with<'c>(
        &mut self,
        catalogue: &'c Catalogue<'c>,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Detection<'c>, Error<I::Error>> {
        self.0.detect(catalogue, delay, timeout_ms).await
    }

    /// Waits for three readings, 50 ms apart, that agree, so allow it 100 ms or more.
    /// The line rate comes from the reference clock, or else from
    /// [`set_line_rate`](Self::set_line_rate), or else is left out.
    ///
    /// # Errors
    /// `NoSignal` or `Unstable` when the time runs out.
    pub async fn measure(
        &mut self,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Measurement, Error<I::Error>> {
        self.0.measure(delay, timeout_ms).await
    }

    /// [`poll_with`](Self::poll_with) the standard catalogue.
    pub async fn poll(&mut self) -> Result<Option<Event>, Error<I::Error>> {
        self.0.poll(&Catalogue::STANDARD).await
    }

    /// As [`poll_with`](Self::poll_with), with your settings kept for each source.
    ///
    /// It stores the [adjustments](Self::set_adjustments) and the [mode](Self::set_mode) that you
    /// set for the present source. When a source comes, it applies that source's, or else the
    /// defaults, before it returns the event.
    pub async fn poll_with_memory<const N: usize>(
        &mut self,
        catalogue: &Catalogue<'_>,
        memory: &mut Memory<N>,
    ) -> Result<Option<Event>, Error<I::Error>> {
        self.0.poll(Remembering::new(catalogue, memory)).await
    }

    /// Stores your settings for the source that was last measured, without waiting for the next
    /// [`poll_with_memory`](Self::poll_with_memory). It returns `false` if there is no such source.
    pub fn remember<const N: usize>(&self, memory: &mut Memory<N>) -> bool {
        self.0.state.remember(memory)
    }

    /// Sets how many polls in a row must agree on a signal, and on its loss. Both start at 3. With
    /// a poll interval under 25 ms, a change must also last as long as so many polls of 25 ms do.
    pub const fn set_debounce(&mut self, lock_polls: u8, loss_polls: u8) {
        self.0
            .state
            .follower
            .steadiness
            .set_debounce(lock_polls, loss_polls);
    }

    /// The last steady measurement of the source, until `poll` finds that gone. It can differ
    /// from the mode: many consoles have 263 lines, where 240p has 262.
    pub fn measurement(&self) -> Option<Measurement> {
        self.0.state.measurement()
    }

    /// Whether another mode fitted as well when a source was last identified.
    pub const fn is_ambiguous(&self) -> bool {
        self.0.state.tuning.is_ambiguous
    }

    /// The counts of the source that [`poll`](Self::poll) has seen to waver. It keeps the picture
    /// all the same, but takes a second or two to follow a change in those counts alone.
    pub const fn wavering(&self) -> Wavering {
        self.0.state.follower.steadiness.wavering()
    }
}

/// # Following a list of modes
///
/// These link no planner. Start with `init_listed`, and pass the same list to each.
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// As [`init`](Self::init), with the list's config, which becomes the driver's.
    pub async fn init_listed(&mut self, list: &ModeList) -> Result<(), Error<I::Error>> {
        self.0.init_with(&list.0.config, None, &list.0.idle).await
    }

    /// [Measures](Self::measure) the source, sets the list's best mode for it, and returns that.
    ///
    /// # Errors
    /// `NoSignal` or `Unstable` when the time runs out, and `UnknownSignal` if no mode fits.
    pub async fn detect_listed(
        &mut self,
        list: &ModeList,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Timing, Error<I::Error>> {
        self.0
            .detect_and_set(Listed::new(&list.0), delay, timeout_ms)
            .await
    }

    /// As [`poll_with`](Self::poll_with), among the list's modes. Of two that fit alike it takes
    /// the earlier, whatever mode you have set.
    pub async fn poll_listed(&mut self, list: &ModeList) -> Result<Option<Event>, Error<I::Error>> {
        self.0.poll(Listed::new(&list.0)).await
    }
}
