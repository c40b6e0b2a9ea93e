//! The user's adjustments, which a change of config leaves alone.

use super::{I2c, Tvp5010, flavour};
use crate::regs::*;
use crate::{Error, Power, Rule, picture};
use digitizer_core::driver::between;

/// # Adjustments
#[flavour]
impl<I: I2c> Tvp5010<I> {
    /// Sets the brightness. It starts at 139, which is BT.601's level and so puts black where the
    /// [description](Self::description) has it.
    pub async fn set_brightness(&mut self, level: u8) -> Result<(), Error<I::Error>> {
        self.write(Brightness::from_bits(level)).await
    }

    /// Sets the contrast. It starts at 128.
    pub async fn set_contrast(&mut self, level: u8) -> Result<(), Error<I::Error>> {
        self.write(Contrast::from_bits(level)).await
    }

    /// Sets the saturation. It starts at 128, and 0 is grey.
    pub async fn set_saturation(&mut self, level: u8) -> Result<(), Error<I::Error>> {
        self.write(Saturation::from_bits(level)).await
    }

    /// Turns the hue by the step nearest to −180° to 180°.
    pub async fn set_hue(&mut self, degrees: i16) -> Result<(), Error<I::Error>> {
        self.write(Hue::from_bits(picture::hue(degrees)? as u8))
            .await
    }

    /// Lifts the fine detail of a band. It starts off.
    pub async fn set_peaking(
        &mut self,
        gain: PeakingGain,
        band: PeakingBand,
    ) -> Result<(), Error<I::Error>> {
        self.modify(|register: LumaControl2| {
            register.with_peaking_gain(gain).with_peaking_band(band)
        })
        .await
    }

    /// Drops detail of up to 0 to 3 codes as noise. It starts at 0.
    pub async fn set_coring(&mut self, codes: u8) -> Result<(), Error<I::Error>> {
        between(Rule::Coring, codes.into(), 0, 3)?;
        self.write(self.cached::<LumaControl2>().with_coring(codes))
            .await
    }

    /// Chooses the comb or the notch for luma. At first the chip decides.
    pub async fn set_luma_filter(&mut self, filter: LumaFilter) -> Result<(), Error<I::Error>> {
        self.modify(|register: LumaControl2| register.with_filter(Ok(filter)))
            .await
    }

    /// Switches the comb filter of chroma. At first the chip decides.
    pub async fn set_chroma_comb(&mut self, comb: ChromaComb) -> Result<(), Error<I::Error>> {
        self.modify(|register: ChromaControl| register.with_comb(Ok(comb)))
            .await
    }

    /// Delays luma against chroma by −8 to 7 pixels.
    pub async fn set_luma_delay(&mut self, pixels: i8) -> Result<(), Error<I::Error>> {
        let code = picture::luma_delay(pixels)?;
        self.write(self.cached::<LumaControl1>().with_delay(code & 0x0F))
            .await
    }

    /// Passes luma unprocessed in the vertical blanking, for the data that it can carry.
    pub async fn set_luma_bypass_in_blanking(&mut self, on: bool) -> Result<(), Error<I::Error>> {
        self.modify(|register: LumaControl1| register.with_bypass_in_blanking(on))
            .await
    }

    /// Says whether an NTSC source has a pedestal, as the chip takes it to have at first.
    pub async fn set_pedestal(&mut self, present: bool) -> Result<(), Error<I::Error>> {
        self.modify(|register: LumaControl1| register.with_no_pedestal(!present))
            .await
    }

    /// Sets when colour is suppressed, and the threshold for the automatic mode: −30 to −18 dB
    /// against a nominal burst. It starts automatic, at −24.
    pub async fn set_color_killer(
        &mut self,
        mode: ColorKiller,
        threshold_db: i8,
    ) -> Result<(), Error<I::Error>> {
        let code = picture::killer_threshold(threshold_db)?;
        self.write(
            ColorKillerControl::RESET
                .with_mode(Ok(mode))
                .with_threshold(code),
        )
        .await
    }

    /// Runs or freezes the automatic gain control.
    pub async fn set_agc(&mut self, state: Loop) -> Result<(), Error<I::Error>> {
        self.modify(|register: AnalogControl| register.with_agc(Ok(state)))
            .await
    }

    /// Runs or freezes a converter's clamp.
    pub async fn set_clamp(
        &mut self,
        converter: Converter,
        state: Loop,
    ) -> Result<(), Error<I::Error>> {
        self.modify(|register: AnalogControl| match converter {
            Converter::One => register.with_clamp1(Ok(state)),
            Converter::Two => register.with_clamp2(Ok(state)),
        })
        .await
    }

    /// Runs, freezes or turns off chroma's gain control.
    pub async fn set_chroma_gain(&mut self, gain: ChromaGain) -> Result<(), Error<I::Error>> {
        self.modify(|register: ChromaControl| register.with_gain(Ok(gain)))
            .await
    }

    /// Says whether the source is a tape or a broadcast. At first the chip decides.
    pub async fn set_source_kind(&mut self, kind: SourceKind) -> Result<(), Error<I::Error>> {
        self.modify(|register: OperationMode| register.with_source(Ok(kind)))
            .await
    }

    /// Zeroes the subcarrier's phase, here and in a device genlocked to GLCO. It is sent once: if
    /// it fails or is dropped, call it again.
    pub async fn reset_subcarrier_phase(&mut self) -> Result<(), Error<I::Error>> {
        self.modify(|register: ChromaControl| register.with_reset_phase(true))
            .await
    }

    /// Moves HSYN's start, under the standards of one field rate, by −508 to 512 pixels in steps
    /// of 4. Positive is later. The datasheet names the two registers for NTSC and for PAL.
    pub async fn set_hsync_start(
        &mut self,
        rate: FieldRate,
        pixels: i16,
    ) -> Result<(), Error<I::Error>> {
        let code = picture::hsync_start(pixels)?;
        match rate {
            FieldRate::Hz60 => self.write(NtscHsyncStart::from_bits(code)).await,
            FieldRate::Hz50 => self.write(PalHsyncStart::from_bits(code)).await,
        }
    }

    /// Moves the start and the end of the vertical blanking from the standard's (table 2-11), in
    /// lines. Positive is later.
    pub async fn set_blanking_offsets(
        &mut self,
        start: i8,
        stop: i8,
    ) -> Result<(), Error<I::Error>> {
        self.0.state.shadow.put(BlankStart::ADDRESS, start as u8);
        self.write(BlankStop::from_bits(stop as u8)).await
    }

    /// Drives the data, sync and clock outputs, or leaves them high impedance.
    pub async fn set_outputs_enabled(&mut self, on: bool) -> Result<(), Error<I::Error>> {
        self.set_output_enables(on, on, on).await
    }

    /// Switches each group of outputs by itself: Y and UV; HSYN, VSYN and AVID; SCLK and PCLK.
    pub async fn set_output_enables(
        &mut self,
        data: bool,
        sync: bool,
        clocks: bool,
    ) -> Result<(), Error<I::Error>> {
        self.modify(|register: OutputPins| {
            register.with_data(data).with_sync(sync).with_clocks(clocks)
        })
        .await
    }

    /// Runs the chip, or powers it down.
    pub async fn set_power(&mut self, power: Power) -> Result<(), Error<I::Error>> {
        self.modify(|register: OperationMode| register.with_powered_down(power == Power::Off))
            .await
    }
}
