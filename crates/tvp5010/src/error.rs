//! What can go wrong.

/// Why a call failed. `E` is the bus's error.
pub type Error<E> = digitizer_core::Error<E, Rule>;

/// A request that breaks a [`Rule`], with the value and the limit.
pub type Refusal = digitizer_core::Refusal<Rule>;

digitizer_core::rules! {
    SVideoRouting = "S-video needs one pin of each converter: VI1A or VI1B, and VI2A or VI2B",
    ExternalOutput = "an external converter comes in on the UV pins, and so needs an 8-bit output",
    ExternalGpcl = "a 10-bit external converter uses the GPCL pin",
    Hue = "the hue" in "degrees",
    Coring = "the coring" in "codes",
    LumaDelay = "the luma delay" in "pixels",
    KillerThreshold = "the colour killer's threshold" in "dB",
    HsyncStart = "HSYN's start" in "pixels",
    HsyncStep = "HSYN's start must be a multiple of 4 pixels",
    EmptyMicrocode = "the microcode image is empty",
    UnframedMicrocode = "a framed microcode image must start with the sub-address F0h",
    PollInterval = "the poll interval" in "ms",
}
