//! The TVP5010's picture, under each standard, output and control.

use digitizer_sim::regs::tvp5010::Side;
use digitizer_sim::{Bus, Composite, NoPicture, Tvp5010 as Chip, Tvp5010Model};
use tvp5010::{
    Address, ChromaCoding, CodeRange, ColorKiller, Config, Converter, Crystal, Input, Output, Port,
    Range, Tvp5010,
};

type Decoder<'a> = Tvp5010<Bus<'a, Tvp5010Model>>;

const WIDE: Config = Config::new(Input::composite(Port::Vi1A), Output::YCbCr422);

/// Y, Cb and Cr of the 100 % bars in eight bits, by ITU-R BT.601.
const BARS: [[u8; 3]; 8] = [
    [235, 128, 128],
    [210, 16, 146],
    [170, 166, 16],
    [145, 54, 34],
    [106, 202, 222],
    [81, 90, 240],
    [41, 240, 110],
    [16, 128, 128],
];

/// A row of the bars, in the woven frame of either standard.
const ROW: u16 = 120;

fn start(chip: &Chip, config: Config, source: Composite) -> Decoder<'_> {
    chip.attach(Converter::One, Side::A, source);
    let mut decoder = Tvp5010::new(chip.bus(), Address::Low, config);
    decoder.init().unwrap();
    assert!(locks(chip, &mut decoder));
    decoder
}

fn locks(chip: &Chip, decoder: &mut Decoder<'_>) -> bool {
    for _ in 0..20 {
        chip.advance_ms(25);
        decoder.poll().unwrap();
    }
    decoder.mode().is_some()
}

fn words(chip: &Chip, row: u16) -> Vec<[u8; 2]> {
    chip.video()
        .unwrap()
        .line(row, &mut [[0; 2]; 2048])
        .to_vec()
}

/// Y, Cb and Cr of each pixel of a row, taken from the pins as the description and section 2.4 say.
fn received(chip: &Chip, decoder: &Decoder<'_>, row: u16) -> Vec<[u8; 3]> {
    let (words, window) = (words(chip, row), decoder.description().unwrap().window);
    let (start, width) = (usize::from(window.x), usize::from(window.width));
    let pixel = |x: usize| match decoder.config().output() {
        Output::YCbCr422 => [
            words[start + x][0],
            words[start + x / 2 * 2][1],
            words[start + x / 2 * 2 + 1][1],
        ],
        Output::YCbCr411 => {
            let group = &words[start + x / 4 * 4..][..4];
            let gather = |shift: u8| {
                group
                    .iter()
                    .fold(0, |all, word| all << 2 | (word[1] >> shift & 3))
            };
            [words[start + x][0], gather(6), gather(4)]
        }
        _ => {
            let pair = &words[2 * (start + x / 2 * 2)..];
            [pair[1 + x % 2 * 2][0], pair[0][0], pair[2][0]]
        }
    };
    (0..width).map(pixel).collect()
}

fn bars(chip: &Chip, decoder: &Decoder<'_>) -> [[u8; 3]; 8] {
    let line = received(chip, decoder, ROW);
    core::array::from_fn(|bar| line[line.len() * (2 * bar + 1) / 16])
}

#[test]
fn the_description_finds_the_card_in_each_standard_crystal_and_output() {
    // Table 2-1.
    for (source, crystal, raster) in [
        (Composite::NTSC, Crystal::Bt601, [858, 525, 720, 480]),
        (Composite::PAL_M, Crystal::Bt601, [858, 525, 720, 480]),
        (Composite::PAL, Crystal::Bt601, [864, 625, 720, 576]),
        (Composite::NTSC, Crystal::SquarePixel, [780, 525, 640, 480]),
        (Composite::PAL_M, Crystal::SquarePixel, [780, 525, 640, 480]),
        (Composite::PAL, Crystal::SquarePixel, [944, 625, 768, 576]),
    ] {
        for output in [
            Output::YCbCr422,
            Output::YCbCr411,
            Output::YCbCr422Multiplexed,
            Output::Bt656,
        ] {
            let chip = Chip::new();
            chip.set_square_pixels(crystal == Crystal::SquarePixel);
            let decoder = start(
                &chip,
                WIDE.with_crystal(crystal).with_output(output),
                source,
            );
            let (told, case) = (
                decoder.description().unwrap(),
                format!("{raster:?} {output:?}"),
            );
            let (window, video) = (told.window, chip.video().unwrap());
            assert_eq!(
                [
                    told.samples_per_line,
                    told.lines,
                    window.width,
                    window.height
                ],
                raster
            );
            assert_eq!([video.samples_per_line(), video.lines()], raster[..2]);
            assert_eq!(
                (bars(&chip, &decoder), told.range),
                (BARS, Range::Studio),
                "{case}"
            );

            // The card's white frame is on all four edges, with black on both sides of it.
            let luma = |row| {
                received(&chip, &decoder, row)
                    .into_iter()
                    .map(|pixel| pixel[0])
                    .collect::<Vec<_>>()
            };
            let (line, bottom) = (luma(ROW), window.y + window.height);
            assert_eq!(
                [&line[..2], &line[line.len() - 2..]],
                [[235, 16], [16, 235]],
                "{case}"
            );
            let column = [
                window.y - 1,
                window.y,
                window.y + 1,
                bottom - 2,
                bottom - 1,
                bottom,
            ]
            .map(|row| luma(row)[99]);
            assert_eq!(column, [16, 235, 16, 16, 235, 16], "{case}");
        }
    }
}

