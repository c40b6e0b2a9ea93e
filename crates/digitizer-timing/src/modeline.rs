//! X11 modelines.

use crate::{Axis, Polarity, Timing, TimingError, div, modes};
use core::{fmt, str::FromStr};

const NUMBERS: [&str; 9] = [
    "the pixel clock in MHz",
    "hdisplay",
    "hsyncstart",
    "hsyncend",
    "htotal",
    "vdisplay",
    "vsyncstart",
    "vsyncend",
    "vtotal",
];

/// Straight, and as word processors curl them.
const QUOTES: [char; 6] = ['"', '\'', '“', '”', '‘', '’'];

/// Why a text is no modeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ModelineError {
    /// The text has this many bytes, which is over 4096.
    TooLong(usize),
    /// The name has no closing quote.
    UnclosedName,
    /// This number is missing, or is no number.
    Number(&'static str),
    /// This position comes before the one ahead of it.
    OutOfOrder(&'static str),
    /// The word at this place after the nine numbers, counted from 1, is no known flag, or
    /// contradicts an earlier one.
    Flag(usize),
    /// The numbers are no valid timing.
    Timing(TimingError),
    /// The line total has a fraction that no multiple up to 16 makes whole.
    Fraction,
}

impl fmt::Display for ModelineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong(bytes) => write!(f, "it has {bytes} bytes, and the limit is 4096"),
            Self::UnclosedName => f.write_str("the name has no closing quote"),
            Self::Number(what) => write!(f, "{what} is missing, too large or not a number"),
            Self::OutOfOrder(what) => write!(f, "{what} is less than the number before it"),
            Self::Flag(place) => write!(
                f,
                "word {place} after the nine numbers contradicts an earlier flag, or is none of \
                 +hsync, -hsync, +vsync, -vsync, interlace, doublescan, composite and csync"
            ),
            Self::Timing(error) => error.fmt(f),
            Self::Fraction => f.write_str("no multiple of htotal up to 16 is a whole number"),
        }
    }
}

impl core::error::Error for ModelineError {}

/// Parses an X11 modeline, with or without the word `Modeline` and the name, in any letter case.
///
/// Comment lines, as `cvt` and `gtf` print them, are skipped. A polarity that is not given is
/// negative. A modeline that spells out one of the [`modes`] gives that mode. A modeline cannot
/// express tri-level sync, so one with the counts of an HDTV mode gets it, whatever its clock.
///
/// The horizontal numbers may have fractions. The timing then has
/// [several clocks to a pixel](Timing::with_clocks_per_pixel).
///
/// ```
/// use digitizer_timing::{Timing, modes};
///
/// let text = r#"Modeline "720p" 74.25 1280 1390 1430 1650 720 725 730 750 +HSync +VSync"#;
/// assert_eq!(text.parse::<Timing>(), Ok(modes::CTA_1280X720_60));
/// ```
impl FromStr for Timing {
    type Err = ModelineError;

