use crate::events;
use digitizer_sim::{Composite, Fault, Tvp5010 as Chip};
use embedded_hal::i2c;
use tvp5010::regs::Side;
use tvp5010::{
    Address, Config, Converter, Crystal, Error, Event, ExternalWidth, Input, Microcode, Mode,
    Output, Port, Standard, Tvp5010,
};

const CONFIG: Config = Config::new(Input::composite(Port::Vi1A), Output::Bt656);

fn mode(standard: Standard) -> Mode {
    Mode::new(standard, Crystal::Bt601)
}

#[test]
fn each_standard_locks_under_either_reading_of_auto_increment() {
    for increments in [false, true] {
        for (source, standard) in [
            (Composite::NTSC, Standard::Ntsc),
            (Composite::PAL_M, Standard::PalM),
            (Composite::PAL.from_tape(), Standard::Pal),
            (Composite::PAL.without_color(), Standard::Pal),
        ] {
            let chip = Chip::new();
            chip.set_auto_increment(increments);
            chip.attach(Converter::Two, Side::B, source.with_readings(0x80, 0x40));
            let mut decoder = Tvp5010::new(
                chip.bus(),
                Address::Low,
                CONFIG.with_input(Input::s_video(Port::Vi2B, Port::Vi1A)),
            );
            decoder
                .reset(&mut chip.reset_pin(), &mut chip.delay())
                .unwrap();
            assert_eq!(decoder.detect(&mut chip.delay(), 1000), Ok(mode(standard)));
            let status = decoder.status().unwrap();
            assert_eq!(
                (status.agc_gain_centi_db(), status.sch_phase_centi_degrees()),
                (300, 9000)
            );
            assert_eq!(chip.violations().next(), None);
        }
    }
}

#[test]
fn the_outputs_never_fight_an_external_converter() {
    let chip = Chip::new();
    chip.set_external(Some(Composite::NTSC));
    let mut decoder = Tvp5010::new(
        chip.bus(),
        Address::Low,
        CONFIG.with_input(Input::external(ExternalWidth::Bits9)),
    );
    decoder.init().unwrap();
    assert_eq!(
        decoder.detect(&mut chip.delay(), 500),
        Ok(mode(Standard::Ntsc))
    );
    assert_eq!(chip.violations().next(), None);
}

#[test]
fn poll_and_scan_follow_the_source_and_keep_the_lost_lock() {
    let chip = Chip::new();
    let mut decoder = Tvp5010::new(chip.bus(), Address::Low, CONFIG);
    decoder.init().unwrap();
    assert_eq!(decoder.detect(&mut chip.delay(), 300), Err(Error::NoSignal));
    assert_eq!(events!(chip, decoder.poll()), [Event::SignalLost]);

    chip.attach(Converter::Two, Side::A, Composite::PAL);
    let inputs = [Port::Vi1B, Port::Vi2A, Port::Vi2B].map(Input::composite);
    assert_eq!(
        decoder.scan(&inputs, &mut chip.delay()),
        Ok(Some(inputs[1]))
    );
    assert_eq!(
        events!(chip, decoder.poll()),
        [Event::SignalFound(mode(Standard::Pal))]
    );
    assert!(!decoder.status().unwrap().lost_lock());

    decoder.set_debounce(3, 10);
    chip.attach(Converter::Two, Side::A, Composite::NTSC);
    assert_eq!(
        events!(chip, decoder.poll()),
        [Event::ModeChanged(mode(Standard::Ntsc))]
    );
    assert_eq!(
        [(); 2].map(|()| decoder.status().unwrap().lost_lock()),
        [true, false]
    );
}

#[test]
fn microcode_round_trips_and_the_settings_come_back() {
    let image: Vec<u8> = (0..10_000u32).map(|index| (index % 251) as u8).collect();
    let framed = [&[Microcode::PREFIX], image.as_slice()].concat();
    for increments in [false, true] {
        let chip = Chip::new();
        chip.set_auto_increment(increments);
        let mut decoder = Tvp5010::new(chip.bus(), Address::Low, CONFIG);
        decoder.init().unwrap();
        decoder.set_brightness(150).unwrap();
        decoder.reset_subcarrier_phase().unwrap();
        decoder
            .load_microcode(Microcode::from_framed(&framed).unwrap(), &mut chip.delay())
            .unwrap();
        let mut read = vec![0; image.len()];
        decoder
            .read_microcode(&mut read, &mut chip.delay())
            .unwrap();
        assert!(chip.holds_microcode(&image) && read == image);
        assert_eq!(
            (
                [0x03, 0x09, 0x20].map(|address| chip.register(address)),
                chip.phase_resets()
            ),
            ([0x19, 150, 0x00], 1)
        );
    }
}

