//! The command line.

use crate::lookup;
use clap::{Args, Parser, Subcommand, ValueEnum};
use digitizer_bus::{Address, BusOptions};
use digitizer_timing::{ColorSpace, SyncType, Timing};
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
  digitizer plan --chip tvp7002 --mode 1024x768@60 --export c
  i2cdump -y 1 0x5c | digitizer decode --chip tvp7002 -

Exit status: 0 on success, 1 if the device or the signal fails, 2 for a wrong call, an unreadable
file or an impossible mode."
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
    /// List the standard modes
    #[command(after_help = "Examples:\n  digitizer modes\n  digitizer modes --chip tvp70025i")]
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
  digitizer bringup --chip tvp5010 --bus /dev/i2c-1 --input composite:1a")]
    Bringup(BringupArgs),
    /// Follow the source, and print each event as it comes
    #[command(after_help = "\
Examples:
  digitizer watch --chip tvp7002 --sim 720p60,1080i60,none --signal ypbpr
  digitizer watch --chip tvp7002 --bus /dev/i2c-1 --format json")]
    Watch(WatchArgs),
    /// Read every register, and print i2cdump's table
    #[command(after_help = "\
Examples:
  digitizer dump --chip tvp7002 --bus /dev/i2c-1 > board.txt
  digitizer dump --chip thc7984 --sim xga --after-bringup")]
    Dump(LiveArgs),
    /// Read registers or fields by name
    #[command(after_help = "\
Examples:
  digitizer get --chip tvp7002 --sim 720p60 pll_control
  digitizer get --chip tvp7002 --bus /dev/i2c-1 phase_select.phase 0x17")]
    Get(GetArgs),
    /// Write registers or fields by name
    #[command(after_help = "\
