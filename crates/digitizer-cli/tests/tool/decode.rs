//! `decode`.

use crate::{column, mode_names, run, run_with};
use serde_json::{Value, json};

fn decode(words: &str, dump: &str) -> Value {
    run_with(
        &format!("decode {words} --format json -"),
        &[],
        dump.as_bytes(),
    )
    .json()
}

/// A chip that the driver has set up, as pairs, with these registers changed.
fn dump_with(words: &str, changes: &[(u64, u64)]) -> String {
    let registers = crate::json(&format!("dump {words} --after-bringup"));
    let pairs = registers["registers"]
        .as_array()
        .unwrap()
        .iter()
        .map(|register| {
            let address = register["address"].as_u64().unwrap();
            let changed = changes
                .iter()
                .find(|change| change.0 == address)
                .map(|change| change.1);
            format!(
                "{address:02x}={:02x}\n",
                changed.or(register["value"].as_u64()).unwrap()
            )
        });
    pairs.collect()
}

#[test]
fn a_chip_that_the_driver_set_up_has_no_findings() {
    let names = mode_names("modes");
    for (chip, refclk, setups) in [
        (
            "tvp7002",
            "",
            &["--signal rgbhv", "--signal ypbpr --output rgb444"][..],
        ),
        (
            "tvp7002",
            "--refclk 27MHz",
            &[
                "--signal rgbs --output ycbcr422",
                "--signal ypbpr --output ycbcr422-embedded",
                "--oversample 2",
            ],
        ),
        ("tvp70025i", "", &["--signal rgsb"]),
        ("thc7984", "", &["--signal rgbhv"]),
        (
            "thc7984",
            "--refclk 27MHz",
            &[
                "--signal ypbpr --output ycbcr422",
                "--signal rgbs --oversample 2",
            ],
        ),
    ] {
        let mut checked = 0;
        // The diagnosis's own tests cross the modes with the set-ups, without a process for each.
        for (name, setup) in names.iter().zip(setups.iter().cycle()) {
            let dump = run(&format!(
                "dump --chip {chip} {refclk} {setup} --sim {name} --after-bringup"
            ));
            if dump.err.contains("cannot take") {
                continue;
            }
            let report = decode(&format!("--chip {chip} {refclk}"), &dump.text());
            assert_eq!(report["findings"], json!([]), "{chip} {setup} {name}");
            assert!(
                column(&report["candidates"], "name").contains(&json!(name)),
                "{chip} {setup} {name}"
            );
            checked += 1;
        }
        assert!(checked >= 40, "{chip} {checked}");
    }
}

/// The writes of a plan, from an unknown state.
fn planned(words: &str, more: &[&str]) -> Vec<(u64, u64)> {
    let plan = run_with(
        &format!("plan {words} --from unknown --format json"),
        more,
        b"",
    )
    .json();
    let bursts = plan["writes"].as_array().unwrap().iter().rev();
    let bytes =
        |burst: &Value| -> Vec<u64> { serde_json::from_value(burst["bytes"].clone()).unwrap() };
    bursts
        .flat_map(|burst| (burst["register"].as_u64().unwrap()..).zip(bytes(burst)))
        .collect()
}

#[test]
fn a_timing_of_the_users_own_is_no_fault_but_a_stale_mode_is() {
    for chip in ["tvp7002", "tvp70025i", "thc7984", "thc7984 --refclk 27MHz"] {
        let findings = |source: &str, flag: &str, mode: &str| {
            let writes = planned(&format!("--chip {chip} --signal rgbs"), &[flag, mode]);
            let dump = dump_with(
                &format!("--chip {chip} --signal rgbs --sim {source}"),
                &writes,
            );
            decode(&format!("--chip {chip}"), &dump)["findings"].clone()
        };
        for (source, modeline) in [
            ("576i", "14.75 768 789 858 944 576 581 586 625 interlace"),
            ("480i", "12.2727 640 658 716 780 480 488 494 525 interlace"),
            ("480i", "27 1440 1478 1602 1716 480 488 494 525 interlace"),
            ("vga", "28.322 720 738 846 900 480 490 492 525"),
        ] {
            assert_eq!(
                findings(source, "--modeline", modeline),
                json!([]),
                "{chip} {modeline}"
            );
        }
        let stale = findings("xga", "--mode", "720p60");
        assert!(
            stale[0]["message"]
                .as_str()
                .unwrap()
                .contains("1344 pixels"),
            "{chip} {stale}"
        );
    }
}

