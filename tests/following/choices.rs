//! When the user's mode stands, and when the catalogue's does.

use super::driver::{Catalogue, Event, Timing, machines, modes::*};
use super::{Chip, PORT, RGBHV, start, vga};
use crate::bench::{follow, name};

#[test]
fn setting_the_detected_mode_does_not_pin_it() {
    // On the internal reference, or with no line rate, each pair is within the tolerances.
    for (from, to) in [
        (CTA_1920X1080_24, CTA_1920X1080_25),
        (DMT_640X400_85, DMT_720X400_85),
    ] {
        for polls_between in [true, false] {
            let chip = Chip::new();
            let mut adc = start(&chip, RGBHV);
            vga(&chip, from);
            let found = adc.detect(&mut chip.delay(), 1000).unwrap();
            adc.set_mode(found.best()).unwrap();
            if polls_between {
                follow!(chip, adc.poll());
                chip.detach(PORT);
                assert_eq!(follow!(chip, adc.poll()), [Event::SignalLost]);
            }
            vga(&chip, to);
            follow!(chip, adc.poll());
            assert_eq!(adc.mode(), Some(&to));
        }
    }
}

#[test]
fn a_candidate_that_the_user_picks_stands() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    vga(&chip, DMT_640X480_60);
    let second = *adc.detect(&mut chip.delay(), 1000).unwrap().candidates()[1].timing();
    assert_eq!(second, CTA_720X480_60);
    adc.set_mode(&second).unwrap();
    assert_eq!(follow!(chip, adc.poll()), [Event::SignalFound(second)]);
}

#[test]
fn a_mode_set_before_any_source_gives_way_to_a_better_one() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    adc.set_mode(&CTA_720X480_60).unwrap();
    vga(&chip, DMT_640X480_60);
    assert_eq!(
        follow!(chip, adc.poll()),
        [Event::SignalFound(DMT_640X480_60)]
    );
}

/// Games go from 240p to 480i and back all the time.
#[test]
fn a_custom_mode_comes_back_after_an_interlaced_menu() {
    let game: Timing = "5.369 256 280 305 341 224 238 241 262 -hsync -vsync"
        .parse()
        .unwrap();
    for catalogue in [Catalogue::STANDARD, Catalogue::ANY] {
        let chip = Chip::new();
        let mut adc = start(&chip, RGBHV);
        adc.set_mode(&game).unwrap();
        for mode in [game, CTA_720X480I_60, game] {
            vga(&chip, mode);
            follow!(chip, adc.poll_with(&catalogue));
            assert_eq!(adc.mode().unwrap().is_interlaced(), mode.is_interlaced());
        }
        assert_eq!(name(adc.mode()), "256x224@60");
    }
}

#[test]
fn a_new_catalogue_is_tried_on_an_unknown_source_and_the_old_one_says_so_once() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    vga(
        &chip,
        "16 496 536 584 656 384 396 400 424 -hsync -vsync"
            .parse()
            .unwrap(),
    );
    assert!(matches!(follow!(chip, adc.poll())[..], [Event::Unknown(_)]));
    assert_eq!(follow!(chip, adc.poll()), []);
    let events = follow!(chip, adc.poll_with(&Catalogue::ANY));
    assert!(
        matches!(events[..], [Event::SignalFound(mode)] if mode.is_fallback()),
        "{events:?}"
    );
}

#[test]
fn a_line_count_that_flickers_changes_no_mode() {
    // 720x400@85 has one line more, and is otherwise the same to the counters.
    for (source, catalogue) in [
        (DMT_640X400_85, Catalogue::STANDARD),
        (machines::NES_NTSC, Catalogue::ANY),
    ] {
        let chip = Chip::new();
        let mut adc = start(&chip, RGBHV);
        vga(&chip, source);
        assert_eq!(follow!(chip, adc.poll_with(&catalogue)).len(), 1);
        let mut rng = fastrand::Rng::with_seed(1);
        for error in [1, 0].into_iter().chain((0..2000).map(|_| rng.i8(0..=1))) {
            chip.set_line_count_error(error);
            chip.advance_ms(25);
            assert_eq!(adc.poll_with(&catalogue), Ok(None));
        }
    }
}

#[test]
fn the_driver_tells_the_measurement_and_the_doubt() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    assert_eq!(adc.measurement(), None);
    vga(&chip, machines::SATURN_NTSC_320);
    follow!(chip, adc.poll());
    let lines = (
        adc.mode().unwrap().v_total(),
        adc.measurement().unwrap().lines(),
    );
    assert_eq!((lines, adc.is_ambiguous()), ((262, 263), false));
    vga(&chip, IBM_640X400_70);
    follow!(chip, adc.poll());
    assert!(adc.is_ambiguous());
    chip.detach(PORT);
    follow!(chip, adc.poll());
    assert_eq!(adc.measurement(), None);
}
