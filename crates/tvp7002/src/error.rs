//! What can go wrong.

/// Why a call failed. `E` is the bus's error.
pub type Error<E> = digitizer_core::Error<E, Rule>;

/// A request that breaks a [`Rule`], with the value and the limit.
pub type Refusal = digitizer_core::Refusal<Rule>;

digitizer_core::rules! {
    PllClock = "the PLL's pixel clock" in "Hz",
    Divider = "the PLL's divider" in "",
    Oversampling = "the oversampling" in "",
    ChargePump = "the charge pump's code" in "",
    VcoRange = "this chip has no high VCO range",
    AdcBias = "the ADC bias" in "",
    FieldRate = "the field rate, where VSYNC has no wire of its own," in "Hz",
    BackPorch = "the back porch, which must hold the clamp and the ALC," in "samples",
    ClampStart = "the clamp's start, which must follow a tri-level pulse's second half," in "samples",
    ClampWidth = "the clamp's width" in "samples",
    ClampEnd = "the clamp's end, which must come before the ALC," in "samples",
    AlcPlacement = "the ALC's start, which must leave it 16 samples before the picture," in "samples",
    StripperWidth = "the Macrovision stripper's width" in "clocks",
    ActiveWindow = "the active window's edge" in "samples",
    OddWidth = "4:2:2, and the active window, need an even number of samples",
    VerticalBlanking = "the vertical blanking, for embedded sync or data enable," in "lines",
    CodeRange = "embedded sync needs a limited code range",
    ExternalClock = "the external sample clock needs the external clamp",
    ReferenceClock = "the reference clock" in "Hz",
    InternalReference = "only the internal reference can be calibrated",
    LineTolerance = "the line tolerance" in "clocks",
    Phase = "the sampling phase" in "",
    CoarseGain = "the coarse gain" in "tenths",
    CoarseOffset = "the coarse offset" in "steps",
    FineOffset = "the fine offset" in "counts",
    InputSwing = "the input's swing" in "mV",
    Bandwidth = "the bandwidth's reduction" in "",
    SogThreshold = "the SOG threshold" in "mV",
    AlcOff = "calibrating the offsets needs the ALC, which is turned off",
    PollInterval = "the poll interval" in "ms",
    LineTotal = "the change to the line total" in "pixels",
    HorizontalPosition = "the horizontal position" in "pixels",
    VerticalPosition = "the vertical position" in "lines",
    ListConfig = "the mode list was planned for another config than the driver's: start with init_listed",
    WindowLeft = "the window's first sample" in "",
    WindowWidth = "the window's width" in "samples",
    WindowTop = "the window's first line" in "",
    WindowHeight = "the window's height" in "lines",
    FixedWindow = "the config's overrides fix the window, so it cannot be moved",
}
