#![doc = include_str!("../README.md")]
#![no_std]

mod chip;
mod list;
mod options;
mod shadow;
mod source;
mod state;

#[doc(hidden)]
pub use digitizer_core::planned as __planned;
pub use digitizer_core::{Describe, Error, Event, PhaseChoice, Refusal};
pub use options::{Address, BusOptions};
pub use state::auto_adjust::{Adjusted, AutoAdjust};

/// What the family's driver crates build on. It is no part of this crate's stable API.
#[doc(hidden)]
pub mod driver {
    pub use crate::chip::{Chip, Look, Sampler, SharedRules};
    pub use crate::list::{ModeTable, table_length, tabulate};
    pub use crate::shadow::{Shadow, masks};
    pub use crate::source::{ModeSource, Remembering};
    pub use crate::state::{State, Tuning};

    /// Keeps `Digitizer` from being implemented outside the family.
    pub trait Sealed {}
}

/// The drivers' common interface on `embedded-hal`.
#[path = "."]
pub mod blocking {
    use core::ops::FnMut as Score;
    use embedded_hal::{delay::DelayNs, i2c::I2c};
    use maybe_async::must_be_sync as flavour;

    #[path = "io/mod.rs"]
    mod io;
    pub use io::Digitizer;
    #[doc(hidden)]
    pub use io::{ChipIo, Driver, Link, SamplerIo, pulse_reset};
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
    pub use io::Digitizer;
    #[doc(hidden)]
    pub use io::{ChipIo, Driver, Link, SamplerIo, pulse_reset};
}
