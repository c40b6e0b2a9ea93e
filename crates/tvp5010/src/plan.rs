//! From a config to register values, all in `const fn`.

use crate::config::Routing;
use crate::regs::{self, *};
use crate::{Config, Level, Port, Refusal, Rule};
use digitizer_core::driver::masks;
use digitizer_core::require;

pub(crate) type Image = [u8; LEN];

/// The bits that the config decides. The rest are the user's adjustments.
pub(crate) const BOARD_BITS: Image = masks(&[&[
    (InputSelect::ADDRESS, 0x03),
    (OperationMode::ADDRESS, 0xC0),
    (OutputPins::ADDRESS, 0xE2),
    (LumaControl1::ADDRESS, 0x20),
    (OutputFormat::ADDRESS, 0x67),
    (ConverterSelect::ADDRESS, 0x07),
]]);

/// Every control's value for one config. The chip finds the standard by itself.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Plan {
    pub(crate) config: Config,
    pub(crate) image: Image,
}

impl Plan {
    /// Plans a config.
    ///
    /// # Errors
    /// The first rule that the config breaks.
    pub const fn new(config: &Config) -> Result<Self, Refusal> {
        require!(Rule::PollInterval, config.poll_interval_ms, 1, ..);
        let mut image = regs::RESET;
        let internal = ConverterSelect::RESET.with_external(false);
        // The reset width, 10 bits, would give GPCL to an external converter.
        OperationMode::RESET
            .with_external_width(Ok(ExternalWidth::Bits8))
            .store(&mut image);
        match config.input.0 {
            Routing::Composite(port) => {
                select(port, InputSelect::RESET).store(&mut image);
                // Table 2-9 leaves the chroma converter open. Luma's own cannot pass for S-video.
                internal
                    .with_luma(converter(port))
                    .with_chroma(converter(port))
                    .store(&mut image);
            }
            Routing::SVideo(luma, chroma) => {
                require!(
                    Rule::SVideoRouting,
                    converter(luma) as u8 != converter(chroma) as u8
                );
                select(luma, select(chroma, InputSelect::RESET)).store(&mut image);
                internal
                    .with_luma(converter(luma))
                    .with_chroma(converter(chroma))
                    .store(&mut image);
            }
            Routing::External(width) => {
                require!(
                    Rule::ExternalOutput,
                    matches!(config.output, Output::Bt656 | Output::YCbCr422Multiplexed)
                );
                require!(
                    Rule::ExternalGpcl,
                    !matches!(width, ExternalWidth::Bits10)
                        || matches!(config.pins.gpcl(), GpclPin::Low)
                );
                OperationMode::RESET
                    .with_external_width(Ok(width))
                    .store(&mut image);
            }
        }
        config
            .pins
            .with_data(true)
            .with_sync(true)
            .with_clocks(true)
            .store(&mut image);
        config
            .format
            .with_format(Ok(config.output))
            .store(&mut image);
        // Section 2.11.8: the reset value, 128, is below BT.601's level.
        Brightness::from_bits(139).store(&mut image);
        LumaControl1::RESET
            .with_vsync_active_low(matches!(config.vsync_active, Level::Low))
            .store(&mut image);
        Ok(Self {
            config: *config,
            image,
        })
    }

    /// The config that it is for.
    pub const fn config(&self) -> &Config {
        &self.config
    }

    /// The chip's controls once `init` has run, with register `n` at index `n`.
    pub const fn registers(&self) -> &[u8] {
        &self.image
    }
}

const fn converter(port: Port) -> Converter {
    if matches!(port, Port::Vi1A | Port::Vi1B) {
        Converter::One
    } else {
        Converter::Two
    }
}

const fn select(port: Port, inputs: InputSelect) -> InputSelect {
    match port {
        Port::Vi1A => inputs.with_converter1(Side::A),
        Port::Vi1B => inputs.with_converter1(Side::B),
        Port::Vi2A => inputs.with_converter2(Side::A),
        Port::Vi2B => inputs.with_converter2(Side::B),
    }
}
