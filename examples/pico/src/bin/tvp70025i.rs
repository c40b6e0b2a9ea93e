//! Blocking: a TVP70025I with one fixed mode, planned while compiling. No planner is linked.
//!
//! GP4 is SDA, GP5 is SCL and GP6 is RESETB. I2CA is low.
#![no_std]
#![no_main]

use defmt::{info, unwrap, warn};
use embassy_rp::gpio::{Level, Output as Pin};
use embassy_rp::i2c;
use embassy_time::{Duration, block_for};
use tvp70025i::{Address, Config, Input, Output, Plan, Port, Tvp70025i, modes, plan};
use {defmt_rtt as _, panic_probe as _};

const CONFIG: Config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);

// A mode over 90 MHz would not compile.
static PLAN: Plan = plan!(&CONFIG, &modes::DMT_1024X768_60);

#[cortex_m_rt::entry]
fn main() -> ! {
    let pico = embassy_rp::init(Default::default());
    let mut reset = Pin::new(pico.PIN_6, Level::Low);
    block_for(Duration::from_millis(6));
    reset.set_high();
    block_for(Duration::from_millis(1));
    let i2c = i2c::I2c::new_blocking(pico.I2C0, pico.PIN_5, pico.PIN_4, i2c::Config::default());

    let mut adc = Tvp70025i::new(i2c, Address::Low, CONFIG);
    unwrap!(adc.init_with(&PLAN));
    loop {
        match adc.status() {
            Ok(status) => info!(
                "set for {}; the source is {}",
                PLAN.timing(),
                status.reading()
            ),
            Err(error) => warn!("{}", error),
        }
        block_for(Duration::from_secs(1));
    }
}
