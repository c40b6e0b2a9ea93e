//! The video low-pass filters.

use crate::Level;

codes! {
    /// The cut-off of the video filter.
    Bandwidth: partial {
        /// Fifth order, 6 MHz.
        Video6Mhz = 0,
        /// Fifth order, 7 MHz.
        Video7Mhz = 1,
        /// Fifth order, 8 MHz.
        Video8Mhz = 2,
        /// Fifth order, 9 MHz.
        Video9Mhz = 3,
        /// Fifth order, 10 MHz.
        Video10Mhz = 4,
        /// Fifth order, 11 MHz.
        Video11Mhz = 5,
        /// Fifth order, 12 MHz.
        Video12Mhz = 6,
        /// Fifth order, 13.5 MHz.
        Video13_5Mhz = 7,
        /// Fifth order, 15 MHz.
        Video15Mhz = 8,
        /// Fifth order, 18 MHz.
        Video18Mhz = 9,
        /// Fifth order, 21 MHz.
        Video21Mhz = 10,
        /// Fifth order, 24 MHz.
        Video24Mhz = 11,
        /// Fifth order, 27 MHz.
        Video27Mhz = 12,
        /// Fifth order, 30 MHz.
        Video30Mhz = 13,
        /// Fifth order, 33 MHz.
        Video33Mhz = 14,
        /// Fifth order, 36 MHz.
        Video36Mhz = 15,
        /// Fifth order, 39 MHz.
        Video39Mhz = 16,
        /// Fifth order, 42 MHz.
        Video42Mhz = 17,
        /// Fifth order, 46 MHz.
        Video46Mhz = 18,
        /// Fifth order, 52 MHz.
        Video52Mhz = 19,
        /// Fifth order, 58 MHz.
        Video58Mhz = 20,
        /// Fifth order, 66 MHz.
        Video66Mhz = 21,
        /// Fifth order, 78 MHz.
        Video78Mhz = 22,
        /// Fifth order, 92 MHz.
        Video92Mhz = 23,
        /// Second order, 40 MHz.
        Graphics40Mhz = 24,
        /// Second order, 90 MHz.
        Graphics90Mhz = 25,
        /// Second order, 170 MHz.
        Graphics170Mhz = 26,
        /// Second order, 310 MHz.
        Graphics310Mhz = 27,
    }

    /// What the SOGOUT pin carries.
    SogoutSignal: partial {
        /// The selected sync input, buffered.
        Raw = 0,
        /// HSYNC remade on the internal oscillator.
        Regenerated = 1,
        /// HSYNC without its stray pulses.
        Filtered = 2,
    }
}

registers! {
    super::Thc7984;

    /// The SOGOUT pin and the video filter.
    SogoutAndFilter: ReadWrite(0x1B, 0x1A) => {
        /// SOGOUT's polarity.
        sogout_polarity: Level = 1,
        /// What SOGOUT carries.
        sogout: Result<SogoutSignal, u8> = 2,
        /// The filter's cut-off, unless [`FineFilter`] is on.
        bandwidth: Result<Bandwidth, u8> = 5,
    }

    /// The fifth-order filter in steps of 1 MHz. The datasheet gives neither this register's
    /// reset value nor the meaning of its top three bits.
    FineFilter: ReadModifyWrite(0x54, 0x00) => {
        __: u8 = 3,
        /// Displaces the cut-off in R1B.
        enabled: bool = 1,
        /// 0 to 9 are 25 to 34 MHz, and 10 to 15 are 34 to 39 MHz.
        step: u8 = 4,
    }
}
