//! Testing your own firmware against the simulator. `cargo test --example firmware_test` runs the tests.

mod board;

use digitizer_sim::Source;
use embedded_hal::{delay::DelayNs, i2c::I2c};
use tvp7002::{Address, Config, Error, Input, Output, Port, SyncType, Timing, Tvp7002, modes};

/// The firmware. It is generic over the bus and the delay, so it runs anywhere.
fn start_capture<I: I2c>(i2c: I, delay: &mut impl DelayNs) -> Result<Timing, Error<I::Error>> {
    let mut adc = Tvp7002::new(
        i2c,
        Address::Low,
        Config::new(Input::rgbhv(Port::One), Output::Rgb444),
    );
    adc.init().or_else(|_| adc.init())?;
    let mode = *adc.detect(delay, 500)?.best();
    adc.set_mode(&mode)?;
    Ok(mode)
}

fn vga_source() -> digitizer_sim::Tvp7002 {
    let sim = digitizer_sim::Tvp7002::new();
    sim.attach(
        Port::One,
        Source::new(modes::DMT_640X480_60, SyncType::Separate),
    );
    sim
}

fn main() -> std::process::ExitCode {
    board::report(run())
}

fn run() -> board::Result {
    let sim = vga_source();
    let (i2c, mut delay) = board::open(sim.bus(), sim.delay())?;
    println!("capturing {}", start_capture(i2c, &mut delay)?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use digitizer_sim::Fault;

    #[test]
    fn it_survives_a_nack_and_breaks_no_rule() {
        let sim = vga_source();
        sim.inject(2, Fault::Nack(3));
        assert_eq!(
            start_capture(sim.bus(), &mut sim.delay()),
            Ok(modes::DMT_640X480_60)
        );
        assert_eq!((sim.divider(), sim.violations().next()), (800, None));
    }

    #[test]
    fn it_gives_up_in_time_with_no_source() {
        let sim = digitizer_sim::Tvp7002::new();
        assert_eq!(
            start_capture(sim.bus(), &mut sim.delay()),
            Err(Error::NoSignal)
        );
        assert!(sim.elapsed_micros() < 600_000);
    }
}
