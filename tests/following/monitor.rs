//! `Monitor`: what it reports, and its menu.

use super::driver::{
    self, Adjustments, Catalogue, Change, Error, FrontEnd, Input, Memory, Monitor, Rule, SyncType,
    Timing, Why, machines, modes::*,
};
use super::{COMPONENT, Chip, Driver, PORT, RGBHV, SECOND_PORT, plug, vga};
use crate::bench::follow;
use digitizer_sim::{Fault, Source};

fn monitor(
    chip: &Chip,
    config: driver::Config,
) -> Monitor<impl FrontEnd<Input = Input, Rule = Rule, BusError: PartialEq>, 4> {
    chip.set_reference_clock(27_000_000);
    Monitor::new(
        Driver::new(chip.bus(), driver::Address::Low, config),
        Memory::new(),
    )
}

fn widths(changes: Vec<Change>) -> Vec<Result<u16, Why>> {
    let width = |change| match change {
        Change::Picture(output) => Ok(output.window.width),
        Change::NoPicture(why) => Err(why),
    };
    changes.into_iter().map(width).collect()
}

#[test]
fn it_starts_a_chip_that_is_late_and_one_that_has_been_away() {
    let chip = Chip::new();
    let mut monitor = monitor(&chip, RGBHV);
    vga(&chip, DMT_800X600_60);
    for _ in 0..2 {
        chip.set_address_pin(true);
        let changes = widths(follow!(chip, monitor.poll()));
        assert!(
            matches!(changes[..], [Err(why @ Why::NoAnswer(_))] if why.to_string().contains("pull-ups"))
        );
        chip.power_cycle();
        chip.set_address_pin(false);
        assert_eq!(widths(follow!(chip, monitor.poll())), [Ok(800)]);
        assert_eq!(chip.video().unwrap().samples_per_line(), 1056);
    }
}

#[test]
fn an_impossible_config_is_an_error() {
    let chip = Chip::new();
    let outcome = monitor(&chip, RGBHV.with_poll_interval(0)).poll();
    assert!(matches!(outcome, Err(Error::Refused(why)) if why.rule() == Rule::PollInterval));
}

#[test]
fn it_says_why_there_is_no_picture() {
    const FAST: Timing = match Timing::new(
        200_000_000,
        DMT_1600X1200_60.horizontal(),
        DMT_1600X1200_60.vertical(),
    ) {
        Ok(timing) => timing,
        Err(_) => panic!(),
    };
    let chip = Chip::new();
    let mut monitor = monitor(&chip, RGBHV).with_catalogue(Catalogue::new(&[FAST, DMT_800X600_60]));
    assert_eq!(widths(follow!(chip, monitor.poll())), [Err(Why::NoSignal)]);
    assert_eq!(monitor.adjust(Adjustments::NONE), Err(Error::NoSource));
    assert_eq!(
        (monitor.forget(), monitor.candidates().len()),
        (Err(Error::NoSource), 0)
    );
    vga(&chip, DMT_800X600_60);
    assert_eq!(widths(follow!(chip, monitor.poll())), [Ok(800)]);
    vga(&chip, FAST);
    let changes = widths(follow!(chip, monitor.poll()));
    assert!(
        matches!(changes[..], [Err(why)] if why.to_string().contains("is 200 MHz, above the maximum"))
    );
    assert_eq!(
        (monitor.picture(), monitor.adjust(Adjustments::NONE)),
        (None, Err(Error::NoMode))
    );

    vga(&chip, DMT_640X480_60);
    assert!(matches!(
        widths(follow!(chip, monitor.poll()))[..],
        [Err(Why::Unknown(_))]
    ));
    assert!(matches!(
        monitor.choose(&DMT_800X600_60),
        Err(Error::UnknownSignal(_))
    ));
    monitor.choose(&DMT_640X480_60).unwrap();
    assert_eq!(widths(follow!(chip, monitor.poll())), [Ok(640)]);
    monitor.choose_automatically().unwrap();
    assert!(matches!(
        widths(follow!(chip, monitor.poll()))[..],
        [Err(Why::Unknown(_))]
    ));
}

