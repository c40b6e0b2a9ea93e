//! `plan`, and its exports, each run by the program that it is for.

use crate::{json, run, run_with};
use serde_json::json;
use std::path::Path;
use std::process::Command;

const PLANS: [&str; 4] = [
    "plan --chip tvp7002 --mode 1080i60 --signal ypbpr --from unknown --address high",
    "plan --chip thc7984 --mode xga",
    "plan --chip tvp5010 --input svideo:1a,2a",
    "plan --chip tvp7002 --mode vga --from vga",
];

/// The plan's bus address, and its writes as lines of register and value.
fn expected(plan: &str) -> (u64, Vec<String>) {
    let report = json(plan);
    let pairs = report["writes"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|write| {
            let bytes = write["bytes"]
                .as_array()
                .unwrap()
                .iter()
                .map(|byte| byte.as_u64().unwrap());
            (write["register"].as_u64().unwrap()..)
                .zip(bytes)
                .map(|(register, value)| format!("{register:02x}{value:02x}"))
        });
    (report["address"].as_u64().unwrap(), pairs.collect())
}

fn export(plan: &str, format: &str) -> String {
    run(&format!("{plan} --export {format}")).text()
}

fn output(command: &mut Command) -> Vec<String> {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(str::to_owned)
        .collect()
}

#[test]
fn the_writes_are_the_drivers_own() {
    // Tables 4 and 8.
    let change = json(
        "plan --chip tvp7002 --mode 1080i60 --from 720p60 --signal ypbpr --output ycbcr422-embedded",
    );
    assert_eq!(
        change["writes"],
        json!([
            {"register": 0x01, "bytes": [0x89, 0x80, 0x98]},
            {"register": 0x07, "bytes": [44]},
            {"register": 0x40, "bytes": [0x07, 0x01, 0x8B, 0x08, 0x02, 0x02, 0x16, 0x17]},
        ])
    );
    assert_eq!(
        json("plan --chip tvp7002 --mode vga --from vga")["writes"],
        json!([])
    );
}

#[test]
fn a_modeline_plans_as_its_mode_and_its_name_goes_nowhere() {
    let modeline =
        r#"Modeline "$(reboot) */" 74.25 1280 1390 1430 1650 720 725 730 750 +hsync +vsync"#;
    for format in ["--format json", "--export i2cset", "--export c"] {
        let words = format!("plan --chip tvp7002 --signal ypbpr {format}");
        assert_eq!(
            run_with(&words, &["--modeline", modeline], b"").text(),
            run(&format!("{words} --mode 720p60")).text()
        );
    }
}

#[test]
fn the_text_gives_reasons_and_draws_the_line() {
    let text = run("plan --chip tvp7002 --mode vga").text();
    let row = |name: &str| {
        text.lines()
            .find(|line| line.starts_with(&format!("  {name}")) && line.contains('|'))
            .unwrap()
    };
    for (name, span) in [
        ("sync", "0 to 96"),
        ("back porch", "96 to 144"),
        ("clamp", "102 to 118"),
        ("ALC", "120 to 136"),
        ("picture", "144 to 784"),
    ] {
        assert!(row(name).ends_with(span), "{text}");
    }
    assert!(text.contains("it holds 25.175 MHz"));
}

#[test]
#[cfg(unix)]
fn the_scripts_run() {
    // Shell functions stand in for i2c-tools, and print what each would send.
    let tools = r#"
        i2cset() { [ "$1 $2" = "-y 7" ]; [ $(($3)) = "$ADDRESS" ]; printf '%02x%02x\n' "$4" "$5"; }
        i2ctransfer() {
            [ "$1 $2" = "-y 7" ]; [ "$3" = "$(printf 'w%d@%#x' $(($# - 3)) "$ADDRESS")" ]
            register=$(($4)); shift 4
            for value; do printf '%02x%02x\n' $register "$value"; register=$((register + 1)); done
        }
    "#;
    for (plan, format) in PLANS
        .into_iter()
        .flat_map(|plan| [(plan, "i2cset"), (plan, "i2ctransfer")])
    {
        let (address, pairs) = expected(plan);
        let script = format!("{tools}{}", export(plan, format));
        assert_eq!(
            output(
                Command::new("sh")
                    .args(["-c", &script, "setup", "7"])
                    .env("ADDRESS", address.to_string())
            ),
            pairs
        );
    }
}

