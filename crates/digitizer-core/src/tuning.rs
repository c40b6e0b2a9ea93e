//! What a driver knows of the mode, on a chip that is set up for each timing.

use crate::choice::Choice;
use crate::defaults::UserSettings;
use crate::{Adjustments, InputSettings, Refusal};
use digitizer_timing::{Measurement, Timing};

/// Plans a mode with the user's adjustments, and returns the timing that they make of it.
pub(crate) type Planner<Config, Image, Rule> =
    fn(&Config, &Tuning<Config, Image, Rule>, &Timing, &mut Image) -> Result<Timing, Refusal<Rule>>;

/// Lays a [`Panel`] over what was planned for a timing, or for none.
pub(crate) type Overlay<Config, Image, Rule> =
    fn(&Config, &Tuning<Config, Image, Rule>, Option<&Timing>, &mut Image);

/// The swing of a standard source.
const STANDARD_MV: u16 = 700;

/// The most rows that a chip's tables of defaults have together.
pub(crate) const DEFAULT_ROWS: usize = 20;

/// What a `Monitor` adds to planning: the board's trims, and over those the input's settings.
#[derive(Debug)]
pub(crate) struct Panel<Config, Image, Rule> {
    /// It is a pointer so that only a `Monitor` links it.
    pub(crate) overlay: Overlay<Config, Image, Rule>,
    pub(crate) input: InputSettings,
    /// The settings that the board has trimmed, and a register's value for each row of the defaults.
    pub(crate) trimmed: UserSettings,
    pub(crate) trims: [u8; DEFAULT_ROWS],
    /// The source's adjustment of each gain and offset when that was trimmed, which the trim includes.
    pub(crate) trimmed_at: Adjustments,
}

/// That the user has set the mode or the adjustments in force, and no memory has stored them yet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Act {
    /// The source on the screen, or `None` for the first one to come.
    pub(crate) source: Option<Measurement>,
    /// The [key](crate::chip::Sampler::input_key) of its input.
    pub(crate) input: u16,
    pub(crate) sets_mode: bool,
    pub(crate) sets_adjustments: bool,
}

/// The mode and the adjustments.
#[derive(Debug)]
pub struct Tuning<Config, Image, Rule> {
    /// The mode that the chip is set up for.
    pub(crate) mode: Option<Timing>,
    /// Another mode fitted the last source as well.
    pub is_ambiguous: bool,
    /// It outlasts other sources, and so comes back with its own.
    pub(crate) choice: Option<Choice>,
    pub(crate) adjustments: Adjustments,
    pub(crate) act: Option<Act>,
    pub(crate) swing_mv: u16,
    /// What plans the modes, unless they were all planned while compiling. It is a pointer so that
    /// firmware links neither the planner nor the adjustments unless it calls for them.
    pub(crate) planner: Option<Planner<Config, Image, Rule>>,
    pub(crate) panel: Option<Panel<Config, Image, Rule>>,
}

impl<Config, Image, Rule> Tuning<Config, Image, Rule> {
    /// No mode, a standard source of 700 mV, and no adjustment.
    pub const fn untouched() -> Self {
        Self {
            mode: None,
            is_ambiguous: false,
            choice: None,
            adjustments: Adjustments::NONE,
            act: None,
            swing_mv: STANDARD_MV,
            planner: None,
            panel: None,
        }
    }

    /// Lays the panel, if there is one, over a planned `image`.
    pub(crate) fn overlay(&self, config: &Config, timing: Option<&Timing>, image: &mut Image) {
        if let Some(panel) = &self.panel {
            (panel.overlay)(config, self, timing, image);
        }
    }

    /// The swing that reaches the chip from the input's sources. The board's own is that of a standard one.
    pub(crate) fn input_swing_mv(&self) -> u16 {
        let own = self.panel.as_ref().and_then(|it| it.input.swing_mv());
        own.map_or(self.swing_mv, |own| {
            let millivolts = u32::from(self.swing_mv) * u32::from(own) / u32::from(STANDARD_MV);
            millivolts.clamp(500, 2000) as u16
        })
    }
}
