//! Adjustments, judged by the pixels and the description that they give.

use super::driver::{
    Adjustments, Channel, ColorMatrix, ColorSpace, Polarity, Range, Timing, machines, modes,
};
use super::{COMPONENT, Chip, RGBHV, plug, start, vga};
use crate::bench::follow;
use digitizer_sim::Source;

const XGA: Timing = modes::DMT_1024X768_60;

/// Whether the test card's white frame is the window's first column, and its first line.
fn frame_on_edges(chip: &Chip) -> (bool, bool) {
    let (video, mut line) = (chip.video().unwrap(), vec![[0; 3]; 4096]);
    let left = video.active_rgb_line(300, &mut line)[..2]
        .iter()
        .map(|pixel| pixel[1] > 200)
        .eq([true, false]);
    let top = [0, 1].map(|y| video.active_rgb_line(y, &mut line)[500][1] > 200) == [true, false];
    (left, top)
}

#[test]
fn the_position_finds_a_picture_that_is_off() {
    let late: Timing = "65 1024 1041 1177 1344 768 773 779 806 -hsync -vsync"
        .parse()
        .unwrap();
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    vga(&chip, late);
    follow!(chip, adc.poll());
    assert_eq!(
        (adc.mode(), frame_on_edges(&chip)),
        (Some(&XGA), (false, false))
    );

    let moved = Adjustments::NONE.with_position(7, -2);
    adc.set_adjustments(moved).unwrap();
    assert_eq!(
        (adc.adjustments(), frame_on_edges(&chip)),
        (moved, (true, true))
    );
    let window = adc.description().unwrap().window;
    assert_eq!(
        (window.x, window.y, window.width, window.height),
        (303, 33, 1024, 768)
    );
    assert_eq!(
        (follow!(chip, adc.poll()), adc.mode()),
        (vec![], Some(&XGA))
    );
}

#[test]
fn the_line_total_changes_the_clock_and_keeps_the_window() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    adc.set_mode(&modes::DMT_640X480_60).unwrap();
    vga(&chip, modes::DMT_640X480_60);
    adc.set_adjustments(Adjustments::NONE.with_line_total(8))
        .unwrap();
    let described = adc.description().unwrap();
    assert_eq!(chip.video().unwrap().samples_per_line(), 808);
    // 25.175 MHz times 808/800.
    assert_eq!(
        (described.sample_hz, described.samples_per_line),
        (25_426_750, 808)
    );
    assert_eq!(
        (described.window.x, described.window.width, described.vic),
        (144, 640, None)
    );
}

#[test]
fn gains_and_offsets_are_relative_and_can_be_reset() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    adc.set_mode(&XGA).unwrap();
    let untouched = adc.registers().to_vec();
    chip.attach(
        super::PORT,
        Source::new(XGA, digitizer_sim::SyncType::Separate).with_picture(&|_, _| [128; 3]),
    );
    let grey = || chip.video().unwrap().active_line(9, &mut [[0; 3]; 1024])[500].map(i32::from);
    let before = grey();

    let trims = Adjustments::NONE
        .with_gain(Channel::Red, -64)
        .with_offset(Channel::Blue, 20)
        .with_phase(-40);
    adc.set_adjustments(trims).unwrap();
    let (after, expected) = (grey(), [before[0] * 3 / 4, before[1], before[2] + 20]);
    assert!(
        (0..3).all(|channel| (after[channel] - expected[channel]).abs() <= 3),
        "{after:?} {expected:?}"
    );
    assert_eq!(adc.adjustments(), trims);

    adc.set_phase(3)
        .and_then(|()| adc.reset_adjustments())
        .unwrap();
    assert_eq!(
        (adc.adjustments(), adc.registers()),
        (Adjustments::NONE, &untouched[..])
    );
}

#[test]
fn the_phase_goes_across_the_whole_pixel_and_reads_back() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    // Its line is 426.6 pixels, so the chip sends five samples of each.
    adc.set_mode(&machines::PLAYSTATION_NTSC_320).unwrap();
    let mut kept = Vec::new();
    for phase in i8::MIN..=i8::MAX {
        adc.set_adjustments(Adjustments::NONE.with_phase(phase))
            .unwrap();
        let described = adc.description().unwrap();
        assert_eq!(described.samples_per_pixel, 5);
        kept.push(described.sample_to_keep);
    }
    assert_eq!(kept[128], 2);
    kept.dedup();
    assert!(
        kept.windows(2).all(|pair| pair[1] == (pair[0] + 1) % 5) && kept.len() >= 5,
        "{kept:?}"
    );

    adc.set_mode(&XGA).and_then(|()| adc.set_phase(24)).unwrap();
    let (read, set) = (adc.adjustments(), adc.registers().to_vec());
    adc.reset_adjustments()
        .and_then(|()| adc.set_adjustments(read))
        .unwrap();
    assert_eq!(adc.registers(), set);
}

