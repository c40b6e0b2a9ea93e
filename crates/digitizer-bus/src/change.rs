//! What a `Monitor` reports.

use core::fmt;
use digitizer_core::{Description, Reason};
use digitizer_timing::{Measurement, Timing};
use embedded_hal::i2c::ErrorKind;

/// What a `Monitor`'s `poll` reports. It is the same type for every chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Change {
    /// The chip is set up, and sends this. Set your transmitter up for it.
    Picture(Description),
    /// There is nothing to show. Mute your transmitter.
    NoPicture(Why),
}

/// Why there is no picture. It prints as a sentence for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Why {
    /// The selected input has no usable sync, or has only just been selected.
    NoSignal,
    /// The source is in no mode of the catalogue.
    Unknown(Measurement),
    /// The chip, or its config, cannot take the source's mode.
    #[non_exhaustive]
    Unsupported {
        /// The mode.
        mode: Timing,
        /// What stands in its way.
        reason: Reason,
    },
    /// Three polls in a row have failed on the bus, the last in this way.
    NoAnswer(ErrorKind),
    /// Something answers at the address, with this in place of the chip's revision.
    WrongChip(u8),
    /// The chip has been powered down, or its outputs have been switched off.
    Standby,
}

const NO_SIGNAL: &str = "no signal on the selected input";
const NO_ANSWER: &str =
    "the chip does not answer: check its supplies, its reset pin, its address and the pull-ups";
const WRONG_CHIP: &str = "another chip answers at the address";
const STANDBY: &str = "the chip is in standby, or its outputs are off";

impl fmt::Display for Why {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSignal => f.write_str(NO_SIGNAL),
            Self::Unknown(measured) => write!(f, "unknown signal: {measured}"),
            Self::Unsupported { mode, reason } => write!(f, "{mode} is not supported: {reason}"),
            Self::Standby => f.write_str(STANDBY),
            Self::NoAnswer(_) => f.write_str(NO_ANSWER),
            Self::WrongChip(found) => write!(f, "{WRONG_CHIP}, with revision {found:02X}h"),
        }
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Why {
    fn format(&self, f: defmt::Formatter<'_>) {
        match self {
            Self::NoSignal => defmt::write!(f, "{=str}", NO_SIGNAL),
            Self::Unknown(measured) => defmt::write!(f, "unknown signal: {}", measured),
            Self::Unsupported { mode, reason } => {
                defmt::write!(f, "{} is not supported: {}", mode, reason)
            }
            Self::Standby => defmt::write!(f, "{=str}", STANDBY),
            Self::NoAnswer(_) => defmt::write!(f, "{=str}", NO_ANSWER),
            Self::WrongChip(found) => {
                defmt::write!(f, "{=str}, with revision {=u8:02X}h", WRONG_CHIP, found)
            }
        }
    }
}
