//! The methods that every chip has.

use super::{DelayNs, I2c, Tvp700x, bus, flavour};
use crate::chip::Tvp700xChip;
use crate::{Catalogue, Description, Error, Event, Input, Rule, Timing, Variant};

#[doc(hidden)]
impl<I, V: Variant> digitizer_bus::driver::Sealed for Tvp700x<I, V> {}

#[flavour(AFIT)]
impl<I: I2c, V: Variant> bus::Digitizer for Tvp700x<I, V> {
    type Mode = Timing;
    type Rule = Rule;
    type BusError = I::Error;

    async fn init(&mut self) -> Result<(), Error<I::Error>> {
        Self::init(self).await
    }

    async fn detect_with(
        &mut self,
        catalogue: &Catalogue<'_>,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Timing, Error<I::Error>> {
        self.0.detect_and_set(catalogue, delay, timeout_ms).await
    }

    async fn poll_with(
        &mut self,
        catalogue: &Catalogue<'_>,
    ) -> Result<Option<Event>, Error<I::Error>> {
        Self::poll_with(self, catalogue).await
    }

    fn mode(&self) -> Option<&Timing> {
        Self::mode(self)
    }

    fn description(&self) -> Option<Description> {
        Self::description(self)
    }

    async fn restore(&mut self) -> Result<(), Error<I::Error>> {
        Self::restore(self).await
    }
}

impl<I: I2c, V: Variant> bus::FrontEnd for Tvp700x<I, V> {
    type Input = Input;
    type Bus = I;
    type Chip = Tvp700xChip<V>;

    fn __inner(&self) -> &bus::Driver<I, Self::Chip> {
        &self.0
    }

    fn __inner_mut(&mut self) -> &mut bus::Driver<I, Self::Chip> {
        &mut self.0
    }
}
