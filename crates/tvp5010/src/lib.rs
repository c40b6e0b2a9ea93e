#![doc = include_str!("../README.md")]
#![no_std]

mod chip;
mod config;
mod error;
mod microcode;
mod picture;
mod plan;
mod status;

pub use config::{Config, Crystal, Input, Port};
pub use digitizer_bus::Address;
#[doc(hidden)]
pub use digitizer_core::planned as __planned;
pub use digitizer_core::{ColorMatrix, Description, Range, Window};
pub use digitizer_regs::Level;
pub use digitizer_regs::tvp5010::{
    self as regs, ChromaCoding, ChromaComb, ChromaGain, CodeRange, ColorKiller, Converter,
    ExternalWidth, FieldRate, GpclPin, IndicatorPins, Loop, LumaFilter, Output, PeakingBand,
    PeakingGain, SourceKind,
};
pub use digitizer_timing::{Catalogue, ColorSpace, Measurement, Polarity};
pub use embedded_hal;
#[cfg(feature = "async")]
pub use embedded_hal_async;
pub use error::{Error, Refusal, Rule};
pub use microcode::Microcode;
pub use plan::Plan;
pub use status::{Mode, Standard, Status};

/// What [`poll`](Tvp5010::poll) reports: `SignalFound`, `ModeChanged` and `SignalLost`.
pub type Event = digitizer_core::Event<Mode, Rule>;

/// The types behind this crate's `Event`, `Error` and `Refusal`, for code that is generic over
/// [`Digitizer`].
pub mod generic {
    pub use digitizer_core::{Describe, Error, Event, Refusal};
}

/// The chip's power modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Power {
    /// Running.
    On,
    /// Powered down.
    Off,
}

pub use blocking::Digitizer;
pub use blocking::Tvp5010;

/// The driver on `embedded-hal`.
#[path = "."]
pub mod blocking {
    use digitizer_bus::blocking as bus;
    pub use digitizer_bus::blocking::Digitizer;
    use embedded_hal::{delay::DelayNs, i2c::I2c};
    use maybe_async::must_be_sync as flavour;

    #[path = "io/mod.rs"]
    mod io;
    pub use io::Tvp5010;
}

/// The same driver on `embedded-hal-async`. Needs the `async` feature.
#[cfg(feature = "async")]
#[path = "."]
pub mod asynch {
    use digitizer_bus::asynch as bus;
    pub use digitizer_bus::asynch::Digitizer;
    use embedded_hal_async::{delay::DelayNs, i2c::I2c};
    use maybe_async::must_be_async as flavour;

    #[allow(clippy::duplicate_mod)]
    #[path = "io/mod.rs"]
    mod io;
    pub use io::Tvp5010;
}

/// Makes a [`Plan`] while compiling, from a constant config.
///
/// ```
/// use tvp5010::{Config, Input, Output, Plan, Port, plan};
///
/// static PLAN: Plan = plan!(&Config::new(Input::s_video(Port::Vi1A, Port::Vi2A), Output::Bt656));
/// ```
///
/// An impossible config is a compile error. These two pins share a converter:
///
/// ```compile_fail,E0080
/// # use tvp5010::{Config, Input, Output, Plan, Port, plan};
/// static PLAN: Plan = plan!(&Config::new(Input::s_video(Port::Vi1A, Port::Vi1B), Output::Bt656));
/// ```
#[macro_export]
macro_rules! plan {
    ($config:expr) => {
        $crate::__planned!($crate::Plan::new($config))
    };
}

/// A write-only control cannot be read from the chip:
///
/// ```compile_fail,E0277
/// fn f<I: tvp5010::embedded_hal::i2c::I2c>(mut decoder: tvp5010::Tvp5010<I>) {
///     decoder.read::<tvp5010::regs::Brightness>();
/// }
/// ```
#[cfg(doctest)]
struct TypedAccess;
