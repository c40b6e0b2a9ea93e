//! How often the analysis is right, over real sources and the PC modes.

use super::model::{Cable, Raster, Signal, Verdict, judge};
use super::pictures::{Kind, Picture};
use crate::Budgets;
use digitizer_capture::Analysis;
use digitizer_timing::{Timing, machines, modes};
use fastrand::Rng;

const FASTEST_HZ: u32 = 110_000_000;

/// Machines whose porches are not published, and which no catalogue knows: the clock in Hz, then
/// the width and the total of a line and of a frame. The figures are MAME's (the first eight),
/// and RGBtoHDMI's.
const UNLISTED: [(u32, [u16; 4]); 19] = [
    (7_159_090, [320, 454, 224, 263]),
    (6_293_700, [320, 400, 224, 262]),
    (16_000_000, [512, 674, 400, 433]),
    (6_144_000, [288, 384, 224, 264]),
    (7_159_090, [336, 456, 240, 262]),
    (7_000_000, [320, 450, 240, 282]),
    (7_159_090, [320, 448, 240, 296]),
    (25_000_000, [592, 816, 384, 408]),
    (16_257_000, [720, 882, 350, 370]),
    (16_257_000, [640, 744, 350, 365]),
    (14_318_180, [640, 896, 200, 260]),
    (28_636_362, [640, 912, 480, 526]),
    (32_150_436, [640, 896, 402, 501]),
    (7_093_800, [272, 456, 208, 311]),
    (8_867_200, [328, 568, 208, 312]),
    (15_667_200, [512, 704, 342, 370]),
    (16_000_000, [664, 800, 260, 333]),
    (16_667_000, [640, 864, 400, 421]),
    (14_745_600, [640, 840, 336, 350]),
];

fn population(known: &[Timing]) -> Vec<Raster> {
    let is_television = |mode: &Timing| modes::vic(mode).is_some_and(|vic| vic > 1);
    let listed = known.iter().filter(|mode| {
        !mode.is_interlaced()
            && !is_television(mode)
            && mode.pixel_hz() / u32::from(mode.clocks_per_pixel()) <= FASTEST_HZ
    });
    let unlisted = UNLISTED.map(|(hz, [width, total, height, lines])| Raster {
        line_hz: f64::from(hz) / f64::from(total),
        total: total.into(),
        lines,
        window: [
            (total - width) * 3 / 4,
            (lines - height) * 3 / 4,
            width,
            height,
        ],
    });
    listed.map(Raster::of).chain(unlisted).collect()
}

/// The ways of capturing.
const WAYS: [&str; 3] = ["search", "two frames", "one frame"];

fn analyse(signal: &Signal, known: &[Timing], rng: &mut Rng) -> [Analysis; 3] {
    let total = signal.raster.total;
    let frames = [(); 2].map(|()| signal.capture((total * (1.05 + rng.f64() * 2.15)) as u16, rng));
    // The guess is as far off as that of a mode with the same sync can be.
    let guess = (total * (0.75 + rng.f64() * 0.75)) as u16;
    [
        signal.search(guess, known, rng),
        Analysis::of(&frames, known),
        Analysis::of(&frames[..1], known),
    ]
}

/// For each way, how many sources were right, untold and wrong. They show these kinds in turn.
fn tally(rasters: &[Raster], kinds: &[Kind], known: &[Timing]) -> [[u64; 3]; 3] {
    let mut counts = [[0; 3]; 3];
    for (index, (&raster, &kind)) in (0..).zip(rasters.iter().zip(kinds.iter().cycle())) {
        let mut rng = Rng::with_seed(index * 64 + kind as u64);
        let picture = Picture::new(kind, raster.window[2], raster.window[3], &mut rng);
        let cable = Cable::random([1.0 / 3.0, 0.5, 0.7][rng.usize(..3)], &mut rng);
        let analyses = analyse(
            &Signal {
                raster,
                cable,
                picture: &picture,
            },
            known,
            &mut rng,
        );
        for (found, counts) in analyses.iter().zip(&mut counts) {
            counts[judge(found, &raster) as usize] += 1;
        }
    }
    counts
}

pub fn report(budgets: &mut Budgets) {
    let known: Vec<Timing> = modes::ALL
        .into_iter()
        .chain(machines::ALL.iter().map(|machine| machine.timing))
        .collect();
    let all = population(&known);
    let (listed, unlisted) = all.split_at(all.len() - UNLISTED.len());
    let rows: [(&str, &[Raster], &[Kind]); 6] = [
        ("text", &all, &[Kind::Text]),
        ("desktop", &all, &[Kind::Desktop]),
        ("tiles", &all, &[Kind::Tiles]),
        ("doubled tiles, known mode", listed, &[Kind::Doubled]),
        ("doubled tiles, unknown mode", unlisted, &[Kind::Doubled]),
        (
            "flat, dark, photograph or bars",
            &all,
            &[Kind::Flat, Kind::Dark, Kind::Photograph, Kind::Bars],
        ),
    ];
    let tallies = std::thread::scope(|scope| {
        let known = &known;
        rows.map(|(_, rasters, kinds)| scope.spawn(move || tally(rasters, kinds, known)))
            .map(|thread| thread.join().unwrap())
    });

    println!(
        "\nAuto-adjust on {} sources, as right / cannot tell / wrong\n",
        all.len()
    );
    println!(
        "| Picture | {} |\n| --- | --- | --- | --- |",
        WAYS.join(" | ")
    );
    for ((name, ..), tally) in rows.into_iter().zip(tallies) {
        let cells = tally.map(|[right, untold, wrong]| format!("{right} / {untold} / {wrong}"));
        println!("| {name} | {} |", cells.join(" | "));
    }
    for (index, way) in WAYS.into_iter().enumerate() {
        let count = |rows: &[[[u64; 3]; 3]], verdict: Verdict| {
            rows.iter()
                .map(|tally| tally[index][verdict as usize])
                .sum()
        };
        // The last two rows do not show the total.
        budgets.check(
            &format!("auto-adjust {way} cannot tell"),
            count(&tallies[..4], Verdict::Untold),
        );
        budgets.check(
            &format!("auto-adjust {way} wrong"),
            count(&tallies, Verdict::Wrong),
        );
    }
}
