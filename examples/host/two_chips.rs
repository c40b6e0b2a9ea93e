//! Two TVP7002s on one bus, one at each address, shared through `embedded-hal-bus`.

mod board;

use core::cell::RefCell;
use digitizer_sim::{Source, Tvp7002 as Sim};
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use embedded_hal_bus::i2c::RefCellDevice;
use tvp7002::{Address, Config, Input, Output, Port, SyncType, Tvp7002, modes};

fn main() -> std::process::ExitCode {
    board::report(run())
}

fn run() -> board::Result {
    let sims = [Sim::new(), Sim::new()];
    sims[0].attach(
        Port::One,
        Source::new(modes::DMT_1024X768_60, SyncType::Separate),
    );
    sims[1].attach(
        Port::One,
        Source::new(modes::DMT_800X600_75, SyncType::Separate),
    );
    sims[1].set_address_pin(true);
    let (i2c, mut delay) = board::open(Both(&sims), Both(&sims))?;

    let bus = RefCell::new(i2c);
    let config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);
    let mut chips = [Address::Low, Address::High]
        .map(|address| Tvp7002::new(RefCellDevice::new(&bus), address, config));
    for (index, adc) in chips.iter_mut().enumerate() {
        adc.init()?;
        let found = adc.detect(&mut delay, 1000)?;
        adc.set_mode(found.best())?;
        println!("chip {index}: {}", found.best());
    }
    Ok(())
}

/// Two simulators on one pair of wires, and on one clock.
struct Both<'a>(&'a [Sim; 2]);

impl ErrorType for Both<'_> {
    type Error = ErrorKind;
}

impl I2c for Both<'_> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        self.0[0]
            .bus()
            .transaction(address, operations)
            .or_else(|_| self.0[1].bus().transaction(address, operations))
    }
}

impl DelayNs for Both<'_> {
    fn delay_ns(&mut self, ns: u32) {
        self.0.iter().for_each(|sim| sim.delay().delay_ns(ns));
    }
}
