//! `/etc/fb.modes`, and what `fbset` prints: blocks from `mode` to `endmode`.

use super::raster::Raster;
use super::{Mode, number};
use crate::formats::text::Line;
use digitizer_timing::Timing;

/// The words outside comments, each with its line.
type Words<'a> = [(usize, &'a str)];

pub fn read(lines: &[Line<'_>]) -> Vec<Mode> {
    let words = lines.iter().flat_map(|line| {
        let code = line.lower.split('#').next().unwrap_or_default();
        code.split_whitespace().map(|word| (line.number, word))
    });
    let words: Vec<(usize, &str)> = words.collect();
    let opens = |at: &usize| words[*at].1 == "mode" && words[at + 1].1.starts_with('"');
    let mut starts: Vec<usize> = (0..words.len().saturating_sub(1)).filter(opens).collect();
    // A block's inside may have been pasted alone.
    if starts.is_empty() {
        starts.push(0);
    }
    let ends = starts.iter().copied().skip(1).chain([words.len()]);
    let blocks = starts.iter().zip(ends).filter_map(|(start, end)| {
        let block = words[*start..end]
            .split(|(_, word)| *word == "endmode")
            .next()?;
        let has_figures = |key| {
            after(block, key).is_some_and(|(_, rest)| number(rest.first().copied(), key).is_ok())
        };
        (has_figures("geometry") || has_figures("timings")).then_some(block)
    });
    let modes = blocks.map(|block| {
        let text: Vec<&str> = block.iter().map(|(_, word)| *word).collect();
        Mode {
            line: block[0].0,
            names: Vec::from_iter(text.join(" ").split('"').nth(1).map(String::from)),
            current: false,
            timing: timing(block),
        }
    });
    modes.collect()
}

/// A keyword's line, and the words after it.
fn after<'a>(block: &Words<'a>, key: &str) -> Option<(usize, Vec<&'a str>)> {
    let at = block.iter().rposition(|(_, word)| *word == key)?;
    let rest = block[at + 1..].iter().take(8).map(|(_, word)| *word);
    Some((block[at].0, rest.collect()))
}

fn numbers<const N: usize>(block: &Words<'_>, key: &str) -> Result<[u32; N], (usize, String)> {
    let (line, words) = after(block, key).ok_or((block[0].0, format!("this mode has no {key}")))?;
    let numbers: Vec<u32> = words.iter().map_while(|word| word.parse().ok()).collect();
    let wrong = |_| (line, format!("{key} takes {N} whole numbers"));
    numbers.try_into().map_err(wrong)
}

fn option(block: &Words<'_>, key: &str) -> Result<Option<bool>, (usize, String)> {
    let Some((line, words)) = after(block, key) else {
        return Ok(None);
    };
    match words.first().copied() {
        Some("high" | "true") => Ok(Some(true)),
        Some("low" | "false") => Ok(Some(false)),
        _ => Err((line, format!("{key} takes high, low, true or false"))),
    }
}

fn timing(block: &Words<'_>) -> Result<Timing, (usize, String)> {
    let [width, height, _, _, _] = numbers(block, "geometry")?;
    let [picoseconds, left, right, upper, lower, h_sync, v_sync] = numbers(block, "timings")?;
    let here = |message: String| (block[0].0, message);
    if picoseconds == 0 {
        let message = "this mode's clock is 0, as from a driver that keeps its timing to itself";
        return Err(here(message.into()));
    }
    let picoseconds = u64::from(picoseconds);
    let pixel_hz = (1_000_000_000_000 + picoseconds / 2) / picoseconds;
    let positive = match [option(block, "hsync")?, option(block, "vsync")?] {
        [None, None] => None,
        given => Some(given.map(Option::unwrap_or_default)),
    };
    let raster = Raster {
        pixel_hz,
        // The period is rounded, up or down, to a picosecond.
        rounding_hz: pixel_hz / picoseconds + 1,
        h: [width, right, h_sync, left],
        v: [height, lower, v_sync, upper],
        positive,
        interlaced: option(block, "laced")?.unwrap_or_default(),
        doublescan: option(block, "double")?.unwrap_or_default(),
    };
    raster.timing().map_err(here)
}
