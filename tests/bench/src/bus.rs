//! Bus cost, counted by the simulators.

use crate::{Budgets, Result};
use digitizer_sim::regs::tvp5010::{Converter, Side};
use digitizer_sim::{Composite, Cost, Source, SyncType, modes};

/// Transfers and bytes of Linux's `tvp7002.c` (next-20160324) and of OSSC v1.09, on a counting stub.
const PEERS: [(&str, &str); 3] = [
    ("unknown to running", "Linux 97 / 292, OSSC 93 / 261"),
    ("mode change", "Linux 16 / 48, OSSC 35 / 99"),
    ("status", "Linux 4 / 16, OSSC v0.90 10 / 20"),
];

fn row(budgets: &mut Budgets, chip: &str, bus_hz: u32, job: &str, cost: Cost) {
    let peers = PEERS
        .iter()
        .find(|peer| chip == "tvp7002" && peer.0 == job)
        .map_or("", |peer| peer.1);
    let (millis, khz) = (cost.micros(bus_hz) as f64 / 1000.0, bus_hz / 1000);
    println!(
        "| {chip} | {job} | {} | {} | {millis:.2} ms at {khz} kHz | {peers} |",
        cost.transfers, cost.bytes
    );
    budgets.check(&format!("{chip} {job} bytes"), cost.bytes.into());
}

macro_rules! digitizer {
    ($budgets:ident, $chip:ident::$driver:ident, $port:ident, $output:ident, $bus_hz:literal) => {{
        use $chip::{Address, Config, Input, Output, Port};
        let chip = digitizer_sim::$driver::new();
        chip.attach(
            Port::$port,
            Source::new(modes::CTA_1280X720_60, SyncType::OnGreen),
        );
        let config = Config::new(Input::component(Port::$port), Output::$output);
        let mut adc = $chip::$driver::new(chip.bus(), Address::Low, config);
        let mut done = |job| {
            row(
                $budgets,
                stringify!($chip),
                $bus_hz,
                job,
                chip.clear_traffic(),
            )
        };
        adc.init()
            .and_then(|()| adc.set_mode(&modes::CTA_1280X720_60))?;
        done("unknown to running");
        adc.reset(&mut chip.reset_pin(), &mut chip.delay())
            .and_then(|()| adc.set_mode(&modes::CTA_1280X720_60))?;
        done("reset to running");
        adc.set_mode(&modes::CTA_1280X720_60)?;
        done("same mode");
        adc.status()?;
        done("status");
        adc.poll()?;
        done("steady poll");
        adc.set_mode(&modes::CTA_1920X1080I_60)?;
        done("mode change");
    }};
}

/// With a reference clock, a THC7984's poll also stops, reads and restarts the line period.
fn timed_poll(budgets: &mut Budgets) -> Result<()> {
    use thc7984::{Address, Config, Input, Output, Port, Thc7984};
    let chip = digitizer_sim::Thc7984::new();
    chip.set_reference_clock(27_000_000);
    chip.attach(
        Port::Zero,
        Source::new(modes::CTA_1280X720_60, SyncType::OnGreen),
    );
    let config = Config::new(Input::component(Port::Zero), Output::YCbCr422);
    let mut adc = Thc7984::new(
        chip.bus(),
        Address::Low,
        config.with_reference_clock(27_000_000),
    );
    adc.init()?;
    for _ in 0..20 {
        chip.advance_ms(25);
        chip.clear_traffic();
        adc.poll()?;
    }
    row(
        budgets,
        "thc7984",
        100_000,
        "steady poll with a reference",
        chip.clear_traffic(),
    );
    Ok(())
}

pub fn report(budgets: &mut Budgets) -> Result<()> {
    println!(
        "| Chip | Job | Transfers | Bytes | Time | Peers, transfers / bytes |\n| --- | --- | --: | --: | --- | --- |"
    );
    digitizer!(budgets, tvp7002::Tvp7002, One, YCbCr422Embedded, 400_000);
    digitizer!(
        budgets,
        tvp70025i::Tvp70025i,
        One,
        YCbCr422Embedded,
        400_000
    );
    digitizer!(budgets, thc7984::Thc7984, Zero, YCbCr422, 100_000);
    timed_poll(budgets)?;

    use tvp5010::{Address, Config, Input, Output, Port, Tvp5010};
    let chip = digitizer_sim::Tvp5010::new();
    chip.attach(Converter::One, Side::A, Composite::NTSC);
    let mut decoder = Tvp5010::new(
        chip.bus(),
        Address::Low,
        Config::new(Input::composite(Port::Vi1A), Output::Bt656),
    );
    let mut done = |job| row(budgets, "tvp5010", 400_000, job, chip.clear_traffic());
    decoder.init()?;
    done("unknown to running");
    decoder.reset(&mut chip.reset_pin(), &mut chip.delay())?;
    done("reset to running");
    decoder.status()?;
    done("status");
    decoder.poll()?;
    done("steady poll");
    Ok(())
}
