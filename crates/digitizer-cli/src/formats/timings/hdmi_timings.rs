//! The Raspberry Pi's `hdmi_timings` and `dpi_timings`, in `config.txt` or given to `vcgencmd`.

use super::raster::{Raster, both_fields};
use super::{Mode, number};
use crate::formats::text::Line;
use digitizer_timing::Timing;

pub fn read(lines: &[Line<'_>]) -> Vec<Mode> {
    let modes = lines.iter().filter_map(|line| {
        let code = line.lower.split('#').next()?;
        let mut keys = ["hdmi_timings", "dpi_timings"].into_iter();
        let (_, rest) = keys.find_map(|key| code.split_once(key))?;
        // A Pi with two ports takes the port's number after a colon.
        let rest = rest
            .strip_prefix(":0")
            .or(rest.strip_prefix(":1"))
            .unwrap_or(rest);
        let words = rest.split([' ', '\t', '=', ',', '"', '\'', '`']);
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        let has_figures = words.first()?.starts_with(|c: char| c.is_ascii_digit());
        has_figures.then(|| Mode::new(line.number, timing(&words)))
    });
    modes.collect()
}

fn timing(words: &[&str]) -> Result<Timing, String> {
    let numbers = (1..)
        .zip(words)
        .map(|(place, word)| number(Some(word), &format!("figure {place}")));
    let numbers = numbers.collect::<Result<Vec<u32>, String>>()?;
    let wrong_count = |_| format!("hdmi_timings has 17 figures, and this has {}", words.len());
    let numbers: [u32; 17] = numbers.try_into().map_err(wrong_count)?;
    let [width, h_positive, h_front, h_sync, h_back, rest @ ..] = numbers;
    let [height, v_positive, v_front, v_sync, v_back, rest @ ..] = rest;
    let [_, _, repeats, rate, interlaced, pixel_hz, _] = rest;
    if h_positive > 1 || v_positive > 1 || interlaced > 1 {
        return Err(
            "the polarities and the interlace flag (figures 2, 7 and 15) are 0 or 1".into(),
        );
    }
    if repeats > 1 {
        return Err(
            "with pixel repetition (figure 13) the clock is not certain: give a modeline".into(),
        );
    }
    let (h, v) = (
        [width, h_front, h_sync, h_back],
        [height, v_front, v_sync, v_back],
    );
    let raster = |v| Raster {
        pixel_hz: pixel_hz.into(),
        rounding_hz: 1000,
        h,
        v,
        positive: Some([h_positive == 1, v_positive == 1]),
        interlaced: interlaced == 1,
        doublescan: false,
    };
    if interlaced == 0 {
        return raster(v).timing();
    }
    // People give an interlaced mode's porches for a field or for a frame. The stated rate tells which.
    let error = |v: &[u32; 4]| {
        let total = |spans: &[u32; 4]| spans.iter().copied().map(f64::from).sum::<f64>();
        let frames = f64::from(pixel_hz) / total(&h) / total(v);
        let off = |hz: f64| (hz / f64::from(rate) - 1.0).abs();
        off(frames).min(off(frames * 2.0))
    };
    match [both_fields(v), v].map(|v| (v, error(&v) < 0.01)) {
        [(v, true), (_, false)] | [(_, false), (v, true)] => raster(v).timing(),
        _ => Err("the frame rate (figure 14) does not show whether the porches are a field's or a frame's: give a modeline".into()),
    }
}
