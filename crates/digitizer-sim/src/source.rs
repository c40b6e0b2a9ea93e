//! A source of component video or graphics.

use crate::picture::Shared;
use crate::unsteady::{Counted, Roughness};
use crate::{Encoding, MS, Picture, SyncType, Timing, Unsteady};
use core::ops::Range;
use core::panic::RefUnwindSafe;

/// What is plugged into a simulated TVP700x or THC7984.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Source {
    pub(crate) timing: Timing,
    pub(crate) sync: SyncType,
    pub(crate) macrovision: bool,
    pub(crate) offset_errors: [i16; 3],
    eye: Option<(u8, u8)>,
    roughness: Roughness,
    pub(crate) video: Signal,
}

/// What a source's three wires carry, apart from sync.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signal {
    pub(crate) picture: Option<Shared>,
    pub(crate) encoding: Encoding,
    pub(crate) swing_mv: u16,
    rise_time_ps: Option<u32>,
    pub(crate) noise_uv: u32,
}

impl Source {
    /// A clean source of this timing, with its sync on these wires.
    ///
    /// It shows the [`TestCard`](crate::TestCard) at 700 mV, as [YPbPr](Encoding::component) if
    /// sync is on green, and otherwise as RGB.
    pub const fn new(timing: Timing, sync: SyncType) -> Self {
        Self {
            timing,
            sync,
            macrovision: false,
            offset_errors: [0; 3],
            eye: None,
            roughness: Roughness::NONE,
            video: Signal {
                picture: None,
                encoding: match sync {
                    SyncType::OnGreen => Encoding::component(&timing),
                    _ => Encoding::Rgb,
                },
                swing_mv: 700,
                rise_time_ps: None,
                noise_uv: 0,
            },
        }
    }

    /// Shows your own picture. One that is made at run time can be leaked with `Box::leak`, or
    /// lent to a single frame with [`Video::showing`](crate::Video::showing).
    pub const fn with_picture(
        mut self,
        picture: &'static (impl Picture + Sync + RefUnwindSafe),
    ) -> Self {
        self.video.picture = Some(Shared(picture));
        self
    }

    /// Sends RGB, or either kind of YPbPr.
    pub const fn with_encoding(mut self, encoding: Encoding) -> Self {
        self.video.encoding = encoding;
        self
    }

    /// Sets the voltage from black to white. Sync on green keeps its proportion to it.
    pub const fn with_swing_mv(mut self, millivolts: u16) -> Self {
        self.video.swing_mv = millivolts;
        self
    }

    /// Sets how long the voltage takes to go all the way from one pixel's level to the next one's,
    /// up to a limit of 64 pixels. At first that is a quarter of a pixel, or what the
    /// [eye](Self::with_eye) leaves.
    pub const fn with_rise_time_ps(mut self, picoseconds: u32) -> Self {
        self.video.rise_time_ps = Some(picoseconds);
        self
    }

    /// Adds noise of this RMS voltage to each wire. It is new in every frame, and the same in
    /// every run.
    pub const fn with_noise_uv(mut self, microvolts: u32) -> Self {
        self.video.noise_uv = microvolts;
        self
    }

    /// Makes the counts waver in one more way. The same seed gives the same frames, and the last seed
    /// that is given serves every kind.
    pub const fn with_unsteady_sync(mut self, kind: Unsteady, seed: u32) -> Self {
        self.roughness = self.roughness.with(kind, seed);
        self
    }

    /// Confines the [unsteady sync](Self::with_unsteady_sync) to the first `burst_ms` of every
    /// `period_ms`, by the simulator's clock. In between, the source is steady.
    pub const fn with_bursts(mut self, burst_ms: u32, period_ms: u32) -> Self {
        self.roughness.bursts = Some((burst_ms, period_ms));
        self
    }

    /// Holds the counts still during these milliseconds of the simulator's clock, with `more_lines` in
    /// each frame, as paused tape does.
    pub const fn with_pause(mut self, during_ms: Range<u32>, more_lines: i8) -> Self {
        self.roughness.pause = (during_ms.start, during_ms.end, more_lines);
        self
    }

