//! The manual's images. This test checks that they are current, and with `UPDATE_IMAGES=1` in the
//! environment it makes them.

use crate::card::Expected;
use crate::rig::Signal;
use crate::spoilt::{Part, Symptom, cases};
use digitizer_sim::timing::{Axis, Polarity::Negative};
use digitizer_sim::{Timing, Video};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

/// The grey around each image, without which its white frame would be lost on a white page.
const MARGIN: usize = 4;
const GREY: [u8; 3] = [96; 3];

#[derive(PartialEq)]
struct Image {
    width: usize,
    rgb: Vec<u8>,
}

impl Image {
    /// What a receiver shows.
    fn of(video: &Video<'_>) -> Self {
        let window = video.window();
        let width = usize::from(window.width) + 2 * MARGIN;
        let mut pixels = vec![GREY; width * (usize::from(window.height) + 2 * MARGIN)];
        for (y, row) in (0..window.height).zip(pixels.chunks_mut(width).skip(MARGIN)) {
            video.active_rgb_line(y, &mut row[MARGIN..]);
        }
        Self {
            width,
            rgb: pixels.into_flattened(),
        }
    }

    fn read(path: &Path) -> Option<Self> {
        let file = BufReader::new(File::open(path).ok()?);
        let mut reader = png::Decoder::new(file).read_info().ok()?;
        let mut rgb = vec![0; reader.output_buffer_size()?];
        let width = reader.next_frame(&mut rgb).ok()?.width as usize;
        Some(Self { width, rgb })
    }

    fn write(&self, path: &Path) {
        let height = self.rgb.len() / 3 / self.width;
        let file = File::create(path).unwrap();
        let mut encoder = png::Encoder::new(file, self.width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::High);
        let mut writer = encoder.write_header().unwrap();
        writer.write_image_data(&self.rgb).unwrap();
        writer.finish().unwrap();
    }
}

/// A raster so small that an image can show every pixel of it.
fn small_mode() -> Timing {
    let h = Axis::new(240, 56, 40, 64, Negative);
    let v = Axis::new(136, 120, 4, 120, Negative);
    Timing::new(13_680_000, h, v).unwrap()
}

fn symptom_images() -> BTreeMap<String, Image> {
    let mode = small_mode();
    let right = Symptom::Dim.healthy(Part::Tvp7002, &mode).frame().unwrap();
    let mut images = BTreeMap::from([("right.png".into(), Image::of(&right))]);
    for (symptom, part) in cases() {
        let receiver = symptom.healthy(part, &mode).frame().unwrap().receiver();
        if let Ok(video) = symptom.spoilt(part, &mode).frame() {
            images
                .entry(format!("{symptom:?}.png").to_lowercase())
                .or_insert_with(|| Image::of(&video.with_receiver(receiver)));
        }
    }
    images
}

/// A source whose line is longer and whose picture starts later than the chip is set for.
fn auto_adjust_images() -> [(String, Image); 2] {
    use tvp7002::{Address, AutoAdjust, Memory, Output, Port, Tvp7002, capture::Workspace};
    let timing = |total: u16, back: u16, top: u16| {
        let h = Axis::new(384, total - 384 - 48 - back, 48, back, Negative);
        let v = Axis::new(216, 180 - top, 4, top, Negative);
        Timing::new(31_500 * u32::from(total), h, v).unwrap()
    };
    let (assumed, real) = (timing(560, 64, 90), timing(567, 82, 100));
    let chip = digitizer_sim::Tvp7002::new();
    chip.attach(Port::One, Signal::Rgbhv.source(&real).with_eye(40, 64));
    let config = Signal::Rgbhv.tvp700x(Output::Rgb444);
    let mut adc = Tvp7002::new(chip.bus(), Address::Low, config);
    adc.init().unwrap();
    adc.set_mode(&assumed).unwrap();
    let before = chip.video().unwrap();

    let (mut workspace, mut memory) = (Workspace::<4096>::new(), Memory::<0>::new());
    adc.auto_adjust(
        AutoAdjust::Sampling,
        &mut workspace,
        &mut memory,
        &mut chip.delay(),
        |capture| {
            let video = chip.video().unwrap();
            while let Some(y) = capture.next_line() {
                capture.push(video.line(y, &mut [[0; 3]; 4096]));
            }
        },
    )
    .unwrap();
    let after = chip.video().unwrap();
    Expected::rgb(&real).check(&after).unwrap();
    [("before", before), ("after", after)]
        .map(|(when, video)| (format!("{when}-auto-adjust.png"), Image::of(&video)))
}

#[test]
fn the_manuals_images_are_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let (folder, mut images) = (root.join("docs/images"), symptom_images());
    images.extend(auto_adjust_images());
    let is_stale =
        |name: &&String| Image::read(&folder.join(name)).as_ref() != Some(&images[*name]);
    if std::env::var_os("UPDATE_IMAGES").is_some() {
        fs::create_dir_all(&folder).unwrap();
        for name in images.keys().filter(is_stale) {
            images[name].write(&folder.join(name));
        }
    }
    let stale: Vec<&String> = images.keys().filter(is_stale).collect();
    assert!(
        stale.is_empty(),
        "{stale:?} in docs/images are out of date. To make them again, run\n\
         UPDATE_IMAGES=1 cargo test -p digitizer-tests --test pixels images"
    );

    let page = fs::read_to_string(root.join("docs/troubleshooting.md")).unwrap();
    for name in symptom_images().keys() {
        assert!(page.contains(&format!("(images/{name})")), "{name}");
    }
}
