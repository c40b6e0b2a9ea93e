//! The error type of every driver.

use crate::{Describe, Refusal};
use core::fmt;
use digitizer_capture::{CaptureError, Doubt};
use digitizer_regs::Channel;
use digitizer_timing::{Measurement, Timing};

/// Why a call failed. `E` is the bus's error, and `R` the chip's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E, R> {
    /// A transfer failed. What was left unwritten goes out with the next call.
    Bus(E),
    /// The reset pin or the IRQ pin failed.
    Pin,
    /// Something answers at the address, but not this chip.
    WrongRevision {
        /// What register 00h holds.
        found: u8,
        /// What this chip's holds.
        expected: u8,
    },
    /// No `init` has got as far as finding the chip, so nothing was sent. A config that the call
    /// gave is kept for `init`, which forgets any mode or adjustment.
    NotInitialized,
    /// The request is impossible. Nothing was written.
    Refused(Refusal<R>),
    /// The mode is known, but this chip or this configuration cannot take it. Nothing was written.
    Unsupported {
        /// The mode.
        mode: Timing,
        /// What stands in its way.
        reason: Refusal<R>,
    },
    /// The selected input had no sync when the time ran out.
    NoSignal,
    /// There was sync, but no steady measurement, when the time ran out.
    Unstable,
    /// The source is steady, but is in no mode of the catalogue, or not in the one that was named.
    UnknownSignal(Measurement),
    /// No event came before the time ran out.
    Timeout,
    /// Every sampling phase scored alike. The old one is back.
    FlatScore,
    /// No coarse offset brings this channel's blank level to its target. The old ones are back.
    OffsetOutOfReach(Channel),
    /// The call needs a mode, and none is set.
    NoMode,
    /// The picture does not show the line total. The old settings are back.
    CannotTell(Doubt),
    /// The captured lines were not those that were asked for. The old settings are back.
    Capture(CaptureError),
    /// The call is about the source, and there is none.
    NoSource,
}

impl<E, R> From<CaptureError> for Error<E, R> {
    fn from(error: CaptureError) -> Self {
        Self::Capture(error)
    }
}

impl<E, R> From<Refusal<R>> for Error<E, R> {
    fn from(refusal: Refusal<R>) -> Self {
        Self::Refused(refusal)
    }
}

impl<E: fmt::Debug, R: Describe> fmt::Display for Error<E, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "an I2C transfer failed: {error:?}"),
            Self::Pin => f.write_str("the reset or IRQ pin could not be used"),
            Self::WrongRevision { found, expected } => {
                write!(
                    f,
                    "the chip's revision is {found:02X}h, not {expected:02X}h"
                )
            }
            Self::NotInitialized => f.write_str("the chip is not initialised: call init first"),
            Self::Refused(refusal) => refusal.fmt(f),
            Self::Unsupported { mode, reason } => write!(f, "{mode} is not supported: {reason}"),
            Self::NoSignal => f.write_str("timed out with no signal on the selected input"),
            Self::Unstable => f.write_str("timed out with sync present, but no steady measurement"),
            Self::UnknownSignal(measured) => {
                write!(f, "no expected mode fits the source: {measured}")
            }
            Self::Timeout => f.write_str("timed out with no event"),
            Self::NoMode => f.write_str("no mode is set: detect the source and set its mode first"),
            Self::NoSource => f.write_str("there is no source on the selected input"),
            Self::CannotTell(doubt) => write!(f, "cannot tell the line total: {doubt}"),
            Self::Capture(error) => error.fmt(f),
            Self::FlatScore => {
                f.write_str("every sampling phase scored alike: show a finer pattern")
            }
            Self::OffsetOutOfReach(channel) => {
                write!(
                    f,
                    "no coarse offset brings the {channel:?} blank level to its target"
                )
            }
        }
    }
}

impl<E: fmt::Debug, R: Describe> core::error::Error for Error<E, R> {}
