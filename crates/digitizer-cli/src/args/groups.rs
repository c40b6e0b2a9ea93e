//! The groups of flags that several commands share.

use crate::board::setup::{
    CatalogueName, ChipName, CrystalName, OutputName, RangeName, Search, Setup, Signal,
    UnsteadyName,
};
use crate::failure::{Result, quoted, usage};
use crate::formats::files::{read_file, split_name};
use crate::formats::registers::{self, Parsed};
use crate::names::lookup;
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{ArgGroup, Args};
use digitizer_timing::Timing;
use std::path::{Path, PathBuf};

/// The board.
#[derive(Clone, Debug, Args)]
pub struct Board {
    /// The chip. It is never guessed: the TVP5010 and the TVP700x share an address
    #[arg(long, value_enum, ignore_case = true)]
    pub chip: ChipName,
    /// What the source sends [default: rgbhv]
    #[arg(long, value_enum, ignore_case = true)]
    pub signal: Option<Signal>,
    /// The format of the pixels [default: 4:4:4 in the signal's colour space; TVP5010: bt656]
    #[arg(long, value_enum, ignore_case = true)]
    pub output: Option<OutputName>,
    /// The codes of black and white [default: studio with embedded sync and on a TVP5010, else full]
    #[arg(
        long,
        value_enum,
        ignore_case = true,
        value_name = "RANGE",
        alias = "range"
    )]
    pub code_range: Option<RangeName>,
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
    /// The level of the address pin, low or high, or the 7-bit address [default: low]
    #[arg(long)]
    pub address: Option<String>,
    /// Put a STOP between a read's sub-address and its data
    #[arg(long)]
    pub split_reads: bool,
    /// Move one register in each transfer
    #[arg(long)]
    pub single_register: bool,
}

impl Board {
    pub fn setup(&self) -> Result<Setup> {
        Ok(Setup {
            chip: self.chip,
            address: lookup::address(self.address.as_deref().unwrap_or("low"), self.chip.part())?,
            signal: self.signal,
            output: self.output,
            refclk: self.refclk,
            oversample: self.oversample,
            port: self.port,
            input: self.input.clone(),
            crystal: self.crystal,
            code_range: self.code_range,
            microcode: None,
            split_reads: self.split_reads,
            single_register: self.single_register,
            unsteady: Vec::new(),
        })
    }
}

/// Where the chip is.
#[derive(Clone, Debug, Args)]
#[command(group = ArgGroup::new("place").args(["sim", "bus"]).required(true).multiple(true))]
pub struct Target {
    /// Simulate the chip, with this source: whatever --mode or --modeline takes, or none. TVP5010:
    /// ntsc, pal or pal-m
    #[arg(long, value_name = "TIMING")]
    pub sim: Option<String>,
    /// Make the simulated source's counts waver in these ways
    #[arg(
        long,
        value_enum,
        ignore_case = true,
        value_name = "KIND",
        value_delimiter = ',',
        requires = "sim"
    )]
    pub unsteady: Vec<UnsteadyName>,
    /// Use a USB adapter, mcp2221 or ft232h, or a Linux I2C bus, such as /dev/i2c-1 or just 1
    #[arg(long, value_name = "DEVICE", value_parser = PathBufValueParser::new().map(lookup::bus))]
    bus: Option<PathBuf>,
    /// Go on though a kernel driver owns the address, or the chip looks like another
    #[arg(long)]
    pub force: bool,
}

impl Target {
    /// The bus, unless `--sim` overrides one from the environment.
    pub fn bus(&self) -> Option<&Path> {
        self.bus.as_deref().filter(|_| self.sim.is_none())
    }
}

