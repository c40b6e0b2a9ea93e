//! The pixels that a TVP5010 sends. This models the decoded picture, and not the subcarrier.

use super::{Composite, Tvp5010Model};
use crate::video::{line_of_row, second_field};
use crate::{Encoding, Levels, NoPicture, Picture, Receiver, Sim, TestCard, Timing, Window, modes};
use core::fmt;
use digitizer_regs::tvp700x::ChromaOrder;
use digitizer_regs::tvp5010::*;

/// Section 2.11.8 calls this brightness BT.601's level.
const NOMINAL_BRIGHTNESS: f32 = 139.0;

/// Where NTSC has black, as a part of white.
const PEDESTAL: f32 = 0.075;

/// One frame from a TVP5010, with the registers and the source as they were when it was taken.
///
/// As a [`Video`](crate::Video) does, it works out each line into your buffer, and its rows count a
/// woven frame from the leading edge of the source's VSYNC.
#[derive(Clone, Copy)]
#[must_use]
pub struct Decoded<'a> {
    registers: [u8; LEN],
    format: Output,
    source: Composite,
    has_color: bool,
    /// The standard's lines.
    frame: Timing,
    samples: u16,
    window: Window,
    picture: &'a dyn Picture,
}

impl fmt::Debug for Decoded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoded")
            .field("format", &self.format)
            .field("samples_per_line", &self.samples)
            .field("window", &self.window)
            .finish_non_exhaustive()
    }
}

impl Sim<Tvp5010Model> {
    /// The frame that the chip sends now.
    ///
    /// # Errors
    /// If it sends none.
    pub fn video(&self) -> Result<Decoded<'static>, NoPicture> {
        self.with(|chip| chip.decoded())
    }
}

impl Tvp5010Model {
    fn decoded(&self) -> Result<Decoded<'static>, NoPicture> {
        let (pins, format) = (
            OutputPins::load(&self.registers),
            OutputFormat::load(&self.registers),
        );
        let faults = [
            (
                OperationMode::load(&self.registers).powered_down(),
                NoPicture::PoweredDown,
            ),
            (!pins.data(), NoPicture::OutputsOff),
            (!pins.clocks(), NoPicture::NoClock),
            (format.bypass(), NoPicture::Bypassed),
            // Only BT.656 can do without the sync pins.
            (
                !pins.sync() && format.format() != Ok(Output::Bt656),
                NoPicture::OutputsOff,
            ),
        ];
        if let Some((_, why)) = faults.into_iter().find(|fault| fault.0) {
            return Err(why);
        }
        let source = self.locked().ok_or(NoPicture::NoSync)?;

        // Table 2-1, and then section 2.11.13's two delays, in half pixels.
        let (samples, width, blanking, to_sync) = match (source.rate, self.has_square_pixels) {
            (FieldRate::Hz60, false) => (858, 720, 272, 32),
            (FieldRate::Hz50, false) => (864, 720, 284, 24),
            (FieldRate::Hz60, true) => (780, 640, 276, 44),
            (FieldRate::Hz50, true) => (944, 768, 348, 52),
        };
        let frame = match source.rate {
            FieldRate::Hz60 => modes::CTA_720X480I_60,
            FieldRate::Hz50 => modes::CTA_720X576I_50,
        };
        let v = frame.vertical();
        let (front, above) = (i32::from(v.front), i32::from(v.sync + v.back));
        let fields = [(-front, above), (-front, above + 1)];
        Ok(Decoded {
            registers: self.registers,
            format: format.format().map_err(|_| NoPicture::NoClock)?,
            source,
            has_color: self.has_chroma(&source) && !self.kills_color(&source),
            frame,
            samples,
            window: Window::new(
                &frame,
                samples,
                ((blanking + 4 - to_sync) / 2, width),
                fields,
            ),
            picture: &TestCard,
        })
    }

    fn kills_color(&self, source: &Composite) -> bool {
        let killer = ColorKillerControl::load(&self.registers);
        let threshold_db = -18.0 - 12.0 * f32::from(killer.threshold()) / 31.0;
        match killer.mode() {
            Ok(ColorKiller::On) => true,
            Ok(ColorKiller::Off) => false,
            _ => f32::from(source.burst_db) < threshold_db,
        }
    }
}

