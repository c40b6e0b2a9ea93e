//! Registers by type, and recovery.

use super::{I2c, Tvp700x, flavour};
use crate::{Error, RegisterSet, Variant};
use digitizer_regs::{Has, Readable, Writable};

/// # Registers and recovery
#[flavour]
impl<I: I2c, V: Variant> Tvp700x<I, V> {
    /// Every setting as the chip should have it, with register `n` at index `n`.
    pub const fn registers(&self) -> &[u8] {
        self.0.state.shadow.image()
    }

    /// A setting as the chip should have it. There is no I/O.
    pub fn cached<R: Writable>(&self) -> R
    where
        V::Chip: Has<R::Map>,
    {
        self.0.cached()
    }

    /// Reads a register from the chip. It works before `init` too.
    pub async fn read<R: Readable>(&mut self) -> Result<R, Error<I::Error>>
    where
        V::Chip: Has<R::Map>,
    {
        self.0.read().await
    }

    /// Writes a register, unless it holds that value already. A field that the mode or the config
    /// decides is overwritten when that is next set. Wrong reserved bits are refused, so start
    /// from the register's `default()`.
    ///
    /// A bit that starts an action or clears a flag is sent once, and not again after a failure.
    pub async fn write<R: Writable>(&mut self, value: R) -> Result<(), Error<I::Error>>
    where
        V::Chip: Has<R::Map>,
    {
        self.0.write_setting(value).await
    }

    /// [Writes](Self::write) what `change` makes of the [cached](Self::cached) register.
    pub async fn modify<R: Writable>(
        &mut self,
        change: impl FnOnce(R) -> R,
    ) -> Result<(), Error<I::Error>>
    where
        V::Chip: Has<R::Map>,
    {
        self.0.write_setting(change(self.0.cached())).await
    }

    /// Sends what a bus error or a dropped future left unwritten. Every other call that uses the
    /// bus does that too.
    pub async fn flush(&mut self) -> Result<(), Error<I::Error>> {
        self.0.flush().await
    }

    /// Reads every setting back, and returns the registers that are not as they should be. Bits
    /// that the chip owns are left out. It writes nothing, so a write that has failed shows as a
    /// difference. [`restore`](Self::restore) is the cure.
    pub async fn verify(&mut self) -> Result<RegisterSet, Error<I::Error>> {
        self.0.verify().await
    }

    /// Writes every setting again, with your adjustments, for a chip that has lost power or been reset.
    pub async fn restore(&mut self) -> Result<(), Error<I::Error>> {
        self.0.restore().await
    }
}
