//! `Monitor`: the settings of each input, the board's trims, and standby.

use super::driver::{
    Address, Adjustments, Change, Channel, Error, Input, InputSettings, Memory, Monitor, Power,
    Rule, SyncType, Why, machines::NES_NTSC, modes,
};
use super::rig::{RGBS, Rig, steady};
use super::{AsyncDriver, COMPONENT, Chip, Driver, PORT, RGBHV, SECOND_PORT};
use crate::Trim;
use digitizer_regs::Chip as _;
use digitizer_sim::{Fault, NoPicture, Source, Unsteady};

const NONE: InputSettings = InputSettings::NONE;
/// Everything that both chips have.
const ALL: InputSettings = NONE
    .with_sync_threshold_mv(200)
    .with_sync_filter(10)
    .with_video_filter(170)
    .with_swing_mv(900)
    .with_coast(5, 7)
    .with_clamp_shift(300);

/// The chip's settings, without a THC7984's automatic coast in 23h and a TVP700x's idle matrix from 4Ah.
fn settings_of(chip: &Chip) -> Vec<u8> {
    let settings = <super::Registers>::LAYOUT.settings();
    let is_setting = |address: &u8| settings.contains(*address) && *address != 0x23;
    let addresses = (0..0x4A).filter(is_setting);
    addresses.map(|address| chip.register(address)).collect()
}

#[test]
fn the_settings_are_the_same_whenever_they_are_made_and_come_back_after_any_reset() {
    let late = Chip::new();
    let mut rig = Rig::<8>::new(&late, RGBS, Memory::new());
    rig.show(steady(NES_NTSC));
    let plain = settings_of(&late);
    rig.monitor.set_input_settings(ALL).unwrap();
    let wanted = settings_of(&late);
    assert!(wanted != plain && rig.monitor.memory().is_unsaved());

    let chip = Chip::new();
    let mut rig = Rig::<8>::new(&chip, RGBS, Memory::new());
    rig.monitor.set_input_settings(ALL).unwrap();
    assert_eq!((rig.monitor.input_settings(), chip.clear_traffic().bytes), (ALL, 0));
    rig.show(steady(NES_NTSC));
    assert_eq!(settings_of(&chip), wanted);

    chip.power_cycle();
    rig.run(1000);
    assert_eq!(settings_of(&chip), wanted);
    rig.monitor.driver_mut().init().unwrap();
    rig.run(1000);
    assert_eq!(settings_of(&chip), wanted);
    rig.restart();
    rig.show(steady(NES_NTSC));
    assert_eq!(settings_of(&chip), wanted);

    rig.monitor.memory_mut().clear();
    rig.run(25);
    assert_eq!((rig.monitor.input_settings(), settings_of(&chip)), (NONE, plain));
}

#[test]
fn each_input_has_its_own_with_a_source_or_without() {
    for has_sources in [false, true] {
        let (chip, plain) = (Chip::new(), Chip::new());
        let mut rigs = [&chip, &plain].map(|chip| Rig::<8>::new(chip, RGBS, Memory::new()));
        rigs[0].monitor.set_input_settings(ALL).unwrap();
        for (port, own) in [(PORT, ALL), (SECOND_PORT, NONE), (PORT, ALL)] {
            for rig in &mut rigs {
                if has_sources {
                    rig.chip.attach(port, steady(NES_NTSC));
                }
                rig.monitor.select(Input::rgbs(port)).unwrap();
                rig.run(1000);
            }
            assert_eq!(rigs[0].monitor.input_settings(), own);
            assert_eq!(settings_of(&chip) == settings_of(&plain), own == NONE);
        }
    }
}

#[test]
fn a_refusal_names_the_limit_and_changes_nothing() {
    let chip = Chip::new();
    let mut rig = Rig::<8>::new(&chip, RGBS, Memory::new());
    rig.run(100);
    chip.clear_traffic();
    for (settings, rule, numbers) in [
        (ALL.with_swing_mv(499), Rule::InputSwing, (499, 500)),
        (ALL.with_sync_filter(0), Rule::SyncFilter, (0, 2)),
        (ALL.with_video_filter(u16::MAX), Rule::VideoFilter, (65_535, 1000)),
        (ALL.with_coast(0, 64), Rule::Coast, (64, 63)),
        (ALL.with_coast(200, 1), Rule::Coast, (200, 63)),
        (ALL.with_clamp_shift(i16::MIN), Rule::ClampShift, (-32_768, -5000)),
    ] {
        let Err(Error::Refused(refusal)) = rig.monitor.set_input_settings(settings) else {
            panic!("{settings:?}")
        };
        assert_eq!((refusal.rule(), refusal.value_and_limit()), (rule, Some(numbers)));
    }
    assert_eq!((rig.monitor.input_settings(), chip.clear_traffic().bytes), (NONE, 0));
    assert!(!rig.monitor.memory().is_unsaved());
}

