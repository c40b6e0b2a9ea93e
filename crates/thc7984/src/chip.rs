//! What a THC7984 supplies to the generic driver, apart from its I/O.

use crate::plan::{self, BOARD_BITS, Image, MODE_BITS};
use crate::regs::{
    self, DriveStrength, InputSelect, PhaseSelect, PostCoast, PowerControl, PreCoast, SyncPolarity,
    SyncSelect, VsoutStart, VsoutWidth,
};
use crate::{
    Adjustments, Catalogue, Config, Description, Events, Measurement, Reading, Refusal, Rule,
    Status, Timing,
};
use digitizer_bus::driver::{Chip, Sampler, SharedRules, State, Tuning};
use digitizer_core::driver::{SettingBits, ratio};
use digitizer_regs::{Register, Spec};

/// The line period must be measured for over 20 ms.
pub(crate) const PERIOD_MS: u32 = 21;

/// The garbled readings in a row after which tri-level slicing is given up. Bi-level slicing reads
/// both kinds, so there is no need to wait as long as for a loss.
const GARBLED_READINGS: u8 = 3;

/// The "automatic" bits of a register, which give the chip the fields of so many registers.
pub(crate) struct Switch {
    pub(crate) address: u8,
    pub(crate) bits: u8,
    pub(crate) registers: u8,
}

pub(crate) const SWITCHES: [Switch; 4] = [
    Switch {
        address: InputSelect::ADDRESS,
        bits: 0x24,
        registers: 1,
    },
    Switch {
        address: SyncPolarity::ADDRESS,
        bits: 0x48,
        registers: 1,
    },
    Switch {
        address: VsoutStart::ADDRESS,
        bits: 0x80,
        registers: 2,
    },
    Switch {
        address: PreCoast::ADDRESS,
        bits: 0x80,
        registers: 2,
    },
];

/// The registers in which the chip can own a field.
const CHIP_OWNED: &[Spec] = &[
    InputSelect::SPEC,
    SyncPolarity::SPEC,
    VsoutStart::SPEC,
    VsoutWidth::SPEC,
    PreCoast::SPEC,
    PostCoast::SPEC,
];

/// The bits of R01 that have no documented value.
const UNDOCUMENTED_POWER_BITS: u8 = 0xE0;

/// What has yet to be done to start the event recorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recorder {
    Running,
    /// Clear its flags, which are from before `init`.
    Clear,
    /// Take its flags, which may be news, and clear them.
    TakeAndClear,
}

/// The state that is a THC7984's alone.
#[derive(Debug)]
pub struct Thc7984Chip {
    /// The bits of [`SWITCHES`] that the chip may have set.
    pub(crate) automatic: [u8; 4],
    pub(crate) recorder: Recorder,
    /// Events that were taken from the chip, and not yet by the user.
    pub(crate) events: Events,
    /// R54's low five bits, as they should be.
    pub(crate) fine_filter: u8,
    pub(crate) fine_filter_dirty: bool,
    /// Polls to let pass before the line period has run long enough.
    pub(crate) period_polls: u8,
    garbled_readings: u8,
    /// The line period as last read.
    pub(crate) period: Option<u32>,
    /// The line rate from the user, or zero.
    pub(crate) line_rate_hz: u32,
}

pub(crate) const fn new_state(config: Config) -> State<Thc7984Chip> {
    let chip = Thc7984Chip {
        automatic: [0; 4],
        recorder: Recorder::Running,
        events: Events::RESET,
        fine_filter: 0,
        fine_filter_dirty: false,
        period_polls: 0,
        garbled_readings: 0,
        period: None,
        line_rate_hz: 0,
    };
    State::new(chip, config, Tuning::untouched(), plan::UNPLANNED)
}

/// Notes that the line period starts to run now.
pub(crate) fn restart_period(state: &mut State<Thc7984Chip>) {
    let interval_ms = state.config.poll_interval_ms.into();
    state.chip.period_polls = ratio(PERIOD_MS - 1, interval_ms) as u8 + 1;
}

pub(crate) fn is_slicing_tri_level(state: &State<Thc7984Chip>) -> bool {
    InputSelect::load(state.shadow.image()).sync() == SyncSelect::TriLevel
}

impl Chip for Thc7984Chip {
    type Registers = regs::Thc7984;
    type Image = Image;
    type Config = Config;
    type Rule = Rule;
    type Tuning = Tuning<Self>;

    const RESERVED_BITS: Rule = Rule::ReservedBits;
    /// The datasheet forbids this register's reset value.
    const RESET_SIGNS: &[u8] = &[DriveStrength::ADDRESS];
    const CONFIG_DEFAULTS: &[SettingBits] = plan::CONFIG_DEFAULTS;
    const MODE_DEFAULTS: &[SettingBits] = plan::MODE_DEFAULTS;

