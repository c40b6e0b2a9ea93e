//! `v4l2-ctl`'s DV timings: a line for each figure, from `Active width` on.

use super::raster::{Raster, both_fields};
use super::{Mode, number};
use crate::formats::text::Line;
use digitizer_timing::Timing;

type Fault = (usize, String);

pub fn read(lines: &[Line<'_>]) -> Vec<Mode> {
    let is_first = |line: &Line<'_>| figure(line, "active width").is_some();
    let blocks = lines.chunk_by(|_, next| !is_first(next));
    let modes = blocks
        .filter(|block| is_first(&block[0]))
        .map(|block| Mode {
            line: block[0].number,
            names: Vec::new(),
            current: false,
            timing: timing(block),
        });
    modes.collect()
}

/// What follows a label and its colon.
fn figure<'a>(line: &'a Line<'_>, label: &str) -> Option<&'a str> {
    let (_, rest) = line.lower.split_once(label)?;
    Some(rest.trim_start().strip_prefix(':')?.trim())
}

fn text<'a>(block: &'a [Line<'_>], label: &str) -> Option<&'a str> {
    block.iter().find_map(|line| figure(line, label))
}

/// A label's numbers: an interlaced mode has two of each vertical one.
fn all(block: &[Line<'_>], label: &str) -> Result<Vec<u32>, Fault> {
    let found = block.iter().filter_map(|line| {
        let rest = figure(line, label)?.split('(').next()?;
        let digits = rest.trim().trim_end_matches("hz").trim();
        Some(number(Some(digits), &format!("\"{label}\"")).map_err(|why| (line.number, why)))
    });
    found.collect()
}

fn first(block: &[Line<'_>], label: &str) -> Result<u32, Fault> {
    let missing = || (block[0].number, format!("this mode has no \"{label}\""));
    all(block, label)?.first().copied().ok_or_else(missing)
}

fn timing(block: &[Line<'_>]) -> Result<Timing, Fault> {
    let here = |message: &str| (block[0].number, message.to_owned());
    let spans = |size: &str, axis: &str| -> Result<[u32; 4], Fault> {
        let span = |name: &str| first(block, &format!("{axis} {name}"));
        Ok([
            first(block, size)?,
            span("frontporch")?,
            span("sync")?,
            span("backporch")?,
        ])
    };
    let (h, field) = (
        spans("active width", "horizontal")?,
        spans("active height", "vertical")?,
    );
    if h[0] == 0 {
        return Err(here("the width is 0: the receiver had no signal"));
    }
    if h[1] == 0 && h[3] == 0 {
        return Err(here(
            "both porches are 0: this receiver does not measure where the sync is",
        ));
    }
    let sum = |spans: &[u32]| spans.iter().copied().map(u64::from).sum::<u64>();
    let mut blanking = 0;
    for label in ["vertical frontporch", "vertical sync", "vertical backporch"] {
        blanking += sum(&all(block, label)?);
    }
    let has_two_fields = all(block, "vertical sync")?.len() > 1;
    let interlaced = text(block, "frame format")
        .map_or(has_two_fields, |format| format.starts_with("interlaced"));
    let v = if interlaced {
        both_fields(field)
    } else {
        field
    };
    if (has_two_fields || !interlaced) && blanking != sum(&v[1..]) {
        return Err(here(
            "the second field must have one blank line more than the first",
        ));
    }
    for (label, spans) in [("total width", h), ("total height", v)] {
        if all(block, label)?
            .iter()
            .any(|total| u64::from(*total) != sum(&spans))
        {
            return Err(here(&format!("\"{label}\" is not the sum of its parts")));
        }
    }
    let mut pixel_hz = u64::from(first(block, "pixelclock")?);
    // This flag stands for 59.94 Hz where the clock says 60.
    if text(block, "flags").is_some_and(|flags| flags.contains("framerate is reduced")) {
        pixel_hz = (pixel_hz * 1000 + 500) / 1001;
    }
    let polarities = text(block, "polarities");
    let raster = Raster {
        pixel_hz,
        rounding_hz: 1000,
        h,
        v,
        positive: polarities.map(|text| ["+hsync", "+vsync"].map(|flag| text.contains(flag))),
        interlaced,
        doublescan: false,
    };
    raster.timing().map_err(|message| here(&message))
}
