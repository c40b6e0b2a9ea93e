#![doc = include_str!("../README.md")]
#![no_std]

pub use tvp7002::{
    Address, Adjusted, Adjustments, AutoAdjust, BusOptions, Catalogue, Change, Channel,
    ChromaOrder, ClampFilter, ClockEdge, CodeRange, ColorMatrix, ColorSpace, Config, Conversion,
    Description, Detection, Digitizer, Error, Event, FieldPin, FrontEnd, GreenPort, Input,
    InputSettings, Level, Matrix, Measurement, Memory, MemoryError, Monitor, MonitorError, Output,
    PhaseChoice, Pll, Polarity, Port, Power, Range, Reading, Reason, Refusal, RegisterSet, Rule,
    SmallEvent, SmallFollower, SmallList, SogFilter, Status, SyncPort, SyncType, Timing, VcoRange,
    Wavering, Why, Window, capture, generic, machines, modes, regs, timing,
};

#[doc(hidden)]
pub use tvp7002::{__mode_list, __planned, __small_list};

pub use tvp7002::embedded_hal;
#[cfg(feature = "async")]
pub use tvp7002::embedded_hal_async;

pub use blocking::Tvp70025i;

/// The TVP70025I's limits: a PLL clock of 9 to 90 MHz, and so no high VCO range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Industrial {}

impl tvp7002::Variant for Industrial {
    type Chip = regs::Tvp70025i;
    const MIN_HZ: u32 = 9_000_000;
    const MAX_HZ: u32 = 90_000_000;
}

impl tvp7002::__Sealed for Industrial {}

/// Every register's value for one config and one timing.
pub type Plan = tvp7002::Plan<Industrial>;

/// A config and some modes, planned while compiling by [`mode_list!`].
pub type ModeList = tvp7002::ModeList<Industrial>;

/// The driver on `embedded-hal`.
pub mod blocking {
    pub use tvp7002::blocking::{Digitizer, FrontEnd, Monitor, MonitorError, SmallFollower};

    /// The driver of a TVP70025I. Its methods are [`Tvp700x`](tvp7002::blocking::Tvp700x)'s.
    pub type Tvp70025i<I> = tvp7002::blocking::Tvp700x<I, crate::Industrial>;
}

/// The same driver on `embedded-hal-async`. Needs the `async` feature.
#[cfg(feature = "async")]
pub mod asynch {
    pub use tvp7002::asynch::{Digitizer, FrontEnd, Monitor, MonitorError, SmallFollower};

    /// The driver of a TVP70025I. Its methods are [`Tvp700x`](tvp7002::asynch::Tvp700x)'s.
    pub type Tvp70025i<I> = tvp7002::asynch::Tvp700x<I, crate::Industrial>;
}

/// Makes a [`Plan`] while compiling, from a constant config and a constant timing.
///
/// ```
/// use tvp70025i::{Config, Input, Output, Plan, Port, modes, plan};
///
/// const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
/// static PLAN: Plan = plan!(&CONFIG, &modes::CTA_1920X1080I_60);
/// ```
///
/// A mode that is too fast for this chip is a compile error:
///
/// ```compile_fail,E0080
/// # use tvp70025i::{Config, Input, Output, Plan, Port, modes, plan};
/// # const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
/// static PLAN: Plan = plan!(&CONFIG, &modes::CTA_1920X1080_60);
/// ```
#[macro_export]
macro_rules! plan {
    ($config:expr, $timing:expr) => {
        $crate::__planned!($crate::Plan::new($config, $timing))
    };
}

/// Makes a [`ModeList`] while compiling, from a constant config and a constant slice of timings.
///
/// ```
/// use tvp70025i::{Config, Input, ModeList, Output, Port, mode_list, modes};
///
/// const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
/// static LIST: ModeList = mode_list!(&CONFIG, &[modes::CTA_720X480_60, modes::CTA_1280X720_60]);
/// ```
///
/// An impossible mode in the list is a compile error:
///
/// ```compile_fail,E0080
/// # use tvp70025i::{Config, Input, ModeList, Output, Port, mode_list, modes};
/// # const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
/// static LIST: ModeList = mode_list!(&CONFIG, &[modes::CTA_720X480_60, modes::CTA_1920X1080_60]);
/// ```
#[macro_export]
macro_rules! mode_list {
    ($config:expr, $modes:expr) => {
        $crate::__mode_list!($crate::ModeList, [u8; $crate::regs::LEN], $config, $modes)
    };
}

/// Declares a [`SmallList`] for a [`SmallFollower`], from a constant config and a constant slice of 1 to
/// 254 timings. An impossible mode is a compile error:
///
/// ```compile_fail,E0080
/// # use tvp70025i::{Config, Input, Output, Port, modes, small_list};
/// const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
/// small_list!(pub Television, &CONFIG, &[modes::CTA_720X480_60, modes::CTA_1920X1080_60]);
/// ```
#[macro_export]
macro_rules! small_list {
    ($(#[$meta:meta])* $visibility:vis $name:ident, $config:expr, $modes:expr $(,)?) => {
        $crate::__small_list!($crate::Industrial, $(#[$meta])* $visibility $name, $config, $modes);
    };
}