#[test]
fn what_a_dump_cannot_settle_gets_a_note() {
    let notes =
        |chip: &str, dump: &str| decode(&format!("--chip {chip}"), dump)["notes"].to_string();
    for (chip, change) in [("tvp7002", (0x10, 0x58)), ("thc7984", (0x17, 0x40))] {
        let dump = dump_with(
            &format!("--chip {chip} --sim 720p60 --signal ypbpr"),
            &[change],
        );
        assert!(
            notes(chip, &dump).contains("If the source is YPbPr"),
            "{chip}"
        );
    }
    assert!(notes("tvp5010", "81=66").contains("colour is not locked"));
    assert!(notes("tvp5010", "81=7e").contains("lock was lost"));
    assert!(notes("tvp7002", "01=67 (high), 02=20").contains("line 1 has numbers"));
}

#[test]
fn what_a_tvp5010_returns_for_its_controls_is_not_judged() {
    let report = decode(
        "--chip tvp5010",
        &format!("00:{}\n80: 00 6e", " ff".repeat(16)),
    );
    assert_eq!(
        (column(&report["registers"], "address"), &report["findings"]),
        (vec![json!(0x80), json!(0x81)], &json!([]))
    );
}

#[test]
fn each_fault_of_a_tvp7002_is_found_alone() {
    let (vga, hd, sd) = (
        "--sim vga",
        "--sim 720p50 --signal ypbpr",
        "--sim 480i --signal ypbpr",
    );
    let embedded = "--sim 720p50 --signal ypbpr --output ycbcr422-embedded";
    let converted = "--sim vga --output ycbcr444";
    for (source, changes, register, says) in [
        (vga, &[(0x17, 0x03)][..], 0x17, "outputs are off"),
        (vga, &[(0x0F, 0x2C)], 0x0F, "powered down"),
        (vga, &[(0x2B, 0x02)], 0x2B, "powered down"),
        (vga, &[(0x16, 0x13)], 0x16, "PLL is powered down"),
        (
            vga,
            &[(0x01, 0x35), (0x02, 0xA0)],
            0x01,
            "Write 32h to 01h, then 00h to 02h",
        ),
        (vga, &[(0x03, 0xA0)], 0x03, "Write 20h"),
        (vga, &[(0x10, 0x5D)], 0x10, "black is purple"),
        (
            vga,
            &[(0x05, 0x32), (0x26, 0)],
            0x05,
            "outside the back porch",
        ),
        (vga, &[(0x31, 0x5A)], 0x31, "ALC runs past"),
        (vga, &[(0x0E, 0x53), (0x14, 0x4B)], 0x0E, "Write 5Bh"),
        (vga, &[(0x29, 0x00)], 0x29, "Write 08h"),
        (vga, &[(0x19, 0x03)], 0x19, "reserved code"),
        (vga, &[(0x15, 0x45)], 0x15, "4:4:4"),
        (embedded, &[(0x15, 0x45)], 0x15, "4:4:4"),
        (vga, &[(0x00, 0x21)], 0x00, "revision 21h"),
        (embedded, &[(0x15, 0x07)], 0x15, "full code range"),
        (hd, &[(0x05, 0x06)], 0x05, "outside the back porch"),
        (hd, &[(0x11, 0x20)], 0x11, "too low"),
        (hd, &[(0x11, 0xFF)], 0x11, "longer than a line"),
        (hd, &[(0x06, 0x00)], 0x06, "no width"),
        (hd, &[(0x10, 0x05)], 0x10, "threshold is zero"),
        (vga, &[(0x03, 0x00)], 0x03, "Write 20h"),
        (vga, &[(0x04, 0x81)], 0x04, "DIV2"),
        (
            embedded,
            &[(0x41, 0x10)],
            0x40,
            "Write 47h to 40h, then 01h to 41h",
        ),
        (hd, &[(0x1A, 0xC2)], 0x1A, "Write 42h"),
        (hd, &[(0x1E, 0x10)], 0x1E, "headroom"),
        (hd, &[(0x10, 0x58)], 0x10, "picture is green"),
        (hd, &[(0x22, 0x04)], 0x22, "bends"),
        (hd, &[(0x18, 0x10)], 0x18, "the wrong way"),
        (vga, &[(0x15, 0x44)], 0x15, "code range is BT.601's"),
        (
            vga,
            &[(0x15, 0x06), (0x40, 171), (0x42, 11), (0x43, 0)],
            0x18,
            "matrix is off",
        ),
        (vga, &[(0x1C, 0x03)], 0x1C, "white is dim"),
        (vga, &[(0x09, 0xC0)], 0x09, "white is clipped"),
        (vga, &[(0x0B, 0x60)], 0x0B, "crushed"),
        (vga, &[(0x1F, 0x30)], 0x1F, "crushed"),
        (vga, &[(0x2A, 0x06)], 0x2A, "no clamp"),
        (vga, &[(0x0E, 0xD2)], 0x0E, "polarity"),
        (vga, &[(0x46, 60)], 0x46, "15 lines too long"),
        (vga, &[(0x44, 30)], 0x44, "20 lines early"),
        // Table 8's formula, in 4:4:4: 27 + 96 + 48.
        (
            vga,
            &[(0x40, 171), (0x42, 11), (0x43, 0)],
            0x40,
            "25 samples late",
        ),
        (converted, &[(0x4D, 0x10)], 0x4D, "coefficient"),
        ("--sim 1080p60", &[(0x2C, 0x50)], 0x2C, "Write 80h"),
        (hd, &[(0x12, 0x00)], 0x12, "pre-coast"),
        (sd, &[(0x11, 0x20), (0x37, 1), (0x38, 0)], 0x11, "Write 44h"),
        (sd, &[(0x34, 0x03)], 0x34, "stripper"),
    ] {
        let findings = &decode(
            "--chip tvp7002",
            &dump_with(&format!("--chip tvp7002 {source}"), changes),
        )["findings"];
        assert_eq!(column(findings, "register"), [register], "{findings}");
        assert!(
            findings[0]["message"].as_str().unwrap().contains(says),
            "{findings}"
        );
    }
    assert_eq!(
        column(
            &decode("--chip tvp70025i", "03=E0\n3E=05")["findings"],
            "register"
        ),
        [0x03, 0x3E]
    );
}

