//! The tool, run as a user runs it.

mod analyse;
mod decode;
mod formats;
mod layers;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod linux;
mod live;
mod microcode;
mod plan;
mod sources;
mod work;

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

const TOOL: &str = env!("CARGO_BIN_EXE_digitizer");

struct Run {
    code: i32,
    out: String,
    err: String,
}

/// Runs the tool with these words, then these whole arguments, and this standard input.
fn run_with(words: &str, more: &[&str], input: &[u8]) -> Run {
    finish(command(words).args(more), input)
}

fn command(words: &str) -> Command {
    let mut command = Command::new(TOOL);
    command
        .args(words.split_whitespace())
        .env_remove("CLICOLOR_FORCE")
        .env_remove("DIGITIZER_CHIP")
        .env_remove("DIGITIZER_BUS");
    command
}

fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The tool may stop reading early.
    child.stdin.take().unwrap().write_all(input).ok();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(
        !out.contains('\x1B') && !err.contains('\x1B'),
        "{command:?} printed an escape into a pipe"
    );
    Run {
        code: output.status.code().unwrap(),
        out,
        err,
    }
}

fn run(words: &str) -> Run {
    run_with(words, &[], b"")
}

impl Run {
    fn text(self) -> String {
        assert_eq!(self.code, 0, "{}", self.err);
        self.out
    }

    fn json(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    /// Standard output must be empty, or the failure as JSON.
    fn fails(self, code: i32, says: &str) {
        let as_json =
            serde_json::from_str::<Value>(&self.out).is_ok_and(|json| json["error"].is_string());
        assert!(
            self.code == code && (self.out.is_empty() || as_json) && self.err.contains(says),
            "exit {}: {}",
            self.code,
            self.err
        );
    }
}

fn json(words: &str) -> Value {
    run(&format!("{words} --format json")).json()
}

fn column(rows: &Value, key: &str) -> Vec<Value> {
    rows.as_array()
        .unwrap()
        .iter()
        .map(|row| row[key].clone())
        .collect()
}

fn mode_names(words: &str) -> Vec<String> {
    column(&json(words)["modes"], "name")
        .iter()
        .map(|name| name.as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn modes_lists_what_each_chip_takes() {
    assert_eq!(mode_names("modes").len(), 73);
    assert_eq!(mode_names("modes --chip THC7984").len(), 73);
    assert_eq!(mode_names("modes --chip tvp5010"), ["ntsc", "pal", "pal-m"]);
    let clocks = column(&json("modes --chip Tvp70025I")["modes"], "pixel_hz");
    assert_eq!(
        clocks.iter().filter_map(Value::as_u64).max(),
        Some(88_750_000)
    );
    assert!(run("modes").text().contains("CTA VIC 4   720p 720p60"));
}

#[test]
fn a_wrong_call_exits_2_and_says_why() {
    for (words, says) in [
        ("plan --chip tvp7002 --mode 720p06", "the nearest: 720p"),
        (
            "plan --chip tvp7002 --mode 1204x768@60",
            "the nearest: 1024x768@60",
        ),
        ("plan --chip tvp7002", "--mode or --modeline"),
        ("plan --mode vga", "--chip"),
        (
            "plan --chip tvp70025i --mode 1080p60",
            "cannot take 1920x1080@60: the PLL's pixel clock is 148.5 MHz, above the maximum of 90 MHz",
        ),
        (
            "plan --chip tvp70025i --mode vga --from uxga",
            "cannot take 1600x1200@60",
        ),
        (
            "plan --chip tvp7002 --mode vga --refclk 27",
            "with its unit",
        ),
        (
            "plan --chip tvp7002 --mode vga --refclk 50MHz",
            "above the maximum of 27 MHz",
        ),
        (
            "plan --chip tvp7002 --mode vga --address 0xB8",
            "0x5c or 0x5d",
        ),
        (
            "plan --chip tvp7002 --mode vga --input composite:1a",
            "--input does not apply",
        ),
        ("plan --chip tvp7002 --mode vga --port 0", "ports 1 to 3"),
        (
            "plan --chip tvp7002 --modeline 25.175",
            "hdisplay is missing",
        ),
        (
            "plan --chip thc7984 --mode vga --output ycbcr422",
            "converts no colours",
        ),
        (
            "plan --chip thc7984 --mode vga --oversample 3",
            "1, 2, 4 or 8",
        ),
        ("plan --chip tvp5010 --mode 480i", "takes no mode"),
        (
            "plan --chip tvp5010 --input svideo:1a,1b",
            "one pin of each converter",
        ),
        ("bringup --chip tvp7002", "--sim"),
        (
            "bringup --chip tvp5010 --sim secam",
            "there is no standard 'secam'",
        ),
    ] {
        run(words).fails(2, says);
    }
}

#[test]
fn every_example_in_the_help_that_needs_no_board_runs() {
    let commands = [
        "",
        "modes",
        "plan",
        "bringup",
        "watch",
        "dump",
        "get",
        "set",
        "decode",
        "microcode",
        "status",
        "identify",
        "load",
        "diff",
        "completions",
    ];
    for command in commands {
        let help = run(&format!("{command} --help")).text();
        let examples: Vec<&str> = help
            .lines()
            .filter_map(|line| line.strip_prefix("  digitizer "))
            .collect();
        assert!(!examples.is_empty(), "{command}");
        for example in examples.iter().filter(|example| {
            !example.contains("/dev/")
                && !example.contains("board.txt")
                && !example.contains(".png")
        }) {
            let (words, quoted) = example.split_once('\'').unwrap_or((example, ""));
            let more: Vec<&str> = quoted.split_terminator('\'').collect();
            assert!(!run_with(words, &more, b"").text().is_empty(), "{example}");
        }
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Command::new(TOOL)
        .arg("modes")
        .stdout(writer)
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
