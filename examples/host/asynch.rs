//! Follows a TVP7002's source for five seconds, with the async driver.

mod board;

use digitizer_sim::Source;
use embedded_hal_async::delay::DelayNs;
use tvp7002::{Address, Config, Event, Input, Output, Port, SyncType, asynch::Tvp7002, modes};

fn main() -> std::process::ExitCode {
    board::report(embassy_futures::block_on(run()))
}

async fn run() -> board::Result {
    let sim = digitizer_sim::Tvp7002::new();
    let (i2c, mut delay) = board::open(sim.bus(), sim.delay())?;

    let mut adc = Tvp7002::new(
        i2c,
        Address::Low,
        Config::new(Input::component(Port::One), Output::YCbCr422),
    );
    adc.init().await?;
    for tick in 0..100 {
        // What the simulated source does meanwhile.
        match tick {
            0 => sim.attach(
                Port::One,
                Source::new(modes::CTA_720X480_60, SyncType::OnGreen),
            ),
            30 => sim.attach(
                Port::One,
                Source::new(modes::CTA_1280X720_60, SyncType::OnGreen),
            ),
            60 => sim.detach(Port::One),
            _ => {}
        }
        match adc.poll().await? {
            Some(Event::SignalFound(mode) | Event::ModeChanged(mode)) => println!("capture {mode}"),
            Some(Event::SignalLost) => println!("show a blue screen"),
            Some(other) => println!("{other:?}"),
            None => {}
        }
        delay.delay_ms(50).await;
    }
    Ok(())
}
