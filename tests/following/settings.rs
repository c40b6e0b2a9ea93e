//! Whose settings are whose, where sync is not perfect.

use super::driver::{
    Adjustments, Change, Channel, Input, Memory, Power, Timing, Why, machines::*, modes::*,
};
use super::rig::{Rig, rough, steady, with_lines};
use super::{Chip, PORT, RGBHV, SECOND_PORT};
use digitizer_sim::Unsteady::{self, *};

const RED: Adjustments = Adjustments::NONE.with_gain(Channel::Red, 20);
const LATE: Adjustments = Adjustments::NONE.with_phase(48);

fn rig(chip: &Chip) -> Rig<'_> {
    Rig::new(chip, RGBHV, Memory::new())
}

#[test]
fn a_flipping_source_has_one_entry() {
    let chip = Chip::new();
    let (mut rig, mut last) = (rig(&chip), Adjustments::NONE);
    for visit in 0..16 {
        rig.show(rough(NES_NTSC, LinesFlip, visit));
        assert_eq!(rig.monitor.adjustments(), last, "visit {visit}");
        last = RED.with_phase(8 * visit as i8);
        rig.monitor.adjust(last).unwrap();
        assert_eq!(rig.monitor.memory().len(), 1);
    }
}

/// At its first picture an NES can have just a Neo Geo's counts.
#[test]
fn a_wavering_source_leaves_its_neighbours_entry_whenever_it_is_adjusted() {
    for (seed, wait_ms) in (0..16).flat_map(|seed| [0, 6000].map(|ms| (seed, ms))) {
        let chip = Chip::new();
        let mut rig = rig(&chip);
        rig.show(steady(NEO_GEO_MVS));
        rig.monitor.adjust(RED).unwrap();
        rig.plug(rough(NES_NTSC, LinesWander, seed));
        rig.run(wait_ms);
        rig.monitor.adjust(LATE).unwrap();
        rig.run(6000 - wait_ms);
        for (mode, expected) in [(NEO_GEO_MVS, RED), (NES_NTSC, LATE)] {
            rig.show(steady(mode));
            assert_eq!(rig.monitor.adjustments(), expected, "seed {seed}");
        }
    }
}

/// With data enable, the chip counts the window back from the frame's end.
#[test]
fn a_crop_made_while_sync_wavered_is_there_when_it_is_steady() {
    let odd: Timing = "20 512 540 600 640 480 490 493 532".parse().unwrap();
    for (mode, height) in [(NES_NTSC, 224), (odd, 448)] {
        let chip = Chip::new();
        let mut rig = rig(&chip);
        rig.show(rough(mode, LinesAtRandom, 1));
        let mut window = rig.monitor.picture().unwrap().window;
        (window.x, window.width, window.y, window.height) = (384, 1536, 20, height);
        rig.monitor.set_window(window).unwrap();
        rig.show(steady(mode));
        let (output, sent) = (rig.monitor.picture().unwrap(), chip.video().unwrap().window());
        assert_eq!((output.window, output.lines), (window, mode.v_total()));
        assert_eq!((sent.y, sent.height), (20, height));
    }
}

#[test]
fn what_is_set_at_the_first_picture_stays_at_every_poll() {
    for (kind, seed) in Unsteady::ALL.iter().flat_map(|kind| (0..8).map(|seed| (*kind, seed))) {
        let chip = Chip::new();
        let mut rig = rig(&chip);
        rig.plug(rough(CTA_720X480I_60, kind, seed));
        rig.monitor.adjust(RED).unwrap();
        for poll in 0..240 {
            rig.run(25);
            let found = rig.monitor.picture().map(|_| rig.monitor.adjustments());
            assert!(found.is_none_or(|it| it == RED), "{kind:?}, seed {seed}, poll {poll}");
        }
        rig.restart();
        rig.show(steady(CTA_720X480I_60));
        assert_eq!((rig.monitor.adjustments(), rig.monitor.memory().len()), (RED, 1));
    }
}

#[test]
fn what_is_set_while_a_tape_is_paused_is_the_tapes() {
    let chip = Chip::new();
    let mut rig = rig(&chip);
    let tape = rough(CTA_720X480I_60, LinesWander, 1);
    rig.show(tape.with_pause(8000..20_000, 2));
    rig.monitor.adjust(RED).unwrap();
    rig.run(8000);
    assert_eq!(rig.monitor.adjustments(), RED);
    rig.monitor.adjust(LATE).unwrap();
    rig.run(12_000);
    assert_eq!(rig.monitor.adjustments(), LATE);
    rig.show(tape);
    assert_eq!((rig.monitor.adjustments(), rig.monitor.memory().len()), (LATE, 1));
}

