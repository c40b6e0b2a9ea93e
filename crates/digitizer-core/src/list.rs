//! Modes that were planned while compiling, so that following them links no planner.
//!
//! Most registers are the same in every mode. So a table holds one whole image, the idle one, and
//! for each mode a row of only those registers that differ from it in some mode.

use crate::chip::Sampler;
use digitizer_timing::Timing;

/// A config, and some modes with their registers under it.
#[allow(missing_debug_implementations)]
pub struct ModeTable<C: Sampler> {
    /// The config.
    pub config: C::Config,
    /// The registers with no mode.
    pub idle: C::Image,
    /// The modes.
    pub modes: &'static [Timing],
    /// The registers that a row holds.
    addresses: &'static [u8],
    /// A row for each mode. Where the chip measures whether sync is tri-level, there follows a row
    /// for each mode with the other kind of sync.
    rows: &'static [u8],
}

impl<C: Sampler> ModeTable<C> {
    /// Takes what [`tabulate`] made of `row_count` images.
    pub const fn new(
        config: C::Config,
        idle: C::Image,
        modes: &'static [Timing],
        row_count: usize,
        table: &'static [u8],
    ) -> Self {
        let (addresses, rows) = table.split_at(table.len() / (row_count + 1));
        Self {
            config,
            idle,
            modes,
            addresses,
            rows,
        }
    }

    pub(crate) fn image(&self, row: usize) -> C::Image {
        let values = self.rows.get(row * self.addresses.len()..);
        let mut image = self.idle;
        for (address, value) in self.addresses.iter().zip(values.unwrap_or_default()) {
            if let Some(register) = image.as_mut().get_mut(usize::from(*address)) {
                *register = *value;
            }
        }
        image
    }
}

const fn varies<const N: usize>(address: usize, idle: &[u8; N], images: &[[u8; N]]) -> bool {
    let mut row = 0;
    while row < images.len() {
        if images[row][address] != idle[address] {
            return true;
        }
        row += 1;
    }
    false
}

/// The length of what [`tabulate`] makes. It is for use while compiling.
pub const fn table_length<const N: usize>(idle: &[u8; N], images: &[[u8; N]]) -> usize {
    let (mut address, mut width) = (0, 0);
    while address < N {
        if varies(address, idle, images) {
            width += 1;
        }
        address += 1;
    }
    width * (images.len() + 1)
}

/// The addresses of the registers that vary, and then their values in each image. It is for use
/// while compiling.
pub const fn tabulate<const N: usize, const LENGTH: usize>(
    idle: &[u8; N],
    images: &[[u8; N]],
) -> [u8; LENGTH] {
    let width = LENGTH / (images.len() + 1);
    let (mut table, mut address, mut column) = ([0; LENGTH], 0, 0);
    while address < N {
        if varies(address, idle, images) {
            table[column] = address as u8;
            let mut row = 0;
            while row < images.len() {
                table[(row + 1) * width + column] = images[row][address];
                row += 1;
            }
            column += 1;
        }
        address += 1;
    }
    table
}

/// Stops the compiler with a message that names a list's mode, and what is wrong with it.
#[allow(clippy::panic)]
pub const fn refuse_mode(mode: &Timing, complaint: &str) -> ! {
    let (scan, hz, reduced) = mode.name_parts();
    let message = Message([0; 256], 0)
        .number(mode.width() as u32)
        .text("x")
        .number(mode.vertical().active as u32)
        .text(scan)
        .text("@")
        .number(hz)
        .text(reduced)
        .text(" is not supported: ")
        .text(complaint);
    match str::from_utf8(message.0.split_at(message.1).0) {
        Ok(message) => panic!("{}", message),
        Err(_) => panic!("{}", complaint),
    }
}

/// Some text and its length. A constant's panic can show one string, and cannot format it.
struct Message([u8; 256], usize);

impl Message {
    const fn text(mut self, text: &str) -> Self {
        let free = self.0.split_at_mut(self.1).1;
        free.split_at_mut(text.len())
            .0
            .copy_from_slice(text.as_bytes());
        Self(self.0, self.1 + text.len())
    }

    const fn number(self, number: u32) -> Self {
        let mut message = if number < 10 {
            self
        } else {
            self.number(number / 10)
        };
        message.0[message.1] = b'0' + (number % 10) as u8;
        Self(message.0, message.1 + 1)
    }
}

/// Makes a driver's `ModeList` while compiling, in the steps that the lengths of its arrays force.
#[doc(hidden)]
#[macro_export]
macro_rules! mode_list {
    ($list:ty, $image:ty, $config:expr, $modes:expr) => {
        const {
            const __ROWS: usize = <$list>::row_count($config, $modes);
            const __IDLE: $image = $crate::planned!(<$list>::plan_idle($config));
            const __IMAGES: [$image; __ROWS] = <$list>::plan_rows($config, $modes);
            const __LENGTH: usize = $crate::driver::table_length(&__IDLE, &__IMAGES);
            const __TABLE: [u8; __LENGTH] = $crate::driver::tabulate(&__IDLE, &__IMAGES);
            <$list>::from_table($crate::driver::ModeTable::new(
                *$config, __IDLE, $modes, __ROWS, &__TABLE,
            ))
        }
    };
}
