//! Gain and offset, as edits of a register image.

use crate::{Adjustments, Channel, CodeRange, ColorSpace, Config, Refusal, Rule, regs};
use digitizer_core::driver::{min, out_of_range, ratio};

pub(crate) fn set_gain(image: &mut [u8], channel: Channel, code: u16) -> Result<(), Refusal> {
    regs::gain(channel)
        .set(image, code)
        .map_err(|unfit| out_of_range(Rule::Gain, unfit.value, unfit.limit))
}

/// A channel's offset, and the codes that its swing should span.
const fn target(config: &Config, channel: Channel) -> (i16, u32) {
    match (config.range, config.input.color_space(), channel) {
        (CodeRange::Full, ..) => (0, 1023),
        (CodeRange::Studio, ColorSpace::YPbPr, Channel::Red | Channel::Blue) => (0, 960 - 64),
        (CodeRange::Studio, ..) => (64, 940 - 64),
    }
}

/// Sets the gains and offsets that fit a source of 500 to 1000 mV into the config's code range.
pub(crate) const fn plan(
    config: &Config,
    swing_mv: u16,
    adjustments: &Adjustments,
    image: &mut [u8],
) {
    let mut index = 0;
    while index < Channel::ALL.len() {
        let channel = Channel::ALL[index];
        let (offset, span) = target(config, channel);
        // The gain counts 2048ths. At 1, a swing of 700 mV spans 1023 codes.
        let unity = 1023 * swing_mv as u32;
        let gain = ratio(2048 * 700 * span + unity / 2, unity);
        let gain = gain * (256 + adjustments.gain(channel) as i32) as u32 / 256;
        let _ = regs::gain(channel).set(image, min(gain.saturating_sub(1024), 2047) as u16);
        let _ = regs::offset(channel).set(image, offset + adjustments.offset(channel) as i16);
        index += 1;
    }
}

pub(crate) fn set_offset(image: &mut [u8], channel: Channel, counts: i16) -> Result<(), Refusal> {
    let outcome = regs::offset(channel).set(image, counts);
    outcome.map_err(|unfit| out_of_range(Rule::Offset, unfit.value, unfit.limit))
}

/// Multiplies a gain by `factor` ÷ 256.
pub(crate) fn scale_gain(image: &mut [u8], channel: Channel, factor: u32) {
    let gain = (1024 + u32::from(regs::gain(channel).get(image))) * factor / 256;
    let _ = set_gain(image, channel, min(gain.saturating_sub(1024), 2047) as u16);
}

pub(crate) fn shift_offset(image: &mut [u8], channel: Channel, codes: i16) {
    let counts = regs::offset(channel).get(image) + codes;
    let _ = set_offset(image, channel, counts.clamp(-256, 255));
}
