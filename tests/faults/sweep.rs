//! Disturbs one operation at each point in turn, and compares the chip with an undisturbed one.

use digitizer_regs::Chip;
use digitizer_sim::{Fault, Model, Sim};
use std::pin::pin;
use std::task::{Context, Waker};

#[derive(Clone, Copy, Debug)]
pub enum Trouble {
    None,
    Fault(u32, Fault),
    /// The future is dropped after this many polls.
    Drop(u32),
}

/// How an operation is brought to its end after trouble.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cure {
    /// Any next call finishes it.
    AnyCall,
    /// The next call leaves the chip as it was before or as it should be after. Calling it again
    /// finishes it.
    UndoOrFinish,
    /// Calling it again finishes it.
    Repeat,
}

/// The settings, without what the chip owns, and the THC7984's fine filter.
pub fn settings<C: Chip, M: Model>(chip: &Sim<M>) -> Vec<u8> {
    let image: Vec<u8> = (0..0x60).map(|address| chip.register(address)).collect();
    let specs = C::MAP
        .iter()
        .map(|register| register.spec())
        .filter(|spec| spec.access().is_setting() || spec.address() == 0x54);
    specs
        .map(|spec| image[usize::from(spec.address())] & !spec.chip_owned_mask(&image))
        .collect()
}

/// Runs a future for up to this many polls.
pub fn run_for<T>(polls: u32, future: impl Future<Output = T>) -> Option<T> {
    let mut future = pin!(future);
    (0..polls).find_map(|_| {
        match future
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
        {
            std::task::Poll::Ready(outcome) => Some(outcome),
            std::task::Poll::Pending => None,
        }
    })
}

/// A NACK after each byte of each transfer in the record, and a power loss before each transfer.
pub fn faults<M: Model>(chip: &Sim<M>) -> Vec<Trouble> {
    let mut lengths = Vec::new();
    assert!(chip.traffic(|transfer| lengths.push(transfer.written.len() + transfer.read.len())));
    let each = (0..).zip(lengths).flat_map(|(index, length)| {
        (0..=length as u16)
            .map(Fault::Nack)
            .chain([Fault::PowerLoss])
            .map(move |fault| Trouble::Fault(index, fault))
    });
    each.collect()
}

/// Declares a test for each operation. `$start` gives the driver, on the simulator `$chip`, with a
/// picture running and some adjustments made.
macro_rules! sweeps {
    ($map:ty, |$chip:ident: $sim:ty, $driver:ident| $start:block $($cure:ident $name:ident: $operation:expr;)+) => {
        $(#[test]
        fn $name() {
            use super::super::sweep::{Cure, Trouble, faults, run_for, settings};
            use digitizer_sim::Fault;
            use embassy_futures::block_on;

            // Gives the chip's settings at the end, and the faults that its traffic is open to. It
            // gives nothing if the operation was over before the trouble came.
            let trial = |trouble: Trouble, undisturbed: &[u8]| {
                let $chip = &<$sim>::new();
                let mut $driver = block_on(async $start);
                let before = settings::<$map, _>($chip);
                $chip.clear_traffic();
                match trouble {
                    Trouble::None => block_on(async { $operation.map(drop) }).unwrap(),
                    Trouble::Fault(after, fault) => {
                        $chip.inject(after, fault);
                        let outcome = block_on(async { $operation.map(drop) });
                        // A TVP5010 may be silent just after its program memory was used, and is asked again.
                        let is_retried = stringify!($name).ends_with("microcode") && after <= 2 && outcome.is_ok();
                        assert!(is_retried || matches!(outcome, Err(digitizer_bus::Error::Bus(_))), "{trouble:?} gave {outcome:?}");
                    }
                    Trouble::Drop(polls) if run_for(polls, async { $operation.map(drop) }).is_some() => return None,
                    Trouble::Drop(_) => {}
                }
                let open_to = faults($chip);

                if !matches!(trouble, Trouble::None) {
                    let lost_power = matches!(trouble, Trouble::Fault(_, Fault::PowerLoss));
                    let next = block_on(async { if lost_power { go!($driver.restore()) } else { go!($driver.flush()) } });
                    let now = settings::<$map, _>($chip);
                    match Cure::$cure {
                        Cure::AnyCall => assert_eq!(next, Ok(())),
                        Cure::UndoOrFinish => assert!(next.is_ok() && (now == before || now == undisturbed), "{trouble:?}"),
                        Cure::Repeat => assert!(matches!(next, Ok(()) | Err(digitizer_bus::Error::NotInitialized))),
                    }
                    if Cure::$cure != Cure::AnyCall {
                        block_on(async { $operation.map(drop) }).unwrap();
                    }
                }
                assert_eq!($chip.violations().next(), None, "{trouble:?}");
                Some((settings::<$map, _>($chip), open_to))
            };

            let (undisturbed, faults) = trial(Trouble::None, &[]).unwrap();
            assert!(!faults.is_empty(), "the operation used no bus");
            let drops = (1..).map(Trouble::Drop);
            let survived = faults.iter().copied().chain(drops).map_while(|trouble| {
                let (settings, _) = trial(trouble, &undisturbed)?;
                assert_eq!(settings, undisturbed, "{trouble:?}");
                Some(())
            });
            assert_eq!(survived.count() > faults.len(), super::super::AWAITS);
        })+
    };
}

/// Polls until the event matches, which it must within two seconds.
macro_rules! poll_until {
    ($chip:ident, $driver:ident, $event:pat) => {
        async {
            for _ in 0..80 {
                if let Some($event) = go!($driver.poll())? {
                    return Ok::<(), digitizer_bus::Error<_, _>>(());
                }
                $chip.advance_ms(25);
            }
            panic!("the event was lost");
        }
        .await
    };
}

/// Resets the chip behind the driver's back, on the first try only, and polls a few times.
macro_rules! poll_after_reset {
    ($chip:ident, $driver:ident) => {
        async {
            if $chip.cost().transfers == 0 {
                $chip.power_cycle();
            }
            for _ in 0..3 {
                go!($driver.poll())?;
                $chip.advance_ms(25);
            }
            Ok::<(), digitizer_bus::Error<_, _>>(())
        }
        .await
    };
}
