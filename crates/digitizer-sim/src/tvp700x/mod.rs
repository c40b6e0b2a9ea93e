//! The TVP7002 and the TVP70025I.

mod video;

use crate::sim::{Behaviour, check};
use crate::{MS, Offence, Sim, Source, SyncType};
use core::marker::PhantomData;
use digitizer_regs::tvp700x::*;
use digitizer_regs::{Channel, Chip, Has, Level};

/// The registers of a TVP700x, and what moves them.
#[derive(Debug)]
pub struct Tvp700xModel<C> {
    now: u64,
    registers: [u8; LEN],
    /// The registers as they are in force: a latched value counts once both halves are written.
    latched: [u8; LEN],
    divider_begun: bool,
    sources: [Option<(Source, SyncPort)>; 3],
    internal_hz: u32,
    external_hz: u32,
    line_error: i8,
    /// 14h and 37h to 3Ch as last worked out, the time until which 14h stays so, and the time
    /// at which the frame's count began.
    status: u8,
    counts: [u8; 6],
    status_stale: u64,
    counting_since: u64,
    /// The ALC's levels, and the time until which they lag behind a change of offset.
    alc: [i16; 3],
    alc_stale: u64,
    chip: PhantomData<C>,
}

impl<C> Default for Tvp700xModel<C> {
    fn default() -> Self {
        Self {
            now: 0,
            registers: RESET,
            latched: RESET,
            divider_begun: false,
            sources: [None; 3],
            internal_hz: 6_500_000,
            external_hz: 0,
            line_error: 0,
            status: 0,
            counts: [0; 6],
            status_stale: 0,
            counting_since: 0,
            alc: [0; 3],
            alc_stale: 0,
            chip: PhantomData,
        }
    }
}

impl<C> Tvp700xModel<C> {
    fn on_port(&self, port: Result<Port, u8>) -> Option<Source> {
        self.sources[port.ok()? as usize].map(|(source, _)| source)
    }

    fn on_sog(&self) -> Option<Source> {
        let power = BlockPower::load(&self.registers);
        let source = self.on_port(VideoMux::load(&self.registers).sog())?;
        (source.sync == SyncType::OnGreen && !power.sog_off() && !power.slicer_off())
            .then_some(source)
    }

    fn on_pair(&self, pair: SyncPort) -> Option<Source> {
        let mut wired = self.sources.iter().flatten();
        wired
            .find(|(source, on)| *on == pair && source.sync != SyncType::OnGreen)
            .map(|(source, _)| *source)
    }

    /// Register 14h, and the source whose lines are counted.
    fn sync(&self) -> (SyncStatus, Option<Source>) {
        let (mux, control) = (
            SyncMux::load(&self.registers),
            SyncControl::load(&self.registers),
        );
        let (sog, hsync) = (self.on_sog(), self.on_pair(mux.hsync()));
        let vsync = self
            .on_pair(mux.vsync())
            .filter(|source| source.sync == SyncType::Separate);
        let from_sog = if control.hsync_manual() {
            control.hsync_source() == HsyncSource::Sog
        } else {
            hsync.is_none()
        };
        let separated = if control.vsync_manual() {
            control.vsync_source() == VsyncSource::Separator
        } else {
            vsync.is_none()
        };
        // Composite sync is active low. On green, real boards read both polarities as high.
        let separate = hsync.filter(|source| source.sync == SyncType::Separate);
        let h_high =
            separate.is_some_and(|source| source.timing.horizontal().polarity.is_positive());
        let v_high = vsync.is_some_and(|source| source.timing.vertical().polarity.is_positive());
        let status = SyncStatus::from_bits(0)
            .with_hsync_detected(hsync.is_some())
            .with_vsync_detected(vsync.is_some())
            .with_sog_detected(sog.is_some())
            .with_hsync_source(if from_sog {
                HsyncSource::Sog
            } else {
                HsyncSource::Pin
            })
            .with_vsync_source(if separated {
                VsyncSource::Separator
            } else {
                VsyncSource::Pin
            })
            .with_hsync_polarity(Level::high_if(from_sog || h_high))
            .with_vsync_polarity(Level::high_if(from_sog || v_high))
            .with_coast_polarity(Level::High);
        (status, if from_sog { sog } else { hsync })
    }

