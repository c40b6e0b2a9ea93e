//! The facts of a board.

use crate::regs::{OutputFormat, OutputPins};
use crate::{
    ChromaCoding, CodeRange, ExternalWidth, GpclPin, IndicatorPins, Level, Microcode, Output,
};

/// One of the four video pins. The digit names its converter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Port {
    /// VI1A.
    Vi1A,
    /// VI1B.
    Vi1B,
    /// VI2A.
    Vi2A,
    /// VI2B.
    Vi2B,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Routing {
    Composite(Port),
    SVideo(Port, Port),
    External(ExternalWidth),
}

/// A source, and the pins that it is wired to (table 2-9).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Input(pub(crate) Routing);

impl Input {
    /// Composite video.
    pub const fn composite(port: Port) -> Self {
        Self(Routing::Composite(port))
    }

    /// S-video. The two pins must belong to different converters.
    pub const fn s_video(luma: Port, chroma: Port) -> Self {
        Self(Routing::SVideo(luma, chroma))
    }

    /// Composite video from an external converter on the UV pins. It needs an 8-bit output.
    pub const fn external(width: ExternalWidth) -> Self {
        Self(Routing::External(width))
    }
}

/// The board's crystal, which fixes the sampling rate. No register reports or changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Crystal {
    /// 24.576 MHz, for BT.601's 13.5 MHz.
    Bt601,
    /// 26.8 MHz, for square pixels.
    SquarePixel,
}

/// How the chip is wired and what is wanted of it. Every method is `const`.
///
/// Nothing is checked here. `init`, `set_config` and [`Plan::new`](crate::Plan::new) refuse what
/// is impossible, before any write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Config {
    pub(crate) input: Input,
    pub(crate) output: Output,
    pub(crate) crystal: Crystal,
    pub(crate) format: OutputFormat,
    pub(crate) pins: OutputPins,
    pub(crate) vsync_active: Level,
    pub(crate) poll_interval_ms: u8,
    pub(crate) microcode: Option<Microcode<'static>>,
}

impl Config {
    /// This source, to this format, on the BT.601 crystal.
    pub const fn new(input: Input, output: Output) -> Self {
        Self {
            input,
            output,
            crystal: Crystal::Bt601,
            format: OutputFormat::RESET,
            pins: OutputPins::RESET,
            vsync_active: Level::High,
            poll_interval_ms: 25,
            microcode: None,
        }
    }

    /// The source.
    pub const fn input(&self) -> Input {
        self.input
    }

    /// The format of the pixels.
    pub const fn output(&self) -> Output {
        self.output
    }

    /// Changes the source.
    pub const fn with_input(mut self, input: Input) -> Self {
        self.input = input;
        self
    }

    /// Changes the format of the pixels.
    pub const fn with_output(mut self, output: Output) -> Self {
        self.output = output;
        self
    }

    /// Gives the driver the chip's microcode, without which the chip very likely does nothing.
    /// Every kind of `init` loads it first, and so does `restore`.
    pub const fn with_microcode(mut self, microcode: Microcode<'static>) -> Self {
        self.microcode = Some(microcode);
        self
    }

    /// Names the board's crystal, so that a [`Mode`](crate::Mode) has the right figures.
    pub const fn with_crystal(mut self, crystal: Crystal) -> Self {
        self.crystal = crystal;
        self
    }

    /// Says how soon one `poll` can follow another, where the default is 25 ms. `poll` times its
    /// waits by this.
    pub const fn with_poll_interval(mut self, ms: u8) -> Self {
        self.poll_interval_ms = ms;
        self
    }

    /// Chooses the codes. The default is BT.601's range.
    pub const fn with_code_range(mut self, range: CodeRange) -> Self {
        self.format.set_code_range(range);
        self
    }

    /// Chooses how chroma is coded. The default is offset binary.
    pub const fn with_chroma_coding(mut self, coding: ChromaCoding) -> Self {
        self.format.set_chroma_coding(coding);
        self
    }

    /// Chooses what GPCL does. By default it is driven low.
    pub const fn with_gpcl(mut self, function: GpclPin) -> Self {
        self.pins.set_gpcl(function);
        self
    }

    /// Chooses what PALI and FID carry.
    pub const fn with_indicators(mut self, function: IndicatorPins) -> Self {
        self.pins.set_indicators(function);
        self
    }

    /// Turns the chip's vertical blanking on. By default it is off.
    pub const fn with_vertical_blanking(mut self, on: bool) -> Self {
        self.pins.set_vertical_blanking(on);
        self
    }

    /// Chooses VSYN's polarity. By default it is active high.
    pub const fn with_vsync_active(mut self, level: Level) -> Self {
        self.vsync_active = level;
        self
    }
}
