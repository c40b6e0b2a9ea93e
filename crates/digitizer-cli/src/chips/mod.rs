//! The four chips, behind one trait.

mod digitizer;
mod driver;
mod family;
mod sampler;
mod thc7984;
mod tvp5010;
mod tvp700x;

pub use driver::{Driver, Found, News};
pub use family::Family;

use crate::board::setup::ChipName;

pub fn family(chip: ChipName) -> &'static dyn Family {
    match chip {
        ChipName::Tvp7002 => &tvp700x::TVP7002,
        ChipName::Tvp70025i => &tvp700x::TVP70025I,
        ChipName::Thc7984 => &thc7984::Thc7984,
        ChipName::Tvp5010 => &tvp5010::Tvp5010,
    }
}
