//! The status, and finding the active input.

use super::{DelayNs, I2c, Tvp700x, chip, flavour};
use crate::regs::{SyncMux, SyncStatus, VideoMux};
use crate::{Error, Input, Status, Variant};

/// How long the activity bits take to show a newly selected input.
const ACTIVITY_MS: u32 = 100;

/// How often `scan` looks at one input, if the chip is reset each time.
const ATTEMPTS: usize = 3;

/// # The status and the inputs
#[flavour]
impl<I: I2c, V: Variant> Tvp700x<I, V> {
    /// Reads the sync activity and the counters, once, in 13 bytes.
    pub async fn status(&mut self) -> Result<Status, Error<I::Error>> {
        self.0.flush().await?;
        chip::read_status(&mut self.0).await.map_err(Error::Bus)
    }

    /// Looks at each of the board's inputs in turn, for 100 ms, and [selects](Self::set_input)
    /// the first that has the sync it should. List a five-wire input before a four-wire one on
    /// the same pins, since it passes for both.
    ///
    /// If there is none, or after an error or a drop during the search, the old input is put back.
    pub async fn scan(
        &mut self,
        inputs: &[Input],
        delay: &mut impl DelayNs,
    ) -> Result<Option<Input>, Error<I::Error>> {
        self.0.flush().await?;
        let mut found = None;
        for input in inputs {
            if self.is_active(input, delay).await.map_err(Error::Bus)? {
                found = Some(*input);
                break;
            }
        }
        let staged = found.map_or(Ok(()), |input| {
            self.0.state.stage_config(&self.config().with_input(input))
        });
        self.0.flush().await?;
        staged.map(|()| found)
    }

    async fn is_active(
        &mut self,
        input: &Input,
        delay: &mut impl DelayNs,
    ) -> Result<bool, I::Error> {
        let pins = self
            .cached::<SyncMux>()
            .with_hsync(input.sync_pair())
            .with_vsync(input.sync_pair());
        let selection = [input.mux.into(), pins.into()];
        for _ in 0..ATTEMPTS {
            self.0.state.chip.resync_pending = true;
            self.0.try_out(VideoMux::ADDRESS, selection[0]).await?;
            self.0.try_out(SyncMux::ADDRESS, selection[1]).await?;
            delay.delay_ms(ACTIVITY_MS).await;
            let sync = self.0.link.read_byte(SyncStatus::ADDRESS).await?;
            // A reset meanwhile selects port 1, whose activity is not this input's.
            let mut selected = [0; 2];
            self.0.link.read(VideoMux::ADDRESS, &mut selected).await?;
            if selected == selection {
                return Ok(Status::is_active(sync.into(), input.sync_type()));
            }
        }
        Ok(false)
    }
}
