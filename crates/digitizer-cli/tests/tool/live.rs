//! The commands that reach a chip.

use crate::{column, json, mode_names, run, run_with};
use serde_json::{Value, json};

#[test]
fn the_main_job_probes_measures_and_sets() {
    let report = json("bringup --chip tvp7002 --sim 720p60 --signal ypbpr");
    assert_eq!(
        (&report["mode"], &report["signal"]["lines"]),
        (&json!("1280x720@60"), &json!(750))
    );
    assert_eq!(report["bus"][0], json!({"write": [0], "read": [2]}));
    let text = run("bringup --chip tvp7002 --sim 720p60 --signal ypbpr").text();
    assert!(
        ["750 lines", "1280x720@60", "divider", "bytes"]
            .iter()
            .all(|part| text.contains(part)),
        "{text}"
    );
}

#[test]
fn every_mode_comes_up_or_is_refused_with_the_reason() {
    for chip in ["tvp7002", "tvp70025i", "thc7984"] {
        let supported = mode_names(&format!("modes --chip {chip}"));
        for name in mode_names("modes") {
            let outcome = run(&format!(
                "bringup --chip {chip} --sim {name} --refclk 27MHz --format json"
            ));
            if !supported.contains(&name) {
                outcome.fails(
                    1,
                    &format!("the source is {name}, which the TVP70025I cannot take"),
                );
                continue;
            }
            let (warned, report) = (outcome.err.contains(&name), outcome.json());
            assert!(
                report["mode"] == name || report["ambiguous"] == true && warned,
                "{chip}: {name}"
            );
        }
    }
}

#[test]
fn the_user_can_settle_what_the_chip_cannot() {
    let unsure = run("bringup --chip thc7984 --sim 720p50");
    assert!(
        unsure
            .err
            .contains("cannot tell 1280x720@60 from 1280x720@50. There is no line rate"),
        "{}",
        unsure.err
    );
    for help in [
        "--line-rate 37.5kHz",
        "--prefer 720p50",
        "--veto 720p60",
        "--mode 720p50",
    ] {
        assert_eq!(
            json(&format!("bringup --chip thc7984 --sim 720p50 {help}"))["mode"],
            "1280x720@50"
        );
    }
    assert_eq!(
        json("bringup --chip tvp7002 --sim cvt:1600x1000@60 --refclk 27MHz")["candidates"][0]["h_total"],
        2128
    );
}

#[test]
fn the_tvp5010_reports_each_standard() {
    for standard in ["ntsc", "pal", "pal-m"] {
        for setup in [
            "",
            "--input svideo:2b,1a --output ycbcr411 --address high",
            "--input external:9",
        ] {
            assert_eq!(
                json(&format!("bringup --chip tvp5010 --sim {standard} {setup}"))["mode"],
                standard
            );
        }
    }
}

#[test]
fn the_bus_options_reach_the_wire() {
    let report = json(
        "bringup --chip tvp7002 --sim vga --port 3 --address 0x5d --split-reads --single-register",
    );
    let shapes = report["bus"]
        .as_array()
        .unwrap()
        .iter()
        .map(|transfer| ["write", "read"].map(|key| transfer[key].as_array().unwrap().len()));
    assert!(
        shapes
            .into_iter()
            .all(|shape| matches!(shape, [1 | 2, 0] | [0, 1]))
    );
    assert_eq!(report["address"], 0x5D);
}

#[test]
fn no_signal_and_no_device_exit_1_and_say_what_to_check() {
    for chip in ["tvp7002", "tvp70025i", "thc7984", "tvp5010"] {
        run(&format!("bringup --chip {chip} --sim none")).fails(1, "timed out with no signal");
    }
    if cfg!(target_os = "linux") {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("i2c-1");
        let open = || run_with("dump --chip tvp7002 --bus", &[path.to_str().unwrap()], b"");
        open().fails(1, "modprobe i2c-dev");
        std::fs::write(&path, "").unwrap();
        open().fails(1, "Check that it is an I2C bus");
    }
}

#[test]
fn watch_prints_each_event() {
    let text = run("watch --chip tvp70025i --sim 720p60,1080i60,1080p60,none,480p --signal ypbpr --format json").text();
    let events: Value = text
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap())
        .collect();
    assert_eq!(
        column(&events, "event"),
        [
            "signal_found",
            "mode_changed",
            "unsupported",
            "signal_lost",
            "signal_found"
        ]
    );
    assert_eq!(events[1]["mode"], "1920x1080i@60");
    assert!(
        run("watch --chip tvp5010 --sim ntsc,pal")
            .text()
            .contains("mode changed   pal")
    );
}

