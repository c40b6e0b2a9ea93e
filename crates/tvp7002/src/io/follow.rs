//! Measuring and following the source.

use super::{DelayNs, I2c, Tvp700x, flavour};
use crate::config::overrides::SEPARATOR;
use crate::regs::{
    LineTolerance, LinesLow, OutputPins, PreCoast, SeparatorThreshold, SyncMux, SyncStatus,
    VideoMux,
};
use crate::{
    Catalogue, Error, Event, Input, Measurement, Reading, Rule, Status, SyncType, Timing, Variant,
    plan,
};
use digitizer_bus::driver::{Fault, Settling, Step, between, conflict};

/// # Measuring and following the source
#[flavour]
impl<I: I2c, V: Variant> Tvp700x<I, V> {
    /// Reads the sync activity and the counters, once, in 13 bytes.
    ///
    /// Cancel safe.
    pub async fn status(&mut self) -> Result<Status, Error<I::Error>> {
        let (sync, counts) = self.look().await?;
        Ok(Status::new(&self.config, sync, counts))
    }

    /// Waits for three readings, 50 ms apart, that agree: so allow it 100 ms or more. If composite sync
    /// gives an absurd count, it tries other separator thresholds, for 150 ms each.
    ///
    /// Cancel safe.
    ///
    /// # Errors
    /// `NoSignal` or `Unstable` when the time runs out.
    // Out of line, so that its stack is free again when `detect` runs the planner.
    #[inline(never)]
    pub async fn measure(
        &mut self,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Measurement, Error<I::Error>> {
        let (mut settling, threshold) = (
            Settling::new(timeout_ms),
            self.cached::<SeparatorThreshold>(),
        );
        loop {
            let (sync, counts) = self.look().await?;
            let reading = Status::new(&self.config, sync, counts).reading();
            match settling.step(&reading) {
                Step::Steady(measured) => return Ok(*measured),
                Step::Retune => self.retune(),
                Step::Wait => {}
            }
            let pause = settling.pause();
            if pause.is_err() && self.mode().is_some() {
                // No other threshold did better than the running mode's own.
                self.put(SeparatorThreshold::ADDRESS, threshold.into());
            }
            self.catch_up().await?;
            delay.delay_ms(pause?).await;
        }
    }

    /// Follows the source, and returns what is new. Call it every 20 to 100 ms. It never waits,
    /// and while nothing changes it reads 16 bytes and writes none.
    ///
    /// It believes a change once [enough polls](Self::set_debounce) agree, and then sets the
    /// mode. A mode that you set yourself stands for as long as it fits. A chip that was reset
    /// behind the driver's back is restored, with your adjustments.
    ///
    /// Cancel safe: an event is kept until its writes have succeeded, and is then returned.
    pub async fn poll_with(
        &mut self,
        catalogue: &Catalogue<'_>,
    ) -> Result<Option<Event>, Error<I::Error>> {
        self.catch_up().await?;
        if let Some(event) = self.follower.take() {
            return Ok(Some(event));
        }
        // Borrowed, and unwrapped only afterwards, since `?` would copy the measurement.
        let news = self.watch().await;
        if let Ok(Some(measured)) = &news {
            let event = match &self.follower.choose(catalogue, measured) {
                Ok(mode) => {
                    let outcome = self.stage_mode(mode);
                    self.follower.staged(mode, outcome)
                }
                Err(event) => Some(*event),
            };
            // Such an event needs no write.
            if event.is_some() {
                return Ok(event);
            }
        }
        news?;
        self.catch_up().await?;
        Ok(self.follower.take())
    }

    /// Looks at each of the board's inputs in turn, for 100 ms, and [selects](Self::set_input)
    /// the first that has the sync it should. With none, the old input is put back. List a
    /// five-wire input before a four-wire one on the same pins, since it passes for both.
    ///
    /// Cancel safe: the next call puts the old input back, or finishes selecting the new.
    pub async fn scan(
        &mut self,
        inputs: &[Input],
        delay: &mut impl DelayNs,
    ) -> Result<Option<Input>, Error<I::Error>> {
        self.catch_up().await?;
        let mut found = None;
        for input in inputs {
            let pair = input.sync_pair();
            let pins = self.cached::<SyncMux>().with_hsync(pair).with_vsync(pair);
            for (address, value) in [
                (VideoMux::ADDRESS, input.mux.into()),
                (SyncMux::ADDRESS, pins.into()),
            ] {
                self.link
                    .try_out(&mut self.shadow, address, value)
                    .await
                    .map_err(Error::Bus)?;
            }
            self.resync = true;
            delay.delay_ms(100).await;
            if Status::is_active(
                self.fetch(SyncStatus::ADDRESS).await?.into(),
                input.sync_type(),
            ) {
                self.replan(&self.config.with_input(*input))?;
                found = Some(*input);
                break;
            }
        }
        self.catch_up().await?;
        Ok(found)
    }

    /// Works out the internal reference's frequency from a source that is known to be in `mode`,
    /// measures with it from here on, and returns it in Hz. Keep it for
    /// [`Config::with_internal_reference`](crate::Config::with_internal_reference). The slower
    /// the mode's lines, the finer the result.
    ///
    /// Cancel safe.
    ///
    /// # Errors
    /// As [`measure`](Self::measure); `UnknownSignal` if the line count is not the mode's; and
    /// `Refused` on an external reference, or if the result is outside 5 to 7.5 MHz.
    pub async fn calibrate_reference(
        &mut self,
        mode: &Timing,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<u32, Error<I::Error>> {
        if self.config.has_external_reference() {
            return Err(conflict(Rule::InternalReference).into());
        }
        let measured = self.measure(delay, timeout_ms).await?;
        if measured.lines().abs_diff(mode.v_total()) > 1
            || measured.is_interlaced() != mode.is_interlaced()
        {
            return Err(Error::UnknownSignal(measured));
        }
        // The count was rounded down, so the truth is half a count higher on average.
        let clocks = digitizer_bus::driver::ratio(
            self.config.reference().0,
            measured.line_rate_hz().unwrap_or(0),
        );
        let hz = (2 * clocks + 1).saturating_mul(mode.line_rate_hz()) / 2;
        between(Rule::ReferenceClock, hz as i32, 5_000_000, 7_500_000)?;
        self.config = self.config.with_internal_reference(hz);
        self.follower.announcer.look_again();
        Ok(hz)
    }

    pub(super) const fn orient(_: &Catalogue<'_>, measured: Measurement) -> Measurement {
        measured
    }

    /// Sends what is owed, and reads the sync activity and the counters.
    async fn look(&mut self) -> Result<(SyncStatus, [u8; 6]), Fault<I::Error>> {
        self.catch_up().await?;
        let (mut sync, mut counts) = ([0], [0; 6]);
        self.link
            .read(SyncStatus::ADDRESS, &mut sync)
            .await
            .map_err(Fault::Bus)?;
        self.link
            .read(LinesLow::ADDRESS, &mut counts)
            .await
            .map_err(Fault::Bus)?;
        Ok((sync[0].into(), counts))
    }

    /// Looks at the chip for `poll`. It returns a source that has just settled, and stages what any
    /// other news calls for.
    // Out of line, so that its stack is free again when the planner runs.
    #[inline(never)]
    async fn watch(&mut self) -> Result<Option<Measurement>, Fault<I::Error>> {
        // Each run takes in a neighbour that the driver moves off its reset value.
        let (mut early, mut late) = ([0; 3], [0; 7]);
        self.link
            .read(PreCoast::ADDRESS, &mut early)
            .await
            .map_err(Fault::Bus)?;
        self.link
            .read(LinesLow::ADDRESS, &mut late)
            .await
            .map_err(Fault::Bus)?;
        let ([coast, _, sync], [counts @ .., tolerance]) = (early, late);
        let ours = self.cached::<LineTolerance>();
        let mut intact = (self.cached::<PreCoast>(), ours) == (coast.into(), tolerance.into());
        if ours == LineTolerance::RESET {
            // A mode change may rewrite the coast, so it cannot be the only witness.
            let mut pins = [0];
            self.link
                .read(OutputPins::ADDRESS, &mut pins)
                .await
                .map_err(Fault::Bus)?;
            intact &= self.cached::<OutputPins>() == pins[0].into();
        }

        if self.follower.witness.convicts(intact) {
            self.doubt_all();
            // That selects the input again.
            self.resync = true;
            self.follower.announcer.restored();
        } else if intact {
            let reading = Status::new(&self.config, sync.into(), counts).reading();
            match self.follower.announcer.observe(&reading) {
                Some(Reading::Signal(measured)) => return Ok(Some(*measured)),
                Some(Reading::Absent) => self.resync = true,
                Some(Reading::Garbled) => self.retune(),
                None => {}
            }
        }
        Ok(None)
    }

    fn retune(&mut self) {
        if self.config.input.sync_type() != SyncType::Separate
            && !self.config.overrides.has(SEPARATOR)
        {
            let next = plan::next_separator(self.cached::<SeparatorThreshold>().clocks());
            self.put(SeparatorThreshold::ADDRESS, next);
            // So that `poll` tries on, or plans the mode again, even if it is the same.
            self.follower.announcer.look_again();
        }
    }
}