#[test]
#[cfg(unix)]
fn the_c_table_compiles() {
    let folder = tempfile::tempdir().unwrap();
    for plan in PLANS {
        let chip = plan.split(' ').nth(2).unwrap();
        let main = format!(
            "#include <stdio.h>\nint main(void) {{ for (int i = 0; i < {}_SETUP_COUNT; i++) printf(\"%02x%02x\\n\", {chip}_setup[i][0], {chip}_setup[i][1]); }}\n",
            chip.to_uppercase()
        );
        let (source, program) = (folder.path().join("setup.c"), folder.path().join("setup"));
        std::fs::write(&source, export(plan, "c") + &main).unwrap();
        output(
            Command::new("cc")
                .args(["-std=c99", "-pedantic", "-Wall", "-Werror", "-o"])
                .args([&program, &source]),
        );
        assert_eq!(
            output(&mut Command::new(Path::new(&program))),
            expected(plan).1
        );
    }
}

#[test]
fn the_readmemh_file_replays_into_the_simulator() {
    use embedded_hal::i2c::I2c;
    let chip = digitizer_sim::Tvp7002::new();
    let text = export(
        "plan --chip tvp7002 --mode 1080i60 --signal ypbpr --output ycbcr422-embedded",
        "readmemh",
    );
    for word in text.lines().filter(|line| !line.starts_with("//")) {
        chip.bus()
            .write(0x5C, &u16::from_str_radix(word, 16).unwrap().to_be_bytes())
            .unwrap();
    }
    assert_eq!(
        (chip.divider(), chip.active_window(), chip.register(0x17)),
        (2200, (0x0107, 0x088B), 0x02)
    );
    assert_eq!(chip.violations().next(), None);
}

#[test]
fn the_reasons_follow_the_plan() {
    let mda = [
        "--modeline",
        "16.257 720 738 873 882 350 350 366 370 +hsync -vsync",
    ];
    for (words, more, name, says) in [
        // TI's 4:4:4 setting for VGA is 146, and table 8's 4:2:2 one for 720p is 327.
        (
            "tvp7002 --mode vga",
            &[][..],
            "active window",
            "144 of sync and back porch, and 2 of delay",
        ),
        (
            "tvp7002 --mode 720p60 --signal ypbpr --output ycbcr422",
            &[],
            "active window",
            "300 of sync and back porch, and 27 of delay",
        ),
        (
            "tvp7002 --mode 480i --signal ypbpr --output ycbcr422-embedded",
            &[],
            "vertical blanking",
            "BT.656",
        ),
        (
            "tvp7002 --mode 240p --signal rgbs",
            &[],
            "coast",
            "consoles",
        ),
        (
            "tvp7002 --mode snes-pal",
            &[],
            "samples a pixel",
            "below the minimum of 12 MHz",
        ),
        ("tvp7002", &mda, "samples a pixel", "back porch"),
        (
            "tvp7002 --mode vga --oversample 2",
            &[],
            "samples a pixel",
            "--oversample",
        ),
        ("thc7984", &mda, "clamp", "leading edge"),
        (
            "thc7984 --mode vga --output rgb444-ddr",
            &[],
            "output clock phase",
            "DDR",
        ),
    ] {
        let plan = run_with(&format!("plan --format json --chip {words}"), more, b"").json();
        let mut settings = plan["settings"].as_array().unwrap().iter();
        let setting = settings.find(|setting| setting["name"] == name).unwrap();
        assert!(
            setting["reason"].as_str().unwrap().contains(says),
            "{words}: {setting}"
        );
    }
}