#[test]
fn a_window_outside_the_porches_is_refused_but_a_new_mode_only_limits_it() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    adc.set_mode(&XGA).unwrap();
    chip.clear_traffic();
    let none = Adjustments::NONE;
    for (adjustments, message) in [
        (
            none.with_position(25, 0),
            "the horizontal position is 25 pixels, above the maximum of 24 pixels",
        ),
        (
            none.with_position(0, -30),
            "the vertical position is -30 lines, below the minimum of -29 lines",
        ),
        (
            none.with_line_total(-30),
            "the horizontal position is 0 pixels, above the maximum of -6 pixels",
        ),
    ] {
        assert_eq!(
            adc.set_adjustments(adjustments).unwrap_err().to_string(),
            message
        );
    }
    assert!(adc.set_adjustments(none.with_line_total(3000)).is_err());
    assert_eq!((chip.cost().bytes, adc.adjustments()), (0, none));

    // VGA's front porch is 16 pixels, and UXGA has no room for a faster clock.
    adc.set_adjustments(none.with_position(24, 0)).unwrap();
    adc.set_mode(&modes::DMT_640X480_60).unwrap();
    assert_eq!(adc.description().unwrap().window.x, 144 + 16);
    adc.set_adjustments(none.with_line_total(200)).unwrap();
    adc.set_mode(&modes::DMT_1600X1200_60).unwrap();
    assert_eq!(adc.description().unwrap().samples_per_line, 2160);
}

#[test]
fn the_description_has_the_standards_figures() {
    let describe = |config, mode| {
        let chip = Chip::new();
        let mut adc = start(&chip, config);
        assert_eq!(adc.description(), None);
        plug(&chip, &config, mode);
        follow!(chip, adc.poll());
        let described = adc.description().unwrap();
        assert_eq!(
            described,
            <super::driver::Plan>::new(&config, &mode)
                .unwrap()
                .description()
        );
        let window = described.window;
        (described, [window.x, window.y, window.width, window.height])
    };
    let (vga, window) = describe(RGBHV, modes::DMT_640X480_60);
    assert_eq!(
        (vga.sample_hz, vga.samples_per_line, vga.lines, window),
        (25_175_000, 800, 525, [144, 35, 640, 480])
    );
    assert_eq!(
        (vga.hsync, vga.color_space, vga.matrix, vga.range, vga.vic),
        (
            Polarity::Negative,
            ColorSpace::Rgb,
            None,
            Range::Full,
            Some(1)
        )
    );
    let (hd, window) = describe(COMPONENT, modes::CTA_1920X1080I_60);
    assert_eq!(
        (hd.interlaced, hd.lines, window, hd.vsync),
        (true, 1125, [192, 40, 1920, 1080], Polarity::Positive)
    );
    assert_eq!(
        (hd.color_space, hd.matrix, hd.vic),
        (ColorSpace::YPbPr, Some(ColorMatrix::Bt709), Some(5))
    );
    let (sd, window) = describe(COMPONENT, modes::CTA_720X480I_60);
    assert_eq!(
        (window, sd.matrix, sd.vic),
        ([122, 36, 720, 480], Some(ColorMatrix::Bt601), Some(6))
    );
}

#[test]
fn a_position_that_is_left_over_does_not_block_another_adjustment() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    adc.set_mode(&modes::DMT_800X600_60).unwrap();
    adc.set_adjustments(Adjustments::NONE.with_position(30, 0))
        .unwrap();
    // Its front porch is 24 pixels.
    adc.set_mode(&modes::DMT_1024X768_60).unwrap();
    let brighter = adc.adjustments().with_gain(Channel::Red, 4);
    assert_eq!(adc.set_adjustments(brighter), Ok(()));
    assert_eq!(adc.set_adjustments(brighter.with_position(30, 1)), Ok(()));
    assert!(adc.set_adjustments(brighter.with_position(31, 1)).is_err());
}
