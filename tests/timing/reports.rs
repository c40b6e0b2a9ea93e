//! A TVP7002's counts for machines that people have reported, on a 27 MHz reference. The counts are
//! modelled from the reports' figures, and were not read from a chip.

use digitizer_timing::Polarity::{Negative, Positive};
use digitizer_timing::{Catalogue, Measurement, Timing};
use tvp7002::{Config, Input, Output, Port, Reading, Status, regs::SyncStatus};

const FIVE_WIRES: Input = Input::rgbhv(Port::One);

/// From register 14h, and 37h to 3Ch.
fn measured(input: Input, sync: u8, counts: [u8; 6]) -> Measurement {
    let config = Config::new(input, Output::Rgb444).with_reference_clock(27_000_000);
    match Status::new(&config, SyncStatus::from_bits(sync), counts).reading() {
        Reading::Signal(measured) => measured,
        other => panic!("{other:?}"),
    }
}

fn sizes(timing: &Timing) -> [u16; 4] {
    [
        timing.width(),
        timing.vertical().active,
        timing.h_total(),
        timing.v_total(),
    ]
}

#[test]
fn a_known_machine_is_named_and_no_formula_is_invented_for_it() {
    for (counts, expected) in [
        ([0xB8, 0x21, 0x3F, 4, 0x52, 2], &[[640, 400, 848, 440]][..]),
        (
            [0x38, 0x22, 0x59, 3, 0x5D, 6],
            &[[768, 512, 1104, 568], [512, 512, 736, 568]],
        ),
        ([0x93, 0x23, 0x89, 1, 0x22, 3], &[[1152, 870, 1456, 915]]),
        ([0xA9, 0x23, 0xB4, 1, 0x24, 4], &[[1152, 900, 1528, 937]]),
    ] {
        let measured = measured(FIVE_WIRES, 0x90, counts);
        let candidates = Catalogue::ANY.identify(&measured);
        let tied: Vec<_> = candidates
            .tied()
            .iter()
            .map(|tied| sizes(tied.timing()))
            .collect();
        assert_eq!(tied, expected);
        assert!(
            Catalogue::STANDARD
                .with_inference()
                .identify(&measured)
                .is_empty()
        );
    }
}

#[test]
fn the_fallback_holds_an_mdas_picture() {
    let measured = measured(FIVE_WIRES, 0xB0, [0x72, 0x21, 0xD0, 5, 0xE0, 16]);
    let timing = *Catalogue::ANY.detect(&measured).unwrap().best();
    let (h, v, total) = (
        timing.horizontal(),
        timing.vertical(),
        u32::from(timing.h_total()),
    );
    assert!(timing.is_fallback() && total >= 882);
    assert_eq!((h.polarity, v.polarity), (Positive, Negative));
    // Its 720 pixels run from 144 to 864 of 882, and its 350 lines follow a VSYNC of 16.
    let start = u32::from(h.sync + h.back);
    assert!(start * 882 <= 144 * total && (start + u32::from(h.active)) * 882 >= 864 * total);
    assert_eq!(
        (v.sync + v.back, v.active, timing.v_total()),
        (16, 354, 370)
    );
}

#[test]
fn the_fallback_is_interlaced_for_an_x68000_at_24_khz() {
    let measured = measured(FIVE_WIRES, 0x90, [0xA3, 0x03, 0x45, 4, 0x5D, 6]);
    let timing = *Catalogue::ANY.detect(&measured).unwrap().best();
    let [width, height, total, lines] = sizes(&timing).map(u32::from);
    assert!(timing.is_fallback() && timing.is_interlaced());
    assert!(total >= 1408 && width * 1408 >= 1024 * total && height >= 848);
    assert_eq!(lines, 931);
}

#[test]
fn an_arcade_board_is_240p_whatever_its_pulses() {
    for (h_sync, v_sync) in
        (40..=250).flat_map(|h_sync| (1..=10).map(move |v_sync| (h_sync, v_sync)))
    {
        let measured = measured(
            Input::rgbs(Port::One),
            0x89,
            [0x04, 0x21, 0xC0, 6, h_sync, v_sync],
        );
        let candidates = Catalogue::STANDARD.with_inference().identify(&measured);
        assert_eq!(candidates[0].timing().to_string(), "720x240@60");
        assert!(
            Catalogue::ANY
                .detect(&measured)
                .unwrap()
                .best()
                .is_fallback()
        );
    }
}