    fn from_str(text: &str) -> Result<Self, ModelineError> {
        if text.len() > 4096 {
            return Err(ModelineError::TooLong(text.len()));
        }
        let (text, quoted) = skip_heading(text)?;
        let lines = text.split(['\n', '\r']);
        let mut words = lines.flat_map(|line| {
            line.split(['#', '('])
                .take(1)
                .flat_map(str::split_whitespace)
        });
        // A shell takes the quotes off a name, and `xrandr --newmode` needs none.
        let leading = words
            .clone()
            .take_while(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        let first = words.clone().next().unwrap_or_default();
        let spare_integer = leading.count() > NUMBERS.len() && !first.contains(['.', ',']);
        if !quoted
            && (!first.bytes().all(|c| c.is_ascii_digit()) && megahertz(first).is_none()
                || spare_integer)
        {
            words.next();
        }

        let pixel_hz = words
            .next()
            .and_then(megahertz)
            .ok_or(ModelineError::Number(NUMBERS[0]))?;
        let mut at = [0; 8];
        for (index, what) in NUMBERS.into_iter().skip(1).enumerate() {
            let is_horizontal = index < 4;
            let number = words
                .next()
                .and_then(|word| thousandths(word, is_horizontal));
            at[index] = number.ok_or(ModelineError::Number(what))?;
            if index % 4 != 0 && at[index] < at[index - 1] {
                return Err(ModelineError::OutOfOrder(what));
            }
        }
        let clocks = clocks_per_pixel(at[3]).ok_or(ModelineError::Fraction)?;
        let counts = core::array::from_fn(|index| {
            let scale = if index < 4 { clocks.into() } else { 1 };
            ((at[index] * scale + 500) / 1000).min(u16::MAX.into()) as u16
        });
        let timing = Flags::parse(words)?
            .timing(pixel_hz.saturating_mul(clocks.into()), counts)
            .map_err(ModelineError::Timing)?
            .with_clocks_per_pixel(clocks);
        let counts = |t: &Timing| {
            (
                t.horizontal().active,
                t.h_total(),
                t.vertical().active,
                t.v_total(),
            )
        };
        let is_hd = |mode: &Timing| mode.is_tri_level() && counts(mode) == counts(&timing);
        let standard = modes::ALL.iter().find(|mode| mode.same_raster(&timing));
        Ok(standard
            .copied()
            .unwrap_or(timing.with_tri_level(modes::ALL.iter().any(is_hd))))
    }
}

/// Skips comments, the keyword and a quoted name, and says whether there was such a name.
fn skip_heading(text: &str) -> Result<(&str, bool), ModelineError> {
    let mut text = text.trim_start_matches('\u{FEFF}').trim_start();
    while text.starts_with('#') {
        text = text
            .split_once(['\n', '\r'])
            .map_or("", |(_, rest)| rest.trim_start());
    }
    if let Some((keyword, rest)) = text.split_at_checked("modeline".len())
        && keyword.eq_ignore_ascii_case("modeline")
    {
        text = rest.trim_start();
    }
    let Some(name) = text.strip_prefix(QUOTES) else {
        return Ok((text, false));
    };
    let closing: &[char] = if text.starts_with(['"', '“', '”']) {
        &['"', '“', '”']
    } else {
        &QUOTES
    };
    let (_, rest) = name
        .split_once(closing)
        .ok_or(ModelineError::UnclosedName)?;
    // The X server's log adds the rate to the name, as in "1024x768"x60.0.
    let rate = rest.strip_prefix('x').and_then(|rest| rest.split_once(' '));
    Ok((rate.map_or(rest, |(_, rest)| rest), true))
}

/// A decimal number of MHz, in Hz.
fn megahertz(word: &str) -> Option<u32> {
    decimal(word, 6)
}

/// A position, in thousandths of a pixel or a line.
fn thousandths(word: &str, may_have_fraction: bool) -> Option<u32> {
    match word.parse::<u16>() {
        Ok(whole) => Some(u32::from(whole) * 1000),
        Err(_) => decimal(word, 3).filter(|number| may_have_fraction && *number < 65_536_000),
    }
}

/// The fewest clocks to a pixel that make a line total whole. Thirds are written to two or three
/// places, so it may be that much off.
fn clocks_per_pixel(total_thousandths: u32) -> Option<u8> {
    (1..=16).find(|clocks: &u8| {
        let (clocks, slack) = (u32::from(*clocks), 4 * u32::from(*clocks));
        (total_thousandths * clocks + slack) % 1000 <= 2 * slack
    })
}

/// A decimal number, times ten to the power of `places`. `cvt` prints a decimal comma in some locales.
fn decimal(word: &str, places: usize) -> Option<u32> {
    let (whole, fraction) = word.split_once(['.', ',']).unwrap_or((word, ""));
    if whole.is_empty()
        || !whole
            .bytes()
            .chain(fraction.bytes())
            .all(|c| c.is_ascii_digit())
    {
        return None;
    }
    let fraction = fraction
        .bytes()
        .chain(core::iter::repeat(b'0'))
        .take(places);
    let mut digits = whole.bytes().chain(fraction);
    digits.try_fold(0u32, |hz, digit| {
        hz.checked_mul(10)?.checked_add((digit - b'0').into())
    })
}

#[derive(Default)]
struct Flags {
    h_positive: Option<bool>,
    v_positive: Option<bool>,
    interlace: Option<bool>,
    doublescan: Option<bool>,
}

impl Flags {
    fn parse<'a>(words: impl Iterator<Item = &'a str>) -> Result<Self, ModelineError> {
        let mut flags = Self::default();
        for (index, word) in words.enumerate() {
            let is = |flag: &str| word.trim_matches(QUOTES).eq_ignore_ascii_case(flag);
            let (flag, value) = if is("+hsync") || is("-hsync") {
                (&mut flags.h_positive, is("+hsync"))
            } else if is("+vsync") || is("-vsync") {
                (&mut flags.v_positive, is("+vsync"))
            } else if is("interlace") || is("interlaced") {
                (&mut flags.interlace, true)
            } else if is("doublescan") {
                (&mut flags.doublescan, true)
            } else if ["composite", "csync", "+csync", "-csync"]
                .into_iter()
                .any(is)
            {
                continue;
            } else {
                return Err(ModelineError::Flag(index + 1));
            };
            if flag.replace(value) == Some(!value) {
                return Err(ModelineError::Flag(index + 1));
            }
        }
        Ok(flags)
    }