#[test]
fn each_fault_of_a_thc7984_is_found_alone() {
    for (changes, register, says) in [
        (&[(0x01, 0x04)][..], 0x01, "stand-by"),
        (&[(0x01, 0x10)], 0x01, "outputs are off"),
        (&[(0x1D, 0x95)], 0x1D, "Write 55h"),
        (&[(0x1A, 0x64)], 0x1A, "reserved code"),
        (&[(0x1A, 0x52)], 0x1A, "too low"),
        (&[(0x03, 0x99)], 0x02, "1688 pixels"),
        (&[(0x04, 0xB0)], 0x04, "Write F0h"),
        (&[(0x17, 0x51)], 0x17, "black is purple"),
        (&[(0x18, 0xF0)], 0x18, "outside the back porch"),
        (&[(0x1C, 0x64)], 0x1C, "above 85 MHz"),
        (&[(0x12, 0x08)], 0x12, "the other one has"),
        (&[(0x28, 0), (0x29, 0)], 0x28, "no width"),
        (&[(0x16, 0x0E)], 0x16, "share one pin"),
        (&[(0x1C, 0x21)], 0x1C, "sparkles"),
        (&[(0x08, 0x01)], 0x08, "white is dim"),
        (&[(0x11, 0x80)], 0x11, "grey"),
        (&[(0x27, 0x90)], 0x27, "40 samples late"),
        (&[(0x2B, 0x10)], 0x2B, "22 lines too short"),
    ] {
        let findings = &decode(
            "--chip thc7984 --refclk 27MHz",
            &dump_with("--chip thc7984 --refclk 27MHz --sim sxga", changes),
        )["findings"];
        assert_eq!(column(findings, "register"), [register], "{findings}");
        assert!(
            findings[0]["message"].as_str().unwrap().contains(says),
            "{findings}"
        );
    }
}

