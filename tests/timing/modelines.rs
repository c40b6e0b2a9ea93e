use crate::seeded::seeded;
use digitizer_timing::{Axis, Polarity, Timing, machines, modes};
use proptest::prelude::*;

#[test]
fn a_modeline_is_read_however_it_is_dressed() {
    let numbers = "74.25 1280 1390 1430 1650 720 725 730 750 +hsync +vsync";
    for text in [
        numbers.into(),
        format!("Modeline \"1280x720\" {numbers}"),
        format!(
            "  MODELINE\t\"my # mode\"  {}  # a comment\r\n",
            numbers.to_uppercase()
        ),
        format!(
            "\u{FEFF}# 1280x720 60 Hz (CVT) hsync: 45 kHz\r\nModeline “720p” {numbers}\r\n\r\n"
        ),
        format!("Modeline 1280x720_60.00 {numbers}"),
        format!("'720' {}", numbers.replace('.', ",")),
        format!("720 {numbers} composite"),
        format!("Modeline \"1280x720\"x60.0 {numbers} (45.0 kHz e)"),
    ] {
        assert_eq!(text.parse(), Ok(modes::CTA_1280X720_60), "{text}");
    }
}

#[test]
fn hdtv_has_tri_level_sync_at_any_clock() {
    for (text, tri_level) in [
        (
            "74.176 1280 1390 1430 1650 720 725 730 750 +hsync +vsync",
            true,
        ),
        ("74.25 1280 1390 1430 1650 720 725 730 750", true),
        (
            "74.176 1920 2008 2052 2200 1080 1084 1094 1125 interlace",
            true,
        ),
        (
            "74.5 1280 1344 1472 1664 720 723 728 748 -hsync +vsync",
            false,
        ),
    ] {
        assert_eq!(
            text.parse::<Timing>().unwrap().is_tri_level(),
            tri_level,
            "{text}"
        );
    }
}

#[test]
fn interlace_and_doublescan_count_the_lines_on_the_wire() {
    // As the X server lists CTA's 1080i and 576i.
    assert_eq!(
        "74.25 1920 2008 2052 2200 1080 1084 1094 1125 interlace +hsync +vsync".parse(),
        Ok(modes::CTA_1920X1080I_60)
    );
    assert_eq!(
        "13.5 720 732 795 864 576 580 586 625 Interlace -hsync -vsync".parse(),
        Ok(modes::CTA_720X576I_50)
    );
    let doubled: Timing = "12.588 320 336 384 400 240 245 246 262 doublescan"
        .parse()
        .unwrap();
    assert_eq!((doubled.vertical().active, doubled.v_total()), (480, 524));
}

#[test]
fn a_fractional_total_is_sampled_at_a_whole_multiple() {
    for (total, clocks, divider) in [
        ("427.5", 2, 855),
        ("427,50", 2, 855),
        ("426.6", 5, 2133),
        ("341.25", 4, 1365),
        ("341.33", 3, 1024),
        ("426.667", 3, 1280),
        ("428.0", 1, 428),
    ] {
        let timing: Timing = format!("6.7 256 280.5 311 {total} 224 235 238 262")
            .parse()
            .unwrap();
        assert_eq!(
            (
                timing.clocks_per_pixel(),
                timing.h_total(),
                timing.pixel_hz(),
                timing.width()
            ),
            (clocks, divider, 6_700_000 * u32::from(clocks), 256)
        );
    }
    let mega_drive = "6.711647 320 344.5 375.5 427.5 224 235 238 262";
    assert_eq!(mega_drive.parse(), Ok(machines::MEGA_DRIVE_NTSC_320));
    for machine in machines::ALL {
        assert_eq!(
            machine.timing.modeline().to_string().parse(),
            Ok(machine.timing)
        );
    }
}

#[test]
fn a_bad_modeline_names_its_fault() {
    for (text, message) in [
        (
            "",
            "the pixel clock in MHz is missing, too large or not a number",
        ),
        (
            "25.175 640 656 752 800 480 490 492",
            "vtotal is missing, too large or not a number",
        ),
        (
            "25.175 640 656 652 800 480 490 492 525",
            "hsyncend is less than the number before it",
        ),
        (
            "25.175 640 656 656 800 480 490 492 525",
            "the horizontal sync width is 0, and must be at least 1",
        ),
        (
            "65000 1024 1048 1184 1344 768 771 777 806",
            "the pixel clock in MHz is",
        ),
        (
            "6.7 320 344 375 427.52 224 235 238 262",
            "no multiple of htotal up to 16",
        ),
        (
            "6.7 320 344 375 427 224 235 238 262.5",
            "vtotal is missing, too large or not a number",
        ),
        ("Modeline \"vga 25.175 640", "the name has no closing quote"),
        (
            "25.175 640 656 752 800 480 490 492 525 -hsync +hsync",
            "word 2 after the nine numbers",
        ),
        (
            "25.175 640 656 752 800 480 490 492 525 -vsnyc",
            "word 1 after the nine numbers",
        ),
        (
            "25.175 640 656 752 800 480 490 492 525 1",
            "word 1 after the nine numbers",
        ),
        (
            &" ".repeat(4097),
            "it has 4097 bytes, and the limit is 4096",
        ),
    ] {
        let error = text.parse::<Timing>().expect_err(text).to_string();
        assert!(error.starts_with(message), "{text}: {error}");
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_printed_modeline_parses_back(
        hz in 1_000_000..=1_000_000_000u32, h in [1..4000u16, 0..4000, 1..4000, 0..4000],
        v in [1..2000u16, 0..1000, 1..64, 0..1000], flags: [bool; 3],
    ) {
        let h = Axis::new(h[0], h[1], h[2], h[3], Polarity::positive_if(flags[0]));
        let v = Axis::new(2 * v[0], v[1], v[2], v[3], Polarity::positive_if(flags[1]));
        let timing = if flags[2] { Timing::new_interlaced(hz, h, v) } else { Timing::new(hz, h, v) }.unwrap();
        prop_assert_eq!(timing.modeline().to_string().parse(), Ok(timing));
    }

    #[test]
    fn any_text_is_a_valid_timing_or_an_error(
        text in prop_oneof![".{0,60}", "(Modeline )?(\"é\" )?[0-9]{1,5}([.,][0-9]{0,9})?( [0-9]{1,5}){7,9}( interlace| doublescan| -hsync){0,3}"],
    ) {
        match text.parse::<Timing>() {
            Ok(timing) => prop_assert_eq!(timing.modeline().to_string().parse(), Ok(timing)),
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
    }
}
