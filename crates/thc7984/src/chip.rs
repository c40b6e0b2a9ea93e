//! What a THC7984 supplies to the generic driver, apart from its I/O.

use crate::plan::{self, BOARD_BITS, Image, MODE_BITS};
use crate::regs::{
    self, DriveStrength, InputSelect, PhaseSelect, PostCoast, PowerControl, PreCoast, SyncPolarity,
    SyncSelect, VsoutStart, VsoutWidth,
};
use crate::{
    Adjustments, Catalogue, Channel, ColorSpace, Config, Description, Events, Input, InputSettings,
    Measurement, Reading, Refusal, Rule, Status, Timing, level,
};
use digitizer_core::driver::{
    Chip, Sampler, Scan, SettingBits, ShadowOf, SharedRules, State, Tuning, TuningOf, ratio,
};
use digitizer_regs::{Register, Spec};

/// The line period must be measured for over 20 ms.
pub(crate) const PERIOD_MS: u32 = 21;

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
    /// The line period as last read.
    pub(crate) period: Option<u32>,
    /// The line rate from the user, or zero.
    pub(crate) line_rate_hz: u32,
    scan: Option<Scan<Self>>,
}

pub(crate) const fn new_state(config: Config) -> State<Thc7984Chip> {
    let chip = Thc7984Chip {
        automatic: [0; 4],
        recorder: Recorder::Running,
        events: Events::RESET,
        fine_filter: 0,
        fine_filter_dirty: false,
        period_polls: 0,
        period: None,
        line_rate_hz: 0,
        scan: None,
    };
    State::new(chip, config, Tuning::untouched(), plan::UNPLANNED)
}

impl Thc7984Chip {
    /// Notes that the line period starts to run now.
    pub(crate) fn restart_period(&mut self, config: &Config) {
        self.period_polls = ratio(PERIOD_MS - 1, config.poll_interval_ms.into()) as u8 + 1;
    }
}

fn is_slicing_tri_level(image: &Image) -> bool {
    InputSelect::load(image).sync() == SyncSelect::TriLevel
}

impl Chip for Thc7984Chip {
    type Registers = regs::Thc7984;
    type Image = Image;
    type Config = Config;
    type Rule = Rule;
    type Mode = Timing;
    type Tuning = TuningOf<Self>;

    const RESERVED_BITS: Rule = Rule::ReservedBits;
    /// The datasheet forbids this register's reset value.
    const RESET_SIGNS: &[u8] = &[DriveStrength::ADDRESS];
    const CONFIG_DEFAULTS: &[SettingBits] = plan::CONFIG_DEFAULTS;
    const MODE_DEFAULTS: &[SettingBits] = plan::MODE_DEFAULTS;

