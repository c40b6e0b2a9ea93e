//! What can go wrong.

/// Why a call failed. `E` is the bus's error.
pub type Error<E> = digitizer_core::Error<E, Rule>;

/// A request that breaks a [`Rule`], with the value and the limit.
pub type Refusal = digitizer_core::Refusal<Rule>;

digitizer_core::rules! {
    PllClock = "the sampling clock, which is the pixel clock times the oversampling," in "Hz",
    Divider = "the PLL's divider" in "",
    OversampledDivider = "the PLL's divider times the oversampling" in "",
    LineRate = "the line rate" in "Hz",
    DdrClock = "the pixel clock, with a DDR output," in "Hz",
    Oversampling = "oversampling rules out a DDR output, the half clock and the external clock",
    BackPorch = "the back porch, which must hold the clamp and 16 pixels more unless the clamp is external or the timing is at a multiple of the pixel clock," in "pixels",
    ClampWidth = "the clamp's width" in "pixels",
    ClampEnd = "the clamp's end, which must be 16 pixels before the picture," in "pixels",
    Coast = "a coast's edge" in "lines",
    ClampCoast = "the clamp coast's end, which under tri-level sync must lie between VSYNC and 12 lines before the picture," in "lines",
    TriLevelPolarity = "tri-level sync needs a negative HSYNC polarity",
    HsoutStart = "HSOUT's start, with the external clock," in "pixels",
    HsoutWidth = "HSOUT's width" in "pixels",
    VsoutStart = "VSOUT's start" in "lines",
    VsoutWidth = "VSOUT's width" in "lines",
    ActiveWindow = "data enable's start or width" in "pixels",
    VerticalBlanking = "a vertical porch, for data enable," in "lines",
    ColorSpace = "4:2:2 needs a YPbPr source: the chip converts no colours",
    ExternalClock = "the external clock and the external coast share one pin",
    ReferencePin = "the reference clock and the external clamp share one pin",
    ReferenceClock = "the reference clock" in "Hz",
    NoReference = "the line rate needs a reference clock on the CLAMP pin",
    SlicerOff = "sync on green needs its port's SOG slicer, which is powered down",
    PollInterval = "the poll interval" in "ms",
    Phase = "the sampling phase" in "",
    ClockPhase = "the output clock's phase" in "",
    Gain = "the gain's code" in "",
    Offset = "the offset" in "counts",
    InputSwing = "the input's swing" in "mV",
    SogThreshold = "the SOG threshold" in "mV",
    HsyncWindow = "the HSYNC filter's window" in "ns",
    FineFilter = "the fine filter's cut-off" in "MHz",
    IrqOff = "waiting on IRQ needs the field pin set to IRQ, and an event in the IRQ mask",
    DdrHalfClock = "a DDR output rules out the half clock, which has one edge for two words",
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
