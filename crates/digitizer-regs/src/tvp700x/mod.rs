//! The TVP7002 (TI SLES206C) and the TVP70025I (TI SLES232C), registers 00h to 5Bh.
//!
//! The two share one map but for 3Eh, and VCO range `High` is reserved on the TVP70025I.

mod clamp;
mod csc;
mod input;
mod level;
mod output;
mod pll;
mod power;
mod status;
mod sync;
mod window;

pub use clamp::*;
pub use csc::*;
pub use input::*;
pub use level::*;
pub use output::*;
pub use pll::*;
pub use power::*;
pub use status::*;
pub use sync::*;
pub use tvp7002_only::Reserved3e;
pub use tvp70025i_only::AdcReference;
pub use window::*;

/// The length of an image: one past the last register.
pub const LEN: usize = 0x5C;

/// Every register's value after a reset.
pub const RESET: [u8; LEN] = crate::layout::reset_image(Tvp7002::SPECS);

/// The [`Map`](crate::Register::Map) of the registers that both chips have.
#[derive(Clone, Copy, Debug)]
pub enum Tvp700x {}

chip! {
    /// The 165 MHz TVP7002.
    Tvp7002("TVP7002", 0x5C, 400_000):
        clamp, csc, input, level, output, pll, power, status, sync, window, tvp7002_only
}

chip! {
    /// The 90 MHz, industrial TVP70025I.
    Tvp70025i("TVP70025I", 0x5C, 400_000):
        clamp, csc, input, level, output, pll, power, status, sync, window, tvp70025i_only
}

impl crate::Has<Tvp700x> for Tvp7002 {}
impl crate::Has<Tvp700x> for Tvp70025i {}

mod tvp7002_only {
    registers! {
        super::Tvp7002;

        /// Reserved on the TVP7002.
        Reserved3e: ReadWrite(0x3E, 0x04) => {
            __: u8 = 8,
        }
    }
}

mod tvp70025i_only {
    registers! {
        super::Tvp70025i;

        /// The TVP70025I's reference amplifier.
        AdcReference: ReadWrite(0x3E, 0x04) => {
            __: u8 = 4,
            /// Bias current. The datasheet requires 4.
            bias: u8 = 4,
        }
    }
}
