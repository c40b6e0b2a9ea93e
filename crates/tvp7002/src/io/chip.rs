//! The I/O that a TVP700x supplies to the generic driver.

use super::bus::{ChipIo, Driver, SamplerIo};
use super::{I2c, flavour};
use crate::chip::Tvp700xChip;
use crate::regs::{
    LineTolerance, LinesLow, OutputPins, PreCoast, SeparatorThreshold, SyncProcessing, SyncStatus,
};
use crate::{Status, Variant};
use digitizer_bus::driver::Look;
use digitizer_core::driver::State;

#[flavour(AFIT)]
impl<V: Variant> ChipIo for Tvp700xChip<V> {
    async fn send_pending<I: I2c>(driver: &mut Driver<I, Self>) -> Result<(), I::Error> {
        driver.send_dirty(0).await?;
        if driver.state.chip.resync_pending {
            let pulse = driver.cached::<SyncProcessing>().with_reset(true);
            driver
                .try_out(SyncProcessing::ADDRESS, pulse.into())
                .await?;
            driver.state.chip.resync_pending = false;
            driver.send_dirty(0).await?;
        }
        Ok(())
    }

    async fn send_initial<I: I2c>(driver: &mut Driver<I, Self>) -> Result<(), I::Error> {
        driver.send_bursts(0).await
    }
}

#[flavour(AFIT)]
impl<V: Variant> SamplerIo for Tvp700xChip<V> {
    const RETUNED_REGISTER: u8 = SeparatorThreshold::ADDRESS;

    fn after_measuring(state: &State<Self>, before: u8, found: bool) -> Option<u8> {
        // No other threshold did better than the running mode's own.
        (!found && state.mode().is_some()).then_some(before)
    }

    async fn read_source<I: I2c>(driver: &mut Driver<I, Self>) -> Result<Status, I::Error> {
        read_status(driver).await
    }

    async fn look<I: I2c>(driver: &mut Driver<I, Self>) -> Result<Look<Status>, I::Error> {
        // Each run takes in a neighbour that the driver moves off its reset value.
        let (mut early, mut late) = ([0; 3], [0; 7]);
        driver.link.read(PreCoast::ADDRESS, &mut early).await?;
        driver.link.read(LinesLow::ADDRESS, &mut late).await?;
        let ([coast, _, sync], [counts @ .., tolerance]) = (early, late);
        let mut intact = driver.state.holds(PreCoast::ADDRESS, coast)
            && driver.state.holds(LineTolerance::ADDRESS, tolerance);
        if driver.cached::<LineTolerance>() == LineTolerance::RESET {
            // A mode change may rewrite the coast, so it cannot be the only sign.
            let pins = driver.link.read_byte(OutputPins::ADDRESS).await?;
            intact &= driver.state.holds(OutputPins::ADDRESS, pins);
            if driver.cached::<OutputPins>() == OutputPins::RESET {
                driver.state.distrust();
            }
        }
        if !intact {
            return Ok(Look::Reset);
        }
        let status = Status::new(&driver.state.config, sync.into(), counts);
        Ok(Look::Source(status))
    }
}

#[flavour]
pub(super) async fn read_status<I: I2c, V: Variant>(
    driver: &mut Driver<I, Tvp700xChip<V>>,
) -> Result<Status, I::Error> {
    let sync = driver.link.read_byte(SyncStatus::ADDRESS).await?;
    let mut counts = [0; 6];
    driver.link.read(LinesLow::ADDRESS, &mut counts).await?;
    Ok(Status::new(&driver.state.config, sync.into(), counts))
}
