//! A simulated chip that its driver has set up for a source.

use digitizer_sim::{self as sim, Encoding, NoPicture, Source, SyncType, Timing, Video};

/// The wires from the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Rgbhv,
    Rgbs,
    Rgsb,
    YPbPr,
    /// RGB, with composite video on another port's SOG pin. Only a TVP700x takes it.
    Scart,
}

impl Signal {
    pub fn source(self, mode: &Timing) -> Source {
        match self {
            Self::Rgbhv => Source::new(*mode, SyncType::Separate),
            Self::Rgbs | Self::Scart => Source::new(*mode, SyncType::Composite),
            Self::Rgsb => Source::new(*mode, SyncType::OnGreen).with_encoding(Encoding::Rgb),
            Self::YPbPr => Source::new(*mode, SyncType::OnGreen),
        }
    }

    pub fn tvp700x(self, output: tvp7002::Output) -> tvp7002::Config {
        use tvp7002::{Config, FieldPin, Input, Port};
        let input = match self {
            Self::Rgbhv => Input::rgbhv(Port::One),
            Self::Rgbs => Input::rgbs(Port::One),
            Self::Rgsb => Input::rgsb(Port::One),
            Self::YPbPr => Input::component(Port::One),
            Self::Scart => Input::scart(Port::One, Port::Two),
        };
        Config::new(input, output).with_field_pin(FieldPin::DataEnable)
    }

    pub fn thc7984(self, output: thc7984::Output) -> thc7984::Config {
        use thc7984::{Config, FieldPin, Input, Port};
        let input = match self {
            Self::Rgbhv => Input::rgbhv(Port::One),
            Self::Rgbs | Self::Scart => Input::rgbs(Port::One),
            Self::Rgsb => Input::rgsb(Port::One),
            Self::YPbPr => Input::component(Port::One),
        };
        Config::new(input, output).with_field_pin(FieldPin::DataEnable)
    }
}

/// What the tests need of any of the three chips.
pub trait Chip {
    fn frame(&self) -> Result<Video<'static>, NoPicture>;
    fn get(&self, address: u8) -> u8;
    fn set(&self, address: u8, value: u8);

    fn change(&self, address: u8, change: fn(u8) -> u8) {
        self.set(address, change(self.get(address)));
    }
}

/// A chip, or its driver's reason for refusing the mode.
pub type Rig = Result<Box<dyn Chip>, String>;

macro_rules! rig {
    ($name:ident, $chip:ident, $config:ty) => {
        impl Chip for sim::$chip {
            fn frame(&self) -> Result<Video<'static>, NoPicture> {
                self.video()
            }

            fn get(&self, address: u8) -> u8 {
                self.register(address)
            }

            fn set(&self, address: u8, value: u8) {
                self.set_register(address, value);
                self.advance_ms(200);
            }
        }

        /// Port 1 has the first source, and another port has the second.
        pub fn $name(config: $config, mode: &Timing, sources: &[Source]) -> Rig {
            let chip = sim::$chip::new();
            let ports = [$name::Port::One, rig!(@other $name)];
            for (port, source) in ports.into_iter().zip(sources) {
                chip.attach(port, *source);
            }
            let mut adc = $name::$chip::new(chip.bus(), $name::Address::Low, config);
            let outcome = adc.init().and_then(|()| adc.set_mode(mode));
            outcome.map_err(|error| error.to_string())?;
            chip.advance_ms(200);
            assert_eq!(chip.violations().next(), None);
            Ok(Box::new(chip))
        }
    };
    (@other thc7984) => { thc7984::Port::Zero };
    (@other $name:ident) => { $name::Port::Two };
}

rig!(tvp7002, Tvp7002, tvp7002::Config);
rig!(tvp70025i, Tvp70025i, tvp7002::Config);
rig!(thc7984, Thc7984, thc7984::Config);
