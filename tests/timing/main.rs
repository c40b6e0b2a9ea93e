//! Timings, modelines, the formulas and identification.

mod fallback;
mod formulas;
mod identify;
mod modelines;
mod names;
mod reports;
mod reshape;
#[path = "../seeded.rs"]
mod seeded;

use digitizer_timing::{Axis, Polarity, Timing, TimingError, modes};

fn rows(csv: &str) -> impl Iterator<Item = Vec<&str>> {
    csv.lines().skip(1).map(|line| line.split(',').collect())
}

#[test]
fn the_catalogue_is_the_published_figures() {
    let published: Vec<_> = rows(include_str!("../data/modes.csv")).collect();
    assert_eq!(published.len(), modes::ALL.len());
    for (row, mode) in published.iter().zip(&modes::ALL) {
        let (h, v) = (mode.horizontal(), mode.vertical());
        let sign = |axis: Axis| {
            if axis.polarity.is_positive() {
                '+'
            } else {
                '-'
            }
        };
        let ours = format!(
            "{mode},{},{},{},{},{},{},{},{},{},{},{},{},{},{},{},{}",
            modes::standard_of(mode).unwrap(),
            h.active,
            h.front,
            h.sync,
            h.back,
            mode.h_total(),
            v.active,
            v.front,
            v.sync,
            v.back,
            mode.v_total(),
            u8::from(mode.is_interlaced()),
            sign(h),
            sign(v),
            mode.pixel_hz() / 1000,
            u8::from(mode.is_tri_level()),
        );
        assert_eq!(ours, row.join(","));
        assert_eq!(modes::find(&row[0].to_uppercase()), Some(*mode));
    }
}

#[test]
fn aliases_find_their_modes() {
    for (alias, name) in [
        ("720P60", "1280x720@60"),
        ("1080i50", "1920x1080i@50"),
        ("480i", "720x480i@60"),
        (" 576p ", "720x576@50"),
    ] {
        assert_eq!(modes::find(alias).unwrap().to_string(), name);
    }
    assert_eq!(modes::find("720p61"), None);
}

#[test]
fn numbers_that_are_no_timing_are_named() {
    let good = Axis::new(640, 16, 8, 48, Polarity::Negative);
    let message = |outcome: Result<Timing, TimingError>| outcome.unwrap_err().to_string();
    assert_eq!(
        message(Timing::new(0, good, good)),
        "the pixel clock in Hz is 0, and must be at least 1000000"
    );
    assert_eq!(
        message(Timing::new(25_000_000, Axis { sync: 0, ..good }, good)),
        "the horizontal sync width is 0, and must be at least 1"
    );
    assert_eq!(
        message(Timing::new(
            25_000_000,
            Axis {
                back: 65_535,
                ..good
            },
            good
        )),
        "the total width is 66199, and must be at most 16383"
    );
    assert_eq!(
        Timing::new_interlaced(
            25_000_000,
            good,
            Axis {
                active: 481,
                ..good
            }
        ),
        Err(TimingError::OddInterlacedHeight(481))
    );
}
