//! One direction of a timing.

/// The direction of a sync pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Polarity {
    /// Active low.
    Negative,
    /// Active high.
    Positive,
}

impl Polarity {
    /// `Positive` if `positive`, else `Negative`.
    pub const fn positive_if(positive: bool) -> Self {
        if positive {
            Self::Positive
        } else {
            Self::Negative
        }
    }

    /// Whether it is `Positive`.
    pub const fn is_positive(self) -> bool {
        matches!(self, Self::Positive)
    }
}

/// One direction of a timing: pixels along a line, or lines down a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Axis {
    /// The picture.
    pub active: u16,
    /// From the picture to the sync pulse.
    pub front: u16,
    /// The sync pulse.
    pub sync: u16,
    /// From the sync pulse to the picture.
    pub back: u16,
    /// The pulse's direction, where sync has its own wires.
    pub polarity: Polarity,
}

impl Axis {
    /// An axis from its parts, in the order in which they pass.
    pub const fn new(active: u16, front: u16, sync: u16, back: u16, polarity: Polarity) -> Self {
        Self {
            active,
            front,
            sync,
            back,
            polarity,
        }
    }

    /// Both porches and the sync pulse.
    pub const fn blanking(&self) -> u32 {
        self.front as u32 + self.sync as u32 + self.back as u32
    }
}
