//! What a TVP5010 supplies to the generic driver, apart from its I/O.

use crate::plan::{BOARD_BITS, Image};
use crate::{Config, Event, Mode, Plan, Rule, regs};
use digitizer_core::driver::{Chip, State, Verdict};
use digitizer_timing::Reading;

/// With no signal, the controls are sent again this often, in case the chip was reset.
const RESEND_MS: u16 = 500;

/// The microcode goes too, but less often: it takes a while to send, and the chip to lock after it.
const RELOAD_MS: u16 = 4 * RESEND_MS;

/// How long the processor is given to write its defaults after a restart. The datasheet has no
/// figure, and a control that the processor overwrote could not be noticed, so this is generous.
pub(crate) const RESTART_MS: u8 = 10;

/// A read is four bytes, which at the chip's top speed take 0.1 ms.
pub(crate) const READS_PER_MS: u8 = 10;

/// The transfers that a restarting chip may leave unanswered. They take 200 ms or more.
const UNANSWERED_TRANSFERS: u16 = 8000;

/// The state that is a TVP5010's alone.
#[derive(Debug)]
pub struct Tvp5010Chip {
    /// The chip's lost-lock flag, kept until the user has seen it.
    pub(crate) lost_lock: bool,
    /// The config's microcode, if it has any, has yet to be loaded.
    pub(crate) microcode_pending: bool,
    /// An image has been sent to the chip.
    pub(crate) has_microcode: bool,
    /// The reads that are still to pass the time after a download.
    pub(crate) waiting_reads: u8,
    /// The failed transfers that are still put down to a restart.
    excuses: u16,
    /// How long polls have found no lock at all.
    silent_ms: u16,
}

impl Tvp5010Chip {
    const NEW: Self = Self {
        lost_lock: false,
        microcode_pending: true,
        has_microcode: false,
        waiting_reads: 0,
        excuses: 0,
        silent_ms: 0,
    };

    /// Notes that the processor restarts now. The chip may not acknowledge until it has.
    pub(crate) const fn note_restart(&mut self) {
        self.excuses = UNANSWERED_TRANSFERS;
    }

    /// Whether a transfer should be tried again, since it has failed and the chip has yet to answer
    /// after a restart.
    pub(crate) const fn is_worth_retrying(&mut self, has_failed: bool) -> bool {
        let is_excused = has_failed && self.excuses > 0;
        self.excuses = if is_excused { self.excuses - 1 } else { 0 };
        is_excused
    }
}

impl Chip for Tvp5010Chip {
    type Registers = regs::Tvp5010;
    type Image = Image;
    type Config = Config;
    type Rule = Rule;
    type Mode = Mode;
    type Tuning = Option<Mode>;

    const RESERVED_BITS: Rule = Rule::ReservedBits;

    fn on_restore(&mut self, _: &Config) {
        self.microcode_pending = true;
    }
}

pub(crate) const fn new_state(config: Config) -> State<Tvp5010Chip> {
    State::new(Tvp5010Chip::NEW, config, None, regs::RESET)
}

/// Starts again from a plan, as every kind of `init` does.
pub(crate) fn start_from(state: &mut State<Tvp5010Chip>, plan: &Plan) {
    state.chip = Tvp5010Chip {
        has_microcode: state.chip.has_microcode,
        excuses: state.chip.excuses,
        ..Tvp5010Chip::NEW
    };
    (state.config, state.tuning) = (plan.config, None);
    state.restart(&plan.image);
}

/// Stages a plan's config.
pub(crate) fn stage_plan(state: &mut State<Tvp5010Chip>, plan: &Plan) {
    let (old, new) = (&state.config, &plan.config);
    let new_microcode = old.microcode != new.microcode;
    if (old.input, old.crystal) != (new.input, new.crystal) {
        state.follower.restart();
        state.tuning = None;
    }
    state.chip.microcode_pending |= new_microcode;
    state.config = plan.config;
    state.shadow.stage_image(&plan.image, &BOARD_BITS);
    // A reset shows only by selecting the external converter, which this write would hide.
    if state.shadow.is_dirty(regs::ConverterSelect::ADDRESS) {
        state.shadow.mark_all_dirty();
    }
}

/// Stages what a poll's reading calls for, and returns the picture if there is believed to be one.
pub(crate) fn react(
    state: &mut State<Tvp5010Chip>,
    mode: Option<Mode>,
    reading: &Reading,
) -> Option<Event> {
    let interval_ms = state.config.poll_interval_ms;
    let verdict = state.follower.steadiness.acquire(reading, interval_ms);
    match verdict {
        Verdict::New | Verdict::Same => state.tuning = mode,
        Verdict::Absent | Verdict::Garbled { .. } => state.tuning = None,
        Verdict::Open => {}
    }

    // A reset cannot be seen, and leaves the chip deaf. So silence is answered as if it were one.
    let before = state.chip.silent_ms;
    let after = match reading {
        Reading::Absent => before + u16::from(interval_ms),
        _ => 0,
    };
    state.chip.silent_ms = after % RELOAD_MS;
    if after >= RELOAD_MS {
        state.stage_restore();
    } else if after / RESEND_MS > before / RESEND_MS {
        state.shadow.mark_all_dirty();
    }
    state
        .tuning
        .filter(|_| verdict != Verdict::Open)
        .map(Event::SignalFound)
}
