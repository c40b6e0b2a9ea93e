//! Whole values, files of settings, and the command line's manners.

use crate::{column, json, run, run_with};
use serde_json::{Value, json};

#[test]
fn whole_values_go_by_name() {
    let set = |flags: &str| {
        column(
            &json(&format!("set --sim none --chip {flags}"))["registers"],
            "value",
        )
    };
    assert_eq!(set("tvp7002 divider=1344"), [0x54, 0x00]);
    assert_eq!(set("thc7984 Divider=1344"), [0x05, 0x40]);
    // The fine offset is in offset binary, with its two low bits in 1Dh.
    assert_eq!(set("tvp7002 blue_offset=-511"), [0x00, 0x01]);
    assert_eq!(set("thc7984 red_offset=-1"), [0x01, 0xFF]);
    assert_eq!(
        run("get --chip tvp7002 --sim 720p60 --after-bringup lines_per_frame").text(),
        "lines_per_frame = 750\n"
    );
    assert_eq!(
        json("get --chip thc7984 --sim xga --after-bringup de_width")["values"],
        json!({"de_width": 1024})
    );
    for (words, says) in [
        ("divider=4096", "takes 0 to 4095"),
        ("red_offset=-513", "takes -512 to 511"),
        ("lines_per_frame=1", "read-only"),
        ("divder=1", "the nearest: divider"),
    ] {
        run(&format!("set --chip tvp7002 --sim none {words}")).fails(2, says);
    }
}

#[test]
fn no_whole_value_hides_a_register_or_a_field() {
    for (chip, wholes) in [
        (
            "tvp7002",
            "divider avid_start avid_stop lines_per_frame clocks_per_line green_offset green_blank_level",
        ),
        (
            "thc7984",
            "divider de_start de_width vertical_period line_period green_gain green_offset",
        ),
    ] {
        let values = json(&format!("get --chip {chip} --sim none {wholes}"))["values"].clone();
        let registers = json(&format!("get --chip {chip} --sim none"))["registers"].clone();
        for name in wholes.split(' ') {
            let has = |row: &Value| row["name"] == name || row["fields"].get(name).is_some();
            assert!(
                values[name].is_i64() && !registers.as_array().unwrap().iter().any(has),
                "{chip}: {name}"
            );
        }
    }
}

/// The last value that `bringup` wrote to a register.
fn last_written(report: &Value, register: u64) -> Option<u64> {
    column(&report["bus"], "write")
        .iter()
        .rev()
        .find_map(|bytes| {
            let offset = register.checked_sub(bytes[0].as_u64()?)?;
            bytes[offset as usize + 1].as_u64()
        })
}

#[test]
fn settings_go_on_top_of_every_chips_own() {
    let report = json("bringup --chip tvp7002 --sim xga --set charge_pump=2");
    // Table 4 has 58h for this mode: the VCO range stays the driver's.
    assert_eq!(last_written(&report, 0x03), Some(0x50));
    let report =
        json("bringup --chip thc7984 --sim xga --set divider=1350 --set fine_filter.step=3");
    assert_eq!(last_written(&report, 0x03), Some(1350 % 256));
    let report = json("bringup --chip tvp5010 --sim pal --set brightness=139,coring=1");
    assert_eq!(last_written(&report, 0x09), Some(139));
    let events =
        run("watch --chip tvp7002 --sim xga,720p60 --set divider=1700 --set charge_pump=1").text();
    assert!(
        events.lines().count() == 2 && events.contains("mode changed"),
        "{events}"
    );
}

#[test]
fn every_chips_own_dump_loads() {
    for flags in ["tvp7002", "tvp70025i", "thc7984"] {
        for state in ["", "--after-bringup"] {
            let flags = format!("--chip {flags} --sim xga --refclk 27MHz");
            let dump = run(&format!("dump {flags} {state}")).text();
            for words in ["load -", "load - --after-bringup"] {
                let report = run_with(
                    &format!("{words} {flags} --format json"),
                    &[],
                    dump.as_bytes(),
                )
                .json();
                assert_eq!(report["verified"], true);
            }
            if !state.is_empty() {
                run_with(&format!("bringup {flags} --load -"), &[], dump.as_bytes()).text();
            }
        }
    }
    let load = |flags: &str, file: &str| {
        run_with(
            &format!("load - --sim none --format json {flags}"),
            &[],
            file.as_bytes(),
        )
    };
    assert_eq!(
        load("--chip tvp5010", "0x09 0x8b").json()["verified"],
        false
    );
    load("--chip tvp7002", "0x37 0x01").fails(2, "holds no setting");
    load("--chip tvp7002", "0x00 0x21\n0x04 0x80").fails(2, "revision 21h");
    load("--chip tvp70025i", "0x03 0xd8").fails(2, "--force");
    load("--chip tvp70025i --force", "0x03 0xd8").json();
}