    fn lines(&self, source: &Source, status: SyncStatus) -> u16 {
        let timing = &source.timing;
        let (pulse, total) = (
            u32::from(timing.horizontal().sync),
            u32::from(timing.h_total()),
        );
        let threshold = u64::from(SeparatorThreshold::load(&self.registers).clocks());
        let broad_pulse = (total >> u32::from(timing.is_interlaced())).saturating_sub(pulse);
        match status.vsync_source() {
            VsyncSource::Pin if !status.vsync_detected() => 4095,
            // The datasheet's rule has a clock of 133 ns. Under it, every line passes for VSYNC.
            VsyncSource::Separator if threshold <= source.count(pulse, 7_500_000) => 1,
            VsyncSource::Separator
                if source.sync == SyncType::Separate
                    || threshold >= source.count(broad_pulse, self.internal_hz) =>
            {
                4095
            }
            _ => source
                .counted(self.now)
                .lines
                .saturating_add_signed(self.line_error.into())
                .min(4095),
        }
    }

    fn measure(&mut self) {
        let (status, source) = self.sync();
        let held = SyncProcessing::load(&self.registers).reset()
            || !PllAndClampControl::load(&self.registers).powered();
        if held {
            (self.status, self.counts) = (0, [0; 6]);
            (self.status_stale, self.counting_since) = (0, self.now);
        }
        if held || self.now < self.status_stale {
            return;
        }
        self.status = status.into();
        // With no sync the counters keep their last figures.
        let Some(source) = source else { return };
        let timing = source.timing;
        let counted = source.counted(self.now);
        let hz = counted.drifted(self.reference_hz());
        let longest = u32::from(timing.h_total()) + counted.excess;
        let clocks = source.count(longest, hz).min(4095) as u16;
        self.counts[2..4].copy_from_slice(&clocks.to_le_bytes());
        self.counts[4] = source.count(counted.h_sync, hz).min(255) as u8;
        if self.now >= self.counting_since + source.counting_time() {
            let [low, high] = self.lines(&source, status).to_le_bytes();
            // Real boards misjudge a short progressive frame until the PLL has its divider.
            let unlocked = timing.v_total() < 400
                && !DIVIDER.get(&self.latched).is_multiple_of(timing.h_total());
            let flags = LinesHigh::from_bits(high).with_macrovision(source.macrovision);
            self.counts[0] = low;
            self.counts[1] = flags
                .with_progressive(!counted.is_interlaced && !unlocked)
                .into();
            self.counts[5] = counted.v_sync.min(31) as u8;
        }
    }

    fn level(&mut self) {
        let (Some(source), true) = (self.sync().1, self.now >= self.alc_stale) else {
            return;
        };
        for index in 0..3 {
            self.alc[index] = source.offset_errors[index]
                .saturating_add(self.clamp_code(index) + self.coarse_offset(index))
                .clamp(0, 1023)
                - 512;
        }
    }

    fn reference_hz(&self) -> u32 {
        match SyncMux::load(&self.registers).reference() {
            ReferenceSource::External => self.external_hz,
            ReferenceSource::Internal => self.internal_hz,
        }
    }

    /// The code to which red, green or blue is clamped.
    fn clamp_code(&self, index: usize) -> i16 {
        let clamps = SogThresholdAndClamp::load(&self.registers);
        match [clamps.red(), clamps.green(), clamps.blue()][index] {
            ClampLevel::Bottom => 0,
            ClampLevel::Mid => 512,
        }
    }

    /// The coarse offset of red, green or blue, in codes.
    fn coarse_offset(&self, index: usize) -> i16 {
        let address = usize::from(RedCoarseOffset::ADDRESS) - index;
        let coarse = RedCoarseOffset::from_bits(self.registers[address]);
        i16::from(coarse.magnitude()) * if coarse.negative() { -4 } else { 4 }
    }

    fn replug(&mut self, port: Port, source: Option<(Source, SyncPort)>) {
        let before = self.sync().1;
        self.sources[port as usize] = source;
        if !Source::counts_alike(self.sync().1, before) {
            self.counting_since = self.now;
        }
        self.measure();
    }
}

impl<C: Has<Tvp700x>> Behaviour for Tvp700xModel<C> {
    type Chip = C;

    fn advance(&mut self, now: u64) {
        self.now = now;
        self.measure();
        self.level();
    }

    fn reset(&mut self) {
        (self.registers, self.latched, self.divider_begun) = (RESET, RESET, false);
        (self.counts, self.status_stale, self.counting_since) = ([0; 6], 0, self.now);
        self.measure();
    }

    fn peek(&self, address: u8) -> u8 {
        match address {
            SyncStatus::ADDRESS => self.status,
            0x37..=0x3C => self.counts[usize::from(address - LinesLow::ADDRESS)],
            0x23..=0x25 | AlcLevelHigh::ADDRESS => {
                let mut image = [0; LEN];
                for channel in Channel::ALL {
                    // The levels are clamped to the field's range.
                    alc_level(channel)
                        .set(&mut image, self.alc[channel as usize])
                        .ok();
                }
                image[usize::from(address)]
            }
            _ => self
                .registers
                .get(usize::from(address))
                .copied()
                .unwrap_or(0),
        }
    }

