//! What is the THC7984's alone.

use crate::bench::{follow, registers};
use digitizer_sim::{Bus, Source, SyncType, Thc7984 as Chip, Thc7984Model, modes::*};
use thc7984::{
    Address, Channel, CodeRange, Config, Drive, Event, Input, Output, OutputClock, Plan, Port,
    Rule, Thc7984, regs,
};

const RGBHV: Config = Config::new(Input::rgbhv(Port::Zero), Output::Native444);
const COMPONENT: Config = Config::new(Input::component(Port::Zero), Output::YCbCr422);

fn start(chip: &Chip, config: Config) -> Thc7984<Bus<'_, Thc7984Model>> {
    let mut adc = Thc7984::new(chip.bus(), Address::Low, config);
    adc.init().unwrap();
    adc
}

#[test]
fn ddr_has_its_own_clock_phase_until_the_user_sets_one() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    let mut phases = |set: Option<u8>| {
        set.into_iter()
            .for_each(|phase| adc.set_clock_phase(phase).unwrap());
        [Output::Native444Ddr, Output::Native444].map(|output| {
            adc.set_output(output).unwrap();
            chip.register(0x1C) & 7
        })
    };
    assert_eq!([phases(None), phases(Some(4))], [[2, 4], [4, 4]]);
    let half = RGBHV
        .with_output(Output::Native444Ddr)
        .with_output_clock(OutputClock::Half);
    assert_eq!(
        Plan::new(&half, &DMT_640X480_60).unwrap_err().rule(),
        Rule::DdrHalfClock
    );
}

#[test]
fn studio_range_sets_the_levels_that_the_user_has_not() {
    let chip = Chip::new();
    let mut adc = start(&chip, COMPONENT);
    adc.set_gain(Channel::Blue, 1024).unwrap();
    adc.set_config(COMPONENT.with_code_range(CodeRange::Studio))
        .unwrap();
    // 876 and 896 of 1023 codes are 1754 and 1794 of 2048.
    assert_eq!(
        Channel::ALL.map(|channel| regs::gain(channel).get(adc.registers())),
        [770, 730, 1024]
    );
    assert_eq!(
        Channel::ALL.map(|channel| regs::offset(channel).get(adc.registers())),
        [0, 64, 0]
    );
}

#[test]
fn detect_leaves_a_tri_level_mode_its_slicing() {
    let chip = Chip::new();
    let mut adc = start(&chip, COMPONENT);
    adc.set_mode(&CTA_1280X720_60).unwrap();
    for mode in [CTA_1280X720_60, CTA_720X480_60, CTA_1280X720_60] {
        chip.attach(Port::Zero, Source::new(mode, SyncType::OnGreen));
        assert_eq!(adc.detect(&mut chip.delay(), 1000).unwrap().best(), &mode);
        assert_eq!(chip.register(0x12) & 3, 3);
    }
}

#[test]
fn init_turns_off_the_fine_filter_of_earlier_firmware() {
    let chip = Chip::new();
    start(&chip, RGBHV).set_fine_filter(Some(30)).unwrap();
    start(&chip, RGBHV);
    assert_eq!(chip.register(0x54) & 0x10, 0);
}

#[test]
fn a_reset_is_noticed_though_both_of_its_signs_were_written_since() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    chip.attach(Port::Zero, Source::new(DMT_1024X768_60, SyncType::Separate));
    adc.set_outputs_enabled(false).unwrap();
    follow!(chip, adc.poll());
    chip.power_cycle();
    adc.set_drive(Drive::Strong, Drive::Medium, Drive::Strong)
        .unwrap();
    adc.set_outputs_enabled(true).unwrap();
    assert_eq!(follow!(chip, adc.poll()), [Event::Restored]);
    assert!(adc.verify().unwrap().is_empty());
}

#[test]
fn a_short_back_porch_is_clamped_in_the_pulse_or_refused_with_a_cure() {
    let mda = "16.257 720 738 873 882 350 351 367 370 +hsync -vsync"
        .parse()
        .unwrap();
    let chip = Chip::new();
    start(&chip, RGBHV).set_mode(&mda).unwrap();
    assert_eq!(registers(&chip, [0x17, 0x18, 0x19]), [0x00, 8, 16]);

    let on_green = RGBHV.with_input(Input::rgsb(Port::Zero));
    let message = Plan::new(&on_green, &mda).unwrap_err().to_string();
    assert!(
        message.contains("a multiple of the pixel clock"),
        "{message}"
    );
    assert!(Plan::new(&on_green, &mda.resampled(3 * 882).unwrap()).is_ok());
}
