//! What the test card must look like on a chip's buses.

use digitizer_sim::regs::tvp700x::ChromaOrder;
use digitizer_sim::{Encoding, Levels, Timing, Video};

/// Cr, Y and Cb of the 100 % bars in ten bits, by the equations of ITU-R BT.601.
const BT601: [[u16; 3]; 8] = [
    [512, 940, 512],
    [585, 840, 64],
    [64, 678, 663],
    [137, 578, 215],
    [887, 426, 809],
    [960, 326, 361],
    [439, 164, 960],
    [512, 64, 512],
];

/// The same by ITU-R BT.709.
const BT709: [[u16; 3]; 8] = [
    [512, 940, 512],
    [553, 877, 64],
    [64, 754, 615],
    [105, 691, 167],
    [919, 313, 857],
    [960, 250, 409],
    [471, 127, 960],
    [512, 64, 512],
];

const RGB: [[u16; 3]; 8] = [
    [940, 940, 940],
    [940, 940, 64],
    [64, 940, 940],
    [64, 940, 64],
    [940, 64, 940],
    [940, 64, 64],
    [64, 64, 940],
    [64, 64, 64],
];

const WHITE: usize = 0;
const BLACK: usize = 7;

/// What a board expects of its chip.
#[derive(Clone, Copy, Debug)]
pub struct Expected {
    pub mode: Timing,
    pub encoding: Encoding,
    pub levels: Levels,
    /// In 4:2:2, the bus that carries chroma, and its order.
    pub chroma: Option<(usize, ChromaOrder)>,
    pub samples_per_pixel: usize,
    /// The lines that the window has above the picture and below it.
    pub spare_lines: (u16, u16),
}

impl Expected {
    /// RGB in the full range.
    pub fn rgb(mode: &Timing) -> Self {
        Self {
            mode: *mode,
            encoding: Encoding::Rgb,
            levels: Levels::Full,
            chroma: None,
            samples_per_pixel: 1,
            spare_lines: (0, 0),
        }
    }

    /// YCbCr in the full range: BT.601 for standard definition, and BT.709 above it.
    pub fn ycbcr(mode: &Timing) -> Self {
        let encoding = match mode.vertical().active {
            ..=576 => Encoding::Bt601,
            _ => Encoding::Bt709,
        };
        Self {
            encoding,
            ..Self::rgb(mode)
        }
    }

    /// How far a sample's codes are from a bar's, in percent of the way from black to white.
    fn error(&self, line: &[[u16; 3]], x: usize, bar: usize) -> f64 {
        let (black, luma, chroma) = match self.levels {
            Levels::Full => (0.0, 1023.0, 1023.0),
            Levels::Extended => (4.0, 1015.0, 1015.0),
            _ => (64.0, 876.0, 896.0),
        };
        let studio = match self.encoding {
            Encoding::Rgb => RGB[bar],
            Encoding::Bt601 => BT601[bar],
            _ => BT709[bar],
        };
        let codes = match self.chroma {
            None => line[x],
            Some((bus, ChromaOrder::CbCr)) => [line[x | 1][bus], line[x][1], line[x & !1][bus]],
            Some((bus, ChromaOrder::CrCb)) => [line[x & !1][bus], line[x][1], line[x | 1][bus]],
        };
        let errors = (0..3).map(|bus| {
            let (studio, code) = (f64::from(studio[bus]), f64::from(codes[bus]));
            if bus == 1 || self.encoding == Encoding::Rgb {
                (black + (studio - 64.0) / 876.0 * luma - code).abs() / luma
            } else {
                (512.0 + (studio - 512.0) / 896.0 * chroma - code).abs() / chroma
            }
        });
        100.0 * errors.fold(0.0, f64::max)
    }

    /// Checks that the frame lies on all four edges of the window, that the stripes are sharp, and
    /// that black, white and the bars are within 1 %. It returns the largest error, in percent.
    pub fn check(&self, video: &Video<'_>) -> Result<f64, String> {
        let (width, height) = (usize::from(self.mode.width()), self.mode.vertical().active);
        let (window, (above, below)) = (video.window(), self.spare_lines);
        let size = (width * self.samples_per_pixel, above + height + below);
        if (window.width.into(), window.height) != size {
            return Err(format!("the window is {window:?}, and not {size:?}"));
        }

        let (middle, last) = (width / 2, width - 1);
        let sides = [(0, WHITE), (1, BLACK), (last - 1, BLACK), (last, WHITE)];
        let bars = (0..8).map(|bar| (8 + (2 * bar + 1) * (width - 16) / 16, bar));
        let stripes = (8..width - 8).map(|x| (x, if x % 2 == 0 { WHITE } else { BLACK }));
        let rows: [(u16, Vec<(usize, usize)>); 6] = [
            (0, vec![(0, WHITE), (middle, WHITE), (last, WHITE)]),
            (1, vec![(middle, BLACK)]),
            (height / 4, sides.into_iter().chain(bars).collect()),
            (height - 9, sides.into_iter().chain(stripes).collect()),
            (height - 2, vec![(middle, BLACK)]),
            (height - 1, vec![(0, WHITE), (middle, WHITE), (last, WHITE)]),
        ];
        let (mut buffer, mut worst) = (vec![[0; 3]; size.0], 0.0_f64);
        for (y, pixels) in rows {
            let line = video.active_line(above + y, &mut buffer);
            for (x, bar) in pixels {
                for sample in x * self.samples_per_pixel..(x + 1) * self.samples_per_pixel {
                    let error = self.error(line, sample, bar);
                    if error > 1.0 {
                        let codes = line[sample];
                        return Err(format!(
                            "({x}, {y}) is {codes:?}, which is {error:.2} % from bar {bar}"
                        ));
                    }
                    worst = worst.max(error);
                }
            }
        }

        // Too much gain leaves the bars as they are, but not the ramp, which is half way up here.
        let line = video.active_line(above + 5 * height / 8, &mut buffer);
        let [black, grey, white] =
            [1, middle, 0].map(|x| f64::from(line[x * self.samples_per_pixel][1]));
        let percent = 100.0 * (grey - black) / (white - black);
        if (percent - 50.0).abs() > 1.0 {
            return Err(format!("the middle of the ramp is at {percent:.2} %"));
        }
        Ok(worst)
    }
}
