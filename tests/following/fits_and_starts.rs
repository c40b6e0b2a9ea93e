//! Unsteadiness that comes and goes: bursts, a pause and slow drift.

use super::driver::{Catalogue, Config, Memory, Timing, machines::*, modes::*};
use super::rig::{Rig, rough, steady, with_lines};
use super::{Chip, INTERNAL, PORT, RGBHV};
use digitizer_sim::{Source, Unsteady};

const SOURCES: [Timing; 7] = [
    NES_NTSC,
    NEO_GEO_MVS,
    CTA_720X480I_60,
    CTA_720X576I_50,
    CTA_720X480_60,
    DMT_640X480_60,
    DMT_800X600_60,
];

fn rig<'a>(chip: &'a Chip, config: Config, catalogue: Catalogue<'static>) -> Rig<'a> {
    let mut rig = Rig::new(chip, config, Memory::new());
    rig.monitor = rig.monitor.with_catalogue(catalogue);
    rig
}

/// Polls for so long by the simulator's clock, which counts the time on the bus too.
fn run_for(rig: &mut Rig, ms: u64) {
    let end = rig.chip.elapsed_micros() + 1000 * ms;
    while rig.chip.elapsed_micros() + 28_000 < end {
        rig.run(25);
    }
}

fn any_source(rng: &mut fastrand::Rng, mode: Timing) -> Source {
    let kinds = (0..rng.u8(..3)).map(|_| *rng.choice(Unsteady::ALL).unwrap());
    let kinds: Vec<_> = kinds.collect();
    let add = |source: Source, kind: &Unsteady| source.with_unsteady_sync(*kind, rng.u32(..));
    kinds.iter().fold(steady(mode), add)
}

/// The same source, with its unsteadiness coming and going.
fn fitful(rng: &mut fastrand::Rng, source: Source, now_ms: u32) -> Source {
    match rng.u8(..4) {
        0 => source.with_bursts(rng.u32(100..1500), rng.u32(1500..4000)),
        1 => source.with_pause(now_ms + rng.u32(..2) * 1500..u32::MAX, rng.i8(-4..=4)),
        2 => source.with_drift(rng.u8(..40), rng.u32(4000..40_000)),
        _ => source,
    }
}

/// No source is unplugged, since that would end every belief.
#[test]
fn no_belief_outlives_the_evidence_against_it() {
    for seed in 0..1500 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let config = rng.choice([RGBHV, INTERNAL]).unwrap();
        let catalogue = rng.choice([Catalogue::STANDARD, Catalogue::ANY]).unwrap();
        let (chip, fresh_chip) = (Chip::new(), Chip::new());
        let mut used = rig(&chip, config, catalogue);
        let mut mode = rng.choice(SOURCES).unwrap();
        for _ in 0..rng.u8(1..4) {
            let source = any_source(&mut rng, mode);
            let now_ms = (chip.elapsed_micros() / 1000) as u32;
            chip.attach(PORT, fitful(&mut rng, source, now_ms));
            used.run(rng.u32(200..5000));
            if rng.u8(..3) == 0 {
                mode = rng.choice(SOURCES).unwrap();
            }
        }

        let kind = rng.choice(Unsteady::ALL).filter(|_| rng.bool());
        let last = kind.map_or(steady(mode), |kind| rough(mode, *kind, rng.u32(..)));
        let [found, expected] = [used, rig(&fresh_chip, config, catalogue)].map(|mut rig| {
            rig.chip.attach(PORT, last);
            run_for(&mut rig, 3000);
            rig.monitor.picture().and(rig.monitor.driver().mode().copied())
        });
        // A fallback has the counts that it was made from, and a wavering source has many.
        let most_lines = if kind.is_some() { 9 } else { 0 };
        let has_its_frame = |found: Timing| {
            found.is_interlaced() == mode.is_interlaced()
                && found.v_total().abs_diff(mode.v_total()) <= most_lines
        };
        assert!(
            expected.is_none() || found == expected || found.is_some_and(has_its_frame),
            "seed {seed}: {found:?} for {mode}, {kind:?}"
        );
    }
}

