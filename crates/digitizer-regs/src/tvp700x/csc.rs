//! The colour-space converter.

/// The nine coefficients, 4Ah to 5Bh, in which 2000h is 1.0.
///
/// The columns are the green, blue and red inputs. From RGB, the rows are Y, Cb and Cr.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Matrix([u8; 18]);

impl Matrix {
    /// The coefficient that stands for 1.0.
    pub const ONE: i16 = 0x2000;

    /// RGB to BT.709 YCbCr, as SLES206C prints it. This is the reset value.
    pub const RGB_TO_BT709: Self =
        Self::new([[5859, 591, 1742], [-3157, 4096, -939], [-3720, -376, 4096]]);

    /// RGB to BT.601 YCbCr, as SLES206C prints it.
    pub const RGB_TO_BT601: Self =
        Self::new([[4809, 934, 2449], [-2714, 4096, -1382], [-3430, -666, 4096]]);

    /// BT.709 YPbPr to RGB. The datasheet is silent on this direction: the rows are G, R, B, the
    /// order on which TI's own driver and the OSSC agree.
    pub const BT709_TO_RGB: Self =
        Self::new([[8192, -1535, -3835], [8192, 0, 12901], [8192, 15201, 0]]);

    /// BT.601 YPbPr to RGB, with rows as in [`BT709_TO_RGB`](Self::BT709_TO_RGB).
    pub const BT601_TO_RGB: Self =
        Self::new([[8192, -2819, -5850], [8192, 0, 11485], [8192, 14516, 0]]);

    const FIRST: usize = Csc1Low::ADDRESS as usize;

    /// A matrix from its rows, in the order of the registers.
    pub const fn new(rows: [[i16; 3]; 3]) -> Self {
        let mut bytes = [0; 18];
        let mut index = 0;
        while index < 9 {
            let [low, high] = rows[index / 3][index % 3].to_le_bytes();
            crate::put(&mut bytes, 2 * index, low);
            crate::put(&mut bytes, 2 * index + 1, high);
            index += 1;
        }
        Self(bytes)
    }

    /// The rows, in the order of the registers.
    pub fn rows(&self) -> [[i16; 3]; 3] {
        let at = |index: usize| {
            i16::from_le_bytes([crate::byte(&self.0, index), crate::byte(&self.0, index + 1)])
        };
        [0, 6, 12].map(|row| [at(row), at(row + 2), at(row + 4)])
    }

    /// Takes the matrix from an image.
    pub const fn load(image: &[u8]) -> Self {
        let mut bytes = [0; 18];
        let mut index = 0;
        while index < bytes.len() {
            bytes[index] = crate::byte(image, Self::FIRST + index);
            index += 1;
        }
        Self(bytes)
    }

    /// Puts the matrix into an image.
    pub const fn store(&self, image: &mut [u8]) {
        let mut index = 0;
        while index < self.0.len() {
            crate::put(image, Self::FIRST + index, self.0[index]);
            index += 1;
        }
    }
}

registers! {
    super::Tvp700x;

    /// The low byte of the share of G in Y.
    Csc1Low: ReadWrite(0x4A, 0xE3),
    /// The high byte of the share of G in Y.
    Csc1High: ReadWrite(0x4B, 0x16),
    /// The low byte of the share of B in Y.
    Csc2Low: ReadWrite(0x4C, 0x4F),
    /// The high byte of the share of B in Y.
    Csc2High: ReadWrite(0x4D, 0x02),
    /// The low byte of the share of R in Y.
    Csc3Low: ReadWrite(0x4E, 0xCE),
    /// The high byte of the share of R in Y.
    Csc3High: ReadWrite(0x4F, 0x06),
    /// The low byte of the share of G in Cb.
    Csc4Low: ReadWrite(0x50, 0xAB),
    /// The high byte of the share of G in Cb.
    Csc4High: ReadWrite(0x51, 0xF3),
    /// The low byte of the share of B in Cb.
    Csc5Low: ReadWrite(0x52, 0x00),
    /// The high byte of the share of B in Cb.
    Csc5High: ReadWrite(0x53, 0x10),
    /// The low byte of the share of R in Cb.
    Csc6Low: ReadWrite(0x54, 0x55),
    /// The high byte of the share of R in Cb.
    Csc6High: ReadWrite(0x55, 0xFC),
    /// The low byte of the share of G in Cr.
    Csc7Low: ReadWrite(0x56, 0x78),
    /// The high byte of the share of G in Cr.
    Csc7High: ReadWrite(0x57, 0xF1),
    /// The low byte of the share of B in Cr.
    Csc8Low: ReadWrite(0x58, 0x88),
    /// The high byte of the share of B in Cr.
    Csc8High: ReadWrite(0x59, 0xFE),
    /// The low byte of the share of R in Cr.
    Csc9Low: ReadWrite(0x5A, 0x00),
    /// The high byte of the share of R in Cr.
    Csc9High: ReadWrite(0x5B, 0x10) => {
        /// Half a coefficient of the [`Matrix`].
        value: u8 = 8,
    }
}
