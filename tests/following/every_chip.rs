//! One loop for all four chips, and what they print.

use digitizer_bus::{Address, asynch, blocking};
use digitizer_sim::{Composite, Model, Sim, Source, SyncType, modes};
use embassy_futures::block_on;

const SOURCE: Source = Source::new(modes::CTA_720X576I_50, SyncType::OnGreen);

/// Gives the mode, the first event and the samples of a line.
fn run<M: Model>(chip: &Sim<M>, mut adc: impl blocking::Digitizer) -> String {
    adc.init().unwrap();
    let mode = adc.detect(&mut chip.delay(), 1000).unwrap();
    assert_eq!(adc.mode(), Some(&mode));
    chip.power_cycle();
    adc.restore().unwrap();
    chip.advance_ms(200);
    let event = (0..9).find_map(|_| adc.poll().inspect(|_| chip.advance_ms(25)).unwrap());
    format!(
        "{mode}; {}; {}",
        event.unwrap(),
        adc.description().unwrap().samples_per_line
    )
}

async fn run_async<M: Model>(chip: &Sim<M>, mut adc: impl asynch::Digitizer) -> String {
    adc.init().await.unwrap();
    let mode = adc.detect(&mut chip.delay(), 1000).await.unwrap();
    adc.restore().await.unwrap();
    for _ in 0..9 {
        chip.advance_ms(25);
        if let Some(event) = adc.poll().await.unwrap() {
            return format!(
                "{mode}; {event}; {}",
                adc.description().unwrap().samples_per_line
            );
        }
    }
    panic!("no event")
}

macro_rules! check {
    ($chip:ident, $crate_:ident::$driver:ident, $config:expr, $expected:expr, $status:expr) => {
        let config = $config;
        assert_eq!(
            run(
                &$chip,
                $crate_::$driver::new($chip.bus(), Address::Low, config)
            ),
            $expected
        );
        let adc = $crate_::asynch::$driver::new($chip.bus(), Address::Low, config);
        assert_eq!(block_on(run_async(&$chip, adc)), $expected);
        let mut adc = $crate_::$driver::new($chip.bus(), Address::Low, config);
        adc.init().unwrap();
        $chip.advance_ms(200);
        assert_eq!(adc.status().unwrap().to_string(), $status);
    };
}

#[test]
fn one_loop_serves_every_chip() {
    let expected = "720x576i@50; signal found: 720x576i@50; 864";
    let tvp = tvp7002::Config::new(
        tvp7002::Input::component(tvp7002::Port::One),
        tvp7002::Output::YCbCr422,
    );
    let (fast, slow) = (
        digitizer_sim::Tvp7002::new(),
        digitizer_sim::Tvp70025i::new(),
    );
    fast.attach(tvp7002::Port::One, SOURCE);
    slow.attach(tvp7002::Port::One, SOURCE);
    check!(
        fast,
        tvp7002::Tvp7002,
        tvp,
        expected,
        "625 lines, interlaced, 15.625 kHz"
    );
    check!(
        slow,
        tvp70025i::Tvp70025i,
        tvp,
        expected,
        "625 lines, interlaced, 15.625 kHz"
    );

    let chip = digitizer_sim::Thc7984::new();
    chip.attach(thc7984::Port::Zero, SOURCE);
    let thc = thc7984::Config::new(
        thc7984::Input::component(thc7984::Port::Zero),
        thc7984::Output::YCbCr422,
    );
    check!(
        chip,
        thc7984::Thc7984,
        thc,
        expected,
        "625 lines, interlaced, line rate not measured"
    );

    let chip = digitizer_sim::Tvp5010::new();
    chip.attach(
        tvp5010::Converter::One,
        tvp5010::regs::Side::A,
        Composite::PAL,
    );
    let config = tvp5010::Config::new(
        tvp5010::Input::composite(tvp5010::Port::Vi1A),
        tvp5010::Output::Bt656,
    );
    check!(
        chip,
        tvp5010::Tvp5010,
        config,
        "PAL; signal found: PAL; 864",
        "PAL, colour locked"
    );
}

#[test]
fn a_detection_prints_its_doubt_and_its_measurement() {
    let measured = tvp7002::Measurement::new(449, false).with_line_rate(31_469, 2);
    let found = tvp7002::Catalogue::STANDARD.detect(&measured).unwrap();
    assert_eq!(
        found.to_string(),
        "720x400@70, or a look-alike (449 lines, progressive, 31.469 kHz)"
    );
}