#[test]
fn a_full_memory_refuses_another_inputs_settings_and_loses_none() {
    let chip = Chip::new();
    let mut rig = Rig::<8>::new(&chip, RGBS, Memory::new());
    let kinds = [Input::rgbhv, Input::rgbs, Input::rgsb];
    let inputs = [PORT, SECOND_PORT].map(|port| kinds.map(|kind| kind(port))).concat();
    // Six settings take 15 bytes of the 85.
    let own = |place: usize| if place < 5 { ALL.with_coast(place as u8, 0) } else { NONE };
    for (place, input) in inputs.iter().enumerate() {
        rig.monitor.select(*input).unwrap();
        match rig.monitor.set_input_settings(ALL.with_coast(place as u8, 0)) {
            Err(Error::Refused(it)) => assert_eq!((place, it.rule()), (5, Rule::InputRoom)),
            outcome => outcome.unwrap(),
        }
    }
    rig.restart();
    for (place, input) in inputs.iter().enumerate() {
        rig.monitor.select(*input).unwrap();
        assert_eq!(rig.monitor.input_settings(), own(place));
    }
    // A save that was encoded before a change does not cover it.
    let saved = rig.saved();
    rig.monitor.set_input_settings(NONE.with_swing_mv(600)).unwrap();
    rig.monitor.memory_mut().mark_saved(&saved);
    assert!(rig.monitor.memory().is_unsaved());
}

#[test]
fn no_value_costs_any_mode_its_picture() {
    let least = ALL.with_coast(0, 0).with_clamp_shift(-5000).with_swing_mv(500);
    let most = ALL.with_coast(63, 63).with_clamp_shift(5000).with_swing_mv(1000);
    for (config, sync) in [(RGBHV, SyncType::Separate), (COMPONENT, SyncType::OnGreen)] {
        for mode in modes::ALL {
            let [plain, least, most] = [NONE, least, most].map(|settings| {
                let chip = Chip::new();
                let mut rig = Rig::<8>::new(&chip, config, Memory::new());
                rig.monitor.select(config.input()).unwrap();
                rig.monitor.set_input_settings(settings).unwrap();
                chip.attach(PORT, Source::new(mode, sync));
                let changes = rig.run(500);
                assert_eq!(chip.violations().count(), 0, "{mode}");
                changes
            });
            assert_eq!([&least, &most], [&plain; 2], "{mode}");
        }
    }
}

#[test]
fn a_boards_trims_outlast_every_act_of_the_menu() {
    for is_early in [true, false] {
        let chip = Chip::new();
        let mut rig = Rig::<8>::new(&chip, RGBS, Memory::new());
        match is_early {
            true => rig.monitor.driver_mut().init().unwrap(),
            false => rig.show(steady(NES_NTSC)),
        }
        rig.monitor.driver_mut().trim_all();
        rig.show(steady(NES_NTSC));
        let wanted = settings_of(&chip);

        let mut levels = Adjustments::NONE.with_phase(40);
        for channel in Channel::ALL {
            levels = levels.with_gain(channel, -100).with_offset(channel, 50);
        }
        let all = ALL.with_vsync_bypass(false);
        rig.monitor.adjust(levels).unwrap();
        rig.monitor.forget().unwrap();
        assert_eq!(settings_of(&chip), wanted, "forget");
        rig.monitor.set_input_settings(all).unwrap();
        rig.monitor.set_input_settings(NONE).unwrap();
        assert_eq!(settings_of(&chip), wanted, "input settings");

        rig.monitor.adjust(levels).unwrap();
        rig.monitor.set_input_settings(all).unwrap();
        rig.monitor.choose(&NES_NTSC).unwrap();
        rig.monitor.set_standby(true).unwrap();
        rig.monitor.select(Input::component(SECOND_PORT)).unwrap();
        rig.monitor.set_standby(false).unwrap();
        rig.run(500);
        chip.power_cycle();
        rig.show(steady(NES_NTSC));
        assert_ne!(settings_of(&chip), wanted);
        rig.monitor.memory_mut().clear();
        rig.run(100);
        assert_eq!(settings_of(&chip), wanted, "all together");
    }
}

#[test]
fn a_late_trim_is_the_same_under_an_inputs_settings_and_beneath_them() {
    let [early, late] = [true, false].map(|is_early| {
        let chip = Chip::new();
        let mut rig = Rig::<8>::new(&chip, RGBS, Memory::new());
        rig.show(steady(NES_NTSC));
        if !is_early {
            rig.monitor.set_input_settings(ALL).unwrap();
        }
        rig.monitor.driver_mut().trim_all();
        [ALL, ALL.with_coast(2, 2), NONE].map(|settings| {
            rig.monitor.set_input_settings(settings).unwrap();
            settings_of(&chip)
        })
    });
    assert_eq!(late, early);
}

