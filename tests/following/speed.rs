//! Every change between standard modes, at any interval between polls.

use super::driver::{Config, Event, Plan, Timing, modes};
use super::{COMPONENT, Chip, RGBHV, plug, start};

/// The modes that a cold start identifies, and that the chip takes.
fn told_apart(config: Config) -> Vec<Timing> {
    let is_found = |mode: &Timing| {
        let chip = Chip::new();
        plug(&chip, &config, *mode);
        let found = start(&chip, config).detect(&mut chip.delay(), 1000);
        found.is_ok_and(|found| found.best() == mode) && <Plan>::new(&config, mode).is_ok()
    };
    modes::ALL.into_iter().filter(is_found).collect()
}

/// The benchmark takes every pair at each of these intervals. Here each pair gets one of them.
#[test]
fn no_change_is_missed_and_no_wrong_mode_is_set_on_the_way() {
    let mut intervals = [1, 2, 3, 5, 7, 10, 13, 16, 19, 20, 21, 24, 25, 40, 100]
        .into_iter()
        .cycle();
    for config in [RGBHV, COMPONENT] {
        let modes = told_apart(config);
        assert!(modes.len() >= 60);
        for (from, to) in modes
            .iter()
            .flat_map(|from| modes.iter().map(move |to| (*from, *to)))
        {
            let interval = intervals.next().unwrap();
            let chip = Chip::new();
            let mut adc = start(&chip, config.with_poll_interval(interval));
            for mode in [from, to].into_iter().take(if from == to { 0 } else { 2 }) {
                plug(&chip, &config, mode);
                let first = (0..1000).find_map(|_| {
                    chip.advance_ms(interval.into());
                    // Only an input that is slow to lock at first may report a loss.
                    let event = adc.poll().unwrap();
                    event.filter(|event| *event != Event::SignalLost || mode == to)
                });
                assert!(
                    matches!(first, Some(Event::SignalFound(set) | Event::ModeChanged(set)) if set == mode),
                    "{from} to {to} at {interval} ms: {first:?}"
                );
            }
        }
    }
}
