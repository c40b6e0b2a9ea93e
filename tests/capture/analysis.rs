//! `digitizer-capture` against the model. The benchmark has the rates over all the sources.

use crate::model::{Cable, Raster, Signal, Verdict, judge};
use crate::pictures::{Kind, Picture};
use digitizer_capture::{Analysis, Capture, CaptureError, Doubt, Evidence, Search, Workspace};
use digitizer_timing::{Timing, machines, modes};
use fastrand::Rng;

/// IBM's 640x400 and 720x400, which have the same sync.
const VGA_640: Raster = Raster {
    line_hz: 31_469.0,
    total: 800.0,
    lines: 449,
    window: [144, 37, 640, 400],
};
const VGA_720: Raster = Raster {
    total: 900.0,
    window: [162, 37, 720, 400],
    ..VGA_640
};

/// A console with this total, and a picture that is low, to save time.
fn console(total: f64) -> Raster {
    Raster {
        line_hz: 15_700.0,
        total,
        lines: 120,
        window: [80, 17, 320, 96],
    }
}

fn known() -> Vec<Timing> {
    modes::ALL
        .into_iter()
        .chain(machines::ALL.iter().map(|machine| machine.timing))
        .collect()
}

fn picture(kind: Kind, raster: &Raster, seed: u64) -> Picture {
    Picture::new(
        kind,
        raster.window[2],
        raster.window[3],
        &mut Rng::with_seed(seed),
    )
}

fn captures(raster: Raster, cable: Cable, picture: &Picture, dividers: &[u16]) -> Vec<Evidence> {
    let (signal, mut rng) = (
        Signal {
            raster,
            cable,
            picture,
        },
        Rng::with_seed(13),
    );
    dividers
        .iter()
        .map(|divider| signal.capture(*divider, &mut rng))
        .collect()
}

fn analyse(raster: Raster, kind: Kind, dividers: &[u16]) -> Analysis {
    Analysis::of(
        &captures(raster, Cable::GOOD, &picture(kind, &raster, 1), dividers),
        &known(),
    )
}

#[track_caller]
fn assert_right(found: &Analysis, raster: &Raster) {
    assert_eq!(
        judge(found, raster),
        Verdict::Right,
        "{raster:?} gave {found:?}"
    );
}

#[test]
fn text_tells_640_from_720_even_if_one_capture_is_at_either_total() {
    for (raster, dividers) in [
        (VGA_640, [800, 1201]),
        (VGA_720, [800, 1201]),
        (VGA_640, [900, 1039]),
    ] {
        let found = analyse(raster, Kind::Text, &dividers);
        assert_right(&found, &raster);
        assert_eq!(
            Raster::of(found.mode().unwrap()).window[2],
            raster.window[2]
        );
    }
}

#[test]
fn fractional_totals_are_found_with_their_multiples() {
    for (total, clocks) in [(427.5, 2), (426.6, 5), (425.75, 4), (427.0, 1)] {
        let clock = analyse(console(total), Kind::Tiles, &[858, 1111])
            .clock()
            .unwrap();
        assert_eq!(
            (f64::from(clock.total_hundredths), clock.clocks_per_pixel),
            (total * 100.0, Some(clocks))
        );
    }
}

#[test]
fn any_cable_and_any_two_dividers_give_the_truth() {
    let mut rng = Rng::with_seed(2);
    for round in 0..24 {
        let raster = console(420.0 + f64::from(rng.u8(..80)));
        let cable = Cable::random([1.0 / 3.0, 0.5, 0.7, 0.4][round % 4], &mut rng);
        let picture = picture(
            [Kind::Text, Kind::Desktop, Kind::Tiles][round % 3],
            &raster,
            rng.u64(..),
        );
        let dividers =
            [1.1 + rng.f64(), 2.1 + rng.f64() * 1.1].map(|ratio| (raster.total * ratio) as u16);
        assert_right(
            &Analysis::of(&captures(raster, cable, &picture, &dividers), []),
            &raster,
        );
    }
}

#[test]
fn a_search_takes_two_captures_within_its_limits_and_finds_a_total_far_from_the_guess() {
    let raster = console(426.6);
    let picture = picture(Kind::Desktop, &raster, 3);
    let signal = Signal {
        raster,
        cable: Cable::GOOD,
        picture: &picture,
    };
    assert_right(&signal.search(858, &[], &mut Rng::with_seed(3)), &raster);

    for (guess, limits) in [
        (858, 800..=4095),
        (2200, 178..=2444),
        (1650, 200..=1650),
        (300, 1000..=1001),
    ] {
        let mut search = Search::new(guess, 525, limits.clone());
        for _ in 0..2 {
            assert!(limits.contains(&search.next_divider().unwrap()));
            search.add(Evidence::default());
        }
        assert_eq!(
            (search.next_divider(), search.analysis([]).clock()),
            (None, Err(Doubt::FewEdges))
        );
    }
}

