//! The PLL, and the converters' bias, which follows its clock.

use super::Image;
use crate::config::overrides::{ADC_BIAS, CHARGE_PUMP, DIV2, OVERSAMPLING, Overrides, VCO_RANGE};
use crate::regs::{AdcSetup, DIVIDER, DividerHigh, DividerLow, PhaseSelect, PllControl};
use crate::{Refusal, Rule, Timing, Variant, VcoRange};
use digitizer_bus::driver::{min, ratio};
use digitizer_bus::{attempt, require};

pub(super) const OWNED: &[(u8, u8)] = &[
    (DividerHigh::ADDRESS, 0xFF),
    (DividerLow::ADDRESS, 0xFF),
    (PllControl::ADDRESS, 0xFF),
    (PhaseSelect::ADDRESS, 0x01),
    (AdcSetup::ADDRESS, 0xF0),
];

/// Where each VCO range but the first starts (SLES206C, register 03h).
const RANGE_HZ: [u32; 3] = [36_000_000, 70_000_000, 135_000_000];
/// Each range's VCO gain.
const GAINS: &[u8; 4] = &[75, 85, 150, 200];

/// A sampling clock, for [`set_pll`](crate::blocking::Tvp700x::set_pll).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Pll {
    sample_hz: u32,
    samples_per_line: u16,
    overrides: Overrides,
}

impl Pll {
    /// This many samples a second, and this many in a line. The rest is computed.
    pub const fn new(sample_hz: u32, samples_per_line: u16) -> Self {
        Self {
            sample_hz,
            samples_per_line,
            overrides: Overrides::NONE,
        }
    }

    /// See [`Config::with_div2`](crate::Config::with_div2).
    pub const fn with_div2(mut self, on: bool) -> Self {
        self.overrides = self.overrides.with(DIV2, on as u8);
        self
    }

    /// Overrides the VCO's range.
    pub const fn with_vco_range(mut self, range: VcoRange) -> Self {
        self.overrides = self.overrides.with(VCO_RANGE, range as u8);
        self
    }

    /// Overrides the charge pump's code, 0 to 7.
    pub const fn with_charge_pump(mut self, code: u8) -> Self {
        self.overrides = self.overrides.with(CHARGE_PUMP, code);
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

/// Returns the samples for each pixel.
pub(super) const fn plan<V: Variant>(
    overrides: &Overrides,
    timing: &Timing,
    image: &mut Image,
) -> Result<u32, Refusal> {
    let fewest = ratio((V::MIN_HZ >> overrides.or(DIV2, 0)) - 1, timing.pixel_hz()) + 1;
    let scale = overrides.or(OVERSAMPLING, fewest);
    require!(Rule::Oversampling, scale, 1, 16);

    // This saturates, without the 64-bit multiplication that `saturating_mul` links.
    let hz = min(timing.pixel_hz(), ratio(u32::MAX, scale)) * scale;
    attempt!(store::<V>(
        overrides,
        hz,
        timing.h_total() as u32 * scale,
        image
    ));
    Ok(scale)
}

const fn store<V: Variant>(
    overrides: &Overrides,
    sample_hz: u32,
    samples: u32,
    image: &mut [u8],
) -> Result<(), Refusal> {
    let div2 = overrides.or(DIV2, 0) & 1;
    let (hz, divider) = (min(sample_hz, (1 << 30) - 1) << div2, samples << div2);
    require!(Rule::PllClock, hz, V::MIN_HZ, V::MAX_HZ);
    require!(Rule::Divider, divider, 1, 4095);

    let natural =
        (hz >= RANGE_HZ[0]) as u32 + (hz >= RANGE_HZ[1]) as u32 + (hz >= RANGE_HZ[2]) as u32;
    let range = overrides.or(VCO_RANGE, natural) % 4;
    require!(Rule::VcoRange, range < 3 || V::MAX_HZ >= RANGE_HZ[2]);
    let nearest = ratio(40 * GAINS[range as usize] as u32 + divider / 2, divider);
    let pump = overrides.or(CHARGE_PUMP, min(nearest, 7));
    require!(Rule::ChargePump, pump, ..=7);
    let bias = overrides.or(ADC_BIAS, if sample_hz > 110_000_000 { 8 } else { 5 });
    require!(Rule::AdcBias, bias, ..=15);

    let _ = DIVIDER.set(image, divider as u16 % 4096);
    PllControl::from_bits((range << 6) as u8)
        .with_charge_pump(pump as u8 % 8)
        .store(image);
    PhaseSelect::load(image).with_div2(div2 != 0).store(image);
    AdcSetup::load(image)
        .with_bias(bias as u8 % 16)
        .store(image);
    Ok(())
}
