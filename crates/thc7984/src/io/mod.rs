//! The I/O, written once and mounted as `blocking` and as `asynch`.

mod adjust;
mod events;
mod follow;
mod setup;

use super::{DelayNs, I2c, Score, bus, flavour};
use crate::regs::{self, FineFilter, InputSelect, PreCoast, SyncPolarity, VsoutStart};
use crate::{
    Address, BusOptions, Catalogue, Config, Detection, Error, Event, Events, Input, Output,
    PhaseChoice, Refusal, RegisterSet, Rule, Timing, plan,
};
use digitizer_bus::driver::{Follower, Shadow, UserSettings};

/// The registers with "automatic" bits: the address, those bits, and how many registers they rule.
const SWITCHES: [(u8, u8, u8); 4] = [
    (InputSelect::ADDRESS, 0x24, 1),
    (SyncPolarity::ADDRESS, 0x48, 1),
    (VsoutStart::ADDRESS, 0x80, 2),
    (PreCoast::ADDRESS, 0x80, 2),
];

/// Every flag of R35 that is not reserved.
const ALL_EVENTS: u8 = 0x9F;

/// What becomes of the flags that are set when the event recorder is started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Arm {
    /// They are from before `init`.
    Dropping,
    /// They may be news.
    Keeping,
}

/// The driver of a THC7984.
///
/// It keeps a shadow of the chip's settings, and sends only the bytes that change. A byte counts
/// as sent only when its transfer has succeeded, so after a bus error or a dropped future the
/// next call finishes the job. Any method that uses the bus can return `Bus` and, but for `probe`
/// and `read`, `NotInitialized`.
#[derive(Debug)]
pub struct Thc7984<I> {
    link: bus::Link<I>,
    ready: bool,
    /// The bits of [`SWITCHES`] that the chip may have set.
    automatic: [u8; 4],
    /// The event recorder has yet to be started.
    arm: Option<Arm>,
    /// Events that were taken from the chip, and not yet by the user.
    pub(super) events: Events,
    /// R54's low five bits, once the user has asked for them, and whether they are owed.
    fine_filter: Option<u8>,
    fine_filter_owed: bool,
    /// Polls to let pass before the line period has run long enough.
    rest: u8,
    /// The line rate from the user, or zero.
    line_rate_hz: u32,
    user_settings: UserSettings,
    swing_mv: u16,
    config: Config,
    shadow: Shadow<regs::Thc7984, { regs::LEN }>,
    follower: Follower,
}

digitizer_bus::register_methods!(impl[I: I2c] Thc7984<I>, regs::Thc7984);
digitizer_bus::digitizer_methods!(impl[I: I2c] Thc7984<I>, phases = 64);

/// # Making one
#[flavour]
impl<I: I2c> Thc7984<I> {
    /// Takes the bus, which must run at **100 kHz or less**. There is no I/O until
    /// [`init`](Self::init).
    pub const fn new(i2c: I, address: Address, config: Config) -> Self {
        Self {
            link: bus::Link::new(i2c, address.of::<regs::Thc7984>(), BusOptions::new()),
            ready: false,
            automatic: [0; 4],
            arm: None,
            events: Events::RESET,
            fine_filter: None,
            fine_filter_owed: false,
            rest: 0,
            line_rate_hz: 0,
            user_settings: UserSettings::NONE,
            swing_mv: 700,
            config,
            shadow: Shadow::new(plan::DEFAULTS),
            follower: Follower::new(),
        }
    }

    async fn finish(&mut self) -> Result<(), Error<I::Error>> {
        if !self.ready {
            return Err(Error::NotInitialized);
        }
        loop {
            for (bits, (address, mask, _)) in self.automatic.iter_mut().zip(SWITCHES) {
                *bits |= self.shadow.get(address) & mask;
            }
            self.link
                .flush(&mut self.shadow, 0)
                .await
                .map_err(Error::Bus)?;
            if !self.resend_released_fields() {
                break;
            }
        }
        if let Some(arm) = self.arm {
            // Clearing every flag starts the recorder. Only an event between these two transfers
            // can be lost, and only in a restore.
            if arm == Arm::Keeping {
                self.note_events().await?;
            }
            self.link
                .send(&[Events::ADDRESS, ALL_EVENTS])
                .await
                .map_err(Error::Bus)?;
            self.arm = None;
        }
        if let (Some(bits), true) = (self.fine_filter, self.fine_filter_owed) {
            let unknown = self.fetch(FineFilter::ADDRESS).await? & 0xE0;
            self.link
                .send(&[FineFilter::ADDRESS, unknown | bits])
                .await
                .map_err(Error::Bus)?;
            self.fine_filter_owed = false;
        }
        Ok(())
    }

    /// A field is read-only while its "automatic" bit is set, and so may have ignored the write
    /// that cleared the bit. This makes such fields pending again, and says if there were any.
    fn resend_released_fields(&mut self) -> bool {
        let mut any = false;
        for (bits, (address, mask, count)) in self.automatic.iter_mut().zip(SWITCHES) {
            let now = self.shadow.get(address) & mask;
            if core::mem::replace(bits, now) != now {
                (address..address + count).for_each(|address| self.shadow.doubt(address));
                any = true;
            }
        }
        any
    }

    /// Notes that the chip may have been reset, short of making its settings pending.
    fn doubt_state(&mut self) {
        self.automatic = SWITCHES.map(|(_, mask, _)| mask);
        self.arm.get_or_insert(Arm::Keeping);
        self.fine_filter_owed = true;
        self.rest = self.polls_per_period();
    }

    fn doubt_all(&mut self) {
        self.doubt_state();
        self.shadow.doubt_all();
    }
}
