//! A simulator's picture, as a PNG file.

use crate::failure::{Failure, Result, quoted, usage};
use digitizer_sim::Window;
use std::path::Path;

/// Saves an RGB picture. `fill` gives each of its rows.
pub fn save(window: Window, fill: impl Fn(u16, &mut [[u8; 3]]), path: &Path) -> Result {
    if window.width == 0 || window.height == 0 {
        return Err(Failure::Device(
            "there is no picture to save: the active window is empty".into(),
        ));
    }
    let mut pixels = vec![[0; 3]; usize::from(window.width) * usize::from(window.height)];
    for (y, row) in (0..).zip(pixels.chunks_mut(window.width.into())) {
        fill(y, row);
    }

    let unwritable =
        |error: &dyn std::error::Error| usage(format!("cannot write {}: {error}", quoted(path)));
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, window.width.into(), window.height.into());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    let encoded = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(pixels.as_flattened())?;
        writer.finish()
    });
    encoded.map_err(|error| unwritable(&error))?;
    std::fs::write(path, file).map_err(|error| unwritable(&error))
}
