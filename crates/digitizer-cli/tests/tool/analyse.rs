//! `analyse`, and `bringup --auto-adjust`.

use super::{Run, run, run_with};
use serde_json::json;
use std::path::Path;

const LINES: usize = 100;

/// A frame of 427.5 pixels a line, with 320x80 of random dots from pixel 83 and line 12. Each sample
/// is the mean of four instants.
fn frame(divider: usize, contrast: u8) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(13);
    let mut samples = Vec::new();
    for y in 0..LINES {
        let is_lit = |x| (83..403).contains(&x) && (12..92).contains(&y);
        let pixels: Vec<u8> = (0..428)
            .map(|x| {
                if is_lit(x) {
                    80 + contrast * rng.u8(..2)
                } else {
                    8
                }
            })
            .collect();
        let at = |instant: usize| u32::from(pixels[(2 * instant + 1) * 855 / (16 * divider)]);
        samples.extend((0..divider).map(|x| ((4 * x..4 * x + 4).map(at).sum::<u32>() / 4) as u8));
    }
    samples
}

fn pgm(divider: usize, contrast: u8) -> Vec<u8> {
    [
        format!("P5\n{divider} {LINES}\n255\n").into_bytes(),
        frame(divider, contrast),
    ]
    .concat()
}

fn png(size: (u32, u32), color: png::ColorType, depth: png::BitDepth, bytes: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size.0, size.1);
    encoder.set_color(color);
    encoder.set_depth(depth);
    encoder.set_compression(png::Compression::Fastest);
    encoder.write_header().unwrap().write_image_data(bytes).ok();
    file
}

fn analyse(flags: &str, files: &[Vec<u8>]) -> Run {
    let directory = tempfile::tempdir().unwrap();
    let save = |(index, bytes)| {
        let path = directory.path().join(format!("capture {index}"));
        std::fs::write(&path, bytes).unwrap();
        path.to_str().unwrap().to_owned()
    };
    let paths: Vec<String> = files.iter().enumerate().map(save).collect();
    run_with(
        &format!("analyse {flags}"),
        &paths.iter().map(String::as_str).collect::<Vec<_>>(),
        b"",
    )
}

#[test]
fn every_kind_of_file_gives_the_sources_figures() {
    use png::{BitDepth::*, ColorType::*};
    let grey = frame(1111, 160);
    let each = |bytes: fn(u8) -> Vec<u8>| grey.iter().copied().flat_map(bytes).collect::<Vec<u8>>();
    let ten_bits = each(|value| (u16::from(value) * 4).to_be_bytes().into());
    let netpbm = |header: &str, bytes: &[u8]| [header.as_bytes(), bytes].concat();
    for file in [
        pgm(1111, 160),
        netpbm("P5\r\n# by an FPGA\r\n1111 100\r\n255\r\n", &grey),
        netpbm("P5 1111 100 1023\n", &ten_bits),
        netpbm("P6 1111 100 65535\n", &each(|value| vec![value; 6])),
        netpbm(
            "P2 1111 100 255\n",
            &each(|value| format!("{value}\r\n").into()),
        ),
        png((1111, 100), Grayscale, Eight, &grey),
        png((1111, 100), Grayscale, Sixteen, &ten_bits),
        png((1111, 100), Rgb, Sixteen, &each(|value| vec![value; 6])),
        png(
            (1111, 100),
            Rgba,
            Eight,
            &each(|value| vec![value, value, value, 255]),
        ),
    ] {
        let found = run_with("analyse - --format json", &[], &file).json();
        let figures = [
            "h_total", "h_start", "h_active", "v_start", "v_active", "black",
        ]
        .map(|key| &found[key]);
        assert_eq!(
            json!(figures),
            json!([427.5, 83, 320, 12, 80, [32, 32, 32]])
        );
    }
}

#[test]
fn a_line_rate_gives_a_modeline_that_plan_takes() {
    let found = analyse(
        "--line-rate 15.7kHz --format json",
        &[pgm(858, 160), pgm(701, 160)],
    )
    .json();
    let modeline = found["modeline"].as_str().unwrap();
    // 15,700 × 427.5 Hz. From the sync's edge to the picture is 83 pixels, and 12 lines.
    assert!(
        modeline.contains("6.711750 320 344.5 ") && modeline.contains(" 427.5 80 88 91 100"),
        "{modeline}"
    );
    assert!(
        run_with("plan --chip tvp7002 --modeline", &[modeline], b"")
            .text()
            .contains("855")
    );
}

#[test]
fn a_doubt_is_exit_1_and_says_what_to_capture() {
    analyse("", &[pgm(1111, 0), pgm(858, 0)]).fails(1, "too few sharp edges");
    analyse("--format json", &[pgm(451, 160)]).fails(1, "at another divider as well, such as 611");
    assert!(
        analyse("", &[pgm(451, 160), pgm(611, 160)])
            .text()
            .contains("427.5 pixels")
    );
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    let whole = png(
        (1111, 100),
        png::ColorType::Grayscale,
        png::BitDepth::Eight,
        &frame(1111, 160),
    );
    for (file, cause) in [
        (
            b"P5 8193 100 255\n".to_vec(),
            "8193x100, and the limit is 8192",
        ),
        (
            png(
                (100, 60_000),
                png::ColorType::Rgb,
                png::BitDepth::Eight,
                &[],
            ),
            "100x60000, and the limit is 8192",
        ),
        (b"P5 0 0 255\n".to_vec(), "a line has 0 samples"),
        (b"P5 100 100 0\n".to_vec(), "must be 1 to 65535"),
        (b"P6 wide".to_vec(), "its width is no number"),
        (pgm(858, 160)[..5000].to_vec(), "cut short"),
        (whole[..5000].to_vec(), "damaged or cut short"),
        (b"\xFF\xD8\xFF".to_vec(), "JPEG"),
        (b"BM".to_vec(), "no PNG, PGM or PPM"),
        (Vec::new(), "empty"),
    ] {
        analyse("", &[file]).fails(2, cause);
    }
    let lower = [b"P5 100 70 255\n".to_vec(), vec![0; 7000]].concat();
    analyse("", &[whole, lower]).fails(2, "has 70 lines");
}

fn read_png(path: &Path) -> (u32, Vec<u8>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(std::fs::read(path).unwrap()))
        .read_info()
        .unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut pixels).unwrap().width, pixels)
}

#[test]
fn bringup_with_auto_adjust_gives_the_picture_of_the_true_mode() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("picture.png");
    for board in [
        "tvp7002 --signal ypbpr --output ycbcr422-embedded",
        "thc7984 --refclk 27MHz",
    ] {
        let [adjusted, truth] = ["--auto-adjust", "--mode nes"].map(|how| {
            let words = format!("bringup --sim nes --chip {board} {how} --format json --picture");
            (
                run_with(&words, &[path.to_str().unwrap()], b"").json()["output"].clone(),
                read_png(&path),
            )
        });
        assert_eq!((adjusted.0, adjusted.1.0), (truth.0, truth.1.0), "{board}");
        assert!(
            adjusted
                .1
                .1
                .iter()
                .zip(truth.1.1)
                .all(|(one, other)| one.abs_diff(other) <= 2),
            "{board}"
        );
    }
    run("bringup --chip tvp5010 --sim ntsc --auto-adjust").fails(2, "clock and window are fixed");
}
