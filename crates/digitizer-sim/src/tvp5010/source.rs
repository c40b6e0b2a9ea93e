//! A source of composite video or S-video.

use digitizer_regs::tvp5010::{Converter, FieldRate, Side};

/// What is plugged into a simulated TVP5010. It shows the [`TestCard`](crate::TestCard).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Composite {
    pub(super) rate: FieldRate,
    pub(super) alternating: bool,
    pub(super) color: bool,
    pub(super) vcr: bool,
    pub(super) agc_gain: u8,
    pub(super) sch_phase: u8,
    pub(super) has_pedestal: bool,
    pub(super) burst_db: i8,
    /// The pin that has its chroma, if that is not luma's.
    pub(super) chroma_pin: Option<(Converter, Side)>,
}

impl Composite {
    /// NTSC.
    pub const NTSC: Self = Self {
        rate: FieldRate::Hz60,
        alternating: false,
        color: true,
        vcr: false,
        agc_gain: 0x40,
        sch_phase: 0,
        has_pedestal: true,
        burst_db: 0,
        chroma_pin: None,
    };
    /// PAL-M.
    pub const PAL_M: Self = Self {
        alternating: true,
        ..Self::NTSC
    };
    /// 50 Hz PAL.
    pub const PAL: Self = Self {
        rate: FieldRate::Hz50,
        has_pedestal: false,
        ..Self::PAL_M
    };

    /// Takes the colour burst away, and so the line alternation too.
    pub const fn without_color(mut self) -> Self {
        (self.color, self.alternating) = (false, false);
        self
    }

    /// Puts black at the blanking level, as Japan's NTSC has it, and not 7.5 IRE above.
    pub const fn without_pedestal(mut self) -> Self {
        self.has_pedestal = false;
        self
    }

    /// Sets the colour burst's level against the nominal one, for the colour killer to judge.
    pub const fn with_burst_db(mut self, db: i8) -> Self {
        self.burst_db = db;
        self
    }

    /// Makes it S-video, with its chroma on this pin.
    pub const fn with_chroma_on(mut self, converter: Converter, side: Side) -> Self {
        self.chroma_pin = Some((converter, side));
        self
    }

    /// Makes it as unstable as a tape.
    pub const fn from_tape(mut self) -> Self {
        self.vcr = true;
        self
    }

    /// Sets what registers 83h and 84h report of it. At first that is 0 dB and 0°.
    pub const fn with_readings(mut self, agc_gain: u8, sch_phase: u8) -> Self {
        (self.agc_gain, self.sch_phase) = (agc_gain, sch_phase);
        self
    }
}
