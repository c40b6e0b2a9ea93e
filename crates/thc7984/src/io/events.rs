//! The event recorder.

use super::{I2c, Thc7984, chip, flavour};
use crate::{ChangeThresholds, Error, Events, IrqMask};

/// # Events
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// Returns what the chip has recorded since the last call, and clears exactly those flags, so
    /// that an event that comes meanwhile waits for the next call.
    ///
    /// Flags are kept in the driver until they have been returned, so none is lost to an error.
    pub async fn take_events(&mut self) -> Result<Events, Error<I::Error>> {
        self.collect_events().await?;
        Ok(core::mem::take(&mut self.0.state.chip.events))
    }

    /// Chooses the events that raise the interrupt request. At first none does. The request
    /// reaches a pin with [`Config::with_irq`](crate::Config::with_irq).
    pub async fn set_irq_mask(&mut self, mask: IrqMask) -> Result<(), Error<I::Error>> {
        self.write(mask).await
    }

    /// Sets how far each count must move to be recorded as a change of format.
    pub async fn set_change_thresholds(
        &mut self,
        thresholds: ChangeThresholds,
    ) -> Result<(), Error<I::Error>> {
        self.write(thresholds).await
    }

    /// Moves the flags from the chip into the driver.
    pub(in super::super) async fn collect_events(&mut self) -> Result<(), Error<I::Error>> {
        self.0.flush().await?;
        let flags = chip::read_events(&mut self.0).await.map_err(Error::Bus)?;
        if flags != 0 {
            self.0
                .link
                .send(&[Events::ADDRESS, flags])
                .await
                .map_err(Error::Bus)?;
        }
        Ok(())
    }
}
