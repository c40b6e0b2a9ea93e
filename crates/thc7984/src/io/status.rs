//! The status, the line rate, and finding the active input.

use super::{DelayNs, I2c, Thc7984, chip, flavour};
use crate::chip::PERIOD_MS;
use crate::regs::{PortStatus, SlicerPower};
use crate::{Error, Input, Port, Rule, Status, status};
use digitizer_core::driver::{between, conflict};

/// # The status and the inputs
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// Reads each port's sync type and the counters, once. It does not measure the line rate,
    /// which takes time, but includes one from [`set_line_rate`](Self::set_line_rate).
    pub async fn status(&mut self) -> Result<Status, Error<I::Error>> {
        self.0.flush().await?;
        chip::read_status(&mut self.0).await.map_err(Error::Bus)
    }

    /// Gives the line rate, good to 1 %, for a board with no reference clock that times the
    /// source's HSYNC some other way. `detect` and `poll` use it until you change it, or take it
    /// back with `None`.
    ///
    /// HSOUT will not do as it starts, since it then comes from the PLL, which is wrong until the
    /// mode is known. Give it the [regenerated sync](crate::Config::with_sync_signals), or
    /// [switch SOGOUT on](Self::set_sog_output_enabled) and time that.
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
        self.0.state.chip.line_rate_hz = hz.unwrap_or(0);
        Ok(())
    }

    /// Lets the line period run for 21 ms, stops it, reads it and starts it again. It is `None`
    /// if nothing was counted.
    ///
    /// # Errors
    /// `Refused` if the config has no reference clock.
    pub async fn line_rate_hz(
        &mut self,
        delay: &mut impl DelayNs,
    ) -> Result<Option<u32>, Error<I::Error>> {
        let reference_hz = self
            .config()
            .reference_hz
            .ok_or(conflict(Rule::NoReference))?;
        self.0.flush().await?;
        delay.delay_ms(PERIOD_MS).await;
        let period = chip::read_period(&mut self.0).await.map_err(Error::Bus)?;
        let hz = status::line_rate(period, reference_hz);
        Ok((hz != 0).then_some(hz))
    }

    /// Powers both slicers, looks at both ports after 100 ms, and [selects](Self::set_input) the
    /// first of the board's inputs whose port has its kind of sync.
    ///
    /// If there is none, or after an error or a drop during the search, nothing changes.
    pub async fn scan(
        &mut self,
        inputs: &[Input],
        delay: &mut impl DelayNs,
    ) -> Result<Option<Input>, Error<I::Error>> {
        self.0.flush().await?;
        // A reset meanwhile does no harm, as it powers both slicers too.
        let both = SlicerPower::RESET.into();
        self.0
            .try_out(SlicerPower::ADDRESS, both)
            .await
            .map_err(Error::Bus)?;
        delay.delay_ms(100).await;
        let ports = self
            .0
            .link
            .read_byte(PortStatus::ADDRESS)
            .await
            .map_err(Error::Bus)?;
        let status = Status::new(self.config(), Port::Zero, [ports, 0, 0, 0, 0]);
        let found = inputs
            .iter()
            .copied()
            .find(|input| status.has_sync_for(input));
        let staged = found.map_or(Ok(()), |input| {
            self.0.state.stage_config(&self.config().with_input(input))
        });
        self.0.flush().await?;
        staged.map(|()| found)
    }
}
