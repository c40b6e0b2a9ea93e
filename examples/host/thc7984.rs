//! A PC on a THC7984's port 0. The bus must run at 100 kHz or less.

mod board;

use digitizer_sim::Source;
use thc7984::{Address, Config, Input, Output, Port, SyncType, Thc7984, modes};

fn main() -> std::process::ExitCode {
    board::report(run())
}

fn run() -> board::Result {
    let sim = digitizer_sim::Thc7984::new();
    sim.attach(
        Port::Zero,
        Source::new(modes::DMT_1280X1024_60, SyncType::Separate),
    );
    let (i2c, mut delay) = board::open(sim.bus(), sim.delay())?;

    let mut adc = Thc7984::new(
        i2c,
        Address::Low,
        Config::new(Input::rgbhv(Port::Zero), Output::Native444),
    );
    adc.init()?;
    let found = adc.detect(&mut delay, 1000)?;
    adc.set_mode(found.best())?;
    println!("set {}", found.best());

    // With no clock on the CLAMP pin there is no line rate. `with_reference_clock` settles these.
    for candidate in found.candidates().tied().iter().skip(1) {
        println!("it could also be {}", candidate.timing());
    }
    Ok(())
}
