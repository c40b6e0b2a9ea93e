//! A TVP5010 that does nothing until it has its microcode.

use crate::bench::{Dip, follow};
use digitizer_sim::{Composite, Tvp5010 as Chip};
use tvp5010::regs::Side;
use tvp5010::{
    Address, Config, Converter, Crystal, Error, Event, ExternalWidth, Input, Output, Port, Range,
    Tvp5010, microcode,
};

const BARE: Config = Config::new(Input::composite(Port::Vi1A), Output::Bt656);
const LOADED: Config = BARE.with_microcode(microcode!(&[1, 2, 3]));

fn dead_until_loaded() -> Chip {
    let chip = Chip::new();
    chip.set_needs_microcode(true);
    chip.attach(Converter::One, Side::A, Composite::NTSC);
    chip
}

#[test]
fn with_no_image_and_no_lock_the_message_says_so() {
    let chip = dead_until_loaded();
    let mut decoder = Tvp5010::new(chip.bus(), Address::Low, BARE);
    decoder.init().unwrap();
    let error = decoder.detect(&mut chip.delay(), 500).unwrap_err();
    assert_eq!(error, Error::NoSignal);
    assert!(decoder.status().unwrap().to_string().contains("microcode"));
}

#[test]
fn every_start_and_restore_loads_the_image_and_waits_for_the_restart() {
    for way in 0..4 {
        let chip = dead_until_loaded();
        let mut decoder = Tvp5010::new(chip.bus(), Address::Low, LOADED);
        decoder.init().unwrap();
        chip.power_cycle();
        let before = chip.elapsed_micros();
        match way {
            0 => decoder.init(),
            1 => decoder.init_after_reset(),
            2 => decoder.reset(&mut chip.reset_pin(), &mut chip.delay()),
            _ => decoder.restore(),
        }
        .unwrap();
        assert!(chip.holds_microcode(&[1, 2, 3]) && chip.elapsed_micros() - before >= 10_000);
        assert!(decoder.detect(&mut chip.delay(), 500).is_ok(), "way {way}");
        assert_eq!(chip.violations().next(), None);
    }
}

#[test]
fn poll_recovers_from_a_reset_with_or_without_a_signal() {
    for (config, interval) in [(BARE, 25), (LOADED, 25), (LOADED, 1), (LOADED, 100)] {
        let chip = Chip::new();
        chip.set_needs_microcode(config == LOADED);
        let mut decoder = Tvp5010::new(
            chip.bus(),
            Address::Low,
            config.with_poll_interval(interval),
        );
        decoder.init().unwrap();
        let mut events = |ms: u32| {
            let polls = 0..ms / u32::from(interval);
            let events = polls.filter_map(|_| {
                decoder
                    .poll()
                    .inspect(|_| chip.advance_ms(interval.into()))
                    .unwrap()
            });
            events.map(|event| event.to_string()).collect::<Vec<_>>()
        };
        assert_eq!(events(700), ["signal lost"]);
        chip.power_cycle();
        chip.attach(Converter::One, Side::A, Composite::NTSC);
        assert_eq!(events(3000), ["signal found: NTSC"]);
        chip.power_cycle();
        assert_eq!(events(3000), ["signal lost", "signal found: NTSC"]);
    }
}

#[test]
fn a_reset_during_scan_does_not_pass_the_external_converter_for_a_dead_input() {
    let chip = Chip::new();
    chip.set_external(Some(Composite::PAL));
    let mut decoder = Tvp5010::new(chip.bus(), Address::Low, BARE);
    decoder.init().unwrap();
    let inputs = [
        Input::composite(Port::Vi2B),
        Input::external(ExternalWidth::Bits8),
    ];
    assert_eq!(
        decoder.scan(&inputs, &mut Dip(&chip, true)),
        Ok(Some(inputs[1]))
    );
}

#[test]
fn the_description_has_table_2_1_s_figures() {
    for (crystal, expected) in [
        (Crystal::Bt601, (13_500_000, 858, 720, Some(6))),
        (Crystal::SquarePixel, (12_272_727, 780, 640, None)),
    ] {
        let chip = dead_until_loaded();
        let mut decoder = Tvp5010::new(chip.bus(), Address::Low, LOADED.with_crystal(crystal));
        decoder.init().unwrap();
        assert!(matches!(
            follow!(chip, decoder.poll())[..],
            [.., Event::SignalFound(_)]
        ));
        let described = decoder.description().unwrap();
        assert_eq!(
            (
                described.sample_hz,
                described.samples_per_line,
                described.window.width,
                described.vic
            ),
            expected
        );
        assert_eq!(
            (described.range, decoder.measurement().unwrap().lines()),
            (Range::Studio, 525)
        );
    }
}
