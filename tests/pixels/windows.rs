//! Where the picture starts, how it moves, and what a fallback does to its colours.

use crate::rig::{self, Signal};
use digitizer_sim::modes::*;
use tvp7002::{Address, Adjustments, Catalogue, Error, Output, Port, Tvp7002};

#[test]
fn avid_starts_after_the_delay_of_its_output_and_its_sync() {
    // BT.601 starts 525-line pictures 122 clocks after 0H, and 625-line ones 132. Table 8 of SLES206C
    // has 149 for 480i and 147 for 480p.
    for (mode, signal, start) in [
        (CTA_720X480I_60, Signal::YPbPr, 149),
        (CTA_720X240_60, Signal::YPbPr, 149),
        (CTA_720X480_60, Signal::YPbPr, 147),
        (CTA_720X576I_50, Signal::YPbPr, 132 + 27),
        (CTA_720X576_50, Signal::YPbPr, 132 + 25),
        (CTA_720X480I_60, Signal::Rgbs, 122 + 23),
        (CTA_720X480_60, Signal::Rgbhv, 122 + 23),
    ] {
        let chip = rig::tvp7002(
            signal.tvp700x(Output::YCbCr422),
            &mode,
            &[signal.source(&mode)],
        )
        .unwrap();
        assert_eq!(
            u16::from_le_bytes([chip.get(0x40), chip.get(0x41) & 0x1F]),
            start,
            "{mode} {signal:?}"
        );
    }
}

#[test]
fn a_fallback_has_the_colours_of_its_source() {
    for mode in [
        CTA_720X576I_50,
        CTA_720X576_50,
        CTA_720X480I_60,
        CTA_1280X720_60,
        CTA_1920X1080I_50,
    ] {
        let chip = digitizer_sim::Tvp7002::new();
        chip.attach(Port::One, Signal::YPbPr.source(&mode));
        let mut adc = Tvp7002::new(
            chip.bus(),
            Address::Low,
            Signal::YPbPr.tvp700x(Output::Rgb444),
        );
        adc.init().unwrap();
        let found = adc
            .detect_with(&Catalogue::ANY, &mut chip.delay(), 1000)
            .unwrap();
        let fallback = found
            .candidates()
            .iter()
            .map(|it| *it.timing())
            .find(|it| it.is_fallback());
        adc.set_mode(&fallback.unwrap()).unwrap();
        chip.advance_ms(200);
        for color in [[255; 3], [0, 255, 0], [255, 0, 0]] {
            let (flat, mut buffer) = (move |_, _| color, [[0; 3]; 4096]);
            let line = chip
                .video()
                .unwrap()
                .showing(&flat)
                .active_rgb_line(150, &mut buffer);
            let seen = line[line.len() / 2];
            assert!(
                (0..3).all(|it| seen[it].abs_diff(color[it]) <= 4),
                "{mode}: {color:?} is {seen:?}"
            );
        }
    }
}

#[test]
fn a_position_is_applied_or_refused_on_every_output() {
    let outputs = [Output::Rgb444, Output::YCbCr422, Output::YCbCr422Embedded];
    let boards = outputs.map(|output| Signal::YPbPr.tvp700x(output));
    let fixed = boards[1].with_active_window(150, 12);
    for mode in [CTA_720X480I_60, CTA_720X576I_50, CTA_720X480_60] {
        for config in boards.into_iter().chain([fixed]) {
            let chip = digitizer_sim::Tvp7002::new();
            chip.attach(Port::One, Signal::YPbPr.source(&mode));
            let mut adc = Tvp7002::new(chip.bus(), Address::Low, config);
            adc.init().and_then(|()| adc.set_mode(&mode)).unwrap();
            chip.advance_ms(200);
            let (before, mut applied) = (chip.video().unwrap().window(), 0);
            for (x, y) in (-20..8).map(|y| (0, y)).chain([(-2, 0), (2, 0)]) {
                match adc.set_adjustments(Adjustments::NONE.with_position(x, y)) {
                    Err(Error::Refused(_)) => continue,
                    outcome => outcome.unwrap(),
                }
                let (now, rows) = (
                    chip.video().unwrap().window(),
                    i16::from(y) << u8::from(mode.is_interlaced()),
                );
                assert_eq!(
                    (
                        now.x as i16 - before.x as i16,
                        now.y as i16 - before.y as i16
                    ),
                    (x, rows),
                    "{mode} {config:?}"
                );
                applied += 1;
            }
            assert!(applied > 10);
        }
    }
}
