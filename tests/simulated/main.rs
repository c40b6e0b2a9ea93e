//! The real drivers against the simulators.

mod cost;
mod simulator;
mod thc7984;
mod tvp5010;
mod tvp700x;

/// Polls every 25 ms for a second, and gives the events.
macro_rules! events {
    ($chip:ident, $poll:expr) => {{
        let mut events = Vec::new();
        for _ in 0..40 {
            events.extend($poll.unwrap());
            $chip.advance_ms(25);
        }
        assert_eq!($chip.violations().next(), None);
        events
    }};
}
use events;
