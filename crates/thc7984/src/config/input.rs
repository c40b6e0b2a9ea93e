//! Which port a source is wired to, and what it sends.

use crate::{ColorSpace, Polarity, Port, SyncType};

/// A source: its port, its colour space and its kind of sync.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Input {
    port: Option<Port>,
    color: ColorSpace,
    sync: Option<SyncType>,
    pub(crate) polarities: Option<(Polarity, Polarity)>,
}

impl Input {
    /// Any pairing of colour space and sync.
    pub const fn new(port: Port, color: ColorSpace, sync: SyncType) -> Self {
        Self {
            port: Some(port),
            color,
            sync: Some(sync),
            polarities: None,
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

    /// Lets the chip choose the port: it stays on one until that loses its sync.
    #[must_use]
    pub const fn with_automatic_port(mut self) -> Self {
        self.port = None;
        self
    }

    /// Lets the chip choose the kind of sync.
    #[must_use]
    pub const fn with_automatic_sync(mut self) -> Self {
        self.sync = None;
        self
    }

    /// States the polarities of HSYNC and VSYNC, which the chip otherwise detects.
    #[must_use]
    pub const fn with_polarities(mut self, hsync: Polarity, vsync: Polarity) -> Self {
        self.polarities = Some((hsync, vsync));
        self
    }

    /// The port, unless the chip chooses.
    pub const fn port(&self) -> Option<Port> {
        self.port
    }

    /// What the video wires carry.
    pub const fn color_space(&self) -> ColorSpace {
        self.color
    }

    /// How sync arrives, unless the chip chooses.
    pub const fn sync_type(&self) -> Option<SyncType> {
        self.sync
    }

    /// The same kind of source on another input's port.
    pub(crate) const fn on_the_port_of(self, other: &Self) -> Self {
        Self {
            port: other.port,
            ..self
        }
    }

    /// A number that no other input has.
    pub(crate) fn key(&self) -> u16 {
        let port = self.port.map_or(2, |port| port as u16);
        let sync = self.sync.map_or(3, |sync| sync as u16);
        let polarities = self.polarities.map_or(4, |(h, v)| 2 * h as u16 + v as u16);
        polarities << 5 | port << 3 | sync << 1 | self.color as u16
    }
}
