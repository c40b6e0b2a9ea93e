//! The check can fail: each symptom in the troubleshooting page appears when its register is spoilt.

use crate::spoilt::{Symptom, cases};
use digitizer_sim::{NoPicture, Receiver, Timing, Video};

/// What a viewer would call the symptom, in a receiver's picture of the test card.
fn shows(symptom: Symptom, frame: Result<Video<'_>, NoPicture>, mode: &Timing) -> bool {
    let Ok(video) = frame else {
        return symptom == Symptom::NoClock && matches!(frame, Err(NoPicture::OutputsOff));
    };
    let (width, height) = (usize::from(mode.width()), mode.vertical().active);
    let row = |y| video.active_rgb_line(y, &mut [[0; 3]; 4096]).to_vec();
    let greens = |y| -> Vec<u8> { row(y).iter().map(|[_, green, _]| *green).collect() };
    let (bars, ramp, stripes) = (row(height / 4), greens(5 * height / 8), greens(height - 9));
    let bar = |index: usize| bars[8 + (2 * index + 1) * (width - 16) / 16];
    let [r, g, b] = bar(7);
    let contrast: Vec<u8> = stripes[16..width - 32]
        .windows(2)
        .map(|pair| pair[0].abs_diff(pair[1]))
        .collect();
    let left_edge = |y| greens(y).iter().position(|&green| green > 100);
    match symptom {
        Symptom::NoClock => false,
        Symptom::Purple => r > 100 && g < 10 && b > 100,
        Symptom::Green => r < 10 && g > 60 && b < 10,
        Symptom::Swapped => bar(5)[2] > 200 && bar(5)[0] < 50 && bar(6)[0] > 200,
        Symptom::Bands => {
            let blurs = contrast.windows(2).filter(|c| c[0] > 128 && c[1] <= 128);
            blurs.count() >= 5
        }
        Symptom::Wide => bars.len() == 2 * width,
        Symptom::Shimmer => contrast.iter().all(|&contrast| contrast < 50),
        Symptom::Torn => (100..110).all(|y| row(y) != row(y + 1)),
        Symptom::Bend => left_edge(4) > Some(10) && left_edge(height - 4) == Some(0),
        // The frame's left side is as white on one line as on another, unless the clamp varies.
        Symptom::Streaks => bars[0][1] < 128 && greens(4)[0] > 200,
        Symptom::Dim => bar(0).iter().all(|level| (64..200).contains(level)),
        Symptom::Clipped => ramp[width * 4 / 5] == ramp[width - 9],
        Symptom::Crushed => ramp[width / 10] == 0 && bar(0)[1] > 200,
        Symptom::Grey => r > 12 && r == g && g == b,
        Symptom::Shifted => bars[width - 21] == [255; 3] && bars[width - 1] == [0; 3],
        Symptom::Sparkles => (1..8).flat_map(greens).filter(|&g| g == 128).count() > 20,
    }
}

#[test]
fn each_symptom_appears_when_its_register_is_spoilt_and_not_before() {
    let mut faults = Vec::new();
    for (symptom, part) in cases() {
        let mode = symptom.mode();
        let healthy = symptom.healthy(part, &mode).frame().unwrap();
        let receiver: Receiver = healthy.receiver();
        let spoilt = symptom.spoilt(part, &mode).frame();
        let spoilt = spoilt.map(|video| video.with_receiver(receiver));
        let seen = [Ok(healthy), spoilt].map(|frame| shows(symptom, frame, &mode));
        if seen != [false, true] {
            faults.push((symptom, part, seen));
        }
    }
    assert_eq!(faults, []);
}

#[test]
fn the_check_of_the_test_card_fails_on_each_symptom() {
    use crate::card::Expected;
    // The two symptoms that are left out have embedded sync, and so another format.
    let cases = cases().filter(|(symptom, _)| !matches!(symptom, Symptom::Swapped | Symptom::Grey));
    for (symptom, part) in cases {
        let mode = symptom.mode();
        let expected = match symptom {
            Symptom::Green | Symptom::Bend => Expected::ycbcr(&mode),
            _ => Expected::rgb(&mode),
        };
        let passes = [symptom.healthy(part, &mode), symptom.spoilt(part, &mode)].map(|chip| {
            chip.frame()
                .is_ok_and(|video| expected.check(&video).is_ok())
        });
        assert_eq!(passes, [true, false], "{symptom:?} on {part:?}");
    }
}