impl Decoded<'_> {
    /// The same frame, with the source showing another picture.
    pub fn showing<'b>(self, picture: &'b impl Picture) -> Decoded<'b> {
        Decoded { picture, ..self }
    }

    /// The pixels in a whole line.
    pub const fn samples_per_line(&self) -> u16 {
        self.samples
    }

    /// The lines in a whole frame.
    pub const fn lines(&self) -> u16 {
        self.frame.v_total()
    }

    /// Where AVID is high, on the lines that the standard gives to the picture.
    pub const fn window(&self) -> Window {
        self.window
    }

    /// A whole line from the leading edge of the source's HSYNC, as the words on the Y pins and the UV
    /// pins. The two 8-bit formats have two words for each pixel, and their UV pins read 0.
    pub fn line<'b>(&self, y: u16, buffer: &'b mut [[u8; 2]]) -> &'b mut [[u8; 2]] {
        let (start, width) = (i32::from(self.window.x), i32::from(self.window.width));
        let is_narrow = matches!(self.format, Output::YCbCr422Multiplexed | Output::Bt656);
        let words = if y < self.lines() {
            usize::from(self.samples) << usize::from(is_narrow)
        } else {
            0
        };
        let line = buffer.split_at_mut(words.min(buffer.len())).0;
        let [sav, eav] = self.timing_codes(y.into());
        for (index, word) in (0..).zip(line.iter_mut()) {
            let x = (index >> u32::from(is_narrow)) - start;
            let [luma, chroma] = self.words(x, y.into());
            let is_bt656 = self.format == Output::Bt656;
            *word = match index - 2 * start {
                before @ -4..0 if is_bt656 => [sav[(before + 4) as usize], 0],
                place if is_bt656 && (2 * width..2 * width + 4).contains(&place) => {
                    [eav[(place - 2 * width) as usize], 0]
                }
                place if is_narrow => [if place & 1 == 0 { chroma } else { luma }, 0],
                _ => [luma, chroma],
            };
        }
        line
    }

    /// The part of a line that is inside the window, as the colours that a receiver sees which
    /// expects the chip's format, range and coding. Row 0 is the window's first.
    pub fn active_rgb_line<'b>(&self, y: u16, buffer: &'b mut [[u8; 3]]) -> &'b mut [[u8; 3]] {
        let width = if y < self.window.height {
            self.window.width
        } else {
            0
        };
        let line = buffer.split_at_mut(buffer.len().min(width.into())).0;
        let receiver = Receiver {
            encoding: Encoding::Bt601,
            levels: self.levels(),
            chroma_order: ChromaOrder::CbCr,
        };
        let row = i32::from(self.window.y) + i32::from(y);
        for (x, pixel) in (0..).zip(line.iter_mut()) {
            let [cb, cr] = self.chroma(x, row);
            *pixel = receiver.decode([cr, self.luma(x, row), cb].map(|code| u16::from(code) << 2));
        }
        line
    }

    /// The luma of a pixel of the window, and what the UV pins of a wide format carry with it.
    fn words(&self, x: i32, row: i32) -> [u8; 2] {
        let is_signed =
            OutputFormat::load(&self.registers).chroma_coding() == ChromaCoding::TwosComplement;
        let [cb, cr] = self
            .chroma(x, row)
            .map(|code| if is_signed { code ^ 0x80 } else { code });
        let chroma = match (self.format, x & 3) {
            // Table 2-4: two bits of each with every pixel, the highest first.
            (Output::YCbCr411, step) => (cb << (2 * step)) & 0xC0 | (cr << (2 * step)) >> 6 << 4,
            (_, 0 | 2) => cb,
            _ => cr,
        };
        [self.luma(x, row), chroma]
    }

    fn levels(&self) -> Levels {
        match OutputFormat::load(&self.registers).code_range() {
            CodeRange::Bt601 => Levels::Studio,
            CodeRange::Extended => Levels::Extended,
        }
    }

    /// The lowest code, and the highest codes of luma and of chroma.
    fn limits(&self) -> (f32, f32, f32) {
        match self.levels() {
            Levels::Studio => (16.0, 235.0, 240.0),
            _ => (1.0, 254.0, 254.0),
        }
    }

    /// Pr, Y and Pb as the chip decodes them, where white is 1. `None` in the blanking.
    fn demodulated(&self, x: i32, row: i32) -> Option<[f32; 3]> {
        let Window {
            y, width, height, ..
        } = self.window;
        let (x, y) = (
            u16::try_from(x).ok()?,
            u16::try_from(row - i32::from(y)).ok()?,
        );
        if x >= width || y >= height || self.is_blanked(row) {
            return None;
        }
        let [pr, luma, pb] = Encoding::Bt601.encode(self.picture.pixel(x, y, (width, height)));
        let expects_pedestal = self.source.rate == FieldRate::Hz60
            && !LumaControl1::load(&self.registers).no_pedestal();
        let [sent, expected] = [self.source.has_pedestal, expects_pedestal]
            .map(|has| if has { PEDESTAL } else { 0.0 });
        let gain = (1.0 - sent) / (1.0 - expected);
        Some([
            pr * gain,
            luma * gain + (sent - expected) / (1.0 - expected),
            pb * gain,
        ])
    }

    fn luma(&self, x: i32, row: i32) -> u8 {
        let (black, white, _) = self.limits();
        let delay = match i32::from(LumaControl1::load(&self.registers).delay()) {
            code @ ..8 => code,
            code => 7 - code,
        };
        let Some([_, luma, _]) = self
            .demodulated(x - delay, row)
            .filter(|_| self.demodulated(x, row).is_some())
        else {
            return black as u8;
        };
        let contrast = f32::from(Contrast::load(&self.registers).level()) / 128.0;
        let brightness = f32::from(Brightness::load(&self.registers).level()) - NOMINAL_BRIGHTNESS;
        ((black + (white - black) * luma * contrast + brightness).clamp(black, white) + 0.5) as u8
    }

    /// Cb and Cr in offset binary. Each pair, or each four pixels in 4:1:1, has those of its first.
    fn chroma(&self, x: i32, row: i32) -> [u8; 2] {
        let group = if self.format == Output::YCbCr411 {
            4
        } else {
            2
        };
        let Some([pr, _, pb]) = self
            .demodulated(x - x.rem_euclid(group), row)
            .filter(|_| self.has_color)
        else {
            return [128; 2];
        };
        let (lowest, _, highest) = self.limits();
        let gain =
            (highest - lowest) * f32::from(Saturation::load(&self.registers).level()) / 128.0;
        let (cos, sin) = turn(Hue::load(&self.registers).angle());
        [pb * cos - pr * sin, pb * sin + pr * cos]
            .map(|level| ((128.0 + gain * level).clamp(lowest, highest) + 0.5) as u8)
    }

    /// A row's line as the standard numbers them, from 1. VSYNC starts on line 4 of 525, and 1 of 625.
    fn line_number(&self, row: i32) -> i32 {
        let first = if self.source.rate == FieldRate::Hz60 {
            3
        } else {
            0
        };
        (line_of_row(&self.frame, row) + first) % i32::from(self.lines()) + 1
    }

    /// Whether the chip's vertical blanking is on, and holds a row: table 2-11, with 18h and 19h.
    fn is_blanked(&self, row: i32) -> bool {
        let fields = match self.source.rate {
            FieldRate::Hz60 => [(1, 21), (264, 284)],
            FieldRate::Hz50 => [(-1, 22), (311, 335)],
        };
        let start = i32::from(BlankStart::load(&self.registers).lines());
        let stop = i32::from(BlankStop::load(&self.registers).lines());
        let holds = |(first, last): (i32, i32)| {
            (self.line_number(row) - first - start).rem_euclid(self.lines().into())
                <= last + stop - first - start
        };
        OutputPins::load(&self.registers).vertical_blanking() && fields.into_iter().any(holds)
    }

    /// SAV and EAV, with F and V on the lines that BT.656 gives them. An EAV starts the next line.
    fn timing_codes(&self, row: i32) -> [[u8; 4]; 2] {
        [0, 1].map(|h| {
            let line = (self.line_number(row) - 1 + i32::from(h)) % i32::from(self.lines()) + 1;
            let (f, v) = match self.source.rate {
                FieldRate::Hz60 => (
                    !(4..266).contains(&line),
                    line < 20 || (264..283).contains(&line),
                ),
                FieldRate::Hz50 => (
                    line >= second_field(&self.frame),
                    !(23..311).contains(&line) && !(336..624).contains(&line),
                ),
            };
            let (f, v) = (u8::from(f), u8::from(v));
            let bits = [1, f, v, h, v ^ h, f ^ h, f ^ v, f ^ v ^ h];
            [
                0xFF,
                0,
                0,
                bits.into_iter().fold(0, |word, bit| word << 1 | bit),
            ]
        })
    }
}

/// The cosine and the sine of the hue, which is 180° at 127 and −180° at −128.
fn turn(hue: i8) -> (f32, f32) {
    let angle = core::f32::consts::PI * f32::from(hue) / if hue < 0 { 128.0 } else { 127.0 };
    // The series of e^(i × angle), since `core` has no trigonometry.
    let (mut sum, mut term) = ((0.0, 0.0), (1.0, 0.0));
    for power in 1..20u8 {
        let factor = angle / f32::from(power);
        (sum, term) = (
            (sum.0 + term.0, sum.1 + term.1),
            (-term.1 * factor, term.0 * factor),
        );
    }
    sum
}