#[test]
fn a_tvp5010s_status_and_a_table_of_its_controls_decode() {
    let report = decode(
        "--chip tvp5010",
        &run("dump --chip tvp5010 --sim pal --after-bringup").text(),
    );
    assert_eq!(
        (&report["candidates"][0]["name"], &report["findings"]),
        (&json!("pal"), &json!([]))
    );
    assert_eq!(
        decode(
            "--chip tvp5010",
            &run("plan --chip tvp5010 --from unknown --export c").text()
        )["findings"],
        json!([])
    );
    assert_eq!(
        column(
            &decode("--chip tvp5010", "02=81\n03=00\n0D=00\n20=04")["findings"],
            "register"
        ),
        [0x02, 0x03, 0x20]
    );
}

#[test]
fn a_partial_dump_from_silicon_decodes() {
    // RetroCastX's read-back.
    let report = decode(
        "--chip tvp7002",
        "14h: 91h\n37h: 38h\n38h: 22h\n39h: CEh\n3Ah: 00h\n01h: 32h",
    );
    assert_eq!(
        report["signal"],
        json!({"lines": 568, "interlaced": false, "line_rate_hz": 31_553})
    );
    assert_eq!(
        report["registers"][0],
        json!({"address": 1, "name": "divider_high", "value": 0x32, "fields": {"value": 0x32}, "reset": 0x67, "changed": true})
    );
    assert_eq!(report["findings"], json!([]));
    assert_eq!(
        decode("--chip tvp7002 --decimal", "1,103")["signal"],
        Value::Null
    );
}

#[test]
fn a_file_that_cannot_be_decoded_exits_2() {
    let try_ = |input: &[u8]| run_with("decode --chip tvp7002 -", &[], input);
    try_(b"01=67\n02=20\n01=32").fails(2, "line 3");
    try_(b"hello").fails(2, "holds no register");
    try_(b"00: XX XX XX XX XX XX XX XX XX XX XX XX XX XX XX XX    XXXXXXXXXXXXXXXX")
        .fails(2, "did not answer");
    let mut largest = b"01=67".to_vec();
    largest.resize(1 << 20, b'\n');
    assert!(try_(&largest).text().contains("divider_high"));
    largest.push(b'\n');
    try_(&largest).fails(2, "1 MiB");
    for (chip, says) in [
        ("tvp7002", "27"),
        ("thc7984", "40"),
        ("tvp5010", "does not apply"),
    ] {
        run_with(
            &format!("decode --chip {chip} --refclk 100MHz -"),
            &[],
            b"03=00",
        )
        .fails(2, says);
    }
    run("decode --chip tvp7002 no-such-file").fails(2, "cannot read 'no-such-file'");
}

/// The only finding's register, and its cure.
fn only_cure(report: &Value) -> (Value, Value) {
    let findings = report["findings"].as_array().unwrap();
    assert_eq!(findings.len(), 1, "{findings:?}");
    (findings[0]["register"].clone(), findings[0]["cure"].clone())
}

