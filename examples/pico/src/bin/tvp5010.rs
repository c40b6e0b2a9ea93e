//! Blocking: composite video on a TVP5010's VI1A, to BT.656.
//!
//! **The TVP5010 is a 5 V part, and the Pico's pins do not take 5 V.** GP4 is SDA and GP5 is SCL,
//! both through a level shifter. GP6 is RSTIB. I2CA and OEB are low.
//!
//! The chip very likely does nothing without its microcode, and no image is included. Name yours
//! when you build: `TVP5010_MICROCODE=/path/to/tvp5010.bin cargo run --release --bin tvp5010`.
#![no_std]
#![no_main]

use defmt::{info, unwrap, warn};
use embassy_rp::gpio::{Level, Output as Pin};
use embassy_rp::i2c;
use embassy_time::{Delay, Duration, block_for};
use tvp5010::{Address, Config, Event, Input, Output, Port, Tvp5010};
use {defmt_rtt as _, panic_probe as _};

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
    let mut reset = Pin::new(pico.PIN_6, Level::Low);
    let i2c = i2c::I2c::new_blocking(pico.I2C0, pico.PIN_5, pico.PIN_4, i2c::Config::default());

    let mut decoder = Tvp5010::new(i2c, Address::Low, CONFIG);
    if cfg!(not(has_microcode)) {
        warn!("built without TVP5010_MICROCODE, so the chip is unlikely to lock");
    }
    unwrap!(decoder.reset(&mut reset, &mut Delay));
    loop {
        match decoder.poll() {
            Ok(Some(Event::SignalFound(mode) | Event::ModeChanged(mode))) => {
                info!("{}, {} pixels wide", mode.standard(), mode.h_active());
            }
            Ok(Some(event)) => warn!("{}", event),
            Ok(None) => {}
            Err(error) => warn!("{}", error),
        }
        block_for(Duration::from_millis(50));
    }
}
