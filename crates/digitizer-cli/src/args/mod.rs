//! The command line.

mod effect;
mod groups;
pub mod parse;

pub use groups::*;

use crate::board::setup::ChipName;
use crate::names::lookup;
use crate::report::Format;
use crate::report::export::Export;
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;

/// Brings up the TVP7002, TVP70025I, THC7984 and TVP5010 video digitizers, and explains why a board
/// shows no picture.
#[derive(Debug, Parser)]
#[command(
    name = "digitizer",
    version,
    after_help = "\
Examples:
  digitizer bringup --chip tvp7002 --sim 720p60 --signal ypbpr
  digitizer bringup --chip thc7984 --bus /dev/i2c-1 --refclk 27MHz
  digitizer bringup --chip tvp5010 --bus /dev/i2c-1 --microcode tvp5010.hex
  digitizer plan --chip tvp7002 --mode 1024x768@60 --export c
  i2cdump -y 1 0x5c | digitizer decode --chip tvp7002 -

Exit status: 0 on success, 1 if the device or the signal fails, 2 for a wrong call, an unreadable
file or an impossible mode.

DIGITIZER_CHIP and DIGITIZER_BUS stand in for --chip and --bus."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// How results are printed
    #[arg(long, global = true, value_enum, ignore_case = true, default_value_t = Format::Text)]
    pub format: Format,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// List the standard modes, or the named machines as well
    #[command(
        after_help = "Examples:\n  digitizer modes\n  digitizer modes --chip tvp70025i\n  digitizer modes --catalogue any"
    )]
    Modes(ModesArgs),
    /// Show the settings and the writes for a mode, with no device
    #[command(after_help = "\
Examples:
  digitizer plan --chip tvp7002 --mode 1080i60 --signal ypbpr --from 720p60
  digitizer plan --chip thc7984 --modeline '25.175 640 656 752 800 480 490 492 525 -hsync -vsync'
  digitizer plan --chip tvp5010 --input svideo:1a,2a --export i2cset")]
    Plan(PlanArgs),
    /// Probe a chip, measure its source and set it up
    #[command(after_help = "\
Examples:
  digitizer bringup --chip tvp7002 --sim 720p60 --signal ypbpr
  digitizer bringup --chip tvp7002 --sim snes --signal rgbs --catalogue any --picture out.png
  digitizer bringup --chip tvp7002 --sim xga --set phase=12
  digitizer bringup --chip tvp5010 --bus /dev/i2c-1 --microcode tvp5010.hex --input composite:1a")]
    Bringup(BringupArgs),
    /// Follow the source, and print each event as it comes
    #[command(after_help = "\
Examples:
  digitizer watch --chip tvp7002 --sim 720p60,1080i60,none --signal ypbpr
  digitizer watch --chip tvp7002 --bus /dev/i2c-1 --format json")]
    Watch(WatchArgs),
    /// Say what is on the input now, and change nothing
    #[command(after_help = "\
Examples:
  digitizer status --chip tvp7002 --bus /dev/i2c-1
  digitizer status --chip tvp7002 --sim xga --after-bringup")]
    Status(StatusArgs),
    /// List the modes that fit a line count and a rate, with no device
    #[command(after_help = "\
Examples:
  digitizer identify --lines 1125 --interlaced --line-rate 33.75kHz
  digitizer identify --lines 440 --line-rate 24.83kHz --catalogue any")]
    Identify(IdentifyArgs),
    /// Find a source's line total and window in captured frames of a still picture
    #[command(
        alias = "analyze",
        after_help = "\
Examples:
  digitizer analyse at-1201.png at-1499.png
  digitizer analyse frame.pgm --line-rate 31.469kHz"
    )]
    Analyse(AnalyseArgs),
    /// Read every register, and print i2cdump's table
    #[command(after_help = "\
