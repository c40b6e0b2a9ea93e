//! Finds which of a TVP70025I's inputs is in use, and digitizes it to RGB.

mod board;

use digitizer_sim::Source;
use tvp70025i::{Address, Config, Input, Output, Port, SyncType, Tvp70025i, modes};

/// The board's connectors.
const INPUTS: [Input; 3] = [
    Input::rgbhv(Port::One),
    Input::component(Port::Two),
    Input::scart(Port::Three, Port::Three),
];

fn main() -> std::process::ExitCode {
    board::report(run())
}

fn run() -> board::Result {
    let sim = digitizer_sim::Tvp70025i::new();
    sim.attach(
        Port::Two,
        Source::new(modes::CTA_720X576_50, SyncType::OnGreen),
    );
    let (i2c, mut delay) = board::open(sim.bus(), sim.delay())?;

    let mut adc = Tvp70025i::new(i2c, Address::Low, Config::new(INPUTS[0], Output::Rgb444));
    adc.init()?;
    let input = adc.scan(&INPUTS, &mut delay)?.ok_or("no input has sync")?;
    // A source over 90 MHz ends here, in an error that names its mode.
    let found = adc.detect(&mut delay, 1000)?;
    adc.set_mode(found.best())?;
    println!("{} in {:?}", found.best(), input.color_space());
    Ok(())
}
