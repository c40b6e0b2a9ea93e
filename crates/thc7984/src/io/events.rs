//! The event recorder.

use super::{ALL_EVENTS, I2c, Thc7984, flavour};
use crate::{ChangeThresholds, Error, Events, IrqMask};

/// # Events
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// Returns what the chip has recorded since the last call, and clears exactly those flags, so
    /// that an event that comes meanwhile waits for the next call.
    ///
    /// Cancel safe: flags are kept in the driver until they have been returned.
    pub async fn take_events(&mut self) -> Result<Events, Error<I::Error>> {
        self.collect_events().await?;
        Ok(core::mem::take(&mut self.events))
    }

    /// Chooses the events that raise the interrupt request. At first none does. The request
    /// reaches a pin with [`Config::with_irq`](crate::Config::with_irq).
    ///
    /// Cancel safe: the next call finishes the job.
    pub async fn set_irq_mask(&mut self, mask: IrqMask) -> Result<(), Error<I::Error>> {
        self.write(mask).await
    }

    /// Sets how far each count must move to be recorded as a change of format.
    ///
    /// Cancel safe: the next call finishes the job.
    pub async fn set_change_thresholds(
        &mut self,
        thresholds: ChangeThresholds,
    ) -> Result<(), Error<I::Error>> {
        self.write(thresholds).await
    }

    /// Moves the flags from the chip into the driver.
    pub(in super::super) async fn collect_events(&mut self) -> Result<(), Error<I::Error>> {
        self.finish().await?;
        match self.note_events().await? {
            0 => Ok(()),
            flags => self
                .link
                .send(&[Events::ADDRESS, flags])
                .await
                .map_err(Error::Bus),
        }
    }

    pub(super) async fn note_events(&mut self) -> Result<u8, Error<I::Error>> {
        let flags = self.fetch(Events::ADDRESS).await? & ALL_EVENTS;
        self.events = Events::from_bits(self.events.into_bits() | flags);
        Ok(flags)
    }
}