#[test]
fn there_is_no_picture_until_a_wake_has_reached_the_chip() {
    for is_by_outputs in [false, true] {
        let chip = Chip::new();
        let mut rig = Rig::<8>::new(&chip, RGBS, Memory::new());
        rig.show(steady(NES_NTSC));
        let mut switch = |on: bool| match is_by_outputs {
            true => rig.monitor.driver_mut().set_outputs_enabled(on),
            false => rig.monitor.set_standby(!on),
        };
        switch(false).unwrap();
        chip.inject(0, Fault::Nack(0));
        switch(true).unwrap_err();
        assert_eq!((chip.video().is_ok(), rig.monitor.picture()), (false, None));
        rig.run(500);
        assert!(chip.video().is_ok() && rig.monitor.picture().is_some());
    }
}

#[test]
fn a_loop_may_repeat_what_its_switches_say() {
    let chip = Chip::new();
    let mut rig = Rig::<8>::new(&chip, RGBS, Memory::new());
    for mode in [modes::DMT_1024X768_60, modes::DMT_800X600_60] {
        chip.attach(PORT, steady(mode));
        for _ in 0..20 {
            rig.monitor.select(RGBS.input()).unwrap();
            rig.monitor.set_input_settings(ALL).unwrap();
            rig.monitor.set_standby(false).unwrap();
            rig.run(25);
        }
        assert_eq!(rig.monitor.picture().map(|it| it.window.width), Some(mode.width()));
    }
}

#[test]
fn standby_is_reported_and_the_picture_comes_back() {
    let chip = Chip::new();
    let mut rig = Rig::<8>::new(&chip, RGBS, Memory::new());
    chip.attach(PORT, steady(NES_NTSC));
    rig.monitor.set_standby(true).unwrap();
    for way in 0..4 {
        match way {
            0 => {}
            1 => rig.monitor.set_standby(true).unwrap(),
            2 => rig.monitor.driver_mut().set_power(Power::Off).unwrap(),
            _ => rig.monitor.driver_mut().set_outputs_enabled(false).unwrap(),
        }
        assert_eq!(rig.monitor.picture(), None);
        assert_eq!(rig.run(25), [Change::NoPicture(Why::Standby)]);
        chip.power_cycle();
        assert_eq!(rig.run(2000), []);
        let dark = if way < 3 { NoPicture::PoweredDown } else { NoPicture::OutputsOff };
        assert_eq!(chip.video().err(), Some(dark));

        rig.monitor.set_standby(false).unwrap();
        if way == 3 {
            assert_eq!(rig.run(500), []);
            rig.monitor.driver_mut().set_outputs_enabled(true).unwrap();
        }
        assert!(matches!(rig.run(500)[..], [.., Change::Picture(_)]));
        assert!(chip.video().is_ok());
    }
}

#[test]
fn a_status_screen_needs_no_driver() {
    let chip = Chip::new();
    let mut rig = Rig::<8>::new(&chip, RGBS, Memory::new());
    assert_eq!(rig.monitor.measurement(), None);
    let tape = steady(NES_NTSC).with_unsteady_sync(Unsteady::LinesWander, 1);
    rig.plug_into(SECOND_PORT, steady(NES_NTSC));
    assert_eq!(rig.monitor.input(), Input::rgbs(SECOND_PORT));
    assert_eq!(rig.monitor.measurement().map(|it| it.lines()), Some(262));
    assert!(!rig.monitor.wavering().any());
    rig.show(tape);
    assert!(rig.monitor.wavering().lines);
}

#[test]
fn a_generic_async_box_is_send_where_its_bus_is() {
    use super::driver::asynch::{FrontEnd, Monitor as AsyncMonitor, MonitorError};
    async fn run<D: FrontEnd>(driver: D, inputs: &'static [D::Input]) -> Result<(), MonitorError<D>> {
        let mut monitor = AsyncMonitor::new(driver, Memory::<8>::new());
        monitor.set_scan(inputs)?;
        monitor.select(inputs[0]).await?;
        monitor.set_input_settings(ALL).await?;
        monitor.set_standby(false).await?;
        monitor.poll().await.map(drop)
    }
    fn spawn(_: impl Future + Send) {}
    const INPUTS: &[Input] = &[Input::rgbs(SECOND_PORT)];
    let mut bus = embedded_hal_mock::eh1::i2c::Mock::new(&[]);
    spawn(run(AsyncDriver::new(bus.clone(), Address::Low, RGBS), INPUTS));
    bus.done();

    // It leaves the chip as the blocking one does.
    let (chip, other) = (Chip::new(), Chip::new());
    embassy_futures::block_on(run(AsyncDriver::new(chip.bus(), Address::Low, RGBS), INPUTS)).unwrap();
    let config = RGBS.with_input(INPUTS[0]);
    let mut monitor = Monitor::new(Driver::new(other.bus(), Address::Low, config), Memory::<8>::new());
    monitor.set_input_settings(ALL).unwrap();
    monitor.poll().unwrap();
    assert_eq!(settings_of(&chip), settings_of(&other));
}
