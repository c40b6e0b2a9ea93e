//! The colour matrix.

use super::Image;
use crate::{CodeRange, ColorMatrix, ColorSpace, Config, Conversion, Matrix, Output, Timing};

// In BT.601's code range, chroma spans 896 codes where luma and RGB span 876. So these are the
// datasheet's matrices with their chroma rows times 896/876, or their chroma columns times 876/896.
const STUDIO_RGB_TO_BT601: Matrix =
    Matrix::new([[4809, 934, 2449], [-2776, 4190, -1414], [-3508, -681, 4190]]);
const STUDIO_RGB_TO_BT709: Matrix =
    Matrix::new([[5859, 591, 1742], [-3229, 4190, -960], [-3805, -385, 4190]]);
const STUDIO_BT601_TO_RGB: Matrix =
    Matrix::new([[8192, -2756, -5719], [8192, 0, 11229], [8192, 14192, 0]]);
const STUDIO_BT709_TO_RGB: Matrix =
    Matrix::new([[8192, -1501, -3749], [8192, 0, 12613], [8192, 14862, 0]]);

/// By the input, by whether the code range is BT.601's, and by the standard.
const MATRICES: &[[[Matrix; 2]; 2]; 2] = &[
    [
        [Matrix::RGB_TO_BT601, Matrix::RGB_TO_BT709],
        [STUDIO_RGB_TO_BT601, STUDIO_RGB_TO_BT709],
    ],
    [
        [Matrix::BT601_TO_RGB, Matrix::BT709_TO_RGB],
        [STUDIO_BT601_TO_RGB, STUDIO_BT709_TO_RGB],
    ],
];

pub(super) const fn plan(config: &Config, timing: &Timing, image: &mut Image) {
    let converts = config.has_standard_matrix() || matches!(config.conversion, Conversion::Custom);
    config.control.with_csc_enabled(converts).store(image);
    if !config.has_standard_matrix() {
        return;
    }
    let from_ypbpr = matches!(config.input.color_space(), ColorSpace::YPbPr);
    let studio = matches!(config.range(), CodeRange::Bt601);
    let bt709 = !matches!(config.matrix(timing), ColorMatrix::Bt601);
    MATRICES[from_ypbpr as usize][studio as usize][bt709 as usize].store(image);
}

impl Config {
    /// Whether colours are converted by a matrix of the driver's choosing.
    pub(crate) const fn has_standard_matrix(&self) -> bool {
        matches!(self.input.color_space(), ColorSpace::Rgb)
            != matches!(self.output(), Output::Rgb444)
            && !matches!(self.conversion, Conversion::Custom)
    }

    /// The matrix between RGB and YCbCr in this mode.
    pub(crate) const fn matrix(&self, timing: &Timing) -> ColorMatrix {
        match self.conversion {
            Conversion::Automatic => ColorMatrix::of(timing),
            Conversion::Bt601 => ColorMatrix::Bt601,
            Conversion::Bt709 => ColorMatrix::Bt709,
            Conversion::Custom => ColorMatrix::Custom,
        }
    }
}
