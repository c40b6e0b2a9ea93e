//! The signal chain itself, set up by bare register writes and held to the datasheets' figures.

use digitizer_sim::regs::{thc7984, tvp700x::Port, tvp5010};
use digitizer_sim::timing::{Axis, Polarity::Negative};
use digitizer_sim::{
    Composite, Encoding, NoPicture, Source, SyncType, Thc7984, Timing, Tvp5010, Tvp7002, Video,
    modes,
};
use embedded_hal::i2c::I2c;

const HD: Timing = modes::CTA_1280X720_60;

/// The reset values of a TVP7002 are 720p's on green, but for the outputs, the stripper, the
/// separator and the coast.
fn tvp7002(source: Source, writes: &[(u8, u8)]) -> Tvp7002 {
    let chip = Tvp7002::new();
    chip.attach(Port::One, source);
    for &(address, value) in [(0x17, 0x02), (0x22, 0), (0x11, 0x40), (0x12, 1)]
        .iter()
        .chain(writes)
    {
        chip.set_register(address, value);
    }
    chip
}

/// The reset values of a THC7984 are SXGA's, but for the power.
fn thc7984(source: Source, writes: &[(u8, u8)]) -> Thc7984 {
    let chip = Thc7984::new();
    chip.attach(thc7984::Port::Zero, source);
    for &(address, value) in [(0x01, 0x14)].iter().chain(writes) {
        chip.set_register(address, value);
    }
    chip
}

fn line(video: &Video<'_>, y: u16) -> Vec<[u16; 3]> {
    video.line(y, &mut [[0; 3]; 4096]).to_vec()
}

fn component() -> Source {
    Source::new(HD, SyncType::OnGreen)
}

fn sxga() -> Source {
    Source::new(modes::DMT_1280X1024_60, SyncType::Separate)
}

fn white(_: u16, _: u16) -> [u8; 3] {
    [255; 3]
}

#[test]
fn a_chip_that_sends_nothing_says_why() {
    assert_eq!(Tvp7002::new().video().unwrap_err(), NoPicture::OutputsOff);
    assert_eq!(Thc7984::new().video().unwrap_err(), NoPicture::PoweredDown);
    for (write, why) in [
        (&[(0x0F, 0x2C)][..], NoPicture::PoweredDown),
        (&[(0x19, 0x40)], NoPicture::NoSync),
        (&[(0x11, 0x01)], NoPicture::NoSync),
        (&[(0x1A, 0xC0)], NoPicture::ExternalClock),
        (&[(0x01, 0), (0x02, 0)], NoPicture::NoClock),
    ] {
        assert_eq!(tvp7002(component(), write).video().unwrap_err(), why);
    }
    let ddr_on_half_clock = thc7984(sxga(), &[(0x1C, 0x6A)]);
    assert_eq!(ddr_on_half_clock.video().unwrap_err(), NoPicture::NoClock);
}

#[test]
fn a_whole_line_starts_at_the_edges_of_both_syncs() {
    let video = thc7984(sxga(), &[]).video().unwrap();
    assert_eq!((video.samples_per_line(), video.lines()), (1688, 1066));
    // VESA DMT: 112 + 248 pixels and 3 + 38 lines come before the picture.
    assert!(line(&video, 40).iter().all(|codes| *codes == [0; 3]));
    let top = line(&video, 41);
    let lit: Vec<usize> = (0..top.len()).filter(|&x| top[x] == [1023; 3]).collect();
    assert_eq!(lit, (360..1640).collect::<Vec<_>>());
    assert!(line(&video, 1066).is_empty());
    assert_eq!(video.line(41, &mut [[0; 3]; 361]), &top[..361]);
}

