//! SLES206C and SLES232C.

use crate::mode;
use tvp7002::regs::SyncStatus;
use tvp7002::timing::{Axis, Polarity::Negative};
use tvp7002::{
    Catalogue, Config, Input, Matrix, Output, Plan, Port, Reading, Rule, Status, Timing, Variant,
    modes,
};

const RGBHV: Config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);
const COMPONENT: Config = Config::new(Input::component(Port::One), Output::YCbCr422Embedded);

/// SLES206C, table 4: the pixel rate in kHz, the divider, and registers 01h to 03h.
const TABLE_4: [(u32, u16, [u8; 3]); 38] = [
    (25_175, 800, [0x32, 0x00, 0x20]),
    (31_500, 832, [0x34, 0x00, 0x20]),
    (31_500, 840, [0x34, 0x80, 0x20]),
    (36_000, 832, [0x34, 0x00, 0x60]),
    (36_000, 1024, [0x40, 0x00, 0x58]),
    (40_000, 1056, [0x42, 0x00, 0x58]),
    (50_000, 1040, [0x41, 0x00, 0x58]),
    (49_500, 1056, [0x42, 0x00, 0x58]),
    (56_250, 1048, [0x41, 0x80, 0x58]),
    (65_000, 1344, [0x54, 0x00, 0x58]),
    (75_000, 1328, [0x53, 0x00, 0xA8]),
    (78_750, 1312, [0x52, 0x00, 0xA8]),
    (94_500, 1376, [0x56, 0x00, 0xA0]),
    (68_250, 1440, [0x5A, 0x00, 0x50]),
    (79_500, 1664, [0x68, 0x00, 0xA0]),
    (102_250, 1696, [0x6A, 0x00, 0xA0]),
    (117_500, 1712, [0x6B, 0x00, 0xA0]),
    (108_000, 1688, [0x69, 0x80, 0xA0]),
    (135_000, 1688, [0x69, 0x80, 0xE8]),
    (157_500, 1728, [0x6C, 0x00, 0xE8]),
    (101_000, 1560, [0x61, 0x80, 0xA0]),
    (121_750, 1864, [0x74, 0x80, 0x98]),
    (156_000, 1896, [0x76, 0x80, 0xE0]),
    (88_750, 1600, [0x64, 0x00, 0xA0]),
    (106_500, 1904, [0x77, 0x00, 0x98]),
    (136_750, 1936, [0x79, 0x00, 0xE0]),
    (157_000, 1952, [0x7A, 0x00, 0xE0]),
    (162_000, 2160, [0x87, 0x00, 0xE0]),
    (13_500, 858, [0x35, 0xA0, 0x18]),
    (13_500, 864, [0x36, 0x00, 0x18]),
    (27_000, 858, [0x35, 0xA0, 0x18]),
    (27_000, 864, [0x36, 0x00, 0x18]),
    (74_250, 1650, [0x67, 0x20, 0xA0]),
    (74_250, 1980, [0x7B, 0xC0, 0x98]),
    (74_250, 2200, [0x89, 0x80, 0x98]),
    (74_250, 2640, [0xA5, 0x00, 0x90]),
    (148_500, 2200, [0x89, 0x80, 0xE0]),
    (148_500, 2640, [0xA5, 0x00, 0xD8]),
];

