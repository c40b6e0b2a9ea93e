//! Async: follows component video on a TVP7002's port 1.
//!
//! GP4 is SDA, GP5 is SCL and GP6 is RESETB. I2CA is low.
#![no_std]
#![no_main]

use defmt::{info, unwrap, warn};
use embassy_rp::gpio::{Level, Output as Pin};
use embassy_rp::{bind_interrupts, i2c, peripherals::I2C0};
use embassy_time::{Delay, Timer};
use tvp7002::{Address, Config, Event, Input, Output, Port, asynch::Tvp7002};
use {defmt_rtt as _, panic_probe as _};

bind_interrupts!(struct Irqs { I2C0_IRQ => i2c::InterruptHandler<I2C0>; });

const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422Embedded);

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    let pico = embassy_rp::init(Default::default());
    let mut reset = Pin::new(pico.PIN_6, Level::Low);
    let mut bus = i2c::Config::default();
    bus.frequency = 400_000;
    let i2c = i2c::I2c::new_async(pico.I2C0, pico.PIN_5, pico.PIN_4, Irqs, bus);

    let mut adc = Tvp7002::new(i2c, Address::Low, CONFIG);
    unwrap!(adc.reset(&mut reset, &mut Delay).await);
    loop {
        match adc.poll().await {
            Ok(Some(Event::SignalFound(mode) | Event::ModeChanged(mode))) => {
                info!("running {}", mode)
            }
            Ok(Some(event)) => warn!("{}", event),
            Ok(None) => {}
            // The next poll finishes whatever this one left undone.
            Err(error) => warn!("{}", error),
        }
        Timer::after_millis(50).await;
    }
}
