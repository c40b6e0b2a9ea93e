//! Async: a THC7984 that is left alone until its IRQ says that the source has changed.
//!
//! GP4 is SDA, GP5 is SCL, GP6 is RST and GP7 is O/E FIELD, as IRQ. VSOUT/A0 is pulled low.
#![no_std]
#![no_main]

use defmt::{info, unwrap, warn};
use embassy_rp::gpio::{self, Pull};
use embassy_rp::{bind_interrupts, i2c, peripherals::I2C0};
use embassy_time::{Delay, Timer};
use thc7984::{Address, Config, Error, Input, IrqMask, Level, Output, Port, asynch::Thc7984};
use {defmt_rtt as _, panic_probe as _};

bind_interrupts!(struct Irqs { I2C0_IRQ => i2c::InterruptHandler<I2C0>; });

// The datasheet does not give the IRQ's polarity. If the waits end at once, make it `Low`.
const CONFIG: Config =
    Config::new(Input::rgbhv(Port::Zero), Output::Native444).with_irq(Level::High);

const WAKE_ON: IrqMask = IrqMask::RESET
    .with_sync_valid(true)
    .with_port0_changed(true)
    .with_format_changed(true);

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    let pico = embassy_rp::init(Default::default());
    let mut reset = gpio::Output::new(pico.PIN_6, gpio::Level::High);
    let mut irq = gpio::Input::new(pico.PIN_7, Pull::Down);
    let mut bus = i2c::Config::default();
    // This chip takes no more.
    bus.frequency = 100_000;
    let i2c = i2c::I2c::new_async(pico.I2C0, pico.PIN_5, pico.PIN_4, Irqs, bus);

    let mut adc = Thc7984::new(i2c, Address::Low, CONFIG);
    unwrap!(adc.reset(&mut reset, &mut Delay).await);
    unwrap!(adc.set_irq_mask(WAKE_ON).await);
    loop {
        // Half a second of polls is enough to settle on the new state.
        for _ in 0..10 {
            match adc.poll().await {
                Ok(Some(event)) => info!("{}", event),
                Ok(None) => {}
                Err(error) => warn!("{}", error),
            }
            Timer::after_millis(50).await;
        }
        match adc.wait_for_events(&mut irq, &mut Delay, 10_000).await {
            Ok(events) => info!("woken by {}", events),
            Err(Error::Timeout) => {}
            Err(error) => warn!("{}", error),
        }
    }
}
