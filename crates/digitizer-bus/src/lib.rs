#![doc = include_str!("../README.md")]
#![no_std]

mod defaults;
mod error;
mod follow;
mod methods;
mod options;
mod overrides;
mod phase;
mod refusal;
mod shadow;

pub use error::Error;
pub use follow::Event;
pub use options::{Address, BusOptions};
pub use phase::PhaseChoice;
pub use refusal::{Describe, Refusal};

/// What the family's driver crates build on. It is no part of this crate's stable API.
#[doc(hidden)]
pub mod driver {
    pub use crate::defaults::{Setting, SettingBits, UserSettings};
    pub use crate::error::Fault;
    pub use crate::follow::{Announcer, Follower, Settling, Step, Witness, recognise};
    pub use crate::overrides::Overrides;
    pub use crate::phase::choose_phase;
    pub use crate::refusal::{at_most, between, conflict, max, min, ratio};
    pub use crate::shadow::{Shadow, masks};
}

/// The transport on `embedded-hal`. Like [`driver`], it is no part of the stable API.
#[doc(hidden)]
#[path = "."]
pub mod blocking {
    use embedded_hal::{delay::DelayNs, i2c::I2c};
    use maybe_async::must_be_sync as flavour;

    #[path = "io.rs"]
    mod io;
    pub use io::*;
}

/// The same on `embedded-hal-async`. Needs the `async` feature.
#[doc(hidden)]
#[cfg(feature = "async")]
#[path = "."]
pub mod asynch {
    use embedded_hal_async::{delay::DelayNs, i2c::I2c};
    use maybe_async::must_be_async as flavour;

    #[allow(clippy::duplicate_mod)]
    #[path = "io.rs"]
    mod io;
    pub use io::*;
}
