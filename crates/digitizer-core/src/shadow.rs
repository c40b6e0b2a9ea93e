//! What a chip should hold, and the bursts that get it there.

use crate::defaults::{SettingBits, UserSettings};
use core::{fmt, marker::PhantomData, ops::Range};
use digitizer_regs::{Chip, RegisterSet};

/// The most registers in one burst.
pub const MAX_BURST: usize = 47;

/// A new transfer costs the address, the sub-address, a START and a STOP, so sending up to this
/// many unchanged registers is cheaper.
const BRIDGE: u8 = 2;

/// The registers of chip `C` as they should be, in the array `A`, and which of them are dirty: not
/// yet confirmed written.
///
/// ```
/// use digitizer_core::driver::Shadow;
/// use digitizer_regs::tvp700x::{RESET, Tvp7002};
///
/// let mut shadow = Shadow::<Tvp7002, _>::new(RESET);
/// shadow.stage(0x02, 0xFF, 0x00);
/// shadow.stage(0x05, 0xFF, 0x06);
///
/// // 01h is latched with 02h, and resending 03h and 04h is cheaper than a second transfer.
/// assert_eq!(shadow.next_burst(0, false), Some(0x01..0x06));
/// shadow.confirm(0x01..0x06);
/// assert_eq!(shadow.next_burst(0, false), None);
/// ```
pub struct Shadow<C, A> {
    dirty: RegisterSet,
    image: A,
    chip: PhantomData<C>,
}

impl<C, A> Shadow<C, A> {
    /// A shadow of a chip that is known to hold `image`.
    pub const fn new(image: A) -> Self {
        Self {
            dirty: RegisterSet::EMPTY,
            image,
            chip: PhantomData,
        }
    }

    /// Every register as it should be.
    pub const fn image(&self) -> &A {
        &self.image
    }
}

impl<C: Chip, A: Copy + AsRef<[u8]> + AsMut<[u8]>> Shadow<C, A> {
    /// Starts again from a chip that is known to hold `image`.
    pub const fn assume(&mut self, image: &A) {
        self.dirty = RegisterSet::EMPTY;
        self.image = *image;
    }

    /// One register as it should be. Zero past the end.
    pub fn get(&self, address: u8) -> u8 {
        let image = self.image.as_ref();
        image.get(usize::from(address)).copied().unwrap_or(0)
    }

    /// Whether a register has yet to be confirmed written.
    pub const fn is_dirty(&self, address: u8) -> bool {
        self.dirty.contains(address)
    }

    /// Sets the bits of `mask` as in `value`. A register that changes becomes dirty.
    pub fn stage(&mut self, address: u8, mask: u8, value: u8) {
        if let Some(byte) = self.image.as_mut().get_mut(usize::from(address)) {
            let changes = (*byte ^ value) & mask;
            *byte ^= changes;
            if changes != 0 {
                self.mark_dirty(address);
            }
        }
    }

    /// [Stages](Self::stage) a whole register.
    pub fn put(&mut self, address: u8, value: u8) {
        self.stage(address, 0xFF, value);
    }

    /// [Stages](Self::stage) the registers from 0 on, each under its mask. Past the end of
    /// `masks` they are staged whole.
    pub fn stage_image(&mut self, image: &[u8], masks: &[u8]) {
        for (address, value) in image.iter().enumerate() {
            let mask = masks.get(address).copied().unwrap_or(0xFF);
            self.stage(address as u8, mask, *value);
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

    /// Makes dirty whatever differs from a chip that is known to hold `chip`.
    pub fn rebase(&mut self, chip: &A) {
        let wanted = self.image;
        self.assume(chip);
        self.stage_image(wanted.as_ref(), &[]);
    }

    /// [Stages](Self::stage) what `change` does to the image, unless it fails.
    ///
    /// # Errors
    /// `change`'s own. Nothing is staged then.
    pub fn edit<E>(&mut self, change: impl FnOnce(&mut A) -> Result<(), E>) -> Result<(), E> {
        let mut image = self.image;
        change(&mut image)?;
        self.stage_image(image.as_ref(), &[]);
        Ok(())
    }

    /// Makes a setting dirty, with the other half of its latched pair.
    pub fn mark_dirty(&mut self, address: u8) {
        if !C::LAYOUT.settings().contains(address) {
            return;
        }
        self.dirty.insert(address);
        let (latched, before) = (C::LAYOUT.latched(), address.wrapping_sub(1));
        if latched.contains(before) {
            self.dirty.insert(before);
        } else if latched.contains(address) {
            self.dirty.insert(address + 1);
        }
    }

    /// Makes every setting dirty.
    pub const fn mark_all_dirty(&mut self) {
        self.dirty = *C::LAYOUT.settings();
    }

    /// The next run of registers to send, from `from` on. It starts and ends on a dirty one,
    /// bridges short gaps, and crosses nothing but settings. With `single` it is one register.
    pub fn next_burst(&self, from: u8, single: bool) -> Option<Range<u8>> {
        let start = (from..RegisterSet::LIMIT).find(|address| self.is_dirty(*address))?;
        let (mut end, mut next) = (start + 1, start + 1);
        while !single
            && next - end <= BRIDGE
            && usize::from(next - start) < MAX_BURST
            && C::LAYOUT.settings().contains(next)
        {
            if self.is_dirty(next) {
                end = next + 1;
            }
            next += 1;
        }
        Some(start..end)
    }

    /// Whether a burst will hold a register: as a dirty one, or in a gap that it bridges.
    pub fn may_send(&self, address: u8) -> bool {
        let burst = self.next_burst(address.saturating_sub(BRIDGE), false);
        self.is_dirty(address) || burst.is_some_and(|burst| burst.contains(&address))
    }

    /// Notes that the transfer of these registers succeeded.
    pub fn confirm(&mut self, registers: Range<u8>) {
        for address in registers {
            self.dirty.remove(address);
        }
    }
}

impl<C, A: Copy> Clone for Shadow<C, A> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<C, A: fmt::Debug> fmt::Debug for Shadow<C, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Shadow({:02X?}, dirty: {:?})", self.image, self.dirty)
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
