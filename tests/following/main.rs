//! Following a source, and what the user keeps for it, on the simulators.

mod bench;
mod every_chip;
mod flash;
mod input_codes;
mod small;
mod stored;
mod thc7984;
mod tvp5010;
mod tvp700x;

/// These run on both kinds of chip that are set up for each timing.
macro_rules! on_each_digitizer {
    ($name:ident, $chip:ident::$driver:ident, $first:ident, $second:ident, $output:ident, $model:ty, $registers:ty, $has_internal:literal) => {
        #[path = "."]
        #[allow(clippy::duplicate_mod)]
        mod $name {
            use ::$chip as driver;
            use driver::{Config, Input, Output, Port};
            use driver::{asynch::$driver as AsyncDriver, $driver as Driver};
            use embedded_hal::i2c::{ErrorKind, I2c};

            type Chip = digitizer_sim::$driver;
            type Model = $model;
            type Registers = $registers;
            const HAS_INTERNAL_REFERENCE: bool = $has_internal;
            const PORT: Port = Port::$first;
            const SECOND_PORT: Port = Port::$second;
            /// A TVP700x has its internal reference here, and a THC7984 no line rate.
            const INTERNAL: Config = Config::new(Input::rgbhv(PORT), Output::$output);
            const RGBHV: Config = INTERNAL.with_reference_clock(27_000_000);
            const COMPONENT: Config = RGBHV
                .with_input(Input::component(PORT))
                .with_output(Output::YCbCr422);

            /// A driver that has run `init`.
            fn start(chip: &Chip, config: Config) -> driver::$driver<impl I2c<Error = ErrorKind>> {
                chip.set_reference_clock(27_000_000);
                let mut adc = driver::$driver::new(chip.bus(), driver::Address::Low, config);
                adc.init().unwrap();
                // The TVP700x takes three frames at 30 Hz to notice its sync pins.
                chip.advance_ms(100);
                adc
            }

            fn plug(chip: &Chip, config: &Config, mode: driver::Timing) {
                let sync = Option::from(config.input().sync_type()).unwrap();
                chip.attach(PORT, digitizer_sim::Source::new(mode, sync));
            }

            fn vga(chip: &Chip, mode: driver::Timing) {
                plug(chip, &RGBHV, mode);
            }

            mod adjustments;
            mod choices;
            mod fits_and_starts;
            mod history;
            mod inputs;
            mod lists;
            mod memory;
            mod monitor;
            mod owners;
            mod promise;
            mod resets;
            mod rig;
            mod scanning;
            mod settings;
            mod speed;
            mod unsteady;
        }
    };
}

on_each_digitizer!(
    on_tvp7002,
    tvp7002::Tvp7002,
    One,
    Two,
    Rgb444,
    digitizer_sim::Tvp700xModel<digitizer_regs::tvp700x::Tvp7002>,
    digitizer_regs::tvp700x::Tvp7002,
    true
);
on_each_digitizer!(
    on_thc7984,
    thc7984::Thc7984,
    Zero,
    One,
    Native444,
    digitizer_sim::Thc7984Model,
    digitizer_regs::thc7984::Thc7984,
    false
);

/// Writes the registers by which `poll` notices a reset.
trait WriteSigns {
    type Error;
    fn write_signs(&mut self, value: u8) -> Result<(), Self::Error>;
}

impl<I: embedded_hal::i2c::I2c> WriteSigns for ::tvp7002::Tvp7002<I> {
    type Error = ::tvp7002::Error<I::Error>;

    fn write_signs(&mut self, value: u8) -> Result<(), Self::Error> {
        // The reset values, 3 and 0, are among these.
        let config = self
            .config()
            .with_line_tolerance(3 + value % 4)
            .with_coast(value % 3, 0);
        self.set_config(config)
    }
}

impl<I: embedded_hal::i2c::I2c> WriteSigns for ::thc7984::Thc7984<I> {
    type Error = ::thc7984::Error<I::Error>;

    fn write_signs(&mut self, value: u8) -> Result<(), Self::Error> {
        use ::thc7984::Drive::{Medium, Strong, Weak};
        self.set_drive([Strong, Weak][usize::from(value % 2)], Medium, Strong)?;
        self.set_sog_output_enabled(value > 127)
    }
}

/// Moves a TVP700x's internal reference. A THC7984 has none.
trait Warm {
    fn warm(&self, _permille: i32) {}
}

impl Warm for digitizer_sim::Tvp7002 {
    fn warm(&self, permille: i32) {
        self.set_internal_reference(6_500_000u32.saturating_add_signed(6_500 * permille));
    }
}

impl Warm for digitizer_sim::Thc7984 {}

/// Sets things in the chip's own units.
trait Trim {
    fn trim_red(&mut self);
    /// Trims all that the menu also has a hand in.
    fn trim_all(&mut self);
}

impl<I: embedded_hal::i2c::I2c> Trim for ::tvp7002::Tvp7002<I> {
    fn trim_red(&mut self) {
        self.set_fine_gain(::tvp7002::Channel::Red, 77).unwrap();
    }

    fn trim_all(&mut self) {
        use ::tvp7002::{Channel, SogFilter, regs::HsoutStart};
        self.set_input_swing(720).unwrap();
        self.trim_red();
        self.set_coarse_gain(Channel::Green, 11).unwrap();
        self.set_fine_offset(Channel::Blue, 13).unwrap();
        self.set_coarse_offset(Channel::Red, 20).unwrap();
        self.set_bandwidth(3).unwrap();
        self.set_sog_threshold(90).unwrap();
        self.set_sog_filter(SogFilter::Mhz33).unwrap();
        self.set_vsync_bypass(true).unwrap();
        self.write(HsoutStart::from_bits(9)).unwrap();
    }
}

impl<I: embedded_hal::i2c::I2c> Trim for ::thc7984::Thc7984<I> {
    fn trim_red(&mut self) {
        self.set_gain(::thc7984::Channel::Red, 77).unwrap();
    }

    fn trim_all(&mut self) {
        use ::thc7984::{Channel, SogFilter};
        self.set_input_swing(720).unwrap();
        self.trim_red();
        self.set_offset(Channel::Blue, 13).unwrap();
        self.set_sog_threshold(90).unwrap();
        self.set_sog_filter(SogFilter::Off).unwrap();
        self.set_clock_phase(5).unwrap();
        self.set_hsync_filter(Some(800)).unwrap();
    }
}

/// Makes a config that cannot take a pixel clock of 120 MHz, and can take one of 40.
trait SlowOnly {
    fn slow_only(self) -> Self;
}

impl SlowOnly for ::tvp7002::Config {
    fn slow_only(self) -> Self {
        self.with_div2(true)
    }
}

impl SlowOnly for ::thc7984::Config {
    fn slow_only(self) -> Self {
        self.with_output(::thc7984::Output::Native444Ddr)
    }
}
