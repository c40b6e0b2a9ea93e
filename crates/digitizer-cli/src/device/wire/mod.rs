//! The bus under every command: a simulator, a Linux device or a USB adapter, with a record of its traffic.

mod backend;
mod error;
mod overlay;
mod record;

pub use backend::{Backend, Frame, Pixels, Simulated};
pub use error::{BusError, Cause};
pub use overlay::Bits;
pub use record::{Transfer, cost, cost_json, cost_text};

use crate::board::part::Part;
use crate::board::setup::{ChipName, Setup};
use crate::failure::Failure;
use crate::formats::registers::Dump;
use digitizer_bus::{BusOptions, blocking::Link};
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{ErrorType, I2c, Operation};
use overlay::Overlay;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::time::Duration;

struct Shared {
    backend: Box<dyn Backend>,
    record: Vec<Transfer>,
}

/// The bus and the delay. Its clones share both.
#[derive(Clone)]
pub struct Wire {
    shared: Rc<RefCell<Shared>>,
    overlay: Rc<RefCell<Overlay>>,
    options: BusOptions,
    pub chip: ChipName,
    pub part: Part,
    pub address: u8,
}

impl Wire {
    pub fn new(setup: &Setup, backend: Box<dyn Backend>) -> Self {
        let record = Vec::new();
        Self {
            shared: Rc::new(RefCell::new(Shared { backend, record })),
            overlay: Rc::default(),
            options: setup.bus_options(),
            chip: setup.chip,
            part: setup.chip.part(),
            address: setup.bus_address(),
        }
    }

    /// The same bus, on which these bits of these registers hold whatever a driver writes.
    pub fn with_overlay(&self, wanted: BTreeMap<u8, Bits>) -> Self {
        Self {
            overlay: Rc::new(RefCell::new(Overlay::new(wanted))),
            ..self.clone()
        }
    }

    pub fn play(&self, scene: usize) {
        self.shared.borrow_mut().backend.play(scene);
    }

    /// The clock's time, or a simulator's.
    pub fn now(&self) -> Duration {
        self.shared.borrow().backend.now()
    }

    /// What the chip sends, if it is a simulator with pixels.
    pub fn frame(&self) -> Option<Frame> {
        self.shared.borrow().backend.frame()
    }

    /// The transfers that have succeeded since the last call.
    pub fn take_record(&self) -> Vec<Transfer> {
        std::mem::take(&mut self.shared.borrow_mut().record)
    }

    /// Reads these registers with no driver, each run of neighbours at once.
    pub fn read_registers(&self, addresses: impl IntoIterator<Item = u8>) -> Result<Dump, Failure> {
        let addresses = Vec::from_iter(BTreeSet::from_iter(addresses));
        let mut dump = Dump::default();
        for run in addresses.chunk_by(|a, b| a + 1 == *b) {
            let mut bytes = vec![0; run.len()];
            self.link()
                .read(run[0], &mut bytes)
                .map_err(|error| self.explain(&error))?;
            for (address, byte) in run.iter().zip(bytes) {
                dump.set(*address, byte);
            }
        }
        Ok(dump)
    }

    /// Writes a register with no driver.
    pub fn write_register(&self, address: u8, value: u8) -> Result<(), Failure> {
        self.link()
            .send(&[address, value])
            .map_err(|error| self.explain(&error))
    }

    fn link(&self) -> Link<Self> {
        Link::new(self.clone(), self.address, self.options)
    }

    pub fn explain(&self, error: &BusError) -> Failure {
        error.explain(self.chip, self.address)
    }
}

impl ErrorType for Wire {
    type Error = BusError;
}

impl I2c for Wire {
    /// The drivers send a write, a read, or one and then the other.
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        let (mut shared, mut overlay) = (self.shared.borrow_mut(), self.overlay.borrow_mut());
        let mut transfer = Transfer::default();
        let mut read: &mut [u8] = &mut [];
        for operation in operations {
            match operation {
                Operation::Write(bytes) => transfer.write.extend_from_slice(bytes),
                Operation::Read(bytes) => read = bytes,
            }
        }
        overlay.outgoing(&mut transfer.write);
        let mut sent = Vec::new();
        sent.extend((!transfer.write.is_empty()).then_some(Operation::Write(&transfer.write)));
        sent.extend((!read.is_empty()).then_some(Operation::Read(read)));
        shared.backend.transfer(address, &mut sent)?;
        transfer.read = read.to_vec();
        overlay.incoming(read);
        shared.record.push(transfer);
        Ok(())
    }
}

impl DelayNs for Wire {
    fn delay_ns(&mut self, ns: u32) {
        self.shared.borrow_mut().backend.wait(ns);
    }
}
