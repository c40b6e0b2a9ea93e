//! The input ports, and the sync that is taken from them.

use crate::Level;

codes! {
    /// One of the two sets of inputs.
    Port {
        /// The pins whose names end in 0.
        Zero = 0,
        /// The pins whose names end in 1.
        One = 1,
    }

    /// How sync reaches the chip.
    SyncSelect {
        /// On the HSYNC and VSYNC pins.
        Separate = 0,
        /// On the HSYNC pin alone.
        Composite = 1,
        /// On the SOG input, sliced above the sync tip.
        BiLevel = 2,
        /// On the SOG input, sliced at the pedestal.
        TriLevel = 3,
    }

    /// The low-pass filter before the SOG slicer.
    SogFilter: partial {
        /// No filter.
        Off = 0,
        /// Filtered.
        On = 1,
    }
}

registers! {
    super::Thc7984;

    /// The port and the sync type in use.
    InputSelect: ReadWrite(0x12, 0x24).automatic(0x08, 0x12, 0x20).automatic(0x03, 0x12, 0x04) => {
        __: u8 = 2,
        /// The chip sets `port`.
        automatic_port: bool = 1,
        __: u8 = 1,
        /// The port.
        port: Port = 1,
        /// The chip sets `sync`.
        automatic_sync: bool = 1,
        /// The sync type.
        sync: SyncSelect = 2,
    }

    /// The polarities of the sync inputs and outputs.
    SyncPolarity: ReadWrite(0x13, 0x49).automatic(0x30, 0x13, 0x40).automatic(0x06, 0x13, 0x08) => {
        __: u8 = 1,
        /// The chip sets `hsync` and `vsync`.
        automatic_inputs: bool = 1,
        /// HSYNC's polarity. It must be low for tri-level sync.
        hsync: Level = 1,
        /// VSYNC's polarity.
        vsync: Level = 1,
        /// The chip sets `hsout` and `vsout` to match the inputs.
        automatic_outputs: bool = 1,
        /// HSOUT's polarity.
        hsout: Level = 1,
        /// VSOUT's polarity.
        vsout: Level = 1,
        /// VSOUT starts in mid line before an even field.
        half_line_vsout: bool = 1,
    }

    /// The SOG slicer. Its filter resets to a reserved code.
    SogSlicer: ReadWrite(0x1A, 0x64) => {
        __: u8 = 1,
        /// About 30 mV of hysteresis.
        hysteresis: bool = 1,
        /// The filter before the slicer.
        filter: Result<SogFilter, u8> = 2,
        /// 15 mV × (this + 1) above the sync tip. It must be 3 or more.
        threshold: u8 = 4,
    }

    /// The filter that takes stray pulses out of HSYNC.
    HsyncFilter: ReadWrite(0x1F, 0x13) => {
        __: u8 = 3,
        /// The PLL follows the filtered HSYNC.
        enabled: bool = 1,
        /// An edge passes within 100 ns × (this + 1) of where it is due.
        window: u8 = 4,
    }

    /// The power of the two SOG slicers.
    SlicerPower: ReadWrite(0x39, 0xFF) => {
        __: u8 = 6,
        /// Port 1's slicer is on.
        port1: bool = 1,
        /// Port 0's slicer is on.
        port0: bool = 1,
    }
}
