//! Component video on a TVP7002's port 1, to 4:2:2 with embedded sync.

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
        Source::new(modes::CTA_1920X1080I_60, SyncType::OnGreen),
    );
    let (i2c, mut delay) = board::open(sim.bus(), sim.delay())?;

    let config = Config::new(Input::component(Port::One), Output::YCbCr422Embedded);
    let mut adc = Tvp7002::new(i2c, Address::Low, config);
    adc.init()?;
    let found = adc.detect(&mut delay, 1000)?;
    adc.set_mode(found.best())?;
    println!("{} is {}", found.measurement(), found.best());

    // With the clamp in place, the offsets can be trimmed for the most range.
    println!("coarse offsets: {:?}", adc.calibrate_offsets(&mut delay)?);
    Ok(())
}
