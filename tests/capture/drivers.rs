//! `auto_adjust` on the simulators, judged by the pixels that come out afterwards.

use crate::port::{error, take_frame};
use digitizer_capture::{CaptureError, Doubt, Workspace};
use digitizer_sim::{Picture, Source, TestCard, Thc7984Model, Tvp700xModel};
use digitizer_timing::{Axis, Catalogue, Polarity::Negative, SyncType, Timing, machines, modes};
use embedded_hal::i2c::ErrorKind;
use tvp7002::{Address, Adjustments, AutoAdjust, Channel, Memory};

/// A board that no catalogue knows, with 416 pixels in a line.
pub fn arcade() -> Timing {
    Timing::new(
        6_540_000,
        Axis::new(304, 22, 31, 59, Negative),
        Axis::new(224, 14, 3, 21, Negative),
    )
    .unwrap()
}

macro_rules! suite {
    ($name:ident, $driver:ident, $sim:ident, $model:ty, $port:ident, $output:ident) => {
        mod $name {
            use super::*;
            use $driver::{Config, Error, Event, Input, Output, Port};

            type Chip = digitizer_sim::$sim;
            type Driver<'a> = $driver::$sim<digitizer_sim::Bus<'a, $model>>;

            const PORT: Port = Port::$port;

            fn poll_until_locked(chip: &Chip, adc: &mut Driver, memory: &mut Memory<2>) {
                for _ in 0..100 {
                    chip.advance_ms(25);
                    if let Some(Event::SignalFound(_) | Event::ModeChanged(_)) =
                        adc.poll_with_memory(&Catalogue::ANY, memory).unwrap()
                    {
                        return;
                    }
                }
                panic!("no picture came");
            }

            fn start<'a>(chip: &'a Chip, source: Source, memory: &mut Memory<2>) -> Driver<'a> {
                chip.attach(PORT, source);
                chip.set_reference_clock(27_000_000);
                let config = Config::new(Input::rgbhv(PORT), Output::$output)
                    .with_reference_clock(27_000_000);
                let mut adc = Driver::new(chip.bus(), Address::Low, config);
                adc.init().unwrap();
                poll_until_locked(chip, &mut adc, memory);
                adc
            }

            fn adjust(
                chip: &Chip,
                adc: &mut Driver,
                memory: &mut Memory<2>,
                what: AutoAdjust,
            ) -> Result<tvp7002::Adjusted, $driver::Error<ErrorKind>> {
                let mut workspace: Workspace = Workspace::new();
                adc.auto_adjust(what, &mut workspace, memory, &mut chip.delay(), |capture| {
                    take_frame(&chip.video().unwrap(), capture)
                })
            }

            fn pixel_error(chip: &Chip, adc: &Driver, timing: &Timing) -> u8 {
                error(
                    &chip.video().unwrap(),
                    &adc.description().unwrap(),
                    timing,
                    &TestCard,
                )
            }

            #[test]
            fn the_captured_pixels_are_the_sources() {
                let late = modes::DMT_640X480_60.adjusted(0, 5, -3);
                let playstation = machines::PLAYSTATION_NTSC_320;
                for (timing, eye) in [
                    (modes::IBM_640X400_70, Some(20)),
                    (late, Some(200)),
                    (arcade(), None),
                    (arcade(), Some(70)),
                    (playstation, Some(150)),
                ] {
                    let (chip, mut memory) = (Chip::new(), Memory::new());
                    let source = Source::new(timing, SyncType::Separate).with_noise_uv(700);
                    let mut adc = start(
                        &chip,
                        eye.map_or(source, |centre| source.with_eye(centre, 170)),
                        &mut memory,
                    );
                    assert!(
                        pixel_error(&chip, &adc, &timing) > 100,
                        "{timing} needs no adjustment"
                    );
                    let adjusted =
                        adjust(&chip, &mut adc, &mut memory, AutoAdjust::Sampling).unwrap();
                    assert_eq!(
                        (adjusted.mode.h_total(), adjusted.has_levels),
                        (timing.h_total(), false)
                    );
                    assert!(
                        pixel_error(&chip, &adc, &timing) <= 3,
                        "{timing}: {adjusted:?} {:?}",
                        adc.adjustments()
                    );
                    assert_eq!(adc.verify().unwrap(), Default::default());
                    assert_eq!(chip.violations().next(), None);
                }
            }

            #[test]
            fn the_settings_last_through_polls_and_come_back_with_the_source() {
                let (chip, mut memory) = (Chip::new(), Memory::new());
                let source = Source::new(arcade(), SyncType::Separate).with_eye(70, 170);
                let mut adc = start(&chip, source, &mut memory);
                adjust(&chip, &mut adc, &mut memory, AutoAdjust::Sampling).unwrap();
                assert!(memory.is_unsaved());
                for _ in 0..10 {
                    chip.advance_ms(25);
                    assert_eq!(adc.poll_with_memory(&Catalogue::ANY, &mut memory), Ok(None));
                }
                assert!(pixel_error(&chip, &adc, &arcade()) <= 3);
                for source in [
                    Source::new(modes::DMT_800X600_60, SyncType::Separate),
                    source,
                ] {
                    chip.attach(PORT, source);
                    poll_until_locked(&chip, &mut adc, &mut memory);
                }
                assert!(pixel_error(&chip, &adc, &arcade()) <= 3);
            }

            #[test]
            fn levels_change_only_on_request_and_only_with_white() {
                let timing = machines::NEO_GEO_MVS;
                for millivolts in [610, 800] {
                    let (chip, mut memory) = (Chip::new(), Memory::new());
                    let mut adc = start(
                        &chip,
                        Source::new(timing, SyncType::Separate).with_swing_mv(millivolts),
                        &mut memory,
                    );
                    adc.set_adjustments(Adjustments::NONE.with_offset(Channel::Red, 20))
                        .unwrap();
                    adjust(&chip, &mut adc, &mut memory, AutoAdjust::Sampling).unwrap();
                    assert_eq!(
                        (
                            adc.adjustments().offset(Channel::Red),
                            adc.adjustments().gain(Channel::Red)
                        ),
                        (20, 0)
                    );
                    assert!(pixel_error(&chip, &adc, &timing) > 20);
                    assert!(
                        adjust(&chip, &mut adc, &mut memory, AutoAdjust::SamplingAndLevels)
                            .unwrap()
                            .has_levels
                    );
                    assert!(
                        pixel_error(&chip, &adc, &timing) <= 2,
                        "{:?} {}",
                        adc.adjustments(),
                        pixel_error(&chip, &adc, &timing)
                    );
                }

                let (chip, mut memory) = (Chip::new(), Memory::new());
                let grey =
                    &|x: u16, y: u16| TestCard.pixel(x, y, (320, 224)).map(|level| level / 3 * 2);
                let mut adc = start(
                    &chip,
                    Source::new(timing, SyncType::Separate).with_picture(grey),
                    &mut memory,
                );
                assert!(
                    !adjust(&chip, &mut adc, &mut memory, AutoAdjust::SamplingAndLevels)
                        .unwrap()
                        .has_levels
                );
                assert_eq!(
                    Channel::ALL.map(|channel| adc.adjustments().gain(channel)),
                    [0; 3]
                );
            }

            #[test]
            fn a_flat_picture_or_a_failed_capture_changes_nothing() {
                let (chip, mut memory) = (Chip::new(), Memory::new());
                let mut adc = start(
                    &chip,
                    Source::new(arcade(), SyncType::Separate).with_picture(&|_, _| [200; 3]),
                    &mut memory,
                );
                adc.set_phase(5).unwrap();
                let settings = |adc: &mut Driver| {
                    (adc.description(), adc.adjustments(), adc.verify().unwrap())
                };
                let before = settings(&mut adc);

                let outcome = adjust(&chip, &mut adc, &mut memory, AutoAdjust::SamplingAndLevels);
                assert_eq!(
                    (outcome, settings(&mut adc)),
                    (Err(Error::CannotTell(Doubt::FewEdges)), before)
                );
                let outcome = adc.auto_adjust(
                    AutoAdjust::Sampling,
                    &mut Workspace::<2048>::new(),
                    &mut memory,
                    &mut chip.delay(),
                    |_| {},
                );
                assert_eq!(
                    (outcome, settings(&mut adc)),
                    (Err(Error::Capture(CaptureError::Line(0))), before)
                );
                assert!(memory.is_empty());

                adc.init().unwrap();
                assert_eq!(
                    adjust(&chip, &mut adc, &mut memory, AutoAdjust::Sampling),
                    Err(Error::NoMode)
                );
            }
        }
    };
}

suite!(
    tvp700x,
    tvp7002,
    Tvp7002,
    Tvp700xModel<tvp7002::regs::Tvp7002>,
    One,
    Rgb444
);
suite!(thc, thc7984, Thc7984, Thc7984Model, Zero, Native444);
