//! What is the TVP700x's alone.

use crate::bench::{Dip, follow, name, registers};
use digitizer_sim::{Bus, Source, SyncType, Timing, Tvp700xModel, Tvp7002 as Chip, modes::*};
use tvp7002::{
    Address, Catalogue, Channel, Config, Event, Input, Output, Plan, Port, SogFilter, Tvp7002, regs,
};

fn start(
    chip: &Chip,
    input: Input,
    output: Output,
) -> Tvp7002<Bus<'_, Tvp700xModel<regs::Tvp7002>>> {
    let mut adc = Tvp7002::new(chip.bus(), Address::Low, Config::new(input, output));
    adc.init().unwrap();
    adc
}

fn planned<const N: usize>(config: Config, mode: Timing, addresses: [usize; N]) -> [u8; N] {
    let plan = <Plan>::new(&config, &mode).unwrap();
    addresses.map(|address| plan.registers()[address])
}

/// TI's own drivers and sheets have 309, 244, 327 and 146.
#[test]
fn the_window_starts_where_tis_settings_have_it() {
    let (green, pins) = (Input::component(Port::One), Input::rgbhv(Port::One));
    let start = |input, output, mode| {
        u16::from_le_bytes(planned(Config::new(input, output), mode, [0x40, 0x41]))
    };
    assert!(start(green, Output::YCbCr444, CTA_1280X720_60).abs_diff(309) <= 1);
    assert_eq!(start(green, Output::YCbCr444, CTA_1920X1080I_60), 244);
    assert_eq!(start(green, Output::YCbCr422Embedded, CTA_1280X720_60), 327);
    assert_eq!(start(pins, Output::Rgb444, DMT_640X480_60), 146);
    for output in [Output::Rgb444, Output::YCbCr422] {
        assert_eq!(
            start(green, output, CTA_720X240_60),
            start(green, output, CTA_720X480I_60)
        );
    }
}

#[test]
fn consoles_get_a_short_coast_and_the_stripper() {
    let rgbs = Config::new(Input::rgbs(Port::One), Output::Rgb444);
    assert_eq!(
        planned(rgbs, CTA_720X240_60, [0x12, 0x13, 0x22]),
        [1, 0, 0x08]
    );
    assert_eq!(
        planned(rgbs, CTA_720X480I_60, [0x12, 0x13, 0x22]),
        [3, 3, 0x08]
    );
    assert_eq!(
        planned(
            rgbs.with_coast(3, 3).with_stripper_width(0),
            CTA_720X240_60,
            [0x12, 0x13, 0x22]
        ),
        [3, 3, 0]
    );
}

#[test]
fn the_stripper_covers_an_arcade_boards_long_pulse() {
    let chip = Chip::new();
    let mut adc = start(&chip, Input::rgbs(Port::One), Output::Rgb444);
    let arcade = "6.144 256 272 320 384 224 240 243 264".parse().unwrap();
    chip.attach(Port::One, Source::new(arcade, SyncType::Composite));
    follow!(chip, adc.poll());
    // Register 34h's rule: at least 3Bh plus 3Dh.
    let [stripper, pulse, tolerance] = registers(&chip, [0x34, 0x3B, 0x3D]);
    assert_eq!(
        (adc.mode(), stripper),
        (Some(&CTA_720X240_60), pulse + tolerance)
    );
}

#[test]
fn the_sog_filter_follows_the_mode_until_the_user_sets_it() {
    let by_method = |adc: &mut Tvp7002<_>| adc.set_sog_filter(SogFilter::Mhz10);
    let by_register = |adc: &mut Tvp7002<_>| {
        adc.modify(|mux: regs::SyncMux| mux.with_sog_filter(SogFilter::Bypass))
    };
    let chip = Chip::new();
    for (way, expected) in [SogFilter::Mhz2_5, SogFilter::Mhz10, SogFilter::Bypass]
        .into_iter()
        .enumerate()
    {
        let mut adc = start(&chip, Input::component(Port::One), Output::YCbCr422);
        match way {
            1 => by_method(&mut adc).unwrap(),
            2 => by_register(&mut adc).unwrap(),
            _ => {}
        }
        adc.set_mode(&CTA_720X480I_60)
            .and_then(|()| adc.set_input(Input::rgsb(Port::Two)))
            .unwrap();
        assert_eq!(
            regs::SyncMux::from_bits(chip.register(0x1A)).sog_filter(),
            expected
        );
    }
}

