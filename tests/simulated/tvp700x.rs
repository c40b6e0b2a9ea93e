use crate::events;
use digitizer_sim::{Bus, Sim, Source, Tvp700xModel};
use tvp7002::blocking::Tvp700x;
use tvp7002::regs::Tvp7002;
use tvp7002::{
    Address, Catalogue, Channel, ColorSpace, Config, Error, Event, Input, Matrix, Output, Pll,
    Polarity, Port, Rule, SyncType, Timing, Variant, modes,
};

type Chip<V = Tvp7002> = Sim<Tvp700xModel<V>>;
type Driver<'a> = Tvp700x<Bus<'a, Tvp700xModel<Tvp7002>>, Tvp7002>;

const RGBHV: Config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);
const COMPONENT: Config = Config::new(Input::component(Port::One), Output::YCbCr444);

fn started(chip: &Chip, config: Config, mode: Timing) -> Driver<'_> {
    chip.attach(Port::One, Source::new(mode, config.input().sync_type()));
    let mut adc = Driver::new(chip.bus(), Address::Low, config);
    adc.init().unwrap();
    // The status takes this long to show a newly selected input.
    chip.advance_ms(100);
    adc
}

/// Returns the modes that came second to a look-alike.
fn bring_up_every_mode<V: Variant>(
    fastest_hz: u32,
    sync: SyncType,
    reference: Option<u32>,
    internal_hz: u32,
) -> Vec<String> {
    let mut seconds = Vec::new();
    for mode in &modes::ALL {
        let chip = Chip::<V::Chip>::new();
        chip.set_reference_clock(reference.unwrap_or(0));
        chip.set_internal_reference(internal_hz);
        chip.attach(Port::Two, Source::new(*mode, sync));
        let config = Config::new(
            Input::new(Port::Two, ColorSpace::Rgb, sync),
            Output::YCbCr422Embedded,
        );
        let mut adc = Tvp700x::<_, V>::new(
            chip.bus(),
            Address::Low,
            reference.map_or(config, |hz| config.with_reference_clock(hz)),
        );
        adc.init().unwrap();
        let outcome = adc.detect(&mut chip.delay(), 1000);
        if mode.pixel_hz() > fastest_hz || sync != SyncType::Separate && mode.field_rate_hz() < 40 {
            let Err(Error::Unsupported { reason, .. }) = outcome else {
                panic!("{mode}: {outcome:?}")
            };
            assert!(
                matches!(reason.rule(), Rule::PllClock | Rule::FieldRate),
                "{mode}"
            );
            continue;
        }
        let found = outcome.unwrap_or_else(|error| panic!("{mode} on {sync:?}: {error}"));
        assert!(
            found
                .candidates()
                .tied()
                .iter()
                .any(|candidate| candidate.timing() == mode),
            "{mode}: {found:?}"
        );
        if found.best() != mode {
            assert!(found.is_ambiguous());
            seconds.push(mode.to_string());
        }
        adc.set_mode(mode).unwrap();
        assert_eq!(
            (chip.divider(), chip.violations().next()),
            (mode.h_total(), None),
            "{mode}"
        );
        assert!(adc.verify().unwrap().is_empty());
        assert_eq!(events!(chip, adc.poll()), [Event::SignalFound(*mode)]);
    }
    seconds
}

#[test]
fn every_mode_is_detected_and_set() {
    // These have the same sync as another mode, or do so once polarity is gone.
    for (sync, twins) in [
        (SyncType::Separate, &["640x400@70"][..]),
        (
            SyncType::Composite,
            &["640x400@85", "640x400@70", "640x350@70"],
        ),
        (
            SyncType::OnGreen,
            &["640x400@85", "640x400@70", "640x350@70"],
        ),
    ] {
        for reference in [None, Some(27_000_000)] {
            assert_eq!(
                bring_up_every_mode::<Tvp7002>(165_000_000, sync, reference, 6_500_000),
                twins
            );
            assert_eq!(
                bring_up_every_mode::<tvp70025i::Industrial>(
                    90_000_000, sync, reference, 6_500_000
                ),
                twins
            );
        }
    }
}

#[test]
fn a_reference_five_per_cent_off_still_has_the_true_mode_among_the_best() {
    for internal_hz in [6_175_000, 6_825_000] {
        assert!(
            bring_up_every_mode::<Tvp7002>(165_000_000, SyncType::Separate, None, internal_hz)
                .len()
                <= 3
        );
    }
}

