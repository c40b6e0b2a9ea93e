//! Auto-adjust on pictures that do not fill the screen, and with capture hardware that is slow.

use crate::drivers::arcade;
use crate::port::{error, take_frame, take_green};
use digitizer_capture::{Doubt, Workspace};
use digitizer_sim::{Picture, Source, TestCard};
use digitizer_timing::{Axis, Polarity::Negative, SyncType, Timing, machines, modes::*};
use tvp7002::{Adjusted, AutoAdjust, Channel, Memory, Monitor, generic::Error};

/// Small dots in four greys, as in a game's tiles.
fn dots(x: u16, y: u16) -> [u8; 3] {
    let mut rng = fastrand::Rng::with_seed(u64::from(x) << 16 | u64::from(y));
    [60 * rng.u8(1..5); 3]
}

fn wired(timing: Timing) -> Source {
    Source::new(timing, SyncType::Separate)
}

/// A 15 kHz source of 262 lines, with its picture so far from the sync's edge.
fn console(total: u16, start: u16, width: u16) -> Timing {
    let sync = start / 2;
    let h = Axis::new(width, total - start - width, sync, start - sync, Negative);
    Timing::new(
        u32::from(total) * 15_900,
        h,
        Axis::new(231, 9, 3, 25, Negative),
    )
    .unwrap()
}

