//! What following a source reports.

use crate::{Describe, Refusal};
use core::fmt;
use digitizer_timing::Measurement;

/// What `poll` reports. `M` is the chip's kind of mode, and `R` its rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event<M, R> {
    /// There is a picture where there was none, and the chip is set up for it.
    SignalFound(M),
    /// The source went straight from one mode to another, and the chip is set up for the new one.
    ModeChanged(M),
    /// There is no usable sync. It is also the first event of an input that has none, or is slow to lock.
    SignalLost,
    /// The source is in a mode that this chip or this configuration cannot take.
    Unsupported {
        /// The mode.
        mode: M,
        /// What stands in its way.
        reason: Refusal<R>,
    },
    /// The source is steady, but is in no mode of the catalogue.
    Unknown(Measurement),
    /// The chip had lost its settings, and has them again.
    Restored,
}

/// Prints such as `signal found: 1280x720@60`.
impl<M: fmt::Display, R: Describe> fmt::Display for Event<M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SignalFound(mode) => write!(f, "signal found: {mode}"),
            Self::ModeChanged(mode) => write!(f, "mode changed: {mode}"),
            Self::SignalLost => f.write_str("signal lost"),
            Self::Unsupported { mode, reason } => write!(f, "{mode} is not supported: {reason}"),
            Self::Unknown(measured) => write!(f, "unknown signal: {measured}"),
            Self::Restored => f.write_str("the chip had been reset, and was restored"),
        }
    }
}
