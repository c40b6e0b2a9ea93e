//! The event recorder and the interrupt request.

codes! {
    /// How far the line count must move to count as a new format.
    LinesThreshold {
        /// Half a line.
        HalfLine = 0,
        /// One line.
        OneLine = 1,
        /// 2 lines.
        Lines2 = 2,
        /// 4 lines.
        Lines4 = 3,
        /// 8 lines.
        Lines8 = 4,
        /// 16 lines.
        Lines16 = 5,
        /// 32 lines.
        Lines32 = 6,
        /// No change counts.
        Ignored = 7,
    }

    /// How far VSYNC's length must move to count as a new format.
    VsyncThreshold {
        /// Half a line.
        HalfLine = 0,
        /// One line.
        OneLine = 1,
        /// 4 lines.
        Lines4 = 2,
        /// No change counts.
        Ignored = 3,
    }

    /// How far the line period's count must move to count as a new format.
    PeriodThreshold {
        /// 8 counts.
        Counts8 = 0,
        /// 16 counts.
        Counts16 = 1,
        /// 32 counts.
        Counts32 = 2,
        /// 64 counts.
        Counts64 = 3,
        /// 128 counts.
        Counts128 = 4,
        /// 256 counts.
        Counts256 = 5,
        /// 512 counts.
        Counts512 = 6,
        /// No change counts.
        Ignored = 7,
    }
}

registers! {
    super::Thc7984;

    /// What has happened since each flag was last cleared.
    Events: WriteOneToClear(0x35, 0x00),
    /// The [`Events`] that raise the interrupt request.
    IrqMask: ReadWrite(0x36, 0x00) => {
        /// Sync was found, and its measurement is complete.
        sync_valid: bool = 1,
        __: u8 = 2,
        /// Port 1's sync type changed.
        port1_changed: bool = 1,
        /// Port 0's sync type changed.
        port0_changed: bool = 1,
        /// A polarity changed, or a count moved past its [threshold](ChangeThresholds).
        format_changed: bool = 1,
        /// An HSYNC edge did not come.
        missing_edge: bool = 1,
        /// An HSYNC edge came out of turn.
        extra_edge: bool = 1,
    }

    /// What counts as a change of format. The register map prints zeros as the reset value; this
    /// one is from the description of R35.
    ChangeThresholds: ReadWrite(0x37, 0x2B) => {
        /// For the line count.
        lines: LinesThreshold = 3,
        /// For VSYNC's length.
        vsync: VsyncThreshold = 2,
        /// For the line period.
        period: PeriodThreshold = 3,
    }
}
