//! The small follower, against the full driver.

use digitizer_sim::{Fault, Source, SyncType, Tvp7002 as Chip};
use embassy_futures::block_on;
use tvp7002::{
    Address, Config, Input, ModeList, Output, Port, SmallEvent, SmallFollower, SmallList, Timing,
    Tvp7002, mode_list, modes::*, small_list,
};

#[path = "../bare-metal/src/bin/footprint/lists.rs"]
mod lists;
use lists::{FORTY_ONE, SEVEN};

const GREEN: Config = Config::new(Input::component(Port::One), Output::Rgb444);
const COMPOSITE: Config = Config::new(Input::rgbs(Port::One), Output::YCbCr422Embedded);
const FIVE: Config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);

fn plug(chip: &Chip, config: &Config, mode: Timing) {
    chip.attach(Port::One, Source::new(mode, config.input().sync_type()));
}

/// Polls for a second.
fn follow<T>(chip: &Chip, ms: u32, mut poll: impl FnMut() -> Option<T>) -> Vec<T> {
    let tick = |_| {
        chip.advance_ms(ms);
        poll()
    };
    (0..1000 / ms).filter_map(tick).collect()
}

fn registers(chip: &Chip) -> Vec<u8> {
    (0..0x5C).map(|address| chip.register(address)).collect()
}

fn compare<L: SmallList>(small: L, list: &ModeList, ms: u32) {
    let chips = [Chip::new(), Chip::new()];
    chips
        .iter()
        .for_each(|chip| chip.set_reference_clock(27_000_000));
    let mut full = Tvp7002::new(chips[0].bus(), Address::Low, L::CONFIG);
    let mut follower = SmallFollower::new(chips[1].bus(), Address::Low, small);
    full.init_listed(list).unwrap();
    for pair in L::MODES
        .iter()
        .flat_map(|from| L::MODES.iter().map(move |to| [from, to]))
    {
        for mode in pair {
            chips.iter().for_each(|chip| plug(chip, &L::CONFIG, *mode));
            follow(&chips[0], ms, || full.poll_listed(list).unwrap());
            let events = follow(&chips[1], ms, || follower.poll().unwrap());
            let case = format!("{mode} in {} to {}: {events:?}", pair[0], pair[1]);
            let is_wrong = |event: &SmallEvent| match event {
                SmallEvent::Picture(place) => Some(&L::MODES[usize::from(*place)]) != full.mode(),
                other => *other != SmallEvent::NoSignal,
            };
            assert!(!events.iter().any(is_wrong), "{case}");
            assert_eq!(follower.description(), full.description(), "{case}");
            assert_eq!(registers(&chips[1]), registers(&chips[0]), "{case}");
        }
    }
    assert_eq!(chips[1].violations().next(), None);
}

macro_rules! every_pair {
    ($($name:ident: $config:expr, $ms:literal;)+) => {
        $(#[test]
        fn $name() {
            const CONFIG: Config = $config.with_poll_interval($ms);
            small_list!(List, &CONFIG, FORTY_ONE);
            compare(List, &mode_list!(&CONFIG, FORTY_ONE), $ms);
        })+
    };
}

every_pair! {
    every_pair_on_green: GREEN, 25;
    every_pair_on_composite_sync: COMPOSITE, 25;
    every_pair_on_five_wires: FIVE, 25;
    every_pair_on_green_with_a_reference: GREEN.with_reference_clock(27_000_000), 25;
    every_pair_on_composite_sync_with_a_reference: COMPOSITE.with_reference_clock(27_000_000), 25;
    every_pair_on_five_wires_with_a_reference: FIVE.with_reference_clock(27_000_000), 25;
    every_pair_with_fast_polls: GREEN, 5;
}

small_list!(Television, &GREEN, SEVEN);

#[test]
fn an_arcade_boards_long_pulse_gets_the_full_drivers_registers() {
    const MODES: &[Timing] = &[CTA_720X240_60];
    small_list!(List, &COMPOSITE, MODES);
    for pulse in [40, 48, 64, 76] {
        let board = format!("6.144 256 272 {} 384 224 240 243 264", 272 + pulse)
            .parse()
            .unwrap();
        let (chips, list) = ([Chip::new(), Chip::new()], &mode_list!(&COMPOSITE, MODES));
        chips.iter().for_each(|chip| plug(chip, &COMPOSITE, board));
        let mut full = Tvp7002::new(chips[0].bus(), Address::Low, COMPOSITE);
        let mut follower = SmallFollower::new(chips[1].bus(), Address::Low, List);
        full.init_listed(list).unwrap();
        follow(&chips[0], 25, || full.poll_listed(list).unwrap());
        assert_eq!(
            follow(&chips[1], 25, || follower.poll().unwrap()).last(),
            Some(&SmallEvent::Picture(0))
        );
        assert_eq!(follow(&chips[1], 25, || follower.poll().unwrap()), []);
        assert_eq!(registers(&chips[1]), registers(&chips[0]), "{pulse}");
    }
}

#[test]
fn it_reports_no_signal_an_unlisted_source_and_a_reset() {
    let chip = Chip::new();
    let mut follower = SmallFollower::new(chip.bus(), Address::Low, Television);
    let mut events = || follow(&chip, 25, || follower.poll().unwrap());
    assert_eq!(events(), [SmallEvent::NoSignal]);
    plug(&chip, &GREEN, DMT_800X600_60);
    assert_eq!(events(), [SmallEvent::Unknown]);
    plug(&chip, &GREEN, SEVEN[3]);
    assert_eq!(events(), [SmallEvent::Picture(3)]);
    let running = registers(&chip);
    chip.power_cycle();
    assert_eq!(
        (events().last(), registers(&chip)),
        (Some(&SmallEvent::Picture(3)), running)
    );
    chip.detach(Port::One);
    assert_eq!(events(), [SmallEvent::NoSignal]);
    assert_eq!(follower.description(), None);
}

