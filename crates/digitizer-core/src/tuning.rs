//! What a driver knows of the mode, on a chip that is set up for each timing.

use crate::selection::Selection;
use crate::{Adjustments, Refusal};
use digitizer_timing::{Measurement, Timing};

/// Plans a mode with the user's adjustments, and returns the timing that they make of it.
pub(crate) type Planner<Config, Image, Rule> =
    fn(&Config, &Adjustments, &Timing, &mut Image) -> Result<Timing, Refusal<Rule>>;

/// What the user has set, and no memory has stored yet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edit {
    /// The source that it is for, or `None` for the next one to come.
    pub(crate) source: Option<Measurement>,
    /// The [key](crate::chip::Sampler::input_key) of that source's input.
    pub(crate) input: u16,
    pub(crate) has_mode: bool,
    pub(crate) has_adjustments: bool,
}

/// The mode and the adjustments.
#[derive(Debug)]
pub struct Tuning<Config, Image, Rule> {
    /// The mode, and the user's say in it.
    pub selection: Selection,
    pub(crate) adjustments: Adjustments,
    pub(crate) edit: Option<Edit>,
    pub(crate) swing_mv: u16,
    /// What plans the modes, unless they were all planned while compiling. It is a pointer so that
    /// firmware links neither the planner nor the adjustments unless it calls for them.
    pub(crate) planner: Option<Planner<Config, Image, Rule>>,
}

impl<Config, Image, Rule> Tuning<Config, Image, Rule> {
    /// No mode, a standard source of 700 mV, and no adjustment.
    pub const fn untouched() -> Self {
        Self {
            selection: Selection::NONE,
            adjustments: Adjustments::NONE,
            edit: None,
            swing_mv: 700,
            planner: None,
        }
    }
}
