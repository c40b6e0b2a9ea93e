//! Settings stay with the source that they were made for, and only the user changes them.

use super::driver::timing::Axis;
use super::driver::{
    self, Adjustments, Catalogue, Config, Error, Event, Input, Memory, ModeList, Plan, Polarity,
    Rule, SyncType, Timing, machines, modes::*, regs,
};
use super::{COMPONENT, Chip, INTERNAL, PORT, RGBHV, SECOND_PORT, plug, start};
use crate::bench::follow;
use digitizer_sim::Source;

const TUNED: Adjustments = Adjustments::NONE.with_phase(40);

/// A 262-line arcade board with this line rate.
pub(super) fn arcade(line_hz: u32) -> Timing {
    let h = Axis::new(320, 16, 30, 34, Polarity::Negative);
    Timing::new(
        400 * line_hz,
        h,
        Axis::new(240, 4, 3, 15, Polarity::Negative),
    )
    .unwrap()
}

/// Declares a chip, its driver and a memory, and `$show!`, which follows a source and gives the events.
macro_rules! rig {
    ($config:expr => $chip:ident, $adc:ident, $memory:ident, $show:ident) => {
        let ($chip, mut $memory) = (Chip::new(), Memory::<8>::new());
        let mut $adc = start(&$chip, $config);
        macro_rules! $show {
            ($mode:expr) => {{
                plug(&$chip, $adc.config(), $mode);
                follow!($chip, $adc.poll_with_memory(&Catalogue::ANY, &mut $memory))
            }};
        }
    };
}

#[test]
fn no_picture_is_announced_for_an_unsupported_source() {
    let odd = Timing::new(
        200_000_000,
        DMT_1600X1200_60.horizontal(),
        DMT_1600X1200_60.vertical(),
    )
    .unwrap();
    let only = [CTA_1280X720_60, odd];
    let (chip, mut memory) = (Chip::new(), Memory::<8>::new());
    let mut adc = start(&chip, RGBHV);
    let mut events = Vec::new();
    for mode in only {
        plug(&chip, &RGBHV, mode);
        events = follow!(
            chip,
            adc.poll_with_memory(&Catalogue::new(&only), &mut memory)
        );
        adc.set_adjustments(TUNED).unwrap();
    }
    assert!(
        matches!(events[..], [Event::Unsupported { .. }]),
        "{events:?}"
    );
}

#[test]
fn a_drifting_source_does_not_erase_its_neighbours_entry() {
    rig!(RGBHV => chip, adc, memory, show);
    show!(arcade(15_734));
    adc.set_adjustments(TUNED).unwrap();
    for mode in [
        DMT_800X600_60,
        arcade(15_475),
        arcade(15_500),
        DMT_800X600_60,
        arcade(15_734),
    ] {
        show!(mode);
    }
    assert_eq!((memory.len(), adc.adjustments()), (1, TUNED));
}

#[test]
fn a_chosen_mode_does_not_stay_on_for_another_source() {
    rig!(RGBHV => chip, adc, memory, show);
    show!(machines::SNES_NTSC_512);
    adc.set_mode(&machines::SNES_NTSC_512).unwrap();
    assert_eq!(show!(machines::SNES_NTSC_512), []);
    assert!(matches!(show!(arcade(15_350))[..], [Event::ModeChanged(mode)] if mode.is_fallback()));
}

#[test]
fn a_machines_mode_does_not_stay_on_for_another_machine() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    for console in [machines::NEO_GEO_MVS, machines::SATURN_NTSC_352] {
        plug(&chip, &RGBHV, console);
        follow!(chip, adc.poll_with(&Catalogue::ANY));
    }
    assert!(
        adc.mode()
            .is_some_and(|mode| mode.is_fallback() && mode.v_total() == 263)
    );
}

#[test]
fn a_resampled_fallback_is_a_choice() {
    rig!(RGBHV => chip, adc, memory, show);
    show!(arcade(15_734));
    let chosen = adc.mode().unwrap().resampled(1600).unwrap();
    adc.set_mode(&chosen).unwrap();
    for mode in [arcade(15_734), DMT_800X600_60, arcade(15_734)] {
        show!(mode);
    }
    assert_eq!((adc.mode(), memory.len()), (Some(&chosen), 1));
}

#[test]
fn a_stored_mode_that_the_config_cannot_take_gives_way_and_is_kept() {
    rig!(RGBHV => chip, adc, memory, show);
    let sharp = DMT_800X600_60.resampled(3 * 1056).unwrap();
    show!(DMT_800X600_60);
    adc.set_mode(&sharp).unwrap();
    show!(DMT_640X480_60);
    adc.set_config(super::super::SlowOnly::slow_only(RGBHV))
        .unwrap();
    assert_eq!(show!(DMT_800X600_60), [Event::ModeChanged(DMT_800X600_60)]);
    adc.set_config(RGBHV).unwrap();
    assert_eq!(show!(DMT_800X600_60), [Event::ModeChanged(sharp)]);
}

