//! The generic driver, and its access to registers.

use super::{ChipIo, I2c, Link, flavour};
use crate::{Error, Refusal};
use core::fmt;
use digitizer_core::driver::{Chip, MAX_BURST, Setting, State, Trust};
use digitizer_regs::{Chip as _, Readable, RegisterSet, Writable};

/// The driver of a chip `C` on a bus `I`. Each driver crate wraps it, and documents its methods.
pub struct Driver<I, C: Chip> {
    /// The bus.
    pub link: Link<I>,
    /// What the driver knows.
    pub state: State<C>,
}

impl<I: fmt::Debug, C: Chip> fmt::Debug for Driver<I, C>
where
    State<C>: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Driver")
            .field("link", &self.link)
            .field("state", &self.state)
            .finish()
    }
}

/// What a call on the driver of a chip `C` on a bus `I` returns.
pub(super) type Outcome<T, I, C> =
    Result<T, Error<<I as embedded_hal::i2c::ErrorType>::Error, <C as Chip>::Rule>>;

#[flavour]
impl<I: I2c, C: ChipIo> Driver<I, C> {
    /// Sends whatever is staged.
    pub async fn flush(&mut self) -> Outcome<(), I, C> {
        if !self.state.is_initialized() {
            return Err(Error::NotInitialized);
        }
        C::send_pending(self).await.map_err(Error::Bus)
    }

    /// Sends what an `init` has staged, once the chip has answered.
    pub async fn start(&mut self) -> Outcome<(), I, C> {
        self.state.trust = Trust::Unverified;
        C::send_initial(self).await.map_err(Error::Bus)?;
        self.state.trust = Trust::Trusted;
        Ok(())
    }

    /// Sends every setting again.
    pub async fn restore(&mut self) -> Outcome<(), I, C> {
        self.state.stage_restore();
        self.flush().await?;
        self.state.trust = Trust::Trusted;
        Ok(())
    }

    /// A setting as the chip should have it.
    pub fn cached<R: Writable>(&self) -> R {
        self.state.shadow.get(R::SPEC.address()).into()
    }

    /// Reads a register, after what is staged.
    pub async fn read<R: Readable>(&mut self) -> Outcome<R, I, C> {
        if self.state.is_initialized() {
            self.flush().await?;
        }
        let value = C::read_register(self, R::SPEC.address()).await;
        Ok(value.map_err(Error::Bus)?.into())
    }

    /// Writes a register. A bit that starts an action is sent once, and stays out of the shadow.
    pub async fn write<R: Writable>(&mut self, value: R) -> Outcome<(), I, C> {
        let (spec, value): (_, u8) = (const { &R::SPEC }, value.into());
        self.state.stage_write(spec, value)?;
        self.flush().await?;
        if !spec.access().is_setting() || value & spec.self_clearing_mask() != 0 {
            let frame = [spec.address(), value];
            self.link.send(&frame).await.map_err(Error::Bus)?;
        }
        Ok(())
    }

    /// Takes a setting over from its default, by an edit of the image. A refusal changes nothing.
    pub async fn set(
        &mut self,
        setting: Setting,
        edit: impl FnOnce(&mut C::Image) -> Result<(), Refusal<C::Rule>>,
    ) -> Outcome<(), I, C> {
        self.state.shadow.edit(edit)?;
        self.state.user_settings.insert(setting);
        self.flush().await
    }

    /// As [`send_bursts`](Self::send_bursts), and notes if that could hide a reset.
    pub async fn send_dirty(&mut self, from: u8) -> Result<(), I::Error> {
        if C::RESET_SIGNS
            .iter()
            .any(|sign| self.state.shadow.may_send(*sign))
        {
            self.state.distrust();
        }
        self.send_bursts(from).await
    }

    /// Sends the dirty registers from `from` on, lowest first.
    ///
    /// A register is confirmed only when its transfer has succeeded. After an error or a dropped
    /// future, the next call sends the rest.
    pub async fn send_bursts(&mut self, from: u8) -> Result<(), I::Error> {
        let mut frame = [0; MAX_BURST + 1];
        let single = self.link.is_single_register();
        while let Some(burst) = self.state.shadow.next_burst(from, single) {
            frame[0] = burst.start;
            for (byte, address) in frame.iter_mut().skip(1).zip(burst.clone()) {
                *byte = self.state.shadow.get(address);
            }
            self.link
                .send(&frame[..=burst.len().min(MAX_BURST)])
                .await?;
            self.state.shadow.confirm(burst);
        }
        Ok(())
    }

    /// Writes a value that is meant to pass. The shadow keeps the lasting one and makes it dirty,
    /// so the next flush puts it back, whatever happens in between.
    pub async fn try_out(&mut self, address: u8, value: u8) -> Result<(), I::Error> {
        self.state.shadow.mark_dirty(address);
        self.link.send(&[address, value]).await
    }

    /// Reads every setting, and returns those that are not as they should be.
    pub async fn verify(&mut self) -> Outcome<RegisterSet, I, C> {
        if !self.state.is_initialized() {
            return Err(Error::NotInitialized);
        }
        let mut chip = *self.state.shadow.image();
        let mut start = 0;
        for address in 0..=chip.as_ref().len() {
            if !C::Registers::LAYOUT.settings().contains(address as u8) {
                let run = chip.as_mut().get_mut(start..address).unwrap_or_default();
                self.link.read(start as u8, run).await.map_err(Error::Bus)?;
                start = address + 1;
            }
        }
        let mut differing = RegisterSet::EMPTY;
        for (address, value) in (0..RegisterSet::LIMIT).zip(chip.as_ref()) {
            if !self.state.holds(address, *value) {
                differing.insert(address);
            }
        }
        Ok(differing)
    }
}