#[test]
fn a_whole_value_in_saved_text_is_not_dropped_silently() {
    let saved = run("get --chip tvp7002 --sim none divider pll_control").text();
    let outcome = run_with("load --chip tvp7002 --sim none -", &[], saved.as_bytes());
    assert!(
        outcome.err.contains("line 1 gives a whole value"),
        "{}",
        outcome.err
    );
}

#[test]
fn diff_names_the_fields() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "0x01 0x54\n0x02 0x00\n0x03 0x59\n0x05 0x06\n").unwrap();
    let diff = |flags: &str, a: &str| {
        run_with(
            &format!("diff --chip tvp7002 {flags} -"),
            &[file.path().to_str().unwrap()],
            a.as_bytes(),
        )
    };
    let a = "0x01 0x67\n0x02 0x20\n0x03 0x98\n0x04 0x80\n";
    let report = diff("--format json", a).json();
    let last = &report["differences"].as_array().unwrap()[2..];
    assert_eq!(column(&json!(last), "field"), ["vco_range", "reserved"]);
    assert_eq!(
        (&last[0]["a"], &last[0]["b"]),
        (&json!("medium"), &json!("low"))
    );
    assert_eq!(
        report["values"],
        json!([{"name": "divider", "a": 1650, "b": 1344}])
    );
    assert_eq!(
        (&report["only_in_a"], &report["only_in_b"]),
        (&json!([4]), &json!([5]))
    );
    assert!(diff("", a).text().contains("medium -> low"));
    assert!(diff("", "0x01 0x54").text().contains("No field differs"));
    run("diff --chip tvp7002 - -").fails(2, "only one");
}

#[test]
fn a_flag_with_no_effect_is_hidden_and_gets_a_warning() {
    for command in ["dump", "get", "set", "load", "status"] {
        let help = run(&format!("{command} --help")).text();
        assert!(
            help.contains("--address")
                && !help.contains("--oversample")
                && !help.contains("--output"),
            "{help}"
        );
    }
    for (words, flag) in [
        (
            "get --chip tvp7002 --sim vga --oversample 2",
            "--oversample",
        ),
        ("dump --chip tvp7002 --sim vga --force", "--force"),
        (
            "bringup --chip tvp7002 --sim xga --mode xga --prefer vga",
            "--prefer",
        ),
        ("bringup --chip tvp7002 --sim xga --decimal", "--decimal"),
        (
            "bringup --chip tvp5010 --sim pal --split-reads",
            "--split-reads",
        ),
    ] {
        let outcome = run(words);
        assert!(
            outcome.code == 0
                && outcome
                    .err
                    .starts_with(&format!("warning: {flag} has no effect")),
            "{words}: {}",
            outcome.err
        );
    }
    assert_eq!(
        run("get --chip tvp7002 --sim xga --oversample 2 --after-bringup").err,
        ""
    );
}

#[test]
fn a_failure_is_json_too() {
    for (words, code, says) in [
        (
            "bringup --chip tvp7002 --sim none --format json",
            1,
            "no signal",
        ),
        (
            "get --chip tvp7002 --sim none nothing --format json",
            2,
            "no register or field",
        ),
        ("--format=JSON plan --chip tvp9999", 2, "tvp9999"),
    ] {
        let outcome = run(words);
        let failure: Value = outcome.out.parse().unwrap();
        assert!(
            failure["exit_code"] == code && failure["error"].as_str().unwrap().contains(says),
            "{failure}"
        );
        outcome.fails(code, says);
    }
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        let script = run(&format!("completions {shell}")).text();
        assert!(
            script.contains("bringup") && script.contains("catalogue"),
            "{shell}"
        );
    }
}
