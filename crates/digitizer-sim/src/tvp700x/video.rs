//! What a TVP700x's registers mean for its pixels. The tables and figures are those of SLES206C.

use super::Tvp700xModel;
use crate::video::chain::{self, Chain, Clock, Pll, Restorer, Span, Subsampling};
use crate::video::second_field;
use crate::{Encoding, Levels, NoPicture, Receiver, Sim, Source, SyncType, Video, Window};
use digitizer_regs::tvp700x::*;
use digitizer_regs::{Channel, Chip, Has, Level};

/// The converters span one volt.
const CODES_PER_MV: f32 = 1.024;

/// The clocks through the chip, from figure 6.
const LATENCY_444: i32 = 18;
const LATENCY_422: i32 = 39;
const LATENCY_HSOUT: i32 = 5;

impl<C: Has<Tvp700x>> Sim<Tvp700xModel<C>> {
    /// The frame that the chip sends, with its registers as they are and everything settled.
    ///
    /// # Errors
    /// If it sends none.
    pub fn video(&self) -> Result<Video<'static>, NoPicture> {
        let chain = self.with(|chip| chip.chain())?;
        Ok(Video::new(chain, self.next_frame()))
    }
}

impl<C: Has<Tvp700x>> Tvp700xModel<C> {
    fn chain(&self) -> Result<Chain, NoPicture> {
        let image = &self.latched;
        let sync = self.running()?;

        // Each wire has its own multiplexer. Only video that keeps time with the sync is seen.
        let mux = VideoMux::load(image);
        let green = match mux.green() {
            GreenPort::One => self.on_port(Ok(Port::One)),
            GreenPort::Two => self.on_port(Ok(Port::Two)),
            GreenPort::Three => self.on_port(Ok(Port::Three)),
            GreenPort::Four => Some(sync),
        };
        let wires = [self.on_port(mux.red()), green, self.on_port(mux.blue())]
            .map(|wire| wire.filter(|source| source.timing.same_raster(&sync.timing)));
        let source = wires[1].or(wires[0]).or(wires[2]).unwrap_or(sync);
        let clock = self.pll(&sync).clock(&source).ok_or(NoPicture::NoClock)?;

        let format = OutputFormat::load(image);
        let levels = match format.code_range() {
            Ok(CodeRange::Extended) => Levels::Extended,
            Ok(CodeRange::Bt601) => Levels::Studio,
            _ => Levels::Full,
        };
        let (lowest, luma, chroma) = levels.limits();
        let matrix = self.matrix();
        let (clamp, level_control) = self.clamp_and_level_control(&sync, &clock);
        let (latency, embedded) = if format.subsampled() {
            (LATENCY_422, format.embedded_sync())
        } else {
            (LATENCY_444, false)
        };
        let hsout = LATENCY_HSOUT + i32::from(HsoutStart::load(image).samples()) - latency;
        let field_starts = [
            Field0Start::load(image).lines().into(),
            i32::from(Field1Start::load(image).lines()) + second_field(&sync.timing),
        ];
        Ok(Chain {
            source,
            clock,
            channels: Channel::ALL
                .map(|channel| self.channel(channel, wires[channel as usize].as_ref())),
            clamp,
            level_control: AlcEnable::load(image).enabled().then_some(level_control),
            matrix,
            limits: [(lowest, chroma), (lowest, luma), (lowest, chroma)],
            subsampling: format.subsampled().then_some(Subsampling {
                filtered: true,
                order: format.chroma_order(),
                bus: Channel::Blue as usize,
            }),
            embedded_sync: embedded.then_some(field_starts),
            sparkles: false,
            window: self.window(&sync, &clock, embedded),
            hsout: hsout + clock.samples_in(self.pulse(&sync).0),
            receiver: Receiver {
                encoding: output_encoding(&source, matrix.as_ref(), format.subsampled()),
                levels,
                chroma_order: format.chroma_order(),
            },
        })
    }

    /// The source of sync, if the chip is in a state to send pixels.
    fn running(&self) -> Result<Source, NoPicture> {
        let image = &self.latched;
        let (control, blocks) = (PllAndClampControl::load(image), BlockPower::load(image));
        if !control.powered()
            || PllPower::load(image).pll_off()
            || blocks.reference_off()
            || blocks.current_off()
        {
            return Err(NoPicture::PoweredDown);
        }
        if OutputPins::load(image).outputs_off() {
            return Err(NoPicture::OutputsOff);
        }
        if SyncMux::load(image).sample_clock() == SampleClock::External || control.adc_test() {
            return Err(NoPicture::ExternalClock);
        }
        let (status, source) = self.sync();
        source
            .filter(|source| !matches!(self.lines(source, status), 1 | 4095))
            .filter(|_| !SyncProcessing::load(image).reset())
            .ok_or(NoPicture::NoSync)
    }

