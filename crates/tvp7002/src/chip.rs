//! What a TVP700x supplies to the generic driver, apart from its I/O.

use crate::config::NOMINAL_REFERENCE_HZ;
use crate::level::{self, Levels};
use crate::plan::{self, BOARD_BITS, Image, MATRIX, MODE_BITS, Separation};
use crate::regs::{
    self, LineTolerance, OutputPins, PhaseSelect, SeparatorThreshold, StripperWidth, SyncProcessing,
};
use crate::{
    Adjustments, Channel, ColorSpace, Config, Conversion, Description, Input, InputSettings,
    Measurement, Reading, Refusal, Rule, Status, SyncType, Timing, Variant,
};
use digitizer_core::driver::{
    Chip, Sampler, Scan, SettingBits, ShadowOf, SharedRules, State, Tuning, TuningOf, ratio,
};

/// The state that is a TVP700x's alone.
#[derive(Debug)]
pub struct Tvp700xChip<V: Variant> {
    /// The sync processor has yet to be reset, for a new input or after a loss.
    pub(crate) resync_pending: bool,
    /// A separator threshold that was found by trial, since the one that the source's lines call for
    /// gave no count.
    found_separator: Option<u8>,
    scan: Option<Scan<Self>>,
}

pub(crate) const fn new_state<V: Variant>(config: Config) -> State<Tvp700xChip<V>> {
    let chip = Tvp700xChip {
        resync_pending: false,
        found_separator: None,
        scan: None,
    };
    State::new(chip, config, Tuning::untouched(), regs::RESET)
}

impl<V: Variant> Chip for Tvp700xChip<V> {
    type Registers = V::Chip;
    type Image = Image;
    type Config = Config;
    type Rule = Rule;
    type Mode = Timing;
    type Tuning = TuningOf<Self>;

    const RESERVED_BITS: Rule = Rule::ReservedBits;
    const RESET_SIGNS: &[u8] = &[LineTolerance::ADDRESS, OutputPins::ADDRESS];
    const CONFIG_DEFAULTS: &[SettingBits] = plan::CONFIG_DEFAULTS;
    const MODE_DEFAULTS: &[SettingBits] = plan::MODE_DEFAULTS;
}

impl<V: Variant> Sampler for Tvp700xChip<V> {
    type Status = Status;
    type Input = Input;

    const RESET: &Image = &regs::RESET;
    const UNPLANNED: &Image = &regs::RESET;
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
    const PHASES: u8 = 32;
    const DEFAULT_PHASE: u8 = PhaseSelect::RESET.phase();
    const PHASE_REGISTER: u8 = PhaseSelect::ADDRESS;
    const POWER_BIT: (u8, u8) = (
        regs::PllAndClampControl::ADDRESS,
        regs::PllAndClampControl::from_bits(0)
            .with_powered(true)
            .into_bits(),
    );
    const SWITCH_REGISTERS: &[u8] = &[
        regs::PllAndClampControl::ADDRESS,
        regs::PllPower::ADDRESS,
        regs::BlockPower::ADDRESS,
        OutputPins::ADDRESS,
    ];
    const INPUT_BITS: &[(u8, u8)] = plan::input::BITS;

    fn plan(config: &Config, mode: Option<&Timing>, image: &mut Image) -> Result<(), Refusal> {
        plan::compute::<V>(config, mode, image)
    }