#[test]
fn doubled_pixels_give_the_known_mode_that_is_a_multiple() {
    let evidence = captures(
        VGA_640,
        Cable::GOOD,
        &picture(Kind::Doubled, &VGA_640, 4),
        &[1001, 1201],
    );
    let found = Analysis::of(&evidence, &known());
    assert_right(&found, &VGA_640);
    assert_eq!(found.clock().unwrap().repeats, 2);
    assert_eq!(Analysis::of(&evidence, []).clock(), Err(Doubt::Coarse));
}

#[test]
fn one_capture_is_enough_only_if_it_is_well_above_the_total() {
    let raster = console(456.0);
    for divider in [700, 912, 1100, 1368] {
        assert_right(&analyse(raster, Kind::Text, &[divider]), &raster);
    }
    for divider in [420, 456, 470] {
        let Err(Doubt::Ambiguous { divider: next, .. }) =
            analyse(raster, Kind::Text, &[divider]).clock()
        else {
            panic!("{divider} was enough");
        };
        assert_right(&analyse(raster, Kind::Text, &[divider, next]), &raster);
    }
}

#[test]
fn a_picture_without_detail_never_gets_a_wrong_answer() {
    let (raster, mut rng) = (console(456.0), Rng::with_seed(5));
    for kind in [Kind::Flat, Kind::Dark, Kind::Bars] {
        assert_eq!(
            analyse(raster, kind, &[858, 1111]).clock(),
            Err(Doubt::FewEdges),
            "{kind:?}"
        );
    }
    for seed in 0..8 {
        let evidence = captures(
            raster,
            Cable::random(0.5, &mut rng),
            &picture(Kind::Photograph, &raster, seed),
            &[701, 1111],
        );
        for evidence in [&evidence[..1], &evidence[1..], &evidence] {
            assert_ne!(
                judge(&Analysis::of(evidence, []), &raster),
                Verdict::Wrong,
                "{seed}"
            );
        }
    }
    assert_eq!(Analysis::of(&[], []).clock(), Err(Doubt::FewEdges));
}

/// Text on black, in this part of a source's picture.
fn text_at(raster: &Raster, area: [usize; 4]) -> Picture {
    let mut picture = Picture {
        rows: vec![vec![[0; 3]; raster.window[2].into()]; raster.window[3].into()],
    };
    picture.write(area, (8, 8), [200; 3], &mut Rng::with_seed(6));
    picture
}

#[test]
fn something_small_or_moving_on_black_shows_the_total_but_no_window() {
    let raster = console(456.0);
    for areas in [
        [[100, 30, 120, 40]; 2],
        [[0, 0, 280, 80], [30, 10, 280, 80]],
    ] {
        let frames = [0, 1].map(|n| {
            captures(
                raster,
                Cable::GOOD,
                &text_at(&raster, areas[n]),
                &[[858, 1111][n]],
            )[0]
        });
        let found = Analysis::of(&frames, []);
        assert_eq!(
            (found.clock().unwrap().total_hundredths, found.window()),
            (45_600, None)
        );
    }
}

#[test]
fn a_source_that_changes_between_captures_gets_no_total() {
    let frames = [(456.0, 858), (427.0, 1111)].map(|(total, divider)| {
        captures(
            console(total),
            Cable::GOOD,
            &picture(Kind::Tiles, &console(total), 7),
            &[divider],
        )[0]
    });
    assert!(Analysis::of(&frames, []).clock().is_err());
}

#[test]
fn text_with_black_margins_gets_the_window_of_its_mode() {
    let found = Analysis::of(
        &captures(
            VGA_640,
            Cable::GOOD,
            &text_at(&VGA_640, [8, 16, 560, 320]),
            &[1001, 1201],
        ),
        &known(),
    );
    assert_right(&found, &VGA_640);
    assert!(!found.window().unwrap().is_filled);
}

