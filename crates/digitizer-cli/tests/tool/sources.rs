//! Sources of every kind, and the pictures that they give.

use crate::{column, json, mode_names, run, run_with};
use serde_json::json;

/// The width, the height and the pixels of `bringup --picture`.
fn picture(flags: &str) -> (usize, usize, Vec<[u8; 3]>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.png");
    run_with(
        &format!("bringup {flags} --picture"),
        &[path.to_str().unwrap()],
        b"",
    )
    .text();
    let file = std::io::Cursor::new(std::fs::read(path).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut bytes).unwrap();
    assert_eq!(info.color_type, png::ColorType::Rgb);
    (
        info.width as usize,
        info.height as usize,
        bytes.as_chunks().0.to_vec(),
    )
}

#[test]
fn the_test_cards_frame_lies_on_the_pictures_edge() {
    for (flags, size) in [
        ("--chip tvp7002 --sim 720p60 --signal ypbpr", (1280, 720)),
        (
            "--chip tvp70025i --sim 576i --signal rgsb --code-range studio",
            (720, 576),
        ),
        (
            "--chip thc7984 --sim vga --refclk 27MHz --code-range studio",
            (640, 480),
        ),
        ("--chip tvp5010 --sim pal", (720, 576)),
        (
            "--chip tvp5010 --sim ntsc --crystal square --input svideo:2a,1b --output ycbcr422",
            (640, 480),
        ),
    ] {
        let (width, height, pixels) = picture(flags);
        assert_eq!((width, height), size, "{flags}");
        let (x, y) = (width / 2, height / 2);
        let edges = [(0, y), (width - 1, y), (x, 0), (x, height - 1)];
        let inside = [(2, y), (width - 3, y), (x, 1), (x, height - 2)];
        let at = |(x, y): (usize, usize)| pixels[y * width + x];
        assert!(
            edges.map(at).as_flattened().iter().all(|code| *code > 240),
            "{flags}"
        );
        assert!(
            inside.map(at).as_flattened().iter().all(|code| *code < 12),
            "{flags}"
        );
    }
    run("bringup --chip tvp7002 --sim vga --picture /no/such/folder.png").fails(2, "cannot write");
}

#[test]
fn bringup_describes_the_output() {
    // CTA-861's format 5: 44 + 148 samples, and 5 + 15 lines of each field, come first.
    let output = &json("bringup --chip tvp7002 --sim 1080i60 --signal ypbpr")["output"];
    assert_eq!(
        output["window"],
        json!({"x": 192, "y": 40, "width": 1920, "height": 1080})
    );
    assert_eq!(
        ["sample_hz", "samples_per_line", "lines", "vic"].map(|key| output[key].clone()),
        [74_250_000, 2200, 1125, 5]
    );
    assert_eq!(
        json("bringup --chip tvp5010 --sim pal")["output"]["samples_per_line"],
        864
    );
    for chip in [
        "tvp7002 --sim vga",
        "thc7984 --sim vga",
        "tvp5010 --sim pal",
    ] {
        for range in ["full", "studio"] {
            assert_eq!(
                json(&format!("bringup --chip {chip} --code-range {range}"))["output"]["range"],
                range
            );
        }
    }
}

#[test]
fn machines_go_by_name() {
    let names = mode_names("modes --catalogue any");
    assert!(names.len() == 73 + 40 && names.contains(&"snes-ntsc-512".into()));
    for flags in [
        "--mode SNES",
        "--prefer snes",
        "--prefer snes --catalogue any",
    ] {
        let report = json(&format!(
            "bringup --chip tvp7002 --sim snes --signal rgbs {flags}"
        ));
        assert_eq!(report["machine"], "snes-ntsc-512", "{flags}");
    }
    run("plan --chip tvp7002 --mode sness").fails(2, "the nearest: snes");
}

#[test]
fn the_standard_catalogue_names_the_one_for_any_source() {
    let odd = "21.0 600 640 700 800 470 480 484 503 -hsync -vsync";
    let bring_up = |flags: &str| {
        run_with(
            &format!("bringup --chip tvp7002 --format json {flags} --sim"),
            &[odd],
            b"",
        )
    };
    assert!(bring_up("").err.contains("--catalogue any"));
    let any = bring_up("--catalogue any");
    assert!(any.err.contains("is a fallback"), "{}", any.err);
    assert_eq!(any.json()["fallback"], true);
    assert!(
        run("watch --chip tvp7002 --sim snes --signal rgbs")
            .err
            .contains("--catalogue any")
    );
    assert_eq!(run("bringup --chip tvp7002 --sim 720p60").err, "");
}

#[test]
fn a_given_mode_is_set_with_a_warning_if_the_source_is_absent_or_another() {
    for (source, says) in [("none", "no signal"), ("720p60", "looks like 1280x720@60")] {
        let outcome = run(&format!(
            "bringup --chip tvp7002 --sim {source} --mode xga --format json"
        ));
        assert!(
            outcome.err.starts_with("warning:") && outcome.err.contains(says),
            "{}",
            outcome.err
        );
        assert_eq!(outcome.json()["output"]["samples_per_line"], 1344);
    }
    for flags in [
        "tvp7002 --sim xga --mode xga",
        "thc7984 --sim 1080i60 --mode 1080i60 --signal ypbpr",
    ] {
        let outcome = run(&format!("bringup --format json --chip {flags}"));
        assert_eq!(outcome.err, "");
        assert!(outcome.json()["signal"].is_object());
    }
}

#[test]
fn identify_gives_names_that_prefer_takes() {
    let best = |flags: &str| json(&format!("identify {flags}"))["candidates"][0].clone();
    assert_eq!(
        best("--lines 1125 --interlaced --line-rate 28.1kHz")["name"],
        "1920x1080i@50"
    );
    assert_eq!(best("--lines 806")["h_total"], 1344);
    assert_eq!(
        best("--lines 440 --line-rate 24.83kHz --catalogue any --prefer pc98")["h_total"],
        848
    );
    let found = json("bringup --chip tvp7002 --sim cvt:1152x864@60 --refclk 27MHz");
    assert_eq!(found["mode"], "1152x864@60");
    for name in column(&found["candidates"], "name") {
        let flags = format!(
            "--sim cvt:1152x864@60 --refclk 27MHz --prefer {}",
            name.as_str().unwrap()
        );
        assert_eq!(
            json(&format!("bringup --chip tvp7002 {flags}"))["mode"],
            name
        );
    }
    assert!(run("identify --lines 4000").text().contains("none"));
}

#[test]
fn status_reports_each_chips_source() {
    for (flags, mode) in [
        ("tvp7002 --sim xga --after-bringup", "1024x768@60"),
        (
            "tvp7002 --sim 1080i50 --signal ypbpr --after-bringup",
            "1920x1080i@50",
        ),
        (
            "thc7984 --sim 720p50 --refclk 27MHz --after-bringup",
            "1280x720@50",
        ),
        ("tvp5010 --sim pal --after-bringup", "pal"),
    ] {
        assert_eq!(json(&format!("status --chip {flags}"))["mode"], mode);
    }
    assert!(
        run("status --chip thc7984 --sim none")
            .text()
            .contains("no signal")
    );
}