#[test]
fn gain_follows_the_datasheets_formulas() {
    // 700 mV at the reset gain of 1.2 is 840 mV of the converter's volt.
    let level = |writes: &[(u8, u8)]| {
        let chip = tvp7002(component().with_picture(&white), writes);
        line(&chip.video().unwrap(), 100)[800]
    };
    assert_eq!(level(&[]), [512, 860, 512]);
    assert_eq!(level(&[(0x1B, 0x07), (0x09, 0x80)])[1], 537);
    assert_eq!(level(&[(0x0C, 0x90)])[1], 860 + 64);
    // With the ALC off, the coarse offset of 64 stays in the codes.
    assert_eq!(level(&[(0x26, 0)]), [576, 924, 576]);

    // The THC7984's own examples: 1843 for 500 mV, and 410 for a volt.
    for (millivolts, [high, low]) in
        [(500, 1843_u16), (1000, 410)].map(|(v, g)| (v, g.to_be_bytes()))
    {
        let source = sxga().with_swing_mv(millivolts);
        let video = thc7984(source, &[(0x08, high), (0x09, low)]).video();
        let half = video.unwrap().showing(&|_, _| [128; 3]);
        assert!(line(&half, 100)[800][1].abs_diff(513) <= 1);
    }
}

#[test]
fn the_reset_offset_clips_pb_at_a_gain_of_1_3() {
    // 512 + 64 + 466 is 1042, and so the ALC is left with 1023 - 64.
    let blue = |offset| {
        let video = tvp7002(component(), &[(0x1B, 0x88), (0x1E, offset)]).video();
        line(&video.unwrap().showing(&|_, _| [0, 0, 255]), 100)[800][2]
    };
    assert_eq!((blue(0x10), blue(0)), (959, 978));
}

#[test]
fn table_8_frames_the_picture_with_sav_and_eav() {
    let table = [
        (0x15, 0x47),
        (0x40, 0x47),
        (0x41, 0x01),
        (0x42, 0x4B),
        (0x43, 0x06),
    ];
    let video = tvp7002(component(), &table).video().unwrap();
    let window = video.window();
    assert_eq!(
        (window.x, window.y, window.width, window.height),
        (260, 25, 1280, 720)
    );
    // The status words of ITU-R BT.656, in the picture and in the blanking.
    for (y, sav, eav) in [(25, 0x200, 0x274), (24, 0x2AC, 0x2D8)] {
        let luma: Vec<u16> = line(&video, y).iter().map(|codes| codes[1]).collect();
        assert_eq!(luma[256..260], [0x3FF, 0, 0, sav]);
        assert_eq!(luma[1540..1544], [0x3FF, 0, 0, eav]);
    }
    // Figure 6: HSOUT takes 5 + 13 clocks and 4:2:2 takes 39, from the negative pulse's start.
    assert_eq!(video.hsout(), 5 + 13 - 39 - 40);
}

#[test]
fn fields_are_woven_in_order() {
    let table = [
        (0x01, 0x89),
        (0x02, 0x80),
        (0x44, 2),
        (0x45, 2),
        (0x46, 0x16),
        (0x47, 0x17),
    ];
    let source = Source::new(modes::CTA_1920X1080I_60, SyncType::OnGreen);
    let rows = |_, y| [if y % 3 == 0 { 255 } else { 0 }; 3];
    let video = tvp7002(source, &table).video().unwrap().showing(&rows);
    assert_eq!((video.window().y, video.window().height), (40, 1080));
    for y in (0..12).chain(1070..1080) {
        let luma = video.active_line(y, &mut [[0; 3]; 100])[99][1];
        assert_eq!(luma > 512, y % 3 == 0, "{y}");
    }
}

#[test]
fn the_phase_moves_the_sample_along_an_edge() {
    // An edge of 4.63 ns is half of SXGA's pixel, so phases 16 to 48 of 64 lie on it.
    let source = sxga().with_rise_time_ps(4630);
    for (phase, code) in [(0, 0), (16, 0), (24, 256), (32, 512), (40, 767), (48, 1023)] {
        let video = thc7984(source, &[(0x05, phase)]).video().unwrap();
        assert!(line(&video, 41)[359][1].abs_diff(code) <= 1, "{phase}");
    }
    // An eye moves the best phase to its centre.
    let stripes = |phase| {
        let video = thc7984(sxga().with_eye(160, 64), &[(0x05, phase)]).video();
        line(&video.unwrap(), 1000)[800][1]
    };
    assert!(matches!((stripes(40), stripes(8)), (1023, 511 | 512)));
}

