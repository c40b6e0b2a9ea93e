//! The I/O that a TVP5010 supplies to the generic driver.

use super::bus::{ChipIo, Driver};
use super::{I2c, flavour};
use crate::chip::Tvp5010Chip;
use crate::regs::{LockStatus, OutputPins, Revision};

/// How long the processor is given to write its defaults after a restart. The datasheet has no
/// figure, and a control that the processor overwrote could not be noticed, so this is generous.
pub(super) const RESTART_MS: u32 = 10;

/// A read is four bytes, which at the chip's top speed take 0.1 ms.
const READS_PER_MS: u32 = 10;

#[flavour(AFIT)]
impl ChipIo for Tvp5010Chip {
    async fn send_pending<I: I2c>(driver: &mut Driver<I, Self>) -> Result<(), I::Error> {
        if let (Some(microcode), true) = (
            driver.state.config.microcode,
            driver.state.chip.microcode_pending,
        ) {
            // A download resets every control.
            driver.state.shadow.mark_all_dirty();
            driver.link.send(microcode.0).await?;
            // `init` and `restore` take no delay, so the wait is made of harmless reads.
            for _ in 0..RESTART_MS * READS_PER_MS {
                driver.link.read_byte(Revision::ADDRESS).await?;
            }
        }
        driver.state.chip.microcode_pending = false;
        // The outputs go on after the format and the converter are set. In the reset format they
        // would drive the UV pins against an external converter.
        for from in [OutputPins::ADDRESS + 1, 0] {
            driver.send_dirty(from).await?;
        }
        Ok(())
    }

    async fn read_register<I: I2c>(
        driver: &mut Driver<I, Self>,
        address: u8,
    ) -> Result<u8, I::Error> {
        if address != LockStatus::ADDRESS {
            return driver.link.read_byte(address).await;
        }
        // The chip clears its flag even if the byte never reaches us.
        let known = core::mem::replace(&mut driver.state.chip.lost_lock, true);
        let locks = LockStatus::from(driver.link.read_byte(address).await?);
        driver.state.chip.lost_lock = known || locks.lost_lock();
        Ok(locks.with_lost_lock(driver.state.chip.lost_lock).into())
    }
}
