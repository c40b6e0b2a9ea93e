//! Timings, in the forms that other programs print them. Each form has a reader in [`FORMS`].

mod dv_timings;
mod fb_modes;
mod hdmi_timings;
mod modeline;
mod raster;
#[cfg(test)]
mod tests;
mod xrandr;

use crate::formats::text::{self, Line};
use digitizer_timing::Timing;
use std::{fs::File, io::Read, path::Path};

/// A reader gives every mode of its form that the lines hold.
type Reader = fn(&[Line<'_>]) -> Vec<Mode>;

const FORMS: [Reader; 5] = [
    xrandr::read,
    fb_modes::read,
    dv_timings::read,
    hdmi_timings::read,
    modeline::read,
];

const MAX_BYTES: usize = 1 << 20;

/// One of a text's modes.
#[derive(Debug)]
struct Mode {
    /// Where it starts.
    line: usize,
    /// What `FILE#NAME` knows it by.
    names: Vec<String>,
    /// The text marks it as the one in use.
    current: bool,
    /// The timing, or the line that is wrong and why.
    timing: Result<Timing, (usize, String)>,
}

impl Mode {
    fn new(line: usize, timing: Result<Timing, String>) -> Self {
        Self {
            line,
            names: Vec::new(),
            current: false,
            timing: timing.map_err(|message| (line, message)),
        }
    }

    fn answers_to(&self, name: &str) -> bool {
        let own = self.timing.as_ref().ok().map(Timing::to_string);
        let mut names = self.names.iter().chain(&own);
        name.parse() == Ok(self.line) || names.any(|known| known.eq_ignore_ascii_case(name))
    }

    fn label(&self) -> String {
        let name = match &self.timing {
            Ok(timing) => timing.to_string(),
            Err(_) => "one that cannot be read".into(),
        };
        format!("{name} (line {})", self.line)
    }
}

/// The file that an argument names, and the mode that it picks after a `#`.
fn file_in(argument: &str) -> Option<(&str, Option<&str>)> {
    let is_file = |path: &str| path == "-" || Path::new(path).exists() && !Path::new(path).is_dir();
    if is_file(argument) {
        return Some((argument, None));
    }
    let (path, name) = argument.rsplit_once('#')?;
    is_file(path).then_some((path, Some(name)))
}

/// Whether an argument is a timing's text or its file, and so neither a name nor a list of names.
pub fn is_text_or_file(argument: &str) -> bool {
    let has_text = || {
        let is_number = |word: &&str| word.parse::<f64>().is_ok();
        argument.contains('=') || argument.split_whitespace().filter(is_number).count() >= 3
    };
    file_in(argument).is_some() || has_text()
}

/// The timing in an argument: the text itself, a file's path, `FILE#NAME`, or `-` for standard input.
pub fn from_argument(argument: &str) -> Result<Timing, String> {
    let Some((path, name)) = file_in(argument) else {
        let is_word = argument.split_whitespace().count() == 1 && !argument.contains('=');
        if is_word && argument.contains(char::is_alphabetic) {
            return Err("it is neither a timing nor a file that exists".into());
        }
        return read(argument.as_bytes(), None);
    };
    let (mut bytes, limit) = (Vec::new(), MAX_BYTES as u64 + 1);
    let outcome = match path {
        "-" => std::io::stdin().take(limit).read_to_end(&mut bytes),
        _ => File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes)),
    };
    outcome.map_err(|error| format!("cannot read the file: {error}"))?;
    read(&bytes, name)
}

/// The text's only mode, the one that it marks as current, or the one of this name.
fn read(bytes: &[u8], name: Option<&str>) -> Result<Timing, String> {
    if bytes.len() > MAX_BYTES {
        return Err("it is over the limit of 1 MiB".into());
    }
    // Word processors turn the minus of -hsync into a dash.
    let text = text::decode_with_case(bytes).replace(['−', '–'], "-");
    let bare = text.parse::<Timing>();
    if let (Ok(timing), None) = (bare, name) {
        return Ok(timing);
    }
    let lines = text::lines(&text);
    let mut modes: Vec<Mode> = FORMS.iter().flat_map(|form| form(&lines)).collect();
    modes.sort_by_key(|mode| mode.line);
    if modes.is_empty() {
        return Err(match bare {
            _ if text.trim().is_empty() => "it is empty".into(),
            Err(error) if text.split_whitespace().count() < 20 => {
                text::clipped(&format!("it is no modeline: {error}"))
            }
            _ => "it holds no timing. The forms are a modeline, xrandr --verbose, fb.modes, \
                  v4l2-ctl's DV timings and hdmi_timings"
                .into(),
        });
    }
    choose(&modes, name)?
        .timing
        .clone()
        .map_err(|(line, message)| text::clipped(&format!("line {line}: {message}")))
}

fn choose<'a>(modes: &'a [Mode], name: Option<&str>) -> Result<&'a Mode, String> {
    let has_current = modes.iter().any(|mode| mode.current);
    let is_meant = |mode: &&Mode| match name {
        Some(name) => mode.answers_to(name.trim()),
        None => mode.current || !has_current,
    };
    let meant: Vec<&Mode> = modes.iter().filter(is_meant).collect();
    let list = |modes: &[&Mode]| {
        let labels: Vec<String> = modes.iter().take(12).map(|mode| mode.label()).collect();
        labels.join(", ") + if modes.len() > 12 { " and more" } else { "" }
    };
    match meant.as_slice() {
        [] => Err(format!(
            "it has no mode of that name. It holds {}",
            list(&Vec::from_iter(modes))
        )),
        [first, rest @ ..] if rest.iter().all(|mode| mode.timing == first.timing) => Ok(first),
        several => Err(format!(
            "it holds {} modes: {}. Keep one, or pick it with FILE#NAME or FILE#LINE",
            several.len(),
            list(several)
        )),
    }
}

/// A whole number, or an error that names what it stands for.
fn number(word: Option<&str>, what: &str) -> Result<u32, String> {
    let number = word.and_then(|word| word.parse().ok());
    number.ok_or_else(|| format!("{what} is missing or is not a whole number"))
}
