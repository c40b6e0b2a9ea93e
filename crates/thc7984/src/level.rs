//! Gain and offset, as edits of a register image.

use crate::{Channel, Refusal, Rule, regs};
use digitizer_bus::driver::{between, ratio};

pub(crate) fn set_gain(image: &mut [u8], channel: Channel, code: u16) -> Result<(), Refusal> {
    regs::gain(channel)
        .set(image, code)
        .or_else(|unfit| between(Rule::Gain, unfit.value, 0, unfit.limit))
}

/// The converter's full scale is 700 mV.
pub(crate) fn set_swing(image: &mut [u8], millivolts: u16) -> Result<(), Refusal> {
    between(Rule::InputSwing, millivolts.into(), 500, 1000)?;
    let millivolts = u32::from(millivolts);
    let code = ratio(2048 * 700 + millivolts / 2, millivolts).saturating_sub(1024);
    Channel::ALL
        .into_iter()
        .try_for_each(|channel| set_gain(image, channel, code as u16))
}

pub(crate) fn set_offset(image: &mut [u8], channel: Channel, counts: i16) -> Result<(), Refusal> {
    let outcome = regs::offset(channel).set(image, counts);
    outcome.or_else(|unfit| between(Rule::Offset, unfit.value, unfit.limit, unfit.limit))
}
