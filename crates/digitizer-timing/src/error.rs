//! Why some numbers are no timing.

use core::fmt;

/// Why some numbers are no timing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TimingError {
    /// A number is outside its range.
    #[non_exhaustive]
    OutOfRange {
        /// Which number.
        what: &'static str,
        /// Its value.
        value: u32,
        /// The nearest value that is allowed.
        limit: u32,
    },
    /// An interlaced frame's active lines, given here, do not split into two equal fields.
    OddInterlacedHeight(u16),
}

impl fmt::Display for TimingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange { what, value, limit } => {
                let side = if value < limit { "least" } else { "most" };
                write!(f, "{what} is {value}, and must be at {side} {limit}")
            }
            Self::OddInterlacedHeight(lines) => {
                write!(
                    f,
                    "an interlaced picture needs an even height, and {lines} is odd"
                )
            }
        }
    }
}

impl core::error::Error for TimingError {}

/// Returns an error unless a value lies between two limits.
macro_rules! within {
    ($what:literal, $value:expr, $min:expr, $max:expr) => {
        let (value, min, max): (u32, u32, u32) = ($value, $min, $max);
        if value < min || value > max {
            let limit = if value < min { min } else { max };
            return Err($crate::TimingError::OutOfRange {
                what: $what,
                value,
                limit,
            });
        }
    };
}
pub(crate) use within;