    fn pll(&self, sync: &Source) -> Pll {
        let image = &self.latched;
        let slowest = if C::NAME == Tvp70025i::NAME {
            9.0
        } else {
            12.0
        };
        let select = PhaseSelect::load(image);
        // With DIV2 half of the phases work. That they are the even ones is a guess.
        let phase = select.phase() & !u8::from(select.div2());
        Pll {
            divider: DIVIDER.get(image).into(),
            post_divider: 1 + u32::from(select.div2()),
            range_mhz: match PllControl::load(image).vco_range() {
                VcoRange::UltraLow => slowest..=36.0,
                VcoRange::Low => 36.0..=70.0,
                VcoRange::Medium => 70.0..=135.0,
                VcoRange::High => 135.0..=165.0,
            },
            phase: f64::from(phase) / 32.0,
            reset_phase: 0.5,
            disturbed: !self.coasts_through(sync),
        }
    }

    /// Whether the coast and the stripper keep every stray pulse from the PLL.
    fn coasts_through(&self, sync: &Source) -> bool {
        let image = &self.latched;
        if sync.sync == SyncType::Separate
            || PllAndClampControl::load(image).coast_source() == CoastSource::External
        {
            return true;
        }
        let processing = SyncProcessing::load(image);
        let (before, after) = if processing.stripper() {
            (0, 0)
        } else {
            sync.stray_pulses()
        };
        !processing.coast_disabled()
            && PreCoast::load(image).lines() >= before.max(1)
            && PostCoast::load(image).lines() >= after
    }

    /// The edges of what the chip takes for HSYNC, in the source's clocks. Its slicer sees only
    /// the negative half of a tri-level pulse.
    fn pulse(&self, sync: &Source) -> Span {
        let control = SyncControl::load(&self.latched);
        let h = sync.timing.horizontal();
        let width = f64::from(h.sync);
        if sync.is_tri_level() {
            (-width, 0.0)
        } else if sync.sync == SyncType::Separate
            && control.hsync_polarity_override()
            && control.hsync_polarity() != Level::high_if(h.polarity.is_positive())
        {
            (width, sync.timing.h_total().into())
        } else {
            (0.0, width)
        }
    }

    fn clamp_and_level_control(&self, sync: &Source, clock: &Clock) -> (Option<Span>, Span) {
        let image = &self.latched;
        let (leading, mut trailing) = self.pulse(sync);
        if PllAndClampControl::load(image).clamp_source() == ClampSource::External {
            let h = sync.timing.horizontal();
            let porch = f64::from(h.sync) + f64::from(h.back) / 2.0;
            return (None, (porch, porch));
        }
        if SyncProcessing::load(image).stripper() {
            // A stripper that is too narrow misplaces both. That it ends the pulse is a guess.
            let clocks = f64::from(StripperWidth::load(image).clocks());
            let seconds = clocks / f64::from(self.reference_hz().max(1));
            trailing = trailing.min(leading + seconds * f64::from(sync.timing.pixel_hz()));
        }
        let edge = match OutputFormat::load(image).clamp_edge() {
            ClampEdge::Leading => leading,
            ClampEdge::Trailing => trailing,
        };
        let clamp = clock.span(
            edge,
            ClampStart::load(image).samples(),
            ClampWidth::load(image).samples().into(),
        );
        let taps = 2 << AlcFilter::load(image).horizontal();
        let level_control = clock.span(edge, AlcPlacement::load(image).samples(), taps);
        (Some(clamp), level_control)
    }

