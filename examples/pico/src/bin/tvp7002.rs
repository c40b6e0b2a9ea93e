//! Async: a `Monitor` that follows any component video on a TVP7002's port 1.
//!
//! GP4 is SDA, GP5 is SCL and GP6 is RESETB. I2CA is low.
#![no_std]
#![no_main]

use defmt::{info, unwrap, warn};
use embassy_rp::gpio::Level;
use embassy_time::Timer;
use tvp7002::asynch::{Monitor, Tvp7002};
use tvp7002::{Address, Change, Config, Input, Memory, Output, Port};

const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422Embedded);

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    let pico = embassy_rp::init(Default::default());
    let _reset = pico_examples::reset(pico.PIN_6, Level::Low);
    let bus = pico_examples::async_bus((pico.I2C0, pico.PIN_4, pico.PIN_5), 400_000);

    let mut monitor = Monitor::new(Tvp7002::new(bus, Address::Low, CONFIG), Memory::<1>::new());
    loop {
        // Only an impossible config is an error.
        match unwrap!(monitor.poll().await) {
            Some(Change::Picture(output)) => {
                info!("showing {}x{}", output.window.width, output.window.height)
            }
            Some(Change::NoPicture(why)) => warn!("{}", why),
            None => {}
        }
        Timer::after_millis(25).await;
    }
}
