//! The settings that follow from the config alone, and the colour matrix.

use super::Image;
use crate::level::Levels;
use crate::regs::*;
use crate::{ColorSpace, Config, Conversion, Output, Refusal, Rule, SyncType, Timing};
use digitizer_bus::require;

pub(super) const OWNED: &[(u8, u8)] = &[
    (SyncControl::ADDRESS, 0x3F),
    (PllAndClampControl::ADDRESS, 0xF8),
    (SogThresholdAndClamp::ADDRESS, 0x07),
    (OutputFormat::ADDRESS, 0x67),
    (OutputPins::ADDRESS, 0x72),
    (OutputControl::ADDRESS, 0x17),
    (VideoMux::ADDRESS, 0xFF),
    (SyncMux::ADDRESS, 0x0F),
    (HsoutStart::ADDRESS, 0xFF),
    (LineTolerance::ADDRESS, 0x7F),
];

pub(super) const fn plan(
    config: &Config,
    timing: &Timing,
    image: &mut Image,
) -> Result<(), Refusal> {
    let (input, output) = (config.input, config.output());
    let (slowest, fastest) = if config.has_external_reference() {
        (1_000_000, 27_000_000)
    } else {
        (5_000_000, 7_500_000)
    };
    let reference = digitizer_bus::driver::min(config.reference().0, i32::MAX as u32);
    require!(Rule::ReferenceClock, reference, slowest, fastest);
    require!(Rule::LineTolerance, config.line_tolerance, 0, 127);
    require!(
        Rule::ExternalClock,
        matches!(config.clocks.sample_clock(), SampleClock::Pll)
            || matches!(config.sources.clamp_source(), ClampSource::External)
    );

    let embedded = matches!(output, Output::YCbCr422Embedded);
    let mut format = config.format.with_embedded_sync(embedded);
    format.set_subsampled(embedded || matches!(output, Output::YCbCr422));
    if embedded && matches!(format.code_range(), Ok(CodeRange::Full)) {
        require!(Rule::CodeRange, !config.choices.fixed_range());
        format.set_code_range(Ok(CodeRange::Bt601));
    }
    format.store(image);
    if matches!(output, Output::YCbCr422) {
        // Figure 6: 4:2:2 takes 39 clocks through the chip, and HSOUT 5. The reset value suits 4:4:4's 18.
        HsoutStart::from_bits(39 - 5).store(image);
    }
    Levels::of(config).store(image);

    let mut sync = SyncControl::RESET;
    if !matches!(input.sync_type(), SyncType::OnGreen) {
        sync.set_hsync_source(HsyncSource::Pin);
    }
    if matches!(input.sync_type(), SyncType::Separate) {
        sync.set_vsync_source(VsyncSource::Pin);
    }
    sync.store(image);

    let from_rgb = matches!(input.color_space(), ColorSpace::Rgb);
    let chroma = if from_rgb {
        ClampLevel::Bottom
    } else {
        ClampLevel::Mid
    };
    SogThresholdAndClamp::RESET
        .with_red(chroma)
        .with_blue(chroma)
        .store(image);
    if !from_rgb {
        // Pb and Pr sit in the middle of the range, where the reset offset would clip their peaks.
        RedCoarseOffset::from_bits(0).store(image);
        BlueCoarseOffset::from_bits(0).store(image);
    }
    input.mux.store(image);
    config
        .clocks
        .with_hsync(input.sync_pair())
        .with_vsync(input.sync_pair())
        .store(image);
    config.sources.store(image);
    config.pins.store(image);
    LineTolerance::from_bits(config.line_tolerance).store(image);

    let custom = matches!(config.choices.conversion(), Conversion::Custom);
    config
        .control
        .with_csc_enabled(custom || config.has_standard_matrix())
        .store(image);
    if config.has_standard_matrix() {
        let bt601 = match config.choices.conversion() {
            Conversion::Automatic => timing.vertical().active <= 576,
            conversion => matches!(conversion, Conversion::Bt601),
        };
        const MATRICES: &[[Matrix; 2]; 2] = &[
            [Matrix::BT709_TO_RGB, Matrix::BT601_TO_RGB],
            [Matrix::RGB_TO_BT709, Matrix::RGB_TO_BT601],
        ];
        MATRICES[from_rgb as usize][bt601 as usize].store(image);
    }
    Ok(())
}

impl Config {
    /// Whether colours are converted by a matrix of the driver's choosing.
    pub(crate) const fn has_standard_matrix(&self) -> bool {
        matches!(self.input.color_space(), ColorSpace::Rgb)
            != matches!(self.output(), Output::Rgb444)
            && !matches!(self.choices.conversion(), Conversion::Custom)
    }
}
