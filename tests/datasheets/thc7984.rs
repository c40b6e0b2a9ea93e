//! The THC7984's datasheet.

use crate::mode;
use thc7984::timing::{Axis, Polarity::Negative};
use thc7984::{Config, Input, Output, Oversampling, Plan, Port, Timing};

const RGBHV: Config = Config::new(Input::rgbhv(Port::Zero), Output::Native444);
const COMPONENT: Config = Config::new(Input::component(Port::Zero), Output::Native444);

/// "Recommended PLL Settings": the pixel rate in kHz, the divider, and R04 on the PLL and on the
/// external clock.
const PLL_SETTINGS: [(&str, u32, u16, u8, u8); 23] = [
    ("480i", 13_510, 858, 0x8C, 0x82),
    ("480p", 27_000, 858, 0xAC, 0xA3),
    ("720p", 74_250, 1650, 0xD4, 0xC3),
    ("1080i", 74_250, 2200, 0xD0, 0xC3),
    ("1080p", 148_500, 2200, 0xF4, 0xE3),
    ("VGA-60", 25_180, 800, 0xAC, 0xA3),
    ("VGA-72", 31_500, 832, 0xB0, 0xA3),
    ("VGA-75", 31_500, 840, 0xB0, 0xA3),
    ("VGA-85", 36_000, 832, 0xB4, 0xA3),
    ("SVGA-56", 36_000, 1024, 0xB0, 0xA3),
    ("SVGA-60", 40_000, 1056, 0xB4, 0xA3),
    ("SVGA-72", 50_000, 1040, 0xD0, 0xC3),
    ("SVGA-75", 49_500, 1056, 0xD0, 0xC3),
    ("SVGA-85", 56_250, 1048, 0xD0, 0xC3),
    ("XGA-60", 65_000, 1344, 0xD0, 0xC3),
    ("XGA-70", 75_000, 1328, 0xD4, 0xC3),
    ("XGA-75", 78_750, 1312, 0xD4, 0xC3),
    ("XGA-80", 85_500, 1336, 0xEC, 0xE3),
    ("XGA-85", 94_500, 1376, 0xF0, 0xE3),
    ("SXGA-60", 108_000, 1688, 0xF0, 0xE3),
    ("SXGA-75", 135_000, 1688, 0xF4, 0xE3),
    ("SXGA-85", 157_500, 1728, 0xF4, 0xE3),
    ("UXGA-60", 162_000, 2160, 0xF4, 0xE3),
];

fn line(khz: u32, total: u16) -> Timing {
    Timing::new(
        khz * 1000,
        Axis::new(total - 100, 10, 40, 50, Negative),
        Axis::new(480, 10, 2, 33, Negative),
    )
    .unwrap()
}

fn register(config: &Config, timing: &Timing, address: usize) -> u8 {
    Plan::new(config, timing).unwrap().registers()[address]
}

#[test]
fn every_pll_row_comes_out_of_the_rule() {
    for (name, khz, divider, internal, external) in PLL_SETTINGS {
        let [high, low] = divider.to_be_bytes();
        assert_eq!(
            Plan::new(&RGBHV, &line(khz, divider)).unwrap().registers()[2..=4],
            [high, low, internal],
            "{name}"
        );
        assert_eq!(
            register(&RGBHV.with_external_clock(), &line(khz, divider), 4),
            external,
            "{name}"
        );
    }
}

#[test]
fn oversampling_moves_the_vco_range_and_nothing_else() {
    use Oversampling::*;
    for (oversampling, bytes) in [
        (X1, [0x03, 0x5A, 0x8C]),
        (X2, [0x23, 0x5A, 0xAC]),
        (X4, [0x43, 0x5A, 0xCC]),
        (X8, [0x63, 0x5A, 0xEC]),
    ] {
        assert_eq!(
            Plan::new(&COMPONENT.with_oversampling(oversampling), &mode("480i"))
                .unwrap()
                .registers()[2..=4],
            bytes
        );
    }
    // A source under 10 MHz is oversampled unasked.
    assert_eq!(register(&RGBHV, &line(6_700, 427), 2), 0x21);
}

#[test]
fn the_filter_is_nearest_to_the_datasheets_examples() {
    // Half the clock: 6.75, 13.5, 37.1 and 74.25 MHz. Then 1.5 times it: 37.8, 97.5, 162 and 243 MHz.
    for (config, codes) in [
        (
            COMPONENT,
            [("480i", 1), ("480p", 7), ("720p", 15), ("1080p", 22)],
        ),
        (
            RGBHV,
            [("vga", 24), ("xga", 25), ("sxga", 26), ("uxga", 27)],
        ),
    ] {
        for (name, code) in codes {
            assert_eq!(register(&config, &mode(name), 0x1B), code, "{name}");
        }
    }
    assert_eq!(
        register(
            &COMPONENT.with_oversampling(Oversampling::X4),
            &mode("480i"),
            0x1B
        ),
        12
    );
}

#[test]
fn tri_level_sync_has_its_polarity_and_clamp_coast() {
    for name in ["720p60", "1080i60", "1080p50"] {
        let [select, polarity, before, after] =
            [0x12, 0x13, 0x24, 0x25].map(|address| register(&COMPONENT, &mode(name), address));
        assert_eq!(
            (select & 7, polarity & 0x60, before, after),
            (3, 0, 2, 8),
            "{name}"
        );
    }
    assert_eq!(register(&COMPONENT, &mode("480p"), 0x12) & 7, 2);
}
