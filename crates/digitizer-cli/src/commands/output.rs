//! What the chip sends, for the FPGA or transmitter behind it.

use crate::report::megahertz;
use serde_json::{Value as Json, json};
use std::fmt::Debug;
use tvp7002::{ColorSpace, Description, Window};

fn word(variant: impl Debug) -> String {
    format!("{variant:?}").to_lowercase()
}

fn color_space(output: &Description) -> &'static str {
    match output.color_space {
        ColorSpace::Rgb => "rgb",
        ColorSpace::YPbPr => "ycbcr",
    }
}

pub fn text(output: &Description) -> [String; 2] {
    let Window {
        x,
        y,
        width,
        height,
        ..
    } = output.window;
    let matrix = output
        .matrix
        .map_or(String::new(), |matrix| format!(" ({})", word(matrix)));
    let vic = output
        .vic
        .map_or(String::new(), |vic| format!(", VIC {vic}"));
    [
        format!(
            "  Output  {} samples a line at {}, {}{matrix} in {} range{vic}",
            output.samples_per_line,
            megahertz(output.sample_hz),
            color_space(output),
            word(output.range),
        ),
        format!("  Window  {width} x {height}, from sample {x} and line {y}"),
    ]
}

pub fn json(output: &Description) -> Json {
    let Window {
        x,
        y,
        width,
        height,
        ..
    } = output.window;
    json!({
        "sample_hz": output.sample_hz,
        "samples_per_line": output.samples_per_line,
        "lines": output.lines,
        "window": {"x": x, "y": y, "width": width, "height": height},
        "interlaced": output.interlaced,
        "samples_per_pixel": output.samples_per_pixel,
        "sample_to_keep": output.sample_to_keep,
        "hsync": word(output.hsync),
        "vsync": word(output.vsync),
        "color_space": color_space(output),
        "matrix": output.matrix.map(word),
        "range": word(output.range),
        "vic": output.vic,
    })
}
