//! Gain and offset, as edits of a register image.

use crate::regs::{self, BlueCoarseOffset, BlueFineGain, GreenBlueCoarseGain, RedCoarseGain};
use crate::{Channel, Refusal, Rule};
use digitizer_bus::driver::{max, ratio};
use digitizer_bus::{attempt, require};

/// A channel's register, in a run of three that starts with blue's.
const fn of(channel: Channel, blue: u8) -> u8 {
    blue + 2 - channel as u8
}

const fn put(image: &mut [u8], address: u8, value: u8) {
    if (address as usize) < image.len() {
        image[address as usize] = value;
    }
}

pub(crate) const fn set_coarse_gain(
    image: &mut [u8],
    channel: Channel,
    tenths: u8,
) -> Result<(), Refusal> {
    require!(Rule::CoarseGain, tenths, 5, 20);
    let (code, shared) = (
        tenths.wrapping_sub(5) % 16,
        GreenBlueCoarseGain::load(image),
    );
    match channel {
        Channel::Red => RedCoarseGain::load(image).with_red(code).store(image),
        Channel::Green => shared.with_green(code).store(image),
        Channel::Blue => shared.with_blue(code).store(image),
    }
    Ok(())
}

pub(crate) const fn set_fine_gain(image: &mut [u8], channel: Channel, code: u8) {
    put(image, of(channel, BlueFineGain::ADDRESS), code);
}

/// The converter takes 1 V, of which the reset coarse offset uses 64 counts. The coarse gain fills
/// as much of the rest as it can, and the fine gain stretches that to full scale.
pub(crate) const fn set_swing(image: &mut [u8], millivolts: u16) -> Result<(), Refusal> {
    require!(Rule::InputSwing, millivolts, 500, 2000);
    let tenths = max(ratio(9375, millivolts as u32), 5);
    let fine = ratio(256 * 10_000, millivolts as u32 * tenths).saturating_sub(256);
    let mut index = 0;
    while index < Channel::ALL.len() {
        attempt!(set_coarse_gain(image, Channel::ALL[index], tenths as u8));
        set_fine_gain(image, Channel::ALL[index], fine as u8);
        index += 1;
    }
    Ok(())
}

/// The register and the byte of a coarse offset of −31 to 31 steps.
pub(crate) const fn coarse_offset(channel: Channel, steps: i8) -> (u8, u8) {
    let code = BlueCoarseOffset::RESET
        .with_negative(steps < 0)
        .with_magnitude(steps.unsigned_abs() % 32);
    (of(channel, BlueCoarseOffset::ADDRESS), code.into_bits())
}

pub(crate) const fn set_coarse_offset(
    image: &mut [u8],
    channel: Channel,
    steps: i8,
) -> Result<(), Refusal> {
    require!(Rule::CoarseOffset, steps, -31, 31);
    let (address, code) = coarse_offset(channel, steps);
    put(image, address, code);
    Ok(())
}

pub(crate) const fn set_fine_offset(
    image: &mut [u8],
    channel: Channel,
    counts: i16,
) -> Result<(), Refusal> {
    match regs::fine_offset(channel).set(image, counts) {
        Ok(()) => Ok(()),
        Err(unfit) => {
            digitizer_bus::driver::between(Rule::FineOffset, unfit.value, unfit.limit, unfit.limit)
        }
    }
}
