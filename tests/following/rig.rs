//! A box with two four-wire inputs, for the tests of its settings.

use super::driver::{Address, Change, Config, Input, Memory, Monitor, Port, SyncType, Timing};
use super::driver::{Polarity, machines::NES_NTSC, timing::Axis};
use super::{Chip, Driver, PORT, RGBHV};
use digitizer_sim::{Bus, Source, Unsteady};

pub const RGBS: Config = RGBHV.with_input(Input::rgbs(PORT));

/// An NES with another line count.
pub fn with_lines(lines: u16) -> Timing {
    let v = Axis::new(240, lines - 257, 3, 14, Polarity::Negative);
    Timing::new(NES_NTSC.pixel_hz(), NES_NTSC.horizontal(), v).unwrap()
}

pub fn steady(mode: Timing) -> Source {
    Source::new(mode, SyncType::Composite)
}

pub fn rough(mode: Timing, kind: Unsteady, seed: u32) -> Source {
    steady(mode).with_unsteady_sync(kind, seed)
}

pub struct Rig<'a, const N: usize = 8> {
    pub chip: &'a Chip,
    pub monitor: Monitor<Driver<Bus<'a, super::Model>>, N>,
    port: Port,
}

impl<'a, const N: usize> Rig<'a, N> {
    pub fn new(chip: &'a Chip, config: Config, memory: Memory<N>) -> Self {
        chip.set_reference_clock(27_000_000);
        let driver = Driver::new(chip.bus(), Address::Low, config.with_input(RGBS.input()));
        Self {
            chip,
            monitor: Monitor::new(driver, memory),
            port: PORT,
        }
    }

    /// Polls every 25 ms for so long, and gives the changes.
    pub fn run(&mut self, ms: u32) -> Vec<Change> {
        let changes = (0..ms / 25).filter_map(|_| {
            self.chip.advance_ms(25);
            self.monitor.poll().unwrap()
        });
        changes.collect()
    }

    /// Unplugs the source for half a second, and then waits for another's first picture on this port.
    pub fn plug_into(&mut self, port: Port, source: Source) {
        self.chip.detach(self.port);
        self.port = port;
        self.monitor.select(Input::rgbs(port)).unwrap();
        self.run(500);
        self.chip.attach(port, source);
        assert!((0..120).any(|_| matches!(self.run(25)[..], [Change::Picture(_)])));
    }

    pub fn plug(&mut self, source: Source) {
        self.plug_into(self.port, source);
    }

    /// Plugs a source in, and shows it for six seconds.
    pub fn show(&mut self, source: Source) {
        self.plug(source);
        self.run(6000);
    }

    pub fn saved(&self) -> Vec<u8> {
        let mut page = [0; 2048];
        self.monitor.memory().encode(&mut page).unwrap().to_vec()
    }

    /// Switches the box off, and on again with what it has saved.
    pub fn restart(&mut self) {
        self.chip.detach(self.port);
        self.chip.power_cycle();
        let memory = Memory::from_bytes(&self.saved()).unwrap();
        *self = Self::new(self.chip, *self.monitor.driver().config(), memory);
    }
}
