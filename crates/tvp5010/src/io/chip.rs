//! The I/O that a TVP5010 supplies to the generic driver.

use super::bus::{ChipIo, Driver};
use super::{I2c, flavour};
use crate::chip::{READS_PER_MS, RESTART_MS, Tvp5010Chip};
use crate::regs::{ConverterSelect, LockStatus, OutputPins, Revision};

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
            let chip = &mut driver.state.chip;
            (chip.has_microcode, chip.waiting_reads) = (true, RESTART_MS * READS_PER_MS);
            chip.note_restart();
        }
        driver.state.chip.microcode_pending = false;
        // `init` and `restore` take no delay, so the wait is made of harmless reads.
        while driver.state.chip.waiting_reads > 0 {
            read_revision(driver).await?;
            driver.state.chip.waiting_reads -= 1;
        }
        // The converter goes first, so that a reset among the others leaves the chip deaf, which
        // `poll` cures. The outputs go last: in the reset format they would drive the UV pins against
        // an external converter.
        for from in [ConverterSelect::ADDRESS, OutputPins::ADDRESS + 1, 0] {
            let mut sent = driver.send_dirty(from).await;
            while driver.state.chip.is_worth_retrying(sent.is_err()) {
                sent = driver.send_dirty(from).await;
            }
            sent?;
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

/// Reads the revision, and waits for a chip that is restarting.
#[flavour]
pub(super) async fn read_revision<I: I2c>(
    driver: &mut Driver<I, Tvp5010Chip>,
) -> Result<u8, I::Error> {
    loop {
        let revision = driver.link.read_byte(Revision::ADDRESS).await;
        if !driver.state.chip.is_worth_retrying(revision.is_err()) {
            return revision;
        }
    }
}