#[test]
fn poll_reports_each_change_once() {
    let chip = Chip::new();
    let mut adc = started(&chip, COMPONENT, modes::CTA_720X480I_60);
    assert_eq!(
        events!(chip, adc.poll()),
        [Event::SignalFound(modes::CTA_720X480I_60)]
    );
    // For two frames the line count is the old mode's, and the line rate the new one's.
    chip.attach(
        Port::One,
        Source::new(modes::CTA_1920X1080I_50, SyncType::OnGreen),
    );
    assert_eq!(
        events!(chip, adc.poll()),
        [Event::ModeChanged(modes::CTA_1920X1080I_50)]
    );

    chip.clear_traffic();
    for error in [1, 0, -1, 0] {
        chip.set_line_count_error(error);
        assert_eq!(events!(chip, adc.poll()), []);
    }
    assert_eq!(chip.cost().writes, 0);

    chip.attach(
        Port::One,
        Source::new(modes::CTA_1920X1080_30, SyncType::OnGreen),
    );
    assert!(matches!(
        events!(chip, adc.poll())[..],
        [Event::Unsupported {
            mode: modes::CTA_1920X1080_30,
            ..
        }]
    ));
    let odd: Timing = "34.776 768 808 928 1104 512 527 533 568".parse().unwrap();
    chip.attach(Port::One, Source::new(odd, SyncType::OnGreen));
    assert!(
        matches!(events!(chip, adc.poll())[..], [Event::Unknown(measured)] if measured.lines() == 568)
    );
    adc.set_pll(Pll::new(34_776_000, 1104)).unwrap();
    assert_eq!(events!(chip, adc.poll()), []);
    adc.set_mode(&odd).unwrap();
    assert_eq!(events!(chip, adc.poll()), [Event::SignalFound(odd)]);
    chip.detach(Port::One);
    assert_eq!(events!(chip, adc.poll()), [Event::SignalLost]);
}

#[test]
fn a_preference_or_a_veto_steers_poll() {
    let (wide, narrow) = ([modes::IBM_720X400_70], [modes::IBM_640X400_70]);
    for catalogue in [
        Catalogue::STANDARD.with_preferred(&narrow),
        Catalogue::STANDARD.with_vetoed(&wide),
    ] {
        let chip = Chip::new();
        let mut adc = started(&chip, RGBHV, wide[0]);
        assert_eq!(events!(chip, adc.poll()), [Event::SignalFound(wide[0])]);
        // A change of config does not make the detected mode the user's own.
        adc.set_output(Output::YCbCr444).unwrap();
        assert_eq!(
            events!(chip, adc.poll_with(&catalogue)),
            [Event::ModeChanged(narrow[0])]
        );
    }
}

#[test]
fn an_inferred_mode_is_followed_on_request() {
    let (chip, mode) = (Chip::new(), Timing::cvt(1600, 1000, 60).unwrap());
    chip.set_reference_clock(27_000_000);
    let mut adc = started(&chip, RGBHV.with_reference_clock(27_000_000), mode);
    assert!(matches!(
        adc.detect(&mut chip.delay(), 500),
        Err(Error::UnknownSignal(_))
    ));
    assert_eq!(
        events!(chip, adc.poll_with(&Catalogue::STANDARD.with_inference())),
        [Event::SignalFound(mode)]
    );
    assert_eq!(chip.divider(), 2128);
}

#[test]
fn an_arcade_boards_long_pulse_keeps_the_wide_separator() {
    // 264 lines, and a pulse of 10.4 µs.
    let arcade = "6.144 256 272 336 384 224 240 243 264".parse().unwrap();
    let chip = Chip::new();
    let mut adc = started(&chip, RGBHV.with_input(Input::rgbs(Port::One)), arcade);
    assert_eq!(
        events!(chip, adc.poll()),
        [Event::SignalFound(modes::CTA_720X240_60)]
    );
    adc.set_pll(Pll::new(12_288_000, 768)).unwrap();
    adc.set_output(Output::YCbCr444).unwrap();
    adc.set_plan(&<tvp7002::Plan>::new(adc.config(), &modes::CTA_720X240_60).unwrap())
        .unwrap();
    assert_eq!(chip.register(0x11), 0x75);
}

#[test]
fn a_reset_behind_the_drivers_back_is_undone_with_the_adjustments() {
    // The second config leaves both of the usual witnesses at their reset values.
    for config in [RGBHV, RGBHV.with_line_tolerance(3).with_coast(0, 0)] {
        let chip = Chip::new();
        let mut adc = started(&chip, config, modes::DMT_1024X768_60);
        assert_eq!(events!(chip, adc.poll()).len(), 1);
        adc.set_fine_offset(Channel::Red, 8).unwrap();
        chip.power_cycle();
        assert!(adc.verify().unwrap().contains(0x17));
        assert_eq!(events!(chip, adc.poll()), [Event::Restored]);
        assert_eq!((chip.register(0x0D), chip.divider()), (0x82, 1344));
        assert!(adc.verify().unwrap().is_empty());
    }
}

