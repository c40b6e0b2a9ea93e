//! The THC7984.

mod video;

use crate::sim::{Behaviour, check};
use crate::{IrqPin, MS, Offence, Sim, Source, SyncType};
use digitizer_regs::thc7984::{self as regs, *};
use digitizer_regs::{Chip, Level};

/// R54's reset value is not documented. This one shows up a write that does not keep the top bits.
const FINE_FILTER_RESET: u8 = 0xA0;

/// The registers of a THC7984, and what moves them.
#[derive(Debug)]
pub struct Thc7984Model {
    now: u64,
    registers: [u8; LEN],
    fine_filter: u8,
    sources: [Option<Source>; 2],
    reference_hz: u32,
    line_error: i8,
    counts_frames: bool,
    /// The source being measured, and the time at which its count began.
    measured: Option<Source>,
    counting_since: u64,
    valid: bool,
    /// When the line period was last started.
    period_from: u64,
    /// The events whose recorders have been started, by a first write of 1.
    armed: u8,
}

impl Default for Thc7984Model {
    fn default() -> Self {
        Self {
            now: 0,
            registers: RESET,
            fine_filter: FINE_FILTER_RESET,
            sources: [None; 2],
            reference_hz: 0,
            line_error: 0,
            counts_frames: false,
            measured: None,
            counting_since: 0,
            valid: false,
            period_from: 0,
            armed: 0,
        }
    }
}

impl Thc7984Model {
    pub(crate) fn irq(&self) -> bool {
        let raised =
            Events::load(&self.registers).into_bits() & IrqMask::load(&self.registers).into_bits();
        raised != 0 && OutputPins::load(&self.registers).field_pin() == Ok(FieldPin::Irq)
    }

    fn record(&mut self, events: Events) {
        self.registers[usize::from(Events::ADDRESS)] |= events.into_bits() & self.armed;
    }

    fn sync_on(&self, port: Port) -> PortSync {
        let power = SlicerPower::load(&self.registers);
        let sliced = if port == Port::Zero {
            power.port0()
        } else {
            power.port1()
        };
        match self.sources[port as usize].map(|source| source.sync) {
            Some(SyncType::Separate) => PortSync::Separate,
            Some(SyncType::Composite) => PortSync::Composite,
            Some(SyncType::OnGreen) if sliced => PortSync::OnVideo,
            _ => PortSync::Absent,
        }
    }

    /// Detects each port's sync, makes the automatic choices, and returns the source that they reach.
    fn select(&mut self) -> Option<Source> {
        let old = PortStatus::load(&self.registers);
        let new = old
            .with_port0(self.sync_on(Port::Zero))
            .with_port1(self.sync_on(Port::One));
        new.store(&mut self.registers);
        let changes = Events::RESET.with_port0_changed(old.port0() != new.port0());
        self.record(changes.with_port1_changed(old.port1() != new.port1()));

        let mut select = InputSelect::load(&self.registers);
        let other = if select.port() == Port::Zero {
            Port::One
        } else {
            Port::Zero
        };
        let active = |port| self.sync_on(port) != PortSync::Absent;
        if select.automatic_port() && !active(select.port()) && active(other) {
            select.set_port(other);
        }
        let source = self.sources[select.port() as usize].filter(|_| active(select.port()));
        let needed = source.map(|source| match source.sync {
            SyncType::Separate => SyncSelect::Separate,
            SyncType::Composite => SyncSelect::Composite,
            SyncType::OnGreen if source.is_tri_level() => SyncSelect::TriLevel,
            SyncType::OnGreen => SyncSelect::BiLevel,
        });
        if let (true, Some(needed)) = (select.automatic_sync(), needed) {
            select.set_sync(needed);
        }
        select.store(&mut self.registers);
        let sliced_low =
            (select.sync(), needed) == (SyncSelect::BiLevel, Some(SyncSelect::TriLevel));
        source.filter(|_| sliced_low || needed == Some(select.sync()))
    }

