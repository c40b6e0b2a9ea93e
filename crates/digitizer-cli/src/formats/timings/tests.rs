use super::*;
use crate::formats::text::tests::{damaged, dressing, seeded};
use digitizer_timing::{Axis, Polarity, modes};
use proptest::prelude::*;

const SAMPLES: [&str; 5] = [
    include_str!("../../../tests/samples/timings/xrandr.txt"),
    include_str!("../../../tests/samples/timings/fb.modes"),
    include_str!("../../../tests/samples/timings/dv-timings.txt"),
    include_str!("../../../tests/samples/timings/config.txt"),
    include_str!("../../../tests/samples/timings/xorg.log.txt"),
];

/// CTA-861's 1080i, as Linux's `v4l2-dv-timings.h` has it.
const DV_1080I: &str = "Active width: 1920\nActive height: 1080\nTotal width: 2200\nTotal height: 1125\n\
    Frame format: interlaced\nPolarities: +vsync +hsync\nPixelclock: 74250000 Hz (60.00 fields per second)\n\
    Horizontal frontporch: 88\nHorizontal sync: 44\nHorizontal backporch: 148\n\
    Field 1:\nVertical frontporch: 2\nVertical sync: 5\nVertical backporch: 15\n\
    Field 2:\nVertical frontporch: 2\nVertical sync: 5\nVertical backporch: 16\n";

fn mode(name: &str) -> Result<Timing, String> {
    Ok(modes::find(name).unwrap())
}

#[test]
fn a_standard_mode_is_known_in_every_form() {
    let svga = SAMPLES.map(|text| (text, "800x600@60"));
    for (text, name) in svga.into_iter().chain([
        (DV_1080I, "1080i60"),
        ("mode \"a\" geometry 1920 1080 1920 1080 32 timings 13468 148 88 31 4 44 10 laced true endmode", "1080i60"),
        ("geometry 640 480 640 480 8\ntimings 39722 48 16 33 10 96 2", "vga"),
        ("mode \"a\"\ngeometry 1024 768 1024 768 16\ntimings 15384 160 24 29 3 136 6\nendmode", "xga"),
        ("hdmi_timings:1=1920 1 88 44 148 1080 1 2 5 15 0 0 0 60 1 74250000 3", "1080i60"),
        ("vcgencmd hdmi_timings 1920 1 88 44 148 1080 1 4 10 31 0 0 0 30 1 74250000 3", "1080i60"),
        ("dpi_timings=640 0 16 96 48 480 0 10 2 33 0 0 0 60 0 25175000 1", "vga"),
        ("[INFO] Switchres: Modeline \"640x480_60 31.469KHz\" 25.175 640 656 752 800 480 490 492 525 -hsync -vsync", "vga"),
        ("$ xrandr --newmode vga 25.175 640 656 752 800 480 490 492 525 –hsync –vsync && echo", "vga"),
        ("12:01:07 [video] mode: 25.175 640 656 752 800 480 490 492 525", "vga"),
        ("[drm:drm_mode_debug_printmodeline] Modeline \"1920x1080i\": 60 74250 1920 2008 2052 2200 1080 1084 1094 1125 0x40 0x15", "1080i60"),
    ]) {
        assert_eq!(read(text.as_bytes(), None), mode(name), "{text}");
    }
}

#[test]
fn one_of_many_modes_is_picked_by_name_or_line() {
    let pick = |name| read(SAMPLES[0].as_bytes(), Some(name));
    for name in ["1920x1080i", "0x48", "5", "1920X1080I@60"] {
        assert_eq!(pick(name), mode("1080i60"), "{name}");
    }
    let doubled = pick("320x240").unwrap();
    assert_eq!((doubled.h_total(), doubled.v_total()), (400, 524));
    assert!(pick("640x480").unwrap_err().contains("800x600@60 (line 8)"));
}

#[test]
fn a_reduced_frame_rate_slows_the_clock() {
    let text = format!("{DV_1080I}Flags: framerate is reduced by 1/1.001, half-line");
    let hz = read(text.as_bytes(), None).unwrap().pixel_hz();
    assert!(hz.abs_diff(74_175_824) <= 1000, "{hz}");
}