#[test]
fn the_timing_codes_are_those_of_bt656() {
    // Its table 1: the lines of picture and of blanking in the first field, and in the second.
    for (source, lines) in [
        (Composite::NTSC, [244, 18, 243, 20]),
        (Composite::PAL, [288, 24, 288, 25]),
    ] {
        let chip = Chip::new();
        let told = start(&chip, WIDE.with_output(Output::Bt656), source)
            .description()
            .unwrap();
        let mut codes = Vec::new();
        for row in 0..told.lines {
            let bytes: Vec<u8> = words(&chip, row).iter().map(|word| word[0]).collect();
            let places: Vec<_> = (0..bytes.len())
                .filter(|place| bytes[*place] == 0xFF)
                .collect();
            let [sav, eav] = places[..] else {
                panic!("{places:?}")
            };
            assert_eq!(
                (sav + 4, eav - sav - 4),
                (2 * usize::from(told.window.x), 1440)
            );
            assert_eq!(
                [&bytes[sav + 1..sav + 3], &bytes[eav + 1..eav + 3]],
                [[0; 2]; 2]
            );
            codes.extend([bytes[sav + 3], bytes[eav + 3]]);
        }
        let count = |code| codes.iter().filter(|it| **it == code).count();
        assert_eq!([0x80, 0xAB, 0xC7, 0xEC].map(count), lines);
        assert_eq!([0x9D, 0xB6, 0xDA, 0xF1].map(count), lines);
    }
}

#[test]
fn the_code_range_and_the_chroma_coding_are_as_set() {
    let chip = Chip::new();
    let decoder = start(
        &chip,
        WIDE.with_code_range(CodeRange::Extended),
        Composite::PAL,
    );
    let [white, yellow, .., blue, black] = bars(&chip, &decoder);
    assert_eq!(
        [black[0], white[0], yellow[1], blue[1]].map(|code| code.max(2)),
        [2, 254, 2, 254]
    );
    assert_eq!(decoder.description().unwrap().range, Range::Full);

    let decoder = start(
        &chip,
        WIDE.with_chroma_coding(ChromaCoding::TwosComplement),
        Composite::PAL,
    );
    assert_eq!(
        bars(&chip, &decoder),
        BARS.map(|[y, cb, cr]| [y, cb.wrapping_sub(128), cr.wrapping_sub(128)])
    );
}