/// SLES232C, table 5, likewise.
const TABLE_5: [(u32, u16, [u8; 3]); 23] = [
    (25_175, 800, [0x32, 0x00, 0x20]),
    (31_500, 832, [0x34, 0x00, 0x20]),
    (31_500, 840, [0x34, 0x80, 0x20]),
    (36_000, 832, [0x34, 0x00, 0x60]),
    (36_000, 1024, [0x40, 0x00, 0x58]),
    (40_000, 1056, [0x42, 0x00, 0x58]),
    (50_000, 1040, [0x41, 0x00, 0x58]),
    (49_500, 1056, [0x42, 0x00, 0x58]),
    (56_250, 1048, [0x41, 0x80, 0x58]),
    (65_000, 1344, [0x54, 0x00, 0x58]),
    (75_000, 1328, [0x53, 0x00, 0xA8]),
    (78_750, 1312, [0x52, 0x00, 0xA8]),
    (68_250, 1440, [0x5A, 0x00, 0x50]),
    (79_500, 1664, [0x68, 0x00, 0xA0]),
    (88_750, 1600, [0x64, 0x00, 0xA0]),
    (13_500, 858, [0x35, 0xA0, 0x18]),
    (13_500, 864, [0x36, 0x00, 0x18]),
    (27_000, 858, [0x35, 0xA0, 0x18]),
    (27_000, 864, [0x36, 0x00, 0x18]),
    (74_250, 1650, [0x67, 0x20, 0xA0]),
    (74_250, 1980, [0x7B, 0xC0, 0x98]),
    (74_250, 2200, [0x89, 0x80, 0x98]),
    (74_250, 2640, [0xA5, 0x00, 0x90]),
];

fn registers<const N: usize>(config: &Config, timing: &Timing, addresses: [usize; N]) -> [u8; N] {
    let plan = <Plan>::new(config, timing).unwrap();
    addresses.map(|address| plan.registers()[address])
}

fn check_pll<V: Variant>(table: &[(u32, u16, [u8; 3])]) {
    for (khz, divider, bytes) in table {
        let timing = modes::ALL
            .iter()
            .find(|mode| (mode.pixel_hz(), mode.h_total()) == (khz * 1000, *divider))
            .unwrap();
        let plan = Plan::<V>::new(&RGBHV, timing).unwrap();
        assert_eq!(
            (&plan.registers()[1..=3], plan.registers()[4] & 1),
            (&bytes[..], 0),
            "{timing}"
        );
        assert_eq!(
            plan.registers()[0x2C],
            if *khz > 110_000 { 0x80 } else { 0x50 },
            "{timing}"
        );
    }
}

#[test]
fn every_pll_row_comes_out_of_the_rule() {
    check_pll::<tvp7002::regs::Tvp7002>(&TABLE_4);
    check_pll::<tvp70025i::Industrial>(&TABLE_5);
}

#[test]
fn embedded_sync_is_table_8() {
    let addresses = [
        0x15, 0x41, 0x40, 0x43, 0x42, 0x44, 0x45, 0x46, 0x47, 0x48, 0x49,
    ];
    for (name, row) in [
        (
            "480i",
            [
                0x47, 0x00, 0x95, 0x00, 0x0F, 0x01, 0x01, 0x13, 0x13, 0x02, 0x01,
            ],
        ),
        (
            "480p",
            [
                0x47, 0x00, 0x93, 0x00, 0x0D, 0x09, 0x09, 0x2D, 0x2D, 0x00, 0x00,
            ],
        ),
        (
            "720p60",
            [
                0x47, 0x01, 0x47, 0x06, 0x4B, 0x05, 0x05, 0x1E, 0x1E, 0x00, 0x00,
            ],
        ),
        (
            "1080i60",
            [
                0x47, 0x01, 0x07, 0x08, 0x8B, 0x02, 0x02, 0x16, 0x17, 0x00, 0x00,
            ],
        ),
        (
            "1080p60",
            [
                0x47, 0x01, 0x07, 0x08, 0x8B, 0x04, 0x04, 0x2D, 0x2D, 0x00, 0x00,
            ],
        ),
    ] {
        assert_eq!(registers(&COMPONENT, &mode(name), addresses), row, "{name}");
    }
}

