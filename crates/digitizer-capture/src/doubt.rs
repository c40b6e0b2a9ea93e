//! Why a picture does not tell its line total.

use core::fmt;

/// Why the captures do not tell the line total. It prints as the reason and its cure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Doubt {
    /// The picture is flat, dark or smooth.
    FewEdges,
    /// The edges lie on no pixel grid, or on a different one in each capture.
    NoGrid,
    /// More than one total fits.
    #[non_exhaustive]
    Ambiguous {
        /// A divider at which another capture is likely to settle it.
        divider: u16,
    },
    /// The edges lie on a grid that is too coarse to be the pixels, and no known mode is a multiple
    /// of it.
    Coarse,
    /// The total can be told only at a faster clock than the digitizer, or the capture, can take.
    TooFast,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CURE: &str = "show a still picture with fine detail, such as text";
        match self {
            Self::FewEdges => write!(f, "the picture has too few sharp edges; {CURE}"),
            Self::NoGrid => write!(
                f,
                "the picture's edges lie on no one pixel grid; {CURE}, and capture it at two dividers above the line total"
            ),
            Self::Ambiguous { divider } => write!(
                f,
                "more than one line total fits; capture the same picture at another divider as well, such as {divider}"
            ),
            Self::TooFast => f.write_str("telling the line total takes a faster sampling clock than is possible here; choose the mode yourself"),
            Self::Coarse => write!(
                f,
                "the picture's details are all several pixels wide; {CURE}"
            ),
        }
    }
}

impl core::error::Error for Doubt {}
