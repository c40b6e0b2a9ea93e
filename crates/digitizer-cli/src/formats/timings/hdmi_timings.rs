//! The Raspberry Pi's `hdmi_timings` and `dpi_timings`, in `config.txt` or given to `vcgencmd`.

use super::raster::{Raster, both_fields};
use super::{Mode, number};
use crate::formats::text::Line;
use digitizer_timing::Timing;

pub fn read(lines: &[Line<'_>]) -> Vec<Mode> {
    let numbers = lines.iter().filter_map(|line| {
        line.lower
            .strip_prefix("hdmi_mode")?
            .split('#')
            .next()?
            .split_once('=')?
            .1
            .trim()
            .parse()
            .ok()
    });
    let numbers: Vec<u32> = numbers.collect();
    let other_mode = numbers.last().filter(|_| !numbers.contains(&87));
    let modes = lines.iter().filter_map(|line| {
        let code = line.lower.split('#').next()?;
        let mut keys = ["hdmi_timings", "dpi_timings"].into_iter();
        let (_, rest) = keys.find_map(|key| code.split_once(key))?;
        // A Pi with two ports takes the port's number after a colon.
        let rest = rest
            .strip_prefix(":0")
            .or(rest.strip_prefix(":1"))
            .unwrap_or(rest);
        // A command may go on, with a redirection or with another command.
        let rest = rest.replace(" 2>", " >").replace(" 1>", " >");
        let rest = rest.split(['>', '|', ';', '&']).next()?;
        let words = rest.split([' ', '\t', '=', ',', '"', '\'', '`']);
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        let has_figures = words.first()?.starts_with(|c: char| c.is_ascii_digit());
        let unused = other_mode.filter(|_| code.trim_start().starts_with("hdmi_timings"));
        let unused = unused.map(|mode| {
            format!(
                "hdmi_mode is {mode}, so the Pi does not use these timings. That takes hdmi_mode=87"
            )
        });
        has_figures.then(|| Mode::new(line.number, unused.map_or_else(|| timing(&words), Err)))
    });
    modes.collect()
}

fn timing(words: &[&str]) -> Result<Timing, String> {
    let numbers = (1..)
        .zip(words)
        .map(|(place, word)| match word.parse::<f64>() {
            // The rate only tells fields from frames.
            Ok(rate) if place == 14 => Ok(rate.round() as u32),
            _ => number(Some(word), &format!("figure {place}")),
        });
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
