//! `--bus`, on a stand-in for Linux's i2c-dev that is preloaded into the tool.

use crate::{Run, column, command, finish, run};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::{fs, time::Instant};
use tempfile::TempDir;

static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fake_i2c.so");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tool/fake_i2c.c");
    let mut compiler = Command::new("cc");
    compiler
        .args(["-shared", "-fPIC", source, "-ldl", "-o"])
        .arg(&library);
    assert!(
        compiler
            .status()
            .expect("these tests need a C compiler")
            .success()
    );
    library
});

/// A number that no real bus has.
const BUS: &str = "999999";

/// One chip, which keeps its registers from one command to the next. Its source is 720p60.
struct Bench(TempDir);

impl Bench {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// `faults` are the stand-in's variables, without their prefix. The chip is a TVP7002 unless
    /// `words` name another.
    fn command(&self, faults: &[(&str, &str)], words: &str) -> Command {
        let mut command = command(words);
        command
            .current_dir(&self.0)
            .env("LD_PRELOAD", &*LIBRARY)
            .env("FAKE_I2C_PATH", format!("/dev/i2c-{BUS}"))
            .env("FAKE_I2C_STATE", "chip.bin")
            .env("FAKE_I2C_LOG", "log")
            .env("DIGITIZER_CHIP", "tvp7002")
            .env("DIGITIZER_BUS", BUS)
            .envs(
                faults
                    .iter()
                    .map(|(name, value)| (format!("FAKE_I2C_{name}"), value)),
            );
        command
    }

    fn run(&self, faults: &[(&str, &str)], words: &str) -> Run {
        finish(&mut self.command(faults, words), b"")
    }