#[test]
fn each_picture_control_changes_what_it_names() {
    type Case = (fn(&mut Decoder<'_>), fn([f32; 3]) -> [f32; 3]);
    // Luma counts from black, and chroma from grey.
    let cases: [Case; 9] = [
        (
            |it| it.set_brightness(149).unwrap(),
            |[y, u, v]| [(y + 10.0).min(219.0), u, v],
        ),
        (
            |it| it.set_brightness(128).unwrap(),
            |[y, u, v]| [(y - 11.0).max(0.0), u, v],
        ),
        (
            |it| it.set_contrast(64).unwrap(),
            |[y, u, v]| [y / 2.0, u, v],
        ),
        (
            |it| it.set_saturation(64).unwrap(),
            |[y, u, v]| [y, u / 2.0, v / 2.0],
        ),
        (|it| it.set_saturation(0).unwrap(), |[y, ..]| [y, 0.0, 0.0]),
        (|it| it.set_hue(180).unwrap(), |[y, u, v]| [y, -u, -v]),
        (|it| it.set_hue(-90).unwrap(), |[y, u, v]| [y, v, -u]),
        (
            |it| it.set_color_killer(ColorKiller::On, -24).unwrap(),
            |[y, ..]| [y, 0.0, 0.0],
        ),
        // NTSC's black is 7.5 IRE up, which shows if the chip is told that it is not.
        (
            |it| it.set_pedestal(false).unwrap(),
            |[y, u, v]| [0.075 * 219.0 + 0.925 * y, 0.925 * u, 0.925 * v],
        ),
    ];
    let levels = |[y, cb, cr]: [u8; 3]| {
        [
            f32::from(y) - 16.0,
            f32::from(cb) - 128.0,
            f32::from(cr) - 128.0,
        ]
    };
    for (case, (set, effect)) in cases.into_iter().enumerate() {
        let chip = Chip::new();
        let mut decoder = start(&chip, WIDE, Composite::NTSC);
        set(&mut decoder);
        for (bar, standard) in bars(&chip, &decoder).into_iter().zip(BARS) {
            let mut pairs = levels(bar).into_iter().zip(effect(levels(standard)));
            assert!(
                pairs.all(|(got, want)| (got - want).abs() <= 1.0),
                "{case}: {standard:?} gave {bar:?}"
            );
        }
    }
}

#[test]
fn a_source_with_no_pedestal_is_right_once_the_chip_is_told() {
    let chip = Chip::new();
    let mut decoder = start(&chip, WIDE, Composite::NTSC.without_pedestal());
    assert!(bars(&chip, &decoder)[6][0] < 30);
    decoder.set_pedestal(false).unwrap();
    assert_eq!(bars(&chip, &decoder), BARS);
}

#[test]
fn the_colour_killer_weighs_the_burst_against_its_threshold() {
    let chip = Chip::new();
    let mut decoder = start(&chip, WIDE, Composite::PAL.with_burst_db(-26));
    for (mode, db, has_color) in [
        (ColorKiller::Automatic, -24, false),
        (ColorKiller::Automatic, -28, true),
        (ColorKiller::Off, -18, true),
    ] {
        decoder.set_color_killer(mode, db).unwrap();
        assert_eq!(
            bars(&chip, &decoder)[1],
            if has_color { BARS[1] } else { [210, 128, 128] }
        );
    }
}

#[test]
fn the_luma_delay_and_the_blanking_move_by_what_is_asked() {
    let chip = Chip::new();
    let mut decoder = start(&chip, WIDE.with_vertical_blanking(true), Composite::PAL);
    let edges = |decoder: &Decoder<'_>| {
        let line = received(&chip, decoder, ROW);
        [0, 1].map(|part| {
            line.iter()
                .position(|pixel| pixel[part] == BARS[1][part])
                .unwrap() as i32
        })
    };
    let [luma, chroma] = edges(&decoder);
    for pixels in [-8, -1, 7, 0] {
        decoder.set_luma_delay(pixels).unwrap();
        assert_eq!(edges(&decoder), [luma + i32::from(pixels), chroma]);
    }

    let first_row =
        |decoder: &Decoder<'_>| (0..ROW).find(|row| received(&chip, decoder, *row)[0][0] == 235);
    let top = decoder.description().unwrap().window.y;
    assert_eq!(first_row(&decoder), Some(top));
    decoder.set_blanking_offsets(0, 5).unwrap();
    assert_eq!(first_row(&decoder), Some(top + 2 * 5));
}

#[test]
fn each_input_shows_its_own_pins_and_s_video_needs_its_chroma() {
    let pins = [
        (Port::Vi1A, Converter::One, Side::A),
        (Port::Vi1B, Converter::One, Side::B),
        (Port::Vi2A, Converter::Two, Side::A),
        (Port::Vi2B, Converter::Two, Side::B),
    ];
    for (luma, converter, side) in pins {
        let chip = Chip::new();
        let mut decoder = Tvp5010::new(chip.bus(), Address::Low, WIDE);
        decoder.init().unwrap();
        let mut yellow = |input| {
            decoder.set_input(input).unwrap();
            locks(&chip, &mut decoder).then(|| bars(&chip, &decoder)[1])
        };
        chip.attach(converter, side, Composite::PAL);
        for (port, ..) in pins {
            assert_eq!(
                yellow(Input::composite(port)),
                (port == luma).then_some(BARS[1])
            );
        }
        let others = pins.into_iter().filter(|pin| pin.1 != converter);
        for (chroma, its_converter, its_side) in others.clone() {
            chip.attach(
                converter,
                side,
                Composite::PAL.with_chroma_on(its_converter, its_side),
            );
            for (port, ..) in others.clone() {
                let expected = if port == chroma {
                    BARS[1]
                } else {
                    [210, 128, 128]
                };
                assert_eq!(yellow(Input::s_video(luma, port)), Some(expected));
            }
        }
    }
}

#[test]
fn there_is_no_picture_with_the_outputs_or_the_power_off() {
    let chip = Chip::new();
    let mut decoder = start(&chip, WIDE, Composite::NTSC);
    decoder.set_outputs_enabled(false).unwrap();
    assert_eq!(chip.video().err(), Some(NoPicture::OutputsOff));
    decoder.set_power(tvp5010::Power::Off).unwrap();
    assert_eq!(chip.video().err(), Some(NoPicture::PoweredDown));
}
