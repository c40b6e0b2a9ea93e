//! Composite video on a TVP5010's VI1A, to BT.656. This is a 5 V part.

mod board;

use digitizer_sim::Composite;
use tvp5010::{Address, Config, Converter, Input, Output, Port, Tvp5010, regs::Side};

fn main() -> std::process::ExitCode {
    board::report(run())
}

fn run() -> board::Result {
    let sim = digitizer_sim::Tvp5010::new();
    sim.attach(Converter::One, Side::A, Composite::PAL);
    let (i2c, mut delay) = board::open(sim.bus(), sim.delay())?;

    let mut decoder = Tvp5010::new(
        i2c,
        Address::Low,
        Config::new(Input::composite(Port::Vi1A), Output::Bt656),
    );
    decoder.init()?;
    // The chip finds the standard by itself, so there is no mode to set.
    let mode = decoder.detect(&mut delay, 2000)?;
    decoder.set_brightness(139)?;
    let gain = f32::from(decoder.status()?.agc_gain_centi_db()) / 100.0;
    println!(
        "{mode}: {} of {} pixels at {} Hz, gain {gain} dB",
        mode.h_active(),
        mode.h_total(),
        mode.pixel_hz()
    );
    Ok(())
}
