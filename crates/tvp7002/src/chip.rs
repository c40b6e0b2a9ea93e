//! What a TVP700x supplies to the generic driver, apart from its I/O.

use crate::level::Levels;
use crate::plan::{self, BOARD_BITS, Image, MATRIX, MODE_BITS, SEPARATOR_USUAL, SEPARATOR_WIDE};
use crate::regs::{
    self, LineTolerance, OutputPins, PhaseSelect, SeparatorThreshold, StripperWidth, SyncProcessing,
};
use crate::{
    Adjustments, Config, Conversion, Description, Measurement, Reading, Refusal, Rule, SyncType,
    Timing, Variant,
};
use core::marker::PhantomData;
use digitizer_bus::driver::{Chip, Sampler, SharedRules, State, Tuning};
use digitizer_core::driver::{SettingBits, ratio};

/// The state that is a TVP700x's alone.
#[derive(Debug)]
pub struct Tvp700xChip<V> {
    /// The sync processor has yet to be reset, for a new input or after a loss.
    pub(crate) resync_pending: bool,
    variant: PhantomData<fn() -> V>,
}

impl<V> Tvp700xChip<V> {
    const NEW: Self = Self {
        resync_pending: false,
        variant: PhantomData,
    };
}

pub(crate) const fn new_state<V: Variant>(config: Config) -> State<Tvp700xChip<V>> {
    State::new(Tvp700xChip::NEW, config, Tuning::untouched(), regs::RESET)
}

impl<V: Variant> Chip for Tvp700xChip<V> {
    type Registers = V::Chip;
    type Image = Image;
    type Config = Config;
    type Rule = Rule;
    type Tuning = Tuning<Self>;

    const RESERVED_BITS: Rule = Rule::ReservedBits;
    const RESET_SIGNS: &[u8] = &[LineTolerance::ADDRESS, OutputPins::ADDRESS];
    const CONFIG_DEFAULTS: &[SettingBits] = plan::CONFIG_DEFAULTS;
    const MODE_DEFAULTS: &[SettingBits] = plan::MODE_DEFAULTS;
}

impl<V: Variant> Sampler for Tvp700xChip<V> {
    const RESET: &Image = &regs::RESET;
    const UNPLANNED: &Image = &regs::RESET;
    const REVISION: u8 = regs::Revision::RESET.revision();
    const RULES: SharedRules<Rule> = SharedRules {
        line_total: Rule::LineTotal,
        horizontal_position: Rule::HorizontalPosition,
        vertical_position: Rule::VerticalPosition,
    };
    const PHASES: u8 = 32;
    const DEFAULT_PHASE: u8 = PhaseSelect::RESET.phase();
    const PHASE_REGISTER: u8 = PhaseSelect::ADDRESS;

    fn plan(config: &Config, mode: Option<&Timing>, image: &mut Image) -> Result<(), Refusal> {
        plan::compute::<V>(config, mode, image)
    }

    fn plan_levels(config: &Config, swing_mv: u16, adjustments: &Adjustments, image: &mut Image) {
        Levels::of(config).plan(swing_mv, adjustments, image);
    }

    fn keep_through_init(state: &State<Self>, image: &mut Image) {
        if state.config.conversion == Conversion::Custom {
            image[MATRIX..].copy_from_slice(&state.shadow.image()[MATRIX..]);
        }
    }

    fn on_init(state: &mut State<Self>) {
        state.chip = Self::NEW;
    }

    fn stage_mode(state: &mut State<Self>, mode: &Timing, image: &mut Image) {
        keep_wide_separator(state, Some(mode), image);
        widen_stripper(state, image);
        stage_owned(state, image, &MODE_BITS);
    }

    fn stage_config(
        state: &mut State<Self>,
        new_input: bool,
        mode: Option<&Timing>,
        image: &mut Image,
    ) {
        if new_input {
            // The counters hold the old input's figures until the sync processor is reset.
            state.chip.resync_pending = true;
        } else {
            keep_wide_separator(state, mode, image);
        }
        stage_owned(state, image, &BOARD_BITS);
        if mode.is_some() {
            widen_stripper(state, image);
            stage_owned(state, image, &MODE_BITS);
        } else {
            // The PLL may be the user's own, so only what is needed to measure goes back to idle.
            let threshold = SeparatorThreshold::load(image).into();
            state.shadow.put(SeparatorThreshold::ADDRESS, threshold);
        }
    }

    fn is_same_input(one: &Config, other: &Config) -> bool {
        one.input == other.input
    }

    fn poll_interval_ms(config: &Config) -> u8 {
        config.poll_interval_ms
    }

    fn fastest_hz(_: &Config) -> u32 {
        V::MAX_HZ
    }

