//! Random sequences of calls, with resets and bus faults among them.

use super::driver::{Adjustments, Channel, Event, Output, Timing, modes};
use super::{COMPONENT, Chip, RGBHV, plug, start};
use crate::bench::follow;
use digitizer_sim::Fault;

const MODES: [Timing; 4] = [
    modes::CTA_720X480I_60,
    modes::CTA_720X480_60,
    modes::CTA_1280X720_60,
    modes::DMT_1024X768_60,
];

#[test]
fn no_sequence_of_calls_hides_a_reset() {
    for seed in 0..1500 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let chip = Chip::new();
        let mut adc = start(&chip, COMPONENT);
        let mut source = MODES[0];
        for _ in 0..rng.u8(1..12) {
            let mode = rng.choice(MODES).unwrap();
            // A fault may fail any of these, which is part of the test.
            let _ = match rng.u8(..14) {
                0..3 => {
                    chip.power_cycle();
                    Ok(())
                }
                3 => {
                    chip.inject(
                        rng.u32(..6),
                        rng.choice([Fault::PowerLoss, Fault::Nack(2)]).unwrap(),
                    );
                    Ok(())
                }
                4 => adc.set_mode(&mode),
                5 => adc.set_config(rng.choice([RGBHV, COMPONENT]).unwrap()),
                6 => adc.set_output(Output::YCbCr422),
                7 => adc.set_outputs_enabled(rng.bool()),
                8 => adc.set_adjustments(
                    Adjustments::NONE
                        .with_phase(rng.i8(..))
                        .with_gain(Channel::Red, 3),
                ),
                9 => super::super::WriteSigns::write_signs(&mut adc, rng.u8(..)),
                10 => adc
                    .scan(&[RGBHV.input(), COMPONENT.input()], &mut chip.delay())
                    .map(drop),
                11 => adc.restore(),
                12 => adc.detect(&mut chip.delay(), 300).map(drop),
                _ => {
                    source = mode;
                    plug(&chip, adc.config(), source);
                    chip.advance_ms(25);
                    adc.poll().map(drop)
                }
            };
        }
        chip.cancel_fault();
        plug(&chip, adc.config(), source);
        let events = follow!(chip, adc.poll());
        assert_eq!(
            adc.verify().unwrap().to_string(),
            "",
            "seed {seed}: {events:?}"
        );
        assert_eq!(
            (adc.mode(), chip.violations().next()),
            (Some(&source), None),
            "seed {seed}: {events:?}"
        );
    }
}

#[test]
fn writing_a_sign_of_a_reset_costs_one_check_and_no_event() {
    let chip = Chip::new();
    let mut adc = start(&chip, RGBHV);
    plug(&chip, &RGBHV, MODES[3]);
    assert_eq!(follow!(chip, adc.poll()), [Event::SignalFound(MODES[3])]);
    let mut cost = |writes: bool| {
        if writes {
            super::super::WriteSigns::write_signs(&mut adc, 10).unwrap();
        }
        chip.advance_ms(25);
        chip.clear_traffic();
        assert_eq!(adc.poll(), Ok(None));
        chip.cost().bytes
    };
    let costs = [cost(false), cost(true), cost(false)];
    assert!(costs[1] > costs[0] && costs[2] == costs[0], "{costs:?}");
}
