//! Blocking: composite video on a TVP5010's VI1A, to BT.656.
//!
//! **The TVP5010 is a 5 V part, and the Pico's pins do not take 5 V.** GP4 is SDA and GP5 is SCL,
//! both through a level shifter. GP6 is RSTIB. I2CA and OEB are low.
//!
//! The chip very likely does nothing without its microcode, and no image is included. Name yours
//! when you build: `TVP5010_MICROCODE=/path/to/tvp5010.bin cargo run --release --bin tvp5010`.
#![no_std]
#![no_main]

use defmt::{Display2Format, info, warn};
use embassy_rp::gpio::Level;
use embassy_time::{Duration, block_for};
use pico_examples::Errors;
use tvp5010::{Address, Config, Event, Input, Output, Port, Tvp5010};

const BOARD: Config = Config::new(Input::composite(Port::Vi1A), Output::Bt656);
#[cfg(has_microcode)]
const CONFIG: Config = BOARD.with_microcode(tvp5010::microcode!(include_bytes!(env!(
    "TVP5010_MICROCODE"
))));
#[cfg(not(has_microcode))]
const CONFIG: Config = BOARD;

#[cortex_m_rt::entry]
fn main() -> ! {
    let pico = embassy_rp::init(Default::default());
    let _reset = pico_examples::reset(pico.PIN_6, Level::Low);
    let bus = pico_examples::blocking_bus((pico.I2C0, pico.PIN_4, pico.PIN_5), 400_000);
    if cfg!(not(has_microcode)) {
        warn!("built without TVP5010_MICROCODE, so the chip is unlikely to lock");
    }

    let (mut decoder, mut errors) = (Tvp5010::new(bus, Address::Low, CONFIG), Errors::default());
    while errors.check(decoder.init()).is_none() {
        block_for(Duration::from_millis(100));
    }
    loop {
        match errors.check(decoder.poll()).flatten() {
            Some(Event::SignalFound(mode) | Event::ModeChanged(mode)) => {
                info!("showing {}", Display2Format(&mode))
            }
            Some(event) => warn!("{}", Display2Format(&event)),
            None => {}
        }
        block_for(Duration::from_millis(25));
    }
}
