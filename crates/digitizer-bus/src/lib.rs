#![doc = include_str!("../README.md")]
#![no_std]

mod adjusted;
mod change;
mod options;

pub use adjusted::{Adjusted, AutoAdjust};
pub use change::{Change, Why};
#[doc(hidden)]
pub use digitizer_core::planned as __planned;
pub use digitizer_core::{Describe, Error, Event, PhaseChoice, Reason, Refusal};
pub use options::{Address, BusOptions};

/// What the family's driver crates build on. It is no part of this crate's stable API.
#[doc(hidden)]
pub mod driver {
    /// Keeps `Digitizer` from being implemented outside the family.
    pub trait Sealed {}

    /// What one poll finds.
    #[derive(Clone, Copy, Debug)]
    pub enum Look<S> {
        /// The chip shows signs of a reset.
        Reset,
        /// The chip looks intact, and has no status yet.
        Busy,
        /// The chip looks intact, and has this status.
        Source(S),
    }
}

/// The drivers' common interface on `embedded-hal`.
#[path = "."]
pub mod blocking {
    use core::ops::FnMut as Score;
    use embedded_hal::{delay::DelayNs, i2c::I2c};
    use maybe_async::must_be_sync as flavour;

    #[path = "io/mod.rs"]
    mod io;
    #[doc(hidden)]
    pub use io::{ChipIo, Driver, Link, SamplerIo, pulse_reset};
    pub use io::{Digitizer, FrontEnd, Monitor, MonitorError};
}

/// The same on `embedded-hal-async`. Needs the `async` feature.
#[cfg(feature = "async")]
#[path = "."]
pub mod asynch {
    use core::ops::AsyncFnMut as Score;
    use embedded_hal_async::{delay::DelayNs, i2c::I2c};
    use maybe_async::must_be_async as flavour;

    #[allow(clippy::duplicate_mod)]
    #[path = "io/mod.rs"]
    mod io;
    #[doc(hidden)]
    pub use io::{ChipIo, Driver, Link, SamplerIo, pulse_reset};
    pub use io::{Digitizer, FrontEnd, Monitor, MonitorError};
}
