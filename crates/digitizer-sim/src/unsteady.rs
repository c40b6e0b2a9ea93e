//! Sync that is not steady, as a chip's counters read it in each frame.

use crate::Timing;

/// A way in which a [source's](crate::Source::with_unsteady_sync) counts waver from frame to frame.
///
/// People report each of these, but few give figures. **The sizes are our model.** They change what
/// the counters read, and leave the pixels alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unsteady {
    /// Half of the frames count one line more.
    LinesFlip,
    /// One frame in 150 counts 11 lines more, as a Neo Geo's can.
    StrayFrame,
    /// Every other frame counts 9 lines more.
    LinesInTurn,
    /// Half of the frames count 9 lines more.
    LinesAtRandom,
    /// The line count wanders by up to 3 either way, as tape's does.
    LinesWander,
    /// One line of each frame is up to 6 % long, as at tape's head switch. A TVP700x reports that
    /// line, and a THC7984 the mean of a hundred.
    LongLine,
    /// VSYNC is up to 3 lines wider, as with sync that has no serration.
    VsyncWidth,
    /// A fifth of the frames have the wrong scan.
    WrongScan,
    /// HSYNC is half as wide in a quarter of the frames, as an equalising pulse is. A THC7984 does not
    /// measure that.
    HalvedHsync,
}

impl Unsteady {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::LinesFlip,
        Self::StrayFrame,
        Self::LinesInTurn,
        Self::LinesAtRandom,
        Self::LinesWander,
        Self::LongLine,
        Self::VsyncWidth,
        Self::WrongScan,
        Self::HalvedHsync,
    ];
}

/// The ways in which one source is unsteady.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Roughness {
    kinds: u16,
    seed: u32,
    /// How long a burst lasts, and how often one comes, in milliseconds.
    pub(crate) bursts: Option<(u32, u32)>,
    /// The simulated milliseconds at which a pause begins and ends, and the lines that it adds.
    pub(crate) pause: (u32, u32, i8),
    /// The thousandths by which the lines lengthen and shorten, and the milliseconds of one round.
    pub(crate) drift: (u8, u32),
}

/// What the counters find in one frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Counted {
    pub(crate) lines: u16,
    /// The clocks by which the longest line exceeds the others.
    pub(crate) excess: u32,
    pub(crate) h_sync: u32,
    pub(crate) v_sync: u16,
    pub(crate) is_interlaced: bool,
    /// The millionths by which every line has drifted longer.
    pub(crate) drift_ppm: i32,
}

impl Counted {
    /// The clock that would count as much of a source with no drift.
    pub(crate) fn drifted(&self, clock_hz: u32) -> u32 {
        let more = i64::from(clock_hz) * i64::from(self.drift_ppm) / 1_000_000;
        clock_hz.saturating_add_signed(more as i32)
    }
}

impl Roughness {
    pub(crate) const NONE: Self = Self {
        kinds: 0,
        seed: 0,
        bursts: None,
        pause: (0, 0, 0),
        drift: (0, 0),
    };

    pub(crate) const fn with(self, kind: Unsteady, seed: u32) -> Self {
        Self {
            kinds: self.kinds | 1 << kind as u16,
            seed,
            ..self
        }
    }

    /// What the counters find in a frame that begins at this simulated millisecond.
    pub(crate) fn count(&self, timing: &Timing, frame: u64, ms: u64) -> Counted {
        let (from, to, more_lines) = self.pause;
        let is_paused = (from.into()..to.into()).contains(&ms);
        let is_calm = (self.bursts)
            .is_some_and(|(lasts, every)| ms % u64::from(every.max(1)) >= lasts.into());
        let rough = if is_paused || is_calm {
            &Self::NONE
        } else {
            self
        };
        let mut counted = rough.waver(timing, frame);
        if is_paused {
            counted.lines = counted.lines.saturating_add_signed(more_lines.into());
        }
        // A triangle, which starts at zero and rises.
        let (permille, round) = (i64::from(self.drift.0), u64::from(self.drift.1.max(1)));
        let quarters = (4000 * ms / round + 3000) % 4000;
        counted.drift_ppm = (permille * ((quarters as i64 - 2000).abs() - 1000)) as i32;
        counted
    }

    /// A number below `limit` for this frame, or `None` if the source is steady in this way.
    fn draw(&self, kind: Unsteady, frame: u64, limit: u64) -> Option<i32> {
        // SplitMix64's finaliser.
        let mut bits =
            (u64::from(self.seed) << 32 | kind as u64) ^ frame.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        (self.kinds & 1 << kind as u16 != 0).then_some(((bits ^ bits >> 31) % limit) as i32)
    }

    fn waver(&self, timing: &Timing, frame: u64) -> Counted {
        let draw = |kind, limit| self.draw(kind, frame, limit);
        let strikes = |kind, one_in| draw(kind, one_in) == Some(0);
        // It heads for a new count every six frames, and so moves by a line at most.
        let goal = |leg: u64| {
            self.draw(Unsteady::LinesWander, leg, 7)
                .map_or(0, |count| count - 3)
        };
        let (from, to) = (goal(frame / 6), goal(frame / 6 + 1));
        let stray = self.draw(Unsteady::StrayFrame, frame / 150, 149);
        let more_lines = i32::from(strikes(Unsteady::LinesFlip, 2))
            + 11 * i32::from(stray == Some((frame % 150) as i32))
            + 9 * i32::from(strikes(Unsteady::LinesInTurn, 1) && frame % 2 == 1)
            + 9 * i32::from(strikes(Unsteady::LinesAtRandom, 2))
            + from
            + (to - from) * (frame % 6) as i32 / 6;
        let permille = draw(Unsteady::LongLine, 61).unwrap_or(0) as u32;
        Counted {
            lines: timing.v_total().saturating_add_signed(more_lines as i16),
            excess: u32::from(timing.h_total()) * permille / 1000,
            h_sync: u32::from(timing.horizontal().sync)
                >> u32::from(strikes(Unsteady::HalvedHsync, 4)),
            v_sync: timing.vertical().sync + draw(Unsteady::VsyncWidth, 4).unwrap_or(0) as u16,
            is_interlaced: timing.is_interlaced() != strikes(Unsteady::WrongScan, 5),
            drift_ppm: 0,
        }
    }
}
