//! What the chip reports, and its program memory.

/// Takes a whole microcode image in one transfer, then resets the processor and every control.
pub const PROGRAM_WRITE: u8 = 0xF0;

/// Gives the microcode in one transfer, then restarts the processor.
pub const PROGRAM_READ: u8 = 0xF1;

codes! {
    /// The source's field rate.
    FieldRate {
        /// 60 Hz.
        Hz60 = 0,
        /// 50 Hz.
        Hz50 = 1,
    }
}

registers! {
    super::Tvp5010;

    /// The firmware's revision. It has no fixed value.
    #[doc(alias = "DeviceId")]
    Revision: ReadOnly(0x80, 0x00) => {
        /// The revision.
        revision: u8 = 8,
    }

    /// The locks and the standard. Reading it clears `lost_lock`.
    #[doc(alias = "Status1")]
    LockStatus: ReadOnly(0x81, 0x00) => {
        /// The picture has peak white.
        peak_white: bool = 1,
        /// The colour's phase alternates by line, as in PAL.
        line_alternating: bool = 1,
        /// The field rate.
        field_rate: FieldRate = 1,
        /// Lock was lost since the last read.
        lost_lock: bool = 1,
        /// The colour subcarrier is locked.
        color_locked: bool = 1,
        /// Vertical sync is locked.
        vertical_locked: bool = 1,
        /// Horizontal sync is locked.
        horizontal_locked: bool = 1,
        /// The source is unstable, as from tape.
        vcr: bool = 1,
    }

    /// The field and the analog loops. The datasheet also describes "video present" and "colour
    /// detect" here, but gives them no bit.
    #[doc(alias = "Status2")]
    FieldStatus: ReadOnly(0x82, 0x00) => {
        __: u8 = 2,
        /// The burst of an odd field's first line is at 225°, not 135°.
        pal_switch: bool = 1,
        /// The field is odd.
        odd_field: bool = 1,
        /// The gain and the clamps have settled.
        agc_locked: bool = 1,
        __: u8 = 3,
    }

    /// The gain that the AGC has chosen.
    #[doc(alias = "Status3")]
    AgcGain: ReadOnly(0x83, 0x00) => {
        /// The gain is −3 dB + 12 dB × this ÷ 256.
        gain: u8 = 8,
    }

    /// The subcarrier's phase at the sync edge of an odd field's first line.
    #[doc(alias = "Status4")]
    SchPhase: ReadOnly(0x84, 0x00) => {
        /// Steps of 360° ÷ 256.
        phase: u8 = 8,
    }
}
