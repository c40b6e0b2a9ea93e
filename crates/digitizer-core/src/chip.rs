//! What a chip supplies to the generic driver, apart from its I/O.

use crate::defaults::SettingBits;
use crate::shadow::Shadow;
use crate::state::Scan;
use crate::tuning::Tuning;
use crate::{Adjustments, Describe, Description, InputSettings, Refusal};
use core::fmt::Debug;
use digitizer_regs::Channel;
use digitizer_timing::{Catalogue, ColorSpace, Measurement, Reading, Timing};

/// The shadow of a chip `C`.
pub type ShadowOf<C> = Shadow<<C as Chip>::Registers, <C as Chip>::Image>;

/// The tuning of a chip `C` that is set up for each timing.
pub type TuningOf<C> = Tuning<<C as Chip>::Config, <C as Chip>::Image, <C as Chip>::Rule>;

/// What every chip supplies. The type itself holds whatever state is the chip's alone.
pub trait Chip: Sized {
    /// Its register map.
    type Registers: digitizer_regs::Chip;
    /// An array of its registers, with register `n` at index `n`.
    type Image: 'static + Copy + Debug + AsRef<[u8]> + AsMut<[u8]>;
    /// The facts of a board.
    type Config: Copy + Debug;
    /// Its rules.
    type Rule: Describe + PartialEq;
    /// What it is set up for.
    type Mode: Copy + Debug + PartialEq;
    /// What the driver knows of the mode.
    type Tuning;

    /// The rule against writing reserved bits.
    const RESERVED_BITS: Self::Rule;
    /// The registers by which `poll` notices a reset. Writing one could hide a reset.
    const RESET_SIGNS: &[u8] = &[];
    /// The settings whose defaults follow the config.
    const CONFIG_DEFAULTS: &[SettingBits] = &[];
    /// The settings whose defaults follow the mode.
    const MODE_DEFAULTS: &[SettingBits] = &[];

    /// Notes that what the chip holds outside its settings may have been lost.
    fn on_restore(&mut self, _: &Self::Config) {}

    /// The bits of a register that need not read back as they were written.
    fn unverifiable_bits(_address: u8, _image: &Self::Image) -> u8 {
        0
    }
}

/// A chip's names for the rules that the generic driver checks.
#[derive(Clone, Copy, Debug)]
pub struct SharedRules<R> {
    /// The limits of the adjustment to the line total.
    pub line_total: R,
    /// The limits of the horizontal position.
    pub horizontal_position: R,
    /// The limits of the vertical position.
    pub vertical_position: R,
    /// The rule against a list that was planned for another config.
    pub list_config: R,
    /// The limits of a window's first sample.
    pub window_left: R,
    /// Those of its width.
    pub window_width: R,
    /// Those of its first line.
    pub window_top: R,
    /// Those of its height.
    pub window_height: R,
    /// The rule against moving a window that the config fixes.
    pub fixed_window: R,
    /// The limit of the room that a memory has for the inputs' settings.
    pub input_room: R,
}

/// What a chip supplies that is set up for each timing: the TVP700x and the THC7984.
pub trait Sampler: Chip<Mode = Timing, Tuning = TuningOf<Self>> {
    /// Its status registers.
    type Status;
    /// The pins and the kind of a source.
    type Input: 'static + Copy + Debug + PartialEq;

    /// The registers as a reset leaves them.
    const RESET: &'static Self::Image;
    /// The image that planning starts from.
    const UNPLANNED: &'static Self::Image;
    /// What register 00h holds.
    const REVISION: u8;
    /// See [`SharedRules`].
    const RULES: SharedRules<Self::Rule>;
    /// The sampling phases in one sample.
    const PHASES: u8;
    /// The one of them that is the default.
    const DEFAULT_PHASE: u8;
    /// The register that holds the phase.
    const PHASE_REGISTER: u8;
    /// The register and the bit that power the chip.
    const POWER_BIT: (u8, u8);
    /// The registers that [`is_switched_on`](Self::is_switched_on) looks for switches in.
    const SWITCH_REGISTERS: &[u8];
    /// The registers and the bits that an input's settings change with no mode, apart from the
    /// [`CONFIG_DEFAULTS`](Chip::CONFIG_DEFAULTS).
    const INPUT_BITS: &[(u8, u8)];

    /// Plans into `image`, which starts as [`UNPLANNED`](Self::UNPLANNED). With no mode, the chip
    /// idles in a state in which it can measure any source.
    fn plan(
        config: &Self::Config,
        mode: Option<&Timing>,
        image: &mut Self::Image,
    ) -> Result<(), Refusal<Self::Rule>>;

    /// Plans the [`CONFIG_DEFAULTS`](Chip::CONFIG_DEFAULTS) for a swing and the user's adjustments.
    fn plan_levels(
        config: &Self::Config,
        swing_mv: u16,
        adjustments: &Adjustments,
        image: &mut Self::Image,
    );

    /// Multiplies a channel's gain by `factor` ÷ 256, as far as it reaches.
    fn scale_gain(image: &mut Self::Image, channel: Channel, factor: u32);