#[test]
fn clamp_alc_and_coast_are_tables_13_and_14() {
    let addresses = [0x05, 0x06, 0x31, 0x12, 0x13, 0x22];
    for (names, row) in [
        (
            &[
                "720p60", "720p50", "1080i60", "1080i50", "1080p60", "1080p50",
            ][..],
            [0x32, 0x20, 0x5A, 1, 0, 0x00],
        ),
        (
            &["480i", "480p", "576i", "576p"],
            [0x06, 0x10, 0x18, 3, 3, 0x08],
        ),
        (
            &["vga", "svga", "800x600@56", "xga", "uxga"],
            [0x06, 0x10, 0x18, 1, 0, 0x00],
        ),
    ] {
        for name in names {
            assert_eq!(registers(&COMPONENT, &mode(name), addresses), row, "{name}");
        }
    }
    // On its own wires, HD has no tri-level sync.
    assert_eq!(
        registers(&RGBHV, &mode("720p60"), [0x05, 0x06, 0x31]),
        [0x06, 0x10, 0x18]
    );
}

#[test]
fn the_stripper_covers_table_15() {
    // The table is for a line tolerance of 3.
    let internal = COMPONENT.with_line_tolerance(3);
    let external = internal.with_reference_clock(27_000_000);
    for (name, on_internal, on_external) in [
        ("480i", 0x24, 0x83),
        ("576i", 0x24, 0x83),
        ("480p", 0x12, 0x43),
        ("576p", 0x12, 0x43),
    ] {
        assert_eq!(
            registers(&external, &mode(name), [0x34]),
            [on_external],
            "{name}"
        );
        // 480p and 576p get two clocks more, for a reference that runs 7 % fast.
        let spare = if name.ends_with('p') { 2 } else { 0 };
        assert_eq!(
            registers(&internal, &mode(name), [0x34]),
            [on_internal + spare],
            "{name}"
        );
    }
    // The stripper is off for HD, but takes the table's widths on request.
    for (name, on_internal, on_external) in [
        ("720p60", 0x07, 0x12),
        ("1080i60", 0x07, 0x13),
        ("1080p60", 0x03, 0x09),
    ] {
        for (config, width) in [(internal, on_internal), (external, on_external)] {
            assert_eq!(
                registers(
                    &config.with_stripper_width(width),
                    &mode(name),
                    [0x22, 0x34]
                ),
                [0x08, width],
                "{name}"
            );
        }
    }
}

#[test]
fn the_separator_is_within_register_11h_s_ranges() {
    for (name, range) in [
        ("480i", 0x1F..=0xAB),
        ("480p", 0x10..=0xBA),
        ("576i", 0x20..=0xAC),
        ("576p", 0x11..=0xBC),
        ("720p60", 0x1B..=0x6C),
        ("720p50", 0x37..=0x6C),
        ("1080i60", 0x0E..=0x4B),
        ("1080i50", 0x21..=0x4B),
        ("1080p60", 0x08..=0x53),
        ("1080p50", 0x1B..=0x53),
        // A pulse of 3.9 µs, in half a line of 14.1 µs.
        ("1024x768i@87", 30..=60),
    ] {
        assert!(
            range.contains(&registers(&COMPONENT, &mode(name), [0x11])[0]),
            "{name}"
        );
    }
}

#[test]
fn table_16_s_read_backs_are_identified() {
    for (name, clocks, lines, width, progressive, high) in [
        ("480i", 1716u16, 525u16, 126, 0, true),
        ("480p", 858, 525, 63, 1, true),
        ("576i", 1728, 625, 126, 0, true),
        ("576p", 864, 625, 63, 1, true),
        ("720p60", 600, 750, 14, 1, true),
        ("1080i60", 800, 1125, 16, 0, true),
        ("1080p60", 400, 1125, 8, 1, true),
        ("xga", 558, 806, 56, 1, false),
        ("1024x768@75", 449, 800, 32, 1, true),
    ] {
        let (config, activity) = if name.contains(['x', '@']) {
            (RGBHV, 0x90)
        } else {
            (COMPONENT, 0x4A)
        };
        let sync = SyncStatus::from_bits(activity | if high { 0x24 } else { 0 });
        let counts = [
            lines as u8,
            (lines >> 8) as u8 | progressive << 5,
            clocks as u8,
            (clocks >> 8) as u8,
            width,
            0,
        ];
        let reading = Status::new(&config.with_reference_clock(27_000_000), sync, counts).reading();
        let Reading::Signal(measured) = reading else {
            panic!("{name}: {reading:?}")
        };
        assert_eq!(
            Catalogue::STANDARD.detect(&measured).unwrap().best(),
            &mode(name)
        );
    }
}

