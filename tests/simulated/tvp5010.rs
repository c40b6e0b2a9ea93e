use crate::events;
use digitizer_sim::{Composite, Tvp5010 as Chip};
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
        decoder.set_brightness(139).unwrap();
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
            ([0x19, 139, 0x00], 1)
        );
    }
}