#[test]
fn dump_prints_i2cdumps_table() {
    let text = run("dump --chip tvp7002 --sim none").text();
    let rows: Vec<&str> = text.lines().collect();
    assert_eq!(
        rows[0],
        "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef"
    );
    assert_eq!(
        rows[1],
        "00: 02 67 20 a8 80 32 20 20 00 00 00 80 80 80 5b 2e    ?g ??2  ...???[."
    );
    assert_eq!(
        rows[6],
        "50: ab f3 00 10 55 fc 78 f1 88 fe 00 10 XX XX XX XX    ??.?U?x???.?XXXX"
    );
    assert_eq!(
        column(
            &json("dump --chip tvp5010 --sim none")["registers"],
            "address"
        ),
        [0x80, 0x81, 0x82, 0x83, 0x84]
    );
}

#[test]
fn get_and_set_go_by_name() {
    assert_eq!(
        run("get --chip tvp7002 --sim none PllControl.VCO-range charge_pump").text(),
        "pll_control.vco_range = medium\npll_control.charge_pump = 5\n"
    );
    let values = |words| column(&json(words)["registers"], "value");
    assert_eq!(
        values("get --chip tvp7002 --sim none 0x17 11h"),
        [0x03, 0x20]
    );
    assert_eq!(
        values(
            "set --chip tvp7002 --sim none vco_range=low phase=3 0x17=0x02 vsync_alignment.samples -1"
        ),
        [0x68, 0x18, 0x02, 0xFF]
    );
    assert_eq!(
        values("set --chip thc7984 --sim none automatic_port=off input_select.port=one"),
        [0x0C; 2]
    );
    // The reserved bits are put right on the way.
    assert_eq!(
        values("set --chip thc7984 --sim none drive_strength.clock=strong fine_filter.step=3"),
        [0x56, 0xA3]
    );
    assert_eq!(
        values("set --chip tvp5010 --sim none brightness=139"),
        [139]
    );
    for (words, says) in [
        (
            "get --chip tvp7002 --sim none pll_contrl",
            "the nearest: pll_control",
        ),
        (
            "get --chip tvp7002 --sim none vco_rnage",
            "the nearest: pll_control.vco_range",
        ),
        ("get --chip tvp7002 --sim none lines", "could be any of"),
        ("get --chip tvp5010 --sim none brightness", "write-only"),
        ("set --chip tvp7002 --sim none revision=3", "read-only"),
        (
            "set --chip tvp70025i --sim none vco_range=high",
            "reserved on this chip",
        ),
        ("set --chip tvp70025i --sim none 0x3e=0", "Write 04h"),
        ("set --chip tvp7002 --sim none 17=2", "0x17"),
        ("set --chip tvp7002 --sim none phase=32", "takes 0 to 31"),
        ("set --chip tvp7002 --sim none phase", "has no value"),
        (
            "set --chip tvp7002 --sim none vco_range=hihg",
            "the nearest: high",
        ),
        ("set --chip tvp7002 --sim none 0x29=0", "reserved bits"),
        ("set --chip tvp7002 --sim none 0x19=0xFF", "reserved code"),
        ("set --chip tvp7002 --sim none 0x5c=0", "no register"),
        (
            "set --chip thc7984 --sim none input_select.port=one",
            "the chip owns",
        ),
        ("set --chip tvp5010 --sim none coring=1", "set them all"),
    ] {
        run(words).fails(2, says);
    }
}

#[test]
fn microcode_is_loaded_within_linuxs_limit() {
    let load = |chip: &str, bytes: usize| {
        run_with(
            &format!("microcode --chip {chip} --sim none --format json -"),
            &[],
            &vec![0x5A; bytes],
        )
    };
    assert_eq!(load("tvp5010", 8191).json()["bytes"], 8191);
    load("tvp5010", 8192).fails(2, "8,191 bytes");
    load("tvp5010", 0).fails(2, "empty");
    load("tvp7002", 1).fails(2, "only the TVP5010");
}

#[test]
fn watch_and_status_name_the_count_that_wavers() {
    for (chip, kind, count, key) in [
        ("tvp7002", "lines-wander", "the line count", "lines"),
        ("tvp7002", "long-line", "the line rate", "line_rate"),
        ("thc7984", "wrong-scan", "the scan", "scan"),
    ] {
        let source = format!("--chip {chip} --sim 1024x768@60 --unsteady {kind}");
        let watched = run(&format!("watch {source} --duration 10")).text();
        assert!(
            watched.contains(&format!("unsteady       {count}")),
            "{watched}"
        );
        assert!(
            watched.contains("1024x768@60") && watched.lines().count() <= 4,
            "{watched}"
        );
        let status = run(&format!("status {source} --after-bringup --format json")).json();
        assert_eq!(
            (&status["mode"], &status["unsteady"]),
            (&json!("1024x768@60"), &json!([key]))
        );
    }
    let steady = run("status --chip tvp7002 --sim 1024x768@60 --after-bringup --format json");
    assert_eq!(steady.json()["unsteady"], json!([]));
}