fn has_note(report: &Value, says: &str) -> bool {
    report["notes"].to_string().contains(says)
}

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
fn a_bus_that_reads_all_ones_is_one_finding() {
    let table: String = (0..16)
        .map(|row| format!("{row:x}0:{}\n", " ff".repeat(16)))
        .collect();
    for chip in ["tvp7002", "tvp70025i", "thc7984", "tvp5010"] {
        let report = decode(&format!("--chip {chip}"), &table);
        assert_eq!(
            (only_cure(&report).1, &report["signal"]),
            (json!([]), &Value::Null)
        );
        assert!(report["findings"].to_string().contains("nothing answers"));
    }
}

#[test]
fn an_unread_divider_is_said() {
    let row = "00: 02 XX XX a0 80 32 20 28 19 19 19 80 80 80 5b 2e";
    assert!(has_note(
        &decode("--chip tvp7002", row),
        "01h and 02h, was not read"
    ));
    assert!(has_note(
        &decode("--chip thc7984", "04=f0"),
        "02h and 03h, was not read"
    ));
}

#[test]
fn tis_own_settings_have_no_finding() {
    for (board, start, width, offset) in [
        ("--sim 720p60 --signal ypbpr", 309, 1280, 5),
        ("--sim 1080i60 --signal ypbpr", 244, 1920, 2),
        ("--sim 1080p60 --signal ypbpr", 244, 1920, 4),
        (
            "--sim 720p60 --signal ypbpr --output ycbcr422-embedded",
            327,
            1284,
            5,
        ),
        ("--sim vga", 146, 640, 18),
        ("--sim sxga", 362, 1280, 4),
    ] {
        let stop = start + width;
        let mut changes = vec![
            (0x17, 0x12),
            (0x40, start & 0xFF),
            (0x41, start >> 8),
            (0x42, stop & 0xFF),
            (0x43, stop >> 8),
            (0x44, offset),
            (0x45, offset),
        ];
        // TI leaves the offsets alone.
        changes.extend([(0x0B, 0x80), (0x0C, 0x80), (0x0D, 0x80)]);
        let report = decode(
            "--chip tvp7002",
            &dump_with(&format!("--chip tvp7002 {board}"), &changes),
        );
        assert_eq!(report["findings"], json!([]), "{board}");
    }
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

#[test]
fn a_ddr_clock_on_the_datas_edge_is_a_finding() {
    let dump = dump_with(
        "--chip thc7984 --sim vga --output rgb444-ddr",
        &[(0x1C, 0x64)],
    );
    let cure = json!([{"register": 0x1C, "value": 0x62}]);
    assert_eq!(
        only_cure(&decode("--chip thc7984", &dump)),
        (json!(0x1C), cure)
    );
}

#[test]
fn writes_with_no_status_name_their_mode_and_what_they_leave_out() {
    let report = decode("--chip tvp7002", "01h: 54 00 58\n0e=52");
    assert_eq!(report["findings"], json!([]));
    assert!(has_note(&report, "suit 1024x768@60") && has_note(&report, "17h the outputs are off"));

    let writes = planned("--chip tvp7002 --mode 720p60 --signal ypbpr", &[]);
    let late = |&(address, value): &(u64, u64)| {
        format!(
            "{address:02x}={:02x}\n",
            value
                + if matches!(address, 0x40 | 0x42) {
                    19
                } else {
                    0
                }
        )
    };
    let last: std::collections::BTreeMap<u64, &(u64, u64)> =
        writes.iter().rev().map(|write| (write.0, write)).collect();
    let report = decode(
        "--chip tvp7002",
        &last.into_values().map(late).collect::<String>(),
    );
    assert_eq!(only_cure(&report).0, 0x40);
}

#[test]
fn the_text_has_the_findings_before_the_registers() {
    let dump = dump_with("--chip tvp7002 --sim vga", &[(0x17, 0x03)]);
    let text = run_with("decode --chip tvp7002 -", &[], dump.as_bytes()).text();
    let places = [
        "Signal",
        "640x480@60",
        "Findings",
        "Write 02h",
        "registers (*",
    ]
    .map(|word| text.find(word).unwrap());
    assert!(places[0] == 0 && places.is_sorted(), "{text}");
}