#[test]
fn each_level_follows_the_config_unless_the_user_has_set_that_one() {
    let chip = Chip::new();
    let mut adc = start(&chip, Input::rgbhv(Port::One), Output::YCbCr422Embedded);
    adc.set_fine_gain(Channel::Green, 77)
        .and_then(|()| adc.set_coarse_offset(Channel::Red, 16))
        .unwrap();
    adc.set_input(Input::component(Port::Two)).unwrap();
    assert_eq!(
        Channel::ALL.map(|channel| regs::fine_offset(channel).get(adc.registers())),
        [0, 64, 0]
    );
    // Blue, green and red: the fine gains, then the coarse offsets.
    assert_eq!(
        registers(&chip, [0x08, 0x09, 0x0A, 0x1E, 0x1F, 0x20]),
        [10, 77, 10, 0, 16, 16]
    );
}

#[test]
fn the_levels_follow_the_code_range_for_the_users_swing() {
    let chip = Chip::new();
    let mut adc = start(&chip, Input::component(Port::One), Output::YCbCr422);
    adc.set_input_swing(714)
        .and_then(|()| adc.set_output(Output::YCbCr422Embedded))
        .unwrap();
    assert_eq!(regs::fine_offset(Channel::Green).get(adc.registers()), 64);
    // 714 mV x 1.1 x (1 + 22/256) is 873 codes.
    assert_eq!((chip.register(0x1B) >> 4, chip.register(0x09)), (6, 22));
}

/// On the internal reference, only a count or two tell each pair apart.
#[test]
fn a_change_within_the_tolerances_is_followed_with_or_without_detect_first() {
    for (from, to) in [
        (CTA_1920X1080_24, CTA_1920X1080_25),
        (DMT_1280X960_60, DMT_1600X900_60),
    ] {
        for detect_first in [false, true] {
            let chip = Chip::new();
            let mut adc = start(&chip, Input::rgbhv(Port::One), Output::Rgb444);
            chip.attach(Port::One, Source::new(from, SyncType::Separate));
            if detect_first {
                let found = adc.detect(&mut chip.delay(), 1000).unwrap();
                adc.set_mode(found.best()).unwrap();
            }
            follow!(chip, adc.poll());
            chip.attach(Port::One, Source::new(to, SyncType::Separate));
            assert_eq!(follow!(chip, adc.poll()), [Event::ModeChanged(to)]);
        }
    }
}

#[test]
fn a_formula_is_tried_on_an_unknown_source() {
    let chip = Chip::new();
    let mut adc = start(&chip, Input::rgbhv(Port::One), Output::Rgb444);
    chip.attach(
        Port::One,
        Source::new(Timing::cvt(1600, 1000, 60).unwrap(), SyncType::Separate),
    );
    assert!(matches!(
        follow!(chip, adc.poll())[..],
        [.., Event::Unknown(_)]
    ));
    let events = follow!(chip, adc.poll_with(&Catalogue::STANDARD.with_inference()));
    assert!(
        matches!(events[..], [Event::SignalFound(_)]) && name(adc.mode()).starts_with("1600x1000"),
        "{events:?}"
    );
}

#[test]
fn a_reset_is_noticed_though_both_of_its_signs_were_written_since() {
    let chip = Chip::new();
    let mut adc = start(&chip, Input::rgbhv(Port::One), Output::Rgb444);
    chip.attach(Port::One, Source::new(CTA_720X480_60, SyncType::Separate));
    chip.power_cycle();
    adc.set_config(adc.config().with_line_tolerance(10))
        .unwrap();
    adc.set_mode(&CTA_720X480_60).unwrap();
    assert_eq!(follow!(chip, adc.poll())[0], Event::Restored);
    assert!(adc.verify().unwrap().is_empty());
}

