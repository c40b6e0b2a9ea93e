//! A bus error at each transfer of `auto_adjust`, and a drop at each await.

use digitizer_capture::{Capture, Workspace};
use digitizer_sim::{Fault, Source};
use digitizer_timing::{Axis, Polarity::Negative, SyncType, Timing};
use embassy_futures::block_on;
use std::pin::pin;
use std::task::{Context, Waker};
use tvp7002::{Address, AutoAdjust, Memory};

/// A small raster, since it is analysed many times.
fn raster(width: u16) -> Timing {
    let h = Axis::new(width, 24, 40, 60, Negative);
    Timing::new(
        15_700 * (u32::from(width) + 124),
        h,
        Axis::new(48, 6, 3, 9, Negative),
    )
    .unwrap()
}

macro_rules! sweep {
    ($name:ident, $driver:ident, $sim:ident, $port:ident, $output:ident) => {
        #[test]
        fn $name() {
            use $driver::{Config, Error, Input, Output, Port};

            // The lines of the undisturbed run, which the others replay.
            let mut recording: Vec<Vec<[u16; 3]>> = Vec::new();
            let mut workspace = Workspace::<1000>::new();
            // Says whether the call came to its end before the trouble.
            let mut run = |fault: Option<(u32, Fault)>, polls: usize| {
                let (chip, mut memory) = (digitizer_sim::$sim::new(), Memory::<1>::new());
                chip.attach(Port::$port, Source::new(raster(320), SyncType::Separate));
                let config = Config::new(Input::rgbhv(Port::$port), Output::$output);
                let mut adc = $driver::asynch::$sim::new(chip.bus(), Address::Low, config);
                block_on(adc.init()).unwrap();
                block_on(adc.set_mode(&raster(400))).unwrap();
                block_on(adc.set_phase(3)).unwrap();
                let before = (adc.description(), adc.adjustments());

                if let Some((after, fault)) = fault {
                    chip.inject(after, fault);
                }
                let (mut delay, mut replayed) = (chip.delay(), 0);
                let capture = async |capture: &mut Capture<'_>| {
                    embassy_futures::yield_now().await;
                    while let Some(y) = capture.next_line() {
                        if replayed == recording.len() {
                            recording
                                .push(chip.video().unwrap().line(y, &mut [[0; 3]; 1000]).to_vec());
                        }
                        capture.push(&recording[replayed]);
                        replayed += 1;
                    }
                };
                let outcome = {
                    let what = AutoAdjust::SamplingAndLevels;
                    let mut call = pin!(adc.auto_adjust(
                        what,
                        &mut workspace,
                        &mut memory,
                        &mut delay,
                        capture
                    ));
                    (0..polls).find_map(|_| {
                        match call.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                            std::task::Poll::Ready(outcome) => Some(outcome),
                            std::task::Poll::Pending => None,
                        }
                    })
                };
                chip.cancel_fault();
                match outcome {
                    Some(Ok(adjusted)) => assert_eq!(adjusted.mode.h_total(), 444),
                    Some(Err(Error::Bus(_))) | None => {
                        block_on(adc.flush()).unwrap();
                        assert_eq!(
                            (adc.description(), adc.adjustments()),
                            before,
                            "{fault:?} {polls}"
                        );
                    }
                    Some(Err(error)) => panic!("{error}"),
                }
                assert_eq!(
                    block_on(adc.verify()).unwrap(),
                    Default::default(),
                    "{fault:?} {polls}"
                );
                assert_eq!(chip.violations().next(), None);
                matches!(outcome, Some(Ok(_)))
            };

            assert!(run(None, usize::MAX));
            let transfers = (0..)
                .take_while(|after| {
                    !run(Some((*after, Fault::Nack(*after as u16 % 3))), usize::MAX)
                })
                .count();
            let awaits = (1..).take_while(|polls| !run(None, *polls)).count();
            assert!(
                transfers >= 8 && awaits > transfers,
                "{transfers} and {awaits}"
            );
        }
    };
}

sweep!(
    the_next_call_puts_a_tvp7002s_settings_back,
    tvp7002,
    Tvp7002,
    One,
    Rgb444
);
sweep!(
    the_next_call_puts_a_thc7984s_settings_back,
    thc7984,
    Thc7984,
    Zero,
    Native444
);
