//! What the tests share.

use digitizer_sim::{Model, Sim, Timing};

/// Polls every 25 ms for a second and a half, and gives the events.
macro_rules! follow {
    ($chip:ident, $poll:expr) => {{
        let mut events = Vec::new();
        for _ in 0..60 {
            $chip.advance_ms(25);
            events.extend($poll.unwrap());
        }
        events
    }};
}
pub(crate) use follow;

pub fn name(mode: Option<&Timing>) -> String {
    mode.map_or("none".into(), Timing::to_string)
}

pub fn registers<M: Model, const N: usize>(chip: &Sim<M>, addresses: [u8; N]) -> [u8; N] {
    addresses.map(|address| chip.register(address))
}

/// A delay in whose first wait the chip's supply dips, if its flag is set.
pub struct Dip<'a, M>(pub &'a Sim<M>, pub bool);

impl<M: Model> embedded_hal::delay::DelayNs for Dip<'_, M> {
    fn delay_ns(&mut self, ns: u32) {
        if std::mem::take(&mut self.1) {
            self.0.power_cycle();
        }
        self.0.delay().delay_ns(ns);
    }
}
