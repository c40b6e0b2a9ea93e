//! How soon `poll` has the chip running after the source changes, in simulated time.

use crate::{Budgets, Result};
use digitizer_sim::{Source, SyncType, Timing, modes};

/// The milliseconds between polls.
const INTERVALS: [u8; 5] = [1, 5, 10, 25, 100];

/// A change that takes this long counts as missed.
const GIVE_UP_MICROS: u64 = 2_000_000;

/// The times of the changes at one interval.
#[derive(Default)]
struct Times {
    changes: usize,
    /// To a source of 50 Hz or more, in microseconds.
    usual: Vec<u64>,
    longest: u64,
}

impl Times {
    fn add(&mut self, to: &Timing, micros: u64) {
        self.changes += 1;
        self.longest = self.longest.max(micros);
        if to.field_rate_hz() >= 50 {
            self.usual.push(micros);
        }
    }

    fn print(mut self, budgets: &mut Budgets, chip: &str, interval: u8) {
        self.usual.sort_unstable();
        let [median, usual, longest] = [
            self.usual[self.usual.len() / 2],
            self.usual[self.usual.len() - 1],
            self.longest,
        ]
        .map(|micros| micros.div_ceil(1000));
        let changes = self.changes;
        println!(
            "| {chip} | {interval} ms | {changes} | {median} ms | {usual} ms | {longest} ms |"
        );
        budgets.check(&format!("{chip} change at {interval} ms polls"), usual);
    }
}

macro_rules! digitizer {
    ($budgets:ident, $chip:ident::$driver:ident, $port:ident, $output:ident) => {{
        use $chip::{Address, Config, Event, Input, Output, Plan, Port};
        let start = |config: Config, source: Source| {
            let chip = digitizer_sim::$driver::new();
            chip.set_reference_clock(27_000_000);
            chip.attach(Port::$port, source);
            (chip, config.with_reference_clock(27_000_000))
        };
        let inputs = [
            (Input::rgbhv(Port::$port), SyncType::Separate),
            (Input::component(Port::$port), SyncType::OnGreen),
        ];
        let mut times = INTERVALS.map(|_| Times::default());
        for (input, sync) in inputs {
            let config = Config::new(input, Output::$output);
            let is_told_apart = |mode: &Timing| {
                let (chip, config) = start(config, Source::new(*mode, sync));
                let mut adc = $chip::$driver::new(chip.bus(), Address::Low, config);
                let found = adc
                    .init()
                    .and_then(|()| adc.detect(&mut chip.delay(), 1000));
                found.is_ok_and(|found| found.best() == mode) && <Plan>::new(&config, mode).is_ok()
            };
            let told_apart: Vec<Timing> = modes::ALL.into_iter().filter(is_told_apart).collect();
            for (interval, times) in INTERVALS.into_iter().zip(&mut times) {
                for (index, from) in told_apart.iter().enumerate() {
                    let (chip, config) = start(config, Source::new(*from, sync));
                    let config = config.with_poll_interval(interval.into());
                    let mut adc = $chip::$driver::new(chip.bus(), Address::Low, config);
                    adc.init()?;
                    // Changes the source, `early_ms` before a poll, and waits for its event.
                    let mut change = |to: &Timing, early_ms: usize| -> Result<u64> {
                        let before = adc.mode().copied();
                        chip.attach(Port::$port, Source::new(*to, sync));
                        let case = || {
                            format!(
                                "{:?} to {to} on {sync:?} at {interval} ms",
                                before.map(|it| it.to_string())
                            )
                        };
                        let began = chip.elapsed_micros();
                        chip.advance_ms(early_ms as u32);
                        while chip.elapsed_micros() - began < GIVE_UP_MICROS {
                            match adc.poll()? {
                                // Only an input that is slow to lock at first may report a loss.
                                Some(Event::SignalLost) if early_ms == 0 => {
                                    chip.advance_ms(interval.into())
                                }
                                None => chip.advance_ms(interval.into()),
                                Some(Event::SignalFound(set) | Event::ModeChanged(set))
                                    if set == *to =>
                                {
                                    let micros = chip.elapsed_micros() - began;
                                    chip.advance_ms((usize::from(interval) - early_ms) as u32);
                                    return Ok(micros);
                                }
                                Some(wrong) => {
                                    return Err(format!("{}: {wrong}", case()).into());
                                }
                            }
                        }
                        Err(format!("{} was missed", case()).into())
                    };
                    change(from, 0)?;
                    for (step, to) in told_apart[..index].iter().enumerate() {
                        let early_ms = 1 + (index + step) % usize::from(interval);
                        times.add(to, change(to, early_ms)?);
                        times.add(from, change(from, early_ms)?);
                    }
                }
            }
        }
        for (interval, times) in INTERVALS.into_iter().zip(times) {
            times.print($budgets, stringify!($chip), interval);
        }
    }};
}

/// Fails if a change is missed, or if a wrong mode is set on the way.
pub fn report(budgets: &mut Budgets) -> Result<()> {
    println!("\n| Chip | Polls every | Changes | Median | Longest at 50 Hz or more | Longest |");
    println!("| --- | --: | --: | --: | --: | --: |");
    digitizer!(budgets, tvp7002::Tvp7002, One, Rgb444);
    digitizer!(budgets, thc7984::Thc7984, Zero, Native444);
    Ok(())
}
