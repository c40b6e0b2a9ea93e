//! Why a transfer failed, and what to do about it.

use crate::board::setup::ChipName;
use crate::failure::Failure;
use embedded_hal::i2c::{self, ErrorKind, NoAcknowledgeSource};

// Only Linux's adapters give most of these.
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    NoAcknowledge,
    /// The adapter gave no reason, which is how some report a missing acknowledge.
    Unspecified,
    Timeout,
    Arbitration,
    Busy,
    /// The adapter stopped before the last message.
    Short,
    /// The transfer is too long for the adapter, or has too many messages.
    AdapterLimit,
    /// A USB adapter is away, and will be found again if it comes back.
    Unplugged,
    /// A Linux bus no longer exists.
    AdapterGone,
    Other,
}

/// A failed transfer, and what the system said of it.
#[derive(Debug)]
pub struct BusError {
    cause: Cause,
    detail: String,
}

impl From<ErrorKind> for BusError {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::NoAcknowledge(_) => Self::new(Cause::NoAcknowledge, kind),
            _ => Self::new(Cause::Other, kind),
        }
    }
}

impl i2c::Error for BusError {
    fn kind(&self) -> ErrorKind {
        match self.cause {
            Cause::NoAcknowledge => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown),
            Cause::Arbitration => ErrorKind::ArbitrationLoss,
            _ => ErrorKind::Other,
        }
    }
}

impl BusError {
    pub fn new(cause: Cause, detail: impl ToString) -> Self {
        let detail = detail.to_string();
        Self { cause, detail }
    }

    /// Says what to check.
    pub fn explain(&self, name: ChipName, address: u8) -> Failure {
        let part = name.part();
        let (chip, detail) = (format!("{} at {address:#04x}", part.name), &self.detail);
        let absent = format!(
            "Check its supplies, that its reset and power-down pins are let go, the pull-ups on SDA \
             and SCL, and the address pin: the other address is {:#04x} (--address)",
            address ^ 1
        );
        let wiring = format!(
            "Check that the bus runs at {} kHz or less and that its wires are short, then try \
             --split-reads and --single-register",
            part.bus_hz / 1000
        );
        let message = match self.cause {
            Cause::NoAcknowledge => format!("no answer from a {chip} ({detail}). {absent}"),
            Cause::Unspecified => format!(
                "no answer from a {chip} ({detail}), which is how some adapters report an absent chip. {absent}"
            ),
            Cause::Timeout => format!(
                "no answer from a {chip} in time ({detail}): it is absent, or something holds SDA or SCL low. {absent}"
            ),
            Cause::Arbitration => format!(
                "the adapter lost arbitration in a transfer to the {chip} ({detail}). Another master \
                 is using the bus, or there is noise on SDA: stop the other master, and try again"
            ),
            Cause::Busy => format!(
                "the bus to the {chip} stayed busy ({detail}). Another master is using it, or a chip \
                 holds SDA low: reset that chip, and try again"
            ),
            Cause::Short => format!("a transfer to the {chip} stopped short: {detail}. {wiring}"),
            Cause::AdapterLimit => format!(
                "a transfer to the {chip} is past the adapter's limit on the length or the number of \
                 messages ({detail}). {}",
                if name.auto_increments() {
                    "--single-register makes the messages short, and --split-reads sends one at a time"
                } else {
                    "Microcode has to go in one message, so it needs an adapter that takes the whole image"
                }
            ),
            Cause::Unplugged => {
                format!("the adapter of the {chip} is gone ({detail}). Plug it in again")
            }
            Cause::AdapterGone => format!(
                "the adapter of the {chip} is gone ({detail}). Plug it in again, and start anew: it can come back under \
                 another number, which i2cdetect -l lists"
            ),
            Cause::Other => format!("a transfer to the {chip} failed: {detail}. {wiring}"),
        };
        match self.cause {
            // The same transfer would fail again.
            Cause::AdapterLimit | Cause::AdapterGone => Failure::Device(message),
            _ => Failure::Bus(message),
        }
    }
}
