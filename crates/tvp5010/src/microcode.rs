//! The user's microcode, framed for one transfer.

use crate::regs::PROGRAM_WRITE;
use crate::{Refusal, Rule};
use digitizer_core::require;

/// A microcode image behind its sub-address, F0h.
///
/// The two must go out as one buffer, since not every HAL joins the writes of a transaction.
/// [`microcode!`](crate::microcode!) builds that buffer in flash, so that nothing is copied to RAM.
///
/// Linux's i2c-dev takes no message over 8,192 bytes, and so no image over 8,191.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Microcode<'a>(pub(crate) &'a [u8]);

impl<'a> Microcode<'a> {
    /// The byte that goes before the image.
    pub const PREFIX: u8 = PROGRAM_WRITE;

    /// Takes a buffer of [`PREFIX`](Self::PREFIX) and then the image.
    ///
    /// # Errors
    /// If the image is empty, or the prefix is missing.
    pub const fn from_framed(framed: &'a [u8]) -> Result<Self, Refusal> {
        require!(
            Rule::UnframedMicrocode,
            matches!(framed, [] | [Self::PREFIX, ..])
        );
        require!(Rule::EmptyMicrocode, framed.len() > 1);
        Ok(Self(framed))
    }

    /// The image, without the prefix.
    pub const fn image(&self) -> &'a [u8] {
        match self.0 {
            [_, image @ ..] => image,
            [] => &[],
        }
    }
}

/// Frames a constant image while compiling, and gives a `Microcode<'static>` that lies in flash.
///
/// ```
/// // With a real image: microcode!(include_bytes!("tvp5010.bin"))
/// const MICROCODE: tvp5010::Microcode = tvp5010::microcode!(&[0x12, 0x34]);
/// assert_eq!(MICROCODE.image(), [0x12, 0x34]);
/// ```
///
/// An empty image is a compile error:
///
/// ```compile_fail,E0080
/// const MICROCODE: tvp5010::Microcode = tvp5010::microcode!(&[]);
/// ```
#[macro_export]
macro_rules! microcode {
    ($image:expr) => {{
        const __IMAGE: &[u8] = $image;
        const __FRAMED: &[u8] = &{
            let mut framed = [$crate::Microcode::PREFIX; __IMAGE.len() + 1];
            framed.split_at_mut(1).1.copy_from_slice(__IMAGE);
            framed
        };
        $crate::__planned!($crate::Microcode::from_framed(__FRAMED))
    }};
}
