//! Which sources the catalogue for any source names, and which it does not.

use crate::boards::{BOARDS, Board};
use crate::population::{PUBLISHED, RECALLED, row, rows};
use digitizer_timing::{Axis, Catalogue, Polarity, SyncType, Timing, machines, modes};

fn found(board: Board, catalogue: &Catalogue<'_>, source: &Timing) -> Timing {
    let outcome = board.bring_up(catalogue, source, SyncType::Separate);
    outcome
        .unwrap_or_else(|error| panic!("{source} on {board:?}: {error}"))
        .mode
}

#[test]
fn the_machines_are_the_whole_published_rows() {
    let whole: Vec<_> = rows(PUBLISHED).filter(|row| row.is_whole()).collect();
    assert_eq!((whole.len(), machines::ALL.len()), (40, 40));
    for row in whole {
        let machine = machines::find(&row.name.to_uppercase()).unwrap();
        assert_eq!(machine.timing, row.plain(), "{}", row.name);
        assert_eq!(machines::with_timing(&machine.timing), Some(machine));
    }
    for (alias, name) in machines::ALIASES {
        assert_eq!(machines::find(alias).unwrap().name, *name);
    }
}

#[test]
fn a_machine_whose_sync_is_its_own_is_named_whatever_its_polarities() {
    let on_every_board = [
        "gamecube-game-boy-interface-360p",
        "nec-pc-98-24-khz",
        "x68000-31-khz-768",
        "fm-towns-24-khz",
        "macintosh-512x384",
        "macintosh-640x870",
        "macintosh-1152x870",
        "amiga-dblpal",
        "amiga-euro72",
        "amiga-super72",
        "sun-1152x900-at-66-hz",
        "sun-1152x900-at-76-hz",
        "sgi-1280x1024-at-50-hz",
        "sgi-1024x768-stereo",
        "sgi-1920x1080-at-60-hz",
    ];
    let at_15_khz = [
        "snes-pal",
        "mega-drive-pal-320",
        "playstation-pal-320",
        "nintendo-64-ntsc",
        "neo-geo-mvs",
        "neo-geo-aes",
        "x68000-15-khz-512",
        "amiga-pal-laced",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for board in BOARDS {
        for name in on_every_board.iter().chain(&at_15_khz) {
            let expected = on_every_board.contains(name) || board == Board::Tvp7002;
            for _ in 0..4 {
                let mode = found(board, &Catalogue::ANY, &row(name).varied(&mut rng));
                let named = machines::with_timing(&mode).map(|machine| machine.name);
                assert_eq!(
                    named,
                    expected.then_some(*name),
                    "{name} on {board:?} is {mode}"
                );
            }
        }
    }
}

#[test]
fn any_machine_wins_when_it_is_preferred() {
    let mut rng = fastrand::Rng::with_seed(2);
    for machine in machines::ALL {
        let preferred = [machine.timing];
        let catalogue = Catalogue::ANY.with_preferred(&preferred);
        for board in BOARDS {
            let source = row(machine.name).varied(&mut rng);
            let outcome = board
                .bring_up(&catalogue, &source, SyncType::Separate)
                .unwrap();
            assert_eq!(
                outcome.mode, machine.timing,
                "{} on {board:?}",
                machine.name
            );
            assert_eq!(
                outcome.judge(&source),
                Ok(()),
                "{} on {board:?}",
                machine.name
            );
        }
    }
}

#[test]
fn a_standard_mode_above_15_khz_is_what_the_standard_catalogue_makes_of_it() {
    for mode in modes::ALL
        .iter()
        .filter(|mode| mode.line_rate_hz() > 17_000)
    {
        for board in BOARDS {
            let [any, standard] = [Catalogue::ANY, Catalogue::STANDARD]
                .map(|catalogue| found(board, &catalogue, mode));
            assert_eq!(any, standard, "{mode} on {board:?}");
        }
    }
}

#[test]
fn television_is_sampled_densely() {
    for board in BOARDS {
        for (mode, name, total, vic) in [
            (modes::CTA_720X480I_60, "720x480i@60", 1716, 6),
            (modes::CTA_720X576I_50, "720x576i@50", 1728, 21),
        ] {
            let twice = found(board, &Catalogue::ANY, &mode);
            assert_eq!(
                (
                    twice.to_string().as_str(),
                    twice.h_total(),
                    modes::vic(&twice)
                ),
                (name, total, Some(vic))
            );
            assert_eq!(
                found(board, &Catalogue::ANY.with_preferred(&[mode]), &mode),
                mode
            );
            assert!(found(board, &Catalogue::ANY.with_vetoed(&[mode]), &mode).is_fallback());
        }
        for mode in [modes::CTA_720X240_60, modes::CTA_720X288_50] {
            let dense = found(board, &Catalogue::ANY, &mode);
            assert!(dense.is_fallback() && dense.h_total() >= 1820, "{dense:?}");
        }
    }
}

#[test]
fn a_dreamcast_gets_858_samples_on_either_reference() {
    let dreamcast = Timing::new(
        27_000_000,
        Axis::new(640, 59, 64, 95, Polarity::Negative),
        Axis::new(480, 9, 3, 33, Polarity::Negative),
    )
    .unwrap();
    // Real chips' references have been measured at 6.35 to 6.52 MHz. Under 6.3 MHz, every count is
    // also that of Apple's 640x480@67 on a fast reference.
    let internal = [6_300, 6_350, 6_500, 6_950].map(Board::Tvp7002Internal);
    for board in internal.into_iter().chain([Board::Tvp7002]) {
        for catalogue in [Catalogue::STANDARD, Catalogue::ANY] {
            assert_eq!(
                found(board, &catalogue, &dreamcast).h_total(),
                858,
                "{board:?}"
            );
        }
    }
    // A THC7984 does not measure HSYNC, and so has only a VSYNC that is neither mode's.
    assert!(found(Board::Thc7984, &Catalogue::ANY, &dreamcast).is_fallback());
}

/// Prints the figure that the docs quote, with `--nocapture`.
#[test]
fn a_machine_is_seldom_given_a_formulas_timing() {
    let catalogue = Catalogue::STANDARD.with_inference();
    let (mut count, mut invented) = (0, 0);
    for board in BOARDS {
        for row in rows(PUBLISHED).chain(rows(RECALLED)) {
            for sync in [SyncType::Separate, SyncType::Composite] {
                let mode = board
                    .bring_up(&catalogue, &row.plain(), sync)
                    .map(|outcome| outcome.mode);
                count += 1;
                if let Some(mode) = mode.ok().filter(|mode| modes::standard_of(mode).is_none()) {
                    println!("  {} on {board:?}, {sync:?}: {mode}", row.name);
                    // Polarities rule a formula out, but for a 24 kHz monitor, which has no choice.
                    let is_24_khz = (23_000..27_000).contains(&mode.line_rate_hz());
                    assert!(
                        sync == SyncType::Composite || is_24_khz,
                        "{} is {mode}",
                        row.name
                    );
                    invented += 1;
                }
            }
        }
    }
    println!("{invented} of {count} are given a formula's timing");
    assert!(invented * 50 <= count);
}
