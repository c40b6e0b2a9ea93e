//! Which pins a source is wired to, and what it sends.

use crate::regs::VideoMux;
use crate::{ColorSpace, GreenPort, Port, SyncPort, SyncType};

/// A source: its colour space, its kind of sync, and its pins.
///
/// A constructor takes the red, green, blue and SOG pins with the port's number. Port 1 uses sync
/// pair A, and ports 2 and 3 use pair B. The `with_` methods describe any other wiring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Input {
    pub(crate) mux: VideoMux,
    color: ColorSpace,
    sync: SyncType,
    pair: SyncPort,
}

impl Input {
    /// Any pairing of colour space and sync.
    pub const fn new(port: Port, color: ColorSpace, sync: SyncType) -> Self {
        let green = match port {
            Port::One => GreenPort::One,
            Port::Two => GreenPort::Two,
            Port::Three => GreenPort::Three,
        };
        Self {
            mux: VideoMux::RESET
                .with_sog(Ok(port))
                .with_red(Ok(port))
                .with_green(green)
                .with_blue(Ok(port)),
            color,
            sync,
            pair: if matches!(port, Port::One) {
                SyncPort::A
            } else {
                SyncPort::B
            },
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
        self.pair = pair;
        self
    }

    /// What the video wires carry.
    pub const fn color_space(&self) -> ColorSpace {
        self.color
    }

    /// How sync arrives.
    pub const fn sync_type(&self) -> SyncType {
        self.sync
    }

    pub(crate) const fn sync_pair(&self) -> SyncPort {
        self.pair
    }

    /// The same kind of source on another input's pins.
    pub(crate) const fn on_the_pins_of(self, other: &Self) -> Self {
        Self {
            mux: other.mux,
            pair: other.pair,
            ..self
        }
    }

    /// A number that no other input has.
    pub(crate) const fn key(&self) -> u16 {
        let signal = (self.sync as u8) << 2 | (self.color as u8) << 1 | self.pair as u8;
        u16::from_le_bytes([self.mux.into_bits(), signal])
    }
}
