//! The TVP5010.

mod source;
mod video;

pub use source::Composite;
pub use video::Decoded;

use crate::sim::{Behaviour, check};
use crate::{MS, Offence, Sim};
use digitizer_regs::Chip;
use digitizer_regs::tvp5010::{self as regs, *};

/// The datasheet gives no time to lock. This is four fields.
const LOCKING: u64 = 80 * MS;

/// Nor does it give the program memory's size.
const PROGRAM_BYTES: usize = 16 * 1024;

/// The revision is the firmware's, and has no fixed value.
const REVISION: u8 = 0x10;

/// The registers of a TVP5010, and what moves them.
#[derive(Debug)]
pub struct Tvp5010Model {
    now: u64,
    registers: [u8; LEN],
    /// VI1A, VI1B, VI2A, VI2B and the external converter.
    sources: [Option<Composite>; 5],
    increments: bool,
    /// The source being decoded, with its place, and the time at which it is locked.
    decoded: Option<(usize, Composite)>,
    locked_at: u64,
    lost_lock: bool,
    phase_resets: u32,
    program: heapless::Vec<u8, PROGRAM_BYTES>,
    needs_microcode: bool,
    /// How long the processor takes to restart, and the time until which it is doing so.
    restart_time: u64,
    restarting_until: u64,
    has_square_pixels: bool,
    /// The port that this transfer has used, and how many bytes it has moved.
    streaming: Option<(u8, usize)>,
}

impl Default for Tvp5010Model {
    fn default() -> Self {
        Self {
            now: 0,
            registers: RESET,
            sources: [None; 5],
            increments: false,
            decoded: None,
            locked_at: 0,
            lost_lock: false,
            phase_resets: 0,
            program: heapless::Vec::new(),
            needs_microcode: false,
            restart_time: 0,
            restarting_until: 0,
            has_square_pixels: false,
            streaming: None,
        }
    }
}

const EXTERNAL: usize = 4;

const fn pin(converter: Converter, side: Side) -> usize {
    2 * converter as usize + side as usize
}

impl Tvp5010Model {
    fn locked(&self) -> Option<Composite> {
        self.decoded
            .filter(|_| self.now >= self.locked_at)
            .map(|(_, source)| source)
    }

    /// Whether a source's colour reaches the decoder. Table 2-9 lets composite video have either
    /// converter for chroma.
    fn has_chroma(&self, source: &Composite) -> bool {
        let inputs = InputSelect::load(&self.registers);
        let selected = match ConverterSelect::load(&self.registers).chroma() {
            Converter::One => (Converter::One, inputs.converter1()),
            Converter::Two => (Converter::Two, inputs.converter2()),
        };
        source.color && source.chroma_pin.is_none_or(|pin| pin == selected)
    }

    fn is_dead(&self) -> bool {
        self.needs_microcode && self.program.is_empty()
    }

    /// Restarts the processor, which puts every control back to its default.
    fn restart(&mut self) {
        (self.registers, self.decoded, self.lost_lock) = (RESET, None, false);
        self.update();
    }

    fn update(&mut self) {
        let (inputs, select) = (
            InputSelect::load(&self.registers),
            ConverterSelect::load(&self.registers),
        );
        let place = match select.luma() {
            _ if select.external() => EXTERNAL,
            Converter::One => pin(Converter::One, inputs.converter1()),
            Converter::Two => pin(Converter::Two, inputs.converter2()),
        };
        let running = !OperationMode::load(&self.registers).powered_down() && !self.is_dead();
        let source = self.sources[place]
            .filter(|_| running)
            .map(|source| (place, source));
        if source != self.decoded {
            self.lost_lock |= self.locked().is_some();
            (self.decoded, self.locked_at) = (source, self.now + LOCKING);
        }
    }

    /// The place in the program memory of this transfer's next byte.
    fn stream(&mut self, port: u8) -> usize {
        let (_, count) = self.streaming.get_or_insert((port, 0));
        core::mem::replace(count, *count + 1)
    }
}

impl Behaviour for Tvp5010Model {
    type Chip = regs::Tvp5010;
    const REPEATED_START: bool = false;

    fn advance(&mut self, now: u64) {
        self.now = now;
        self.update();
    }

    fn reset(&mut self) {
        if self.needs_microcode {
            self.program.clear();
        }
        self.restart();
    }

    fn peek(&self, address: u8) -> u8 {
        let lost = LockStatus::RESET.with_lost_lock(self.lost_lock);
        match (address, self.locked()) {
            (Revision::ADDRESS, _) if !self.is_dead() => REVISION,
            (LockStatus::ADDRESS, None) => lost.into(),
            (LockStatus::ADDRESS, Some(source)) => lost
                .with_horizontal_locked(true)
                .with_vertical_locked(true)
                .with_color_locked(self.has_chroma(&source))
                .with_line_alternating(source.alternating)
                .with_field_rate(source.rate)
                .with_vcr(source.vcr)
                .into(),
            (FieldStatus::ADDRESS, Some(source)) => {
                let fields = self.now
                    * if source.rate == FieldRate::Hz50 {
                        50
                    } else {
                        60
                    }
                    / (1000 * MS);
                FieldStatus::RESET
                    .with_agc_locked(true)
                    .with_odd_field(fields % 2 == 1)
                    .into()
            }
            (AgcGain::ADDRESS, Some(source)) => source.agc_gain,
            (SchPhase::ADDRESS, Some(source)) => source.sch_phase,
            _ => self
                .registers
                .get(usize::from(address))
                .copied()
                .unwrap_or(0),
        }
    }

