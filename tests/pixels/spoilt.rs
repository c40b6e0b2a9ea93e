//! For each picture symptom in the troubleshooting page, a board that works and one that has it.
//! The tool's tests use this file too.

use crate::rig::{self, Chip, Signal};
use digitizer_sim::{Timing, modes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Tvp7002,
    Thc7984,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symptom {
    NoClock,
    Purple,
    Green,
    Swapped,
    Bands,
    Wide,
    Shimmer,
    Torn,
    Bend,
    Streaks,
    Dim,
    Clipped,
    Crushed,
    Grey,
    Shifted,
    Sparkles,
}

use Symptom::*;

/// Each symptom, with each chip that can have it.
pub fn cases() -> impl Iterator<Item = (Symptom, Part)> {
    let both = [
        NoClock, Purple, Green, Bands, Shimmer, Torn, Bend, Streaks, Dim, Clipped, Crushed, Shifted,
    ];
    let tvp7002 = both.into_iter().chain([Swapped, Wide, Grey]);
    let thc7984 = both.into_iter().chain([Sparkles]);
    tvp7002
        .map(|symptom| (symptom, Part::Tvp7002))
        .chain(thc7984.map(|symptom| (symptom, Part::Thc7984)))
}

impl Symptom {
    fn signal(self) -> Signal {
        match self {
            Green | Swapped | Bend | Grey => Signal::YPbPr,
            _ => Signal::Rgbhv,
        }
    }

    /// A standard mode that suits the symptom's signal.
    pub fn mode(self) -> Timing {
        match self.signal() {
            Signal::YPbPr => modes::CTA_1280X720_60,
            _ => modes::DMT_800X600_60,
        }
    }

    /// The board as its driver sets it up.
    pub fn healthy(self, part: Part, mode: &Timing) -> Box<dyn Chip> {
        self.board(part, mode, 1)
    }

    /// The same board, with the symptom.
    pub fn spoilt(self, part: Part, mode: &Timing) -> Box<dyn Chip> {
        let chip = self.board(part, mode, if self == Wide { 2 } else { 1 });
        match part {
            Part::Tvp7002 => self.spoil_tvp7002(&*chip, mode),
            Part::Thc7984 => self.spoil_thc7984(&*chip, mode),
        }
        chip
    }

    fn board(self, part: Part, mode: &Timing, oversampling: u8) -> Box<dyn Chip> {
        let signal = self.signal();
        let source = [match self {
            // The slower the edges, the wider the bands. These take nine tenths of a pixel.
            Bands => signal
                .source(mode)
                .with_rise_time_ps(900_000_000 / (mode.pixel_hz() / 1000)),
            _ => signal.source(mode),
        }];
        let output = match (self, signal) {
            (Swapped | Grey, _) => tvp7002::Output::YCbCr422Embedded,
            (_, Signal::YPbPr) => tvp7002::Output::YCbCr444,
            _ => tvp7002::Output::Rgb444,
        };
        let rig = match part {
            Part::Tvp7002 => {
                let config = signal.tvp700x(output).with_oversampling(oversampling);
                rig::tvp7002(config, mode, &source)
            }
            Part::Thc7984 => {
                rig::thc7984(signal.thc7984(thc7984::Output::Native444), mode, &source)
            }
        };
        rig.unwrap()
    }

    /// The addresses and bits are those of SLES206C.
    fn spoil_tvp7002(self, chip: &dyn Chip, mode: &Timing) {
        let set_all = |addresses: &[u8], value| addresses.iter().for_each(|&a| chip.set(a, value));
        match self {
            NoClock => chip.change(0x17, |bits| bits | 0x01),
            Purple => chip.change(0x10, |bits| bits | 0x05),
            Green => chip.change(0x10, |bits| bits & !0x05),
            Swapped => chip.change(0x15, |bits| bits ^ 0x04),
            Bands => {
                let [high, low] = (look_alike(mode) << 4).to_be_bytes();
                chip.set(0x01, high);
                chip.set(0x02, low);
            }
            Shimmer => chip.set(0x04, 0x00),
            Torn => chip.change(0x03, |bits| bits ^ 0x40),
            Bend => chip.set(0x12, 0),
            Streaks => chip.set(0x05, mode.horizontal().back as u8 + 100),
            Dim => {
                chip.set(0x1B, 0x22);
                chip.set(0x1C, 0x02);
            }
            Clipped => {
                chip.set(0x1B, 0xFF);
                chip.set(0x1C, 0x0F);
            }
            Crushed => set_all(&[0x1E, 0x1F, 0x20], 0x3F),
            // Black at 128 is about what a chip that scaled to BT.601's range would send.
            Grey => chip.set(0x0C, 0xA0),
            Shifted => {
                for low in [0x40, 0x42] {
                    add(chip, [low + 1, low], 20);
                }
            }
            Wide | Sparkles => {}
        }
    }

    /// The addresses and bits are those of the THC7984's register map.
    fn spoil_thc7984(self, chip: &dyn Chip, mode: &Timing) {
        let set_pairs = |first: u8, [high, low]: [u8; 2]| {
            for address in [first, first + 2, first + 4] {
                chip.set(address, high);
                chip.set(address + 1, low);
            }
        };
        match self {
            NoClock => chip.change(0x01, |bits| bits & !0x0C),
            Purple => chip.change(0x17, |bits| bits | 0x11),
            Green => chip.change(0x17, |bits| bits & !0x33),
            Bands => add(chip, [0x02, 0x03], look_alike(mode) - mode.h_total()),
            Shimmer => chip.set(0x05, 32),
            Torn => chip.change(0x04, |bits| bits | 0x60),
            Bend => {
                chip.set(0x22, 0);
                chip.set(0x23, 0);
            }
            Streaks => chip.set(0x18, mode.horizontal().back as u8 + 100),
            Dim => set_pairs(0x06, [0x00, 0x00]),
            Clipped => set_pairs(0x06, [0x07, 0xFF]),
            Crushed => set_pairs(0x0C, [0x01, 0x80]),
            Shifted => add(chip, [0x26, 0x27], 20),
            Sparkles => chip.change(0x1C, |bits| bits & !0x07),
            Swapped | Wide | Grey => {}
        }
    }
}

/// A divider that is a little too large.
fn look_alike(mode: &Timing) -> u16 {
    mode.h_total() + mode.h_total() / 50
}

/// Adds to a number that two registers hold.
fn add(chip: &dyn Chip, addresses: [u8; 2], more: u16) {
    let sum = u16::from_be_bytes(addresses.map(|address| chip.get(address))) + more;
    for (address, byte) in addresses.into_iter().zip(sum.to_be_bytes()) {
        chip.set(address, byte);
    }
}
