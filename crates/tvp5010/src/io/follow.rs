//! The status, and following the source.

use super::{DelayNs, I2c, Tvp5010, flavour};
use crate::regs::{ConverterSelect, InputSelect, LockStatus, OperationMode};
use crate::{Error, Event, Input, Mode, Plan, Standard, Status, status};
use digitizer_bus::driver::{Settling, Step};
use digitizer_timing::Reading;

/// # Measuring and following the source
#[flavour]
impl<I: I2c> Tvp5010<I> {
    /// Reads the four status registers. This alone clears [`lost_lock`](Status::lost_lock).
    ///
    /// Cancel safe: no lost lock is forgotten.
    pub async fn status(&mut self) -> Result<Status, Error<I::Error>> {
        self.finish().await?;
        let mut bytes = [0; 4];
        for (byte, address) in bytes.iter_mut().zip(LockStatus::ADDRESS..=u8::MAX) {
            *byte = self.fetch(address).await?;
        }
        self.lost_lock = false;
        Ok(Status::new(&self.config, bytes))
    }

    /// The standard that [`poll`](Self::poll) is following.
    pub const fn mode(&self) -> Option<&Mode> {
        self.mode.as_ref()
    }

    /// Waits for horizontal and vertical lock, and for three readings, 50 ms apart, that agree on
    /// the standard. A source with no colour passes.
    ///
    /// Cancel safe.
    ///
    /// # Errors
    /// `NoSignal` when the time runs out with no lock, or `Unstable` with only some.
    #[doc(alias = "wait_for_lock")]
    pub async fn detect(
        &mut self,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Mode, Error<I::Error>> {
        self.finish().await?;
        self.settle(delay, timeout_ms).await
    }

    /// Follows the source, and returns what is new. Call it every 20 to 100 ms. It never waits,
    /// and while nothing changes it reads one register and writes none.
    ///
    /// It believes a change once [enough polls](Self::set_debounce) agree. The chip switches
    /// standards by itself. Its controls cannot be read, so a reset behind the driver's back
    /// shows only as `SignalLost`: if that can happen on your board, answer it with
    /// [`restore`](Self::restore).
    ///
    /// Cancel safe: no event is lost.
    pub async fn poll(&mut self) -> Result<Option<Event>, Error<I::Error>> {
        self.finish().await?;
        let (mode, reading) = self.look().await?;
        if let Some(news) = self.announcer.observe(&reading) {
            let mode = mode.filter(|_| matches!(news, Reading::Signal(_)));
            if mode.is_some() {
                self.announcer.picture(mode != self.mode);
            }
            self.mode = mode;
        }
        Ok(self.announcer.take(self.mode))
    }

    /// Sets how many polls in a row must agree on a signal, and on its loss. Both start at 3.
    pub const fn set_debounce(&mut self, lock_polls: u8, loss_polls: u8) {
        self.announcer.set_debounce(lock_polls, loss_polls);
    }

    /// Gives each of the board's inputs in turn up to 500 ms to lock, and
    /// [selects](Self::set_input) the first that does. With none, the old input is put back.
    ///
    /// Cancel safe: the next call puts the old input back, or finishes selecting the new.
    ///
    /// # Errors
    /// `Refused`, before any write, if an input is impossible under the config.
    pub async fn scan(
        &mut self,
        inputs: &[Input],
        delay: &mut impl DelayNs,
    ) -> Result<Option<Input>, Error<I::Error>> {
        for input in inputs {
            Plan::new(&self.config.with_input(*input))?;
        }
        self.finish().await?;
        let mut found = None;
        for input in inputs {
            let plan = Plan::new(&self.config.with_input(*input))?;
            let mode = self.cached::<OperationMode>();
            let mode = mode.into_bits() & 0x3F | OperationMode::load(&plan.image).into_bits();
            for (address, value) in [
                (InputSelect::ADDRESS, InputSelect::load(&plan.image).into()),
                (OperationMode::ADDRESS, mode),
                (
                    ConverterSelect::ADDRESS,
                    ConverterSelect::load(&plan.image).into(),
                ),
            ] {
                self.link
                    .try_out(&mut self.shadow, address, value)
                    .await
                    .map_err(Error::Bus)?;
            }
            match self.settle(delay, 500).await {
                Ok(_) => {
                    self.stage_plan(&plan);
                    found = Some(*input);
                    break;
                }
                Err(Error::NoSignal | Error::Unstable) => {}
                Err(error) => return Err(error),
            }
        }
        self.finish().await?;
        Ok(found)
    }

    async fn look(&mut self) -> Result<(Option<Mode>, Reading), Error<I::Error>> {
        let locks = self.fetch(LockStatus::ADDRESS).await?.into();
        let mode = Standard::of(locks).map(|standard| Mode::new(standard, self.config.crystal));
        Ok((mode, status::reading(mode, locks)))
    }

    async fn settle(
        &mut self,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Mode, Error<I::Error>> {
        let mut settling = Settling::new(timeout_ms);
        loop {
            let (mode, reading) = self.look().await?;
            if let (Step::Steady(_), Some(mode)) = (settling.step(&reading), mode) {
                return Ok(mode);
            }
            delay.delay_ms(settling.pause()?).await;
        }
    }
}
