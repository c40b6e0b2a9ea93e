//! An input's settings and the board's trims on a `Monitor`, judged by the pixels.

use crate::card::Expected;
use crate::rig::Signal;
use ::tvp7002::{Address, Adjustments, Channel, InputSettings, Memory, Monitor};
use digitizer_sim::timing::Axis;
use digitizer_sim::{Source, Timing, modes};

const XGA: Timing = modes::DMT_1024X768_60;
const NONE: InputSettings = InputSettings::NONE;

macro_rules! on_each {
    ($crate_name:ident::$chip:ident, $model:ty, $config:ident, $output:ident, |$adc:ident| $unfilter:expr, $low_gain:expr) => {
        mod $crate_name {
            use super::*;
            use ::$crate_name::{Output, Port, $chip as Driver};
            type Bus<'a> = digitizer_sim::Bus<'a, $model>;

            /// What is wrong with the picture of a source that should show as `mode`.
            fn judge(
                signal: Signal,
                (source, mode): (Source, &Timing),
                trim: fn(&mut Driver<Bus<'_>>),
                settings: InputSettings,
                adjustments: Adjustments,
            ) -> Result<f64, String> {
                let chip = digitizer_sim::$chip::new();
                chip.set_reference_clock(27_000_000);
                chip.attach(Port::One, source);
                let config = signal
                    .$config(Output::$output)
                    .with_reference_clock(27_000_000);
                let mut driver = Driver::new(chip.bus(), Address::Low, config);
                driver.init().unwrap();
                trim(&mut driver);
                let mut monitor = Monitor::new(driver, Memory::<1>::new());
                monitor.set_input_settings(settings).unwrap();
                for _ in 0..20 {
                    chip.advance_ms(25);
                    monitor.poll().unwrap();
                }
                monitor.choose(mode).unwrap();
                monitor.adjust(adjustments).unwrap();
                chip.advance_ms(100);
                Expected::rgb(mode).check(&chip.video().unwrap())
            }

            fn plainly(
                signal: Signal,
                source: Source,
                mode: &Timing,
                it: InputSettings,
            ) -> Result<f64, String> {
                judge(signal, (source, mode), |_| {}, it, Adjustments::NONE)
            }

            #[test]
            fn the_swing_cures_dim_and_clipped_white() {
                for millivolts in [500, 650, 1000] {
                    let source = Signal::Rgbhv.source(&XGA).with_swing_mv(millivolts);
                    assert!(plainly(Signal::Rgbhv, source, &XGA, NONE).is_err());
                    plainly(Signal::Rgbhv, source, &XGA, NONE.with_swing_mv(millivolts)).unwrap();
                }
            }

            #[test]
            fn the_swing_and_the_gains_are_relative_to_a_boards_trim() {
                // The board passes 800 mV of a standard source.
                let trim: fn(&mut Driver<Bus<'_>>) =
                    |$adc| Channel::ALL.into_iter().for_each($low_gain);
                let gains = |steps| {
                    let with = |it: Adjustments, channel| it.with_gain(channel, steps);
                    Channel::ALL.into_iter().fold(Adjustments::NONE, with)
                };
                for (millivolts, settings, steps) in [
                    (800, NONE, 0),
                    (1000, NONE.with_swing_mv(875), 0),
                    (1000, NONE, -51),
                    (640, NONE, 64),
                    (800, NONE.with_swing_mv(875), 64),
                ] {
                    let source = Signal::Rgbhv.source(&XGA).with_swing_mv(millivolts);
                    let outcome =
                        judge(Signal::Rgbhv, (source, &XGA), trim, settings, gains(steps));
                    assert!(outcome.is_ok(), "{settings:?}, {steps}: {outcome:?}");
                }
            }

            #[test]
            fn the_swing_is_relative_to_the_boards_own() {
                // The board passes four fifths of a source.
                let trim: fn(&mut Driver<Bus<'_>>) = |adc| adc.set_input_swing(560).unwrap();
                for (sent_mv, passed_mv) in [(700, 560), (1000, 800)] {
                    let source = (Signal::Rgbhv.source(&XGA).with_swing_mv(passed_mv), &XGA);
                    let settings = NONE.with_swing_mv(sent_mv);
                    judge(Signal::Rgbhv, source, trim, settings, Adjustments::NONE).unwrap();
                }
            }

            #[test]
            fn a_late_trim_includes_the_sources_gain_and_lies_beneath_the_inputs_swing() {
                let mut darker = Adjustments::NONE;
                for channel in Channel::ALL {
                    darker = darker.with_gain(channel, -96);
                }
                // The trim is for 800 mV. It includes a source's 5 eighths of the gain, and no input's swing.
                let strong = NONE.with_swing_mv(875);
                for (settings, adjustments, first_mv, plain_mv) in [
                    (NONE, darker, 800, 500),
                    (strong, Adjustments::NONE, 1000, 800),
                ] {
                    let chip = digitizer_sim::$chip::new();
                    chip.set_reference_clock(27_000_000);
                    let source = |millivolts| Signal::Rgbhv.source(&XGA).with_swing_mv(millivolts);
                    chip.attach(Port::One, source(first_mv));
                    let config = Signal::Rgbhv
                        .$config(Output::$output)
                        .with_reference_clock(27_000_000);
                    let driver = Driver::new(chip.bus(), Address::Low, config);
                    let mut monitor = Monitor::new(driver, Memory::<1>::new());
                    let run = |monitor: &mut Monitor<_, 1>| {
                        for _ in 0..20 {
                            chip.advance_ms(25);
                            monitor.poll().unwrap();
                        }
                        Expected::rgb(&XGA).check(&chip.video().unwrap())
                    };
                    run(&mut monitor).unwrap_err();
                    monitor.set_input_settings(settings).unwrap();
                    monitor.adjust(adjustments).unwrap();
                    let $adc = monitor.driver_mut();
                    Channel::ALL.into_iter().for_each($low_gain);
                    monitor
                        .set_input_settings(settings.with_coast(3, 3))
                        .unwrap();
                    run(&mut monitor).unwrap();

                    monitor.memory_mut().clear();
                    chip.attach(Port::One, source(plain_mv));
                    run(&mut monitor).unwrap();
                }
            }

            #[test]
            fn the_coast_cures_a_top_that_macrovision_bends() {
                let mode = modes::CTA_1280X720_60;
                let source = Signal::Rgsb.source(&mode).with_macrovision();
                let trim: fn(&mut Driver<Bus<'_>>) = |$adc| $unfilter;
                let with = |it| judge(Signal::Rgsb, (source, &mode), trim, it, Adjustments::NONE);
                // Its pulses take the 12 lines after VSYNC.
                assert!(with(NONE.with_coast(1, 11)).is_err());
                with(NONE.with_coast(1, 12)).unwrap();
            }

            #[test]
            fn the_clamps_shift_cures_a_clamp_that_lands_in_the_picture() {
                // This source's pulse is so long that its picture starts 36 pixels after it, where both
                // chips need 40. A pixel lasts 15.4 ns.
                let h = XGA.horizontal();
                let h = Axis::new(1024, h.front, h.sync + h.back - 36, 36, h.polarity);
                let late = Timing::new(XGA.pixel_hz(), h, XGA.vertical()).unwrap();
                let source = Signal::Rgbhv.source(&late);
                let with = |it| plainly(Signal::Rgbhv, source, &XGA, it);
                assert!(with(NONE).is_err() && with(NONE.with_clamp_shift(100)).is_err());
                with(NONE.with_clamp_shift(-100)).unwrap();
            }

            #[test]
            fn no_shift_of_the_clamp_spoils_a_standard_mode() {
                for (signal, mode) in [
                    (Signal::Rgbhv, modes::DMT_640X480_60),
                    (Signal::Rgbhv, modes::DMT_1280X1024_60),
                    (Signal::Rgsb, modes::CTA_720X480_60),
                    (Signal::Rgsb, modes::CTA_1280X720_60),
                    (Signal::Rgsb, modes::CTA_1920X1080I_60),
                ] {
                    for nanoseconds in [-5000, -100, 300, 5000] {
                        let settings = NONE.with_clamp_shift(nanoseconds);
                        let outcome = plainly(signal, signal.source(&mode), &mode, settings);
                        assert!(outcome.is_ok(), "{mode}, {nanoseconds}: {outcome:?}");
                    }
                }
            }
        }
    };
}

type Tvp7002Model = digitizer_sim::Tvp700xModel<digitizer_regs::tvp700x::Tvp7002>;

// A TVP7002 has 1024 codes to the volt, so 800 mV need 1.1 × (1 + 35 ÷ 256).
on_each!(
    tvp7002::Tvp7002,
    Tvp7002Model,
    tvp700x,
    Rgb444,
    |adc| adc.set_vsync_bypass(false).unwrap(),
    |channel| {
        adc.set_coarse_gain(channel, 11).unwrap();
        adc.set_fine_gain(channel, 35).unwrap();
    }
);
// A THC7984 needs 700 ÷ 800, which is (768 + 1024) ÷ 2048.
on_each!(
    thc7984::Thc7984,
    digitizer_sim::Thc7984Model,
    thc7984,
    Native444,
    |adc| adc.set_hsync_filter(None).unwrap(),
    |channel| {
        adc.set_gain(channel, 768).unwrap();
    }
);
