//! Measuring and following the source of a chip that is set up for each timing.

use super::driver::{Driver, Outcome};
use super::{DelayNs, I2c, SamplerIo, flavour};
use crate::driver::Look;
use crate::{Error, Event};
use digitizer_core::driver::{ModeSource, Settling, Step, Trust};
use digitizer_regs::{Chip as _, RegisterSet};
use digitizer_timing::{Catalogue, Detection, Measurement, Timing};

#[flavour]
impl<I: I2c, C: SamplerIo> Driver<I, C> {
    /// Waits for a steady source.
    pub async fn measure(
        &mut self,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Outcome<Measurement, I, C> {
        if !self.state.is_initialized() {
            return Err(Error::NotInitialized);
        }
        let before = self.state.shadow.get(C::RETUNED_REGISTER);
        let shortest_ms = C::measuring_ms(&self.state.config);
        let (mut settling, mut pause_ms) = (Settling::new(timeout_ms), shortest_ms);
        let found = loop {
            C::send_pending(self).await.map_err(Error::Bus)?;
            if pause_ms != 0 {
                delay.delay_ms(pause_ms).await;
            }
            let status = C::read_source(self).await.map_err(Error::Bus)?;
            match settling.step(&self.state.reading(&status)) {
                Step::Steady(measured) => {
                    self.state.follower.steadiness.adopt(&measured);
                    self.state.follower.look_again();
                    break Some(measured);
                }
                Step::Retune => self.state.retune(&status, true),
                Step::Wait => {}
            }
            match settling.pause_ms() {
                Some(ms) => pause_ms = ms.max(shortest_ms),
                None => break None,
            }
        };
        if let Some(value) = C::after_measuring(&self.state, before, found.is_some()) {
            self.state.shadow.put(C::RETUNED_REGISTER, value);
        }
        C::send_pending(self).await.map_err(Error::Bus)?;
        found.ok_or(settling.failure())
    }

    /// Measures the source and identifies it, and checks that the chip can take its mode.
    pub async fn detect<'c>(
        &mut self,
        catalogue: &'c Catalogue<'c>,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Outcome<Detection<'c>, I, C> {
        let measured = C::interpret(catalogue, self.measure(delay, timeout_ms).await?);
        let found = catalogue
            .detect_within(&measured, C::fastest_hz(&self.state.config))
            .ok_or(Error::UnknownSignal(measured))?;
        self.state.tuning.is_ambiguous = found.is_ambiguous();
        self.state.check_mode(*found.best())?;
        Ok(found)
    }

    /// Measures the source and sets the chip up for it, as `poll` would.
    pub async fn detect_and_set(
        &mut self,
        mut modes: impl ModeSource<C>,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Outcome<Timing, I, C> {
        modes.prepare(&mut self.state)?;
        let measured = self.measure(delay, timeout_ms).await?;
        match self.state.derive(&mut modes, &measured) {
            Event::SignalFound(mode) => {
                self.flush().await?;
                self.state.follower.note_set(mode);
                Ok(mode)
            }
            Event::Unsupported { mode, reason } => Err(Error::Unsupported { mode, reason }),
            _ => Err(Error::UnknownSignal(measured)),
        }
    }

    /// Looks at the chip once, and does what that calls for.
    pub async fn poll(
        &mut self,
        mut modes: impl ModeSource<C>,
    ) -> Outcome<Option<Event<Timing, C::Rule>>, I, C> {
        modes.prepare(&mut self.state)?;
        self.flush().await?;
        let look = C::look(self).await.map_err(Error::Bus)?;
        let looks_reset =
            matches!(look, Look::Reset) || self.hides_reset().await.map_err(Error::Bus)?;
        let mut now = None;
        if self.state.confirms_reset(looks_reset) {
            self.state.chip.on_loss();
            self.restore().await?;
        } else if let (Look::Source(status), false) = (&look, looks_reset) {
            now = self.state.follow(&mut modes, status);
            self.flush().await?;
        }
        Ok(self.state.follower.report(now))
    }

    /// Where the usual signs may have been written over, looks for a reset in every setting that
    /// one would change.
    async fn hides_reset(&mut self) -> Result<bool, I::Error> {
        if self.state.trust == Trust::Unverified {
            for (address, reset) in (0..RegisterSet::LIMIT).zip(C::RESET.as_ref()) {
                if C::Registers::LAYOUT.settings().contains(address)
                    && self.state.shadow.get(address) != *reset
                {
                    let value = self.link.read_byte(address).await?;
                    if !self.state.holds(address, value) {
                        return Ok(true);
                    }
                }
            }
            self.state.trust = Trust::Trusted;
        }
        Ok(false)
    }
}