Examples:
  digitizer dump --chip tvp7002 --bus /dev/i2c-1 > board.txt
  digitizer dump --chip thc7984 --sim xga --after-bringup")]
    Dump(LiveArgs),
    /// Read registers, fields or whole values by name
    #[command(after_help = "\
Examples:
  digitizer get --chip tvp7002 --sim 720p60 --after-bringup pll_control lines_per_frame
  digitizer get --chip tvp7002 --bus /dev/i2c-1 phase_select.phase 0x17")]
    Get(GetArgs),
    /// Write registers, fields or whole values by name, and read them back
    #[command(after_help = "\
Examples:
  digitizer set --chip tvp7002 --sim 720p60 phase_select.phase=12 vco_range=low
  digitizer set --chip tvp7002 --sim xga divider=1344
  digitizer set --chip tvp5010 --bus /dev/i2c-1 brightness=150")]
    Set(SetArgs),
    /// Write the settings in a dump or a write sequence, and read them back
    #[command(after_help = "Example:\n  digitizer load --chip tvp7002 --bus /dev/i2c-1 board.txt")]
    Load(LoadArgs),
    /// List the fields in which two dumps or write sequences differ
    #[command(after_help = "Example:\n  digitizer diff --chip tvp7002 board.txt init.c")]
    Diff(DiffArgs),
    /// Explain a register dump, and say what is wrong in it
    #[command(after_help = "\
Examples:
  digitizer decode --chip tvp7002 board.txt --refclk 27MHz
  i2cdump -y 1 0x4c | digitizer decode --chip thc7984 -")]
    Decode(DecodeArgs),
    /// Load microcode into a TVP5010, read it back, and set the chip up
    #[command(
        after_help = "Example:\n  digitizer microcode --chip tvp5010 --bus /dev/i2c-1 tvp5010.bin"
    )]
    Microcode(MicrocodeArgs),
    /// Print a script that completes this tool's words in a shell
    #[command(after_help = "Example:\n  digitizer completions bash")]
    Completions(CompletionsArgs),
}

#[derive(Debug, Args)]
pub struct ModesArgs {
    /// List only what this chip can take
    #[arg(long, value_enum, ignore_case = true)]
    pub chip: Option<ChipName>,
    #[command(flatten)]
    pub choice: CatalogueChoice,
}

#[derive(Debug, Args)]
pub struct PlanArgs {
    #[command(flatten)]
    pub board: Board,
    #[command(flatten)]
    pub mode: ModeChoice,
    /// The chip's state beforehand: reset, unknown, or the name of the mode that it runs
    #[arg(long, default_value = "reset", value_name = "STATE")]
    pub from: String,
    /// Print the writes for use outside Rust
    #[arg(long, value_enum, ignore_case = true)]
    pub export: Option<Export>,
}

#[derive(Debug, Args)]
pub struct BringupArgs {
    #[command(flatten)]
    pub running: Running,
    #[command(flatten)]
    pub mode: ModeChoice,
    /// Save the simulated chip's active window as a PNG file
    #[arg(long, value_name = "FILE.png")]
    pub picture: Option<PathBuf>,
    /// Find the true line total, position and phase in the simulated chip's pixels
    #[arg(long)]
    pub auto_adjust: bool,
    /// How long to wait for a steady signal, up to ten minutes
    #[arg(long, default_value_t = 2000, value_name = "MS", value_parser = clap::value_parser!(u32).range(100..=600_000))]
    pub timeout: u32,
}

#[derive(Debug, Args)]
pub struct WatchArgs {
    #[command(flatten)]
    pub running: Running,
    /// Stop after this long, up to a day [default: never; simulated: two seconds for each name in --sim]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..=86_400))]
    pub duration: Option<u32>,
}

/// A chip that is looked at as it is.
#[derive(Debug, Args)]
pub struct LiveArgs {
    #[command(flatten)]
    pub board: Board,
    #[command(flatten)]
    pub target: Target,
    /// Bring the simulated chip up first, by bringup's flags. Otherwise it has just been reset
    #[arg(long, requires = "sim")]
    pub after_bringup: bool,
}

