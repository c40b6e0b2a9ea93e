//! What a chip supplies to the generic driver, apart from its I/O.

use crate::state::{State, Tuning};
use crate::{Describe, Refusal};
use core::fmt::Debug;
use digitizer_core::driver::SettingBits;
use digitizer_core::{Adjustments, Description};
use digitizer_timing::{Catalogue, Measurement, Reading, Timing};

/// What every chip supplies. The type itself holds whatever state is the chip's alone.
pub trait Chip: Sized {
    /// Its register map.
    type Registers: digitizer_regs::Chip;
    /// An array of its registers, with register `n` at index `n`.
    type Image: 'static + Copy + Debug + AsRef<[u8]> + AsMut<[u8]>;
    /// The facts of a board.
    type Config: Copy + Debug;
    /// Its rules.
    type Rule: Describe;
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
    fn on_restore(_: &mut State<Self>) {}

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
}

/// What one poll finds.
#[derive(Clone, Copy, Debug)]
pub enum Look {
    /// The chip shows signs of a reset.
    Reset,
    /// The chip looks intact, and has no reading yet.
    Busy,
    /// The chip looks intact, and has this reading.
    Source(Reading),
}

/// What a chip supplies that is set up for each timing: the TVP700x and the THC7984.
pub trait Sampler: Chip<Tuning = Tuning<Self>> {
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

    /// Puts into the idle `image` what `init` should not forget.
    fn keep_through_init(_: &State<Self>, _image: &mut Self::Image) {}

    /// Starts the chip's own state again, for an `init`.
    fn on_init(state: &mut State<Self>);

    /// Adds to an `init` of a chip that is known to have just been reset.
    fn on_known_reset(_: &mut State<Self>) {}

    /// Stages the bits that the mode owns.
    fn stage_mode(state: &mut State<Self>, mode: &Timing, image: &mut Self::Image);

    /// Stages the bits that the config owns, once the state has the new config.
    fn stage_config(
        state: &mut State<Self>,
        new_input: bool,
        mode: Option<&Timing>,
        image: &mut Self::Image,
    );

    /// Whether two configs have the same input.
    fn is_same_input(one: &Self::Config, other: &Self::Config) -> bool;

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

    /// Stages what the loss of sync calls for.
    fn on_loss(_: &mut State<Self>) {}

    /// Stages another way to separate sync, as the counts make no sense.
    fn retune(state: &mut State<Self>);

    /// Stages what a reading calls for that has not settled yet.
    fn on_unsettled(_: &mut State<Self>, _: &Reading) {}
}
