//! The status, and following the source.

use super::bus::ChipIo;
use super::{DelayNs, I2c, Tvp5010, flavour};
use crate::chip::{self, Tvp5010Chip};
use crate::regs::{ConverterSelect, InputSelect, LockStatus, OperationMode};
use crate::{Description, Error, Event, Input, Measurement, Mode, Plan, Standard, Status, status};
use digitizer_core::driver::{Settling, Step};
use digitizer_timing::Reading;

/// How long `scan` gives an input to lock.
const LOCK_MS: u32 = 500;

/// # Detecting and following the source
#[flavour]
impl<I: I2c> Tvp5010<I> {
    /// Waits for horizontal and vertical lock, and for three readings, 50 ms apart, that agree on
    /// the standard. A source with no colour passes.
    ///
    /// # Errors
    /// `NoSignal` when the time runs out with no lock, or `Unstable` with only some. The
    /// [`status`](Self::status) then prints why, and says if no microcode was loaded.
    #[doc(alias = "wait_for_lock")]
    pub async fn detect(
        &mut self,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Mode, Error<I::Error>> {
        self.0.flush().await?;
        self.settle(delay, timeout_ms).await
    }

    /// Follows the source, and returns what is new. Call it every 25 to 100 ms, or more often if
    /// the config [says so](crate::Config::with_poll_interval). While there is a picture it reads
    /// one register and writes none.
    ///
    /// It believes a change once that has [lasted](Self::set_debounce). The controls cannot be
    /// read, so a reset behind the driver's back shows only as `SignalLost`. While there is no
    /// signal it therefore sends the controls again every 20 polls or so, and the config's
    /// microcode every 80, which takes 10 ms more than the download.
    pub async fn poll(&mut self) -> Result<Option<Event>, Error<I::Error>> {
        self.0.flush().await?;
        let (mode, reading) = self.look().await?;
        let now = chip::react(&mut self.0.state, mode, &reading);
        self.0.flush().await?;
        Ok(self.0.state.follower.report(now))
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

    /// The standard that [`poll`](Self::poll) is following.
    pub const fn mode(&self) -> Option<&Mode> {
        self.0.state.tuning.as_ref()
    }

    /// What the chip sends in that standard, for the FPGA or encoder behind it. The window is
    /// AVID's, on the lines that the standard gives to the picture.
    pub fn description(&self) -> Option<Description> {
        self.mode().map(|mode| mode.describe(self.config()))
    }

    /// What the chip has found of the source. It counts no lines, so these are the standard's.
    pub fn measurement(&self) -> Option<Measurement> {
        self.mode().map(Mode::measurement)
    }

    /// Whether another standard fits as well. The chip cannot tell PAL-N from 50 Hz PAL.
    pub fn is_ambiguous(&self) -> bool {
        self.mode()
            .is_some_and(|mode| mode.standard() == Standard::Pal)
    }

    /// Reads the four status registers. This alone clears [`lost_lock`](Status::lost_lock).
    pub async fn status(&mut self) -> Result<Status, Error<I::Error>> {
        self.0.flush().await?;
        let mut bytes = [0; 4];
        for (byte, address) in bytes.iter_mut().zip(LockStatus::ADDRESS..=u8::MAX) {
            *byte = Tvp5010Chip::read_register(&mut self.0, address)
                .await
                .map_err(Error::Bus)?;
        }
        self.0.state.chip.lost_lock = false;
        let mut status = Status::new(self.config(), bytes);
        status.lacks_microcode = !self.0.state.chip.has_microcode;
        Ok(status)
    }

    /// Gives each of the board's inputs in turn up to 500 ms to lock, and
    /// [selects](Self::set_input) the first that does. It ends by sending every control again.
    ///
    /// If there is none, or after an error or a drop during the search, the old input is put back.
    ///
    /// # Errors
    /// `Refused`, before any write, if an input is impossible under the config.
    pub async fn scan(
        &mut self,
        inputs: &[Input],
        delay: &mut impl DelayNs,
    ) -> Result<Option<Input>, Error<I::Error>> {
        for input in inputs {
            Plan::new(&self.config().with_input(*input))?;
        }
        self.0.flush().await?;
        // A reset meanwhile cannot be seen, and the writes of a trial would hide it from `poll`. It
        // also selects other pins, whose lock could pass for that of the input on trial. So every
        // control is sent at the end, and an input must lock twice.
        self.0.state.shadow.mark_all_dirty();
        let mut found = None;
        for input in inputs {
            let plan = Plan::new(&self.config().with_input(*input))?;
            if self.locks(&plan, delay).await? && self.locks(&plan, delay).await? {
                chip::stage_plan(&mut self.0.state, &plan);
                found = Some(*input);
                break;
            }
        }
        self.0.flush().await?;
        Ok(found)
    }

    /// Tries a plan's input out, and says whether it locks.
    async fn locks(
        &mut self,
        plan: &Plan,
        delay: &mut impl DelayNs,
    ) -> Result<bool, Error<I::Error>> {
        let width = OperationMode::load(&plan.image).external_width();
        let mut operation = self.cached::<OperationMode>();
        if let Ok(width) = width {
            operation.set_external_width(Ok(width));
        }
        for (address, value) in [
            (InputSelect::ADDRESS, InputSelect::load(&plan.image).into()),
            (OperationMode::ADDRESS, operation.into()),
            (
                ConverterSelect::ADDRESS,
                ConverterSelect::load(&plan.image).into(),
            ),
        ] {
            self.0.try_out(address, value).await.map_err(Error::Bus)?;
        }
        match self.settle(delay, LOCK_MS).await {
            Ok(_) => Ok(true),
            Err(Error::NoSignal | Error::Unstable) => Ok(false),
            Err(error) => Err(error),
        }
    }

    async fn look(&mut self) -> Result<(Option<Mode>, Reading), Error<I::Error>> {
        let locks = Tvp5010Chip::read_register(&mut self.0, LockStatus::ADDRESS).await;
        let locks = locks.map_err(Error::Bus)?.into();
        let mode = Standard::of(locks).map(|standard| Mode::new(standard, self.config().crystal));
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
            let pause_ms = settling.pause_ms().ok_or(settling.failure())?;
            delay.delay_ms(pause_ms).await;
        }
    }
}
