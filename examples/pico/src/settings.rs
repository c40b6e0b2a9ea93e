//! The settings for each source, in a flash that can lose power at any time.

use embedded_storage_async::nor_flash::NorFlash;
use sequential_storage::{Error, cache::CacheImpl, map::MapStorage};
use tvp7002::Memory;

/// The settings of eight sources.
pub type Settings = Memory<8>;

/// The settings' key in the map.
const KEY: u8 = 0;
/// Room for the key too, in whole words of the flash.
const WORK_BYTES: usize = (1 + Settings::MAX_BYTES).next_multiple_of(4);

/// The settings from last time, or none if the flash has never been written.
pub async fn load<F: NorFlash>(
    storage: &mut MapStorage<u8, F, impl CacheImpl<u8>>,
) -> Result<Settings, Error<F::Error>> {
    let mut work = [0; WORK_BYTES];
    let bytes: Option<&[u8]> = storage.fetch_item(&mut work, &KEY).await?;
    let settings = bytes.and_then(|bytes| Settings::from_bytes(bytes).ok());
    Ok(settings.unwrap_or_default())
}

/// Stores the settings if they have changed. After an error, the next call tries again.
pub async fn save<F: NorFlash>(
    storage: &mut MapStorage<u8, F, impl CacheImpl<u8>>,
    settings: &mut Settings,
) -> Result<(), Error<F::Error>> {
    let (mut buffer, mut work) = ([0; Settings::MAX_BYTES], [0; WORK_BYTES]);
    if let (true, Ok(bytes)) = (settings.is_unsaved(), settings.encode(&mut buffer)) {
        storage.store_item(&mut work, &KEY, &bytes).await?;
        settings.mark_saved(bytes);
    }
    Ok(())
}
