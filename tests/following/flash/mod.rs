//! The manual's way to save a memory, on a flash whose power is cut.

#[path = "../../../examples/pico/src/settings.rs"]
mod store;

use digitizer_sim::{Source, SyncType, modes};
use embassy_futures::block_on;
use embedded_storage_async::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use sequential_storage::cache::Cache;
use sequential_storage::map::{MapConfig, MapStorage};
use tvp7002::{Address, Adjustments, Config, Input, Memory, Monitor, Output, Port, Tvp7002};

const PAGE: usize = 1024;

/// Two pages of NOR flash with words of four bytes.
#[derive(Clone)]
struct Flash {
    bytes: Vec<u8>,
    /// The bytes that it will still write or erase.
    power: usize,
}

impl Flash {
    fn change(&mut self, offset: usize, new: impl Fn(u8) -> u8) -> Result<(), NorFlashErrorKind> {
        self.power = self.power.checked_sub(1).ok_or(NorFlashErrorKind::Other)?;
        self.bytes[offset] = new(self.bytes[offset]);
        Ok(())
    }
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.copy_from_slice(&self.bytes[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.bytes.len()
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = PAGE;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        (from..to).try_for_each(|offset| self.change(offset as usize, |_| 0xFF))
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        assert!(offset.is_multiple_of(4) && bytes.len().is_multiple_of(4));
        (offset as usize..)
            .zip(bytes)
            .try_for_each(|(offset, byte)| self.change(offset, |old| old & byte))
    }
}

macro_rules! storage {
    ($flash:expr) => {
        &mut MapStorage::<u8, _, _>::new(
            $flash,
            MapConfig::new(0..2 * PAGE as u32),
            Cache::new_uncached(),
        )
    };
}

fn bytes(memory: &Memory<8>) -> Vec<u8> {
    memory
        .encode(&mut [0; Memory::<8>::MAX_BYTES])
        .unwrap()
        .to_vec()
}

/// The memory after each of ten sources has been adjusted. The last three fill it.
fn generations() -> Vec<Memory<8>> {
    let chip = digitizer_sim::Tvp7002::new();
    let config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);
    let mut monitor = Monitor::new(
        Tvp7002::new(chip.bus(), Address::Low, config),
        Memory::new(),
    );
    let generation = |mode| {
        chip.attach(Port::One, Source::new(mode, SyncType::Separate));
        crate::bench::follow!(chip, monitor.poll());
        monitor.adjust(Adjustments::NONE.with_phase(8)).unwrap();
        monitor.memory().clone()
    };
    modes::ALL
        .into_iter()
        .skip(20)
        .take(10)
        .map(generation)
        .collect()
}

#[test]
fn a_power_cut_at_any_byte_leaves_the_old_settings_or_the_new() {
    let mut flash = Flash {
        bytes: vec![0xFF; 2 * PAGE],
        power: usize::MAX,
    };
    let (mut old, mut longest) = (bytes(&Memory::new()), 0);
    for new in generations() {
        for power in 0.. {
            let (mut cut, mut memory) = (
                Flash {
                    power,
                    ..flash.clone()
                },
                new.clone(),
            );
            let is_saved = block_on(store::save(storage!(&mut cut), &mut memory)).is_ok();
            assert_eq!(memory.is_unsaved(), !is_saved);

            cut.power = usize::MAX;
            let loaded = bytes(&block_on(store::load(storage!(&mut cut))).unwrap());
            assert!(
                loaded == bytes(&new) || loaded == old && !is_saved,
                "cut after {power} bytes"
            );
            if is_saved {
                (flash, old, longest) = (cut, loaded, power.max(longest));
                break;
            }
            block_on(store::save(storage!(&mut cut), &mut memory)).unwrap();
            assert_eq!(
                bytes(&block_on(store::load(storage!(&mut cut))).unwrap()),
                bytes(&new)
            );
        }
    }
    assert!(
        old.len() == 7 + 8 * 52 + 4 && longest > PAGE,
        "a page must have been erased"
    );
}

#[test]
fn a_change_during_the_write_stays_unsaved() {
    let mut all = generations();
    let written = bytes(&all[0]);
    all.iter_mut()
        .for_each(|memory| memory.mark_saved(&written));
    assert_eq!((all[0].is_unsaved(), all[1].is_unsaved()), (false, true));
}

#[test]
fn the_manual_has_this_code() {
    let (_heading, code) = include_str!("../../../examples/pico/src/settings.rs")
        .split_once("\n\n")
        .unwrap();
    assert!(include_str!("../../../docs/monitor.md").contains(code));
}
