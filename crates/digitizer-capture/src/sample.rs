//! The samples of a captured line.

/// The brightness of white.
pub(crate) const WHITE: i32 = 4 * 1023;

/// One sample of all three channels. Implement it for the words that your hardware packs.
pub trait Sample {
    /// The 10-bit codes of red, green and blue, or of Cr, Y and Cb. If you have only one channel, or
    /// the chip sends 4:2:2, give green or luma three times.
    fn codes(&self) -> [u16; 3];
}

/// Ten bits a channel. Higher bits are ignored.
impl Sample for [u16; 3] {
    #[inline(always)]
    fn codes(&self) -> [u16; 3] {
        *self
    }
}

/// Eight bits a channel.
impl Sample for [u8; 3] {
    #[inline(always)]
    fn codes(&self) -> [u16; 3] {
        let [red, green, blue] = *self;
        [
            u16::from(red) << 2,
            u16::from(green) << 2,
            u16::from(blue) << 2,
        ]
    }
}

/// Eight bits of green or luma, which stand for all three channels.
impl Sample for u8 {
    #[inline(always)]
    fn codes(&self) -> [u16; 3] {
        // At `opt-level = "z"`, `[code; 3]` would be a loop for each sample.
        let code = u16::from(*self) << 2;
        [code, code, code]
    }
}

#[inline(always)]
pub(crate) fn codes(sample: &impl Sample) -> [u16; 3] {
    let [red, green, blue] = sample.codes();
    [red % 1024, green % 1024, blue % 1024]
}

/// Red and blue and twice green. In YCbCr, too, every colour has more of it than black.
#[inline(always)]
pub(crate) fn brightness(sample: &impl Sample) -> i32 {
    let [red, green, blue] = codes(sample);
    i32::from(red) + 2 * i32::from(green) + i32::from(blue)
}