Examples:
  digitizer set --chip tvp7002 --sim 720p60 phase_select.phase=12 vco_range=low
  digitizer set --chip tvp5010 --bus /dev/i2c-1 brightness=139")]
    Set(SetArgs),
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum ChipName {
    Tvp7002,
    Tvp70025i,
    Thc7984,
    Tvp5010,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Signal {
    /// RGB with HSYNC and VSYNC
    #[default]
    Rgbhv,
    /// RGB with composite sync
    Rgbs,
    /// RGB with sync on green
    Rgsb,
    /// Component video
    Ypbpr,
}

impl Signal {
    pub fn color(self) -> ColorSpace {
        if self == Self::Ypbpr {
            ColorSpace::YPbPr
        } else {
            ColorSpace::Rgb
        }
    }

    pub fn sync(self) -> SyncType {
        match self {
            Self::Rgbhv => SyncType::Separate,
            Self::Rgbs => SyncType::Composite,
            Self::Rgsb | Self::Ypbpr => SyncType::OnGreen,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum OutputName {
    Rgb444,
    Ycbcr444,
    Ycbcr422,
    /// TVP700x
    Ycbcr422Embedded,
    /// THC7984
    Rgb444Ddr,
    /// THC7984
    Ycbcr444Ddr,
    /// THC7984
    Ycbcr422Ddr,
    /// TVP5010
    Bt656,
    /// TVP5010
    #[value(name = "ycbcr422-8bit")]
    Ycbcr422Narrow,
    /// TVP5010
    Ycbcr411,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum CrystalName {
    /// 24.576 MHz
    Bt601,
    /// 26.8 MHz
    Square,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Export {
    /// A shell script of one i2cset a register
    I2cset,
    /// A shell script of one i2ctransfer a burst
    I2ctransfer,
    /// A C table of address and value
    C,
    /// A file of 16-bit words for Verilog's $readmemh
    Readmemh,
}

/// The board.
#[derive(Clone, Debug, Args)]
pub struct Setup {
    /// The chip. It is never guessed: the TVP5010 and the TVP700x share an address
    #[arg(long, value_enum, ignore_case = true)]
    pub chip: ChipName,
    /// What the source sends [default: rgbhv]
    #[arg(long, value_enum, ignore_case = true)]
    pub signal: Option<Signal>,
    /// The format of the pixels [default: 4:4:4 in the signal's colour space; TVP5010: bt656]
    #[arg(long, value_enum, ignore_case = true)]
    pub output: Option<OutputName>,
    /// An external reference clock, such as 27MHz
    #[arg(long, value_name = "FREQ", value_parser = lookup::frequency)]
    pub refclk: Option<u32>,
    /// Samples for each pixel [default: as few as the mode allows]
    #[arg(long, value_name = "N")]
    pub oversample: Option<u8>,
    /// The input port: 1 to 3 on a TVP700x, 0 or 1 on a THC7984 [default: the first]
    #[arg(long, value_name = "N")]
    pub port: Option<u8>,
    /// TVP5010: composite:PIN, svideo:LUMA,CHROMA or external:BITS, with pins 1a, 1b, 2a and 2b
    /// [default: composite:1a]
    #[arg(long)]
    pub input: Option<String>,
    /// TVP5010: the board's crystal [default: bt601]
    #[arg(long, value_enum, ignore_case = true)]
    pub crystal: Option<CrystalName>,
    /// The level of the address pin, low or high, or the 7-bit address
    #[arg(long, default_value = "low")]
    pub address: String,
    /// Put a STOP between a read's sub-address and its data
    #[arg(long)]
    pub split_reads: bool,
    /// Move one register in each transfer
    #[arg(long)]
    pub single_register: bool,
}

impl Setup {
    pub fn signal(&self) -> Signal {
        self.signal.unwrap_or_default()
    }

    pub fn bus_options(&self) -> BusOptions {
        let always = self.chip == ChipName::Tvp5010;
        BusOptions::new()
            .with_split_reads(always || self.split_reads)
            .with_single_register(always || self.single_register)
    }

    pub fn address_pin(&self) -> crate::failure::Result<Address> {
        lookup::address(&self.address, self.chip.family().part())
    }
}

/// Where the chip is.
#[derive(Clone, Debug, Args)]
#[group(required = true, multiple = false)]
pub struct Target {
    /// Simulate the chip, with a source in this mode, or none. TVP5010: ntsc, pal or pal-m
    #[arg(long, value_name = "NAME")]
    pub sim: Option<String>,
    /// Use a Linux I2C bus, such as /dev/i2c-1
    #[arg(long, value_name = "DEVICE")]
    pub bus: Option<PathBuf>,
}

#[derive(Clone, Debug, Args)]
#[group(multiple = false)]
pub struct ModeChoice {
    /// A name from `digitizer modes`, an alias such as 720p60, or cvt:, cvt-rb: or gtf:WxH@HZ
    #[arg(long, value_name = "NAME", value_parser = lookup::mode)]
    pub mode: Option<Timing>,
    /// An X11 modeline or another form of timing, as text or in a file
    #[arg(long, value_name = "TEXT|FILE", allow_hyphen_values = true, value_parser = crate::timings::from_argument)]
    pub modeline: Option<Timing>,
}

impl ModeChoice {
    pub fn timing(&self) -> Option<Timing> {
        self.mode.or(self.modeline)
    }
}

/// How a source is identified.
#[derive(Clone, Debug, Default, Args)]
pub struct Search {
    /// Let this mode win among look-alikes. It can be repeated
    #[arg(long, value_name = "NAME", value_parser = lookup::mode)]
    pub prefer: Vec<Timing>,
    /// Never choose this mode. It can be repeated
    #[arg(long, value_name = "NAME", value_parser = lookup::mode)]
    pub veto: Vec<Timing>,
    /// THC7984 with no --refclk: the line rate that you measured, such as 37.5kHz
    #[arg(long, value_name = "FREQ", value_parser = lookup::frequency, conflicts_with = "refclk")]
    pub line_rate: Option<u32>,
}

#[derive(Debug, Args)]
pub struct ModesArgs {
    /// List only what this chip can take
    #[arg(long, value_enum, ignore_case = true)]
    pub chip: Option<ChipName>,
}

#[derive(Debug, Args)]
pub struct PlanArgs {
    #[command(flatten)]
    pub setup: Setup,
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
    pub setup: Setup,
    #[command(flatten)]
    pub target: Target,
    #[command(flatten)]
    pub mode: ModeChoice,
    #[command(flatten)]
    pub search: Search,
    /// How long to wait for a steady signal, up to ten minutes
    #[arg(long, default_value_t = 2000, value_name = "MS", value_parser = clap::value_parser!(u32).range(100..=600_000))]
    pub timeout: u32,
}

#[derive(Debug, Args)]
pub struct WatchArgs {
    #[command(flatten)]
    pub setup: Setup,
    #[command(flatten)]
    pub target: Target,
    #[command(flatten)]
    pub search: Search,
    /// Stop after this long, up to a day [default: never; simulated: two seconds for each name in --sim]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..=86_400))]
    pub duration: Option<u32>,
}

/// A chip that is looked at as it is.
#[derive(Debug, Args)]
pub struct LiveArgs {
    #[command(flatten)]
    pub setup: Setup,
    #[command(flatten)]
    pub target: Target,
    /// Bring the simulated chip up first. Otherwise it has just been reset
    #[arg(long, conflicts_with = "bus")]
    pub after_bringup: bool,
}

#[derive(Debug, Args)]
pub struct GetArgs {
    #[command(flatten)]
    pub live: LiveArgs,
    /// REGISTER, REGISTER.FIELD, FIELD or an address such as 0x17 [default: every register]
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
    /// i2cdump's table or a list of address and value pairs, up to 1 MiB; - is standard input
    pub file: PathBuf,
    /// The board's external reference clock, such as 27MHz
    #[arg(long, value_name = "FREQ", value_parser = lookup::frequency)]
    pub refclk: Option<u32>,
    /// Read a pair's numbers as decimal where they have no 0x or h
    #[arg(long)]
    pub decimal: bool,
    /// Take a list as writes in order, so that a register's last value stands
    #[arg(long)]
    pub sequence: bool,
    /// The chip whose traffic to read: low, high or the 7-bit address [default: either]
    #[arg(long)]
    pub address: Option<String>,
}

#[derive(Debug, Args)]
pub struct MicrocodeArgs {
    #[command(flatten)]
    pub setup: Setup,
    #[command(flatten)]
    pub target: Target,
    /// The raw image, up to 8,191 bytes
    pub file: PathBuf,
}
