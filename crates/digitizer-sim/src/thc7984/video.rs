//! What a THC7984's registers mean for its pixels, from its datasheet's "Register Function".

use super::Thc7984Model;
use crate::video::chain::{self, Chain, Clock, Pll, Restorer, Span, Subsampling};
use crate::{Levels, NoPicture, Receiver, Sim, Source, SyncType, Video, Window};
use digitizer_regs::thc7984::{self as regs, *};
use digitizer_regs::tvp700x::ChromaOrder;
use digitizer_regs::{Channel, Level};

/// The converters span 700 mV.
const CODES_PER_MV: f32 = 1023.0 / 700.0;

/// The offset cancel goes on for this many pixels after the clamp pulse.
const OFFSET_CANCEL: u16 = 16;

impl Sim<Thc7984Model> {
    /// The frame that the chip sends, with its registers as they are and everything settled.
    ///
    /// # Errors
    /// If it sends none.
    pub fn video(&self) -> Result<Video<'static>, NoPicture> {
        self.advance_ms(0);
        let chain = self.with(|chip| chip.chain())?;
        Ok(Video::new(chain, self.next_frame()))
    }
}

impl Thc7984Model {
    fn chain(&self) -> Result<Chain, NoPicture> {
        let image = &self.registers;
        let source = self.running()?;
        let clock = self.pll(&source).clock(&source).ok_or(NoPicture::NoClock)?;

        let format = OutputFormat::load(image);
        let subsampled = matches!(format.format(), Output::YCbCr422 | Output::YCbCr422Ddr);
        let ddr = matches!(format.format(), Output::Native444Ddr | Output::YCbCr422Ddr);
        let sparkles = match (format.clock(), ddr) {
            // The data changes at phase 0, and at double rate at phase 4 as well.
            (Ok(OutputClock::Pixel), true) => matches!(format.clock_phase(), 0 | 4),
            (Ok(OutputClock::Pixel), false) => format.clock_phase() <= 2,
            (Ok(OutputClock::Half), false) => false,
            _ => return Err(NoPicture::NoClock),
        };
        let edge = clock.samples_in(self.pulse(&source).0);
        Ok(Chain {
            source,
            clock,
            channels: Channel::ALL.map(|channel| self.channel(channel)),
            clamp: self.clamp(&source, &clock),
            level_control: None,
            matrix: None,
            limits: [(0.0, 1023.0); 3],
            subsampling: subsampled.then_some(Subsampling {
                filtered: format.chroma_filter(),
                order: ChromaOrder::CbCr,
                bus: Channel::Red as usize,
            }),
            embedded_sync: None,
            sparkles,
            window: self.window(&source, &clock, edge),
            hsout: edge + i32::from(HsoutStart::load(image).pixels()),
            receiver: Receiver {
                encoding: source.video.encoding.as_sent(&source.timing, subsampled),
                // No register names a range, but studio range has black at 64.
                levels: if offset(Channel::Green).get(image) == 64 {
                    Levels::Studio
                } else {
                    Levels::Full
                },
                chroma_order: ChromaOrder::CbCr,
            },
        })
    }

    /// The source, if the chip is in a state to send pixels.
    fn running(&self) -> Result<Source, NoPicture> {
        let power = PowerControl::load(&self.registers);
        if !power.powered() {
            Err(NoPicture::PoweredDown)
        } else if !power.outputs() && !power.automatic_outputs() {
            Err(NoPicture::OutputsOff)
        } else if PllControl::load(&self.registers).sample_clock() != Ok(SampleClock::Pll) {
            Err(NoPicture::ExternalClock)
        } else {
            self.measured.ok_or(NoPicture::NoSync)
        }
    }

    fn pll(&self, source: &Source) -> Pll {
        let image = &self.registers;
        let oversampling = 1 << DividerHigh::load(image).oversampling() as u8;
        Pll {
            divider: u32::from(DIVIDER.get(image)) * oversampling,
            post_divider: oversampling,
            // Each range is half of the next. The slowest reaches down to the chip's limit.
            range_mhz: match PllControl::load(image).vco_range() {
                VcoRange::Eighth => 10.0..=21.25,
                VcoRange::Quarter => 21.25..=42.5,
                VcoRange::Half => 42.5..=85.0,
                VcoRange::Full => 85.0..=170.0,
            },
            phase: f64::from(PhaseSelect::load(image).phase()) / 64.0,
            reset_phase: 0.0,
            disturbed: !self.coasts_through(source),
        }
    }