#[test]
fn a_picture_comes_for_each_change_of_the_output_and_for_nothing_else() {
    let chip = Chip::new();
    chip.set_reference_clock(27_000_000);
    let mut monitor = Monitor::new(
        Driver::new(chip.bus(), driver::Address::Low, COMPONENT),
        Memory::<4>::new(),
    );
    plug(&chip, &COMPONENT, CTA_1280X720_60);
    chip.attach(SECOND_PORT, Source::new(CTA_1280X720_60, SyncType::OnGreen));
    assert_eq!(widths(follow!(chip, monitor.poll())), [Ok(1280)]);
    monitor.adjust(Adjustments::NONE.with_phase(8)).unwrap();
    chip.power_cycle();
    assert_eq!(follow!(chip, monitor.poll()), []);

    let moved = monitor.adjustments().with_position(4, 0);
    monitor.driver_mut().set_adjustments(moved).unwrap();
    assert!(
        matches!(follow!(chip, monitor.poll())[..], [Change::Picture(output)] if output.window.x == 264)
    );
    monitor.select(Input::component(SECOND_PORT)).unwrap();
    assert_eq!(
        widths(follow!(chip, monitor.poll())),
        [Err(Why::NoSignal), Ok(1280)]
    );
    monitor.memory_mut().clear();
    assert!(monitor.memory().is_unsaved());
    assert!(
        matches!(follow!(chip, monitor.poll())[..], [Change::Picture(output)] if output.window.x == 260)
    );
}

/// The test card's white frame is on the picture's edge.
#[test]
fn a_fallback_is_cropped_to_its_picture_and_comes_back_so() {
    let chip = Chip::new();
    let mut monitor = monitor(&chip, RGBHV);
    vga(&chip, machines::NES_NTSC);
    follow!(chip, monitor.poll());
    let (whole, total) = monitor
        .picture()
        .map(|it| (it.window, u32::from(it.samples_per_line)))
        .unwrap();
    let mut window = whole;
    // The picture is pixels 64 to 320 of 341, and lines 17 to 257.
    window.x = (total * 64 / 341) as u16 + 2;
    (window.width, window.y, window.height) = (((total * 256 / 341) as u16 - 3) & !1, 17, 240);
    monitor.set_window(window).unwrap();
    assert!(monitor.memory().is_unsaved());

    for visitor in [DMT_800X600_60, machines::NES_NTSC] {
        vga(&chip, visitor);
        follow!(chip, monitor.poll());
    }
    assert_eq!(monitor.picture().unwrap().window, window);
    let (video, mut buffer) = (chip.video().unwrap(), vec![[0; 3]; 4096]);
    let middle = video.active_rgb_line(120, &mut buffer).to_vec();
    assert!(
        middle.len().abs_diff(window.width.into()) <= 1
            && middle[0][1] > 200
            && middle[middle.len() - 2][1] > 200
    );
    for edge in [0, 239] {
        assert!(video.active_rgb_line(edge, &mut buffer)[700][1] > 200);
    }

    monitor
        .adjust(Adjustments::NONE.with_position(-20, 1))
        .unwrap();
    monitor.forget().unwrap();
    follow!(chip, monitor.poll());
    assert_eq!(
        (monitor.picture().unwrap().window, monitor.memory().len()),
        (whole, 0)
    );
}

#[test]
fn any_mode_takes_a_window_and_a_bad_one_changes_nothing() {
    for mode in [
        DMT_1024X768_60,
        CTA_720X480I_60,
        CTA_1920X1080I_60,
        machines::NEO_GEO_MVS,
    ] {
        let chip = Chip::new();
        let mut monitor = monitor(&chip, RGBHV);
        vga(&chip, mode);
        follow!(chip, monitor.poll());
        let output = monitor.picture().unwrap();
        chip.clear_traffic();
        let spoilers: [(fn(&mut driver::Window), _); 5] = [
            (|it| it.x = 0, Rule::WindowLeft),
            (|it| it.width = 0, Rule::WindowWidth),
            (|it| it.width = u16::MAX, Rule::WindowWidth),
            (|it| it.y = 0, Rule::WindowTop),
            (|it| it.height += 200, Rule::WindowHeight),
        ];
        for (spoil, rule) in spoilers {
            let mut window = output.window;
            spoil(&mut window);
            assert!(
                matches!(monitor.set_window(window), Err(Error::Refused(why)) if why.rule() == rule),
                "{mode}"
            );
        }
        assert_eq!((chip.cost().bytes, monitor.memory().len()), (0, 0));

        let mut window = output.window;
        (window.x, window.y, window.width, window.height) = (
            window.x + 24,
            window.y + 4,
            window.width - 48,
            window.height - 8,
        );
        monitor.set_window(window).unwrap();
        follow!(chip, monitor.poll());
        let (cropped, sent) = (monitor.picture().unwrap(), chip.video().unwrap().window());
        assert_eq!(
            (cropped.window, cropped.samples_per_line),
            (window, output.samples_per_line),
            "{mode}"
        );
        assert_eq!(
            (sent.y, sent.width, sent.height),
            (window.y, window.width, window.height),
            "{mode}"
        );
    }
}

