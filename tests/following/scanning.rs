//! `Monitor`: finding the live input.

use super::driver::{Change, Input, InputSettings, Memory, Port, SyncType};
use super::driver::{machines::NES_NTSC, modes};
use super::rig::{RGBS, Rig, rough, steady};
use super::{Chip, PORT, SECOND_PORT};
use digitizer_sim::{Source, Unsteady};

const INPUTS: &[Input] = &[
    Input::rgbhv(PORT),
    Input::rgbs(PORT),
    Input::rgbs(SECOND_PORT),
    Input::component(SECOND_PORT),
];

/// A source for each of them.
const SOURCES: [(Port, Source); 4] = [
    (PORT, Source::new(modes::DMT_1024X768_60, SyncType::Separate)),
    (PORT, Source::new(NES_NTSC, SyncType::Composite)),
    (SECOND_PORT, Source::new(modes::CTA_720X576I_50, SyncType::Composite)),
    (SECOND_PORT, Source::new(modes::CTA_1920X1080I_60, SyncType::OnGreen)),
];

fn scanning(chip: &Chip) -> Rig<'_> {
    let mut rig = Rig::new(chip, RGBS, Memory::new());
    rig.monitor.set_scan(INPUTS).unwrap();
    rig
}

/// Whether a picture comes within so long.
fn has_picture_in(rig: &mut Rig<'_>, ms: u32) -> bool {
    (0..ms / 25).any(|_| matches!(rig.run(25)[..], [Change::Picture(_)]))
}

#[test]
fn a_source_on_any_input_has_its_picture_within_a_second_for_each() {
    for (input, (port, source)) in INPUTS.iter().zip(SOURCES) {
        for plugged_at_ms in (0..1000).step_by(25) {
            let chip = Chip::new();
            let mut rig = scanning(&chip);
            rig.run(plugged_at_ms);
            chip.attach(port, source);
            assert!(has_picture_in(&mut rig, 4000), "{input:?} at {plugged_at_ms}");
            assert_eq!(rig.monitor.input(), *input, "at {plugged_at_ms}");
            assert_eq!(rig.run(3000), []);
        }
    }
}

#[test]
fn slow_polls_have_the_time_to_judge_unsteady_sync() {
    for kind in Unsteady::ALL {
        for seed in 0..100 {
            let chip = Chip::new();
            let config = RGBS.with_poll_interval(100);
            let mut monitor = Rig::<8>::new(&chip, config, Memory::new()).monitor;
            monitor.set_scan(INPUTS).unwrap();
            chip.advance_ms(seed);
            chip.attach(PORT, rough(modes::CTA_1920X1080I_50, *kind, seed));
            let has_picture = (0..30).any(|_| {
                chip.advance_ms(100);
                let change = monitor.poll().unwrap();
                assert_eq!(monitor.input(), RGBS.input(), "{kind:?}, seed {seed}");
                matches!(change, Some(Change::Picture(_)))
            });
            assert!(has_picture, "{kind:?}, seed {seed}");
        }
    }
}

#[test]
fn a_dropout_of_under_a_second_keeps_the_input_and_a_longer_one_moves_on() {
    for dropout_ms in (25..1000).step_by(50) {
        let chip = Chip::new();
        let mut rig = scanning(&chip);
        chip.attach(PORT, steady(NES_NTSC));
        assert!(has_picture_in(&mut rig, 4000));
        chip.attach(SOURCES[2].0, SOURCES[2].1);
        for _ in 0..3 {
            chip.detach(PORT);
            rig.run(dropout_ms);
            chip.attach(PORT, steady(NES_NTSC));
            rig.run(400);
            assert_eq!(rig.monitor.input(), INPUTS[1], "{dropout_ms} ms");
            assert!(rig.monitor.picture().is_some());
        }
        chip.detach(PORT);
        assert!(has_picture_in(&mut rig, 4000));
        assert_eq!(rig.monitor.input(), INPUTS[2]);
    }
}

#[test]
fn an_empty_list_or_select_ends_it_and_standby_rests_it() {
    for way in 0..3 {
        let chip = Chip::new();
        let mut rig = scanning(&chip);
        rig.run(500);
        match way {
            0 => rig.monitor.set_scan(&[]).unwrap(),
            1 => rig.monitor.select(INPUTS[0]).unwrap(),
            _ => rig.monitor.set_standby(true).unwrap(),
        }
        let input = rig.monitor.input();
        assert!((0..200).all(|_| rig.run(25).len() <= 1 && rig.monitor.input() == input));
        rig.monitor.set_standby(false).unwrap();
        let has_moved = (0..40).any(|_| rig.run(25).len() > 1 || rig.monitor.input() != input);
        assert_eq!(has_moved, way == 2);
    }
}

#[test]
fn it_reports_no_signal_once_and_gives_the_input_that_it_finds_its_settings() {
    let chip = Chip::new();
    let mut rig = Rig::<8>::new(&chip, RGBS, Memory::new());
    let settings = InputSettings::NONE.with_swing_mv(1000);
    rig.monitor.select(INPUTS[2]).unwrap();
    rig.monitor.set_input_settings(settings).unwrap();
    rig.monitor.select(INPUTS[0]).unwrap();
    // A loop may repeat the call.
    let mut run = |ms: u32| -> usize {
        let tick = |_| rig.monitor.set_scan(INPUTS).map(|()| rig.run(25).len()).unwrap();
        (0..ms / 25).map(tick).sum()
    };
    assert_eq!(run(5000), 1);
    chip.attach(SECOND_PORT, SOURCES[2].1.with_swing_mv(1000));
    assert_eq!(run(4000), 1);
    assert_eq!(rig.monitor.input_settings(), settings);
    let mut line = [[0; 3]; 2048];
    let video = chip.video().unwrap();
    // The card's ramp has no plateau at white, as it would if it clipped.
    let greens = video.active_rgb_line(300, &mut line).iter().map(|pixel| pixel[1]);
    assert!(greens.filter(|green| *green >= 254).count() < 40);
}
