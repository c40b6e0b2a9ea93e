//! The delay and the pins of a simulated chip.

use crate::{MS, Model, Sim, Thc7984};
use core::convert::Infallible;
use embassy_futures::yield_now;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use embedded_hal_async::digital::Wait;

/// An async wait moves the clock in steps of this, and lets other futures run in between.
const STEP: u64 = 5 * MS;

/// A delay in simulated time.
#[derive(Debug)]
pub struct Delay<'a, M>(pub(crate) &'a Sim<M>);

impl<M: Model> DelayNs for Delay<'_, M> {
    fn delay_ns(&mut self, ns: u32) {
        self.0.0.borrow_mut().pass(ns.into());
    }
}

impl<M: Model> embedded_hal_async::delay::DelayNs for Delay<'_, M> {
    async fn delay_ns(&mut self, ns: u32) {
        let now = || self.0.0.borrow().now;
        let deadline = now() + u64::from(ns);
        while now() < deadline {
            let step = (deadline - now()).min(STEP);
            self.0.0.borrow_mut().pass(step);
            yield_now().await;
        }
    }
}

/// A simulated chip's reset pin, at the level that its datasheet gives. The chip is reset when
/// the pin is let go. A TI chip does not answer meanwhile; the THC7984 does.
#[derive(Debug)]
pub struct ResetPin<'a, M>(pub(crate) &'a Sim<M>);

impl<M: Model> ResetPin<'_, M> {
    fn drive(&mut self, high: bool) -> Result<(), Infallible> {
        let mut state = self.0.0.borrow_mut();
        let active = high == M::RESET_HIGH;
        if core::mem::replace(&mut state.in_reset, active) && !active {
            state.model.reset();
        }
        Ok(())
    }
}

impl<M> ErrorType for ResetPin<'_, M> {
    type Error = Infallible;
}

impl<M: Model> OutputPin for ResetPin<'_, M> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.drive(false)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.drive(true)
    }
}

/// A simulated THC7984's O/E FIELD pin, as an active-high interrupt request. Waiting on it moves
/// the clock.
#[derive(Debug)]
pub struct IrqPin<'a>(pub(crate) &'a Thc7984);

impl IrqPin<'_> {
    fn level(&self) -> bool {
        self.0.with(|chip| chip.irq())
    }

    async fn until(&self, level: bool) -> Result<(), Infallible> {
        while self.level() != level {
            self.0.0.borrow_mut().pass(STEP);
            yield_now().await;
        }
        Ok(())
    }
}

impl ErrorType for IrqPin<'_> {
    type Error = Infallible;
}

impl InputPin for IrqPin<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.level())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.level())
    }
}

impl Wait for IrqPin<'_> {
    async fn wait_for_high(&mut self) -> Result<(), Infallible> {
        self.until(true).await
    }

    async fn wait_for_low(&mut self) -> Result<(), Infallible> {
        self.until(false).await
    }

    async fn wait_for_rising_edge(&mut self) -> Result<(), Infallible> {
        self.until(false).await?;
        self.until(true).await
    }

    async fn wait_for_falling_edge(&mut self) -> Result<(), Infallible> {
        self.until(true).await?;
        self.until(false).await
    }

    async fn wait_for_any_edge(&mut self) -> Result<(), Infallible> {
        self.until(!self.level()).await
    }
}