    /// Whether the coast and the HSYNC filter keep every stray pulse from the PLL.
    fn coasts_through(&self, source: &Source) -> bool {
        let image = &self.registers;
        let (before, after) = if HsyncFilter::load(image).enabled() {
            (0, 0)
        } else {
            source.stray_pulses()
        };
        let end = source.timing.vertical().sync + u16::from(after);
        source.sync == SyncType::Separate
            || TimingSources::load(image).pll_coast() == regs::Source::External
            || PreCoast::load(image).automatic()
            || PreCoast::load(image).lines() >= before
                && u16::from(PostCoast::load(image).lines()) >= end
    }

    /// The edges of what the chip takes for HSYNC, in the source's clocks.
    fn pulse(&self, source: &Source) -> Span {
        let polarity = SyncPolarity::load(&self.registers);
        let h = source.timing.horizontal();
        let width = f64::from(h.sync);
        let is_high = source.sync == SyncType::Separate && h.polarity.is_positive();
        if source.is_tri_level() && InputSelect::load(&self.registers).sync() == SyncSelect::BiLevel
        {
            (-width, 0.0)
        } else if !polarity.automatic_inputs() && polarity.hsync() != Level::high_if(is_high) {
            (width, source.timing.h_total().into())
        } else {
            (0.0, width)
        }
    }

    fn clamp(&self, source: &Source, clock: &Clock) -> Option<Span> {
        let image = &self.registers;
        let edge = match ClampMode::load(image).edge() {
            ClampEdge::Leading => self.pulse(source).0,
            ClampEdge::Trailing => self.pulse(source).1,
        };
        let pixels = u16::from(ClampWidth::load(image).pixels()) + OFFSET_CANCEL;
        (TimingSources::load(image).clamp() == regs::Source::Internal)
            .then(|| clock.span(edge, ClampStart::load(image).pixels(), pixels))
    }

    fn channel(&self, channel: Channel) -> chain::Channel {
        let image = &self.registers;
        let mode = ClampMode::load(image);
        let level = match [mode.red(), mode.green(), mode.blue()][channel as usize] {
            Ok(ClampLevel::Midscale) => 512.0,
            Ok(ClampLevel::Quarter) => 256.0,
            _ => 0.0,
        };
        let has_pulse = ClampWidth::load(image).pixels() != 0
            || TimingSources::load(image).clamp() == regs::Source::External;
        chain::Channel {
            restorer: if has_pulse {
                Restorer::Pulse
            } else {
                Restorer::None
            },
            codes_per_mv: CODES_PER_MV * f32::from(gain(channel).get(image) + 1024) / 2048.0,
            clamped_code: level + f32::from(offset(channel).get(image)),
            fine_gain: 1.0,
            blank_in: 0.0,
            blank_out: 0.0,
        }
    }

    fn window(&self, source: &Source, clock: &Clock, edge: i32) -> Window {
        let (image, vsout) = (&self.registers, VsoutStart::load(&self.registers));
        let (start, width): (i32, i32) = if vsout.automatic() {
            (0, source.timing.vertical().sync.into())
        } else {
            (vsout.lines().into(), VsoutWidth::load(image).lines().into())
        };
        let from = start - i32::from(BlankFrontPorch::load(image).lines());
        let to = start + width + i32::from(BlankBackPorch::load(image).lines());
        let (x, pixels) = (DE_START.get(image), DE_WIDTH.get(image));
        // The counter never reaches a start that is set beyond the line.
        let pixels = if x < clock.samples { pixels } else { 0 };
        // The second field's VSOUT ends in mid line, and data enable waits for a whole one.
        let blanking = [(from, to), (from, to + 1)];
        let across = (edge + i32::from(x), pixels.into());
        Window::new(&source.timing, clock.samples, across, blanking)
    }
}
