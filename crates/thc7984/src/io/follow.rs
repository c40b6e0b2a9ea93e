//! Measuring and following the source.

use super::{DelayNs, I2c, Thc7984, flavour};
use crate::regs::{
    DriveStrength, InputSelect, LINE_PERIOD, PeriodControl, PeriodHigh, PortStatus, PowerControl,
    SlicerPower, SyncSelect,
};
use crate::{Catalogue, Error, Event, Input, Measurement, Port, Reading, Rule, Status, status};
use digitizer_bus::driver::{Settling, Step, between, conflict, ratio};

/// The line period must be measured for over 20 ms.
const PERIOD_MS: u32 = 21;

/// How far a line rate from the user is taken to be off, in thousandths.
const USER_PERMILLE: u16 = 10;

/// # Measuring and following the source
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// Reads each port's sync type and the counters, once. It does not measure the line rate,
    /// which takes time, but includes one from [`set_line_rate`](Self::set_line_rate).
    ///
    /// Cancel safe.
    pub async fn status(&mut self) -> Result<Status, Error<I::Error>> {
        self.finish().await?;
        let port = match self.config.input.port() {
            Some(port) => port,
            None => InputSelect::from(self.fetch(InputSelect::ADDRESS).await?).port(),
        };
        let mut bytes = [0; 5];
        self.link
            .read(PortStatus::ADDRESS, &mut bytes)
            .await
            .map_err(Error::Bus)?;
        let permille = if self.line_rate_hz == 0 {
            0
        } else {
            USER_PERMILLE
        };
        Ok(Status::new(&self.config, port, bytes).with_line_rate(self.line_rate_hz, permille))
    }

    /// Gives the line rate, good to 1 %, for a board with no reference clock that times HSYNC
    /// some other way. `detect` and `poll` use it until you change it, or take it back with `None`.
    ///
    /// # Errors
    /// `Refused` outside 1 kHz to 500 kHz.
    pub fn set_line_rate(&mut self, hz: Option<u32>) -> Result<(), Error<I::Error>> {
        if let Some(hz) = hz {
            between(
                Rule::LineRate,
                hz.min(i32::MAX as u32) as i32,
                1_000,
                500_000,
            )?;
        }
        self.line_rate_hz = hz.unwrap_or(0);
        Ok(())
    }

    /// Lets the line period run for 21 ms, stops it, reads it and starts it again. It is `None`
    /// if nothing was counted.
    ///
    /// Cancel safe: the next call starts the measurement again.
    ///
    /// # Errors
    /// `Refused` if the config has no reference clock.
    pub async fn line_rate_hz(
        &mut self,
        delay: &mut impl DelayNs,
    ) -> Result<Option<u32>, Error<I::Error>> {
        let reference_hz = self
            .config
            .reference_hz
            .ok_or(conflict(Rule::NoReference))?;
        self.finish().await?;
        delay.delay_ms(PERIOD_MS).await;
        let hz = status::line_rate(self.read_period().await?, reference_hz);
        Ok((hz != 0).then_some(hz))
    }

    /// Waits for three readings, 50 ms apart, that agree: so allow it 100 ms or more. The line rate comes
    /// from the reference clock, or else from [`set_line_rate`](Self::set_line_rate), or else is
    /// left out.
    ///
    /// Cancel safe.
    ///
    /// # Errors
    /// `NoSignal` or `Unstable` when the time runs out.
    pub async fn measure(
        &mut self,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Measurement, Error<I::Error>> {
        let mut settling = Settling::new(timeout_ms);
        let shortest = if self.config.reference_hz.is_some() {
            PERIOD_MS
        } else {
            0
        };
        let mut pause = shortest;
        loop {
            self.finish().await?;
            if pause != 0 {
                delay.delay_ms(pause).await;
            }
            let reading = self.reading().await?;
            match settling.step(&reading) {
                Step::Steady(measured) => return Ok(*measured),
                Step::Retune => self.retune(),
                Step::Wait => {}
            }
            pause = settling.pause()?.max(shortest);
        }
    }

    /// Follows the source, and returns what is new. Call it every 25 to 100 ms, or
    /// [say how often](crate::Config::with_poll_interval). It never waits, and while nothing
    /// changes it writes only to stop and start the line period.
    ///
    /// It believes a change once [enough polls](Self::set_debounce) agree, and then sets the
    /// mode. A mode that you set yourself stands for as long as it fits. A chip that was reset
    /// behind the driver's back is restored, with your adjustments. The event recorder is left
    /// to [`take_events`](Self::take_events).
    ///
    /// Cancel safe: an event is kept until its writes have succeeded, and is then returned.
    pub async fn poll_with(
        &mut self,
        catalogue: &Catalogue<'_>,
    ) -> Result<Option<Event>, Error<I::Error>> {
        self.finish().await?;
        if let Some(event) = self.follower.take() {
            return Ok(Some(event));
        }
        // R1D may never hold its reset value, and R01 catches a reset just before R1D was written.
        let mut intact = true;
        // R01's top three bits have no documented value.
        for (address, mask) in [
            (PowerControl::ADDRESS, 0x1F),
            (DriveStrength::ADDRESS, 0xFF),
        ] {
            intact &= (self.fetch(address).await? ^ self.shadow.get(address)) & mask == 0;
        }

        if self.follower.witness.convicts(intact) {
            self.doubt_all();
            self.follower.announcer.restored();
        } else if self.rest != 0 {
            self.rest -= 1;
        } else if intact {
            let reading = self.reading().await?;
            self.rest = self.rest.saturating_sub(1);
            if let Some(event) = self.react(catalogue, &reading) {
                return Ok(Some(event));
            }
        }
        self.finish().await?;
        Ok(self.follower.take())
    }

    /// Powers both slicers, looks at both ports after 100 ms, and [selects](Self::set_input) the
    /// first of the board's inputs whose port has its kind of sync. With none, nothing changes.
    ///
    /// Cancel safe: the next call puts the slicers back, or finishes selecting the input.
    pub async fn scan(
        &mut self,
        inputs: &[Input],
        delay: &mut impl DelayNs,
    ) -> Result<Option<Input>, Error<I::Error>> {
        self.finish().await?;
        let both = SlicerPower::RESET.into();
        self.link
            .try_out(&mut self.shadow, SlicerPower::ADDRESS, both)
            .await
            .map_err(Error::Bus)?;
        delay.delay_ms(100).await;
        let ports = self.fetch(PortStatus::ADDRESS).await?;
        let status = Status::new(&self.config, Port::Zero, [ports, 0, 0, 0, 0]);
        let found = inputs.iter().copied().find(|input| {
            [Port::Zero, Port::One].into_iter().any(|port| {
                let present = status.sync_type_on(port);
                input.port().is_none_or(|wanted| wanted == port)
                    && present.is_some()
                    && (input.sync_type().is_none() || input.sync_type() == present)
            })
        });
        let outcome = found.map_or(Ok(()), |input| self.replan(&self.config.with_input(input)));
        self.finish().await?;
        outcome.map(|()| found)
    }

    pub(super) fn polls_per_period(&self) -> u8 {
        let interval = u32::from(self.config.poll_interval_ms);
        self.config
            .reference_hz
            .map_or(0, |_| ratio(PERIOD_MS - 1, interval) as u8 + 1)
    }

    pub(super) fn orient(catalogue: &Catalogue<'_>, measured: Measurement) -> Measurement {
        let frame = Status::as_frame(measured);
        let fits = |measured| catalogue.detect(measured).is_some();
        if measured.is_interlaced() && !fits(&measured) && fits(&frame) {
            frame
        } else {
            measured
        }
    }

    async fn read_period(&mut self) -> Result<u32, Error<I::Error>> {
        self.rest = self.polls_per_period();
        let stop = self.cached::<PeriodControl>().with_running(false).into();
        self.link
            .try_out(&mut self.shadow, PeriodControl::ADDRESS, stop)
            .await
            .map_err(Error::Bus)?;
        let mut bytes = [0; 3];
        self.link
            .read(PeriodHigh::ADDRESS, &mut bytes)
            .await
            .map_err(Error::Bus)?;
        self.finish().await?;
        Ok(LINE_PERIOD.get_from(PeriodHigh::ADDRESS, &bytes))
    }

    async fn reading(&mut self) -> Result<Reading, Error<I::Error>> {
        let mut status = self.status().await?;
        if let (Some(reference_hz), Some(_)) = (self.config.reference_hz, status.sync_type()) {
            status = status.with_period(self.read_period().await?, reference_hz);
        }
        let mis_sliced = status.sync_type().is_some()
            && self.cached::<InputSelect>().sync() == SyncSelect::TriLevel;
        Ok(match status.reading() {
            // A live HSYNC pin hides whether there is sync on green, so the slicing may be at fault.
            Reading::Absent if mis_sliced => Reading::Garbled,
            reading => reading,
        })
    }

    /// Stages what a reading calls for, and returns an event that needs no write.
    fn react(&mut self, catalogue: &Catalogue<'_>, reading: &Reading) -> Option<Event> {
        match self.follower.announcer.observe(reading)? {
            Reading::Absent => None,
            Reading::Garbled => {
                self.retune();
                None
            }
            Reading::Signal(measured) => {
                match self
                    .follower
                    .choose(catalogue, &Self::orient(catalogue, *measured))
                {
                    Ok(mode) => {
                        let outcome = self.stage_mode(&mode);
                        self.follower.staged(&mode, outcome)
                    }
                    Err(event) => Some(event),
                }
            }
        }
    }

    /// Slicing at the pedestal makes nothing of a bi-level source. Slicing above the tip reads both.
    fn retune(&mut self) {
        let select = self.cached::<InputSelect>();
        if select.sync() == SyncSelect::TriLevel {
            self.put(
                InputSelect::ADDRESS,
                select.with_sync(SyncSelect::BiLevel).into(),
            );
            // So that `poll` plans the mode again, even if it is the same.
            self.follower.announcer.look_again();
        }
    }
}
