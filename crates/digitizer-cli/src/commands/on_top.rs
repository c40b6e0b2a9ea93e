//! A driver for `bringup` and `watch`, with the user's settings on top of its own.

use super::{connect, load, set};
use crate::args::Running;
use crate::board::setup::{Search, Setup};
use crate::chips::{self, Driver};
use crate::device::changes::Changes;
use crate::device::wire::Wire;
use crate::failure::Result;
use crate::formats::registers::Dump;
use crate::report::Console;

/// What the flags ask for, all checked, and with no bus opened.
pub struct Request {
    pub setup: Setup,
    pub search: Search,
    pub changes: Changes,
}

impl Request {
    pub fn new(args: &Running, console: &Console) -> Result<Self> {
        let (mut setup, search) = (args.board.setup()?, args.search.search(args.line_rate));
        setup.microcode = args
            .microcode
            .as_deref()
            .map(crate::formats::microcode::read)
            .transpose()?;
        let mut changes = match &args.load {
            Some(path) => load::read(path, &args.reading, &args.board, args.target.force, console)?,
            None => Changes::new(setup.chip),
        };
        if !args.set.is_empty() {
            // They are checked against what the driver will write, which a simulator shows.
            let wire = connect::simulate(&setup, &["none"])?;
            let mut driver = chips::family(setup.chip).driver(&setup, &search, &wire)?;
            driver.init(false)?;
            let below = changes.applied_to(&image(driver.as_ref()));
            let mut named = Changes::new(setup.chip);
            named.add_words(&args.set)?;
            set::check(setup.chip, &named, &named.applied_to(&below))?;
            changes.add_words(&args.set)?;
        }
        Ok(Self {
            setup,
            search,
            changes,
        })
    }

    /// A driver whose every write carries the user's settings.
    pub fn driver(&self, wire: &Wire) -> Result<Box<dyn Driver>> {
        let (family, mut bits) = (chips::family(self.setup.chip), self.changes.bits());
        if let Some((address, working)) = family.working_bits() {
            bits.entry(address).and_modify(|bits| bits.mask &= !working);
        }
        family.driver(&self.setup, &self.search, &wire.with_overlay(bits))
    }

    /// Writes the user's settings, since the driver may leave a register alone, and reads them back.
    pub fn apply(&self, driver: &dyn Driver, wire: &Wire) -> Result<Dump> {
        let mut now = image(driver);
        if !self.changes.is_empty() {
            for (address, byte) in self.changes.read_before(wire)?.iter() {
                now.set(address, byte);
            }
            let before = std::mem::take(&mut now);
            now = self.changes.applied_to(&before);
            self.changes.write(wire, &before, &now)?;
        }
        Ok(now)
    }
}

fn image(driver: &dyn Driver) -> Dump {
    let mut dump = Dump::default();
    for (address, byte) in (0..=u8::MAX).zip(driver.registers()) {
        dump.set(address, byte);
    }
    dump
}
