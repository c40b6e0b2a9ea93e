//! Blocking: the small follower, with three PC modes on a TVP70025I's port 1.
//!
//! GP4 is SDA, GP5 is SCL and GP6 is RESETB. I2CA is low.
#![no_std]
#![no_main]

use defmt::{info, warn};
use embassy_rp::gpio::Level;
use embassy_time::{Duration, block_for};
use pico_examples::Errors;
use tvp70025i::{
    Address, Config, Input, Output, Port, SmallEvent, SmallFollower, SmallList, modes, small_list,
};

const CONFIG: Config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);

// A mode over 90 MHz would not compile.
small_list!(
    Pc,
    &CONFIG,
    &[
        modes::DMT_640X480_60,
        modes::DMT_800X600_60,
        modes::DMT_1024X768_60
    ]
);

#[cortex_m_rt::entry]
fn main() -> ! {
    let pico = embassy_rp::init(Default::default());
    let _reset = pico_examples::reset(pico.PIN_6, Level::Low);
    let bus = pico_examples::blocking_bus((pico.I2C0, pico.PIN_4, pico.PIN_5), 400_000);

    let (mut follower, mut errors) = (SmallFollower::new(bus, Address::Low, Pc), Errors::default());
    loop {
        match errors.check(follower.poll()).flatten() {
            Some(SmallEvent::Picture(place)) => info!("showing {}", Pc::MODES[usize::from(place)]),
            Some(SmallEvent::Unknown) => warn!("the source is in none of the three modes"),
            Some(_) => warn!("no signal"),
            None => {}
        }
        block_for(Duration::from_millis(25));
    }
}
