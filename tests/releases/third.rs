//! Against commit 7f14e33.

use digitizer_sim::{Source, Unsteady};
use tvp7002::{
    Address, Adjustments, Change, Channel, Config, FrontEnd, Input, Memory, Monitor, Output, Port,
    SmallEvent, SmallFollower, SyncType, Tvp7002, Why, Window, machines, modes, small_list,
};

const RGBS: Config = Config::new(Input::rgbs(Port::One), Output::Rgb444);

/// What that release's `encode` wrote after `tune`.
const SAVED: &[u8] = include_bytes!("../data/memory-7f14e33.bin");

const RED: Adjustments = Adjustments::NONE.with_gain(Channel::Red, 20);
const LATE: Adjustments = Adjustments::NONE.with_position(3, -1).with_phase(32);
const DARK: Adjustments = Adjustments::NONE.with_offset(Channel::Blue, -9);

fn sources() -> [Source; 3] {
    let [console, pc, tape] = [
        machines::NES_NTSC,
        modes::IBM_640X400_70,
        modes::CTA_720X576I_50,
    ]
    .map(|mode| Source::new(mode, SyncType::Composite));
    [
        console,
        pc,
        tape.with_unsteady_sync(Unsteady::LinesAtRandom, 1),
    ]
}

fn monitor(chip: &digitizer_sim::Tvp7002, memory: Memory<8>) -> Monitor<impl FrontEnd, 8> {
    Monitor::new(Tvp7002::new(chip.bus(), Address::Low, RGBS), memory)
}

fn show(chip: &digitizer_sim::Tvp7002, monitor: &mut Monitor<impl FrontEnd, 8>, source: Source) {
    let mut run = |polls| {
        let changes = (0..polls).filter_map(|_| {
            chip.advance_ms(25);
            monitor.poll().unwrap()
        });
        changes.last()
    };
    chip.detach(Port::One);
    assert_eq!(run(20), Some(Change::NoPicture(Why::NoSignal)));
    chip.attach(Port::One, source);
    assert!(matches!(run(160), Some(Change::Picture(_))));
}

fn cropped(mut window: Window) -> Window {
    (window.x, window.y, window.width, window.height) = (384, 20, 1536, 224);
    window
}

fn tune() -> Memory<8> {
    let (chip, [console, pc, tape]) = (digitizer_sim::Tvp7002::new(), sources());
    let mut monitor = monitor(&chip, Memory::new());
    show(&chip, &mut monitor, console);
    let window = cropped(monitor.picture().unwrap().window);
    monitor.set_window(window).unwrap();
    monitor.adjust(RED).unwrap();
    show(&chip, &mut monitor, pc);
    monitor.choose(&modes::IBM_640X400_70).unwrap();
    monitor.adjust(LATE).unwrap();
    show(&chip, &mut monitor, tape);
    monitor.adjust(DARK).unwrap();
    assert!(monitor.memory().is_unsaved());
    monitor.release().1
}

#[test]
fn a_boxs_settings_come_back_whichever_release_saved_them() {
    let mut page = [0xFF; Memory::<8>::MAX_BYTES];
    for bytes in [tune().encode(&mut page).unwrap(), SAVED] {
        let (chip, [console, pc, tape]) = (digitizer_sim::Tvp7002::new(), sources());
        let mut monitor = monitor(&chip, Memory::from_bytes(bytes).unwrap());
        show(&chip, &mut monitor, tape);
        assert_eq!(monitor.adjustments(), DARK);
        show(&chip, &mut monitor, console);
        let window = monitor.picture().unwrap().window;
        assert_eq!((window, monitor.adjustments()), (cropped(window), RED));
        show(&chip, &mut monitor, pc);
        assert_eq!((chip.divider(), monitor.adjustments()), (800, LATE));
        let memory = monitor.memory();
        assert_eq!((memory.len(), memory.is_unsaved()), (3, false));

        monitor.forget().unwrap();
        assert_eq!(
            (chip.divider(), monitor.adjustments()),
            (900, Adjustments::NONE)
        );
    }
}

#[test]
fn the_driver_names_what_wavers_and_keeps_the_mode() {
    let chip = digitizer_sim::Tvp7002::new();
    let source = Source::new(modes::DMT_800X600_60, SyncType::Composite);
    chip.attach(
        Port::One,
        source.with_unsteady_sync(Unsteady::LinesWander, 1),
    );
    let mut adc = Tvp7002::new(chip.bus(), Address::Low, RGBS);
    adc.init().unwrap();
    for poll in 0..400 {
        chip.advance_ms(25);
        assert!(adc.poll().unwrap().is_none() || poll < 120);
    }
    assert_eq!(
        (adc.wavering().to_string(), chip.divider()),
        ("the line count".into(), 1056)
    );
}

#[test]
fn the_small_follower_finds_the_place_in_its_list() {
    small_list!(List, &RGBS, &[modes::CTA_720X480_60, modes::DMT_800X600_60]);
    let chip = digitizer_sim::Tvp7002::new();
    chip.attach(
        Port::One,
        Source::new(modes::DMT_800X600_60, SyncType::Composite),
    );
    let mut follower = SmallFollower::new(chip.bus(), Address::Low, List);
    let events = (0..40).filter_map(|_| {
        chip.advance_ms(25);
        follower.poll().unwrap()
    });
    assert_eq!(
        (events.last(), chip.divider()),
        (Some(SmallEvent::Picture(1)), 1056)
    );
}
