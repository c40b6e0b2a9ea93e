//! What a chip should hold, and the bursts that get it there.

use crate::defaults::{SettingBits, UserSettings};
use core::{marker::PhantomData, ops::Range};
use digitizer_regs::{Chip, RegisterSet};

/// The most registers in one burst.
pub(crate) const MAX_BURST: usize = 47;

/// A new transfer costs the address, the sub-address, a START and a STOP, so sending up to this
/// many unchanged registers is cheaper.
const BRIDGE: u8 = 2;

/// The first `N` registers of chip `C` as they should be, and which are not yet confirmed written.
///
/// ```
/// use digitizer_bus::driver::Shadow;
/// use digitizer_regs::tvp700x::{LEN, RESET, Tvp7002};
///
/// let mut shadow = Shadow::<Tvp7002, LEN>::new(RESET);
/// shadow.stage(0x02, 0xFF, 0x00);
/// shadow.stage(0x05, 0xFF, 0x06);
///
/// // 01h is latched with 02h, and resending 03h and 04h is cheaper than a second transfer.
/// assert_eq!(shadow.next_burst(0, false), Some(0x01..0x06));
/// shadow.confirm(0x01..0x06);
/// assert!(shadow.pending().is_empty());
/// ```
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Shadow<C, const N: usize> {
    // First, so that a Cortex-M0 reaches it with short offsets.
    pending: RegisterSet,
    image: [u8; N],
    chip: PhantomData<C>,
}

impl<C: Chip, const N: usize> Shadow<C, N> {
    /// A shadow of a chip that is known to hold `image`.
    pub const fn new(image: [u8; N]) -> Self {
        Self {
            pending: RegisterSet::EMPTY,
            image,
            chip: PhantomData,
        }
    }

    /// Starts again from a chip that is known to hold `image`.
    pub const fn assume(&mut self, image: &[u8; N]) {
        self.pending = RegisterSet::EMPTY;
        self.image = *image;
    }

    /// Every register as it should be.
    pub const fn image(&self) -> &[u8; N] {
        &self.image
    }

    /// One register as it should be. Zero past the end.
    pub fn get(&self, address: u8) -> u8 {
        self.image.get(usize::from(address)).copied().unwrap_or(0)
    }

    /// The registers that are not yet confirmed written.
    pub const fn pending(&self) -> &RegisterSet {
        &self.pending
    }

    /// Sets the bits of `mask` as in `value`. A register that changes becomes pending.
    pub fn stage(&mut self, address: u8, mask: u8, value: u8) {
        if let Some(byte) = self.image.get_mut(usize::from(address)) {
            let changes = (*byte ^ value) & mask;
            *byte ^= changes;
            if changes != 0 {
                self.doubt(address);
            }
        }
    }

    /// [Stages](Self::stage) the registers from 0 on, each under its mask. Past the end of
    /// `masks` they are staged whole.
    pub fn stage_image(&mut self, image: &[u8], masks: &[u8]) {
        for (address, value) in image.iter().enumerate() {
            self.stage(
                address as u8,
                masks.get(address).copied().unwrap_or(0xFF),
                *value,
            );
        }
    }

    /// [Stages](Self::stage) the defaults in `image` of the settings that the user has left alone.
    pub fn stage_defaults(&mut self, image: &[u8], table: &[SettingBits], user: UserSettings) {
        for &(setting, address, mask) in table {
            if let (Some(value), false) = (image.get(usize::from(address)), user.contains(setting))
            {
                self.stage(address, mask, *value);
            }
        }
    }

    /// Makes pending whatever differs from a chip that is known to hold `chip`.
    pub fn rebase(&mut self, chip: &[u8; N]) {
        let wanted = self.image;
        self.assume(chip);
        self.stage_image(&wanted, &[]);
    }

    /// [Stages](Self::stage) what `change` does to the image, unless it fails.
    ///
    /// # Errors
    /// `change`'s own. Nothing is staged then.
    pub fn edit<E>(&mut self, change: impl FnOnce(&mut [u8; N]) -> Result<(), E>) -> Result<(), E> {
        let mut image = self.image;
        change(&mut image)?;
        self.stage_image(&image, &[]);
        Ok(())
    }

    /// Makes a setting pending, with the other half of its latched pair.
    pub fn doubt(&mut self, address: u8) {
        if !C::LAYOUT.settings().contains(address) {
            return;
        }
        let latched = C::LAYOUT.latched();
        let before = address.wrapping_sub(1);
        self.pending.insert(if latched.contains(before) {
            before
        } else {
            address
        });
        self.pending
            .insert(address + u8::from(latched.contains(address)));
    }

    /// Makes every setting pending.
    pub const fn doubt_all(&mut self) {
        self.pending = *C::LAYOUT.settings();
    }

    /// The next run of registers to send, from `from` on. It starts and ends on a pending one,
    /// bridges short gaps, and crosses nothing but settings. With `single` it is one register.
    pub fn next_burst(&self, from: u8, single: bool) -> Option<Range<u8>> {
        let start = (from..N as u8).find(|address| self.pending.contains(*address))?;
        let (mut end, mut next) = (start + 1, start + 1);
        while !single
            && next - end <= BRIDGE
            && usize::from(next - start) < MAX_BURST
            && C::LAYOUT.settings().contains(next)
        {
            next += 1;
            if self.pending.contains(next - 1) {
                end = next;
            }
        }
        Some(start..end)
    }

    /// Notes that the transfer of these registers succeeded.
    pub fn confirm(&mut self, registers: Range<u8>) {
        for address in registers {
            self.pending.remove(address);
        }
    }

    /// The settings in which `chip` differs, but for the bits that the chip
    /// owns.
    pub fn differences(&self, chip: &[u8; N]) -> RegisterSet {
        let mut differing = RegisterSet::EMPTY;
        for (address, (should, is)) in (0u8..=u8::MAX).zip(self.image.iter().zip(chip)) {
            if let Some(spec) = C::spec(address)
                && spec.access().is_setting()
                && (should ^ is) & !spec.chip_owned_mask(&self.image) != 0
            {
                differing.insert(address);
            }
        }
        differing
    }
}

/// Builds the masks for [`Shadow::stage_image`] from lists of address and mask.
pub const fn masks<const N: usize>(lists: &[&[(u8, u8)]]) -> [u8; N] {
    let mut masks = [0; N];
    let mut list = 0;
    while list < lists.len() {
        let mut index = 0;
        while index < lists[list].len() {
            let (address, mask) = lists[list][index];
            masks[address as usize] |= mask;
            index += 1;
        }
        list += 1;
    }
    masks
}
