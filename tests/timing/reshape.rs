//! Timings that are made from other timings, and their stored form.

use digitizer_timing::{Axis, Catalogue, Measurement, Timing, machines, modes};

const VGA: Timing = modes::DMT_640X480_60;

fn parts(axis: Axis) -> [u16; 4] {
    [axis.active, axis.front, axis.sync, axis.back]
}

#[test]
fn resampling_keeps_the_line_rate_and_the_pictures_place() {
    let timing = VGA.resampled(900).unwrap();
    // IBM's 720-pixel line is VGA's at nine eighths of the clock.
    assert_eq!(parts(timing.horizontal()), [720, 18, 108, 54]);
    assert_eq!(
        (timing.pixel_hz(), timing.vertical()),
        (28_321_875, VGA.vertical())
    );
    assert!(
        [0, 1, u16::MAX]
            .iter()
            .all(|total| VGA.resampled(*total).is_err())
    );
}

#[test]
fn adjusting_stops_where_a_porch_is_used_up() {
    for ((total, x, y), h, v) in [
        ((8, 2, -3), [640, 22, 96, 50], [480, 13, 2, 30]),
        ((0, i16::MAX, i16::MAX), [640, 0, 96, 64], [480, 0, 2, 43]),
        ((0, i16::MIN, i16::MIN), [640, 64, 96, 0], [480, 43, 2, 0]),
        ((i16::MIN, 0, 0), [640, 0, 96, 0], [480, 10, 2, 33]),
    ] {
        let timing = VGA.adjusted(total, x, y);
        assert_eq!(
            (parts(timing.horizontal()), parts(timing.vertical())),
            (h, v)
        );
        assert_eq!(
            (timing.line_rate_hz(), timing.to_string()),
            (31_468, VGA.to_string())
        );
    }
}

#[test]
fn a_stored_timing_comes_back_whole() {
    let interlaced = Measurement::new(931, true).with_line_rate(24_700, 1);
    let fallback = *Catalogue::ANY.detect(&interlaced).unwrap().best();
    let machines = machines::ALL.iter().map(|machine| machine.timing);
    for timing in modes::ALL.into_iter().chain(machines).chain([fallback]) {
        assert_eq!(Timing::from_bytes(&timing.to_bytes()), Ok(timing));
    }
    for erased in [0x00, 0xFF] {
        assert!(Timing::from_bytes(&[erased; Timing::BYTES]).is_err());
    }
}

#[test]
fn a_timing_and_a_measurement_are_small() {
    assert_eq!((size_of::<Timing>(), size_of::<Measurement>()), (20, 16));
}