    /// Lets the line rate that the counters find drift by up to `permille` thousandths either way, to
    /// and fro once in `period_ms`. Like unsteady sync, it leaves the pixels alone.
    pub const fn with_drift(mut self, permille: u8, period_ms: u32) -> Self {
        self.roughness.drift = (permille, period_ms);
        self
    }

    /// Adds Macrovision's false sync pulses, which a TVP700x reports.
    pub const fn with_macrovision(mut self) -> Self {
        self.macrovision = true;
        self
    }

    /// Moves red's, green's and blue's blank level, as a TVP700x's ALC sees it, by ADC counts.
    pub const fn with_offset_errors(mut self, counts: [i16; 3]) -> Self {
        self.offset_errors = counts;
        self
    }

    /// Gives the picture fine detail, which is sharp only in this part of each pixel. Both
    /// numbers are in 256ths of a pixel. Without an eye, `sharpness` rates every phase alike.
    ///
    /// In the pixels, the centre is the sampling phase that hits the middle of each pixel. Without
    /// an eye, that is the chip's phase after a reset.
    pub const fn with_eye(mut self, centre: u8, width: u8) -> Self {
        self.eye = Some((centre, width));
        self
    }

    /// 1000 inside the eye, and falling to 100 just outside it.
    pub(crate) fn sharpness(&self, phase: u8) -> u32 {
        let Some((centre, width)) = self.eye else {
            return 100;
        };
        let outside = (phase.wrapping_sub(centre) as i8)
            .unsigned_abs()
            .saturating_sub(width / 2);
        1000u32.saturating_sub(60 * u32::from(outside)).max(100)
    }

    /// The phase that hits the middle of a pixel, as a part of one.
    pub(crate) fn eye_centre(&self) -> Option<f64> {
        self.eye.map(|(centre, _)| f64::from(centre) / 256.0)
    }

    /// The rise time, in the timing's clocks.
    pub(crate) fn rise_clocks(&self) -> f64 {
        let pixel = f64::from(self.clocks_per_pixel());
        let clocks = match (self.video.rise_time_ps, self.eye) {
            (Some(ps), _) => f64::from(ps) * f64::from(self.timing.pixel_hz()) / 1e12,
            (None, Some((_, width))) => pixel * (1.0 - f64::from(width) / 256.0),
            (None, None) => pixel / 4.0,
        };
        clocks.min(64.0 * pixel)
    }

    pub(crate) fn clocks_per_pixel(&self) -> u16 {
        self.timing.clocks_per_pixel().into()
    }

    /// The lines before VSYNC and after it in which composite sync has pulses between the lines'
    /// own: the equalising pulses of interlaced standard definition, and Macrovision's.
    pub(crate) fn stray_pulses(&self) -> (u8, u8) {
        let equalised = self.timing.is_interlaced() && self.timing.is_standard_definition();
        let equalising = if equalised { 3 } else { 0 };
        (equalising, if self.macrovision { 12 } else { equalising })
    }

    /// Whether a chip's counters would go on undisturbed if one source replaced the other.
    pub(crate) fn counts_alike(one: Option<Self>, other: Option<Self>) -> bool {
        let but_video = |source: Self| Self {
            video: Self::new(source.timing, source.sync).video,
            ..source
        };
        one.map(but_video) == other.map(but_video)
    }

    /// The length of a whole frame, in simulated time.
    fn frame_time(&self) -> u64 {
        let clocks = u64::from(self.timing.h_total()) * u64::from(self.timing.v_total());
        clocks * 1000 * MS / u64::from(self.timing.pixel_hz())
    }

    /// How long a chip takes to count a frame: up to a whole one to begin, and another to finish.
    pub(crate) fn counting_time(&self) -> u64 {
        2 * self.frame_time()
    }

    /// What a chip's counters find at this time.
    pub(crate) fn counted(&self, now: u64) -> Counted {
        let frame = now / self.frame_time();
        (self.roughness).count(&self.timing, frame, frame * self.frame_time() / MS)
    }

    /// The whole periods of a clock in this many pixels.
    pub(crate) fn count(&self, pixels: u32, clock_hz: u32) -> u64 {
        u64::from(pixels) * u64::from(clock_hz) / u64::from(self.timing.pixel_hz())
    }

    pub(crate) const fn is_tri_level(&self) -> bool {
        self.timing.is_tri_level() && matches!(self.sync, SyncType::OnGreen)
    }
}
