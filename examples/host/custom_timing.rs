//! A source that is in no table: an arcade board, with composite sync on a TVP7002's port 1.

mod board;

use digitizer_sim::Source;
use tvp7002::{Address, Catalogue, Config, Input, Output, Port, SyncType, Timing, Tvp7002};

fn main() -> std::process::ExitCode {
    board::report(run())
}

fn run() -> board::Result {
    // `Timing::new` does the same in a constant.
    let arcade: Timing = "8.0 384 408 448 512 224 236 239 262 -hsync -vsync".parse()?;
    let sim = digitizer_sim::Tvp7002::new();
    sim.attach(Port::One, Source::new(arcade, SyncType::Composite));
    let (i2c, mut delay) = board::open(sim.bus(), sim.delay())?;

    // Some consoles and arcade boards dislike the datasheet's coast.
    let config = Config::new(Input::rgbs(Port::One), Output::Rgb444).with_coast(1, 0);
    let mut adc = Tvp7002::new(i2c, Address::Low, config);
    adc.init()?;

    // Its sync is just like 240p's, so it has to be preferred.
    let own = [arcade];
    let catalogue = Catalogue::STANDARD.with_preferred(&own);
    let found = adc.detect_with(&catalogue, &mut delay, 1000)?;
    adc.set_mode(found.best())?;

    // 8 MHz is below the PLL's range, so the chip sends each pixel more than once.
    println!(
        "{}, at {} samples a pixel",
        found.best(),
        adc.samples_per_pixel().unwrap_or(1)
    );
    Ok(())
}
