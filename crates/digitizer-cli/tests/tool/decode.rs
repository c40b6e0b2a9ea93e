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
        for (setup, name) in setups.iter().flat_map(|setup| {
            mode_names("modes")
                .into_iter()
                .map(move |name| (setup, name))
        }) {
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
        assert!(checked >= 40);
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
        (vga, &[(0x03, 0xA0)], 0x03, "Set bits 7:6 to 00b"),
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
        (vga, &[(0x00, 0x21)], 0x00, "revision 21h"),
        (hd, &[(0x15, 0x07)], 0x15, "full code range"),
        (hd, &[(0x05, 0x06)], 0x05, "outside the back porch"),
        (hd, &[(0x11, 0x20)], 0x11, "too low"),
        (hd, &[(0x11, 0xFF)], 0x11, "longer than a line"),
        (hd, &[(0x06, 0x00)], 0x06, "no width"),
        (hd, &[(0x10, 0x05)], 0x10, "threshold is zero"),
        (vga, &[(0x03, 0x00)], 0x03, "Set bits 5:3 to 100b"),
        (vga, &[(0x04, 0x81)], 0x04, "DIV2"),
        (hd, &[(0x15, 0x47), (0x41, 0x10)], 0x40, "past the line"),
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
        (&[(0x04, 0xB0)], 0x04, "Set bits 6:5 to 11b"),
        (&[(0x17, 0x51)], 0x17, "black is purple"),
        (&[(0x18, 0xF0)], 0x18, "outside the back porch"),
        (&[(0x1C, 0x64)], 0x1C, "above 85 MHz"),
        (&[(0x12, 0x08)], 0x12, "the other one has"),
        (&[(0x28, 0), (0x29, 0)], 0x28, "no width"),
        (&[(0x16, 0x0E)], 0x16, "share one pin"),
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
