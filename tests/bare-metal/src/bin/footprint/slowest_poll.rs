//! The instructions of a `Monitor`'s slowest poll on a TVP7002.

use crate::board::Plugged;
use crate::{is, report, timer};
use tvp7002::{
    Address, Config, Input, Memory, Monitor, Output, Port, Timing, Tvp7002, machines, modes,
};

/// The standard modes, the machines, and the formulas' timings of some usual sizes and rates.
fn sources() -> impl Iterator<Item = Timing> {
    let sizes = [
        (800, 600),
        (1024, 768),
        (1280, 1024),
        (1680, 1050),
        (1920, 1200),
    ];
    let computed = sizes.into_iter().flat_map(|(width, height)| {
        let formulas = [Timing::cvt, Timing::cvt_reduced, Timing::gtf];
        [60, 75, 85, 120]
            .into_iter()
            .flat_map(move |hz| formulas.map(|formula| formula(width, height, hz)))
    });
    let machines = machines::ALL.iter().map(|machine| machine.timing);
    modes::ALL
        .into_iter()
        .chain(machines)
        .chain(computed.flatten())
}

/// The ticks of the slowest poll while a source comes for the first time, is cropped, and comes again,
/// and of a poll in which nothing changes.
fn ticks(source: Timing, input: Input) -> Option<(u32, u32)> {
    let (mut memory, mut slowest, mut last) = (Memory::<8>::new(), 0, 0);
    for _ in 0..2 {
        let config = Config::new(input, Output::Rgb444);
        let mut monitor = Monitor::new(Tvp7002::new(Plugged(source), Address::Low, config), memory);
        for poll in 0..10 {
            let start = timer::ticks();
            monitor.poll().ok()?;
            last = timer::ticks() - start;
            slowest = slowest.max(last);
            if let (5, Some(mut output)) = (poll, monitor.picture()) {
                output.window.width -= 16;
                monitor.set_window(output.window).ok()?;
            }
        }
        memory = monitor.release().1;
    }
    Some((slowest, last))
}

/// Reports the steady poll and the slowest in thousands of instructions, if `CASE` names this job.
#[inline(always)]
pub fn run() {
    if const { !is("slowest poll") } {
        return;
    }
    timer::start();
    let (mut slowest, mut steady) = (0, 0);
    for source in sources() {
        for input in [Input::rgbhv(Port::One), Input::rgbs(Port::One)] {
            let Some((most, last)) = ticks(source, input) else {
                report(0, 0, false)
            };
            (slowest, steady) = (slowest.max(most), steady.max(last));
        }
    }
    report(
        steady.div_ceil(16) as usize,
        slowest.div_ceil(16) as usize,
        true,
    )
}
