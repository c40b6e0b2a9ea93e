//! Names, as they are printed and as they are looked up.

use digitizer_timing::Polarity::{Negative, Positive};
use digitizer_timing::{Catalogue, Measurement, Timing, machines, modes};

fn totals(name: &str) -> Vec<u16> {
    Timing::all_named(name)
        .map(|timing| timing.h_total())
        .collect()
}

#[test]
fn a_name_means_each_timing_that_prints_so() {
    // DMT's, CVT's and GTF's totals, as `edid-decode` prints them.
    assert_eq!(totals("1024x768@60"), [1344, 1328, 1344]);
    assert_eq!(totals(" 1152X864@60 "), [1520, 1520]);
    assert_eq!(totals("1024x768@60CVT"), [1328]);
    assert_eq!(totals("1024x768@60gtf"), [1344]);
    assert_eq!(totals("1152x864@60rb"), [1312]);
    assert_eq!(totals("SNES"), [682]);
    assert_eq!(totals("1152x870@75")[0], 1456);
    for name in [
        "",
        "@",
        "1152x864",
        "1152x864@",
        "1153x864@60",
        "1152x864@60p",
        "8x8@60",
        "é@éxé",
        "1152x864@999999",
    ] {
        assert_eq!(Timing::from_name(name), None, "{name}");
    }
}

#[test]
fn every_candidate_can_be_preferred_by_its_printed_name() {
    // GTF's 1152x864 at 60 Hz, on a chip that does not measure HSYNC.
    let measured = Measurement::new(895, false)
        .with_line_rate(53_700, 1)
        .with_v_sync(3)
        .with_polarities(Negative, Positive);
    let catalogue = Catalogue::STANDARD.with_inference();
    let candidates = catalogue.identify(&measured);
    let names: Vec<_> = candidates
        .iter()
        .map(|candidate| candidate.timing().to_string())
        .collect();
    assert_eq!(names[..2], ["1152x864@60", "1536x864@60"]);
    for (name, candidate) in names.iter().zip(candidates.iter()) {
        let preferred: Vec<_> = Timing::all_named(name).collect();
        let catalogue = catalogue.with_preferred(&preferred);
        assert_eq!(
            catalogue.detect(&measured).unwrap().best(),
            candidate.timing()
        );
    }
    for machine in machines::ALL {
        assert!(
            Timing::all_named(&machine.timing.to_string()).any(|timing| timing == machine.timing)
        );
    }
}

#[test]
fn a_detection_prints_how_sure_it_is() {
    let printed = |measured: Measurement| Catalogue::ANY.detect(&measured).unwrap().to_string();
    let text = Measurement::new(449, false)
        .with_line_rate(31_469, 1)
        .with_polarities(Negative, Positive);
    assert_eq!(
        printed(text),
        "720x400@70, or a look-alike (449 lines, progressive, 31.469 kHz)"
    );
    let cvt = text
        .with_lines(897)
        .with_line_rate(53_783, 1)
        .with_v_sync(4);
    assert_eq!(
        printed(cvt),
        "1152x864@60 (inferred) (897 lines, progressive, 53.783 kHz)"
    );
    let console = Measurement::new(262, false).with_line_rate(15_734, 1);
    assert!(printed(console).ends_with("x259@60 (fallback) (262 lines, progressive, 15.734 kHz)"));
}

#[test]
fn the_vics_are_those_of_cta_861() {
    for mode in &modes::ALL {
        let published = modes::standard_of(mode).unwrap().strip_prefix("CTA VIC ");
        let vga = (*mode == modes::DMT_640X480_60).then_some(1);
        assert_eq!(
            modes::vic(mode),
            published.map(|vic| vic.parse().unwrap()).or(vga),
            "{mode}"
        );
    }
    let ntsc_rate = "74.176 1280 1390 1430 1650 720 725 730 750 +hsync +vsync";
    assert_eq!(modes::vic(&ntsc_rate.parse().unwrap()), Some(4));
}
