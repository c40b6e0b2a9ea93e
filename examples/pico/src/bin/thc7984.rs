//! Async: a THC7984 that is seldom polled until its IRQ says that the source has changed.
//!
//! GP4 is SDA, GP5 is SCL, GP6 is RST and GP7 is O/E FIELD, as IRQ. VSOUT/A0 is pulled low.
#![no_std]
#![no_main]

use defmt::{Display2Format, info, warn};
use embassy_rp::gpio::{self, Pull};
use embassy_time::{Delay, Timer};
use pico_examples::Errors;
use thc7984::{
    Address, Config, Error, Event, Input, IrqMask, Level, Output, Port, asynch::Thc7984,
};

// The datasheet does not give the IRQ's polarity. If the waits end at once, make it `Low`.
const CONFIG: Config =
    Config::new(Input::rgbhv(Port::Zero), Output::Native444).with_irq(Level::High);

const WAKE_ON: IrqMask = IrqMask::RESET
    .with_sync_valid(true)
    .with_port0_changed(true)
    .with_format_changed(true);

/// A reset raises no IRQ, so only a poll finds it.
const LONGEST_SLEEP_MS: u32 = 250;

/// Half a second of polls is enough to settle on a new state.
const SETTLING_POLLS: u8 = 20;

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    let pico = embassy_rp::init(Default::default());
    let _reset = pico_examples::reset(pico.PIN_6, gpio::Level::High);
    let mut irq = gpio::Input::new(pico.PIN_7, Pull::Down);
    // This chip takes no faster bus.
    let bus = pico_examples::async_bus((pico.I2C0, pico.PIN_4, pico.PIN_5), 100_000);

    let (mut adc, mut errors) = (Thc7984::new(bus, Address::Low, CONFIG), Errors::default());
    while errors.check(adc.init().await).is_none() {
        Timer::after_millis(100).await;
    }
    errors.check(adc.set_irq_mask(WAKE_ON).await);

    let mut polls_left = SETTLING_POLLS;
    loop {
        let outcome = errors.check(adc.poll().await);
        match outcome.flatten() {
            Some(Event::SignalFound(mode) | Event::ModeChanged(mode)) => info!("showing {}", mode),
            Some(event) => warn!("{}", Display2Format(&event)),
            None => {}
        }
        // An event or an error may have more to follow.
        polls_left = if outcome == Some(None) {
            polls_left.saturating_sub(1)
        } else {
            SETTLING_POLLS
        };
        if polls_left > 0 {
            Timer::after_millis(25).await;
        } else if !matches!(
            adc.wait_for_events(&mut irq, &mut Delay, LONGEST_SLEEP_MS)
                .await,
            Err(Error::Timeout)
        ) {
            polls_left = SETTLING_POLLS;
        }
    }
}
