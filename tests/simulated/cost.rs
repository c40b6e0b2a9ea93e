//! The limits on bus traffic, in bytes with the address bytes.

use digitizer_sim::{Source, SyncType, modes};

#[test]
fn the_tvp7002_keeps_to_its_budgets() {
    use tvp7002::{Address, Config, Input, Output, Port, Tvp7002};
    // RGB also needs the matrix's six chroma coefficients for studio range, which are 14 bytes.
    for (input, matrix) in [
        (Input::component(Port::One), 0),
        (Input::rgbhv(Port::One), 14),
    ] {
        let chip = digitizer_sim::Tvp7002::new();
        chip.attach(
            Port::One,
            Source::new(modes::CTA_1280X720_60, input.sync_type()),
        );
        let mut adc = Tvp7002::new(
            chip.bus(),
            Address::Low,
            Config::new(input, Output::YCbCr422Embedded),
        );
        let bytes = |outcome: Result<(), _>| outcome.map(|()| chip.clear_traffic().bytes).unwrap();
        assert!(
            bytes(
                adc.init()
                    .and_then(|()| adc.set_mode(&modes::CTA_1280X720_60))
            ) <= 105
        );
        assert!(
            bytes(
                adc.reset(&mut chip.reset_pin(), &mut chip.delay())
                    .and_then(|()| adc.set_mode(&modes::CTA_1280X720_60))
            ) <= 45 + matrix
        );
        assert_eq!(bytes(adc.set_mode(&modes::CTA_1280X720_60)), 0);
        assert!(bytes(adc.status().map(drop)) <= 13);
        assert!(bytes(adc.poll().map(drop)) <= 16);
        assert!(bytes(adc.set_mode(&modes::CTA_1920X1080I_60)) <= 24);
    }
}

#[test]
fn the_thc7984_keeps_to_its_budgets() {
    use thc7984::{Address, Config, Input, Output, Port, Thc7984};
    for input in [Input::component(Port::Zero), Input::rgbhv(Port::Zero)] {
        let chip = digitizer_sim::Thc7984::new();
        chip.attach(
            Port::Zero,
            Source::new(modes::CTA_1280X720_60, SyncType::OnGreen),
        );
        let mut adc = Thc7984::new(
            chip.bus(),
            Address::Low,
            Config::new(input, Output::Native444),
        );
        let bytes = |outcome: Result<(), _>| outcome.map(|()| chip.clear_traffic().bytes).unwrap();
        assert!(
            bytes(
                adc.init()
                    .and_then(|()| adc.set_mode(&modes::CTA_1280X720_60))
            ) <= 80
        );
        assert!(bytes(adc.set_mode(&modes::CTA_1920X1080I_60)) <= 40);
    }
}
