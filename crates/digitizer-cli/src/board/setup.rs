//! What the user has said of the board and the source, as plain values.

use crate::board::part::Part;
use clap::ValueEnum;
use digitizer_bus::{Address, BusOptions};
use digitizer_sim::Unsteady;
use digitizer_timing::{Catalogue, ColorSpace, SyncType, Timing};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum ChipName {
    Tvp7002,
    Tvp70025i,
    Thc7984,
    Tvp5010,
}

impl ChipName {
    /// Whether one transfer can move a run of registers.
    pub fn auto_increments(self) -> bool {
        self != Self::Tvp5010
    }

    pub fn part(self) -> Part {
        match self {
            Self::Tvp7002 => Part::of::<tvp7002::regs::Tvp7002>(),
            Self::Tvp70025i => Part::of::<<tvp70025i::Industrial as tvp7002::Variant>::Chip>(),
            Self::Thc7984 => Part::of::<thc7984::regs::Thc7984>(),
            Self::Tvp5010 => Part::of::<tvp5010::regs::Tvp5010>(),
        }
    }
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
pub enum RangeName {
    /// Black is the lowest code, and white the highest
    Full,
    /// Black is 64 and white 940 in ten bits, as in BT.601 and BT.709
    #[value(alias = "limited", alias = "bt601")]
    Studio,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum CatalogueName {
    /// The standard modes, and CVT's and GTF's
    #[default]
    Standard,
    /// Those, named machines, and a fallback for every other source
    Any,
}

impl CatalogueName {
    pub fn catalogue(self) -> Catalogue<'static> {
        match self {
            Self::Standard => Catalogue::STANDARD.with_inference(),
            Self::Any => Catalogue::ANY,
        }
    }
}

/// The simulator's kinds of unsteady sync.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum UnsteadyName {
    LinesFlip,
    StrayFrame,
    LinesInTurn,
    LinesAtRandom,
    LinesWander,
    LongLine,
    VsyncWidth,
    WrongScan,
    HalvedHsync,
}

impl UnsteadyName {
    pub fn kind(self) -> Unsteady {
        match self {
            Self::LinesFlip => Unsteady::LinesFlip,
            Self::StrayFrame => Unsteady::StrayFrame,
            Self::LinesInTurn => Unsteady::LinesInTurn,
            Self::LinesAtRandom => Unsteady::LinesAtRandom,
            Self::LinesWander => Unsteady::LinesWander,
            Self::LongLine => Unsteady::LongLine,
            Self::VsyncWidth => Unsteady::VsyncWidth,
            Self::WrongScan => Unsteady::WrongScan,
            Self::HalvedHsync => Unsteady::HalvedHsync,
        }
    }
}

pub fn sync_name(sync: SyncType) -> &'static str {
    match sync {
        SyncType::Separate => "separate HSYNC and VSYNC",
        SyncType::Composite => "composite sync",
        SyncType::OnGreen => "sync on green",
    }
}

/// The board. What the user has not said is `None`, so that a chip can refuse what it has no use for.
#[derive(Clone, Debug)]
pub struct Setup {
    pub chip: ChipName,
    pub address: Address,
    pub signal: Option<Signal>,
    pub output: Option<OutputName>,
    pub refclk: Option<u32>,
    pub oversample: Option<u8>,
    pub port: Option<u8>,
    pub input: Option<String>,
    pub crystal: Option<CrystalName>,
    pub code_range: Option<RangeName>,
    pub microcode: Option<tvp5010::Microcode<'static>>,
    pub split_reads: bool,
    pub single_register: bool,
    /// How a simulated source wavers.
    pub unsteady: Vec<UnsteadyName>,
}

impl Setup {
    pub fn signal(&self) -> Signal {
        self.signal.unwrap_or_default()
    }

    /// The 7-bit address.
    pub fn bus_address(&self) -> u8 {
        self.chip.part().address + self.address as u8
    }

    pub fn bus_options(&self) -> BusOptions {
        let always = !self.chip.auto_increments();
        BusOptions::new()
            .with_split_reads(always || self.split_reads)
            .with_single_register(always || self.single_register)
    }
}

/// How a source is identified.
#[derive(Clone, Debug, Default)]
pub struct Search {
    pub catalogue: CatalogueName,
    pub prefer: Vec<Timing>,
    pub veto: Vec<Timing>,
    pub line_rate: Option<u32>,
}

impl Search {
    pub fn catalogue(&self) -> Catalogue<'_> {
        self.catalogue
            .catalogue()
            .with_preferred(&self.prefer)
            .with_vetoed(&self.veto)
    }
}