#[test]
fn another_input_borrows_until_it_is_adjusted() {
    let chip = Chip::new();
    let mut rig = rig(&chip);
    let mut visit = |port, set: Option<Adjustments>| {
        rig.restart();
        rig.plug_into(port, steady(DMT_800X600_60));
        let found = rig.monitor.adjustments();
        set.inspect(|set| rig.monitor.adjust(*set).unwrap());
        found
    };
    assert_eq!(visit(PORT, Some(RED)), Adjustments::NONE);
    // Setting just what it had borrowed makes that its own.
    assert_eq!(visit(SECOND_PORT, Some(RED)), RED);
    assert_eq!(visit(PORT, Some(LATE)), RED);
    assert_eq!(visit(SECOND_PORT, Some(Adjustments::NONE)), RED);
    assert_eq!(visit(PORT, None), LATE);
    assert_eq!(visit(SECOND_PORT, None), Adjustments::NONE);
}

#[test]
fn a_source_that_is_only_shown_changes_no_entry() {
    let chip = Chip::new();
    let mut rig = rig(&chip);
    rig.show(rough(NES_NTSC, LinesFlip, 1));
    rig.monitor.adjust(RED).unwrap();
    rig.restart();
    let saved = rig.saved();
    for &kind in Unsteady::ALL {
        rig.show(rough(NES_NTSC, kind, 2));
        assert_eq!((rig.monitor.adjustments(), rig.saved()), (RED, saved.clone()));
    }
    assert!(!rig.monitor.memory().is_unsaved());
}

#[test]
fn forgetting_a_source_leaves_the_boards_own_trim() {
    let chip = Chip::new();
    let mut rig = rig(&chip);
    rig.show(steady(DMT_800X600_60));
    crate::Trim::trim_red(rig.monitor.driver_mut());
    let trimmed = rig.monitor.driver().registers().to_vec();
    rig.monitor.adjust(LATE.with_position(2, 0)).unwrap();
    rig.monitor.forget().unwrap();
    rig.run(500);
    assert_eq!(rig.monitor.driver().registers(), trimmed);
}

#[test]
fn a_chip_that_is_switched_off_has_no_picture() {
    for is_powered in [false, true] {
        let chip = Chip::new();
        let mut rig = rig(&chip);
        rig.show(steady(DMT_800X600_60));
        for is_on in [false, true] {
            let driver = rig.monitor.driver_mut();
            let power = if is_on || is_powered { Power::On } else { Power::Off };
            driver.set_power(power).unwrap();
            driver.set_outputs_enabled(is_on || !is_powered).unwrap();
            assert!(is_on || rig.monitor.picture().is_none());
            let changes = rig.run(2000);
            assert_eq!(chip.video().is_ok(), is_on);
            match is_on {
                true => assert!(matches!(changes[..], [.., Change::Picture(_)])),
                false => assert_eq!(changes, [Change::NoPicture(Why::Standby)]),
            }
        }
    }
}

/// Answers every read with this byte, or else nothing at all.
struct Stranger<'a>(&'a std::cell::Cell<Option<u8>>);

impl embedded_hal::i2c::ErrorType for Stranger<'_> {
    type Error = embedded_hal::i2c::ErrorKind;
}

impl embedded_hal::i2c::I2c for Stranger<'_> {
    fn transaction(&mut self, _: u8, operations: &mut [embedded_hal::i2c::Operation<'_>]) -> Result<(), Self::Error> {
        let byte = self.0.get().ok_or(Self::Error::Other)?;
        for operation in operations {
            if let embedded_hal::i2c::Operation::Read(buffer) = operation {
                buffer.fill(byte);
            }
        }
        Ok(())
    }
}

