//! Values that span registers.

use core::{fmt, marker::PhantomData};

/// `width` bits of the register at `address`, from bit `shift` up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    address: u8,
    shift: u8,
    width: u8,
}

pub(crate) const fn part(address: u8, shift: u8, width: u8) -> Part {
    Part {
        address,
        shift,
        width,
    }
}

impl Part {
    #[inline(always)]
    const fn mask(self) -> u32 {
        (1 << self.width) - 1
    }

    /// Shifts this part's bits into the low end of `value`.
    #[inline(always)]
    const fn append(self, value: u32, first: u8, bytes: &[u8]) -> u32 {
        let byte = crate::byte(bytes, self.address.wrapping_sub(first) as usize);
        value << self.width | (byte >> self.shift) as u32 & self.mask()
    }

    /// Stores the low end of `value`, and returns the rest.
    #[inline(always)]
    const fn take(self, value: u32, image: &mut [u8]) -> u32 {
        let kept = crate::byte(image, self.address as usize) as u32 & !(self.mask() << self.shift);
        let byte = kept | (value & self.mask()) << self.shift;
        crate::put(image, self.address as usize, byte as u8);
        value >> self.width
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Coding {
    Unsigned,
    TwosComplement,
    OffsetBinary,
}

/// A number that does not fit its field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct DoesNotFit {
    /// The number.
    pub value: i32,
    /// The nearest that fits.
    pub limit: i32,
}

impl fmt::Display for DoesNotFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} is past the field's limit of {}",
            self.value, self.limit
        )
    }
}

impl core::error::Error for DoesNotFit {}

/// The accessor of a value of type `T` whose bits lie in two or three registers.
///
/// It works on an image: a slice that holds register `n` at index `n`. A register past the
/// slice's end reads as zero and is not written.
#[derive(Clone, Copy, Debug)]
pub struct Wide<T> {
    top: Part,
    high: Part,
    low: Part,
    coding: Coding,
    value: PhantomData<T>,
}

impl<T> Wide<T> {
    pub(crate) const fn new(coding: Coding, high: Part, low: Part) -> Self {
        Self {
            top: part(high.address, 0, 0),
            high,
            low,
            coding,
            value: PhantomData,
        }
    }

    pub(crate) const fn below(mut self, top: Part) -> Self {
        self.top = top;
        self
    }

    #[inline(always)]
    const fn span(&self) -> i32 {
        1 << (self.top.width + self.high.width + self.low.width)
    }

    #[inline(always)]
    const fn decode(&self, first: u8, bytes: &[u8]) -> i32 {
        let code = self.top.append(0, first, bytes);
        let code = self.high.append(code, first, bytes);
        let code = self.low.append(code, first, bytes) as i32;
        let half = self.span() / 2;
        match self.coding {
            Coding::Unsigned => code,
            Coding::TwosComplement => (code ^ half) - half,
            Coding::OffsetBinary => code - half,
        }
    }

    #[inline(always)]
    const fn encode(&self, image: &mut [u8], value: i32) -> Result<(), DoesNotFit> {
        let half = self.span() / 2;
        let (min, code) = match self.coding {
            Coding::Unsigned => (0, value),
            Coding::TwosComplement => (-half, value),
            Coding::OffsetBinary => (-half, value + half),
        };
        let max = min + self.span() - 1;
        if value < min || value > max {
            let limit = if value < min { min } else { max };
            return Err(DoesNotFit { value, limit });
        }
        let rest = self.low.take(code as u32, image);
        let rest = self.high.take(rest, image);
        self.top.take(rest, image);
        Ok(())
    }
}

macro_rules! accessors {
    ($($ty:ty),*) => {$(
        impl Wide<$ty> {
            /// The value in `image`.
            #[inline(always)]
            pub const fn get(&self, image: &[u8]) -> $ty {
                self.decode(0, image) as $ty
            }

            /// The value in `bytes`, which were read in a run from the register at `first`.
            #[inline(always)]
            pub const fn get_from(&self, first: u8, bytes: &[u8]) -> $ty {
                self.decode(first, bytes) as $ty
            }

            /// Puts `value` into `image`, and leaves the registers' other bits.
            ///
            /// # Errors
            /// If it does not fit. The image is then unchanged.
            #[inline(always)]
            pub const fn set(&self, image: &mut [u8], value: $ty) -> Result<(), DoesNotFit> {
                let value = if value as i64 > i32::MAX as i64 { i32::MAX } else { value as i32 };
                self.encode(image, value)
            }
        }
    )*};
}

accessors!(u16, i16, u32);
