//! The groups of flags that several commands share.

use crate::failure::Result;
use crate::lookup;
use crate::setup::{ChipName, CrystalName, OutputName, Search, Setup, Signal};
use clap::Args;
use digitizer_timing::Timing;
use std::path::PathBuf;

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

impl Board {
    pub fn setup(&self) -> Result<Setup> {
        Ok(Setup {
            chip: self.chip,
            address: lookup::address(&self.address, self.chip.part())?,
            signal: self.signal,
            output: self.output,
            refclk: self.refclk,
            oversample: self.oversample,
            port: self.port,
            input: self.input.clone(),
            crystal: self.crystal,
            split_reads: self.split_reads,
            single_register: self.single_register,
        })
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
pub struct SearchArgs {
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

impl SearchArgs {
    pub fn search(&self) -> Search {
        Search {
            prefer: self.prefer.clone(),
            veto: self.veto.clone(),
            line_rate: self.line_rate,
        }
    }
}
