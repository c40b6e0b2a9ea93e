//! Gain and offset, as edits of a register image.

use crate::regs::{self, BlueCoarseOffset, BlueFineGain, GreenBlueCoarseGain, RedCoarseGain};
use crate::{Channel, CodeRange, ColorSpace, Config, Output, Refusal, Rule};
use digitizer_bus::driver::{max, min, ratio};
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

/// Where black and white belong.
///
/// The datasheet calls the code ranges limits, and has blank at code 0 whichever is chosen. So we
/// take BT.601's range only to clip, and fit the picture into it with the gain and the offset.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Levels {
    Full,
    LimitedRgb,
    LimitedYPbPr,
}

impl Levels {
    /// The registers that hold gains and fine offsets.
    pub(crate) const REGISTERS: [u8; 8] = [0x08, 0x09, 0x0A, 0x0B, 0x0C, 0x0D, 0x1B, 0x1C];

    /// Those registers for a standard source, worked out while compiling.
    const STANDARD: &[[u8; 8]; 3] = &[
        Self::Full.standard(),
        Self::LimitedRgb.standard(),
        Self::LimitedYPbPr.standard(),
    ];

    pub(crate) const fn of(config: &Config) -> Self {
        let limited = match config.choices.fixed_range() {
            true => matches!(config.format.code_range(), Ok(CodeRange::Bt601)),
            false => matches!(config.output(), Output::YCbCr422Embedded),
        };
        match config.input.color_space() {
            _ if !limited => Self::Full,
            ColorSpace::Rgb => Self::LimitedRgb,
            ColorSpace::YPbPr => Self::LimitedYPbPr,
        }
    }

    /// A channel's offset, and the codes that its swing should span.
    const fn target(self, channel: Channel) -> (i16, u32) {
        match (self, channel) {
            (Self::Full, _) => (0, 1024),
            (Self::LimitedYPbPr, Channel::Red | Channel::Blue) => (0, 960 - 64),
            _ => (64, 940 - 64),
        }
    }

    const fn standard(self) -> [u8; 8] {
        let (mut image, mut bytes) = (regs::RESET, [0; 8]);
        assert!(self.set_swing(&mut image, 700).is_ok());
        let mut index = 0;
        while index < Channel::ALL.len() {
            assert!(
                set_fine_offset(
                    &mut image,
                    Channel::ALL[index],
                    self.target(Channel::ALL[index]).0
                )
                .is_ok()
            );
            index += 1;
        }
        index = 0;
        while index < bytes.len() {
            bytes[index] = image[Self::REGISTERS[index] as usize];
            index += 1;
        }
        bytes
    }

    pub(crate) const fn bytes(self) -> &'static [u8; 8] {
        &Self::STANDARD[self as usize]
    }

    /// Sets the gains and fine offsets of a standard 700 mV source.
    pub(crate) const fn store(self, image: &mut [u8]) {
        let mut index = 0;
        while index < Self::REGISTERS.len() {
            put(image, Self::REGISTERS[index], self.bytes()[index]);
            index += 1;
        }
    }

    /// The converter has 1024 codes to the volt, of which the reset coarse offset uses 64. The
    /// coarse gain comes as near to the target as that allows, and the fine gain does the rest.
    pub(crate) const fn set_swing(self, image: &mut [u8], millivolts: u16) -> Result<(), Refusal> {
        require!(Rule::InputSwing, millivolts, 500, 2000);
        let mut index = 0;
        while index < Channel::ALL.len() {
            let channel = Channel::ALL[index];
            // The wanted swing at the output, in tenths of a millivolt.
            let wanted = self.target(channel).1 * 10_000 / 1024;
            let tenths = max(ratio(min(wanted, 9375), millivolts as u32), 5);
            let fine = ratio(256 * wanted, millivolts as u32 * tenths).saturating_sub(256);
            attempt!(set_coarse_gain(image, channel, tenths as u8));
            set_fine_gain(image, channel, fine as u8);
            index += 1;
        }
        Ok(())
    }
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