    /// Adds to a channel's offset, as far as it reaches.
    fn shift_offset(image: &mut Self::Image, channel: Channel, codes: i16);

    /// Refuses the settings of an input that the chip lacks.
    fn check_input(settings: &InputSettings) -> Result<(), Refusal<Self::Rule>>;

    /// Puts an input's settings, but for the swing, into what was planned for a timing or for none.
    /// Each gives way as far as it must.
    fn plan_input(
        config: &Self::Config,
        settings: &InputSettings,
        timing: Option<&Timing>,
        image: &mut Self::Image,
    );

    /// Puts into the idle `image` what `init` should not forget.
    fn keep_through_init(_: &Self::Config, _old: &Self::Image, _image: &mut Self::Image) {}

    /// Starts the chip's own state again, for an `init`.
    fn on_init(&mut self, config: &Self::Config);

    /// Adds to an `init` of a chip that is known to have just been reset.
    fn on_known_reset(&mut self, _: &mut ShadowOf<Self>) {}

    /// Fits a planned `image` to the source as it was measured, which a mode does not tell in full.
    fn fit_to_source(
        &self,
        _: &Self::Config,
        _: &Measurement,
        _: &Timing,
        _image: &mut Self::Image,
    ) {
    }

    /// Stages the bits that the mode owns.
    fn stage_mode(config: &Self::Config, image: &Self::Image, shadow: &mut ShadowOf<Self>);

    /// Stages the bits that a new config owns. The mode's have been staged, if it `has_mode`.
    fn stage_config(
        &mut self,
        config: &Self::Config,
        has_mode: bool,
        image: &Self::Image,
        shadow: &mut ShadowOf<Self>,
    );

    /// A config's input.
    fn input(config: &Self::Config) -> Self::Input;

    /// A config with another input.
    fn with_input(config: &Self::Config, input: Self::Input) -> Self::Config;

    /// Where the chip's state keeps a `Monitor`'s scan, which outlasts an `init`.
    fn scan(&mut self) -> &mut Option<Scan<Self>>;

    /// A number that tells a config's input from every other. A saved memory holds it, so it never changes.
    fn input_key(config: &Self::Config) -> u16;

    /// Whether the modes that were planned for a list's config hold for the driver's.
    fn plans_alike(config: &Self::Config, list: &Self::Config) -> bool;

    /// On a reference that drifts, the line rate that a source would be measured at if that had not
    /// been calibrated.
    fn uncalibrated_rate_hz(_: &Self::Config, _: &Measurement) -> Option<u32> {
        None
    }

    /// Whether these registers have the chip powered, and its outputs driven.
    fn is_switched_on(image: &Self::Image) -> bool;

    /// What the input's wires carry.
    fn color_space(config: &Self::Config) -> ColorSpace;

    /// Whether the config's overrides fix the window horizontally, and vertically.
    fn has_fixed_window(config: &Self::Config) -> (bool, bool);

    /// Whether the chip is set up for tri-level sync in this mode.
    fn takes_as_tri_level(_config: &Self::Config, mode: &Timing) -> bool {
        mode.is_tri_level()
    }

    /// The sample after the source's sync edge that leaves the chip with HSOUT's. It is negative if before.
    fn hsout_sample(config: &Self::Config, mode: &Timing, image: &Self::Image) -> i16;

    /// How soon one poll can follow another.
    fn poll_interval_ms(config: &Self::Config) -> u8;

    /// The fastest pixel clock that the chip takes.
    fn fastest_hz(config: &Self::Config) -> u32;

    /// The shortest back porch, in the mode's clocks, that leaves its sampling as it is.
    fn least_back_porch(config: &Self::Config, mode: &Timing) -> u16;

    /// The samples that the chip sends for each of the mode's clocks.
    fn scale(mode: &Timing, image: &Self::Image) -> u8;

    /// The phase that this value of the phase register holds.
    fn phase_in(register: u8) -> u8;

    /// The phase register with another phase, which wraps at [`PHASES`](Self::PHASES).
    fn with_phase(register: u8, phase: u8) -> u8;

    /// What a chip with these registers sends.
    fn describe(config: &Self::Config, mode: &Timing, image: &Self::Image) -> Description;

    /// Settles what the chip's counts mean, where the datasheet leaves that open.
    fn interpret(_: &Catalogue<'_>, measured: Measurement) -> Measurement {
        measured
    }

    /// What a status says of the source, to a chip with these registers.
    fn reading(&self, config: &Self::Config, image: &Self::Image, status: &Self::Status)
    -> Reading;

    /// Notes that the source has gone, or that another input has been selected.
    fn on_loss(&mut self) {}

    /// Stages another way to separate sync if the status shows the need, or else if it `must`. It
    /// says whether it has.
    fn retune(
        &mut self,
        config: &Self::Config,
        shadow: &mut ShadowOf<Self>,
        status: &Self::Status,
        must: bool,
    ) -> bool;
}