macro_rules! suite {
    ($name:ident, $driver:ident, $sim:ident, $rgb:ident) => {
        mod $name {
            use super::*;
            use $driver::{Address, Config, Input, Output, Port};

            const RGBHV: Config = Config::new(Input::rgbhv(Port::One), Output::$rgb);

            struct Outcome {
                adjusted: Result<Adjusted, Doubt>,
                chip: digitizer_sim::$sim,
                output: tvp7002::Description,
                gains: [i8; 3],
            }

            impl Outcome {
                fn error(&self, timing: &Timing, picture: &impl Picture) -> u8 {
                    error(&self.chip.video().unwrap(), &self.output, timing, picture)
                }
            }

            /// With no clock limit it is the driver's own method, on whole frames.
            fn adjust(
                config: Config,
                source: Source,
                timing: &Timing,
                what: AutoAdjust,
                max_hz: Option<u32>,
            ) -> Outcome {
                let chip = digitizer_sim::$sim::new();
                chip.set_reference_clock(27_000_000);
                chip.attach(Port::One, source);
                let driver = $driver::$sim::new(
                    chip.bus(),
                    Address::Low,
                    config.with_reference_clock(27_000_000),
                );
                let mut monitor = Monitor::new(driver, Memory::<1>::new());
                let settle = |monitor: &mut Monitor<_, 1>| {
                    for _ in 0..20 {
                        chip.advance_ms(25);
                        monitor.poll().unwrap();
                    }
                    monitor.picture().unwrap()
                };
                let before = settle(&mut monitor);
                let (workspace, delay, mut lines) = (&mut <Workspace>::new(), &mut chip.delay(), 0);
                let adjusted = match max_hz {
                    None => monitor.driver_mut().auto_adjust(
                        what,
                        workspace,
                        &mut Memory::<0>::new(),
                        delay,
                        |capture| take_frame(&chip.video().unwrap(), capture),
                    ),
                    Some(max_hz) => {
                        monitor.auto_adjust(what, max_hz, workspace, delay, |capture| {
                            let video = chip.video().unwrap();
                            let hz = u32::from(video.samples_per_line()) * timing.line_rate_hz();
                            assert!(
                                hz <= max_hz && capture.sample_hz().unwrap().abs_diff(hz) < hz / 50
                            );
                            lines += take_green(&video, capture, timing, 0.0);
                        })
                    }
                };
                assert!(lines <= 300);
                let output = settle(&mut monitor);
                assert!(adjusted.is_ok() || (output == before && monitor.memory().is_empty()));
                let gains = Channel::ALL.map(|channel| monitor.adjustments().gain(channel));
                let adjusted = adjusted.map_err(|error| match error {
                    Error::CannotTell(doubt) => doubt,
                    other => panic!("{timing}: {other}"),
                });
                Outcome {
                    adjusted,
                    chip,
                    output,
                    gains,
                }
            }

            #[test]
            fn consoles_of_up_to_700_pixels_come_out_exactly_within_31_mhz() {
                let known = [
                    machines::NES_NTSC,
                    machines::PLAYSTATION_NTSC_320,
                    machines::NEO_GEO_MVS,
                    arcade(),
                ];
                let unknown = [
                    console(352, 60, 272),
                    console(531, 97, 400),
                    console(700, 130, 544),
                ];
                for (timing, eye) in known.into_iter().chain(unknown).zip((40..=250).step_by(30)) {
                    let source = wired(timing).with_eye(eye, 128).with_noise_uv(700);
                    let outcome = adjust(
                        RGBHV,
                        source,
                        &timing,
                        AutoAdjust::Sampling,
                        Some(31_000_000),
                    );
                    assert!(
                        outcome.error(&timing, &TestCard) <= 3,
                        "{timing}: {:?}",
                        outcome.adjusted
                    );
                }
            }

            #[test]
            fn a_limit_that_is_too_low_is_named_and_changes_nothing() {
                for (timing, max_hz) in [
                    (DMT_800X600_60, 31_000_000),
                    (arcade(), 10_000_000),
                    (arcade(), 0),
                ] {
                    let outcome = adjust(
                        RGBHV,
                        wired(timing),
                        &timing,
                        AutoAdjust::Sampling,
                        Some(max_hz),
                    );
                    assert_eq!(outcome.adjusted, Err(Doubt::TooFast));
                }
            }

            #[test]
            fn the_chips_delay_is_taken_out_of_lines_that_start_with_hsout() {
                for timing in [CTA_1280X720_60, CTA_1920X1080I_60, CTA_720X576I_50] {
                    let source = Source::new(timing, SyncType::OnGreen);
                    let config = Config::new(Input::component(Port::One), Output::YCbCr422);
                    let outcome = adjust(
                        config,
                        source,
                        &timing,
                        AutoAdjust::Sampling,
                        Some(u32::MAX),
                    );
                    let (h, adjusted) = (timing.horizontal(), outcome.adjusted.unwrap());
                    assert_eq!(
                        (adjusted.mode.width(), adjusted.window.unwrap().x),
                        (h.active, h.sync + h.back)
                    );
                }
            }

            #[test]
            fn black_margins_do_not_shrink_a_known_mode() {
                let dialogue = &|x, y| {
                    if (100..700).contains(&x) && (80..520).contains(&y) {
                        dots(x, y)
                    } else {
                        [0; 3]
                    }
                };
                for max_hz in [None, Some(u32::MAX)] {
                    let source = wired(DMT_800X600_60).with_picture(dialogue);
                    let outcome =
                        adjust(RGBHV, source, &DMT_800X600_60, AutoAdjust::Sampling, max_hz);
                    assert!(
                        outcome.adjusted.is_ok() && outcome.error(&DMT_800X600_60, dialogue) <= 3
                    );
                }
            }

            #[test]
            fn a_made_mode_clamps_in_the_true_back_porch() {
                for sync in [24, 33, 40] {
                    let h = Axis::new(320, 20, sync, 66 - sync, Negative);
                    let timing = Timing::new(406 * 15_900, h, arcade().vertical()).unwrap();
                    let outcome = adjust(
                        RGBHV,
                        wired(timing).with_picture(&dots),
                        &timing,
                        AutoAdjust::Sampling,
                        None,
                    );
                    assert!(outcome.error(&timing, &dots) <= 3, "{:?}", outcome.adjusted);
                }
            }

            #[test]
            fn text_on_black_from_an_unknown_source_is_not_cropped_by_lines_that_were_left_out() {
                let timing = console(531, 97, 400);
                let text = &|x, y| {
                    if (50..130 + y % 23 * 9).contains(&x) || y == 101 {
                        dots(x, y)
                    } else {
                        [0; 3]
                    }
                };
                let outcome = adjust(
                    RGBHV,
                    wired(timing).with_picture(text),
                    &timing,
                    AutoAdjust::Sampling,
                    Some(31_000_000),
                );
                let (window, samples) = (
                    outcome.output.window,
                    u16::from(outcome.output.samples_per_pixel),
                );
                assert_eq!(outcome.output.samples_per_line, 531 * samples);
                assert!(window.x <= 97 * samples && window.x + window.width >= 497 * samples);
            }

            #[test]
            fn a_mode_too_fast_to_oversample_still_gets_its_phase() {
                for max_hz in [None, Some(u32::MAX)] {
                    let late = wired(DMT_1600X1200_60)
                        .with_picture(&dots)
                        .with_eye(24, 96)
                        .with_rise_time_ps(4000);
                    let outcome =
                        adjust(RGBHV, late, &DMT_1600X1200_60, AutoAdjust::Sampling, max_hz);
                    let adjusted = outcome.adjusted.unwrap();
                    assert_eq!(
                        (outcome.chip.sharpness(), adjusted.mode),
                        (1000, DMT_1600X1200_60)
                    );
                    assert_eq!(adjusted.doubt.is_some(), adjusted.clock.confidence == 0);
                    assert!(!matches!(adjusted.doubt, Some(Doubt::Ambiguous { .. })));
                }
            }

            #[test]
            fn levels_need_one_bright_patch_and_add_no_colour_cast() {
                let (timing, what) = (DMT_640X480_60, AutoAdjust::SamplingAndLevels);
                let meadow = &|x, y| {
                    if y < 200 {
                        [215, 255, 215]
                    } else {
                        dots(x, y).map(|grey| grey / 2)
                    }
                };
                let outcome = adjust(
                    RGBHV,
                    wired(timing).with_picture(meadow).with_swing_mv(640),
                    &timing,
                    what,
                    None,
                );
                assert!(
                    outcome.error(&timing, meadow) <= 3 && outcome.gains == [outcome.gains[1]; 3]
                );

                let flags = &|x, y| {
                    if y < 180 {
                        [0, 60, 120].map(|top| if (top..top + 60).contains(&y) { 230 } else { 0 })
                    } else {
                        dots(x, y).map(|grey| grey / 3)
                    }
                };
                let outcome = adjust(
                    RGBHV,
                    wired(timing).with_picture(flags),
                    &timing,
                    what,
                    None,
                );
                assert!(!outcome.adjusted.unwrap().has_levels && outcome.gains == [0; 3]);
            }
        }
    };
}

suite!(tvp700x, tvp7002, Tvp7002, Rgb444);
suite!(thc, thc7984, Thc7984, Native444);