#[test]
fn the_phase_and_the_levels_are_the_cables() {
    let raster = console(456.0);
    let picture = picture(Kind::Desktop, &raster, 8);
    for (delay, phase) in [(-0.25, 64), (0.0, 128), (0.375, 224)] {
        let cable = Cable {
            delay,
            black: 40.0,
            white: 900.0,
            ..Cable::GOOD
        };
        let found = Signal {
            raster,
            cable,
            picture: &picture,
        }
        .search(456, &[], &mut Rng::with_seed(8));
        assert!(
            found.clock().unwrap().phase.abs_diff(phase) <= 8,
            "{found:?}"
        );
        assert_eq!(found.window().unwrap().x, 80);
        let levels = found.levels().unwrap();
        assert!(
            levels.black.iter().all(|black| black.abs_diff(40) <= 1),
            "{levels:?}"
        );
        assert!(
            levels
                .white
                .iter()
                .all(|white| white.unwrap().abs_diff(900) <= 6),
            "{levels:?}"
        );
    }
    assert_eq!(
        analyse(raster, Kind::Dark, &[858]).levels().unwrap().white,
        [None; 3]
    );
}

#[test]
fn lines_that_do_not_fit_are_refused() {
    let mut workspace: Workspace = Workspace::new();
    assert!(size_of_val(&workspace) <= 32 * 1024);
    let refusal = Capture::new(&mut workspace, 4097, 525).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "a line has 4097 samples, and must have 64 to 4096"
    );
    assert_eq!(
        Capture::new(&mut workspace, 800, 0).unwrap_err(),
        CaptureError::Height(0)
    );
    for last in [799, 800] {
        let mut capture = Capture::new(&mut workspace, 800, 525).unwrap();
        capture.push(&[[0u8; 3]; 800]);
        capture.push(&[[0u8; 3]; 800][..last]);
        assert_eq!(
            capture.finish().unwrap_err(),
            CaptureError::Line(last as u16 - 798)
        );
    }
}

#[test]
fn noise_and_extreme_patterns_overflow_nothing_and_tell_no_window() {
    let (mut workspace, mut rng) = (Workspace::<8192>::new(), Rng::with_seed(9));
    for (samples, lines) in [(64, 64), (8192, 64), (100, 8192), (1500, 256)] {
        for pattern in 0..4 {
            let mut capture = Capture::new(&mut workspace, samples, lines).unwrap();
            while let Some(y) = capture.next_line() {
                let code = |x: u16| match pattern {
                    _ if y == 0 => 0,
                    0 => rng.u16(..),
                    1 => x % 2 * 1023,
                    2 => x / 3 % 2 * 1023,
                    _ => 1023,
                };
                capture.push(
                    &(0..samples)
                        .map(code)
                        .map(|code| [code; 3])
                        .collect::<Vec<_>>(),
                );
            }
            assert_eq!(
                Analysis::of(&[capture.finish().unwrap()], &modes::ALL).window(),
                None
            );
        }
    }
}

#[test]
fn bent_top_lines_change_neither_the_total_nor_the_window() {
    let raster = Raster {
        lines: 262,
        window: [80, 19, 320, 224],
        ..console(456.0)
    };
    for (seed, bend) in (0..).zip([-3.0, -1.5, -0.5, 0.5, 1.0, 2.0, 3.0]) {
        for kind in [Kind::Desktop, Kind::Tiles] {
            let (cable, picture) = (
                Cable {
                    bend,
                    ..Cable::GOOD
                },
                &picture(kind, &raster, seed),
            );
            let found = Signal {
                raster,
                cable,
                picture,
            }
            .search(858, &[], &mut Rng::with_seed(seed));
            assert_right(&found, &raster);
        }
    }
}

#[test]
fn a_drifting_phase_still_gives_the_known_modes_total() {
    let raster = Raster::of(&machines::NEO_GEO_MVS);
    for drift in [-0.3, 0.15, 0.3] {
        let (cable, picture) = (
            Cable {
                drift,
                ..Cable::GOOD
            },
            &picture(Kind::Tiles, &raster, 1),
        );
        let found = Signal {
            raster,
            cable,
            picture,
        }
        .search(858, &known(), &mut Rng::with_seed(1));
        assert_eq!(found.clock().unwrap().total_hundredths, 38_400);
        assert_right(&found, &raster);
    }
}

#[test]
fn a_search_advises_no_divider_past_its_limit() {
    let raster = console(456.0);
    let mut search = Search::new(456, raster.lines, 200..=470);
    search.add(
        captures(
            raster,
            Cable::GOOD,
            &picture(Kind::Text, &raster, 1),
            &[470],
        )[0],
    );
    assert_eq!(search.analysis([]).clock(), Err(Doubt::TooFast));
}
