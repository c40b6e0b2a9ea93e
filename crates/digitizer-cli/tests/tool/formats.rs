//! The files that the tool reads: its own output, that of version 1, and timings.

use crate::{json, run, run_with};
use serde_json::Value;
use std::collections::BTreeMap;

const CHIPS: [&str; 4] = ["tvp7002", "tvp70025i", "thc7984", "tvp5010"];

fn sample(name: &str) -> String {
    format!("{}/tests/samples/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn registers(report: &Value) -> BTreeMap<u64, u64> {
    let rows = report["registers"].as_array().unwrap().iter();
    rows.map(|row| {
        (
            row["address"].as_u64().unwrap(),
            row["value"].as_u64().unwrap(),
        )
    })
    .collect()
}

fn decode(chip: &str, bytes: &[u8]) -> BTreeMap<u64, u64> {
    registers(&run_with(&format!("decode --chip {chip} --format json -"), &[], bytes).json())
}

#[test]
fn a_dump_that_version_1_saved_opens_whole() {
    for chip in CHIPS {
        let [table, saved] = ["txt", "json"]
            .map(|kind| std::fs::read(sample(&format!("version-1/{chip}.{kind}"))).unwrap());
        let expected = registers(&serde_json::from_slice(&saved).unwrap());
        assert!(!expected.is_empty());
        assert_eq!(decode(chip, &table), expected, "{chip}");
        assert_eq!(decode(chip, &saved), expected, "{chip}");
    }
}

#[test]
fn every_export_holds_the_plans_last_writes() {
    for chip in CHIPS {
        let mode = if chip == "tvp5010" {
            ""
        } else {
            "--mode 720p60 --signal ypbpr"
        };
        let words = format!("plan --chip {chip} {mode} --from unknown --address high");
        let plan = json(&words);
        let mut expected = BTreeMap::new();
        for burst in plan["writes"].as_array().unwrap() {
            let bytes = burst["bytes"]
                .as_array()
                .unwrap()
                .iter()
                .filter_map(Value::as_u64);
            expected.extend((burst["register"].as_u64().unwrap()..).zip(bytes));
        }
        assert_eq!(
            decode(chip, plan.to_string().as_bytes()),
            expected,
            "{chip}"
        );
        for form in ["i2cset", "i2ctransfer", "c", "readmemh"] {
            let text = run(&format!("{words} --export {form}")).text();
            assert_eq!(decode(chip, text.as_bytes()), expected, "{chip} {form}");
        }
    }
}

#[test]
fn the_text_of_get_and_decode_holds_its_registers() {
    for (chip, source) in CHIPS.into_iter().zip(["vga", "vga", "vga", "pal"]) {
        let words = format!("get --chip {chip} --sim {source} --after-bringup");
        let (text, expected) = (run(&words).text(), registers(&json(&words)));
        assert_eq!(decode(chip, text.as_bytes()), expected, "{chip}");
        let report = run_with(&format!("decode --chip {chip} -"), &[], text.as_bytes()).text();
        assert_eq!(decode(chip, report.as_bytes()), expected, "{chip}");
    }
}

#[test]
fn a_timing_is_given_as_text_or_as_a_file() {
    for name in [
        "xrandr.txt",
        "fb.modes",
        "dv-timings.txt",
        "config.txt",
        "xorg.log.txt",
    ] {
        let path = sample(&format!("timings/{name}"));
        let text = std::fs::read_to_string(&path).unwrap();
        for argument in [&path, &text] {
            let plan = run_with(
                "plan --chip tvp7002 --format json --modeline",
                &[argument],
                b"",
            );
            assert_eq!(plan.json()["mode"], "800x600@60", "{name}");
            let bringup = run_with("bringup --chip tvp7002 --sim", &[argument], b"").text();
            assert!(bringup.contains("800x600@60"), "{name}");
        }
    }
    let picked = sample("timings/xrandr.txt#1920x1080i");
    let plan = run_with(
        "plan --chip tvp7002 --format json --modeline",
        &[&picked],
        b"",
    );
    assert_eq!(plan.json()["mode"], "1920x1080i@60");
    run("plan --chip tvp7002 --modeline absent.txt").fails(2, "nor a file that exists");
}

#[test]
fn decode_and_diff_take_what_is_certain_and_load_takes_only_a_whole_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("driver.c");
    std::fs::write(folder.path().join("regs.h"), "#define PHASE 4").unwrap();
    let code = "#include \"regs.h\"\nvoid start(void) { put(1, 0x42); put(PHASE, 0x80); }\nvoid trim(int p) { put(PHASE, p); }";
    std::fs::write(&path, code).unwrap();
    let (whole, start) = (path.to_str().unwrap(), format!("{}#start", path.display()));

    let decoded = crate::run_with("decode --chip tvp7002 --format json", &[whole], b"").json();
    assert_eq!(crate::column(&decoded["registers"], "address"), [1]);
    assert!(decoded["notes"].to_string().contains("line 3 was left out"));
    crate::run_with("diff --chip tvp7002", &[whole, &start], b"").text();
    crate::run_with("load --chip tvp7002 --sim none", &[whole], b"").fails(2, "line 3");
    assert!(
        crate::run_with("load --chip tvp7002 --sim none", &[&start], b"")
            .text()
            .contains("Wrote and verified")
    );
}

#[test]
fn converters_that_are_off_for_a_green_source_are_no_fault() {
    let dump = b"08=00\n09=19\n0A=00\n0B=40\n0C=80\n0D=80\n0E=52\n10=5D\n15=04\n18=00\n1B=87\n1C=07\n1D=00\n2B=05";
    let decoded = crate::run_with("decode --chip tvp7002 --format json -", &[], dump).json();
    assert_eq!(decoded["findings"], serde_json::json!([]));
    assert!(decoded["notes"].to_string().contains("only green is sent"));
}