    fn on_restore(&mut self, config: &Config) {
        self.automatic = SWITCHES.map(|switch| switch.bits);
        if self.recorder == Recorder::Running {
            self.recorder = Recorder::TakeAndClear;
        }
        self.fine_filter_dirty |= self.fine_filter != 0;
        self.period = None;
        self.restart_period(config);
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
    type Status = Status;
    type Input = Input;

    const RESET: &Image = &regs::RESET;
    const UNPLANNED: &Image = &plan::UNPLANNED;
    const REVISION: u8 = regs::Revision::RESET.revision();
    const RULES: SharedRules<Rule> = SharedRules {
        line_total: Rule::LineTotal,
        horizontal_position: Rule::HorizontalPosition,
        vertical_position: Rule::VerticalPosition,
        list_config: Rule::ListConfig,
        window_left: Rule::WindowLeft,
        window_width: Rule::WindowWidth,
        window_top: Rule::WindowTop,
        window_height: Rule::WindowHeight,
        fixed_window: Rule::FixedWindow,
        input_room: Rule::InputRoom,
    };
    const PHASES: u8 = 64;
    const DEFAULT_PHASE: u8 = PhaseSelect::RESET.phase();
    const PHASE_REGISTER: u8 = PhaseSelect::ADDRESS;
    const POWER_BIT: (u8, u8) = (
        PowerControl::ADDRESS,
        PowerControl::from_bits(0).with_powered(true).into_bits(),
    );
    const SWITCH_REGISTERS: &[u8] = &[PowerControl::ADDRESS];
    const INPUT_BITS: &[(u8, u8)] = plan::input::BITS;

    fn plan(config: &Config, mode: Option<&Timing>, image: &mut Image) -> Result<(), Refusal> {
        plan::compute(config, mode, image)
    }

    fn plan_levels(config: &Config, swing_mv: u16, adjustments: &Adjustments, image: &mut Image) {
        plan::plan_defaults(config, swing_mv, adjustments, image);
    }

    fn scale_gain(image: &mut Image, channel: Channel, factor: u32) {
        level::scale_gain(image, channel, factor);
    }

    fn shift_offset(image: &mut Image, channel: Channel, codes: i16) {
        level::shift_offset(image, channel, codes);
    }

    fn check_input(settings: &InputSettings) -> Result<(), Refusal> {
        plan::input::check(settings)
    }

    fn plan_input(
        config: &Config,
        settings: &InputSettings,
        timing: Option<&Timing>,
        image: &mut Image,
    ) {
        plan::input::plan(config, settings, timing, image);
    }

    fn on_init(&mut self, config: &Config) {
        (self.events, self.recorder) = (Events::RESET, Recorder::Clear);
        // Firmware that ran before may have left the fine filter on.
        (self.fine_filter, self.fine_filter_dirty) = (0, true);
        self.on_restore(config);
    }

    fn on_known_reset(&mut self, shadow: &mut ShadowOf<Self>) {
        self.fine_filter_dirty = false;
        for address in regs::UNCERTAIN_RESET {
            shadow.mark_dirty(address);
        }
    }

    fn stage_mode(_: &Config, image: &Image, shadow: &mut ShadowOf<Self>) {
        shadow.stage_image(image, &MODE_BITS);
    }

    fn stage_config(
        &mut self,
        config: &Config,
        _: bool,
        image: &Image,
        shadow: &mut ShadowOf<Self>,
    ) {
        self.period = None;
        self.restart_period(config);
        // The PLL's limits depend on the output and the clock, so it is staged even with no mode.
        shadow.stage_image(image, &BOARD_BITS);
        shadow.stage_image(image, &MODE_BITS);
    }

    fn input(config: &Config) -> Input {
        config.input
    }

    fn with_input(config: &Config, input: Input) -> Config {
        config.with_input(input)
    }

    fn scan(&mut self) -> &mut Option<Scan<Self>> {
        &mut self.scan
    }

    fn input_key(config: &Config) -> u16 {
        config.input.key()
    }

    /// The port and the poll interval are no part of a list's rows.
    fn plans_alike(config: &Config, list: &Config) -> bool {
        let input = config.input.on_the_port_of(&list.input);
        config
            .with_input(input)
            .with_poll_interval(list.poll_interval_ms)
            == *list
    }

    fn is_switched_on(image: &Image) -> bool {
        let power = PowerControl::load(image);
        power.powered() && (power.outputs() || power.automatic_outputs())
    }

    fn color_space(config: &Config) -> ColorSpace {
        config.input.color_space()
    }

    fn has_fixed_window(config: &Config) -> (bool, bool) {
        let overrides = &config.overrides;
        (
            overrides.active_window.is_some(),
            overrides.vertical_blanking.is_some(),
        )
    }

    fn hsout_sample(_: &Config, _: &Timing, image: &Image) -> i16 {
        regs::HsoutStart::load(image).pixels().into()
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

    fn reading(&self, config: &Config, image: &Image, status: &Status) -> Reading {
        let status = match (self.period, config.reference_hz) {
            (Some(period), Some(reference_hz)) => status.with_period(period, reference_hz),
            _ => *status,
        };
        match status.reading() {
            // A live HSYNC pin hides whether there is sync on green, so the slicing may be at fault.
            Reading::Absent if status.sync_type().is_some() && is_slicing_tri_level(image) => {
                Reading::Garbled
            }
            reading => reading,
        }
    }

    /// Slicing at the pedestal makes nothing of a bi-level source. Slicing above the tip reads both,
    /// so there is no harm in trying it early.
    fn retune(
        &mut self,
        config: &Config,
        shadow: &mut ShadowOf<Self>,
        status: &Status,
        _: bool,
    ) -> bool {
        let image = shadow.image();
        let is_at_fault =
            is_slicing_tri_level(image) && self.reading(config, image, status) == Reading::Garbled;
        if is_at_fault {
            let select = InputSelect::load(image).with_sync(SyncSelect::BiLevel);
            shadow.put(InputSelect::ADDRESS, select.into());
        }
        is_at_fault
    }
}