    fn least_back_porch(config: &Config, mode: &Timing) -> u16 {
        if !config.has_internal_clamp() {
            return 0;
        }
        let scale = plan::oversampling::<V>(config, &config.overrides, mode);
        ratio(plan::SHORTEST_PORCH + scale - 1, scale) as u16
    }

    fn scale(mode: &Timing, image: &Image) -> u8 {
        plan::scale(image, mode)
    }

    fn phase_in(register: u8) -> u8 {
        PhaseSelect::from_bits(register).phase()
    }

    fn with_phase(register: u8, phase: u8) -> u8 {
        PhaseSelect::from_bits(register)
            .with_phase(phase % Self::PHASES)
            .into()
    }

    fn describe(config: &Config, mode: &Timing, image: &Image) -> Description {
        plan::describe(config, mode, image)
    }

    fn on_loss(state: &mut State<Self>) {
        state.chip.resync_pending = true;
    }

    fn retune(state: &mut State<Self>) {
        let now = state.shadow.get(SeparatorThreshold::ADDRESS);
        try_separator(state, plan::next_separator(now));
    }

    /// A new source's lines are timed at once. If they rule the separator's threshold out, it is
    /// changed before the chip spends two frames on an absurd count.
    fn on_unsettled(state: &mut State<Self>, reading: &Reading) {
        if let (Reading::Signal(source), true) = (reading, state.follower.is_changing()) {
            let rate = source.line_rate_hz().unwrap_or(0);
            let pulse = (
                source.h_sync().unwrap_or(0).into(),
                Measurement::LINE.into(),
            );
            let now = state.shadow.get(SeparatorThreshold::ADDRESS);
            let may_be_interlaced = rate < FASTEST_INTERLACED_HZ;
            let next = plan::fit_separator(now, rate, pulse, may_be_interlaced);
            if next != now {
                try_separator(state, next);
            }
        }
    }
}

/// No standard interlaced mode is measured at a higher line rate.
const FASTEST_INTERLACED_HZ: u32 = 38_000;

/// Stages a separator threshold, unless it is of no use or the user has set one.
fn try_separator<V: Variant>(state: &mut State<Tvp700xChip<V>>, threshold: u8) {
    let config = &state.config;
    if config.input.sync_type() != SyncType::Separate
        && config.overrides.separator_threshold().is_none()
    {
        state.shadow.put(SeparatorThreshold::ADDRESS, threshold);
        // So that `poll` tries on, or plans the mode again, even if it is the same.
        state.follower.distrust();
    }
}

/// Stages these bits of an image, and its matrix unless that is the user's.
fn stage_owned<V: Variant>(state: &mut State<Tvp700xChip<V>>, image: &Image, bits: &[u8; MATRIX]) {
    let length = if state.config.has_standard_matrix() {
        regs::LEN
    } else {
        MATRIX
    };
    state.shadow.stage_image(&image[..length], bits);
}

/// A slow source that needed the wide threshold to be measured needs it to run, though the
/// catalogue's timing for it does not.
fn keep_wide_separator<V: Variant>(
    state: &State<Tvp700xChip<V>>,
    mode: Option<&Timing>,
    image: &mut Image,
) {
    let now = SeparatorThreshold::load(state.shadow.image());
    let planned = SeparatorThreshold::load(image);
    if (now.clocks(), planned.clocks()) == (SEPARATOR_WIDE, SEPARATOR_USUAL)
        && mode.is_none_or(|mode| mode.line_rate_hz() < 26_000)
        && state.config.overrides.separator_threshold().is_none()
    {
        now.store(image);
    }
}

/// The stripper must cover the source's pulse, or the clamp lands in the wrong place. An arcade
/// board's can be twice as long as that of the catalogue's timing for it. A pulse that
/// is too long for the register goes without.
fn widen_stripper<V: Variant>(state: &State<Tvp700xChip<V>>, image: &mut Image) {
    let Some(source) = state.follower.measurement() else {
        return;
    };
    let line = ratio(
        state.config.reference().0,
        source.line_rate_hz().unwrap_or(0),
    );
    let pulse = line * u32::from(source.h_sync().unwrap_or(0)) / u32::from(Measurement::LINE);
    let needed = pulse + u32::from(state.config.line_tolerance);
    if SyncProcessing::load(image).stripper()
        && needed > StripperWidth::load(image).clocks().into()
        && state.config.overrides.stripper_width().is_none()
    {
        match u8::try_from(needed) {
            Ok(width) => StripperWidth::from_bits(width).store(image),
            Err(_) => SyncProcessing::load(image)
                .with_stripper(false)
                .store(image),
        }
    }
}
