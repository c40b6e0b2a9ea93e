//! Modelines among other text: in a log, an `xorg.conf` or an `xrandr --newmode` command.

use super::Mode;
use super::raster::Raster;
use crate::formats::text::Line;
use digitizer_timing::Timing;

pub fn read(lines: &[Line<'_>]) -> Vec<Mode> {
    let lines = lines
        .iter()
        .filter(|line| !line.lower.starts_with('#') || line.lower.contains("--newmode"));
    let modes = lines.filter_map(|line| {
        let text = after_keyword(&line.lower).or_else(|| bare(&line.lower))?;
        // What follows belongs to the shell or to Markdown.
        let text = text.split([';', '&', '|', '`']).next()?.trim();
        let timing = from_kernel(text)
            .unwrap_or_else(|| text.parse::<Timing>().map_err(|error| error.to_string()));
        let name = text.split('"').nth(1).or(text.split_whitespace().next());
        let mut mode = Mode::new(line.number, timing);
        mode.names = Vec::from_iter(name.map(String::from));
        Some(mode)
    });
    modes.collect()
}

fn count_numbers(text: &str) -> usize {
    let is_number = |word: &&str| word.bytes().all(|c| c.is_ascii_digit() || c == b'.');
    text.split_whitespace().filter(is_number).count()
}

/// What follows the last keyword, unless the line only speaks of a modeline.
fn after_keyword(line: &str) -> Option<&str> {
    let mut keywords = ["--newmode", "modeline"].into_iter();
    let (_, rest) = keywords.find_map(|keyword| line.rsplit_once(keyword))?;
    let rest = rest.trim_start_matches([':', '=', ' ', '\t']);
    (count_numbers(rest) >= 5).then_some(rest)
}

/// A modeline with no keyword: the whole line, or its end from a quoted name or after a prefix.
fn bare(line: &str) -> Option<&str> {
    let is_tagged = ["timings", "geometry"]
        .iter()
        .any(|word| line.contains(word));
    if is_tagged || count_numbers(line) < 9 {
        return None;
    }
    let from_name = line.find('"').map(|at| &line[at..]);
    let after_prefix = line.rfind([':', ']']).map(|at| &line[at + 1..]);
    let mut ends = [Some(line), from_name, after_prefix].into_iter().flatten();
    ends.find(|text| text.parse::<Timing>().is_ok() || from_kernel(text).is_some())
}

/// Linux's DRM logs a name, a colon, the rate, the clock in kHz, the eight positions, a type and flags.
fn from_kernel(text: &str) -> Option<Result<Timing, String>> {
    let (_, figures) = text.rsplit_once('"')?;
    let words: Vec<&str> = figures.trim_start_matches(':').split_whitespace().collect();
    let [_rate, figures @ .., _kind, flags] = words.as_slice() else {
        return None;
    };
    let flags = u32::from_str_radix(flags.strip_prefix("0x")?, 16).ok()?;
    let figures: Option<Vec<u32>> = figures.iter().map(|word| word.parse().ok()).collect();
    let [khz, h0, h1, h2, h3, v0, v1, v2, v3] = figures?.try_into().ok()?;
    let spans = |[active, start, end, total]: [u32; 4]| {
        Some([
            active,
            start.checked_sub(active)?,
            end.checked_sub(start)?,
            total.checked_sub(end)?,
        ])
    };
    // The bits are DRM_MODE_FLAG_* of the kernel's drm_mode.h.
    let [h_positive, v_positive, interlaced, doublescan] =
        [0, 2, 4, 5].map(|bit| flags >> bit & 1 == 1);
    let raster = Raster {
        pixel_hz: u64::from(khz) * 1000,
        rounding_hz: 1000,
        h: spans([h0, h1, h2, h3])?,
        v: spans([v0, v1, v2, v3])?,
        positive: Some([h_positive, v_positive]),
        interlaced,
        doublescan,
    };
    Some(raster.timing())
}
