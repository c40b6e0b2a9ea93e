//! What the programs share. In each, GP4 is SDA, GP5 is SCL, and GP6 is the chip's reset pin.
#![no_std]

pub mod port;
pub mod settings;

use core::fmt::Display;
use defmt::{Display2Format, warn};
use embassy_rp::gpio::{Level, Output};
use embassy_rp::i2c::{self, Async, Blocking, I2c};
use embassy_rp::peripherals::{I2C0, PIN_4, PIN_5, PIN_6};
use embassy_rp::{Peri, bind_interrupts, pac};
use embassy_time::{Duration, block_for};
use {defmt_rtt as _, panic_probe as _};

bind_interrupts!(struct Irqs { I2C0_IRQ => i2c::InterruptHandler<I2C0>; });

/// The bus's controller, SDA and SCL.
pub type BusPins = (
    Peri<'static, I2C0>,
    Peri<'static, PIN_4>,
    Peri<'static, PIN_5>,
);

fn at(hz: u32) -> i2c::Config {
    let mut config = i2c::Config::default();
    config.frequency = hz;
    config
}

/// The bus, for an async driver.
pub fn async_bus((controller, sda, scl): BusPins, hz: u32) -> I2c<'static, I2C0, Async> {
    I2c::new_async(controller, scl, sda, Irqs, at(hz))
}

/// The bus, for a blocking driver.
pub fn blocking_bus((controller, sda, scl): BusPins, hz: u32) -> I2c<'static, I2C0, Blocking> {
    let bus = I2c::new_blocking(controller, scl, sda, at(hz));
    // Without this bit, embassy-rp 0.10 looks for a NACK before a write's last byte has gone out, and
    // so misses it. The bit can be set only while the controller is off.
    pac::I2C0.ic_enable().write(|it| it.set_enable(false));
    pac::I2C0.ic_con().modify(|it| it.set_tx_empty_ctrl(true));
    pac::I2C0.ic_enable().write(|it| it.set_enable(true));
    bus
}

/// Resets the chip, whose pin is active at this level. Keep the result, so that the pin stays driven.
pub fn reset(pin: Peri<'static, PIN_6>, active: Level) -> Output<'static> {
    let mut pin = Output::new(pin, active);
    block_for(Duration::from_millis(6));
    pin.toggle();
    block_for(Duration::from_millis(1));
    pin
}

/// Logs the first error of a run of them. The next call on a driver takes up whatever one left undone.
#[derive(Default)]
pub struct Errors {
    is_failing: bool,
}

impl Errors {
    /// The outcome's value, if it has one.
    pub fn check<T>(&mut self, outcome: Result<T, impl Display>) -> Option<T> {
        if let (Err(error), false) = (&outcome, self.is_failing) {
            warn!(
                "{}. If that lasts, check SDA, SCL, their pull-ups, and the chip's power, reset and address pins",
                Display2Format(error)
            );
        }
        self.is_failing = outcome.is_err();
        outcome.ok()
    }
}