#[test]
fn a_custom_matrix_and_fixed_polarities_hold_without_a_mode() {
    let chip = Chip::new();
    let mut adc = started(&chip, RGBHV, modes::DMT_1024X768_60);
    adc.set_matrix(&Matrix::new([
        [0x2000, 0, 0],
        [0, 0x2000, 0],
        [0, 0, 0x2000],
    ]))
    .unwrap();
    adc.init().unwrap();
    adc.set_config(
        adc.config()
            .with_sync_polarities(Polarity::Negative, Polarity::Negative),
    )
    .unwrap();
    assert_eq!(
        [0x0E, 0x18, 0x4A, 0x4B].map(|address| chip.register(address)),
        [0x52, 0x10, 0x00, 0x20]
    );
}

#[test]
fn scan_finds_the_active_input() {
    let chip = Chip::new();
    let mut adc = Driver::new(chip.bus(), Address::Low, RGBHV);
    adc.init().unwrap();
    let inputs = [
        Input::rgbhv(Port::One),
        Input::component(Port::One),
        Input::rgbhv(Port::Two),
        Input::rgbs(Port::Two),
    ];
    assert_eq!(adc.scan(&inputs, &mut chip.delay()), Ok(None));
    chip.attach(
        Port::Two,
        Source::new(modes::DMT_800X600_60, SyncType::Composite),
    );
    assert_eq!(adc.scan(&inputs, &mut chip.delay()), Ok(Some(inputs[3])));
    assert_eq!(
        adc.detect(&mut chip.delay(), 500).unwrap().best(),
        &modes::DMT_800X600_60
    );
}

#[test]
fn the_phase_search_finds_the_planted_eye() {
    let chip = Chip::new();
    let mut adc = started(&chip, RGBHV, modes::DMT_1024X768_60);
    adc.set_phase(9).unwrap();
    assert_eq!(
        (
            adc.search_phase(0, |_| chip.sharpness()),
            chip.register(0x04)
        ),
        (Err(Error::FlatScore), 9 << 3)
    );
    for phase in 0..32 {
        chip.attach(
            Port::One,
            Source::new(modes::DMT_1024X768_60, SyncType::Separate).with_eye(phase * 8, 100),
        );
        assert_eq!(
            (
                adc.search_phase(0, |_| chip.sharpness()).unwrap().phase,
                chip.register(0x04)
            ),
            (phase, phase << 3)
        );
    }
}

#[test]
fn the_offset_calibration_cancels_the_planted_errors() {
    let chip = Chip::new();
    let mut adc = started(&chip, COMPONENT, modes::CTA_720X480I_60);
    let source = Source::new(modes::CTA_720X480I_60, SyncType::OnGreen);
    chip.attach(Port::One, source.with_offset_errors([40, -48, -100]));
    // Pr and Pb belong at 512, and Y at 32, in steps of 4.
    assert_eq!(adc.calibrate_offsets(&mut chip.delay()), Ok([-10, 20, 25]));
    let settings = || [0x1E, 0x1F, 0x20, 0x28].map(|address| chip.register(address));
    assert_eq!(
        (settings(), adc.alc_levels()),
        ([0x19, 0x14, 0x2A, 0x53], Ok([0, -480, 0]))
    );

    for (errors, channel) in [([0, 0, 130], Channel::Blue), ([0, -100, 0], Channel::Green)] {
        chip.attach(Port::One, source.with_offset_errors(errors));
        let start = chip.elapsed_micros();
        assert_eq!(
            adc.calibrate_offsets(&mut chip.delay()),
            Err(Error::OffsetOutOfReach(channel))
        );
        assert!(chip.elapsed_micros() - start < 2_000_000);
        assert_eq!(settings(), [0x19, 0x14, 0x2A, 0x53]);
    }
    chip.detach(Port::One);
    assert_eq!(
        adc.calibrate_offsets(&mut chip.delay()),
        Err(Error::NoSignal)
    );
}

#[test]
fn the_reference_calibration_finds_the_planted_frequency() {
    for planted in [5_200_000, 6_350_000, 6_520_000, 7_000_000] {
        let chip = Chip::new();
        chip.set_internal_reference(planted);
        let mut adc = started(&chip, RGBHV, modes::DMT_640X480_60);
        assert!(matches!(
            adc.calibrate_reference(&modes::DMT_800X600_60, &mut chip.delay(), 500),
            Err(Error::UnknownSignal(_))
        ));
        // Half a count of a 31.469 kHz line.
        assert!(
            adc.calibrate_reference(&modes::DMT_640X480_60, &mut chip.delay(), 500)
                .unwrap()
                .abs_diff(planted)
                <= 15_735
        );
        chip.attach(
            Port::One,
            Source::new(modes::CTA_1920X1080_25, SyncType::Separate),
        );
        let found = adc.detect(&mut chip.delay(), 500).unwrap();
        assert_eq!(
            (found.best(), found.is_ambiguous()),
            (&modes::CTA_1920X1080_25, false)
        );
    }
}