    fn channel(&self, channel: Channel, wire: Option<&Source>) -> chain::Channel {
        let (image, index) = (&self.latched, channel as usize);
        let (gains, fine) = (GreenBlueCoarseGain::load(image), FineClamp::load(image));
        let (tip, power) = (CoarseClamp::load(image), BlockPower::load(image));
        let coarse_gain = [
            RedCoarseGain::load(image).red(),
            gains.green(),
            gains.blue(),
        ][index];
        let fine_gain = image[usize::from(RedFineGain::ADDRESS) - index];
        let has_pulse = [fine.red(), fine.green_blue(), fine.green_blue()][index]
            && (ClampWidth::load(image).samples() != 0
                || PllAndClampControl::load(image).clamp_source() == ClampSource::External);
        let restorer = if [tip.red(), tip.green(), tip.blue()][index] {
            Restorer::SyncTip
        } else if has_pulse {
            Restorer::Pulse
        } else {
            Restorer::None
        };
        let is_off = [power.red_off(), power.green_off(), power.blue_off()][index];
        let level = f32::from(self.clamp_code(index));
        let error = wire.map_or(0, |source| source.offset_errors[index]);
        chain::Channel {
            restorer,
            codes_per_mv: match wire {
                Some(_) if !is_off => CODES_PER_MV * (0.5 + f32::from(coarse_gain) / 10.0),
                _ => 0.0,
            },
            clamped_code: level + f32::from(self.coarse_offset(index)) + f32::from(error),
            fine_gain: 1.0 + f32::from(fine_gain) / 256.0,
            blank_in: level,
            blank_out: level + f32::from(fine_offset(channel).get(image)),
        }
    }

    /// The datasheet does not say how the matrix learns which of its codes are chroma. The guess
    /// here is that it goes by the clamps.
    fn matrix(&self) -> Option<chain::Matrix> {
        if !OutputControl::load(&self.latched).csc_enabled() {
            return None;
        }
        let [first, second, third] = Matrix::load(&self.latched)
            .rows()
            .map(|[g, b, r]| [r, g, b].map(|share| f32::from(share) / 8192.0));
        let zero_in = [0, 1, 2].map(|index| f32::from(self.clamp_code(index)));
        let (rows, zero_out) = if zero_in[0] == 0.0 {
            // Y, Cb and Cr.
            ([third, first, second], [512.0, 0.0, 512.0])
        } else {
            // G, R and B, the order of TI's own driver.
            ([second, first, third], [0.0; 3])
        };
        Some(chain::Matrix {
            rows,
            zero_in,
            zero_out,
        })
    }

    fn window(&self, sync: &Source, clock: &Clock, embedded: bool) -> Window {
        let image = &self.latched;
        let samples = i32::from(clock.samples);
        let [start, stop] = [AVID_START, AVID_STOP].map(|edge| i32::from(edge.get(image)));
        // The counter never reaches an edge that is set beyond the line.
        let length = match (start > samples, stop > samples) {
            (true, _) => 0,
            (_, true) => samples,
            _ => (stop - start).rem_euclid(samples),
        };
        let x = start - self.window_delay(sync, clock) + clock.samples_in(self.pulse(sync).0);
        // The last four samples are EAV.
        let width = length - if embedded { 4 } else { 0 };
        let blanking = [0, 1].map(|field| {
            let offset = i32::from(image[usize::from(Field0BlankOffset::ADDRESS) + field]);
            let lines = i32::from(image[usize::from(Field0BlankDuration::ADDRESS) + field]);
            (-offset, lines - offset)
        });
        Window::new(&sync.timing, clock.samples, (x, width), blanking)
    }

    /// What AVID's counter reads when the sample from HSYNC's leading edge comes out.
    fn window_delay(&self, sync: &Source, clock: &Clock) -> i32 {
        let timing = &sync.timing;
        // Table 8 starts 480p at 147, where its picture starts at 122, with one sample a pixel.
        let is_progressive_television = matches!(
            (timing.h_total(), timing.v_total()),
            (858, 525) | (864, 625)
        ) && timing.line_rate_hz() > 17_000
            && clock.step > 0.75;
        let subsampled = OutputFormat::load(&self.latched).subsampled();
        match (sync.sync == SyncType::OnGreen, subsampled) {
            // The datasheet has no figure for 4:4:4. These come from the settings in TI's software.
            (true, false) => 8,
            (false, false) => 2,
            (false, true) => 2 + LATENCY_422 - LATENCY_444,
            (true, true) if is_progressive_television => 147 - 122,
            // PDELAY.
            (true, true) => 27,
        }
    }
}

/// What a receiver that has been told how the chip is set takes the buses to carry.
fn output_encoding(source: &Source, matrix: Option<&chain::Matrix>, subsampled: bool) -> Encoding {
    let encoding = match matrix {
        None => source.video.encoding,
        Some(matrix) if matrix.zero_out[0] == 0.0 => Encoding::Rgb,
        // Green's share in luma is 0.587 in BT.601, and 0.715 in BT.709.
        Some(matrix) if matrix.rows[1][1] < 0.65 => Encoding::Bt601,
        Some(_) => Encoding::Bt709,
    };
    encoding.as_sent(&source.timing, subsampled)
}
