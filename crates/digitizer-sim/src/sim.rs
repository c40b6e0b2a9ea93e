//! What every simulated chip has: a clock, a record and a place on a bus.

use crate::record::Log;
use crate::{Bus, Cost, Delay, Fault, Offence, ResetPin, Transfer, Violation};
use core::cell::RefCell;
use digitizer_regs::Chip;

/// The chip behind a [`Sim`]. It cannot be implemented elsewhere.
pub trait Model: Behaviour {}

impl<M: Behaviour> Model for M {}

/// A chip's registers and what moves them. Time is in nanoseconds.
pub trait Behaviour: Default {
    type Chip: Chip;
    /// Whether the reset pin is active high.
    const RESET_HIGH: bool = false;
    /// Whether a read may follow its sub-address with no STOP.
    const REPEATED_START: bool = true;
    /// Whether the sub-address still holds after a read.
    const KEEPS_POINTER: bool = true;

    /// Brings the chip up to the time `now`. It comes before every other call.
    fn advance(&mut self, now: u64);
    fn reset(&mut self);
    /// The register, with no side effect.
    fn peek(&self, address: u8) -> u8;
    /// Changes a setting with no check.
    fn poke(&mut self, address: u8, value: u8);
    /// Takes a write, and says what is wrong with it.
    fn write(&mut self, address: u8, value: u8) -> Option<Offence>;

    fn read(&mut self, address: u8) -> (u8, Option<Offence>) {
        (self.peek(address), None)
    }

    /// Where the sub-address goes after a byte.
    fn next(&self, address: u8) -> u8 {
        address.wrapping_add(1)
    }

    /// A STOP.
    fn stop(&mut self) {}

    /// Whether the chip leaves its address unanswered for now.
    fn is_busy(&self) -> bool {
        false
    }
}

/// What the register map says of a write. The chip takes it if that is nothing, or only about its value.
pub(crate) fn check<C: Chip>(address: u8, value: u8) -> Option<Offence> {
    let Some(register) = C::MAP.find(address) else {
        return Some(Offence::NoSuchRegister);
    };
    let spec = register.spec();
    if spec.access() == digitizer_regs::Access::ReadOnly {
        Some(Offence::ReadOnly)
    } else if value & spec.reserved_mask() != spec.reserved_value() {
        Some(Offence::ReservedBits)
    } else {
        register.reserved_code(value).map(|_| Offence::ReservedCode)
    }
}

#[derive(Debug)]
pub(crate) struct State<M> {
    pub(crate) model: M,
    pub(crate) now: u64,
    /// How many frames have been taken.
    frames: u64,
    pub(crate) address: u8,
    pub(crate) pointer: Option<u8>,
    pub(crate) in_reset: bool,
    /// A fault, and the transfers that go by before it.
    pub(crate) fault: Option<(u32, Fault)>,
    pub(crate) cost: Cost,
    pub(crate) log: Log,
    pub(crate) violations: heapless::Vec<Violation, 16>,
}

impl<M: Model> State<M> {
    pub(crate) fn pass(&mut self, nanos: u64) {
        self.now += nanos;
        self.model.advance(self.now);
    }

    pub(crate) fn flag(&mut self, offence: Option<Offence>, register: u8, value: u8) {
        if let Some(offence) = offence {
            // Past the sixteenth, more of them tell nothing new.
            self.violations
                .push(Violation {
                    offence,
                    register,
                    value,
                })
                .ok();
        }
    }
}

/// A simulated chip, with its own clock.
///
/// Hand its [`bus`](Self::bus) and [`delay`](Self::delay) to the code under test, and keep the
/// simulator itself to attach sources and to look inside. Time passes only in delays and on the
/// bus, which runs at the chip's top speed.
#[derive(Debug)]
pub struct Sim<M>(pub(crate) RefCell<State<M>>);

impl<M: Model> Default for Sim<M> {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Model> Sim<M> {
    /// A chip that has just been reset, with its address pin low and nothing attached.
    pub fn new() -> Self {
        let mut model = M::default();
        model.reset();
        Self(RefCell::new(State {
            model,
            now: 0,
            frames: 0,
            address: M::Chip::BUS_ADDRESS,
            pointer: None,
            in_reset: false,
            fault: None,
            cost: Cost::default(),
            log: Log::default(),
            violations: heapless::Vec::new(),
        }))
    }

    /// Straps the address pin.
    pub fn set_address_pin(&self, high: bool) {
        self.0.borrow_mut().address = M::Chip::BUS_ADDRESS + u8::from(high);
    }

    /// The chip's bus, blocking and async. The async one yields before and after each transfer,
    /// so that a future can be dropped on either side of it.
    pub const fn bus(&self) -> Bus<'_, M> {
        Bus(self)
    }

    /// A delay, blocking and async, that moves the simulated clock and takes no real time.
    pub const fn delay(&self) -> Delay<'_, M> {
        Delay(self)
    }

    /// The chip's reset pin.
    pub const fn reset_pin(&self) -> ResetPin<'_, M> {
        ResetPin(self)
    }

    /// Lets time pass.
    pub fn advance_ms(&self, ms: u32) {
        self.0.borrow_mut().pass(u64::from(ms) * crate::MS);
    }

    /// The simulated time so far.
    pub fn elapsed_micros(&self) -> u64 {
        self.0.borrow().now / 1000
    }

    /// Resets the chip, as a dip in its supply would, with no sign on the bus.
    pub fn power_cycle(&self) {
        self.0.borrow_mut().model.reset();
    }

    /// Has `fault` strike after this many more transfers, in place of any that has yet to.
    pub fn inject(&self, after_transfers: u32, fault: Fault) {
        self.0.borrow_mut().fault = Some((after_transfers, fault));
    }

    /// Calls off a fault, and says whether there was one that had yet to strike.
    pub fn cancel_fault(&self) -> bool {
        self.0.borrow_mut().fault.take().is_some()
    }

    /// What a register holds, write-only or not. It is not recorded, and clears nothing.
    pub fn register(&self, address: u8) -> u8 {
        self.0.borrow().model.peek(address)
    }

    /// Changes a setting behind the driver's back. It is not recorded or checked.
    pub fn set_register(&self, address: u8, value: u8) {
        self.0.borrow_mut().model.poke(address, value);
    }

    /// The cost of the traffic since it was last cleared.
    pub fn cost(&self) -> Cost {
        self.0.borrow().cost
    }

    /// Shows `visit` each transfer since the traffic was last cleared, and says whether that was
    /// all of them: the record holds the first 256, and 2,048 bytes. `visit` must not use the bus.
    pub fn traffic(&self, visit: impl FnMut(Transfer<'_>)) -> bool {
        let state = self.0.borrow();
        state.log.transfers().for_each(visit);
        !state.log.overflowed
    }

    /// Clears the traffic and its cost, and returns that cost. The violations stay.
    pub fn clear_traffic(&self) -> Cost {
        let mut state = self.0.borrow_mut();
        state.log = Log::default();
        core::mem::take(&mut state.cost)
    }

    /// The first sixteen accesses that the datasheet forbids.
    pub fn violations(&self) -> impl Iterator<Item = Violation> + use<M> {
        self.0.borrow().violations.clone().into_iter()
    }

    pub(crate) fn next_frame(&self) -> u64 {
        let mut state = self.0.borrow_mut();
        state.frames += 1;
        state.frames
    }

    pub(crate) fn with<T>(&self, change: impl FnOnce(&mut M) -> T) -> T {
        change(&mut self.0.borrow_mut().model)
    }
}