#[test]
fn what_is_not_certain_is_refused_with_its_line() {
    let changed = |sample: usize, from: &str, to: &str| SAMPLES[sample].replace(from, to);
    for (text, says) in [
        (
            changed(0, " *current", ""),
            "3 modes: 1920x1080i@60 (line 5), ",
        ),
        (
            changed(0, "end  968 ", ""),
            "line 8: this mode's \"h: end\"",
        ),
        (changed(1, "88 40", "88"), "line 5: timings takes 7"),
        (changed(1, "25000", "0"), "line 2: this mode's clock is 0"),
        (changed(1, "vsync high", "vsync up"), "line 7: vsync takes"),
        (changed(2, "1056", "1050"), "line 1: \"total width\""),
        (changed(2, "sync: 128", "sync: 12B"), "line 9: "),
        (changed(2, "Pixelclock", "Clock"), "no \"pixelclock\""),
        (
            DV_1080I.replace("backporch: 16", "backporch: 15"),
            "second field",
        ),
        (
            changed(3, " 40000000 1", " 40000000"),
            "line 4: hdmi_timings has 17",
        ),
        (
            changed(3, "23 0 0 0", "23 0 0 2"),
            "line 4: with pixel repetition",
        ),
        (changed(4, "968", "768"), "line 2: hsyncend is less"),
        ("25.175 640 656".into(), "hsyncend is missing"),
        ("\n".into(), "empty"),
        (" ".repeat(MAX_BYTES + 1), "1 MiB"),
    ] {
        let error = read(text.as_bytes(), None).expect_err(&text);
        assert!(error.contains(says), "{says}: {error}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_timing_survives_any_form_and_dressing(
        // Each is a whole number of picoseconds.
        khz in prop::sample::select(vec![6_400u32, 12_500, 31_250, 62_500, 125_000]),
        h in (200..2000u16, 1..200u16, 1..200u16, 1..200u16, any::<bool>()),
        v in (200..1200u16, 0..60u16, 1..30u16, 1..60u16, any::<bool>()),
        form in 0..5,
        dressing in dressing(),
    ) {
        let axis = |(active, front, sync, back, positive)| Axis::new(active, front, sync, back, Polarity::positive_if(positive));
        let expected = Timing::new(khz * 1000, axis(h), axis(v)).unwrap();
        let ((width, h_front, h_sync, h_back, h_high), (height, v_front, v_sync, v_back, v_high)) = (h, v);
        let [(h_start, h_end), (v_start, v_end)] = [h, v].map(|(active, front, sync, ..)| (active + front, active + front + sync));
        let (h_total, v_total, mhz) = (h_end + h_back, v_end + v_back, f64::from(khz) / 1000.0);
        let [h_sign, v_sign] = [h_high, v_high].map(|high| if high { '+' } else { '-' });
        let [h_level, v_level] = [h_high, v_high].map(|high| if high { "high" } else { "low" });
        let text = match form {
            0 => format!("a (0x1) {mhz:.3}MHz {h_sign}HSync {v_sign}VSync\n h: width {width} start {h_start} end {h_end} total {h_total}\n v: height {height} start {v_start} end {v_end} total {v_total}"),
            1 => format!("mode \"a\"\ngeometry {width} {height} 1 1 8\ntimings {} {h_back} {h_front} {v_back} {v_front} {h_sync} {v_sync}\nhsync {h_level}\nvsync {v_level}\nendmode", 1_000_000_000 / khz),
            2 => format!("Active width: {width}\nActive height: {height}\nPolarities: {v_sign}vsync {h_sign}hsync\nPixelclock: {khz}000 Hz\nHorizontal frontporch: {h_front}\nHorizontal sync: {h_sync}\nHorizontal backporch: {h_back}\nVertical frontporch: {v_front}\nVertical sync: {v_sync}\nVertical backporch: {v_back}"),
            3 => format!("hdmi_timings={width} {} {h_front} {h_sync} {h_back} {height} {} {v_front} {v_sync} {v_back} 0 0 0 60 0 {khz}000 1", u8::from(h_high), u8::from(v_high)),
            _ => format!("[1.5] video: Modeline \"a\" {mhz} {width} {h_start} {h_end} {h_total} {height} {v_start} {v_end} {v_total} {h_sign}hsync {v_sign}vsync"),
        };
        prop_assert_eq!(read(&dressing.apply(&text), None), Ok(expected));
    }

    #[test]
    fn every_sample_survives_any_dressing(sample in prop::sample::select(&SAMPLES[..]), dressing in dressing()) {
        prop_assert_eq!(read(&dressing.apply(sample), None), mode("800x600@60"));
    }

    #[test]
    fn a_damaged_sample_is_read_or_refused_with_a_reason(text in damaged(&SAMPLES)) {
        prop_assert!(read(text.as_bytes(), None).err().is_none_or(|error| error.len() > 10));
    }
}

#[test]
fn a_mode_that_is_not_the_one_in_use_is_not_taken_for_it() {
    let spare = "  spare (0x1a0) 74.250MHz +HSync +VSync\n h: width 1280 start 1390 end 1430 total 1650\n v: height 720 start 725 end 730 total 750";
    for in_use in [
        "   1024x768   60.00*+",
        "VGA-1 connected 1024x768+0+0 (normal)",
    ] {
        let text = format!("{in_use}\n{spare}");
        assert!(
            super::read(text.as_bytes(), None)
                .unwrap_err()
                .contains("--verbose")
        );
        assert_eq!(
            super::read(text.as_bytes(), Some("spare"))
                .unwrap()
                .h_total(),
            1650
        );
    }
    let config = "hdmi_mode=4\nhdmi_timings=320 1 16 30 34 240 1 2 3 17 0 0 0 60 0 6400000 1";
    assert!(
        super::read(config.as_bytes(), None)
            .unwrap_err()
            .contains("hdmi_mode=87")
    );
}

#[test]
fn vcgencmd_may_have_a_decimal_rate_and_a_redirection() {
    for (rate, end) in [
        ("60.0", ""),
        ("60", " > /dev/null"),
        ("60", " 2>&1 | cat"),
        ("59.94", "; tvservice -e"),
    ] {
        let text = format!(
            "vcgencmd hdmi_timings 320 1 16 30 34 240 1 2 3 17 0 0 0 {rate} 0 6400000 1{end}"
        );
        let timing = super::read(text.as_bytes(), None).unwrap();
        assert_eq!((timing.h_total(), timing.v_total()), (400, 262));
    }
}