#[test]
fn a_wrong_chip_that_answers_late_is_reported() {
    use super::driver::{Address, Monitor, regs::Revision};
    for was_there in [false, true] {
        let answer = std::cell::Cell::new(was_there.then_some(Revision::RESET.revision()));
        let config = RGBHV.with_input(Input::rgbs(PORT));
        let driver = super::Driver::new(Stranger(&answer), Address::Low, config);
        let mut monitor = Monitor::new(driver, Memory::<1>::new());
        monitor.poll().unwrap();
        let changes = [None, Some(0x77)].map(|byte| {
            answer.set(byte);
            (0..10).filter_map(|_| monitor.poll().unwrap()).collect::<Vec<_>>()
        });
        assert!(matches!(changes[0][..], [Change::NoPicture(Why::NoAnswer(_))]));
        assert_eq!(changes[1], [Change::NoPicture(Why::WrongChip(0x77))]);
    }
}

#[test]
fn a_source_has_its_settings_while_its_rate_is_within_a_64th_or_on_the_internal_reference_a_40th() {
    use crate::Warm;
    let (h, v) = (CTA_1920X1080_60.horizontal(), CTA_1920X1080_60.vertical());
    let faster = |permille: u32| Timing::new(148_500 * (1000 + permille), h, v).unwrap();
    let mut cases = vec![(RGBHV, 0, 15, RED), (RGBHV, 0, 20, Adjustments::NONE)];
    if super::HAS_INTERNAL_REFERENCE {
        let drifts = [(15, RED), (-20, RED), (20, RED), (45, Adjustments::NONE)];
        cases.extend(drifts.map(|(drift, expected)| (super::INTERNAL, drift, 0, expected)));
    }
    for (config, drift, permille, expected) in cases {
        let chip = Chip::new();
        let mut rig: Rig = Rig::new(&chip, config, Memory::new());
        rig.show(steady(faster(0)));
        rig.monitor.adjust(RED).unwrap();
        rig.restart();
        chip.warm(drift);
        rig.show(steady(faster(permille)));
        assert_eq!(rig.monitor.adjustments(), expected, "{drift}, {permille}");
    }
}

#[test]
fn an_act_in_a_short_return_visit_goes_into_the_sources_entry() {
    for (kind, seed) in [LinesWander, LinesFlip, VsyncWidth, LongLine].into_iter().flat_map(|kind| (1..5).map(move |seed| (kind, seed))) {
        let chip = Chip::new();
        let mut rig = rig(&chip);
        rig.show(rough(CTA_720X480I_60, kind, 0));
        rig.run(10_000);
        rig.monitor.adjust(RED).unwrap();
        rig.plug(rough(CTA_720X480I_60, kind, seed));
        rig.monitor.adjust(LATE).unwrap();
        rig.run(300);
        rig.show(rough(CTA_720X480I_60, kind, 0));
        let found = (rig.monitor.adjustments(), rig.monitor.memory().len());
        assert_eq!(found, (LATE, 1), "{kind:?}, seed {seed}");
    }
}

#[test]
fn a_steady_source_that_is_adjusted_at_once_leaves_the_range_that_holds_it() {
    let chip = Chip::new();
    let mut rig = rig(&chip);
    rig.show(rough(with_lines(262), LinesWander, 1));
    rig.monitor.adjust(RED).unwrap();
    rig.plug(steady(with_lines(264)));
    rig.monitor.adjust(LATE).unwrap();
    rig.run(1000);
    rig.show(rough(with_lines(262), LinesWander, 2));
    assert_eq!((rig.monitor.adjustments(), rig.monitor.memory().len()), (RED, 2));
}

/// None of these is unplugged, and each pair has one line rate.
#[test]
fn a_source_that_follows_another_at_once_has_its_own_settings() {
    let pairs = [
        (steady(CTA_720X240_60), steady(CTA_720X480I_60), 250, 250),
        (steady(with_lines(262)), steady(with_lines(266)), 1000, 250),
        (steady(with_lines(280)), rough(with_lines(262), LinesWander, 1), 6000, 3000),
    ];
    for (first, second, stay_ms, within_ms) in pairs {
        let chip = Chip::new();
        let mut rig = rig(&chip);
        rig.show(second);
        rig.monitor.adjust(LATE).unwrap();
        rig.plug(first);
        for _ in 0..if stay_ms == 1000 { 4 } else { 1 } {
            chip.attach(PORT, first);
            rig.run(stay_ms);
            rig.monitor.adjust(RED).unwrap();
            chip.attach(PORT, second);
            rig.run(within_ms);
            assert_eq!(rig.monitor.adjustments(), LATE, "{first:?}");
            rig.run(1000);
        }
    }
}