    fn plan_levels(config: &Config, swing_mv: u16, adjustments: &Adjustments, image: &mut Image) {
        Levels::of(config).plan(swing_mv, adjustments, image);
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

    fn keep_through_init(config: &Config, old: &Image, image: &mut Image) {
        if config.conversion == Conversion::Custom {
            image[MATRIX..].copy_from_slice(&old[MATRIX..]);
        }
    }

    fn on_init(&mut self, _: &Config) {
        (self.resync_pending, self.found_separator) = (false, None);
    }

    fn fit_to_source(
        &self,
        config: &Config,
        source: &Measurement,
        mode: &Timing,
        image: &mut Image,
    ) {
        let rate = source.line_rate_hz().unwrap_or(0);
        // The user may have set the mode for a source that is yet to come.
        if rate.abs_diff(mode.line_rate_hz()) > rate / 8 {
            return;
        }
        if has_free_separator(config) {
            let separation = separation(source, mode.is_interlaced());
            let planned = SeparatorThreshold::load(image).clocks();
            let threshold = match self.found_separator {
                Some(found) if separation.suits(found) => found,
                // An arcade board's pulse can be twice as long as that of the catalogue's timing.
                _ if separation.is_too_short(planned) => separation.best(),
                _ => planned,
            };
            SeparatorThreshold::from_bits(threshold).store(image);
        }
        widen_stripper(config, source, image);
    }

    fn stage_mode(config: &Config, image: &Image, shadow: &mut ShadowOf<Self>) {
        shadow.stage_image(owned(config, image), &MODE_BITS);
    }

    fn stage_config(
        &mut self,
        config: &Config,
        has_mode: bool,
        image: &Image,
        shadow: &mut ShadowOf<Self>,
    ) {
        shadow.stage_image(owned(config, image), &BOARD_BITS);
        // The PLL may be the user's own, so only what is needed to measure goes back to idle. A
        // threshold that has been fitted to this input's source stays.
        if !has_mode && (self.resync_pending || !has_free_separator(config)) {
            shadow.put(
                SeparatorThreshold::ADDRESS,
                SeparatorThreshold::load(image).into(),
            );
        }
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

    /// The pins, the poll interval and what `calibrate_reference` and `set_matrix` change are no part
    /// of a list's rows, or are safe in them.
    fn plans_alike(config: &Config, list: &Config) -> bool {
        let mut alike = config.with_poll_interval(list.poll_interval_ms);
        alike.input = config.input.on_the_pins_of(&list.input);
        if !config.has_external_reference() {
            alike.reference_hz = list.reference_hz;
        }
        if config.conversion == Conversion::Custom {
            alike.conversion = list.conversion;
        }
        alike == *list
    }

    fn uncalibrated_rate_hz(config: &Config, source: &Measurement) -> Option<u32> {
        let clocks = ratio(config.reference().0, source.line_rate_hz()?);
        (!config.has_external_reference()).then_some(ratio(NOMINAL_REFERENCE_HZ, clocks))
    }

    fn is_switched_on(image: &Image) -> bool {
        let blocks = regs::BlockPower::load(image);
        let is_on_pll = regs::SyncMux::load(image).sample_clock() == regs::SampleClock::Pll;
        let is_off = blocks.reference_off()
            || blocks.current_off()
            || is_on_pll && regs::PllPower::load(image).pll_off()
            || OutputPins::load(image).outputs_off();
        regs::PllAndClampControl::load(image).powered() && !is_off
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

    fn takes_as_tri_level(config: &Config, mode: &Timing) -> bool {
        config.takes_as_tri_level(mode)
    }

    /// Figure 6: HSOUT takes 5 clocks through the chip, 4:4:4 takes 18, and 4:2:2 takes 39. Tri-level
    /// sync is sliced where its negative half starts.
    fn hsout_sample(config: &Config, mode: &Timing, image: &Image) -> i16 {
        let latency = if config.is_subsampled() { 39 } else { 18 };
        let early = if config.takes_as_tri_level(mode) {
            mode.horizontal().sync
        } else {
            0
        };
        5 + i16::from(regs::HsoutStart::load(image).samples())
            - latency
            - early as i16 * i16::from(plan::scale(image, mode))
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

    fn reading(&self, _: &Config, _: &Image, status: &Status) -> Reading {
        status.reading()
    }

    /// The counters hold the old figures until the sync processor is reset.
    fn on_loss(&mut self) {
        (self.resync_pending, self.found_separator) = (true, None);
    }

    /// The lines are timed whatever the threshold is, and usually show which one they need.
    fn retune(
        &mut self,
        config: &Config,
        shadow: &mut ShadowOf<Self>,
        status: &Status,
        must: bool,
    ) -> bool {
        if !has_free_separator(config) {
            return false;
        }
        let now = shadow.get(SeparatorThreshold::ADDRESS);
        let needed = status.lines_alone().map(|lines| {
            let may_be_interlaced = lines.line_rate_hz().unwrap_or(0) < FASTEST_INTERLACED_HZ;
            separation(&lines, may_be_interlaced)
        });
        let next = match needed {
            Some(needed)
                if !needed.suits(now) && needed.best() != now && self.found_separator.is_none() =>
            {
                needed.best()
            }
            _ if must => *self.found_separator.insert(plan::next_separator(now)),
            _ => return false,
        };
        shadow.put(SeparatorThreshold::ADDRESS, next);
        true
    }
}

/// No standard interlaced mode is measured at a higher line rate.
const FASTEST_INTERLACED_HZ: u32 = 38_000;

/// Whether the sync separator is in use, with a threshold of the driver's choosing.
pub(crate) const fn has_free_separator(config: &Config) -> bool {
    !matches!(config.input.sync_type(), SyncType::Separate)
        && config.overrides.separator_threshold.is_none()
}

fn separation(source: &Measurement, is_interlaced: bool) -> Separation {
    let pulse = (
        source.h_sync().unwrap_or(0).into(),
        Measurement::LINE.into(),
    );
    Separation::of(source.line_rate_hz().unwrap_or(0), pulse, is_interlaced)
}

/// An image, without its matrix if that is the user's.
fn owned<'i>(config: &Config, image: &'i Image) -> &'i [u8] {
    if config.has_standard_matrix() {
        image
    } else {
        &image[..MATRIX]
    }
}

fn widen_stripper(config: &Config, source: &Measurement, image: &mut Image) {
    let line = ratio(config.reference().0, source.line_rate_hz().unwrap_or(0));
    let pulse = line * u32::from(source.h_sync().unwrap_or(0)) / u32::from(Measurement::LINE);
    let planned = (
        SyncProcessing::load(image),
        StripperWidth::load(image).clocks(),
    );
    let (processing, width) = cover_pulse(config, pulse, planned);
    processing.store(image);
    StripperWidth::from_bits(width).store(image);
}

/// The stripper must cover the source's pulse, or the clamp lands in the wrong place. An arcade
/// board's can be twice as long as that of the catalogue's timing for it. A pulse that
/// is too long for the register goes without.
pub(crate) fn cover_pulse(
    config: &Config,
    pulse: u32,
    (processing, width): (SyncProcessing, u8),
) -> (SyncProcessing, u8) {
    if !processing.stripper() || config.overrides.stripper_width.is_some() {
        return (processing, width);
    }
    match u8::try_from(pulse + u32::from(config.line_tolerance)) {
        Ok(needed) => (processing, width.max(needed)),
        Err(_) => (processing.with_stripper(false), width),
    }
}