    fn timing(&self, pixel_hz: u32, at: [u16; 8]) -> Result<Timing, TimingError> {
        let polarity = |positive: Option<bool>| Polarity::positive_if(positive == Some(true));
        let [active, start, end, total, vertical @ ..] = at;
        let h = Axis::new(
            active,
            start - active,
            end - start,
            total - end,
            polarity(self.h_positive),
        );

        let scans = if self.doublescan.is_some() { 2 } else { 1 };
        let fields = if self.interlace.is_some() { 2 } else { 1 };
        let active = vertical[0].saturating_mul(scans);
        // A modeline counts a frame's lines, and a `Timing` the blanking of its shorter field.
        let [_, start, end, total] =
            vertical.map(|at| (at.saturating_mul(scans) - active) / fields);
        let v = Axis::new(
            active,
            start,
            end - start,
            total - end,
            polarity(self.v_positive),
        );
        if self.interlace.is_some() {
            Timing::new_interlaced(pixel_hz, h, v)
        } else {
            Timing::new(pixel_hz, h, v)
        }
    }
}

impl Timing {
    /// The timing as an X11 modeline, without the keyword and the name.
    pub fn modeline(&self) -> impl fmt::Display + use<> {
        Modeline(*self)
    }
}

struct Modeline(Timing);

impl fmt::Display for Modeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let timing = &self.0;
        let (h, v, clocks) = (
            timing.horizontal(),
            timing.vertical(),
            timing.clocks_per_pixel(),
        );
        let hz = div(timing.pixel_hz(), clocks.into());
        match hz % 1000 {
            0 => write!(f, "{}.{:03}", hz / 1_000_000, hz / 1000 % 1000)?,
            _ => write!(f, "{}.{:06}", hz / 1_000_000, hz % 1_000_000)?,
        }
        let fields = 1 + u16::from(timing.is_interlaced());
        let start = h.active + h.front;
        for position in [h.active, start, start + h.sync, timing.h_total()] {
            let thousandths = div(u32::from(position) * 1000, clocks.into());
            write!(f, " {}", thousandths / 1000)?;
            match thousandths % 1000 {
                0 => {}
                fraction if fraction % 100 == 0 => write!(f, ".{}", fraction / 100)?,
                fraction if fraction % 10 == 0 => write!(f, ".{:02}", fraction / 10)?,
                fraction => write!(f, ".{fraction:03}")?,
            }
        }
        let start = v.active + fields * v.front;
        write!(
            f,
            " {} {start} {} {}",
            v.active,
            start + fields * v.sync,
            timing.v_total()
        )?;
        let sign = |axis: Axis| {
            if axis.polarity.is_positive() {
                '+'
            } else {
                '-'
            }
        };
        let scan = if timing.is_interlaced() {
            " interlace"
        } else {
            ""
        };
        write!(f, " {}hsync {}vsync{scan}", sign(h), sign(v))
    }
}
