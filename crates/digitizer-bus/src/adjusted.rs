//! What auto-adjust is asked, and what it answers.

use digitizer_capture::{Clock, Doubt, Window};
use digitizer_timing::Timing;

/// What `auto_adjust` may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum AutoAdjust {
    /// The mode, the position and the phase.
    Sampling,
    /// Those, and the gains and offsets. The picture must have a patch of full white.
    SamplingAndLevels,
}

/// What `auto_adjust` has found and set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Adjusted {
    /// The mode that is set.
    pub mode: Timing,
    /// The source's line total, and how sure that is.
    pub clock: Clock,
    /// Where the picture lies. If it did not show that, the window is the mode's own.
    pub window: Option<Window>,
    /// Whether the gains and offsets were set. That takes the request, and white in the picture.
    pub has_levels: bool,
    /// Why the picture did not tell the line total, if it did not. The mode then keeps its own, and
    /// only the phase, the position and the levels were found.
    pub doubt: Option<Doubt>,
}
