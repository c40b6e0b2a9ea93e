//! Sources whose counts waver get their picture, and keep it.

use super::driver::{
    Adjustments, Catalogue, Config, Event, Input, Memory, Timing, machines, modes::*,
};
use super::{COMPONENT, Chip, INTERNAL, PORT, RGBHV, start};
use crate::bench::follow;
use digitizer_sim::{Source, Unsteady};

const RGBS: Config = RGBHV.with_input(Input::rgbs(PORT));

fn source(config: &Config, mode: Timing, kinds: &[Unsteady], seed: u32) -> Source {
    // Only a THC7984's input can leave its sync open.
    #[allow(clippy::useless_conversion)]
    let steady = Source::new(mode, Option::from(config.input().sync_type()).unwrap());
    kinds.iter().fold(steady, |source, kind| {
        source.with_unsteady_sync(*kind, seed)
    })
}

/// Checks the picture after 3 s, or 5 with slow polls, and that 30 s more bring no event and change
/// no register.
fn keeps(
    config: Config,
    catalogue: &Catalogue,
    mode: Timing,
    kinds: &[Unsteady],
    seed: u32,
    interval: u8,
) {
    let chip = Chip::new();
    let mut adc = start(&chip, config.with_poll_interval(interval));
    chip.attach(PORT, source(&config, mode, kinds, seed));
    let case = format!(
        "{mode}, {kinds:?}, seed {seed}, {interval} ms, {:?}",
        config.input()
    );
    let settling = if interval > 50 { 5 } else { 3 };
    let (began, mut last) = (chip.elapsed_micros(), None);
    while chip.elapsed_micros() - began < settling * 1_000_000 {
        last = adc.poll_with(catalogue).unwrap().or(last);
        chip.advance_ms(interval.into());
    }
    let Some(Event::SignalFound(set) | Event::ModeChanged(set)) = last else {
        panic!("{case}: {last:?}")
    };
    assert_eq!(set.is_interlaced(), mode.is_interlaced(), "{case}");
    assert!(
        set.v_total().abs_diff(mode.v_total()) <= 11,
        "{case}: {set:?}"
    );
    let registers = adc.registers().to_vec();
    while chip.elapsed_micros() - began < (settling + 30) * 1_000_000 {
        assert_eq!(adc.poll_with(catalogue), Ok(None), "{case}");
        assert_eq!(adc.registers(), registers, "{case}");
        chip.advance_ms(interval.into());
    }
}

const SOURCES: [(Config, Timing); 8] = [
    (COMPONENT, CTA_720X480I_60),
    (COMPONENT, CTA_720X576I_50),
    (RGBS, machines::NEO_GEO_MVS),
    (RGBS, machines::SNES_PAL),
    (COMPONENT, CTA_720X480_60),
    (COMPONENT, CTA_1920X1080I_50),
    (RGBHV, DMT_640X480_60),
    (RGBHV, DMT_1024X768_60),
];

#[test]
fn each_has_its_picture_within_three_seconds_and_keeps_it() {
    let mut intervals = [25, 5, 25, 50, 10, 25, 100].into_iter().cycle();
    let singly = Unsteady::ALL.iter().map(std::slice::from_ref);
    let tape = [
        Unsteady::LinesWander,
        Unsteady::LongLine,
        Unsteady::VsyncWidth,
        Unsteady::WrongScan,
    ];
    for kinds in singly.chain([&tape[..]]) {
        for (seed, (config, mode)) in (0..2).flat_map(|seed| SOURCES.map(|source| (seed, source))) {
            for config in [
                config,
                INTERNAL
                    .with_input(config.input())
                    .with_output(config.output()),
            ] {
                for catalogue in [Catalogue::STANDARD, Catalogue::ANY] {
                    let interval = intervals.next().unwrap();
                    // Polls that keep step with two counts in turn see one of them for seconds on
                    // end, and several kinds at once take more readings than slow polls give in 3 s.
                    let needs_fast_polls = kinds == [Unsteady::LinesInTurn] || kinds.len() > 1;
                    let interval = if needs_fast_polls {
                        interval.min(25)
                    } else {
                        interval
                    };
                    keeps(config, &catalogue, mode, kinds, seed, interval);
                }
            }
        }
    }
}

