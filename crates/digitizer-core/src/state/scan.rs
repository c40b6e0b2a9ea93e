//! Trying inputs in turn while there is no signal. Time is the sum of the config's poll intervals.

use super::State;
use crate::Refusal;
use crate::chip::Sampler;
use crate::steady::{Steadiness, Sync};

/// How long an input is given to show any sync. A TVP700x's status can be stale for 100 ms.
const SEARCH_MS: u16 = 200;
/// How long one whose source has gone is given to get it back.
const DROPOUT_MS: u16 = 1100;
/// How much longer either is given while it has sync that is not believed yet, which covers a trial of
/// each of the separator's thresholds.
const SETTLING_MS: u16 = 700;

/// A list of inputs, and how far the search among them has come.
#[derive(Debug)]
pub struct Scan<C: Sampler> {
    inputs: &'static [C::Input],
    next: usize,
    waited_ms: u16,
    /// It is a pointer so that only firmware that scans links it.
    step: fn(&mut State<C>),
}

impl<C: Sampler> State<C> {
    /// Scans these inputs from here on, unless the config is impossible with one of them.
    pub fn set_scan(&mut self, inputs: &'static [C::Input]) -> Result<(), Refusal<C::Rule>> {
        for input in inputs {
            let mut image = *C::UNPLANNED;
            C::plan(&C::with_input(&self.config, *input), None, &mut image)?;
        }
        let dark_polls = u16::from(absent_readings(&self.follower.steadiness));
        // The same list again goes on where it is, so that a loop may repeat the call.
        if self
            .chip
            .scan()
            .as_ref()
            .is_none_or(|it| it.inputs != inputs)
        {
            *self.chip.scan() = Some(Scan {
                inputs,
                next: 0,
                waited_ms: dark_polls * u16::from(C::poll_interval_ms(&self.config)),
                step: Self::step_scan,
            });
        }
        Ok(())
    }

    /// Counts a poll for the scan, if there is one, and stages the next input when that is due.
    pub fn scan(&mut self) {
        if let Some(Scan { step, .. }) = *self.chip.scan() {
            step(self);
        }
    }

    fn step_scan(&mut self) {
        let steadiness = &self.follower.steadiness;
        let is_searching = steadiness.source().is_none() && self.is_switched_on();
        let has_sync = absent_readings(steadiness) < 2;
        // Slow polls can take longer than the patience to judge unsteady sync. The debouncer always comes to a verdict.
        let awaits_verdict =
            steadiness.seen == Sync::Counted && steadiness.believed != Sync::Garbled;
        let patience_ms = steadiness.last_source().map_or(SEARCH_MS, |_| DROPOUT_MS)
            + if has_sync { SETTLING_MS } else { 0 };
        let Some(scan) = self.chip.scan() else { return };
        let interval_ms = C::poll_interval_ms(&self.config).into();
        scan.waited_ms = match is_searching {
            true => scan.waited_ms.saturating_add(interval_ms),
            false => 0,
        };
        if scan.waited_ms < patience_ms || awaits_verdict {
            return;
        }
        for _ in scan.inputs {
            let input = scan.inputs.get(scan.next).copied();
            scan.next = if scan.next + 1 < scan.inputs.len() {
                scan.next + 1
            } else {
                0
            };
            if let Some(input) = input.filter(|input| *input != C::input(&self.config)) {
                scan.waited_ms = 0;
                // If the config has since been made impossible with this input, the scan goes past it.
                self.stage_config::<()>(&C::with_input(&self.config, input))
                    .ok();
                return;
            }
        }
    }
}

/// How many of the last readings in a row have had no sync.
fn absent_readings(steadiness: &Steadiness) -> u8 {
    match steadiness.seen {
        Sync::Absent => steadiness.agreed,
        _ => 0,
    }
}
