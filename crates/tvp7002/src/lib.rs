#![doc = include_str!("../README.md")]
#![no_std]

mod calibrate;
mod chip;
mod config;
mod error;
mod level;
mod list;
mod plan;
mod small;
mod status;
mod variant;

pub use config::{Config, Conversion, Input, Output};
pub use digitizer_bus::{
    Address, Adjusted, AutoAdjust, BusOptions, Change, PhaseChoice, Reason, Why,
};
pub use digitizer_capture as capture;
#[doc(hidden)]
pub use digitizer_core::driver::{table_length as __table_length, tabulate as __tabulate};
#[doc(hidden)]
pub use digitizer_core::mode_list as __mode_list;
pub use digitizer_core::{
    Adjustments, ColorMatrix, Description, InputSettings, Memory, MemoryError, Range, Wavering,
    Window,
};
pub use digitizer_regs::tvp700x::{
    self as regs, ChromaOrder, ClampFilter, ClockEdge, CodeRange, FieldPin, GreenPort, Matrix,
    Port, SogFilter, SyncPort, VcoRange,
};
pub use digitizer_regs::{Channel, Level, RegisterSet};
pub use digitizer_timing::{
    self as timing, Catalogue, ColorSpace, Detection, Measurement, Polarity, Reading, SyncType,
    Timing, machines, modes,
};
pub use embedded_hal;
#[cfg(feature = "async")]
pub use embedded_hal_async;
pub use error::{Error, Refusal, Rule};
pub use list::ModeList;
pub use plan::{Plan, Pll};
#[doc(hidden)]
pub use small::signatures as __signatures;
pub use small::{SmallEvent, SmallList};
pub use status::Status;
pub use variant::Variant;
#[doc(hidden)]
pub use {digitizer_core::planned as __planned, variant::Sealed as __Sealed};

/// What [`poll`](blocking::Tvp700x::poll) reports.
pub type Event = digitizer_core::Event<Timing, Rule>;

/// The types behind this crate's `Event`, `Error` and `Refusal`, for code that is generic over
/// [`Digitizer`].
pub mod generic {
    pub use digitizer_core::{Describe, Error, Event, Refusal};
}

/// The chip's power modes. The bus works in all of them, and the settings are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Power {
    /// Running.
    On,
    /// The converters and the PLL sleep while the selected inputs have no sync.
    Automatic,
    /// Everything but the bus is off.
    Off,
}

pub use blocking::{Digitizer, FrontEnd, Monitor, MonitorError};
pub use blocking::{SmallFollower, Tvp7002};

/// The driver on `embedded-hal`.
#[path = "."]
pub mod blocking {
    use digitizer_bus::blocking as bus;
    pub use digitizer_bus::blocking::{Digitizer, FrontEnd, Monitor, MonitorError};
    use embedded_hal::{delay::DelayNs, i2c::I2c};
    use maybe_async::must_be_sync as flavour;

    /// This flavour's closures. Unlike an alias, it shows in the docs as the real trait.
    macro_rules! closure {
        ($($signature:tt)+) => { impl FnMut $($signature)+ };
    }

    #[path = "io/mod.rs"]
    mod io;
    pub use io::{SmallFollower, Tvp700x, Tvp7002};
}

/// The same driver on `embedded-hal-async`. Needs the `async` feature.
#[cfg(feature = "async")]
#[path = "."]
pub mod asynch {
    use digitizer_bus::asynch as bus;
    pub use digitizer_bus::asynch::{Digitizer, FrontEnd, Monitor, MonitorError};
    use embedded_hal_async::{delay::DelayNs, i2c::I2c};
    use maybe_async::must_be_async as flavour;

    /// This flavour's closures. Unlike an alias, it shows in the docs as the real trait.
    macro_rules! closure {
        ($($signature:tt)+) => { impl AsyncFnMut $($signature)+ };
    }

    #[allow(clippy::duplicate_mod)]
    #[path = "io/mod.rs"]
    mod io;
    pub use io::{SmallFollower, Tvp700x, Tvp7002};
}

/// Makes a [`Plan`] while compiling, from a constant config and a constant timing.
///
/// ```
/// use tvp7002::{Config, Input, Output, Plan, Port, modes, plan};
///
/// const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
/// static PLAN: Plan = plan!(&CONFIG, &modes::CTA_1280X720_60);
/// ```
///
/// An impossible mode is a compile error. Here the fields are too slow for sync on green:
///
/// ```compile_fail,E0080
/// # use tvp7002::{Config, Input, Output, Plan, Port, modes, plan};
/// # const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
/// static PLAN: Plan = plan!(&CONFIG, &modes::CTA_1920X1080_24);
/// ```
#[macro_export]
macro_rules! plan {
    ($config:expr, $timing:expr) => {
        $crate::__planned!(<$crate::Plan>::new($config, $timing))
    };
}

/// Makes a [`ModeList`] while compiling, from a constant config and a constant slice of timings.
///
/// ```
/// use tvp7002::{Config, Input, ModeList, Output, Port, mode_list, modes};
///
/// const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
/// static LIST: ModeList = mode_list!(&CONFIG, &[modes::CTA_720X480_60, modes::CTA_1280X720_60]);
/// ```
///
/// An impossible mode in the list is a compile error that names it:
///
/// ```compile_fail,E0080
/// # use tvp7002::{Config, Input, ModeList, Output, Port, mode_list, modes};
/// # const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
/// static LIST: ModeList = mode_list!(&CONFIG, &[modes::CTA_720X480_60, modes::CTA_1920X1080_24]);
/// ```
#[macro_export]
macro_rules! mode_list {
    ($config:expr, $modes:expr) => {
        $crate::__mode_list!($crate::ModeList, [u8; $crate::regs::LEN], $config, $modes)
    };
}

/// Declares a [`SmallList`] for a [`SmallFollower`], from a constant config and a constant slice of 1 to
/// 254 timings. An impossible mode is a compile error that names it:
///
/// ```compile_fail,E0080
/// # use tvp7002::{Config, Input, Output, Port, modes, small_list};
/// const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
/// small_list!(pub Television, &CONFIG, &[modes::CTA_720X480_60, modes::CTA_1920X1080_24]);
/// ```
#[macro_export]
macro_rules! small_list {
    ($(#[$meta:meta])* $visibility:vis $name:ident, $config:expr, $modes:expr $(,)?) => {
        $crate::__small_list!($crate::regs::Tvp7002, $(#[$meta])* $visibility $name, $config, $modes);
    };
}

/// A status register cannot be written:
///
/// ```compile_fail,E0277
/// fn f<I: tvp7002::embedded_hal::i2c::I2c>(mut adc: tvp7002::Tvp7002<I>) {
///     adc.write(tvp7002::regs::SyncStatus::RESET);
/// }
/// ```
///
/// Nor can another chip's:
///
/// ```compile_fail,E0277
/// fn f<I: tvp7002::embedded_hal::i2c::I2c>(mut adc: tvp7002::Tvp7002<I>) {
///     adc.write(tvp7002::regs::AdcReference::RESET);
/// }
/// ```
#[cfg(doctest)]
struct TypedAccess;