    fn count(&mut self, source: &Source) {
        let (timing, old) = (source.timing, self.registers);
        let (h, v, separate) = (
            timing.horizontal(),
            timing.vertical(),
            source.sync == SyncType::Separate,
        );
        let per_field = timing.is_interlaced() && !self.counts_frames;
        let counted = source.counted(self.now);
        let v_sync = counted.v_sync.min(63) as u8;
        let lines = counted
            .lines
            .saturating_add_signed(self.line_error.into())
            .min(8191);
        let image = &mut self.registers;
        let sync = SyncStatus::RESET
            .with_hsync_polarity(Level::high_if(separate && h.polarity.is_positive()))
            .with_vsync_polarity(Level::high_if(separate && v.polarity.is_positive()))
            .with_tri_level(source.is_tri_level());
        sync.store(image);
        LinesHigh::RESET
            .with_interlaced(counted.is_interlaced)
            .store(image);
        QUARTER_LINES
            .set(image, lines * if per_field { 2 } else { 4 })
            .ok();
        VsyncWidth::from_bits(v_sync * 4).store(image);

        let mut polarity = SyncPolarity::load(image);
        if polarity.automatic_inputs() {
            polarity = polarity
                .with_hsync(sync.hsync_polarity())
                .with_vsync(sync.vsync_polarity());
        }
        if polarity.automatic_outputs() {
            polarity = polarity
                .with_hsout(sync.hsync_polarity())
                .with_vsout(sync.vsync_polarity());
        }
        polarity.store(image);
        if VsoutStart::load(image).automatic() {
            VsoutStart::RESET.store(image);
            VsoutWidth::from_bits(v.sync as u8).store(image);
        }
        if PreCoast::load(image).automatic() {
            PreCoast::RESET.store(image);
            PostCoast::from_bits(v.sync as u8).store(image);
        }

        // The thresholds, in quarter lines. The last code of each ignores every change.
        let limits = ChangeThresholds::load(image);
        let line_limit = [2, 4, 8, 16, 32, 64, 128, u16::MAX][limits.lines() as usize];
        let width_limit = [2, 4, 16, u8::MAX][limits.vsync() as usize];
        let moved = SyncStatus::load(&old).with_tri_level(false) != sync.with_tri_level(false)
            || QUARTER_LINES.get(&old).abs_diff(QUARTER_LINES.get(image)) > line_limit
            || VsyncWidth::load(&old).quarter_lines().abs_diff(v_sync * 4) > width_limit;
        let first = !core::mem::replace(&mut self.valid, true);
        self.record(
            Events::RESET
                .with_sync_valid(first)
                .with_format_changed(moved && !first),
        );
    }

    /// The result is renewed every 100 lines, and the datasheet asks for 300 before it is read.
    fn time_lines(&mut self, source: &Source) {
        let control = PeriodControl::load(&self.registers);
        let needed = (300 * 1000 * MS / u64::from(source.timing.line_rate_hz())).min(20 * MS);
        if !control.running() || self.now < self.period_from + needed {
            return;
        }
        let hz = if control.reference_clock() {
            self.reference_hz
        } else {
            0
        };
        let counted = source.counted(self.now);
        let lines = 100 * u32::from(source.timing.h_total()) + counted.excess;
        let count = source.count(lines, counted.drifted(hz)).min(0xF_FFFF) as u32;
        let old = LINE_PERIOD.get(&self.registers);
        let limit = ChangeThresholds::load(&self.registers).period();
        let moved =
            old != 0 && limit != PeriodThreshold::Ignored && old.abs_diff(count) > 8 << limit as u8;
        self.record(Events::RESET.with_format_changed(moved));
        LINE_PERIOD.set(&mut self.registers, count).ok();
    }

    fn update(&mut self) {
        let source = self.select();
        if !Source::counts_alike(source, self.measured) {
            self.counting_since = self.now;
        }
        self.measured = source;
        match source {
            Some(source) => {
                self.time_lines(&source);
                if self.now >= self.counting_since + source.counting_time() {
                    self.count(&source);
                }
            }
            None => {
                self.valid = false;
                self.registers[usize::from(SyncStatus::ADDRESS)..=usize::from(VsyncWidth::ADDRESS)]
                    .fill(0);
            }
        }
    }
}

impl Behaviour for Thc7984Model {
    type Chip = regs::Thc7984;
    const RESET_HIGH: bool = true;
    const KEEPS_POINTER: bool = false;