    fn save(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn registers(&self) -> Vec<u8> {
        fs::read(self.0.path().join("chip.bin")).unwrap()[..256].to_vec()
    }

    /// How many transfers have carried data to the chip since the last call.
    fn writes(&self) -> usize {
        let log = fs::read_to_string(self.0.path().join("log")).unwrap_or_default();
        self.save("log", "");
        let has_data = |line: &&str| {
            line.starts_with('w') && line.split(' ').nth(2).is_some_and(|word| word.len() == 2)
        };
        log.lines().filter(has_data).count()
    }
}

#[test]
fn every_kind_of_adapter_leaves_the_same_registers() {
    let outcome = |faults: &[(&str, &str)], flags: &str| {
        let bench = Bench::new();
        let report = bench
            .run(faults, &format!("bringup --format json {flags}"))
            .json();
        assert_eq!(
            (&report["mode"], &report["verified"]),
            (&json!("1280x720@60"), &json!(true))
        );
        bench.registers()
    };
    let plain = outcome(&[], &format!("--bus /dev/i2c-{BUS}"));
    // Table 4: a divider of 1650, the medium VCO range and a charge pump of 4.
    assert_eq!(plain[1..4], [0x67, 0x20, 0xA0]);
    assert_eq!(outcome(&[("SMBUS", "1")], &format!("--bus {BUS}")), plain);
    assert_eq!(outcome(&[("SMBUS", "1")], "--split-reads"), plain);
    assert_eq!(outcome(&[("SMBUS", "2")], ""), plain);
    assert_eq!(
        outcome(
            &[("MAX_MSGS", "1"), ("MAX_LEN", "2")],
            "--split-reads --single-register"
        ),
        plain
    );
}

#[test]
fn a_short_transfer_fails_and_spoils_nothing() {
    for transfer in ["1", "2"] {
        let bench = Bench::new();
        bench
            .run(&[("SHORT", transfer)], "set vco_range=medium")
            .fails(1, "stopped short");
        assert_eq!((bench.registers()[3], bench.writes()), (0xA8, 0));
    }
}

#[test]
fn a_register_that_does_not_read_back_exits_1() {
    for words in [
        "set vco_range=low",
        "load pll.txt",
        "bringup",
        "bringup --set charge_pump=1",
    ] {
        let bench = Bench::new();
        bench.save("pll.txt", "0x03 0x58");
        bench
            .run(&[("STUCK", "3")], words)
            .fails(1, "03h pll_control reads back A8h");
    }
}

#[test]
fn each_errno_has_its_own_advice() {
    let bench = Bench::new();
    for errno in ["ENXIO", "EREMOTEIO", "EIO", "ETIMEDOUT", "ENODEV", "EPROTO"] {
        bench
            .run(&[("NACK", errno)], "dump --address high")
            .fails(1, "supplies, that its reset");
    }
    for (fault, says) in [
        (("FAIL", "EAGAIN 1"), "lost arbitration"),
        (("FAIL", "EBUSY 1"), "stayed busy"),
        (("FAIL", "ESHUTDOWN 1"), "Plug it in again"),
        (("MAX_LEN", "8"), "--single-register"),
        (("MAX_MSGS", "1"), "--split-reads"),
        (
            ("BOUND", "1"),
            "/sys/bus/i2c/devices/999999-005c/driver/unbind",
        ),
    ] {
        bench.run(&[fault], "dump").fails(1, says);
    }
    for smbus in ["0", "1"] {
        let forced = bench.run(&[("BOUND", "1"), ("SMBUS", smbus)], "get divider --force");
        assert_eq!(forced.text(), "divider = 1650\n");
    }
}

#[test]
fn watch_goes_on_after_a_bus_error_and_keeps_the_clocks_time() {
    // The first falls in `init`, and the second among the polls.
    for fault in ["EAGAIN 2", "EIO 18 20"] {
        let start = Instant::now();
        let text = Bench::new()
            .run(&[("FAIL", fault)], "watch --duration 1 --format json")
            .text();
        let events: Value = text
            .lines()
            .map(|line| line.parse::<Value>().unwrap())
            .collect();
        let mut kinds = column(&events, "event");
        kinds.sort_by_key(Value::to_string);
        assert_eq!(
            kinds,
            ["bus_error", "bus_recovered", "signal_found"],
            "{fault}"
        );
        let times = column(&events, "time_ms");
        assert!(
            times
                .iter()
                .all(|time| u128::from(time.as_u64().unwrap()) <= start.elapsed().as_millis())
        );
    }
    let absent = Bench::new().run(&[], "watch --address high");
    assert!(
        absent.code == 1 && absent.err.contains("no answer"),
        "{}",
        absent.err
    );
}

#[test]
fn watch_keeps_the_users_settings_through_a_reset() {
    let bench = Bench::new();
    // A whole dump covers the registers by which the driver notices a reset.
    bench.run(&[], "bringup --set phase=5").text();
    bench.save("tuned.txt", bench.run(&[], "dump").text());
    let mut watch = bench.command(
        &[],
        "watch --duration 2 --format json --load tuned.txt --set divider=1700",
    );
    let mut watch = watch
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut kinds = Vec::new();
    for line in BufReader::new(watch.stdout.take().unwrap()).lines() {
        kinds.push(line.unwrap().parse::<Value>().unwrap()["event"].clone());
        if kinds.len() == 1 {
            fs::remove_file(bench.0.path().join("chip.bin")).unwrap();
        }
    }
    assert!(watch.wait().unwrap().success());
    assert_eq!(kinds, ["signal_found", "restored"]);
    assert_eq!(bench.registers()[1..5], [0x6A, 0x40, 0xA0, 5 << 3]);
}

#[test]
fn a_saved_dump_loads_into_a_fresh_chip() {
    let (tuned, fresh) = (Bench::new(), Bench::new());
    tuned.run(&[], "bringup --mode xga --set phase=9").text();
    fresh.save("tuned.txt", tuned.run(&[], "dump").text());
    assert_eq!(
        fresh.run(&[], "load tuned.txt --format json").json()["verified"],
        true
    );
    assert_eq!(fresh.registers(), tuned.registers());
    assert_eq!(fresh.registers()[1..5], [0x54, 0x00, 0x58, 9 << 3]);
}

#[test]
fn what_is_refused_or_only_reads_writes_nothing() {
    let bench = Bench::new();
    bench.save("code.bin", [1, 2, 3]);
    bench.save("bad.txt", "0x04 0x10\n0x19 0xff\n");
    bench.save("bright.txt", "0x09 0x8b\n");
    let status = bench.run(&[], "status --format json").json();
    assert_eq!(
        (&status["signal"]["lines"], &status["mode"]),
        (&json!(750), &json!("1280x720@60"))
    );
    assert_eq!(
        bench
            .run(&[("SOURCE", "6d")], "status --format json")
            .json()["signal"],
        Value::Null
    );
    bench.run(&[], "load bad.txt").fails(2, "reserved code");
    bench
        .run(&[], "bringup --load bad.txt")
        .fails(2, "reserved code");
    bench
        .run(&[], "watch --set phase=32")
        .fails(2, "takes 0 to 31");
    bench
        .run(&[], "bringup --picture out.png")
        .fails(2, "--picture needs --sim");
    for words in [
        "bringup",
        "watch",
        "set brightness=1",
        "load bright.txt",
        "microcode code.bin",
    ] {
        bench
            .run(&[], &format!("{words} --chip tvp5010"))
            .fails(1, "reads as a TVP7002");
    }
    assert_eq!(bench.writes(), 0);
    bench
        .run(&[], "set brightness=1 --chip tvp5010 --force")
        .text();
    assert_eq!(bench.writes(), 1);
}

#[test]
fn a_tvp700x_that_is_running_is_not_taken_for_a_tvp5010_either() {
    let bench = Bench::new();
    bench.run(&[], "bringup").text();
    bench
        .run(&[], "bringup --chip tvp5010")
        .fails(1, "reads as a TVP7002");
}

#[test]
fn a_tvp5010_gets_its_microcode_in_one_message() {
    let (bench, chip) = (Bench::new(), ("CHIP", "tvp5010"));
    let image: Vec<u8> = (0..=255).collect();
    bench.save("code.bin", &image);
    // This input puts 02h, a TVP7002's revision, into register 00h.
    let words = "bringup --chip tvp5010 --microcode code.bin --input composite:1b --format json";
    for _ in 0..2 {
        assert_eq!(bench.run(&[chip], words).json()["mode"], "ntsc");
        assert_eq!(bench.registers()[0], 0x02);
    }
    assert_eq!(
        fs::read(bench.0.path().join("chip.bin")).unwrap()[257..513],
        image
    );
    bench
        .run(&[chip, ("SMBUS", "1")], words)
        .fails(1, "Microcode has to go in one message");
    bench
        .run(&[chip, ("SMBUS", "1")], "bringup --chip tvp5010")
        .text();
}

#[test]
fn the_command_line_overrides_the_environment() {
    let report = Bench::new()
        .run(&[], "bringup --chip thc7984 --sim xga --format json")
        .json();
    assert_eq!(report["chip"], "thc7984");
    run("dump --chip tvp7002 --sim xga --bus 999999").fails(2, "--sim cannot be used with --bus");
}

#[test]
fn watch_ends_and_says_so_when_its_adapter_is_unplugged() {
    let run = Bench::new().run(&[("UNPLUG", "30")], "watch --duration 20");
    assert_eq!(run.code, 1);
    assert!(run.err.contains("can come back under another number"));
}
