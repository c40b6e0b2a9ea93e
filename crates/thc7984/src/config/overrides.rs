//! Replacing a computed setting, for every mode.

use super::Config;
use crate::{Bandwidth, Channel, ChargePump, ClampLevel, Oversampling, VcoRange};

pub(crate) type Overrides = digitizer_bus::driver::Overrides<23>;

// Where each override is kept. One of several bytes takes the slots that follow.
pub(crate) const OVERSAMPLING: usize = 0;
pub(crate) const VCO_RANGE: usize = 1;
pub(crate) const CHARGE_PUMP: usize = 2;
pub(crate) const BANDWIDTH: usize = 3;
pub(crate) const CLAMP_LEVELS: usize = 4;
pub(crate) const CLAMP: usize = 7;
pub(crate) const COAST: usize = 9;
pub(crate) const CLAMP_COAST: usize = 11;
pub(crate) const HSOUT: usize = 13;
pub(crate) const VSOUT: usize = 15;
pub(crate) const WINDOW: usize = 17;
pub(crate) const BLANKING: usize = 21;

/// # Overrides
///
/// Each replaces a setting that is otherwise computed from the timing, or left to the chip. The
/// datasheet's limits still hold.
impl Config {
    #[inline(always)]
    const fn with(mut self, slot: usize, value: u8) -> Self {
        self.overrides = self.overrides.with(slot, value);
        self
    }

    #[inline(always)]
    const fn with_two(mut self, slot: usize, values: [u8; 2]) -> Self {
        self.overrides = self.overrides.with_two(slot, values);
        self
    }

    /// Samples each pixel several times, for less noise. The chip still sends one sample a pixel.
    /// By default it is the least that reaches 10 MHz.
    pub const fn with_oversampling(self, oversampling: Oversampling) -> Self {
        self.with(OVERSAMPLING, oversampling as u8)
    }

    /// The VCO's range.
    pub const fn with_vco_range(self, range: VcoRange) -> Self {
        self.with(VCO_RANGE, range as u8)
    }

    /// The charge pump's current. The computed one is a fit to the datasheet's table, since
    /// THine's formula is not public.
    pub const fn with_charge_pump(self, current: ChargePump) -> Self {
        self.with(CHARGE_PUMP, current as u8)
    }

    /// The video filter. By default it is the nearest to half the sampling clock for YPbPr, and to
    /// one and a half times it for RGB.
    pub const fn with_bandwidth(self, bandwidth: Bandwidth) -> Self {
        self.with(BANDWIDTH, bandwidth as u8)
    }

    /// The code to which a channel is clamped.
    pub const fn with_clamp_level(self, channel: Channel, level: ClampLevel) -> Self {
        self.with(CLAMP_LEVELS + channel as usize, level as u8)
    }

    /// The clamp's start after HSYNC's trailing edge, and its width, in pixels.
    pub const fn with_clamp(self, start: u8, width: u8) -> Self {
        self.with_two(CLAMP, [start, width])
    }

    /// The lines before and after VSYNC's leading edge in which the PLL runs free, up to 127. By
    /// default the chip finds them.
    pub const fn with_coast(self, before: u8, after: u8) -> Self {
        self.with_two(COAST, [before, after])
    }

    /// The lines before and after VSYNC's leading edge in which the clamp pauses, up to 127.
    pub const fn with_clamp_coast(self, before: u8, after: u8) -> Self {
        self.with_two(CLAMP_COAST, [before, after])
    }

    /// HSOUT's start against HSYNC's leading edge, and its width, in pixels.
    pub const fn with_hsout(self, start: i8, width: u8) -> Self {
        self.with_two(HSOUT, [start as u8, width])
    }

    /// VSOUT's start against VSYNC's leading edge, −64 to 63, and its width, 1 to 63, in lines. By
    /// default the chip copies VSYNC.
    pub const fn with_vsout(self, start: i8, width: u8) -> Self {
        self.with_two(VSOUT, [start as u8, width])
    }

    /// Data enable's start and stop, in pixels from HSYNC's leading edge.
    pub const fn with_active_window(self, start: u16, stop: u16) -> Self {
        self.with_two(WINDOW, start.to_le_bytes())
            .with_two(WINDOW + 2, stop.to_le_bytes())
    }

    /// The lines without data enable before VSOUT's pulse, and after it, up to 127.
    pub const fn with_vertical_blanking(self, front: u8, back: u8) -> Self {
        self.with_two(BLANKING, [front, back])
    }
}
