//! Composite video on a TVP5010's VI1A, to BT.656. This is a 5 V part.
//!
//! The chip very likely does nothing without its microcode, so give the raw image after the device:
//! `cargo run --example tvp5010 /dev/i2c-1 tvp5010.bin`.

mod board;

use digitizer_sim::Composite;
use tvp5010::{Address, Config, Converter, Input, Microcode, Output, Port, Tvp5010, regs::Side};

fn main() -> std::process::ExitCode {
    board::report(run())
}

/// Firmware keeps the image in flash: `tvp5010::microcode!(include_bytes!("tvp5010.bin"))`.
fn microcode() -> board::Result<Microcode<'static>> {
    let image = match Vec::from_iter(std::env::args().skip(1)).as_slice() {
        // The simulator takes any image.
        [] => vec![0x12, 0x34],
        [_device, path] => {
            std::fs::read(path).map_err(|error| format!("cannot read {path}: {error}"))?
        }
        _ => return Err("give the device, and then the file of the raw microcode".into()),
    };
    let framed = [&[Microcode::PREFIX], image.as_slice()].concat().leak();
    Ok(Microcode::from_framed(framed).map_err(|refusal| refusal.to_string())?)
}

fn run() -> board::Result {
    let sim = digitizer_sim::Tvp5010::new();
    sim.set_needs_microcode(true);
    sim.attach(Converter::One, Side::A, Composite::PAL);
    let (i2c, mut delay) = board::open(sim.bus(), sim.delay())?;

    let mut decoder = Tvp5010::new(
        i2c,
        Address::Low,
        Config::new(Input::composite(Port::Vi1A), Output::Bt656).with_microcode(microcode()?),
    );
    // This loads the microcode first, as `restore` does too.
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
