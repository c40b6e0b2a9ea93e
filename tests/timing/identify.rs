use crate::seeded::seeded;
use digitizer_timing::Polarity::{Negative, Positive};
use digitizer_timing::{Catalogue, Measurement, Reading, Timing, Tracker, modes};
use proptest::prelude::*;

fn progressive(lines: u16, hz: u32) -> Measurement {
    Measurement::new(lines, false).with_line_rate(hz, 2)
}

fn tied(catalogue: &Catalogue<'_>, measured: &Measurement) -> String {
    let names: Vec<String> = catalogue
        .identify(measured)
        .tied()
        .iter()
        .map(|candidate| candidate.timing().to_string())
        .collect();
    names.join(" ")
}

#[test]
fn the_line_count_may_be_off_by_one() {
    let found = [748, 749, 750, 751, 752]
        .map(|lines| tied(&Catalogue::STANDARD, &progressive(lines, 45_000)));
    assert_eq!(found, ["", "1280x720@60", "1280x720@60", "1280x720@60", ""]);
    assert_eq!(
        tied(
            &Catalogue::STANDARD,
            &Measurement::new(750, true).with_line_rate(45_000, 2)
        ),
        ""
    );
}

#[test]
fn seven_per_cent_still_parts_50_from_60_hz() {
    for (hz, name) in [
        (41_900, "1280x720@60"),
        (48_100, "1280x720@60"),
        (34_900, "1280x720@50"),
        (40_100, "1280x720@50"),
    ] {
        assert_eq!(
            tied(
                &Catalogue::STANDARD,
                &Measurement::new(750, false).with_line_rate(hz, 77)
            ),
            name
        );
    }
}

#[test]
fn sync_widths_part_vga_from_480p() {
    let measured = progressive(525, 31_469);
    assert_eq!(
        tied(&Catalogue::STANDARD, &measured),
        "720x480@60 640x480@60"
    );
    // 96 of 800 pixels, and 62 of 858.
    assert_eq!(
        tied(&Catalogue::STANDARD, &measured.with_h_sync(492, 60)),
        "640x480@60"
    );
    assert_eq!(
        tied(&Catalogue::STANDARD, &measured.with_h_sync(296, 60)),
        "720x480@60"
    );
    assert_eq!(
        tied(&Catalogue::STANDARD, &measured.with_v_sync(2)),
        "640x480@60"
    );
}

#[test]
fn hsyncs_width_outranks_vsyncs() {
    // 480p has 296 parts of HSYNC and 6 lines of VSYNC, and VGA 492 and 2.
    for (h_sync, v_sync, name) in [
        (305, 3, "720x480@60"),
        (330, 2, "720x480@60"),
        (492, 6, "640x480@60"),
        (450, 6, "640x480@60"),
    ] {
        for tolerance in [14, 60] {
            let measured = progressive(525, 31_469)
                .with_h_sync(h_sync, tolerance)
                .with_v_sync(v_sync);
            assert_eq!(tied(&Catalogue::STANDARD, &measured), name);
        }
    }
}

#[test]
fn a_formula_is_offered_only_for_its_own_sync() {
    // CVT's 1152x864 at 60 Hz: 120 of 1,520 pixels, and 4 lines.
    let cvt = progressive(897, 53_783)
        .with_h_sync(323, 20)
        .with_v_sync(4)
        .with_polarities(Negative, Positive);
    for catalogue in [
        Catalogue::STANDARD.with_inference(),
        Catalogue::ANY,
        Catalogue::ANY.with_inference(),
    ] {
        assert_eq!(
            catalogue.detect(&cvt).unwrap().best().to_string(),
            "1152x864@60"
        );
        for other in [
            cvt.with_h_sync(400, 20),
            cvt.with_v_sync(8),
            cvt.with_polarities(Negative, Negative),
        ] {
            assert!(
                catalogue
                    .identify(&other)
                    .iter()
                    .all(|candidate| !candidate.is_inferred())
            );
        }
    }
}

#[test]
fn one_doubt_keeps_a_mode_ahead_of_the_fallback_and_two_do_not() {
    let vga = progressive(525, 31_469).with_h_sync(492, 14).with_v_sync(2);
    for (measured, is_vga) in [
        (vga.with_lines(526), true),
        (vga.with_v_sync(3), true),
        (vga.with_h_sync(0, 0), true),
        (vga.with_polarities(Positive, Positive), true),
        (vga.with_lines(526).with_v_sync(3), false),
        (vga.with_lines(526).with_h_sync(0, 0), false),
        (vga.with_h_sync(700, 14), false),
    ] {
        let best = *Catalogue::ANY.detect(&measured).unwrap().best();
        assert_eq!(
            (best == modes::DMT_640X480_60, best.is_fallback()),
            (is_vga, !is_vga),
            "{measured:?}"
        );
    }
}

