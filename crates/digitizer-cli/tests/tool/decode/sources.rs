//! Partial dumps of real kinds of source.

use super::{decode, dump_with, has_note, only_cure};
use serde_json::{Value, json};

/// A TVP7002's status on a reference of 27 MHz, from a source's line rate and its HSYNC's share of the line.
fn status(
    on_pins: &str,
    lines: u32,
    interlaced: bool,
    rate_hz: f64,
    hsync: f64,
    vsync: u8,
) -> String {
    let clocks = (27e6 / rate_hz) as u32;
    let flags = if interlaced { 0 } else { 0x20 };
    format!(
        "1a=ca\n{on_pins}\n37h: {:02x} {:02x} {:02x} {:02x} {:02x} {vsync:02x}",
        lines & 0xFF,
        lines >> 8 | flags,
        clocks & 0xFF,
        clocks >> 8,
        (f64::from(clocks) * hsync) as u32
    )
}

const FIVE_WIRES: &str = "0e=52\n14=90";
const ANY: &str = "--chip tvp7002 --refclk 27MHz --catalogue any";
const STANDARD: &str = "--chip tvp7002 --refclk 27MHz";

#[test]
fn machines_are_named_and_the_standard_catalogue_points_to_them() {
    for (machine, size, clock, (sync, h_total), (vsync, v_total)) in [
        (
            "nec-pc-98-24-khz",
            "640x400",
            21.0526e6,
            (64, 848),
            (8, 440),
        ),
        (
            "x68000-31-khz-768",
            "768x512",
            34.776e6,
            (120, 1104),
            (6, 568),
        ),
        (
            "macintosh-1152x870",
            "1152x870",
            100e6,
            (128, 1456),
            (3, 915),
        ),
        (
            "sun-1152x900-at-66-hz",
            "1152x900",
            94.5e6,
            (128, 1528),
            (4, 937),
        ),
    ] {
        let total = f64::from(h_total);
        let dump = status(
            FIVE_WIRES,
            v_total,
            false,
            clock / total,
            f64::from(sync) / total,
            vsync,
        );
        let report = decode(ANY, &dump);
        let best = &report["candidates"][0];
        assert!(best["name"].as_str().unwrap().starts_with(size), "{report}");
        if machine.starts_with("x68000") {
            assert_eq!(report["candidates"][1]["machine"], "x68000-31-khz-512");
        }
        assert_eq!(
            (
                &best["machine"],
                &best["h_total"],
                &best["v_total"],
                &report["findings"]
            ),
            (
                &json!(machine),
                &json!(h_total),
                &json!(v_total),
                &json!([])
            )
        );
        assert!(has_note(
            &decode(STANDARD, &dump),
            &format!("--catalogue any takes it for {machine}")
        ));
    }
}

#[test]
fn a_source_on_no_list_gets_a_fallback_that_holds_its_picture() {
    let mda = status(
        "0e=52\n14=b0",
        370,
        false,
        16.257e6 / 882.0,
        135.0 / 882.0,
        16,
    );
    let x68000 = status(FIVE_WIRES, 931, true, 34.776e6 / 1408.0, 120.0 / 1408.0, 6);
    for (dump, (width, height), (h_total, v_total)) in [
        (&mda, (720, 350), (882, 370)),
        (&x68000, (1024, 848), (1408, 931)),
    ] {
        let report = decode(ANY, dump);
        let best = &report["candidates"][0];
        assert_eq!(
            (&best["fallback"], &best["v_total"]),
            (&json!(true), &json!(v_total))
        );
        let modeline: Vec<&str> = best["modeline"]
            .as_str()
            .unwrap()
            .split_whitespace()
            .collect();
        let [active, total, lines] = [1, 4, 5].map(|at| modeline[at].parse::<u32>().unwrap());
        assert!(
            total >= h_total && active * h_total >= width * total && lines >= height,
            "{best}"
        );
        assert!(has_note(&decode(STANDARD, dump), "--catalogue any"));
        assert_eq!(has_note(&report, "16-line VSYNC"), dump == &mda);
    }
}

#[test]
fn an_arcade_board_is_240p_whatever_its_pulse() {
    for hsync in [0.05, 0.074, 0.081, 0.11] {
        let report = decode(
            STANDARD,
            &status("0e=53\n14=89", 260, false, 15_625.0, hsync, 3),
        );
        assert_eq!(report["candidates"][0]["name"], "720x240@60", "{hsync}");
    }
}

/// Component video on the internal reference, with these PLL registers and these counts.
fn component(pll: &str, counts: &str) -> Value {
    decode(
        "--chip tvp7002",
        &format!("01h: {pll}\n0e=5b\n14=6f\n1a=c2\n37h: {counts}"),
    )
}

#[test]
fn a_register_with_two_faults_gets_the_planned_value() {
    // Table 4 has 18h for 480p.
    for pump in ["00", "02"] {
        let report = component(&format!("35 a0 {pump}"), "0d 22 ce 00 0f 06");
        assert_eq!(
            only_cure(&report),
            (json!(3), json!([{"register": 3, "value": 0x18}]))
        );
    }
    // 1650 is 672h, and its last digit belongs in the top of 02h.
    let report = component("67 02 a0", "ee 22 90 00 03 05");
    let cure = json!([{"register": 1, "value": 0x67}, {"register": 2, "value": 0x20}]);
    assert_eq!(only_cure(&report), (json!(1), cure));
}

#[test]
fn eight_times_the_subcarrier_is_no_wrong_divider() {
    let report = component("71 c0 10", "0d 02 9d 01 1e 03");
    assert_eq!(report["findings"], json!([]));
    assert!(has_note(&report, "1820 samples"));
    let whole = dump_with(
        "--chip tvp7002 --sim 480i --signal ypbpr",
        &[(1, 0x71), (2, 0xC0), (3, 0x10)],
    );
    assert_eq!(decode("--chip tvp7002", &whole)["findings"], json!([]));
}

#[test]
fn div2_below_the_converters_rating_is_a_finding() {
    // 429 samples in a line of 15.7 kHz are 6.75 MHz.
    let report = component("35 a0 18 81", "06 21 9d 01 1e 03");
    assert_eq!(
        only_cure(&report),
        (json!(4), json!([{"register": 4, "value": 0x80}]))
    );
    assert!(report["findings"].to_string().contains("below the 12 MHz"));
}
