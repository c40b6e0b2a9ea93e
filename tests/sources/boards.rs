//! A driver on a simulated chip, brought up on a source with no word from the user.

use digitizer_sim::{Encoding, Source, Video};
use digitizer_timing::{Catalogue, ColorSpace, SyncType, Timing};

/// The level of the source's flat picture. A clamp that lies in the picture darkens it.
const GREY: u8 = 200;

/// A chip, and what it measures the line rate against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Board {
    /// A TVP7002 with a 27 MHz reference.
    Tvp7002,
    /// A TVP7002 on its internal reference, which runs at this many kHz.
    Tvp7002Internal(u32),
    /// A THC7984 with a 27 MHz reference.
    Thc7984,
}

/// The internal reference is at its nominal 6.5 MHz, and nearly 7 % to either side.
pub const BOARDS: [Board; 5] = [
    Board::Tvp7002,
    Board::Tvp7002Internal(6_500),
    Board::Tvp7002Internal(6_060),
    Board::Tvp7002Internal(6_940),
    Board::Thc7984,
];

/// The mode that a driver chose, and the frame that its chip then sends.
pub struct Outcome {
    pub mode: Timing,
    pub video: Video<'static>,
}

macro_rules! bring_up {
    ($chip:ident, $adc:expr, $catalogue:expr) => {{
        let mut adc = $adc;
        adc.init().unwrap();
        $chip.advance_ms(100);
        let found = adc.detect_with($catalogue, &mut $chip.delay(), 2000);
        let mode = *found.map_err(|error| error.to_string())?.best();
        adc.set_mode(&mode).unwrap();
        $chip.advance_ms(200);
        assert_eq!($chip.violations().next(), None);
        let video = $chip.video().map_err(|error| error.to_string())?;
        Ok(Outcome { mode, video })
    }};
}

impl Board {
    /// Detects a source that shows flat grey, and sets the mode that was found.
    pub fn bring_up(
        self,
        catalogue: &Catalogue<'_>,
        timing: &Timing,
        sync: SyncType,
    ) -> Result<Outcome, String> {
        let source = Source::new(*timing, sync)
            .with_encoding(Encoding::Rgb)
            .with_picture(&|_, _| [GREY; 3]);
        if self == Self::Thc7984 {
            use thc7984::{Address, Config, Input, Output, Port, Thc7984};
            let chip = digitizer_sim::Thc7984::new();
            chip.set_reference_clock(27_000_000);
            chip.attach(Port::Zero, source);
            let input = Input::new(Port::Zero, ColorSpace::Rgb, sync);
            let config = Config::new(input, Output::Native444).with_reference_clock(27_000_000);
            return bring_up!(
                chip,
                Thc7984::new(chip.bus(), Address::Low, config),
                catalogue
            );
        }
        use tvp7002::{Address, Config, Input, Output, Port, Tvp7002};
        let chip = digitizer_sim::Tvp7002::new();
        chip.attach(Port::One, source);
        let mut config = Config::new(Input::new(Port::One, ColorSpace::Rgb, sync), Output::Rgb444);
        if let Self::Tvp7002Internal(khz) = self {
            chip.set_internal_reference(khz * 1000);
        } else {
            chip.set_reference_clock(27_000_000);
            config = config.with_reference_clock(27_000_000);
        }
        bring_up!(
            chip,
            Tvp7002::new(chip.bus(), Address::Low, config),
            catalogue
        )
    }
}

impl Outcome {
    /// The shares of the source's width and height that reach the receiver at the right level, and
    /// the samples for each of its pixels.
    pub fn measure(&self, source: &Timing) -> (f64, f64, f64) {
        let is_lit = |pixel: &[u8; 3]| pixel.iter().all(|level| level.abs_diff(GREY) <= 10);
        let (height, mut buffer) = (self.video.window().height, [[0; 3]; 4096]);
        let middle = self.video.active_rgb_line(height / 2, &mut buffer);
        let columns = middle.iter().filter(|pixel| is_lit(pixel)).count();
        let first = middle.iter().position(is_lit).unwrap_or(0);

        // The lit rows are one run, so bisection finds its ends.
        let mut row_is_lit = |y: u16| {
            let start = self.video.active_rgb_line(y, &mut buffer[..first + 8]);
            start.last().is_some_and(is_lit)
        };
        let all: Vec<u16> = (0..height).collect();
        let (upper, lower) = all.split_at(all.len() / 2);
        let rows = upper.len() - upper.partition_point(|y| !row_is_lit(*y))
            + lower.partition_point(|y| row_is_lit(*y));

        let per_clock = f64::from(self.video.samples_per_line()) / f64::from(source.h_total());
        (
            columns as f64 / (f64::from(source.horizontal().active) * per_clock),
            rows as f64 / f64::from(source.vertical().active),
            per_clock * f64::from(source.clocks_per_pixel()),
        )
    }

    /// Passes if 95 % of the picture is in the window each way, with a sample for each pixel.
    pub fn judge(&self, source: &Timing) -> Result<(), String> {
        match self.measure(source) {
            (0.95.., 0.95.., 1.0..) => Ok(()),
            (width, height, density) => Err(format!(
                "{} holds {width:.3} by {height:.3} of it, with {density:.3} samples a pixel",
                self.mode
            )),
        }
    }
}