#[derive(Debug, Args)]
pub struct StatusArgs {
    #[command(flatten)]
    pub live: LiveArgs,
    #[command(flatten)]
    pub search: SearchArgs,
}

#[derive(Debug, Args)]
pub struct AnalyseArgs {
    /// PNG, PGM or PPM files, each a whole frame from both syncs' leading edges, so that its width is its divider
    #[arg(required = true, num_args = 1..=16, value_name = "CAPTURE")]
    pub captures: Vec<PathBuf>,
    /// The source's line rate, for a modeline
    #[arg(long, value_name = "FREQ", value_parser = lookup::frequency)]
    pub line_rate: Option<u32>,
}

#[derive(Debug, Args)]
pub struct IdentifyArgs {
    /// All the lines of a frame, with the blanking, and with both fields if it is interlaced
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(100..=4095))]
    pub lines: u16,
    /// A frame is two fields
    #[arg(long)]
    pub interlaced: bool,
    /// The line rate, such as 31.47kHz. It may be off by 0.5 %
    #[arg(long, value_name = "FREQ", value_parser = lookup::line_rate)]
    pub line_rate: Option<u32>,
    #[command(flatten)]
    pub search: SearchArgs,
}

#[derive(Debug, Args)]
pub struct LoadArgs {
    #[command(flatten)]
    pub live: LiveArgs,
    /// Whatever decode reads; - is standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Debug, Args)]
pub struct DiffArgs {
    /// The chip that the files are about
    #[arg(long, value_enum, ignore_case = true)]
    pub chip: ChipName,
    /// Whatever decode reads; - is standard input
    pub a: PathBuf,
    /// The file to compare it with
    pub b: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
    /// The chip whose traffic to read: low, high or the 7-bit address [default: either]
    #[arg(long)]
    pub address: Option<String>,
}

#[derive(Debug, Args)]
pub struct CompletionsArgs {
    /// The shell
    #[arg(value_enum, ignore_case = true)]
    pub shell: clap_complete::Shell,
}

#[derive(Debug, Args)]
pub struct GetArgs {
    #[command(flatten)]
    pub live: LiveArgs,
    /// REGISTER, REGISTER.FIELD, FIELD, a whole value such as divider, or an address such as 0x17 [default: every register]
    pub names: Vec<String>,
}

#[derive(Debug, Args)]
pub struct SetArgs {
    #[command(flatten)]
    pub live: LiveArgs,
    /// NAME=VALUE, or NAME VALUE, with names as for get. A value is a number, true or false, or
    /// the name of a code
    #[arg(
        required = true,
        value_name = "NAME=VALUE",
        allow_negative_numbers = true
    )]
    pub assignments: Vec<String>,
}

#[derive(Debug, Args)]
pub struct DecodeArgs {
    /// The chip that the dump is from
    #[arg(long, value_enum, ignore_case = true)]
    pub chip: ChipName,
    /// A dump, or code or a log that writes registers, up to 1 MiB; - is standard input
    pub file: PathBuf,
    /// The board's external reference clock, such as 27MHz
    #[arg(long, value_name = "FREQ", value_parser = lookup::frequency)]
    pub refclk: Option<u32>,
    #[command(flatten)]
    pub catalogue: CatalogueChoice,
    #[command(flatten)]
    pub reading: Reading,
    /// The chip whose traffic to read: low, high or the 7-bit address [default: either]
    #[arg(long)]
    pub address: Option<String>,
}

#[derive(Debug, Args)]
pub struct MicrocodeArgs {
    #[command(flatten)]
    pub board: Board,
    #[command(flatten)]
    pub target: Target,
    /// The image of up to 8,191 bytes, raw or in Intel HEX
    pub file: PathBuf,
}
