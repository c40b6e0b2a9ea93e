//! The PLL.

use crate::config::overrides::{Overrides, PllOverrides};
use crate::regs::*;
use crate::{Config, Refusal, Rule};
use digitizer_core::driver::{min, ratio, unwrap_or};
use digitizer_core::require;

pub(super) const OWNED: &[(u8, u8)] = &[
    (DividerHigh::ADDRESS, 0xFF),
    (DividerLow::ADDRESS, 0xFF),
    (PllControl::ADDRESS, 0xFF),
];

const MIN_HZ: u32 = 10_000_000;
const MAX_HZ: u32 = 170_000_000;

/// A pixel clock, for [`set_pll`](crate::Thc7984::set_pll).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Pll {
    pixel_hz: u32,
    pixels_per_line: u16,
    overrides: PllOverrides,
}

impl Pll {
    /// This many pixels a second, and this many in a line. The rest is computed.
    pub const fn new(pixel_hz: u32, pixels_per_line: u16) -> Self {
        Self {
            pixel_hz,
            pixels_per_line,
            overrides: Overrides::NONE.pll,
        }
    }

    /// See [`Config::with_oversampling`].
    pub const fn with_oversampling(mut self, oversampling: Oversampling) -> Self {
        self.overrides.oversampling = Some(oversampling);
        self
    }

    /// Overrides the VCO's range.
    pub const fn with_vco_range(mut self, range: VcoRange) -> Self {
        self.overrides.vco_range = Some(range);
        self
    }

    /// Overrides the charge pump's current.
    pub const fn with_charge_pump(mut self, current: ChargePump) -> Self {
        self.overrides.charge_pump = Some(current);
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

/// The fastest pixel clock that the output takes.
pub(crate) const fn fastest_hz(config: &Config) -> u32 {
    if config.is_ddr() { MAX_HZ / 2 } else { MAX_HZ }
}

/// Returns the sampling clock.
pub(super) const fn store(
    config: &Config,
    overrides: &PllOverrides,
    pixel_hz: u32,
    divider: u16,
    image: &mut [u8],
) -> Result<u32, Refusal> {
    let half_clock = matches!(config.format.clock(), Ok(OutputClock::Half));
    let may_oversample = !(config.is_ddr() || config.external_clock || half_clock);
    let least = if may_oversample {
        least_oversampling(pixel_hz)
    } else {
        Oversampling::X1
    };
    let oversampling = unwrap_or(overrides.oversampling, least);
    let times = factor(oversampling);
    let sample_hz = min(pixel_hz.saturating_mul(times), i32::MAX as u32);
    let line_rate = ratio(pixel_hz, divider as u32);
    require!(Rule::Oversampling, times == 1 || may_oversample);
    require!(Rule::PllClock, sample_hz, MIN_HZ, MAX_HZ);
    require!(Rule::Divider, divider, 200, 8191);
    require!(Rule::OversampledDivider, divider as u32 * times, ..=8191);
    require!(Rule::LineRate, line_rate, 15_000, 110_000);
    require!(Rule::DdrClock, sample_hz, ..=fastest_hz(config));

    let (range, vco_hz) = vco(sample_hz);
    let (pump, clock) = match (config.external_clock, sample_hz) {
        (false, _) => (charge_pump(vco_hz, line_rate), SampleClock::Pll),
        (true, ..20_000_000) => (ChargePump::Ua50, SampleClock::ExternalSlow),
        (true, _) => (ChargePump::Ua50, SampleClock::ExternalFast),
    };
    PllControl::RESET
        .with_vco_range(unwrap_or(overrides.vco_range, range))
        .with_charge_pump(unwrap_or(overrides.charge_pump, pump))
        .with_sample_clock(Ok(clock))
        .store(image);
    DividerHigh::RESET
        .with_oversampling(oversampling)
        .store(image);
    let _ = DIVIDER.set(image, divider);
    Ok(sample_hz)
}

/// The least that reaches the slowest sampling clock.
const fn least_oversampling(pixel_hz: u32) -> Oversampling {
    match pixel_hz {
        ..2_500_000 => Oversampling::X8,
        2_500_000..5_000_000 => Oversampling::X4,
        5_000_000..MIN_HZ => Oversampling::X2,
        _ => Oversampling::X1,
    }
}

const fn factor(oversampling: Oversampling) -> u32 {
    match oversampling {
        Oversampling::X1 => 1,
        Oversampling::X2 => 2,
        Oversampling::X4 => 4,
        Oversampling::X8 => 8,
    }
}

/// The range that holds a sampling clock, and the VCO's own frequency in it.
const fn vco(sample_hz: u32) -> (VcoRange, u32) {
    match sample_hz {
        ..21_250_000 => (VcoRange::Eighth, sample_hz * 8),
        21_250_000..42_500_000 => (VcoRange::Quarter, sample_hz * 4),
        42_500_000..85_000_000 => (VcoRange::Half, sample_hz * 2),
        _ => (VcoRange::Full, sample_hz),
    }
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