#[derive(Clone, Debug, Args)]
#[group(multiple = false)]
pub struct ModeChoice {
    /// A name from `digitizer modes`, an alias such as 720p60, a machine such as snes, or cvt:, cvt-rb: or gtf:WxH@HZ
    #[arg(long, value_name = "NAME", value_parser = lookup::mode)]
    pub mode: Option<Timing>,
    /// An X11 modeline or another form of timing, as text or in a file
    #[arg(long, value_name = "TEXT|FILE", allow_hyphen_values = true, value_parser = crate::formats::timings::from_argument)]
    pub modeline: Option<Timing>,
}

impl ModeChoice {
    pub fn timing(&self) -> Option<Timing> {
        self.mode.or(self.modeline)
    }
}

#[derive(Clone, Copy, Debug, Default, Args)]
pub struct CatalogueChoice {
    /// The modes that a source may be in
    #[arg(
        long,
        value_enum,
        ignore_case = true,
        default_value_t,
        alias = "catalog"
    )]
    pub catalogue: CatalogueName,
}

/// Every timing of one name.
type Named = Vec<Timing>;

/// How a source is identified.
#[derive(Clone, Debug, Default, Args)]
pub struct SearchArgs {
    #[command(flatten)]
    choice: CatalogueChoice,
    /// Let this mode or machine win among look-alikes. It can be repeated
    #[arg(long, value_name = "NAME", value_parser = lookup::modes)]
    prefer: Vec<Named>,
    /// Never choose this mode. It can be repeated
    #[arg(long, value_name = "NAME", value_parser = lookup::modes)]
    veto: Vec<Named>,
}

impl SearchArgs {
    pub fn search(&self, line_rate: Option<u32>) -> Search {
        Search {
            catalogue: self.choice.catalogue,
            prefer: self.prefer.concat(),
            veto: self.veto.concat(),
            line_rate,
        }
    }
}

/// How a file of registers is read.
#[derive(Clone, Debug, Args)]
pub struct Reading {
    /// Read a file's numbers as decimal where they have no 0x or h
    #[arg(long)]
    decimal: bool,
    /// Take every write in order, whatever its function or condition, so that a register's last value stands
    #[arg(long)]
    sequence: bool,
}

impl Reading {
    /// Reads `FILE` or `FILE#NAME`. With no `address`, traffic to either of the chip's counts. If it
    /// `is_strict`, every write must be read.
    pub fn read(
        &self,
        path: &Path,
        chip: ChipName,
        address: Option<&str>,
        is_strict: bool,
    ) -> Result<Parsed> {
        let (part, (file, piece)) = (chip.part(), split_name(path));
        let pin = address
            .map(|text| lookup::address(text, part))
            .transpose()?;
        let options = registers::Options {
            chip: part.name,
            map: part.map,
            base_address: part.address,
            address: pin.map(|pin| part.address + pin as u8),
            decimal: self.decimal,
            sequence: self.sequence,
            is_strict,
            piece: piece.map(String::from),
            folder: file
                .parent()
                .filter(|_| file != Path::new("-"))
                .map(Path::to_path_buf),
        };
        let bytes = read_file(file, registers::MAX_BYTES, "1 MiB")?;
        registers::read(&bytes, &options).map_err(|error| usage(error.in_file(&quoted(path))))
    }
}

/// What `bringup` and `watch` share.
#[derive(Debug, Args)]
pub struct Running {
    #[command(flatten)]
    pub board: Board,
    #[command(flatten)]
    pub target: Target,
    /// TVP5010: the microcode to load first, raw or Intel HEX. The chip very likely needs it
    #[arg(long, value_name = "FILE")]
    pub microcode: Option<PathBuf>,
    #[command(flatten)]
    pub search: SearchArgs,
    /// THC7984 with no --refclk: the line rate that you measured, such as 37.5kHz
    #[arg(long, value_name = "FREQ", value_parser = lookup::frequency, conflicts_with = "refclk")]
    pub line_rate: Option<u32>,
    /// A setting to keep on top of the driver's, as for set. It can be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<String>,
    /// A file of settings to keep on top of the driver's, as for load. --set goes on top of it
    #[arg(long, value_name = "FILE")]
    pub load: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}
