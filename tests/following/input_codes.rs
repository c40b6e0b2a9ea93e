//! The codes that each chip takes for an input's settings, by its datasheet, and what it lacks.

use digitizer_sim::{Source, SyncType, modes};
use tvp7002::{Address, InputSettings, Memory, Monitor, generic::Error};

const NONE: InputSettings = InputSettings::NONE;

#[test]
fn a_tvp7002_takes_the_nearest_code() {
    use tvp7002::{Config, Input, Output, Port, Tvp7002};
    for has_source in [false, true] {
        let chip = digitizer_sim::Tvp7002::new();
        let config = Config::new(Input::component(Port::One), Output::Rgb444);
        let driver = Tvp7002::new(chip.bus(), Address::Low, config);
        let mut monitor = Monitor::new(driver, Memory::<1>::new());
        if has_source {
            chip.attach(
                Port::One,
                Source::new(modes::CTA_720X480_60, SyncType::OnGreen),
            );
        }
        crate::bench::follow!(chip, monitor.poll());
        for (settings, address, mask, wanted) in [
            // 11.29 mV a step.
            (NONE.with_sync_threshold_mv(124), 0x10, 0xF8, 11 << 3),
            (NONE.with_sync_threshold_mv(350), 0x10, 0xF8, 31 << 3),
            (NONE.with_sync_filter(3), 0x1A, 0xC0, 0x00),
            (NONE.with_sync_filter(30), 0x1A, 0xC0, 0x80),
            (NONE.with_sync_filter(100), 0x1A, 0xC0, 0xC0),
            (NONE.with_video_filter(95), 0x3F, 0x0F, 15),
            (NONE.with_video_filter(500), 0x3F, 0x0F, 0),
            (NONE.with_coast(4, 9), 0x12, 0xFF, 4),
            (NONE.with_coast(4, 9), 0x13, 0xFF, 9),
            // The internal reference has a period of 154 ns.
            (NONE.with_line_tolerance(2000), 0x3D, 0x7F, 13),
            (NONE.with_line_tolerance(19_500), 0x3D, 0x7F, 127),
            (NONE.with_vsync_bypass(true), 0x22, 0x01, 1),
        ] {
            monitor.set_input_settings(settings).unwrap();
            assert_eq!(chip.register(address) & mask, wanted, "{settings:?}");
        }
        // Table 15: the stripper covers the pulse, 15 clocks here, and the tolerance.
        monitor
            .set_input_settings(NONE.with_line_tolerance(4000))
            .unwrap();
        assert!(!has_source || (15 + 26..=103).contains(&chip.register(0x34)));
        let refused = monitor
            .set_input_settings(NONE.with_video_filter(9))
            .unwrap_err();
        let words = "the video filter's cut-off is 9 MHz, below the minimum of 95 MHz";
        assert_eq!(refused.to_string(), words);
    }
}

#[test]
fn a_thc7984_takes_the_nearest_code() {
    use thc7984::{Bandwidth, Config, Input, Output, Port, Rule, Thc7984, regs::SogoutAndFilter};
    let chip = digitizer_sim::Thc7984::new();
    let config = Config::new(Input::component(Port::Zero), Output::YCbCr422);
    let driver = Thc7984::new(chip.bus(), Address::Low, config);
    let mut monitor = Monitor::new(driver, Memory::<1>::new());
    chip.attach(
        Port::Zero,
        Source::new(modes::CTA_720X480_60, SyncType::OnGreen),
    );
    crate::bench::follow!(chip, monitor.poll());
    for (settings, address, mask, wanted) in [
        // 15 mV times one more than the code.
        (NONE.with_sync_threshold_mv(60), 0x1A, 0x0F, 3),
        (NONE.with_sync_threshold_mv(155), 0x1A, 0x0F, 9),
        // The coast's end counts from the start of 480p's six lines of VSYNC.
        (NONE.with_coast(4, 9), 0x22, 0xFF, 4),
        (NONE.with_coast(4, 9), 0x23, 0xFF, 15),
        (NONE.with_vsync_bypass(false), 0x22, 0x80, 0x80),
    ] {
        monitor.set_input_settings(settings).unwrap();
        assert_eq!(chip.register(address) & mask, wanted, "{settings:?}");
    }
    for (megahertz, filter) in [
        (6, Bandwidth::Video6Mhz),
        (14, Bandwidth::Video13_5Mhz),
        (40, Bandwidth::Graphics40Mhz),
        (1000, Bandwidth::Graphics310Mhz),
    ] {
        monitor
            .set_input_settings(NONE.with_video_filter(megahertz))
            .unwrap();
        let register = SogoutAndFilter::from_bits(chip.register(0x1B));
        assert_eq!(register.bandwidth(), Ok(filter));
    }
    for (settings, rule) in [
        (NONE.with_line_tolerance(1000), Rule::NoLineTolerance),
        (NONE.with_vsync_bypass(true), Rule::NoVsyncBypass),
        (NONE.with_swing_mv(1001), Rule::InputSwing),
        (NONE.with_sync_threshold_mv(59), Rule::SogThreshold),
    ] {
        let outcome = monitor.set_input_settings(settings);
        assert!(matches!(outcome, Err(Error::Refused(it)) if it.rule() == rule));
    }
    // It converts no colours, so a scan cannot take in an RGB input.
    let outcome =
        monitor.set_scan(const { &[Input::component(Port::One), Input::rgbs(Port::One)] });
    assert!(matches!(outcome, Err(Error::Refused(it)) if it.rule() == Rule::ColorSpace));
}

#[test]
fn a_tvp7002_whose_pll_is_off_has_no_picture() {
    use tvp7002::{Change, Config, Input, Output, Port, Tvp7002, Why, regs::PllPower};
    let chip = digitizer_sim::Tvp7002::new();
    let config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);
    let mut monitor = Monitor::new(
        Tvp7002::new(chip.bus(), Address::Low, config),
        Memory::<1>::new(),
    );
    chip.attach(
        Port::One,
        Source::new(modes::DMT_800X600_60, SyncType::Separate),
    );
    crate::bench::follow!(chip, monitor.poll());
    monitor
        .driver_mut()
        .modify(|it: PllPower| it.with_pll_off(true))
        .unwrap();
    assert_eq!(monitor.poll(), Ok(Some(Change::NoPicture(Why::Standby))));
}

/// The compiler runs the same function for `mode_list!` and `small_list!`.
#[test]
#[should_panic = "1920x1080@24 is not supported: the field rate"]
fn a_list_names_the_mode_that_it_refuses() {
    use tvp7002::{Config, Input, ModeList, Output, Port};
    let config = Config::new(Input::component(Port::One), Output::YCbCr422);
    <ModeList>::plan_rows::<2>(&config, &[modes::CTA_720X480_60, modes::CTA_1920X1080_24]);
}
