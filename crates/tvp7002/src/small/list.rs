//! What the compiler works out for the small follower.

use crate::plan::{FASTEST_INTERNAL_HZ, Image};
use crate::{Config, Timing, Variant};
use digitizer_timing::Signature;

/// A config and some modes, planned while compiling by [`small_list!`](crate::small_list!).
///
/// It is a type and not a value, so that firmware links only what it uses of it.
pub trait SmallList: Copy {
    /// The config.
    const CONFIG: Config;
    /// The modes, in the order that [`SmallEvent::Picture`](super::SmallEvent::Picture) counts.
    const MODES: &'static [Timing];

    #[doc(hidden)]
    type Variant: Variant;
    /// The registers with no mode.
    #[doc(hidden)]
    const IDLE: &'static Image;
    /// The addresses of the registers that differ from those in some mode, and each mode's values.
    #[doc(hidden)]
    const TABLE: (&'static [u8], &'static [u8]);
    #[doc(hidden)]
    const SIGNATURES: &'static [Signature];
}

/// Each mode's sync. It is for use while compiling.
pub const fn signatures<const N: usize>(modes: &[Timing]) -> [Signature; N] {
    assert!(0 < N && N < 255, "a small list has 1 to 254 modes");
    let (mut all, mut place) = ([Signature::of(&modes[0]); N], 0);
    while place < N {
        all[place] = Signature::of(&modes[place]);
        place += 1;
    }
    all
}

/// A register as it was planned for a row. Past the last row, that is with no mode.
pub(super) fn planned<L: SmallList>(row: u8, address: u8) -> u8 {
    let (addresses, rows) = L::TABLE;
    let column = addresses.iter().position(|it| *it == address);
    let value = column.and_then(|column| rows.get(usize::from(row) * addresses.len() + column));
    value
        .or(L::IDLE.get(usize::from(address)))
        .copied()
        .unwrap_or(0)
}

/// The reference clocks of the shortest HSYNC that a separator's threshold may not outlast.
pub(super) const fn outlasted<L: SmallList>(threshold: u8) -> u32 {
    let sixteenths = const { L::CONFIG.reference().0 / (FASTEST_INTERNAL_HZ / 16) };
    threshold as u32 * sixteenths / 16
}

/// Declares a type that is a `SmallList` for the crate whose `ModeList` this is.
#[doc(hidden)]
#[macro_export]
macro_rules! __small_list {
    ($variant:ty, $(#[$meta:meta])* $visibility:vis $name:ident, $config:expr, $modes:expr) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        $visibility struct $name;

        const _: () = {
            type __List = $crate::ModeList<$variant>;
            type __Image = [u8; $crate::regs::LEN];
            const __CONFIG: &$crate::Config = $config;
            const __MODES: &[$crate::Timing] = $modes;
            const __IDLE: __Image = $crate::__planned!(__List::plan_idle(__CONFIG));
            const __IMAGES: [__Image; __MODES.len()] = __List::plan_rows(__CONFIG, __MODES);
            const __TABLE: [u8; $crate::__table_length(&__IDLE, &__IMAGES)] = $crate::__tabulate(&__IDLE, &__IMAGES);

            impl $crate::SmallList for $name {
                type Variant = $variant;
                const CONFIG: $crate::Config = *__CONFIG;
                const MODES: &'static [$crate::Timing] = __MODES;
                const IDLE: &'static __Image = &__IDLE;
                const TABLE: (&'static [u8], &'static [u8]) = __TABLE.split_at(__TABLE.len() / (__MODES.len() + 1));
                const SIGNATURES: &'static [$crate::timing::Signature] = &$crate::__signatures::<{ __MODES.len() }>(__MODES);
            }
        };
    };
}