    fn poke(&mut self, address: u8, value: u8) {
        if Self::Chip::LAYOUT.settings().contains(address) {
            self.registers[usize::from(address)] = value;
        }
    }

    fn read(&mut self, address: u8) -> (u8, Option<Offence>) {
        let value = self.peek(address);
        match address {
            PROGRAM_READ => {
                let at = self.stream(address);
                return (self.program.get(at).copied().unwrap_or(0), None);
            }
            LockStatus::ADDRESS => self.lost_lock = false,
            _ if Self::Chip::LAYOUT.settings().contains(address) => {
                return (0xFF, Some(Offence::WriteOnly));
            }
            _ => {}
        }
        (value, None)
    }

    fn write(&mut self, address: u8, value: u8) -> Option<Offence> {
        if address == PROGRAM_WRITE {
            let at = self.stream(address);
            self.program.truncate(at);
            return self.program.push(value).err().map(|_| Offence::Value);
        }
        if self.is_dead() {
            return check::<Self::Chip>(address, value);
        }
        self.poke(address, value);
        let chroma = ChromaControl::load(&self.registers);
        self.phase_resets += u32::from(chroma.reset_phase());
        chroma.with_reset_phase(false).store(&mut self.registers);
        self.update();

        // The UV pins cannot be outputs while an external converter drives them.
        let wide = matches!(
            OutputFormat::load(&self.registers).format(),
            Ok(Output::YCbCr422 | Output::YCbCr411)
        );
        let clash =
            wide && OutputPins::load(&self.registers).data() && self.sources[EXTERNAL].is_some();
        check::<Self::Chip>(address, value).or(clash.then_some(Offence::Order))
    }

    fn next(&self, address: u8) -> u8 {
        let moves = self.increments && !matches!(address, PROGRAM_WRITE | PROGRAM_READ);
        address.wrapping_add(moves.into())
    }

    fn stop(&mut self) {
        // Either port restarts the processor.
        if self.streaming.take().is_some() {
            self.restart();
            self.restarting_until = self.now + self.restart_time;
        }
    }

    fn is_busy(&self) -> bool {
        self.now < self.restarting_until
    }
}

impl Sim<Tvp5010Model> {
    /// Plugs a source into a pin, in place of any other. For S-video, that is luma's pin.
    pub fn attach(&self, converter: Converter, side: Side, source: Composite) {
        self.plug(pin(converter, side), Some(source));
    }

    /// Unplugs a pin.
    pub fn detach(&self, converter: Converter, side: Side) {
        self.plug(pin(converter, side), None);
    }

    /// Wires an external converter to the UV pins, with this source, or takes it away.
    pub fn set_external(&self, source: Option<Composite>) {
        self.plug(EXTERNAL, source);
    }

    /// Steps the sub-address after each byte, as section 2.3.1 promises. At first it does not, as
    /// section 2.3 says.
    pub fn set_auto_increment(&self, on: bool) {
        self.with(|chip| chip.increments = on);
    }

    /// Makes the chip do nothing until microcode is loaded, as a real one very likely does. At
    /// first it works without any.
    ///
    /// With no image it acknowledges, but takes no control, reads a revision of zero and never
    /// locks. Any image brings it to life, and a reset or a loss of power takes the image away.
    pub fn set_needs_microcode(&self, needed: bool) {
        self.with(|chip| chip.needs_microcode = needed);
        self.advance_ms(0);
    }

    /// Makes the chip acknowledge nothing for so long after each use of its program memory. The
    /// datasheet does not say whether it does. At first it always answers.
    pub fn set_restart_ms(&self, ms: u32) {
        self.with(|chip| chip.restart_time = u64::from(ms) * MS);
    }

    /// Fits the 26.8 MHz crystal, for square pixels. At first it has the one for BT.601.
    pub fn set_square_pixels(&self, square: bool) {
        self.with(|chip| chip.has_square_pixels = square);
    }

    /// How often the subcarrier's phase has been reset.
    pub fn phase_resets(&self) -> u32 {
        self.with(|chip| chip.phase_resets)
    }

    /// Whether the last download was this image. The program memory holds 16 KiB.
    pub fn holds_microcode(&self, image: &[u8]) -> bool {
        self.with(|chip| chip.program == image)
    }

    fn plug(&self, place: usize, source: Option<Composite>) {
        self.with(|chip| chip.sources[place] = source);
        self.advance_ms(0);
    }
}