#[test]
fn a_standard_source_gets_its_own_mode() {
    for (kind, seed) in Unsteady::ALL
        .iter()
        .flat_map(|kind| (0..8).map(move |seed| (*kind, seed)))
    {
        for catalogue in [Catalogue::STANDARD, Catalogue::ANY] {
            let chip = Chip::new();
            let mut adc = start(&chip, RGBHV);
            chip.attach(PORT, source(&RGBHV, DMT_800X600_60, &[kind], seed));
            follow!(chip, adc.poll_with(&catalogue));
            follow!(chip, adc.poll_with(&catalogue));
            assert_eq!(adc.mode(), Some(&DMT_800X600_60), "{kind:?}, seed {seed}");
        }
    }
}

#[test]
fn a_long_pulse_does_not_send_the_separator_to_and_fro() {
    let arcade = "6.144 256 272 348 384 224 240 243 264".parse().unwrap();
    for config in [RGBS, INTERNAL.with_input(RGBS.input())] {
        for (catalogue, interval) in [
            (Catalogue::STANDARD, 25),
            (Catalogue::STANDARD, 5),
            (Catalogue::ANY, 25),
        ] {
            keeps(config, &catalogue, arcade, &[], 0, interval);
        }
    }
}

#[test]
fn the_driver_names_what_wavers_until_a_steady_source_comes() {
    for (kind, name) in [
        (Unsteady::LinesFlip, "nothing"),
        (Unsteady::LinesWander, "the line count"),
        (Unsteady::VsyncWidth, "VSYNC's width"),
        (Unsteady::WrongScan, "the scan"),
    ] {
        let chip = Chip::new();
        let mut adc = start(&chip, RGBHV);
        chip.attach(PORT, source(&RGBHV, DMT_1024X768_60, &[kind], 1));
        follow!(chip, adc.poll());
        assert_eq!(adc.wavering().to_string(), name);
        chip.attach(PORT, source(&RGBHV, DMT_800X600_60, &[], 0));
        assert_eq!(
            follow!(chip, adc.poll()),
            [Event::ModeChanged(DMT_800X600_60)]
        );
        assert!(!adc.wavering().any());
    }
}

#[test]
fn a_change_in_the_wavering_count_alone_is_followed_within_three_seconds() {
    for seed in 0..8 {
        let chip = Chip::new();
        let mut adc = start(&chip, RGBHV);
        chip.attach(
            PORT,
            source(&RGBHV, CTA_720X480I_60, &[Unsteady::WrongScan], seed),
        );
        follow!(chip, adc.poll());
        chip.attach(PORT, source(&RGBHV, CTA_720X240_60, &[], 0));
        let events = [follow!(chip, adc.poll()), follow!(chip, adc.poll())].concat();
        assert_eq!(events, [Event::ModeChanged(CTA_720X240_60)], "seed {seed}");
    }
}

#[test]
fn detect_waits_for_a_survey_once_the_line_count_has_stepped() {
    for kind in [Unsteady::LinesAtRandom, Unsteady::LinesWander] {
        let is_right = |seed: &u32| {
            let chip = Chip::new();
            let mut adc = start(&chip, RGBHV);
            chip.attach(PORT, source(&RGBHV, DMT_1024X768_60, &[kind], *seed));
            let found = adc.detect(&mut chip.delay(), 2000);
            found.is_ok_and(|found| *found.best() == DMT_1024X768_60)
        };
        // One time in eight, the first three readings all have the stray lines.
        let right = (0..200).filter(is_right).count();
        assert!(right >= 160, "{kind:?}: {right} of 200");
    }
}

#[test]
fn it_is_detected_and_finds_its_settings_again() {
    let moved = Adjustments::NONE.with_position(3, 0);
    for &kind in Unsteady::ALL {
        let mut memory = Memory::<4>::new();
        for seed in 0..6 {
            let chip = Chip::new();
            let mut adc = start(&chip, RGBHV);
            chip.attach(PORT, source(&RGBHV, DMT_1024X768_60, &[kind], seed));
            assert!(
                adc.measure(&mut chip.delay(), 2000).is_ok(),
                "{kind:?}, seed {seed}"
            );
            for _ in 0..2 {
                follow!(chip, adc.poll_with_memory(&Catalogue::ANY, &mut memory));
            }
            if seed == 0 {
                adc.set_adjustments(moved).unwrap();
                follow!(chip, adc.poll_with_memory(&Catalogue::ANY, &mut memory));
            }
            assert_eq!(
                (adc.adjustments(), memory.len()),
                (moved, 1),
                "{kind:?}, seed {seed}"
            );
        }
    }
}
