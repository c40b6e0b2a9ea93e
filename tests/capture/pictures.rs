//! Pictures like those that sources show, made from a seed.

use fastrand::Rng;

type Colour = [u8; 3];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Grey characters on black, in lines of any length.
    Text,
    /// Windows with text in them, on a background.
    Desktop,
    /// A map of a few tiles, with a sky and sprites.
    Tiles,
    /// Tiles with each pixel sent twice, on each of two lines.
    Doubled,
    Flat,
    /// Text that is hardly above the noise.
    Dark,
    /// Soft shapes, with no edge but the borders.
    Photograph,
    /// Upright bars of eight colours.
    Bars,
}

pub struct Picture {
    pub rows: Vec<Vec<Colour>>,
}

impl Picture {
    pub fn new(kind: Kind, width: u16, height: u16, rng: &mut Rng) -> Self {
        let (w, h) = (usize::from(width), usize::from(height));
        let mut picture = Self {
            rows: vec![vec![[0; 3]; w]; h],
        };
        let whole = [0, 0, w, h];
        match kind {
            Kind::Text => picture.console([170; 3], rng),
            Kind::Dark => picture.console([3; 3], rng),
            Kind::Desktop => picture.desktop(rng),
            Kind::Tiles => picture.tiles(rng),
            Kind::Doubled => {
                let half = Self::new(Kind::Tiles, width.div_ceil(2), height.div_ceil(2), rng);
                picture.paint(whole, |x, y| Some(half.rows[y / 2][x / 2]));
            }
            Kind::Flat => picture.paint(whole, |_, _| Some([40, 90, 200])),
            Kind::Bars => picture.paint(whole, |x, _| {
                Some([2, 4, 1].map(|bit| if (x * 8 / w) & bit == 0 { 235 } else { 40 }))
            }),
            Kind::Photograph => {
                let waves: Vec<[f32; 3]> = (0..6)
                    .map(|_| [rng.f32() * 0.3, rng.f32() * 0.1, rng.f32() * 6.0])
                    .collect();
                let wave = |n: usize, x, y| {
                    (waves[n][0] * x as f32 + waves[n][1] * y as f32 + waves[n][2]).sin()
                };
                picture.paint(whole, |x, y| {
                    Some(
                        [0, 2, 4]
                            .map(|n| (135.0 + 50.0 * (wave(n, x, y) + wave(n + 1, x, y))) as u8),
                    )
                });
            }
        }
        picture
    }

    /// Paints a rectangle, by coordinates within it.
    pub fn paint(
        &mut self,
        [left, top, width, height]: [usize; 4],
        mut colour: impl FnMut(usize, usize) -> Option<Colour>,
    ) {
        for (y, row) in self.rows.iter_mut().skip(top).take(height).enumerate() {
            for (x, pixel) in row.iter_mut().skip(left).take(width).enumerate() {
                *pixel = colour(x, y).unwrap_or(*pixel);
            }
        }
    }

    fn size(&self) -> (usize, usize) {
        (self.rows[0].len(), self.rows.len())
    }

    /// Text between two bars in reverse video, as an editor has.
    fn console(&mut self, ink: Colour, rng: &mut Rng) {
        let (w, h) = self.size();
        let cell = (if w % 9 == 0 { 9 } else { 8 }, if h < 300 { 8 } else { 16 });
        self.write([0, 0, w, h], cell, ink, rng);
        for top in [0, h - cell.1] {
            self.paint([0, top, w, cell.1], |_, _| Some(ink));
            self.write([cell.0, top, w / 2, cell.1], cell, [0; 3], rng);
        }
    }

    /// Fills a rectangle with glyphs of stems and bars.
    pub fn write(
        &mut self,
        [left, top, width, height]: [usize; 4],
        (w, h): (usize, usize),
        ink: Colour,
        rng: &mut Rng,
    ) {
        let stem = if w >= 8 && rng.bool() { 3 } else { 1 };
        let mut glyph = || {
            let stems = [1, 1 << (w - 4), 1 << rng.usize(..w - 3)]
                .map(|place: u16| place * stem * u16::from(rng.u8(..3) > 0));
            let row = |y| match rng.u8(..8) {
                _ if y == 0 || y >= h - h / 5 => 0,
                0 | 1 => ((1 << (w - 2)) - 1) & !rng.u16(..2),
                2 => stem << rng.usize(..w - 3),
                _ => stems[0] | stems[1 + y * 2 / h],
            };
            (0..h).map(row).collect()
        };
        let font: Vec<Vec<u16>> = (0..40).map(|_| glyph()).collect();
        for row in 0..height / h {
            for column in 0..rng.usize(width / w / 4..=width / w) {
                if let Some(glyph) = font.get(rng.usize(..48)) {
                    self.paint([left + column * w, top + row * h, w, h], |x, y| {
                        (glyph[y] >> x & 1 == 1).then_some(ink)
                    });
                }
            }
        }
    }

    fn desktop(&mut self, rng: &mut Rng) {
        let (w, h) = self.size();
        let background = [[0, 128, 128], [58, 110, 165], [30, 30, 46]][rng.usize(..3)];
        self.paint([0, 0, w, h], |_, _| Some(background));
        for _ in 0..rng.usize(2..6) {
            let (width, height) = (rng.usize(w / 4..w * 2 / 3), rng.usize(h / 4..h * 2 / 3));
            let (left, top) = (rng.usize(..w - width), rng.usize(..h - height));
            self.paint([left, top, width, height], |x, y| {
                let is_frame = x == 0 || y == 0 || x == width - 1 || y == height - 1;
                Some(if is_frame {
                    [64; 3]
                } else if y < 14 {
                    [0, (x * 128 / width) as u8, 160]
                } else {
                    [255; 3]
                })
            });
            self.write(
                [left + 4, top + 16, width - 8, height - 18],
                (rng.usize(6..9), 13),
                [0; 3],
                rng,
            );
        }
        self.paint([0, h - 20, w, 20], |_, _| Some([192; 3]));
    }

    fn tiles(&mut self, rng: &mut Rng) {
        let (w, h) = self.size();
        let size = 8 << rng.usize(..2);
        let mut tile = || {
            let palette = [(); 4].map(|()| [rng.u8(24..), rng.u8(24..), rng.u8(24..)]);
            let (mut colour, detail) = (palette[0], rng.u8(2..8));
            let dot = |_| {
                if rng.u8(..detail) == 0 {
                    colour = palette[rng.usize(..4)];
                }
                colour
            };
            (0..size * size).map(dot).collect()
        };
        let set: Vec<Vec<Colour>> = (0..8).map(|_| tile()).collect();
        self.paint([0, 0, w, h], |_, _| Some([92, 148, 252]));
        let mut place = |left, top, tile: &[Colour]| {
            self.paint([left, top, size, size], |x, y| Some(tile[y * size + x]))
        };
        for top in (h / 3..h).step_by(size) {
            for left in (0..w).step_by(size) {
                if let Some(tile) = set.get(rng.usize(..12)) {
                    place(left, top, tile);
                }
            }
        }
        for sprite in &set {
            place(rng.usize(..w), rng.usize(..h), sprite);
        }
    }
}
