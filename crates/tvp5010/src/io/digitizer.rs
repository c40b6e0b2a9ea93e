//! The methods that every chip has.

use super::{DelayNs, I2c, Tvp5010, bus, flavour};
use crate::{Catalogue, Description, Error, Event, Mode, Rule};

#[doc(hidden)]
impl<I> digitizer_bus::driver::Sealed for Tvp5010<I> {}

#[flavour(AFIT)]
impl<I: I2c> bus::Digitizer for Tvp5010<I> {
    type Mode = Mode;
    type Rule = Rule;
    type BusError = I::Error;

    async fn init(&mut self) -> Result<(), Error<I::Error>> {
        Self::init(self).await
    }

    async fn detect_with(
        &mut self,
        _: &Catalogue<'_>,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Mode, Error<I::Error>> {
        let mode = Self::detect(self, delay, timeout_ms).await?;
        self.0.state.tuning = Some(mode);
        Ok(mode)
    }

    async fn poll_with(&mut self, _: &Catalogue<'_>) -> Result<Option<Event>, Error<I::Error>> {
        Self::poll(self).await
    }

    fn mode(&self) -> Option<&Mode> {
        Self::mode(self)
    }

    fn description(&self) -> Option<Description> {
        Self::description(self)
    }

    async fn restore(&mut self) -> Result<(), Error<I::Error>> {
        Self::restore(self).await
    }
}