    fn poke(&mut self, address: u8, value: u8) {
        if C::LAYOUT.settings().contains(address) {
            self.registers[usize::from(address)] = value;
            self.latched[usize::from(address)] = value;
        }
    }

    fn write(&mut self, address: u8, value: u8) -> Option<Offence> {
        let mut offence = check::<C>(address, value);
        if !C::LAYOUT.settings().contains(address) {
            return offence;
        }
        let (index, sync_before) = (usize::from(address), self.sync());
        let changed = core::mem::replace(&mut self.registers[index], value) != value;
        if C::LAYOUT.latched().contains(address - 1) {
            self.latched[index - 1] = self.registers[index - 1];
        }
        if !C::LAYOUT.latched().contains(address) {
            self.latched[index] = value;
        }

        let industrial = C::NAME == Tvp70025i::NAME;
        let format = OutputFormat::from_bits(value);
        let forbidden = match address {
            PllControl::ADDRESS => {
                industrial && PllControl::from_bits(value).vco_range() == VcoRange::High
            }
            AdcReference::ADDRESS => value != AdcReference::RESET.into_bits(),
            OutputFormat::ADDRESS => {
                format.embedded_sync()
                    && (!format.subsampled() || format.code_range() == Ok(CodeRange::Full))
            }
            _ => false,
        };
        offence = offence.or(forbidden.then_some(Offence::Value));
        if address == DividerLow::ADDRESS && changed && !self.divider_begun {
            offence = offence.or(Some(Offence::Order));
        }
        if matches!(address, DividerHigh::ADDRESS | DividerLow::ADDRESS) {
            self.divider_begun = address == DividerHigh::ADDRESS;
        }

        if matches!(
            address,
            SyncControl::ADDRESS | VideoMux::ADDRESS | SyncMux::ADDRESS
        ) && self.sync() != sync_before
        {
            let separate = SyncControl::load(&self.registers).vsync_source() == VsyncSource::Pin;
            self.status_stale = self.now + if separate { 99 * MS } else { MS };
            self.counting_since = self.now;
        }
        if changed && (BlueCoarseOffset::ADDRESS..=RedCoarseOffset::ADDRESS).contains(&address) {
            // Six time constants of the vertical filter.
            let lines = 6u64 << AlcFilter::load(&self.registers).vertical().min(10);
            let rate = self
                .sync()
                .1
                .map_or(15_625, |source| source.timing.line_rate_hz());
            self.alc_stale = self.now + lines * 1000 * MS / u64::from(rate);
        }
        self.measure();
        offence
    }
}

impl<C: Has<Tvp700x>> Sim<Tvp700xModel<C>> {
    /// Plugs a source into the video and SOG pins with the port's number, in place of any other.
    /// Port 1 has sync pair A, and ports 2 and 3 have pair B.
    pub fn attach(&self, port: Port, source: Source) {
        self.attach_with_sync_pair(
            port,
            if port == Port::One {
                SyncPort::A
            } else {
                SyncPort::B
            },
            source,
        );
    }

    /// As [`attach`](Self::attach), on either sync pair.
    pub fn attach_with_sync_pair(&self, port: Port, pair: SyncPort, source: Source) {
        self.with(|chip| chip.replug(port, Some((source, pair))));
    }

    /// Unplugs a port.
    pub fn detach(&self, port: Port) {
        self.with(|chip| chip.replug(port, None));
    }

    /// Puts a clock on the `EXT_CLK` pin. At first there is none.
    pub fn set_reference_clock(&self, hz: u32) {
        self.with(|chip| chip.external_hz = hz);
    }

    /// Sets the internal reference's true frequency. At first it is 6.5 MHz.
    pub fn set_internal_reference(&self, hz: u32) {
        self.with(|chip| chip.internal_hz = hz);
    }

    /// Makes the line count read this many lines high, until it is set back to zero.
    pub fn set_line_count_error(&self, lines: i8) {
        self.with(|chip| chip.line_error = lines);
    }

    /// The divider in force.
    pub fn divider(&self) -> u16 {
        self.with(|chip| DIVIDER.get(&chip.latched))
    }

    /// AVID's start and stop in force.
    pub fn active_window(&self) -> (u16, u16) {
        self.with(|chip| (AVID_START.get(&chip.latched), AVID_STOP.get(&chip.latched)))
    }

    /// How sharp the picture is at the phase that is set, from 100 to 1000, or 0 with no source.
    /// See [`Source::with_eye`].
    pub fn sharpness(&self) -> u32 {
        self.with(|chip| {
            let phase = PhaseSelect::load(&chip.registers).phase() * 8;
            chip.sync().1.map_or(0, |source| source.sharpness(phase))
        })
    }
}