    fn advance(&mut self, now: u64) {
        self.now = now;
        self.update();
    }

    fn reset(&mut self) {
        (self.registers, self.fine_filter) = (RESET, FINE_FILTER_RESET);
        (self.measured, self.valid, self.armed, self.period_from) = (None, false, 0, self.now);
        self.update();
    }

    fn peek(&self, address: u8) -> u8 {
        match address {
            FineFilter::ADDRESS => self.fine_filter,
            _ => self
                .registers
                .get(usize::from(address))
                .copied()
                .unwrap_or(0),
        }
    }

    fn poke(&mut self, address: u8, value: u8) {
        match self.registers.get_mut(usize::from(address)) {
            Some(register) => *register = value,
            None if address == FineFilter::ADDRESS => self.fine_filter = value,
            None => {}
        }
    }

    fn read(&mut self, address: u8) -> (u8, Option<Offence>) {
        let early = (PeriodHigh::ADDRESS..=PeriodLow::ADDRESS).contains(&address)
            && PeriodControl::load(&self.registers).running();
        (self.peek(address), early.then_some(Offence::Order))
    }

    fn write(&mut self, address: u8, value: u8) -> Option<Offence> {
        if address == FineFilter::ADDRESS {
            let old = core::mem::replace(&mut self.fine_filter, value);
            return ((old ^ value) & 0xE0 != 0).then_some(Offence::ReservedBits);
        }
        let offence = check::<Self::Chip>(address, value);
        let index = usize::from(address);
        match Self::Chip::spec(address) {
            Some(_) if address == Events::ADDRESS => {
                self.registers[index] &= !value;
                self.armed |= value;
            }
            Some(spec) if spec.access().is_setting() => {
                if address == PeriodControl::ADDRESS && self.registers[index] != value {
                    self.period_from = self.now;
                }
                // The strict reading: the write that clears an "automatic" bit does not yet reach its fields.
                let owned = spec.chip_owned_mask(&self.registers);
                self.registers[index] = self.registers[index] & owned | value & !owned;
            }
            _ => return offence,
        }
        self.update();
        let forbidden = match address {
            SogSlicer::ADDRESS => SogSlicer::from_bits(value).threshold() < 3,
            HsoutWidth::ADDRESS => value == 0,
            _ => false,
        };
        offence.or(forbidden.then_some(Offence::Value))
    }
}

impl Sim<Thc7984Model> {
    /// Plugs a source into a port, in place of any other.
    pub fn attach(&self, port: Port, source: Source) {
        self.with(|chip| chip.sources[port as usize] = Some(source));
        self.advance_ms(0);
    }

    /// Unplugs a port.
    pub fn detach(&self, port: Port) {
        self.with(|chip| chip.sources[port as usize] = None);
        self.advance_ms(0);
    }

    /// Puts a clock on the CLAMP pin. At first there is none.
    pub fn set_reference_clock(&self, hz: u32) {
        self.with(|chip| chip.reference_hz = hz);
    }

    /// Makes the line count read this many lines high, until it is set back to zero.
    pub fn set_line_count_error(&self, lines: i8) {
        self.with(|chip| chip.line_error = lines);
    }

    /// Counts an interlaced source's lines by the frame, where at first it counts a field. The
    /// datasheet does not say which the chip does.
    pub fn set_counts_frames(&self, frames: bool) {
        self.with(|chip| chip.counts_frames = frames);
    }

    /// Has events happen, such as a missing edge, which no source causes by itself.
    pub fn raise(&self, events: Events) {
        self.with(|chip| chip.record(events));
    }

    /// The interrupt request.
    pub const fn irq_pin(&self) -> IrqPin<'_> {
        IrqPin(self)
    }

    /// How sharp the picture is at the phase that is set, from 100 to 1000, or 0 with no source.
    /// See [`Source::with_eye`].
    pub fn sharpness(&self) -> u32 {
        self.with(|chip| {
            let phase = PhaseSelect::load(&chip.registers).phase() * 4;
            chip.measured.map_or(0, |source| source.sharpness(phase))
        })
    }
}