#[test]
fn it_starts_on_a_chip_that_is_silent_while_it_restarts() {
    const IMAGE: Microcode = tvp5010::microcode!(&[0x12; 300]);
    for ms in [1, 9, 30] {
        let chip = Chip::new();
        chip.set_needs_microcode(true);
        chip.set_restart_ms(ms);
        chip.attach(Converter::One, Side::A, Composite::PAL);
        let mut decoder = Tvp5010::new(chip.bus(), Address::Low, CONFIG.with_microcode(IMAGE));
        decoder.init().unwrap();
        assert_eq!(
            decoder.detect(&mut chip.delay(), 500),
            Ok(mode(Standard::Pal))
        );
        decoder.load_microcode(IMAGE, &mut chip.delay()).unwrap();
        assert_eq!(
            decoder.detect(&mut chip.delay(), 500),
            Ok(mode(Standard::Pal))
        );
        assert!(chip.video().is_ok());
    }
}

#[test]
fn only_a_driver_that_has_sent_no_image_blames_microcode() {
    let with_image = CONFIG.with_microcode(tvp5010::microcode!(&[1, 2]));
    for (config, blames) in [(CONFIG, true), (with_image, false)] {
        let chip = Chip::new();
        let mut decoder = Tvp5010::new(chip.bus(), Address::Low, config);
        decoder.init().unwrap();
        let error = decoder.detect(&mut chip.delay(), 100).unwrap_err();
        let text = format!("{error}: {}", decoder.status().unwrap());
        assert_eq!(text.contains("microcode"), blames, "{text}");
    }
}

/// Resets the chip, unseen, before a given transfer.
struct Resetting<'a>(&'a Chip, &'a std::cell::Cell<i32>);

impl i2c::ErrorType for Resetting<'_> {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Resetting<'_> {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        if self.1.replace(self.1.get() - 1) == 0 {
            self.0.power_cycle();
        }
        self.0
            .bus()
            .transaction(address, operations)
            .map_err(|error| i2c::Error::kind(&error))
    }
}

#[test]
fn a_reset_at_any_point_of_a_scan_leaves_no_dead_input_and_no_output_off() {
    let inputs = [Port::Vi1B, Port::Vi2A, Port::Vi2B].map(Input::composite);
    for is_seen in [false, true] {
        for transfer in 0.. {
            let (chip, countdown) = (Chip::new(), (-1).into());
            // A reset selects the external converter, and VI1A behind it.
            chip.set_external(Some(Composite::NTSC).filter(|_| transfer % 2 == 0));
            chip.attach(Converter::One, Side::A, Composite::NTSC);
            chip.attach(Converter::Two, Side::A, Composite::PAL);
            let mut decoder = Tvp5010::new(Resetting(&chip, &countdown), Address::Low, CONFIG);
            decoder.init().unwrap();
            if is_seen {
                chip.inject(transfer, Fault::PowerLoss);
            } else {
                countdown.set(transfer as i32);
            }
            let found = decoder.scan(&inputs, &mut chip.delay());
            if chip.cancel_fault() || countdown.get() >= 0 {
                assert!(transfer > 50 && found == Ok(Some(inputs[1])));
                break;
            }
            assert!(
                !matches!(found, Ok(Some(input)) if input != inputs[1]),
                "{transfer}"
            );
            chip.set_external(None);
            for _ in 0..200 {
                decoder.poll().unwrap();
                chip.advance_ms(25);
            }
            let lines = if decoder.config().input() == inputs[1] {
                625
            } else {
                525
            };
            assert_eq!(
                chip.video().map(|video| video.lines()),
                Ok(lines),
                "{transfer}"
            );
        }
    }
}
