//! The values that span registers, by name.

use crate::board::setup::ChipName;
use digitizer_regs::{Channel, DoesNotFit, Wide};

#[derive(Clone, Copy, Debug)]
enum Accessor {
    Unsigned(Wide<u16>),
    Signed(Wide<i16>),
    Long(Wide<u32>),
}

#[derive(Clone, Debug)]
pub struct Whole {
    pub name: String,
    accessor: Accessor,
}

impl Whole {
    pub fn get(&self, image: &[u8]) -> i32 {
        match self.accessor {
            Accessor::Unsigned(wide) => wide.get(image).into(),
            Accessor::Signed(wide) => wide.get(image).into(),
            Accessor::Long(wide) => wide.get(image) as i32,
        }
    }

    /// An image that holds only the nearest value to this that fits.
    pub fn image_of(&self, value: i32) -> [u8; 256] {
        let mut image = [0; 256];
        let outcome = match self.accessor {
            Accessor::Unsigned(wide) => {
                wide.set(&mut image, value.clamp(0, u16::MAX.into()) as u16)
            }
            Accessor::Signed(wide) => wide.set(
                &mut image,
                value.clamp(i16::MIN.into(), i16::MAX.into()) as i16,
            ),
            Accessor::Long(wide) => wide.set(&mut image, value.max(0) as u32),
        };
        match outcome {
            Ok(()) => image,
            Err(DoesNotFit { limit, .. }) => self.image_of(limit),
        }
    }

    /// The least value and the greatest.
    pub fn range(&self) -> [i32; 2] {
        [i32::MIN, i32::MAX].map(|value| self.get(&self.image_of(value)))
    }

    /// Its registers, each with the bits that it has there.
    pub fn parts(&self) -> Vec<(u8, u8)> {
        // In every coding, the two ends of the range differ in every bit.
        let [least, greatest] = self.range().map(|value| self.image_of(value));
        let masks = least.iter().zip(greatest).map(|(a, b)| a ^ b);
        (0..=u8::MAX)
            .zip(masks)
            .filter(|(_, mask)| *mask != 0)
            .collect()
    }

    pub fn addresses(&self) -> Vec<u8> {
        self.parts()
            .into_iter()
            .map(|(address, _)| address)
            .collect()
    }
}

const CHANNELS: [(&str, Channel); 3] = [
    ("red", Channel::Red),
    ("green", Channel::Green),
    ("blue", Channel::Blue),
];

pub fn all(chip: ChipName) -> Vec<Whole> {
    use Accessor::{Long, Signed, Unsigned};
    let mut all = Vec::new();
    let mut add = |name: &str, accessor| {
        all.push(Whole {
            name: name.into(),
            accessor,
        })
    };
    match chip {
        ChipName::Tvp7002 | ChipName::Tvp70025i => {
            use tvp7002::regs::*;
            add("divider", Unsigned(DIVIDER));
            add("avid_start", Unsigned(AVID_START));
            add("avid_stop", Unsigned(AVID_STOP));
            add("lines_per_frame", Unsigned(LINES_PER_FRAME));
            add("clocks_per_line", Unsigned(CLOCKS_PER_LINE));
            for (color, channel) in CHANNELS {
                add(&format!("{color}_offset"), Signed(fine_offset(channel)));
                add(&format!("{color}_blank_level"), Signed(alc_level(channel)));
            }
        }
        ChipName::Thc7984 => {
            use thc7984::regs::*;
            add("divider", Unsigned(DIVIDER));
            add("de_start", Unsigned(DE_START));
            add("de_width", Unsigned(DE_WIDTH));
            add("vertical_period", Unsigned(QUARTER_LINES));
            add("line_period", Long(LINE_PERIOD));
            for (color, channel) in CHANNELS {
                add(&format!("{color}_gain"), Unsigned(gain(channel)));
                add(&format!("{color}_offset"), Signed(offset(channel)));
            }
        }
        ChipName::Tvp5010 => {}
    }
    all
}
