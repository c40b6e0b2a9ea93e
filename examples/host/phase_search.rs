//! Finds a TVP7002's best sampling phase. Show a pattern of single-pixel stripes.
//!
//! The driver cannot see the pixels, so the score is yours to give. Here the simulator gives it,
//! or, with a device, you type it.

mod board;

use digitizer_sim::Source;
use tvp7002::{Address, Config, Input, Output, Port, SyncType, Tvp7002, modes};

fn main() -> std::process::ExitCode {
    board::report(run())
}

fn run() -> board::Result {
    let sim = digitizer_sim::Tvp7002::new();
    sim.attach(
        Port::One,
        Source::new(modes::DMT_1024X768_60, SyncType::Separate).with_eye(200, 100),
    );
    let (i2c, mut delay) = board::open(sim.bus(), sim.delay())?;

    let mut adc = Tvp7002::new(
        i2c,
        Address::Low,
        Config::new(Input::rgbhv(Port::One), Output::Rgb444),
    );
    adc.init()?;
    let found = adc.detect(&mut delay, 1000)?;
    adc.set_mode(found.best())?;

    // Firmware would capture a frame, and sum the differences between neighbouring pixels.
    let by_eye = std::env::args().nth(1).is_some();
    let choice = adc.search_phase(0, |phase| if by_eye { ask(phase) } else { sim.sharpness() })?;
    println!(
        "phase {}, in the middle of {} good ones",
        choice.phase, choice.width
    );
    Ok(())
}

fn ask(phase: u8) -> u32 {
    println!("How sharp is phase {phase}, from 0 to 9?");
    let answer = std::io::stdin().lines().next().and_then(Result::ok);
    answer
        .and_then(|line| line.trim().parse().ok())
        .unwrap_or(0)
}