#[test]
fn noise_has_its_stated_strength_and_is_new_in_each_frame() {
    let grey = |_, _| [128; 3];
    let frames = || {
        let chip = thc7984(sxga().with_noise_uv(7000), &[]);
        [(); 2].map(|()| line(&chip.video().unwrap().showing(&grey), 500))
    };
    let [first, second] = frames();
    assert!(first != second && frames() == [first.clone(), second]);
    let codes = first[400..1600].iter().flatten();
    let squares: f64 = codes.map(|&code| (f64::from(code) - 513.5).powi(2)).sum();
    // 7 mV is a hundredth of the range.
    let rms = (squares / 3600.0).sqrt();
    assert!((9.7..10.8).contains(&rms), "{rms}");
}

#[test]
fn a_source_keeps_its_own_pixels_under_another_divider() {
    // A line of 427.5 pixels, sampled twice a pixel.
    let (h, v) = (
        Axis::new(640, 41, 64, 110, Negative),
        Axis::new(224, 12, 3, 23, Negative),
    );
    let timing = Timing::new(13_423_500, h, v)
        .unwrap()
        .with_clocks_per_pixel(2);
    let source = Source::new(timing, SyncType::Separate);
    let columns = |x, _| [if x == 0 || x == 319 { 255 } else { 0 }; 3];
    let lit = |divider: u16, range: u8| {
        let [high, low] = divider.to_be_bytes();
        let chip = thc7984(source, &[(0x02, high), (0x03, low), (0x04, range)]);
        let line = line(&chip.video().unwrap().showing(&columns), 100);
        (0..line.len())
            .filter(|&x| line[x][1] > 600)
            .collect::<Vec<_>>()
    };
    assert_eq!(lit(855, 0x8C), [174, 175, 812, 813]);
    assert_eq!(
        lit(1710, 0xAC),
        [348, 349, 350, 351, 1624, 1625, 1626, 1627]
    );
}

#[test]
fn a_picture_made_at_run_time_can_be_part_of_a_source() {
    let pixels: Vec<u8> = (0..=255).collect();
    let picture = Box::leak(Box::new(move |x: u16, _| {
        [pixels[usize::from(x) % 256], 0, 255]
    }));
    let source = sxga().with_picture(picture);
    assert!(source == Source::clone(&source) && source != sxga());

    let chip = thc7984(sxga(), &[]);
    chip.advance_ms(100);
    chip.attach(thc7984::Port::Zero, source);
    let video = chip.video().unwrap();
    assert_eq!(video.receiver().encoding, Encoding::Rgb);
    assert_eq!(video.rgb_line(500, &mut [[0; 3]; 500])[460], [100, 0, 255]);
}

#[test]
fn no_register_value_makes_the_chain_panic() {
    let mut random = fastrand::Rng::with_seed(10);
    let mut pictures = 0;
    for _ in 0..2000 {
        let sync = random
            .choice([SyncType::Separate, SyncType::OnGreen])
            .unwrap();
        let source = Source::new(random.choice(modes::ALL).unwrap(), sync)
            .with_swing_mv(random.u16(..))
            .with_rise_time_ps(random.u32(..) >> random.u32(..32))
            .with_noise_uv(random.u32(..));
        let writes: Vec<(u8, u8)> = (0..12)
            .map(|_| (random.u8(1..0x5C), random.u8(..)))
            .collect();
        let frames = [
            tvp7002(source, &writes).video(),
            thc7984(source, &writes).video(),
        ];
        for video in frames.into_iter().flatten() {
            let (window, buffer) = (video.window(), &mut [[0; 3]; 9]);
            let y = random.u16(..1300);
            let expected = if y < window.height {
                window.width.min(9)
            } else {
                0
            };
            assert_eq!(video.active_rgb_line(y, buffer).len(), expected.into());
            pictures += 1;
        }
    }
    assert!(pictures > 1000, "{pictures}");
}

#[test]
fn a_tvp5010_that_needs_microcode_is_dead_until_it_has_some() {
    let chip = Tvp5010::new();
    chip.set_needs_microcode(true);
    chip.attach(tvp5010::Converter::One, tvp5010::Side::A, Composite::NTSC);
    let locks = || {
        chip.bus().write(0x5C, &[0x20, 0x00]).unwrap();
        chip.advance_ms(500);
        chip.register(0x81) & 0x02 != 0
    };
    assert!(!locks());
    chip.bus().write(0x5C, &[0xF0, 1, 2, 3]).unwrap();
    assert!(locks());
    chip.power_cycle();
    assert!(!locks() && !chip.holds_microcode(&[1, 2, 3]));
}