#[test]
fn a_count_that_flips_between_two_modes_settles_and_a_true_change_is_followed() {
    small_list!(Twins, &FIVE, &[DMT_640X400_85, DMT_720X400_85]);
    for period in [1, 2, 4, 8] {
        let chip = Chip::new();
        let mut follower = SmallFollower::new(chip.bus(), Address::Low, Twins);
        plug(&chip, &FIVE, DMT_640X400_85);
        follow(&chip, 25, || follower.poll().unwrap());
        for poll in 0..400 {
            chip.set_line_count_error((poll / period % 2) as i8);
            chip.advance_ms(25);
            assert_eq!(follower.poll(), Ok(None));
        }
        chip.set_line_count_error(0);
        plug(&chip, &FIVE, DMT_720X400_85);
        assert_eq!(
            follow(&chip, 25, || follower.poll().unwrap()),
            [SmallEvent::Picture(1)]
        );
    }
}

/// A start, a change, a reset and a loss each end as they would have, whatever befalls a transfer.
#[test]
fn a_fault_or_a_drop_at_any_point_leaves_no_trace() {
    let scenes: [fn(&Chip); 4] = [
        |_| {},
        |chip| plug(chip, &GREEN, SEVEN[5]),
        Chip::power_cycle,
        |chip| chip.detach(Port::One),
    ];
    for (scene, change) in scenes.into_iter().enumerate() {
        let run = |fault: Option<(u32, Fault)>, drop_after: usize| {
            let chip = Chip::new();
            let mut follower =
                tvp7002::asynch::SmallFollower::new(chip.bus(), Address::Low, Television);
            plug(&chip, &GREEN, SEVEN[0]);
            if scene > 0 {
                follow(&chip, 25, || block_on(follower.poll()).unwrap());
            }
            change(&chip);
            fault.inspect(|(after, fault)| chip.inject(*after, *fault));
            let mut wakes = drop_after;
            let mut poll = || {
                let mut future = std::pin::pin!(follower.poll());
                loop {
                    let context = &mut std::task::Context::from_waker(std::task::Waker::noop());
                    if let std::task::Poll::Ready(outcome) = future.as_mut().poll(context) {
                        return outcome.ok().flatten();
                    }
                    wakes = wakes.wrapping_sub(1);
                    if wakes == 0 {
                        return None;
                    }
                }
            };
            let events = [(); 2].map(|()| follow(&chip, 25, &mut poll)).concat();
            // After a loss, the mode's registers and the counters no longer matter.
            let known = if scene == 3 {
                registers(&chip)[0x17..0x1A].to_vec()
            } else {
                registers(&chip)
            };
            (events.last().copied(), known)
        };
        let undisturbed = run(None, 0);
        assert!(undisturbed.0.is_some());
        for after in 0..48 {
            let others = [Fault::PowerLoss, Fault::Noise(0xFF), Fault::Noise(1)];
            for fault in (0..=16).map(Fault::Nack).chain(others) {
                assert_eq!(
                    run(Some((after, fault)), 0),
                    undisturbed,
                    "{scene} {after} {fault:?}"
                );
            }
        }
        for wakes in 1..100 {
            assert_eq!(run(None, wakes), undisturbed, "{scene} {wakes}");
        }
    }
}

#[test]
fn a_tvp70025i_gets_its_own_drivers_registers() {
    const MODES: &[Timing] = &[CTA_720X480I_60, CTA_1920X1080I_50];
    tvp70025i::small_list!(List, &GREEN, MODES);
    for mode in MODES {
        let chips = [(); 2].map(|()| digitizer_sim::Tvp70025i::new());
        let mut full = tvp70025i::Tvp70025i::new(chips[0].bus(), Address::Low, GREEN);
        let mut follower = tvp70025i::SmallFollower::new(chips[1].bus(), Address::Low, List);
        full.init().unwrap();
        for chip in &chips {
            chip.attach(Port::One, Source::new(*mode, SyncType::OnGreen));
        }
        for _ in 0..40 {
            chips.iter().for_each(|chip| chip.advance_ms(25));
            follower.poll().unwrap();
            full.poll().unwrap();
        }
        assert_eq!(full.mode(), Some(mode));
        assert!((0..0x5C).all(|address| chips[0].register(address) == chips[1].register(address)));
    }
}

/// 640x480 is in 480p's row of the list, and has a longer pulse than that row's stripper covers.
#[test]
fn another_source_in_the_same_row_gets_its_own_stripper() {
    const COMPONENT: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
    small_list!(Enhanced, &COMPONENT, &[CTA_720X480_60]);
    let registers = |sources: &[Timing]| {
        let chip = digitizer_sim::Tvp7002::new();
        let mut follower = SmallFollower::new(chip.bus(), Address::Low, Enhanced);
        for source in sources {
            chip.attach(Port::One, Source::new(*source, SyncType::OnGreen));
            crate::bench::follow!(chip, follower.poll());
        }
        crate::bench::registers(&chip, [0x11, 0x22, 0x34])
    };
    let [narrow, wide] = [CTA_720X480_60, DMT_640X480_60];
    assert_ne!(registers(&[narrow]), registers(&[wide]));
    assert_eq!(registers(&[narrow, wide]), registers(&[wide]));
    assert_eq!(registers(&[wide, narrow]), registers(&[narrow]));
}
