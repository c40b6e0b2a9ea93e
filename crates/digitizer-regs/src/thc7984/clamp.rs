//! The clamps and their timing.

use crate::Level;

codes! {
    /// Where a timing signal comes from.
    Source {
        /// The chip's own counters.
        Internal = 0,
        /// A pin.
        External = 1,
    }

    /// The edge of HSYNC from which the clamp is placed; of its positive pulse, if tri-level.
    ClampEdge {
        /// The start of the pulse.
        Leading = 0,
        /// The end of the pulse.
        Trailing = 1,
    }

    /// The code to which a channel is clamped.
    ClampLevel: partial {
        /// 0: R, G, B and Y.
        Pedestal = 0,
        /// 512: Pb and Pr.
        Midscale = 1,
        /// 256: Y, with room for its sync.
        Quarter = 3,
    }
}

registers! {
    super::Thc7984;

    /// The sources of coast and clamp.
    TimingSources: ReadWrite(0x16, 0x0A) => {
        __: u8 = 3,
        /// The PLL's coast. The COAST pin is also the external clock's.
        pll_coast: Source = 1,
        /// The COAST pin's polarity.
        coast_polarity: Level = 1,
        /// The clamp pulse. The CLAMP pin is also the reference clock's.
        clamp: Source = 1,
        /// The CLAMP pin's polarity.
        clamp_polarity: Level = 1,
        /// The clamp's coast.
        clamp_coast: Source = 1,
    }

    /// Each channel's clamp level.
    ClampMode: ReadWrite(0x17, 0x40) => {
        __: u8 = 1,
        /// The edge from which the clamp is placed.
        edge: ClampEdge = 1,
        /// Red's level.
        red: Result<ClampLevel, u8> = 2,
        /// Green's level.
        green: Result<ClampLevel, u8> = 2,
        /// Blue's level.
        blue: Result<ClampLevel, u8> = 2,
    }

    /// Where the clamp starts, from the edge that R17 names.
    ClampStart: ReadWrite(0x18, 0x08),
    /// How long the clamp lasts. It must end 16 pixels before the picture; 0 turns it off.
    ClampWidth: ReadWrite(0x19, 0x10) => {
        /// Pixels.
        pixels: u8 = 8,
    }

    /// How long before VSYNC's leading edge the clamp pauses.
    ClampPreCoast: ReadWrite(0x24, 0x06),
    /// How long after VSYNC's leading edge the clamp resumes.
    ClampPostCoast: ReadWrite(0x25, 0x14) => {
        __: u8 = 1,
        /// Lines.
        lines: u8 = 7,
    }
}