#[test]
fn an_adjustment_just_before_set_input_is_kept_in_its_own_memory() {
    for has_two in [false, true] {
        rig!(RGBHV => chip, adc, memory, show);
        let mut second = Memory::<8>::new();
        chip.attach(SECOND_PORT, Source::new(DMT_800X600_60, SyncType::Separate));
        show!(DMT_800X600_60);
        adc.set_adjustments(TUNED).unwrap();
        if has_two {
            adc.remember(&mut memory);
        }
        adc.set_input(Input::rgbhv(SECOND_PORT)).unwrap();
        let in_use = if has_two { &mut second } else { &mut memory };
        follow!(chip, adc.poll_with_memory(&Catalogue::ANY, in_use));
        adc.set_input(Input::rgbhv(PORT)).unwrap();
        show!(DMT_800X600_60);
        assert_eq!((adc.adjustments(), second.len()), (TUNED, 0));
    }
}

#[test]
fn a_list_for_another_config_is_refused_or_planned_again() {
    static LIST: ModeList = driver::mode_list!(&RGBHV, &[CTA_1280X720_60]);
    const OTHER_PORT: Config = RGBHV.with_input(Input::rgbhv(SECOND_PORT));
    let plan = |config| <Plan>::new(&config, &CTA_720X480_60).unwrap();
    let chip = Chip::new();
    let mut adc = start(&chip, COMPONENT);
    plug(&chip, &COMPONENT, CTA_1280X720_60);
    follow!(chip, adc.poll_listed(&LIST));
    assert_eq!(
        adc.registers(),
        <Plan>::new(&COMPONENT, &CTA_1280X720_60)
            .unwrap()
            .registers()
    );

    // With no planner linked, only a config with the list's rows will do.
    adc.init_listed(&LIST)
        .and_then(|()| adc.set_plan(&plan(COMPONENT)))
        .unwrap();
    assert!(
        matches!(adc.poll_listed(&LIST), Err(Error::Refused(why)) if why.rule() == Rule::ListConfig)
    );
    adc.set_plan(&plan(OTHER_PORT)).unwrap();
    chip.attach(
        SECOND_PORT,
        Source::new(CTA_1280X720_60, SyncType::Separate),
    );
    assert_eq!(
        follow!(chip, adc.poll_listed(&LIST)),
        [Event::SignalFound(CTA_1280X720_60)]
    );
    assert_eq!(
        adc.registers(),
        <Plan>::new(&OTHER_PORT, &CTA_1280X720_60)
            .unwrap()
            .registers()
    );
}

#[test]
fn an_impossible_line_total_is_refused() {
    for (mode, total) in [
        (DMT_800X600_60, 20_000),
        (DMT_1600X1200_60, 14_000),
        (DMT_800X600_60, i16::MAX),
    ] {
        let chip = Chip::new();
        let mut adc = start(&chip, INTERNAL);
        adc.set_mode(&mode).unwrap();
        assert!(
            adc.set_adjustments(Adjustments::NONE.with_line_total(total))
                .is_err()
        );
        assert_eq!(adc.adjustments(), Adjustments::NONE);
    }
}

#[test]
fn a_phase_in_the_chips_steps_belongs_to_its_source() {
    for (step, by_register) in (0..32).flat_map(|step| [(step, false), (step, true)]) {
        rig!(RGBHV => chip, adc, memory, show);
        let stored = Adjustments::NONE.with_phase(32);
        show!(DMT_800X600_60);
        adc.set_adjustments(stored).unwrap();
        show!(CTA_720X480I_60);
        match by_register {
            true => adc
                .modify(|select: regs::PhaseSelect| select.with_phase(step))
                .unwrap(),
            false => adc.set_phase(step).unwrap(),
        }
        for (mode, expected) in [
            (DMT_800X600_60, stored),
            (CTA_720X480I_60, adc.adjustments()),
        ] {
            show!(mode);
            assert_eq!(adc.adjustments(), expected, "step {step}");
        }
    }
}

#[test]
fn a_visitor_does_not_erase_a_chosen_mode() {
    rig!(RGBHV => chip, adc, memory, show);
    let (chosen, other) = (IBM_640X400_70, DMT_800X600_60);
    // It is 1.2 % faster.
    let faster = Timing::new(25_480_000, chosen.horizontal(), chosen.vertical()).unwrap();
    show!(chosen);
    adc.set_mode(&chosen).unwrap();
    for visitor in [other, faster, other, chosen] {
        show!(visitor);
        adc.remember(&mut memory);
    }
    assert_eq!((memory.len(), adc.mode()), (1, Some(&chosen)));
}