#[test]
fn a_reset_during_scan_does_not_select_a_dead_input() {
    let inputs = [Input::component(Port::Three), Input::component(Port::One)];
    for (port, live) in [(Port::One, inputs[1]), (Port::Three, inputs[0])] {
        let chip = Chip::new();
        let mut adc = start(&chip, inputs[1], Output::Rgb444);
        chip.attach(port, Source::new(CTA_1280X720_60, SyncType::OnGreen));
        assert_eq!(adc.scan(&inputs, &mut Dip(&chip, true)), Ok(Some(live)));
    }
}

#[test]
fn an_mdas_nine_pixels_of_back_porch_are_oversampled() {
    let mda = "16.257 720 738 873 882 350 351 367 370 +hsync -vsync"
        .parse()
        .unwrap();
    let plan = <Plan>::new(&Config::new(Input::rgbhv(Port::One), Output::Rgb444), &mda).unwrap();
    assert_eq!(
        (
            plan.samples_per_pixel(),
            plan.description().samples_per_line
        ),
        (3, 3 * 882)
    );
}

#[test]
fn calibrating_the_reference_keeps_the_memory() {
    let (chip, mut memory) = (Chip::new(), tvp7002::Memory::<4>::new());
    let tuned = tvp7002::Adjustments::NONE.with_phase(40);
    // One real board's reference runs at this.
    chip.set_internal_reference(6_350_000);
    chip.attach(Port::One, Source::new(DMT_800X600_60, SyncType::Separate));
    for is_first in [true, false] {
        let mut adc = start(&chip, Input::rgbhv(Port::One), Output::Rgb444);
        follow!(chip, adc.poll_with_memory(&Catalogue::ANY, &mut memory));
        if is_first {
            adc.set_adjustments(tuned).unwrap();
        }
        adc.calibrate_reference(&DMT_800X600_60, &mut chip.delay(), 1000)
            .unwrap();
        let events = follow!(chip, adc.poll_with_memory(&Catalogue::ANY, &mut memory));
        assert_eq!((events, adc.adjustments()), (vec![], tuned));
    }
}

#[test]
fn embedded_480i_is_described_where_it_is() {
    let chip = Chip::new();
    chip.attach(Port::One, Source::new(CTA_720X480I_60, SyncType::OnGreen));
    let mut adc = start(&chip, Input::component(Port::One), Output::YCbCr422Embedded);
    for blanking in [None, Some(([4, 4], [22, 23])), Some(([1, 1], [21, 21]))] {
        if let Some((offsets, durations)) = blanking {
            adc.set_config(adc.config().with_vertical_blanking(offsets, durations))
                .unwrap();
        }
        follow!(chip, adc.poll());
        let (described, sent) = (
            adc.description().unwrap().window,
            chip.video().unwrap().window(),
        );
        assert_eq!((described.y, described.height), (sent.y, sent.height));
    }
}

#[test]
fn the_line_rate_and_hsync_are_named_when_they_waver() {
    use digitizer_sim::Unsteady::{HalvedHsync, LongLine};
    for (kind, names) in [(LongLine, "the line rate"), (HalvedHsync, "HSYNC's width")] {
        let chip = Chip::new();
        let mut adc = start(&chip, Input::rgbhv(Port::One), Output::Rgb444);
        let source = Source::new(DMT_640X480_60, SyncType::Separate);
        chip.attach(Port::One, source.with_unsteady_sync(kind, 3));
        follow!(chip, adc.poll());
        chip.clear_traffic();
        follow!(chip, adc.poll());
        assert_eq!(
            (adc.wavering().to_string(), chip.cost().bytes),
            (names.into(), 60 * 16)
        );
    }
}

#[test]
fn a_formulas_picture_may_have_an_odd_height() {
    let (chip, mode) = (Chip::new(), Timing::cvt_reduced(1680, 945, 60).unwrap());
    chip.attach(Port::One, Source::new(mode, SyncType::Separate));
    let mut adc = start(&chip, Input::rgbhv(Port::One), Output::Rgb444);
    follow!(chip, adc.poll_with(&Catalogue::STANDARD.with_inference()));
    assert_eq!(adc.mode(), Some(&mode));
}
