//! Gain and offset, as edits of a register image.

use crate::regs::{self, BlueCoarseOffset, BlueFineGain, GreenBlueCoarseGain, RedCoarseGain};
use crate::{Adjustments, Channel, CodeRange, ColorSpace, Config, Refusal, Rule};
use digitizer_core::driver::{max, min, out_of_range, ratio};
use digitizer_core::{attempt, require};

/// The swing of a standard source.
const STANDARD_MV: u16 = 700;

/// A channel's register, in a run of three that starts with blue's.
const fn register_of(channel: Channel, blue: u8) -> u8 {
    match channel {
        Channel::Blue => blue,
        Channel::Green => blue + 1,
        Channel::Red => blue + 2,
    }
}

const fn put(image: &mut [u8], address: u8, value: u8) {
    if (address as usize) < image.len() {
        image[address as usize] = value;
    }
}

pub(crate) const fn check_coarse_gain(tenths: u8) -> Result<(), Refusal> {
    require!(Rule::CoarseGain, tenths, 5, 20);
    Ok(())
}

pub(crate) const fn set_coarse_gain(
    image: &mut [u8],
    channel: Channel,
    tenths: u8,
) -> Result<(), Refusal> {
    attempt!(check_coarse_gain(tenths));
    let (code, shared) = (tenths - 5, GreenBlueCoarseGain::load(image));
    match channel {
        Channel::Red => RedCoarseGain::load(image).with_red(code).store(image),
        Channel::Green => shared.with_green(code).store(image),
        Channel::Blue => shared.with_blue(code).store(image),
    }
    Ok(())
}

pub(crate) const fn set_fine_gain(image: &mut [u8], channel: Channel, code: u8) {
    put(image, register_of(channel, BlueFineGain::ADDRESS), code);
}

/// Multiplies a gain by `factor` ÷ 256. Less gain is for a stronger source, which needs room in the
/// converter, so the coarse gain falls with it. More is left to the fine gain, as far as that reaches.
pub(crate) fn scale_gain(image: &mut [u8], channel: Channel, factor: u32) {
    let shared = GreenBlueCoarseGain::load(image);
    let tenths = 5 + u32::from(match channel {
        Channel::Red => RedCoarseGain::load(image).red(),
        Channel::Green => shared.green(),
        Channel::Blue => shared.blue(),
    });
    let fine = image.get(usize::from(register_of(channel, BlueFineGain::ADDRESS)));
    let wanted = tenths * (256 + u32::from(*fine.unwrap_or(&0))) * factor / 256;
    let tenths = max(tenths * min(factor, 256) / 256, wanted.div_ceil(511));
    set_gain(image, channel, min(tenths, 20), wanted);
}

/// Sets a coarse gain, and the fine one with which it comes to `wanted` 2560ths.
const fn set_gain(image: &mut [u8], channel: Channel, tenths: u32, wanted: u32) {
    let tenths = max(tenths, 5);
    let _ = set_coarse_gain(image, channel, tenths as u8);
    let fine = ratio(wanted, tenths).saturating_sub(256);
    set_fine_gain(image, channel, min(fine, 255) as u8);
}

pub(crate) fn shift_offset(image: &mut [u8], channel: Channel, codes: i16) {
    let counts = regs::fine_offset(channel).get(image) + codes;
    let _ = set_fine_offset(image, channel, counts.clamp(-512, 511));
}

/// The register and the byte of a coarse offset of −31 to 31 steps.
pub(crate) const fn coarse_offset(channel: Channel, steps: i8) -> (u8, u8) {
    let code = BlueCoarseOffset::RESET
        .with_negative(steps < 0)
        .with_magnitude(min(steps.unsigned_abs() as u32, 31) as u8);
    (
        register_of(channel, BlueCoarseOffset::ADDRESS),
        code.into_bits(),
    )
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
        Err(unfit) => Err(out_of_range(Rule::FineOffset, unfit.value, unfit.limit)),
    }
}

/// Where black and white belong.
///
/// The datasheet calls the code ranges limits, and has blank at code 0 whichever is chosen. So we
/// take BT.601's range only to clip, and fit the picture into it with the gain and the offset.
#[derive(Clone, Copy)]
pub(crate) struct Levels {
    studio: bool,
    color: ColorSpace,
}

/// The registers that [`Levels::plan`] sets for a standard source.
const REGISTERS: [u8; 10] = [0x08, 0x09, 0x0A, 0x0B, 0x0C, 0x0D, 0x1B, 0x1C, 0x1E, 0x20];

impl Levels {
    pub(crate) const fn of(config: &Config) -> Self {
        Self {
            studio: matches!(config.range(), CodeRange::Bt601),
            color: config.input.color_space(),
        }
    }

    /// Sets the gains and offsets for a source of 500 to 2000 mV.
    ///
    /// The converter has 1024 codes to the volt, of which the reset coarse offset uses 64. The
    /// coarse gain comes as near to the target as that allows, and the fine gain does the rest.
    pub(crate) const fn plan(self, swing_mv: u16, adjustments: &Adjustments, image: &mut [u8]) {
        let mut index = 0;
        while index < Channel::ALL.len() {
            let channel = Channel::ALL[index];
            let is_chroma = matches!(
                (self.color, channel),
                (ColorSpace::YPbPr, Channel::Red | Channel::Blue)
            );
            let (black, span) = match (self.studio, is_chroma) {
                (false, _) => (0, 1024),
                (true, false) => (64, 940 - 64),
                (true, true) => (0, 960 - 64),
            };
            // The wanted swing at the output, in tenths of a millivolt.
            let wanted =
                span * 10_000 / 1024 * (256 + adjustments.gain(channel) as i32) as u32 / 256;
            // Less gain is asked for where the source is stronger, which needs room in the converter.
            let room = 9375 * min((256 + adjustments.gain(channel) as i32) as u32, 256) / 256;
            let tenths = ratio(min(wanted, room), swing_mv as u32);
            // Neither can be out of range for such a swing.
            set_gain(image, channel, tenths, ratio(256 * wanted, swing_mv as u32));
            let _ = set_fine_offset(image, channel, black + adjustments.offset(channel) as i16);
            if is_chroma {
                // Pb and Pr sit in the middle of the range, where an offset would clip their peaks.
                let _ = set_coarse_offset(image, channel, 0);
            }
            index += 1;
        }
    }

    /// As [`plan`](Self::plan) for a standard source, from values that were worked out while
    /// compiling. That saves the planner 170 bytes of flash.
    pub(crate) const fn plan_standard(self, image: &mut [u8]) {
        const VALUES: &[[[u8; REGISTERS.len()]; 2]; 2] = &[
            [
                standard(false, ColorSpace::Rgb),
                standard(false, ColorSpace::YPbPr),
            ],
            [
                standard(true, ColorSpace::Rgb),
                standard(true, ColorSpace::YPbPr),
            ],
        ];
        let is_ypbpr = matches!(self.color, ColorSpace::YPbPr);
        let values = &VALUES[self.studio as usize][is_ypbpr as usize];
        let mut index = 0;
        while index < REGISTERS.len() {
            put(image, REGISTERS[index], values[index]);
            index += 1;
        }
    }
}

const fn standard(studio: bool, color: ColorSpace) -> [u8; REGISTERS.len()] {
    let (mut image, mut values) = (regs::RESET, [0; REGISTERS.len()]);
    Levels { studio, color }.plan(STANDARD_MV, &Adjustments::NONE, &mut image);
    let mut index = 0;
    while index < values.len() {
        values[index] = image[REGISTERS[index] as usize];
        index += 1;
    }
    values
}
