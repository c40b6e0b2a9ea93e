//! Waiting on the IRQ pin, which only the async flavour can do.

use super::{DelayNs, I2c, Thc7984};
use crate::{Error, Events, FieldPin, IrqMask, Level, Rule};
use digitizer_core::driver::conflict;
use embassy_futures::select::{Either, select};
use embedded_hal_async::digital::Wait;

/// # The interrupt request
impl<I: I2c> Thc7984<I> {
    /// Sleeps until an event of the [IRQ mask](Self::set_irq_mask) has happened, then does
    /// [`take_events`](Self::take_events). One that has happened already ends the wait at once.
    ///
    /// If it keeps returning with no event of the mask, the pin is active for another reason: the
    /// level in the config is wrong, or the pin floats, as it does in stand-by.
    ///
    /// # Errors
    /// `Timeout`; and `Refused` unless the config has [`with_irq`](crate::Config::with_irq) and
    /// the mask has an event.
    pub async fn wait_for_events(
        &mut self,
        irq: &mut impl Wait,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Events, Error<I::Error>> {
        let (mask, config) = (self.cached::<IrqMask>().into_bits(), self.config());
        if mask == 0 || config.pins.field_pin() != Ok(FieldPin::Irq) {
            return Err(conflict(Rule::IrqOff).into());
        }
        let active = config.irq_active;
        self.collect_events().await?;
        if self.0.state.chip.events.into_bits() & mask == 0 {
            // A level, not an edge: an event since the read above must not be missed.
            let raised = async {
                match active {
                    Level::High => irq.wait_for_high().await,
                    Level::Low => irq.wait_for_low().await,
                }
            };
            match select(raised, delay.delay_ms(timeout_ms)).await {
                Either::First(Ok(())) => self.collect_events().await?,
                Either::First(Err(_)) => return Err(Error::Pin),
                Either::Second(()) => return Err(Error::Timeout),
            }
        }
        Ok(core::mem::take(&mut self.0.state.chip.events))
    }
}
