#![doc = include_str!("../README.md")]
#![no_std]

mod bus;
mod color;
mod picture;
mod pins;
mod record;
mod sim;
mod source;
mod thc7984;
mod tvp5010;
mod tvp700x;
mod unsteady;
mod video;

pub use bus::{Bus, Fault};
pub use color::{Encoding, Levels, Receiver};
pub use digitizer_regs as regs;
pub use digitizer_timing::{self as timing, SyncType, Timing, modes};
pub use picture::{Picture, TestCard};
pub use pins::{Delay, IrqPin, ResetPin};
pub use record::{Cost, Offence, Transfer, Violation};
pub use sim::{Model, Sim};
pub use source::Source;
pub use thc7984::Thc7984Model;
pub use tvp700x::Tvp700xModel;
pub use tvp5010::{Composite, Decoded, Tvp5010Model};
pub use unsteady::Unsteady;
pub use video::{NoPicture, Video, Window};

/// A simulated TVP7002.
pub type Tvp7002 = Sim<Tvp700xModel<regs::tvp700x::Tvp7002>>;

/// A simulated TVP70025I.
pub type Tvp70025i = Sim<Tvp700xModel<regs::tvp700x::Tvp70025i>>;

/// A simulated THC7984.
pub type Thc7984 = Sim<Thc7984Model>;

/// A simulated TVP5010.
pub type Tvp5010 = Sim<Tvp5010Model>;

/// A millisecond of simulated time, which is counted in nanoseconds.
const MS: u64 = 1_000_000;