    fn on_restore(state: &mut State<Self>) {
        let chip = &mut state.chip;
        chip.automatic = SWITCHES.map(|switch| switch.bits);
        if chip.recorder == Recorder::Running {
            chip.recorder = Recorder::TakeAndClear;
        }
        chip.fine_filter_dirty |= chip.fine_filter != 0;
        chip.period = None;
        restart_period(state);
    }

    fn unverifiable_bits(address: u8, image: &Image) -> u8 {
        if address == PowerControl::ADDRESS {
            return UNDOCUMENTED_POWER_BITS;
        }
        let spec = CHIP_OWNED.iter().find(|spec| spec.address() == address);
        spec.map_or(0, |spec| spec.chip_owned_mask(image))
    }
}

impl Sampler for Thc7984Chip {
    const RESET: &Image = &regs::RESET;
    const UNPLANNED: &Image = &plan::UNPLANNED;
    const REVISION: u8 = regs::Revision::RESET.revision();
    const RULES: SharedRules<Rule> = SharedRules {
        line_total: Rule::LineTotal,
        horizontal_position: Rule::HorizontalPosition,
        vertical_position: Rule::VerticalPosition,
    };
    const PHASES: u8 = 64;
    const DEFAULT_PHASE: u8 = PhaseSelect::RESET.phase();
    const PHASE_REGISTER: u8 = PhaseSelect::ADDRESS;

    fn plan(config: &Config, mode: Option<&Timing>, image: &mut Image) -> Result<(), Refusal> {
        plan::compute(config, mode, image)
    }

    fn plan_levels(config: &Config, swing_mv: u16, adjustments: &Adjustments, image: &mut Image) {
        plan::plan_defaults(config, swing_mv, adjustments, image);
    }

    fn on_init(state: &mut State<Self>) {
        let chip = &mut state.chip;
        (chip.events, chip.recorder) = (Events::RESET, Recorder::Clear);
        // Firmware that ran before may have left the fine filter on.
        (chip.fine_filter, chip.fine_filter_dirty) = (0, true);
        Self::on_restore(state);
    }

    fn on_known_reset(state: &mut State<Self>) {
        state.chip.fine_filter_dirty = false;
        for address in regs::UNCERTAIN_RESET {
            state.shadow.mark_dirty(address);
        }
    }

    fn stage_mode(state: &mut State<Self>, _: &Timing, image: &mut Image) {
        state.shadow.stage_image(image, &MODE_BITS);
    }

    fn stage_config(state: &mut State<Self>, _: bool, _: Option<&Timing>, image: &mut Image) {
        state.chip.period = None;
        restart_period(state);
        // The PLL's limits depend on the output and the clock, so the two are staged together.
        state.shadow.stage_image(image, &BOARD_BITS);
        state.shadow.stage_image(image, &MODE_BITS);
    }

    fn is_same_input(one: &Config, other: &Config) -> bool {
        one.input == other.input
    }

    fn poll_interval_ms(config: &Config) -> u8 {
        config.poll_interval_ms
    }

    fn fastest_hz(config: &Config) -> u32 {
        plan::fastest_hz(config)
    }

    fn least_back_porch(_: &Config, _: &Timing) -> u16 {
        0
    }

    fn scale(_: &Timing, _: &Image) -> u8 {
        1
    }

    fn phase_in(register: u8) -> u8 {
        PhaseSelect::from_bits(register).phase()
    }

    fn with_phase(register: u8, phase: u8) -> u8 {
        PhaseSelect::from_bits(register)
            .with_phase(phase % Self::PHASES)
            .into()
    }

    fn describe(config: &Config, mode: &Timing, _: &Image) -> Description {
        plan::describe(config, mode)
    }

    /// An interlaced source's lines are taken as a field's, unless only a frame's fit a mode.
    fn interpret(catalogue: &Catalogue<'_>, measured: Measurement) -> Measurement {
        let frame = Status::as_frame(measured);
        let fits = |measured| {
            catalogue
                .detect(measured)
                .is_some_and(|found| !found.best().is_fallback())
        };
        if measured.is_interlaced() && !fits(&measured) && fits(&frame) {
            frame
        } else {
            measured
        }
    }

    /// Slicing at the pedestal makes nothing of a bi-level source. Slicing above the tip reads both.
    fn retune(state: &mut State<Self>) {
        if is_slicing_tri_level(state) {
            let select = InputSelect::load(state.shadow.image()).with_sync(SyncSelect::BiLevel);
            state.shadow.put(InputSelect::ADDRESS, select.into());
            // So that `poll` plans the mode again, even if it is the same.
            state.follower.look_again();
        }
    }

    fn on_unsettled(state: &mut State<Self>, reading: &Reading) {
        state.chip.garbled_readings = match reading {
            Reading::Garbled if is_slicing_tri_level(state) => state.chip.garbled_readings + 1,
            _ => 0,
        };
        if state.chip.garbled_readings == GARBLED_READINGS {
            state.chip.garbled_readings = 0;
            Self::retune(state);
        }
    }
}
