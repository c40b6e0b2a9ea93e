//! `decode`.

mod faults;
mod sources;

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
    for (board, change, says) in [
        ("--sim xga", (0x18, 0x10), "turns RGB into YCbCr"),
        ("--sim vga", (0x18, 0x01), "sparkles"),
        (
            "--sim vga",
            (0x02, 0x40),
            "Unless you adjusted the line total",
        ),
        (
            "--sim 720p60 --signal ypbpr --output rgb444",
            (0x18, 0x00),
            "loaded, but off",
        ),
    ] {
        let report = decode(
            "--chip tvp7002",
            &dump_with(&format!("--chip tvp7002 {board}"), &[change]),
        );
        assert!(
            has_note(&report, says) && report["findings"] == json!([]),
            "{says}"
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
