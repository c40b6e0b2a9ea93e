//! Against commit 7dbbc2c.

use digitizer_sim::{Composite, Source};
use digitizer_timing::{Catalogue, Measurement, Reading, SyncType, Timing, Tracker, modes};

#[test]
fn a_tvp7002_detects_sets_and_follows() {
    use tvp7002::{Address, Config, Event, Input, Output, Port, Tvp7002};
    let chip = digitizer_sim::Tvp7002::new();
    chip.attach(
        Port::One,
        Source::new(modes::CTA_1280X720_60, SyncType::OnGreen),
    );
    let config = Config::new(Input::component(Port::One), Output::YCbCr422Embedded);
    let mut adc = Tvp7002::new(chip.bus(), Address::Low, config);
    adc.init().unwrap();
    let found = adc.detect(&mut chip.delay(), 1000).unwrap();
    adc.set_mode(found.best()).unwrap();
    // Tables 4 and 8 of the datasheet.
    assert_eq!((chip.divider(), chip.active_window()), (1650, (327, 1611)));

    let mut events = Vec::new();
    for mode in [modes::CTA_1280X720_60, modes::CTA_1920X1080I_60] {
        chip.attach(Port::One, Source::new(mode, SyncType::OnGreen));
        for _ in 0..20 {
            chip.advance_ms(25);
            events.extend(adc.poll().unwrap());
        }
    }
    assert_eq!(
        events,
        [
            Event::SignalFound(modes::CTA_1280X720_60),
            Event::ModeChanged(modes::CTA_1920X1080I_60)
        ]
    );
}

#[test]
fn a_tvp7002_reconstructs_a_formulas_line() {
    use tvp7002::{Address, Config, Input, Output, Port, Tvp7002};
    let mode = Timing::cvt_reduced(1680, 945, 60).unwrap();
    let chip = digitizer_sim::Tvp7002::new();
    chip.set_reference_clock(27_000_000);
    chip.attach(Port::One, Source::new(mode, SyncType::Separate));
    let config =
        Config::new(Input::rgbhv(Port::One), Output::Rgb444).with_reference_clock(27_000_000);
    let mut adc = Tvp7002::new(chip.bus(), Address::Low, config);
    adc.init().unwrap();
    let catalogue = Catalogue::STANDARD.with_inference();
    let found = adc
        .detect_with(&catalogue, &mut chip.delay(), 1000)
        .unwrap();
    let candidates = found.candidates();
    assert!(candidates.iter().any(|it| it.timing().h_total() == 1840));
}

#[test]
fn a_line_count_and_a_rate_list_a_formulas_timing() {
    let odd = Timing::cvt(1152, 720, 72).unwrap();
    let seen = Measurement::new(odd.v_total(), false).with_line_rate(odd.line_rate_hz(), 1);
    let guesses = Catalogue::new(&[]).with_inference().identify(&seen);
    assert!(
        guesses
            .iter()
            .any(|it| it.is_inferred() && it.timing().h_total() == odd.h_total())
    );
}

#[test]
fn a_tracker_debounces() {
    let lines = |count| Reading::Signal(Measurement::new(count, false));
    let mut tracker = Tracker::new(2, 2);
    let readings = [
        lines(750),
        lines(750),
        Reading::Absent,
        lines(751),
        Reading::Absent,
        Reading::Absent,
    ];
    let news = readings.map(|reading| tracker.observe(&reading).is_some());
    assert_eq!(news, [false, true, false, false, false, true]);
}

#[test]
fn a_thc7984_detects_and_sets() {
    use thc7984::{Address, Config, Input, Output, Port, Thc7984};
    let chip = digitizer_sim::Thc7984::new();
    chip.attach(
        Port::Zero,
        Source::new(modes::DMT_1024X768_60, SyncType::Separate),
    );
    let config = Config::new(Input::rgbhv(Port::Zero), Output::Native444);
    let mut adc = Thc7984::new(chip.bus(), Address::Low, config);
    adc.init().unwrap();
    let found = adc.detect(&mut chip.delay(), 1000).unwrap();
    adc.set_mode(found.best()).unwrap();
    assert_eq!([chip.register(2), chip.register(3)], 1344u16.to_be_bytes());
}

#[test]
fn a_tvp5010_locks() {
    use tvp5010::{Address, Config, Converter, Input, Output, Port, Standard, Tvp5010, regs::Side};
    let chip = digitizer_sim::Tvp5010::new();
    chip.attach(Converter::One, Side::A, Composite::PAL);
    let config = Config::new(Input::composite(Port::Vi1A), Output::Bt656);
    let mut decoder = Tvp5010::new(chip.bus(), Address::Low, config);
    decoder.init().unwrap();
    let mode = decoder.detect(&mut chip.delay(), 1000).unwrap();
    assert_eq!((mode.standard(), mode.h_total()), (Standard::Pal, 864));
}