#[test]
fn the_matrices_are_the_datasheets_and_their_inverses() {
    let hex = |matrix: Matrix| {
        matrix
            .rows()
            .map(|row| row.map(|coefficient| coefficient as u16))
    };
    assert_eq!(
        hex(Matrix::RGB_TO_BT709),
        [
            [0x16E3, 0x024F, 0x06CE],
            [0xF3AB, 0x1000, 0xFC55],
            [0xF178, 0xFE88, 0x1000]
        ]
    );
    assert_eq!(
        hex(Matrix::RGB_TO_BT601),
        [
            [0x12C9, 0x03A6, 0x0991],
            [0xF566, 0x1000, 0xFA9A],
            [0xF29A, 0xFD66, 0x1000]
        ]
    );
    for (there, back) in [
        (Matrix::RGB_TO_BT709, Matrix::BT709_TO_RGB),
        (Matrix::RGB_TO_BT601, Matrix::BT601_TO_RGB),
    ] {
        // The columns in are G, B, R, and the rows out are G, R, B.
        for (row, identity) in
            back.rows()
                .into_iter()
                .zip([[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, 1.0, 0.0]])
        {
            for (column, expected) in identity.into_iter().enumerate() {
                let product: f64 = (0..3)
                    .map(|k| f64::from(row[k]) * f64::from(there.rows()[k][column]))
                    .sum();
                assert!((product / 8192.0 / 8192.0 - expected).abs() < 0.0005);
            }
        }
    }
    let to_ycbcr = RGBHV.with_output(Output::YCbCr444);
    assert_eq!(
        registers(&to_ycbcr, &mode("576p"), [0x18, 0x4A, 0x4B]),
        [0x10, 0xC9, 0x12]
    );
    assert_eq!(
        registers(&to_ycbcr, &mode("720p"), [0x18, 0x4A, 0x4B]),
        [0x10, 0xE3, 0x16]
    );
}

#[test]
fn a_slow_source_is_oversampled_or_halved() {
    let slow = |hz, back| {
        Timing::new(
            hz,
            Axis::new(256, 60 - back, 25, back, Negative),
            Axis::new(224, 12, 3, 23, Negative),
        )
        .unwrap()
    };
    let plan = <Plan>::new(&RGBHV, &slow(5_369_318, 35)).unwrap();
    // 3 x 341 is 1023.
    assert_eq!(
        (plan.samples_per_pixel(), &plan.registers()[1..=2]),
        (3, &[0x3F, 0xF0][..])
    );
    assert_eq!(
        tvp70025i::Plan::new(&RGBHV, &slow(5_369_318, 35))
            .unwrap()
            .samples_per_pixel(),
        2
    );
    let halved = <Plan>::new(&RGBHV.with_div2(true), &slow(6_000_000, 35)).unwrap();
    assert_eq!(
        (halved.samples_per_pixel(), &halved.registers()[1..=4]),
        (1, &[0x2A, 0xA0, 0x20, 0x81][..])
    );
    // The clamp and the ALC need 20 samples of back porch.
    let short = slow(12_000_000, 19);
    assert_eq!(<Plan>::new(&RGBHV, &short).unwrap().samples_per_pixel(), 2);
    let refusal = <Plan>::new(&RGBHV.with_oversampling(1), &short).unwrap_err();
    assert_eq!(
        (refusal.rule(), refusal.value_and_limit()),
        (Rule::BackPorch, Some((19, 20)))
    );
}
