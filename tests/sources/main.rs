//! Consoles, computers and arcade boards through the real drivers, judged by the pixels.

mod boards;
mod identity;
mod population;

use boards::BOARDS;
use digitizer_timing::{Catalogue, SyncType};
use population::{PUBLISHED, RECALLED, Row, made_up, rows};

/// Prints the figures that the docs quote, and each miss, with `--nocapture`.
fn nineteen_in_twenty_get_their_picture(table: &str, rows: impl Iterator<Item = Row>) {
    let rows: Vec<Row> = rows.collect();
    let mut worst: f64 = 1.0;
    for board in BOARDS {
        let mut rng = fastrand::Rng::with_seed(7002);
        let (mut count, mut good, mut exact) = (0, 0, 0);
        for row in &rows {
            for (timing, sync) in [
                (row.plain(), SyncType::Separate),
                (row.varied(&mut rng), SyncType::Separate),
                (row.varied(&mut rng), SyncType::Composite),
                (row.varied(&mut rng), SyncType::OnGreen),
            ] {
                let outcome = board.bring_up(&Catalogue::ANY, &timing, sync);
                count += 1;
                match outcome.and_then(|outcome| outcome.judge(&timing).map(|()| outcome.mode)) {
                    Ok(mode) => {
                        good += 1;
                        exact += u32::from(mode.h_total() == timing.h_total());
                    }
                    Err(miss) => println!("  {}, {sync:?}: {miss}", row.name),
                }
            }
        }
        println!("{table} on {board:?}: {good} of {count} whole, {exact} with the true total");
        worst = worst.min(f64::from(good) / f64::from(count));
    }
    assert!(worst >= 0.95, "only {worst:.3} of the sources");
}

#[test]
fn the_published_sources_get_their_picture() {
    nineteen_in_twenty_get_their_picture("published", rows(PUBLISHED));
}

#[test]
fn sources_that_the_library_does_not_list_get_their_picture() {
    nineteen_in_twenty_get_their_picture("recalled", rows(RECALLED));
}

#[test]
fn made_up_sources_get_their_picture() {
    nineteen_in_twenty_get_their_picture("made-up", made_up(100));
}
