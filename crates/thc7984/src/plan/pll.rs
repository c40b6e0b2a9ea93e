//! The PLL, and the video filter, which follows its clock.

use super::Image;
use crate::config::overrides::{BANDWIDTH, CHARGE_PUMP, OVERSAMPLING, Overrides, VCO_RANGE};
use crate::regs::*;
use crate::{ColorSpace, Config, Refusal, Rule};
use digitizer_bus::driver::{min, ratio};
use digitizer_bus::require;

pub(super) const OWNED: &[(u8, u8)] = &[
    (DividerHigh::ADDRESS, 0xFF),
    (DividerLow::ADDRESS, 0xFF),
    (PllControl::ADDRESS, 0xFF),
    (SogoutAndFilter::ADDRESS, 0x1F),
];

const MIN_HZ: u32 = 10_000_000;
const MAX_HZ: u32 = 170_000_000;

/// The cut-off of each [`Bandwidth`], in steps of 500 kHz.
const VIDEO_CUTOFFS: &[u16] = &[
    12, 14, 16, 18, 20, 22, 24, 27, 30, 36, 42, 48, 54, 60, 66, 72, 78, 84, 92, 104, 116, 132, 156,
    184,
];
const GRAPHICS_CUTOFFS: &[u16] = &[80, 180, 340, 620];

/// A pixel clock, for [`set_pll`](crate::Thc7984::set_pll).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Pll {
    pixel_hz: u32,
    pixels_per_line: u16,
    overrides: Overrides,
}

impl Pll {
    /// This many pixels a second, and this many in a line. The rest is computed.
    pub const fn new(pixel_hz: u32, pixels_per_line: u16) -> Self {
        Self {
            pixel_hz,
            pixels_per_line,
            overrides: Overrides::NONE,
        }
    }

    /// See [`Config::with_oversampling`].
    pub const fn with_oversampling(mut self, oversampling: Oversampling) -> Self {
        self.overrides = self.overrides.with(OVERSAMPLING, oversampling as u8);
        self
    }

    /// Overrides the VCO's range.
    pub const fn with_vco_range(mut self, range: VcoRange) -> Self {
        self.overrides = self.overrides.with(VCO_RANGE, range as u8);
        self
    }

    /// Overrides the charge pump's current.
    pub const fn with_charge_pump(mut self, current: ChargePump) -> Self {
        self.overrides = self.overrides.with(CHARGE_PUMP, current as u8);
        self
    }

    pub(crate) const fn store(&self, config: &Config, image: &mut [u8]) -> Result<u32, Refusal> {
        store(
            config,
            &self.overrides,
            self.pixel_hz,
            self.pixels_per_line,
            image,
        )
    }
}

/// Returns the sampling clock.
pub(super) const fn store(
    config: &Config,
    overrides: &Overrides,
    pixel_hz: u32,
    divider: u16,
    image: &mut [u8],
) -> Result<u32, Refusal> {
    let ddr = matches!(config.output(), Output::Native444Ddr | Output::YCbCr422Ddr);
    let plain =
        ddr || config.external_clock || matches!(config.format.clock(), Ok(OutputClock::Half));
    let least = (pixel_hz < MIN_HZ) as u32
        + (pixel_hz < MIN_HZ / 2) as u32
        + (pixel_hz < MIN_HZ / 4) as u32;
    let doublings = overrides.or(OVERSAMPLING, if plain { 0 } else { least }) % 4;
    let hz = min(pixel_hz.saturating_mul(1 << doublings), i32::MAX as u32);
    let line_rate = ratio(pixel_hz, divider as u32);
    require!(Rule::Oversampling, doublings == 0 || !plain);
    require!(Rule::PllClock, hz, MIN_HZ, MAX_HZ);
    require!(Rule::Divider, divider, 200, 8191);
    require!(
        Rule::OversampledDivider,
        (divider as u32) << doublings,
        200,
        8191
    );
    require!(Rule::LineRate, line_rate, 15_000, 110_000);
    if ddr {
        require!(Rule::DdrClock, hz, 0, MAX_HZ / 2);
    }

    let range = (hz >= MAX_HZ / 8) as u32 + (hz >= MAX_HZ / 4) as u32 + (hz >= MAX_HZ / 2) as u32;
    let (pump, clock) = match (config.external_clock, hz) {
        (false, _) => (charge_pump(hz << (3 - range), line_rate), SampleClock::Pll),
        (true, ..20_000_000) => (ChargePump::Ua50, SampleClock::ExternalSlow),
        (true, _) => (ChargePump::Ua50, SampleClock::ExternalFast),
    };
    let (range, pump) = (
        overrides.or(VCO_RANGE, range) % 4,
        overrides.or(CHARGE_PUMP, pump as u32) % 8,
    );
    PllControl::from_bits((0x80 | range << 5 | pump << 2) as u8)
        .with_sample_clock(Ok(clock))
        .store(image);
    DividerHigh::from_bits((doublings << 5) as u8).store(image);
    let _ = DIVIDER.set(image, divider % 8192);
    Ok(hz)
}

/// Our own fit, which gives all 23 rows of the datasheet's table: the VCO in MHz, cubed, times the
/// line rate in kHz, split at 43 and 120 million.
const fn charge_pump(vco_hz: u32, line_rate_hz: u32) -> ChargePump {
    // In steps of 10 kHz and of 1 Hz, the product is a thousand million times as large.
    let vco = (vco_hz / 10_000) as u64;
    match vco * vco * vco * line_rate_hz as u64 {
        ..43_000_000_000_000_000 => ChargePump::Ua250,
        43_000_000_000_000_000..120_000_000_000_000_000 => ChargePump::Ua350,
        _ => ChargePump::Ua500,
    }
}

/// The datasheet's examples: half the sampling clock for component video, 1.5 times it for a PC.
pub(super) const fn plan_filter(
    config: &Config,
    overrides: &Overrides,
    sample_hz: u32,
    image: &mut Image,
) {
    let (mut cutoffs, mut code, wanted) = match config.input.color_space() {
        ColorSpace::YPbPr => (VIDEO_CUTOFFS, Bandwidth::Video6Mhz as u32, sample_hz),
        ColorSpace::Rgb => (
            GRAPHICS_CUTOFFS,
            Bandwidth::Graphics40Mhz as u32,
            sample_hz * 3,
        ),
    };
    // `wanted` is twice the cut-off, so it is held against the sum of two neighbours.
    while let [this, rest @ ..] = cutoffs
        && let [next, ..] = rest
        && wanted > (*this as u32 + *next as u32) * 500_000
    {
        (cutoffs, code) = (rest, code + 1);
    }
    let code = overrides.or(BANDWIDTH, code) as u8 % 32;
    SogoutAndFilter::load(image)
        .with_bandwidth(Err(code))
        .store(image);
}
