#![doc = include_str!("../README.md")]
#![no_std]

mod chip;
mod config;
mod error;
mod level;
mod list;
mod plan;
mod status;

pub use config::{CodeRange, Config, Input, Slicers};
pub use digitizer_bus::{
    Address, Adjusted, AutoAdjust, BusOptions, Change, PhaseChoice, Reason, Why,
};
pub use digitizer_capture as capture;
#[doc(hidden)]
pub use digitizer_core::mode_list as __mode_list;
#[doc(hidden)]
pub use digitizer_core::planned as __planned;
pub use digitizer_core::{
    Adjustments, ColorMatrix, Description, InputSettings, Memory, MemoryError, Range, Wavering,
    Window,
};
pub use digitizer_regs::thc7984::{
    self as regs, Bandwidth, ChangeThresholds, ChargePump, ClampLevel, Drive, Events, FieldPin,
    IrqMask, Output, OutputClock, Oversampling, Port, SogFilter, SogoutSignal, SyncSignal,
    VcoRange,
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
pub use status::Status;

/// What [`poll`](Thc7984::poll) reports.
pub type Event = digitizer_core::Event<Timing, Rule>;

/// The types behind this crate's `Event`, `Error` and `Refusal`, for code that is generic over
/// [`Digitizer`].
pub mod generic {
    pub use digitizer_core::{Describe, Error, Event, Refusal};
}

/// The chip's power modes. The bus works in both, and the settings are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Power {
    /// Running.
    On,
    /// Stand-by: the converters, the PLL and every output but SOGOUT are off. Sync is still
    /// watched and measured.
    Off,
}

pub use blocking::Thc7984;
pub use blocking::{Digitizer, FrontEnd, Monitor, MonitorError};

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
    pub use io::Thc7984;
}

/// The same driver on `embedded-hal-async`, and a wait on the IRQ pin. Needs the `async` feature.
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
    mod irq;
    pub use io::Thc7984;
}

/// Makes a [`Plan`] while compiling, from a constant config and a constant timing.
///
/// ```
/// use thc7984::{Config, Input, Output, Plan, Port, modes, plan};
///
/// const CONFIG: Config = Config::new(Input::rgbhv(Port::Zero), Output::Native444Ddr);
/// static PLAN: Plan = plan!(&CONFIG, &modes::DMT_1024X768_60);
/// ```
///
/// An impossible mode is a compile error. This one is too fast for DDR:
///
/// ```compile_fail,E0080
/// # use thc7984::{Config, Input, Output, Plan, Port, modes, plan};
/// # const CONFIG: Config = Config::new(Input::rgbhv(Port::Zero), Output::Native444Ddr);
/// static PLAN: Plan = plan!(&CONFIG, &modes::DMT_1600X1200_60);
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
/// use thc7984::{Config, Input, ModeList, Output, Port, mode_list, modes};
///
/// const CONFIG: Config = Config::new(Input::component(Port::Zero), Output::YCbCr422Ddr);
/// static LIST: ModeList = mode_list!(&CONFIG, &[modes::CTA_720X480_60, modes::CTA_1280X720_60]);
/// ```
///
/// An impossible mode in the list is a compile error that names it:
///
/// ```compile_fail,E0080
/// # use thc7984::{Config, Input, ModeList, Output, Port, mode_list, modes};
/// # const CONFIG: Config = Config::new(Input::component(Port::Zero), Output::YCbCr422Ddr);
/// static LIST: ModeList = mode_list!(&CONFIG, &[modes::CTA_720X480_60, modes::CTA_1920X1080_60]);
/// ```
#[macro_export]
macro_rules! mode_list {
    ($config:expr, $modes:expr) => {
        $crate::__mode_list!($crate::ModeList, [u8; $crate::regs::LEN], $config, $modes)
    };
}