#[test]
fn look_alikes_can_be_preferred_or_vetoed() {
    let text = progressive(449, 31_469).with_polarities(Negative, Positive);
    let (wide, narrow) = ([modes::IBM_720X400_70], [modes::IBM_640X400_70]);
    assert_eq!(tied(&Catalogue::STANDARD, &text), "720x400@70 640x400@70");
    assert_eq!(
        tied(&Catalogue::STANDARD.with_preferred(&narrow), &text),
        "640x400@70 720x400@70"
    );
    assert_eq!(
        tied(&Catalogue::STANDARD.with_vetoed(&wide), &text),
        "640x400@70"
    );
    // A preference does not outweigh the evidence.
    assert_eq!(
        tied(
            &Catalogue::STANDARD.with_preferred(&narrow),
            &text.with_polarities(Positive, Negative)
        ),
        "640x350@70"
    );
}

#[test]
fn consoles_resolve_to_240p_or_288p() {
    for (lines, hz, name) in [
        (263, 15_734, "720x240@60"),
        (264, 15_625, "720x240@60"),
        (256, 15_450, "720x240@60"),
        (314, 15_625, "720x288@50"),
        (288, 15_625, ""),
    ] {
        assert_eq!(tied(&Catalogue::STANDARD, &progressive(lines, hz)), name);
    }
}

#[test]
fn a_catalogue_can_be_smaller_or_larger() {
    let own = ["34.776 768 808 928 1104 512 527 533 568"
        .parse::<Timing>()
        .unwrap()];
    let measured = progressive(568, 31_499);
    assert!(Catalogue::STANDARD.detect(&measured).is_none());
    assert_eq!(tied(&Catalogue::new(&own), &measured), "768x512@55");
    assert_eq!(tied(&Catalogue::new(&own), &progressive(750, 45_000)), "");
    assert_eq!(
        tied(&Catalogue::STANDARD.with_preferred(&own), &measured),
        "768x512@55"
    );
}

#[test]
fn a_listed_mode_comes_before_an_inferred_one() {
    let catalogue = Catalogue::STANDARD.with_inference();
    let listed = progressive(934, 55_935)
        .with_v_sync(6)
        .with_polarities(Negative, Positive);
    assert_eq!(tied(&catalogue, &listed), "1440x900@60");
    assert!(!catalogue.detect(&listed).unwrap().is_inferred());
    let found = catalogue
        .detect(
            &progressive(1038, 62_148)
                .with_v_sync(6)
                .with_polarities(Negative, Positive),
        )
        .unwrap();
    assert_eq!(
        (
            found.best().to_string().as_str(),
            found.best().h_total(),
            found.is_inferred()
        ),
        ("1600x1000@60", 2128, true)
    );
}

#[test]
fn readings_that_never_agree_end_as_garbled() {
    let mut tracker = Tracker::new(3, 3);
    let readings: Vec<Reading> = (0..12)
        .map(|step| Reading::Signal(progressive(500 + 10 * step, 31_000)))
        .collect();
    let verdicts: Vec<_> = readings
        .iter()
        .filter_map(|reading| tracker.observe(reading).copied())
        .collect();
    assert_eq!(verdicts, [Reading::Garbled]);
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn detect_is_the_head_of_identify_for_any_measurement(
        lines in prop_oneof![200..1300u16, any::<u16>()], interlaced: bool, hz in prop_oneof![0..120_000u32, any::<u32>()],
        permille in prop_oneof![0..80u16, any::<u16>()], h_sync: (u16, u16), v_sync: u8,
    ) {
        let measured = Measurement::new(lines, interlaced).with_line_rate(hz, permille).with_h_sync(h_sync.0, h_sync.1).with_v_sync(v_sync);
        let catalogue = Catalogue::STANDARD.with_inference();
        let (all, found) = (catalogue.identify(&measured), catalogue.detect(&measured));
        match found {
            Some(found) => prop_assert_eq!(found.best(), all[0].timing()),
            None => prop_assert!(all.iter().all(|candidate| candidate.is_inferred())),
        }
        prop_assert!(all.iter().all(|candidate| candidate.timing().v_total().abs_diff(lines) <= 8));
    }
}