#[test]
fn an_act_is_stored_and_finished_though_the_bus_fails() {
    let chip = Chip::new();
    let mut monitor = monitor(&chip, RGBHV);
    vga(&chip, IBM_640X400_70);
    follow!(chip, monitor.poll());
    chip.inject(0, Fault::Nack(1));
    assert!(matches!(
        monitor.choose(&IBM_640X400_70),
        Err(Error::Bus(_))
    ));
    assert_eq!(monitor.memory().len(), 1);
    chip.inject(0, Fault::Nack(1));
    assert_eq!(widths(follow!(chip, monitor.poll())), [Ok(640)]);
    assert_eq!(chip.video().unwrap().samples_per_line(), 800);
}

#[test]
fn the_async_one_does_the_same() {
    let chip = Chip::new();
    chip.set_reference_clock(27_000_000);
    chip.attach(PORT, Source::new(IBM_640X400_70, SyncType::Separate));
    let adc = super::AsyncDriver::new(chip.bus(), driver::Address::Low, RGBHV);
    let mut monitor = driver::asynch::Monitor::new(adc, Memory::<1>::new());
    assert_eq!(
        widths(follow!(chip, embassy_futures::block_on(monitor.poll()))),
        [Ok(720)]
    );
    let second = *monitor.candidates()[1].timing();
    embassy_futures::block_on(monitor.choose(&second)).unwrap();
    assert_eq!(
        widths(follow!(chip, embassy_futures::block_on(monitor.poll()))),
        [Ok(640)]
    );
    assert_eq!(monitor.release().1.len(), 1);
}

#[test]
fn a_step_of_one_moves_or_sizes_the_window_and_leaves_the_rest() {
    for mode in [DMT_800X600_60, CTA_720X480I_60, machines::NES_NTSC] {
        let chip = Chip::new();
        let mut monitor = monitor(&chip, RGBHV);
        vga(&chip, mode);
        follow!(chip, monitor.poll());
        monitor.choose(&mode).unwrap();
        let parts = |it: driver::Window| [it.x, it.y, it.width, it.height];
        for (part, step) in [
            (2, -1),
            (3, -1),
            (0, 1),
            (1, 1),
            (0, -1),
            (1, -1),
            (2, 1),
            (3, 1),
        ] {
            // There is no poll between the keys.
            let mut window = monitor.picture().unwrap().window;
            let before = parts(window);
            let field = [
                &mut window.x,
                &mut window.y,
                &mut window.width,
                &mut window.height,
            ];
            *field[part] = before[part].saturating_add_signed(step);
            monitor.set_window(window).unwrap();
            let after = parts(monitor.picture().unwrap().window);
            let moves = [0, 1, 2, 3].map(|it| (after[it] as i16 - before[it] as i16).signum());
            assert_eq!(
                moves,
                [0, 1, 2, 3].map(|it| if it == part { step } else { 0 }),
                "{mode}"
            );
            assert_eq!(after[2] % 2, 0);
        }
    }
}

#[test]
fn a_new_mode_or_window_starts_with_no_position_or_line_total() {
    let chip = Chip::new();
    let mut monitor = monitor(&chip, RGBHV);
    vga(&chip, DMT_800X600_60);
    follow!(chip, monitor.poll());
    let (standard, phase) = (monitor.picture(), Adjustments::NONE.with_phase(40));
    monitor
        .adjust(phase.with_line_total(40).with_position(60, 0))
        .unwrap();
    let mut window = monitor.picture().unwrap().window;
    window.width -= 200;
    monitor.set_window(window).unwrap();
    follow!(chip, monitor.poll());
    let output = monitor.picture().unwrap();
    assert_eq!(
        (
            output.samples_per_line,
            output.window.x,
            output.window.width
        ),
        (1096, 128 + 88 + 60, 600)
    );
    assert_eq!(monitor.adjustments(), phase);

    monitor.adjust(phase.with_position(100, 0)).unwrap();
    monitor.choose_automatically().unwrap();
    follow!(chip, monitor.poll());
    assert_eq!(
        (monitor.picture(), monitor.adjustments()),
        (standard, phase)
    );
    monitor.select(Input::rgbhv(SECOND_PORT)).unwrap();
    assert_eq!(
        (monitor.picture(), monitor.adjustments()),
        (None, Adjustments::NONE)
    );
}
