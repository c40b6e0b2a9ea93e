//! The PLL, and the converters' bias, which follows its clock.

use super::Image;
use super::clamp::SHORTEST_PORCH;
use crate::config::overrides::{Overrides, PllOverrides};
use crate::regs::{AdcSetup, DIVIDER, DividerHigh, DividerLow, PhaseSelect, PllControl};
use crate::{Config, Refusal, Rule, Timing, Variant, VcoRange};
use digitizer_core::driver::{max, min, ratio, unwrap_or};
use digitizer_core::{attempt, require};

pub(super) const OWNED: &[(u8, u8)] = &[
    (DividerHigh::ADDRESS, 0xFF),
    (DividerLow::ADDRESS, 0xFF),
    (PllControl::ADDRESS, 0xFF),
    (PhaseSelect::ADDRESS, 0x01),
    (AdcSetup::ADDRESS, 0xF0),
];

const MAX_DIVIDER: u32 = 4095;
const MAX_OVERSAMPLING: u32 = 16;

/// Where the high VCO range starts.
const HIGH_RANGE_HZ: u32 = 135_000_000;

/// A sampling clock, for [`set_pll`](crate::blocking::Tvp700x::set_pll).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Pll {
    sample_hz: u32,
    samples_per_line: u16,
    overrides: PllOverrides,
}

impl Pll {
    /// This many samples a second, and this many in a line. The rest is computed.
    pub const fn new(sample_hz: u32, samples_per_line: u16) -> Self {
        Self {
            sample_hz,
            samples_per_line,
            overrides: Overrides::NONE.pll,
        }
    }

    /// See [`Config::with_div2`](crate::Config::with_div2).
    pub const fn with_div2(mut self, on: bool) -> Self {
        self.overrides.div2 = on;
        self
    }

    /// Overrides the VCO's range.
    pub const fn with_vco_range(mut self, range: VcoRange) -> Self {
        self.overrides.vco_range = Some(range);
        self
    }

    /// Overrides the charge pump's code, 0 to 7.
    pub const fn with_charge_pump(mut self, code: u8) -> Self {
        self.overrides.charge_pump = Some(code);
        self
    }

    pub(crate) const fn store<V: Variant>(&self, image: &mut [u8]) -> Result<(), Refusal> {
        store::<V>(
            &self.overrides,
            self.sample_hz,
            self.samples_per_line as u32,
            image,
        )
    }
}

/// Returns the samples for each of the timing's clocks.
pub(super) const fn plan<V: Variant>(
    config: &Config,
    overrides: &Overrides,
    timing: &Timing,
    image: &mut Image,
) -> Result<u32, Refusal> {
    let scale = oversampling::<V>(config, overrides, timing);
    require!(Rule::Oversampling, scale, 1, MAX_OVERSAMPLING);
    // This saturates, without the 64-bit routine that `saturating_mul` links on a Cortex-M0.
    let sample_hz = min(timing.pixel_hz(), ratio(u32::MAX, scale)) * scale;
    attempt!(store::<V>(
        &overrides.pll,
        sample_hz,
        timing.h_total() as u32 * scale,
        image
    ));
    Ok(scale)
}

/// The user's oversampling, or else the least that reaches the PLL's slowest clock. A back porch
/// that is too short for the clamp gets more, if the chip can go that fast.
pub(crate) const fn oversampling<V: Variant>(
    config: &Config,
    overrides: &Overrides,
    timing: &Timing,
) -> u32 {
    if let Some(scale) = overrides.oversampling {
        return scale as u32;
    }
    let pll_hz = timing.pixel_hz() * post_divider(&overrides.pll);
    let for_clock = ratio(V::MIN_HZ - 1, pll_hz) + 1;
    let for_clamp = ratio(SHORTEST_PORCH - 1, timing.horizontal().back as u32) + 1;
    let possible = for_clamp <= min(ratio(V::MAX_HZ, pll_hz), MAX_OVERSAMPLING)
        && for_clamp * timing.h_total() as u32 * post_divider(&overrides.pll) <= MAX_DIVIDER;
    if possible && config.has_internal_clamp() {
        max(for_clock, for_clamp)
    } else {
        for_clock
    }
}

const fn post_divider(overrides: &PllOverrides) -> u32 {
    if overrides.div2 { 2 } else { 1 }
}

const fn store<V: Variant>(
    overrides: &PllOverrides,
    sample_hz: u32,
    samples: u32,
    image: &mut [u8],
) -> Result<(), Refusal> {
    let pll_hz = min(sample_hz, i32::MAX as u32 / 2) * post_divider(overrides);
    let divider = samples * post_divider(overrides);
    require!(Rule::PllClock, pll_hz, V::MIN_HZ, V::MAX_HZ);
    require!(Rule::Divider, divider, 1, MAX_DIVIDER);

    let range = unwrap_or(overrides.vco_range, vco_range(pll_hz));
    require!(
        Rule::VcoRange,
        !matches!(range, VcoRange::High) || V::MAX_HZ >= HIGH_RANGE_HZ
    );
    let nearest = ratio(40 * vco_gain(range) + divider / 2, divider);
    let pump = unwrap_or(overrides.charge_pump, min(nearest, 7) as u8);
    require!(Rule::ChargePump, pump, ..=7);
    let bias = unwrap_or(
        overrides.adc_bias,
        if sample_hz > 110_000_000 { 8 } else { 5 },
    );
    require!(Rule::AdcBias, bias, ..=15);

    let _ = DIVIDER.set(image, divider as u16);
    PllControl::RESET
        .with_vco_range(range)
        .with_charge_pump(pump)
        .store(image);
    PhaseSelect::load(image)
        .with_div2(overrides.div2)
        .store(image);
    AdcSetup::load(image).with_bias(bias).store(image);
    Ok(())
}

/// SLES206C, register 03h.
const fn vco_range(pll_hz: u32) -> VcoRange {
    match pll_hz {
        ..36_000_000 => VcoRange::UltraLow,
        36_000_000..70_000_000 => VcoRange::Low,
        70_000_000..HIGH_RANGE_HZ => VcoRange::Medium,
        _ => VcoRange::High,
    }
}

const fn vco_gain(range: VcoRange) -> u32 {
    match range {
        VcoRange::UltraLow => 75,
        VcoRange::Low => 85,
        VcoRange::Medium => 150,
        VcoRange::High => 200,
    }
}
