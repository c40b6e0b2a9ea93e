//! Which pins a source is wired to, and what it sends.

use crate::regs::VideoMux;
use crate::{ColorSpace, GreenPort, Port, SyncPort, SyncType};
use core::fmt;

const PAIR_B: u8 = 1;
const YPBPR: u8 = 2;
const COMPOSITE: u8 = 4;
const ON_GREEN: u8 = 8;

/// A source: its colour space, its kind of sync, and its pins.
///
/// A constructor takes the red, green, blue and SOG pins with the port's number. Port 1 uses sync
/// pair A, and ports 2 and 3 use pair B. The `with_` methods describe any other wiring.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Input {
    pub(crate) mux: VideoMux,
    flags: u8,
}

impl Input {
    /// Any pairing of colour space and sync.
    pub const fn new(port: Port, color: ColorSpace, sync: SyncType) -> Self {
        let sync = match sync {
            SyncType::Separate => 0,
            SyncType::Composite => COMPOSITE,
            SyncType::OnGreen => ON_GREEN,
        };
        Self {
            // The same code in each of the four fields.
            mux: VideoMux::from_bits(port as u8 * 0b0101_0101),
            flags: sync
                | (matches!(color, ColorSpace::YPbPr) as u8 * YPBPR)
                | (!matches!(port, Port::One) as u8 * PAIR_B),
        }
    }

    /// Five-wire RGB, as from a VGA connector.
    pub const fn rgbhv(port: Port) -> Self {
        Self::new(port, ColorSpace::Rgb, SyncType::Separate)
    }

    /// Four-wire RGB, with logic-level composite sync on the HSYNC pin.
    pub const fn rgbs(port: Port) -> Self {
        Self::new(port, ColorSpace::Rgb, SyncType::Composite)
    }

    /// Three-wire RGB, with sync on green.
    pub const fn rgsb(port: Port) -> Self {
        Self::new(port, ColorSpace::Rgb, SyncType::OnGreen)
    }

    /// YPbPr, with sync on Y.
    #[doc(alias = "ypbpr")]
    pub const fn component(port: Port) -> Self {
        Self::new(port, ColorSpace::YPbPr, SyncType::OnGreen)
    }

    /// SCART's RGB, with its composite video, which carries the sync, on the SOG pin `sync`.
    pub const fn scart(port: Port, sync: Port) -> Self {
        Self::rgsb(port).with_sog(sync)
    }

    /// Takes red, or Pr, from this pin.
    #[must_use]
    pub const fn with_red(mut self, port: Port) -> Self {
        self.mux.set_red(Ok(port));
        self
    }

    /// Takes green, or Y, from this pin.
    #[must_use]
    pub const fn with_green(mut self, port: GreenPort) -> Self {
        self.mux.set_green(port);
        self
    }

    /// Takes blue, or Pb, from this pin.
    #[must_use]
    pub const fn with_blue(mut self, port: Port) -> Self {
        self.mux.set_blue(Ok(port));
        self
    }

    /// Slices sync from this SOG pin.
    #[must_use]
    pub const fn with_sog(mut self, port: Port) -> Self {
        self.mux.set_sog(Ok(port));
        self
    }

    /// Takes HSYNC and VSYNC from this pair of pins.
    #[must_use]
    pub const fn with_sync_pair(mut self, pair: SyncPort) -> Self {
        self.flags = self.flags & !PAIR_B | (pair as u8 * PAIR_B);
        self
    }

    /// What the video wires carry.
    pub const fn color_space(&self) -> ColorSpace {
        if self.flags & YPBPR != 0 {
            ColorSpace::YPbPr
        } else {
            ColorSpace::Rgb
        }
    }

    /// How sync arrives.
    #[inline(never)]
    pub const fn sync_type(&self) -> SyncType {
        if self.flags & ON_GREEN != 0 {
            SyncType::OnGreen
        } else if self.flags & COMPOSITE != 0 {
            SyncType::Composite
        } else {
            SyncType::Separate
        }
    }

    pub(crate) const fn sync_pair(&self) -> SyncPort {
        if self.flags & PAIR_B != 0 {
            SyncPort::B
        } else {
            SyncPort::A
        }
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (color, sync) = (self.color_space(), self.sync_type());
        f.debug_tuple("Input")
            .field(&color)
            .field(&sync)
            .field(&self.mux)
            .field(&self.sync_pair())
            .finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Input {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (color, sync) = (self.color_space(), self.sync_type());
        defmt::write!(
            f,
            "Input({}, {}, {}, {})",
            color,
            sync,
            self.mux,
            self.sync_pair()
        );
    }
}