#[test]
fn a_tape_that_starts_paused_has_its_picture_within_three_seconds_of_playing() {
    for (seed, more_lines) in (0..12).flat_map(|seed| [-4, -2, 2, 3].map(|lines| (seed, lines))) {
        for (catalogue, width) in [(Catalogue::STANDARD, 720), (Catalogue::ANY, 1440)] {
            let chip = Chip::new();
            let mut rig = rig(&chip, RGBHV, catalogue);
            let tape = rough(CTA_720X480I_60, Unsteady::LinesWander, seed);
            chip.attach(PORT, tape.with_pause(0..2000, more_lines));
            run_for(&mut rig, 5000);
            let mode = rig.monitor.picture().and(rig.monitor.driver().mode());
            let found = mode.map(|mode| (mode.horizontal().active, mode.v_total()));
            assert_eq!(found, Some((width, 525)), "seed {seed}, {more_lines} lines");
        }
    }
}

/// The first survey of each has readings that are not the source's.
#[test]
fn a_stray_count_in_the_first_survey_is_dropped() {
    for (kind, seed) in [Unsteady::LinesWander, Unsteady::LinesAtRandom].into_iter().flat_map(|kind| (0..8).map(move |seed| (kind, seed))) {
        let chip = Chip::new();
        let mut rig = rig(&chip, RGBHV, Catalogue::ANY);
        chip.attach(PORT, steady(with_lines(290)));
        rig.run(400);
        chip.attach(PORT, rough(with_lines(264), kind, seed));
        run_for(&mut rig, 3000);
        let lines = rig.monitor.picture().unwrap().lines;
        assert!((261..=273).contains(&lines), "{kind:?}, seed {seed}: {lines}");
    }
}

fn every_kind() -> impl Iterator<Item = (Unsteady, u32)> {
    let seeded = |kind: &Unsteady| [0, 1].map(|seed| (*kind, seed));
    Unsteady::ALL.iter().flat_map(seeded)
}

#[test]
fn later_bursts_change_nothing() {
    for (kind, seed) in every_kind() {
        for mode in [CTA_720X576I_50, DMT_800X600_60, NES_NTSC] {
            let chip = Chip::new();
            let mut rig = rig(&chip, RGBHV, Catalogue::ANY);
            chip.attach(PORT, rough(mode, kind, seed).with_bursts(500, 4000));
            rig.run(10_000);
            assert!(rig.monitor.picture().is_some());
            assert_eq!(rig.run(30_000), [], "{mode}, {kind:?}, seed {seed}");
        }
    }
}

#[test]
fn slow_drift_changes_nothing_once_it_has_been_seen() {
    for (kind, seed) in every_kind() {
        for mode in [CTA_720X576I_50, DMT_800X600_60, NES_NTSC] {
            let chip = Chip::new();
            let mut rig = rig(&chip, RGBHV, Catalogue::ANY);
            chip.attach(PORT, rough(mode, kind, seed).with_drift(4, 40_000));
            rig.run(30_000);
            assert!(rig.monitor.picture().is_some());
            assert_eq!(rig.run(40_000), [], "{mode}, {kind:?}, seed {seed}");
        }
    }
}

#[test]
fn wavering_is_named_for_as_long_as_it_lasts() {
    let chip = Chip::new();
    let mut rig = rig(&chip, RGBHV, Catalogue::ANY);
    let tape = rough(CTA_720X480I_60, Unsteady::LinesWander, 1);
    chip.attach(PORT, tape.with_pause(4000..8000, 0));
    for wavers in [true, false, true] {
        run_for(&mut rig, 3900);
        assert_eq!(rig.monitor.driver().wavering().lines, wavers);
    }
}

/// The simulator's own figures, as the chip's counters give them.
#[test]
fn the_simulator_bursts_pauses_and_drifts_as_it_is_told() {
    let counts = |source: Source, at_ms: u32| {
        let chip = Chip::new();
        let mut adc = super::start(&chip, super::rig::RGBS);
        chip.attach(PORT, source);
        chip.advance_ms(at_ms - 100);
        adc.measure(&mut chip.delay(), 2000).unwrap()
    };
    let source = rough(DMT_640X480_60, Unsteady::LinesAtRandom, 0);
    assert_ne!(counts(source.with_bursts(4000, 9000), 1100).lines(), 525);
    assert_eq!(counts(source.with_bursts(1000, 9000), 1100).lines(), 525);
    assert_eq!(counts(source.with_pause(2000..5000, -2), 2100).lines(), 523);
    // A line of 31,469 Hz is 3 % longer after a quarter of the period, and 3 % shorter after three.
    for (at_ms, hz) in [(100_000, 30_552), (300_000, 32_442)] {
        let measured = counts(steady(DMT_640X480_60).with_drift(30, 400_000), at_ms);
        assert!(measured.line_rate_hz().unwrap().abs_diff(hz) < 50, "{measured}");
    }
}
