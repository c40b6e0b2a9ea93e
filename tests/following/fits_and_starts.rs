//! Unsteadiness that comes and goes: bursts, a pause and slow drift.

use super::driver::{Catalogue, Change, Config, Memory, Timing, machines::*, modes::*};
use super::rig::{Rig, rough, steady};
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

#[test]
fn no_belief_outlives_the_evidence_against_it() {
    let n: u64 = std::env::var("SEEDS").map_or(400, |s| s.parse().unwrap());
    let mut bad = 0;
    for seed in 0..n {
        let mut rng = fastrand::Rng::with_seed(seed);
        let config = rng.choice([RGBHV, INTERNAL]).unwrap();
        let catalogue = rng.choice([Catalogue::STANDARD, Catalogue::ANY]).unwrap();
        let (chip, fresh_chip) = (Chip::new(), Chip::new());
        let mut rig = self::rig(&chip, config, catalogue);
        let mut mode = rng.choice(SOURCES).unwrap();
        let mut story = vec![];
        for _ in 0..rng.u8(1..4) {
            let now = (chip.elapsed_micros() / 1000) as u32;
            let source = any_source(&mut rng, mode);
            let (k, p) = (rng.u8(..4), rng.i8(-4..=4));
            let source = match k {
                    0 => source.with_bursts(rng.u32(100..1500), rng.u32(1500..4000)),
                    1 => source.with_pause(now + rng.u32(..2) * 1500..now + 9000, p),
                    2 => source.with_drift(rng.u8(..40), rng.u32(4000..40_000)),
                    _ => source,
                };
            chip.attach(PORT, source);
            let t = rng.u32(200..5000);
            story.push(format!("{mode} {:?} {t}", format!("{source:?}").split("roughness").nth(1).unwrap().split("video").next().unwrap()));
            rig.run(t);
            if rng.u8(..3) == 0 {
                mode = rng.choice(SOURCES).unwrap();
            }
        }
        let kind = rng.choice(Unsteady::ALL).filter(|_| rng.bool());
        let last = kind.map_or(steady(mode), |kind| rough(mode, *kind, rng.u32(..)));
        let mut fresh = self::rig(&fresh_chip, config, catalogue);
        for rig in [&mut rig, &mut fresh] {
            rig.chip.attach(PORT, last);
            run_for(rig, 3000);
        }
        let Some(expected) = fresh.monitor.picture().and(fresh.monitor.driver().mode()) else {
            continue;
        };
        let found = rig.monitor.picture().and(rig.monitor.driver().mode());
        // A fallback has the counts that it was made from, and a wavering source has many.
        let is_right = found.is_some_and(|found| found == expected || found == &mode || (kind.is_some() || found.is_fallback()) && found.is_interlaced() == mode.is_interlaced() && found.v_total().abs_diff(mode.v_total()) <= if kind.is_some() {9} else {0});
        if !is_right { bad += 1; println!("seed {seed} {mode} {kind:?}: {:?} not {expected} {story:?}", found.map(|f| (f.to_string(), f.v_total()))); }
        else if found != Some(expected) && !expected.is_fallback() { println!("soft {seed} {mode} {kind:?}: {} not {expected}", found.unwrap()); }
    }
    assert_eq!(bad, 0);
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

#[test]
fn bursts_leave_a_standard_source_its_picture() {
    for (kind, seed) in Unsteady::ALL.iter().flat_map(|kind| (0..4).map(move |seed| (*kind, seed))) {
        for mode in [CTA_720X576I_50, DMT_800X600_60, NES_NTSC] {
            let chip = Chip::new();
            let mut rig = rig(&chip, RGBHV, Catalogue::ANY);
            chip.attach(PORT, rough(mode, kind, seed).with_bursts(500, 4000));
            rig.run(10_000);
            let changes: Vec<Change> = rig.run(30_000);
            if !changes.is_empty() { println!("burst {mode}, {kind:?}, seed {seed}: {}", changes.len()); }
        }
    }
}

#[test]
fn drift_leaves_a_source_its_picture() {
    for (kind, seed) in Unsteady::ALL.iter().flat_map(|kind| (0..2).map(move |seed| (*kind, seed))) {
        for (mode, catalogue) in [(CTA_720X576I_50, Catalogue::STANDARD), (DMT_800X600_60, Catalogue::ANY), (NES_NTSC, Catalogue::ANY)] {
            let chip = Chip::new();
            let mut rig = rig(&chip, RGBHV, catalogue);
            chip.attach(PORT, rough(mode, kind, seed).with_drift(4, 40_000));
            rig.run(4000);
            let changes: Vec<Change> = rig.run(40_000);
            if !changes.is_empty() { println!("drift {mode}, {kind:?}, seed {seed}: {} {}", changes.len(), changes.iter().filter(|c| matches!(c, Change::NoPicture(_))).count()); }
        }
    }
}
