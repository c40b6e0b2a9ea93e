//! Flash, RAM and stack, from linked Cortex-M0 programs that also run under QEMU.

use crate::{Budgets, Result};
use object::{Object, ObjectSection, ObjectSymbol};
use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, Output};

const TARGET: &str = "thumbv6m-none-eabi";

/// The peers' `.text` and `.rodata` at `-Os`, without their I2C layer or libgcc.
const PEERS: [(&str, &str); 3] = [
    ("tvp7002 fixed", "OSSC's chip code 1,350"),
    ("tvp7002 small 7", "Linux 2,760"),
    ("tvp7002 small 41", "OSSC 5,421"),
];

/// Each chip's jobs. The TVP70025I shares the TVP7002's code, and is measured for the first three.
const JOBS: [&str; 10] = [
    "fixed",
    "detect",
    "follow",
    "listed 7",
    "listed 41",
    "follow any",
    "monitor poll",
    "monitor",
    "small 7",
    "small 41",
];
const CHIPS: [(&str, usize); 4] = [
    ("tvp7002", 10),
    ("tvp70025i", 3),
    ("thc7984", 8),
    ("tvp5010", 3),
];

/// What names the compiler's division, multiplication and memory routines.
const ROUTINES: [&str; 5] = ["__aeabi_", "compiler_builtins", "__udiv", "__div", "__mul"];
pub const PANICS: [&str; 4] = ["panic", "rust_begin_unwind", "_fail", "core3fmt"];
pub const FLOATS: [&str; 7] = [
    "__aeabi_f",
    "__aeabi_d",
    "__aeabi_i2",
    "__aeabi_ui2",
    "__aeabi_l2",
    "__aeabi_ul2",
    "builtins5float",
];

pub struct Program {
    /// Without the routines.
    pub flash: u64,
    pub routines: u64,
    pub symbols: Vec<String>,
}

fn cargo(subcommand: &str, case: &str) -> Result<Output> {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("../bare-metal");
    let mut command = Command::new("bash");
    command.args([
        "../../.ci/cross",
        TARGET,
        subcommand,
        "--quiet",
        "--locked",
        "--release",
        "--bin",
        "footprint",
    ]);
    let output = command
        .args(["--target-dir", "target"])
        .current_dir(project)
        .env("CASE", case)
        .env_remove("RUSTFLAGS")
        .output()?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(format!("`cargo {subcommand}` of case '{case}' failed. It needs {TARGET} and qemu-system-arm.\n{said}").into());
    }
    Ok(output)
}

pub fn link(case: &str) -> Result<Program> {
    cargo("build", case)?;
    let bytes = std::fs::read(format!(
        "{}/../bare-metal/target/{TARGET}/release/footprint",
        env!("CARGO_MANIFEST_DIR")
    ))?;
    let elf = object::File::parse(bytes.as_slice())?;
    let in_flash = [".text", ".rodata", ".data"]
        .into_iter()
        .filter_map(|name| elf.section_by_name(name));
    let total: u64 = in_flash.map(|section| section.size()).sum();
    let (mut routines, mut symbols) = (BTreeMap::new(), Vec::new());
    for symbol in elf.symbols().filter(|symbol| symbol.size() != 0) {
        let name = symbol.name()?;
        if ROUTINES.iter().any(|mark| name.contains(mark)) {
            // By address, since some have two names.
            routines.insert(symbol.address(), symbol.size());
        }
        symbols.push(name.to_owned());
    }
    let routines = routines.values().sum();
    Ok(Program {
        flash: total - routines,
        routines,
        symbols,
    })
}

/// The driver's size, and the stack that the job used.
pub fn run(case: &str) -> Result<(u64, u64)> {
    let output = cargo("run", case)?;
    let text = String::from_utf8([output.stdout, output.stderr].concat())?;
    let both = u64::from_str_radix(text.split_whitespace().next_back().unwrap_or_default(), 16)?;
    Ok((both >> 16, both & 0xFFFF))
}

pub fn report(budgets: &mut Budgets) -> Result<()> {
    let baseline = link("")?;
    println!(
        "\n| Chip | Job | Flash | Routines | RAM | Stack | Async flash | Async stack | Peers' flash |"
    );
    println!("| --- | --- | --: | --: | --: | --: | --: | --: | --- |");
    for (chip, jobs) in CHIPS {
        for job in &JOBS[..jobs] {
            let (case, async_case) = (format!("{chip} {job}"), format!("{chip} {job} async"));
            let (program, (ram, stack)) = (link(&case)?, run(&case)?);
            let (async_flash, (_, async_stack)) =
                (link(&async_case)?.flash - baseline.flash, run(&async_case)?);
            let (flash, routines) = (
                program.flash - baseline.flash,
                program.routines.saturating_sub(baseline.routines),
            );
            let peers = PEERS
                .iter()
                .find(|peer| peer.0 == case)
                .map_or("", |peer| peer.1);
            let times = async_flash as f64 / flash as f64;
            println!(
                "| {chip} | {job} | {flash} | {routines} | {ram} | {stack} | {async_flash} ({times:.2}×) | {async_stack} | {peers} |"
            );
            for (what, figure) in [
                ("flash", flash),
                ("RAM", ram),
                ("stack", stack),
                ("async flash", async_flash),
                ("async stack", async_stack),
            ] {
                budgets.check(&format!("{case} {what}"), figure);
            }
        }
    }

    let (steady, slowest) = run("slowest poll")?;
    println!(
        "\nA Monitor's slowest poll runs {slowest} thousand instructions, and a steady one {steady}."
    );
    budgets.check("slowest poll thousand instructions", slowest);
    budgets.check("steady poll thousand instructions", steady);

    let is_capture = |name: &String| name.contains("digitizer_capture");
    if link("tvp7002 monitor")?.symbols.iter().any(is_capture) {
        return Err("a monitor that never auto-adjusts links the analysis of pictures".into());
    }

    // The compiler gives every `async fn` a panic for being polled after it has finished.
    let resumed = ["async_fn_resumed", "panic_fmt", "rust_begin_unwind"];
    for (case, allowed) in [
        ("everything", &[][..]),
        ("everything async", &resumed),
        ("tvp7002 small 41", &[]),
    ] {
        let unwanted = |name: &String| {
            let has = |marks: &[&str]| marks.iter().any(|mark| name.contains(mark));
            has(&FLOATS) || has(&PANICS) && !has(allowed)
        };
        let found: Vec<String> = link(case)?.symbols.into_iter().filter(unwanted).collect();
        if !found.is_empty() {
            return Err(format!(
                "case '{case}' links panic or floating-point code: {}",
                found.join(", ")
            )
            .into());
        }
    }
    println!(
        "\nEvery method, on run-time arguments: no floating point, and no panic but the compiler's own in async code."
    );
    Ok(())
}
