//! From natural values to the chip's odd codes.

use crate::{Refusal, Rule};
use digitizer_core::driver::{between, conflict};

/// 127 is 180°, and −128 is −180°.
pub(crate) fn hue(degrees: i16) -> Result<i8, Refusal> {
    between(Rule::Hue, degrees.into(), -180, 180)?;
    let full = if degrees < 0 { 128 } else { 127 };
    let steps = ((u32::from(degrees.unsigned_abs()) * full + 90) / 180) as i16;
    Ok((steps * degrees.signum()) as i8)
}

/// Not two's complement: 8 is −1, and 15 is −8.
pub(crate) fn luma_delay(pixels: i8) -> Result<u8, Refusal> {
    between(Rule::LumaDelay, pixels.into(), -8, 7)?;
    Ok(if pixels < 0 { 7 - pixels } else { pixels }.cast_unsigned())
}

/// 0 is −18 dB, 16 is −24 dB and 31 is −30 dB. Between them the steps are taken to be even.
pub(crate) fn killer_threshold(db: i8) -> Result<u8, Refusal> {
    between(Rule::KillerThreshold, db.into(), -30, -18)?;
    let below = u32::from(db.unsigned_abs().saturating_sub(18));
    Ok(((below * 31 + 6) / 12).min(31) as u8)
}

/// The delay is (128 − code) × 4 pixels.
pub(crate) fn hsync_start(pixels: i16) -> Result<u8, Refusal> {
    between(Rule::HsyncStart, pixels.into(), -508, 512)?;
    if pixels % 4 != 0 {
        return Err(conflict(Rule::HsyncStep));
    }
    Ok((128 - pixels / 4) as u8)
}
