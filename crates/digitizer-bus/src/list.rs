//! Modes that were planned while compiling, so that following them links no planner.
//!
//! Most registers are the same in every mode. So a table holds one whole image, the idle one, and
//! for each mode a row of only those registers that differ from it in some mode.

use crate::Refusal;
use crate::chip::Sampler;
use crate::source::ModeSource;
use crate::state::State;
use digitizer_timing::{Catalogue, Measurement, Timing, best_of};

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

    /// The table as the place where `poll` gets its modes from.
    pub const fn source(&self) -> Listed<'_, C> {
        Listed {
            table: self,
            row: 0,
        }
    }

    fn image(&self, row: usize) -> C::Image {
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

/// A table, and the row of the mode that it has last identified.
#[allow(missing_debug_implementations)]
pub struct Listed<'t, C: Sampler> {
    table: &'t ModeTable<C>,
    row: usize,
}

impl<C: Sampler> ModeSource<C> for Listed<'_, C> {
    fn catalogue(&self) -> Catalogue<'_> {
        Catalogue::new(self.table.modes)
    }

    fn identify(&mut self, state: &mut State<C>, source: &Measurement) -> Option<Timing> {
        let modes = self.table.modes;
        let (place, ambiguous) = best_of(modes, source)?;
        let listed = modes.get(place)?;
        let mode = source.adapt(listed);
        let has_other_sync = mode.is_tri_level() != listed.is_tri_level();
        self.row = if has_other_sync {
            modes.len() + place
        } else {
            place
        };
        state.tuning.selection.ambiguous = ambiguous;
        Some(mode)
    }

    fn stage(&self, state: &mut State<C>, mode: &Timing) -> Result<(), Refusal<C::Rule>> {
        let mut image = self.table.image(self.row);
        if let Some(planner) = state.tuning.planner {
            image = *C::UNPLANNED;
            planner(&state.config, &state.tuning.adjustments, mode, &mut image)?;
        }
        state.stage_planned(mode, &mut image);
        Ok(())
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

/// Makes a driver's `ModeList` while compiling, in the steps that the lengths of its arrays force.
#[doc(hidden)]
#[macro_export]
macro_rules! mode_list {
    ($list:ty, $image:ty, $config:expr, $modes:expr) => {
        const {
            const __ROWS: usize = <$list>::row_count($config, $modes);
            const __IDLE: $image = $crate::__planned!(<$list>::plan_idle($config));
            const __IMAGES: [$image; __ROWS] =
                $crate::__planned!(<$list>::plan_rows($config, $modes));
            const __LENGTH: usize = $crate::driver::table_length(&__IDLE, &__IMAGES);
            const __TABLE: [u8; __LENGTH] = $crate::driver::tabulate(&__IDLE, &__IMAGES);
            <$list>::from_table($crate::driver::ModeTable::new(
                *$config, __IDLE, $modes, __ROWS, &__TABLE,
            ))
        }
    };
}
