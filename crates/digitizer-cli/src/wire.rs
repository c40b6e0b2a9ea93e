//! The bus under every command: a simulator or a Linux device, with a record of its traffic.

use crate::failure::Failure;
use crate::part::Part;
use crate::setup::Setup;
use digitizer_bus::blocking::Link;
use digitizer_sim::{Cost, Model, Sim};
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{self, ErrorKind, ErrorType, I2c, Operation};
use serde_json::{Value as Json, json};
use std::cell::RefCell;
use std::rc::Rc;

/// A failed transfer, and what the system said of it.
#[derive(Debug)]
pub struct BusError {
    pub kind: ErrorKind,
    pub detail: String,
}

impl i2c::Error for BusError {
    fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl BusError {
    /// Says what to check.
    pub fn explain(&self, part: Part, address: u8) -> Failure {
        let (name, detail) = (part.name, &self.detail);
        Failure::Device(match self.kind {
            ErrorKind::NoAcknowledge(_) => format!(
                "no answer from a {name} at {address:#04x} ({detail}). Check its supplies, that its \
                 reset and power-down pins are let go, the pull-ups on SDA and SCL, and the address \
                 pin: the other address is {:#04x} (--address)",
                address ^ 1
            ),
            _ => format!(
                "a transfer to the {name} at {address:#04x} failed: {detail}. Check that the bus runs \
                 at {} kHz or less and that no kernel driver holds the address, then try \
                 --split-reads and --single-register",
                part.bus_hz / 1000
            ),
        })
    }
}

pub trait Backend {
    fn transfer(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError>;
    fn wait(&mut self, nanos: u32);
    /// Changes a simulator's source to the one at this place in its list.
    fn play(&mut self, _scene: usize) {}
}

/// A simulator, the sources that it is to see, and how to plug one in.
pub struct Simulated<M, S, F> {
    pub sim: Sim<M>,
    pub scenes: Vec<Option<S>>,
    pub plug: F,
}

impl<M: Model, S: Copy, F: Fn(&Sim<M>, Option<S>)> Backend for Simulated<M, S, F> {
    fn transfer(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
        self.sim
            .bus()
            .transaction(address, operations)
            .map_err(|kind| BusError {
                kind,
                detail: kind.to_string(),
            })
    }

    fn wait(&mut self, nanos: u32) {
        self.sim.delay().delay_ns(nanos);
    }

    fn play(&mut self, scene: usize) {
        if let Some(source) = self.scenes.get(scene) {
            (self.plug)(&self.sim, *source);
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Transfer {
    pub write: Vec<u8>,
    pub read: Vec<u8>,
}

impl Transfer {
    pub fn json(&self) -> Json {
        json!({"write": self.write, "read": self.read})
    }
}

pub fn cost(transfers: &[Transfer]) -> Cost {
    let mut cost = Cost::default();
    transfers
        .iter()
        .for_each(|transfer| cost.add(transfer.write.len(), transfer.read.len()));
    cost
}

pub fn cost_text(cost: Cost, part: Part) -> String {
    let millis = cost.micros(part.bus_hz) as f64 / 1000.0;
    format!(
        "{:>3} transfers, {:>4} bytes, {millis:.1} ms at {} kHz",
        cost.transfers,
        cost.bytes,
        part.bus_hz / 1000
    )
}

pub fn cost_json(cost: Cost, part: Part) -> Json {
    json!({"transfers": cost.transfers, "bytes": cost.bytes, "micros": cost.micros(part.bus_hz)})
}

struct Shared {
    backend: Box<dyn Backend>,
    record: Vec<Transfer>,
}

/// The bus and the delay. Its clones share both.
#[derive(Clone)]
pub struct Wire {
    shared: Rc<RefCell<Shared>>,
    pub part: Part,
    pub address: u8,
}

impl Wire {
    pub fn new(setup: &Setup, backend: Box<dyn Backend>) -> Self {
        let record = Vec::new();
        Self {
            shared: Rc::new(RefCell::new(Shared { backend, record })),
            part: setup.chip.part(),
            address: setup.bus_address(),
        }
    }

    pub fn play(&self, scene: usize) {
        self.shared.borrow_mut().backend.play(scene);
    }

    /// The transfers that have succeeded since the last call.
    pub fn take_record(&self) -> Vec<Transfer> {
        std::mem::take(&mut self.shared.borrow_mut().record)
    }

    /// Raw access, for a chip that is to be left as it is.
    pub fn link(&self, setup: &Setup) -> Link<Self> {
        Link::new(self.clone(), self.address, setup.bus_options())
    }

    pub fn explain(&self, error: &BusError) -> Failure {
        error.explain(self.part, self.address)
    }
}

impl ErrorType for Wire {
    type Error = BusError;
}

impl I2c for Wire {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        let mut shared = self.shared.borrow_mut();
        shared.backend.transfer(address, operations)?;
        let mut transfer = Transfer::default();
        for operation in operations {
            match operation {
                Operation::Write(bytes) => transfer.write.extend_from_slice(bytes),
                Operation::Read(bytes) => transfer.read.extend_from_slice(bytes),
            }
        }
        shared.record.push(transfer);
        Ok(())
    }
}

impl DelayNs for Wire {
    fn delay_ns(&mut self, ns: u32) {
        self.shared.borrow_mut().backend.wait(ns);
    }
}
