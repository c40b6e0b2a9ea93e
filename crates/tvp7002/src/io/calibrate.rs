//! Calibrating the offsets and the internal reference.

use super::{DelayNs, I2c, Tvp700x, flavour};
use crate::calibrate::OffsetSearch;
use crate::regs::{AlcEnable, AlcFilter, BlueAlcLevel, SyncStatus, alc_level};
use crate::{Channel, Error, Rule, Status, Timing, Variant, level};
use digitizer_core::driver::{Setting, between, conflict, ratio};

/// # Calibration
#[flavour]
impl<I: I2c, V: Variant> Tvp700x<I, V> {
    /// The blank levels of red, green and blue as the ALC sees them: the ADC's code less 512.
    pub async fn alc_levels(&mut self) -> Result<[i16; 3], Error<I::Error>> {
        self.0.flush().await?;
        self.read_alc().await.map_err(Error::Bus)
    }

    /// Finds and sets the coarse offsets that leave the converters the most range, by the
    /// procedure under register 23h, and returns red's, green's and blue's. Set the mode first.
    ///
    /// It takes 30 ms a step, and 1.9 s at most. The ALC's filter is put back afterwards. After an
    /// error or a drop during the search, so are the old offsets.
    ///
    /// # Errors
    /// `NoSignal` if the input has no sync, and `OffsetOutOfReach`.
    pub async fn calibrate_offsets(
        &mut self,
        delay: &mut impl DelayNs,
    ) -> Result<[i8; 3], Error<I::Error>> {
        if !self.cached::<AlcEnable>().enabled() {
            return Err(conflict(Rule::AlcOff).into());
        }
        self.0.flush().await?;
        let sync = self.0.read::<SyncStatus>().await?;
        if !Status::is_active(sync, self.config().input.sync_type()) {
            return Err(Error::NoSignal);
        }
        let found = self.search_offsets(delay).await.map_err(Error::Bus)?;
        if let Ok(steps) = found {
            for channel in Channel::ALL {
                let (address, code) = level::coarse_offset(channel, steps[channel as usize]);
                let state = &mut self.0.state;
                state.shadow.put(address, code);
                state
                    .user_settings
                    .insert(Setting::COARSE_OFFSETS[channel as usize]);
            }
        }
        self.0.flush().await?;
        found.map_err(Error::OffsetOutOfReach)
    }

    /// Works out the internal reference's frequency from a source that is known to be in `mode`,
    /// measures with it from here on, and returns it in Hz. Keep it for
    /// [`Config::with_internal_reference`](crate::Config::with_internal_reference). The slower
    /// the mode's lines, the finer the result.
    ///
    /// # Errors
    /// As [`measure`](Self::measure); `UnknownSignal` if the line count is not the mode's; and
    /// `Refused` on an external reference, or if the result is outside 5 to 7.5 MHz.
    pub async fn calibrate_reference(
        &mut self,
        mode: &Timing,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<u32, Error<I::Error>> {
        if self.config().has_external_reference() {
            return Err(conflict(Rule::InternalReference).into());
        }
        let measured = self.measure(delay, timeout_ms).await?;
        if measured.lines().abs_diff(mode.v_total()) > 1
            || measured.is_interlaced() != mode.is_interlaced()
        {
            return Err(Error::UnknownSignal(measured));
        }
        // The count was rounded down, so the truth is half a count higher on average.
        let clocks = ratio(
            self.config().reference().0,
            measured.line_rate_hz().unwrap_or(0),
        );
        let hz = (2 * clocks + 1).saturating_mul(mode.line_rate_hz()) / 2;
        between(Rule::ReferenceClock, hz as i32, 5_000_000, 7_500_000)?;
        self.0.state.config = self.config().with_internal_reference(hz);
        self.0.state.follower.look_again();
        Ok(hz)
    }

    /// Tries offsets out, and returns the right ones, or the channel that has none.
    async fn search_offsets(
        &mut self,
        delay: &mut impl DelayNs,
    ) -> Result<Result<[i8; 3], Channel>, I::Error> {
        let fast = self
            .cached::<AlcFilter>()
            .with_vertical(OffsetSearch::FILTER);
        self.0.try_out(AlcFilter::ADDRESS, fast.into()).await?;
        let mut search = OffsetSearch::new(self.cached());
        loop {
            for channel in Channel::ALL {
                if !search.done[channel as usize] {
                    let (address, code) =
                        level::coarse_offset(channel, search.steps[channel as usize]);
                    self.0.try_out(address, code).await?;
                }
            }
            delay.delay_ms(OffsetSearch::SETTLE_MS).await;
            match search.step(self.read_alc().await?) {
                Ok(false) => {}
                Ok(true) => return Ok(Ok(search.steps)),
                Err(channel) => return Ok(Err(channel)),
            }
        }
    }

    async fn read_alc(&mut self) -> Result<[i16; 3], I::Error> {
        let mut bytes = [0; 5];
        self.0.link.read(BlueAlcLevel::ADDRESS, &mut bytes).await?;
        Ok(Channel::ALL.map(|channel| alc_level(channel).get_from(BlueAlcLevel::ADDRESS, &bytes)))
    }
}
