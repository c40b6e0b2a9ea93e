//! Settings that come back with their source.

use super::driver::{Adjustments, Catalogue, Event, Input, Memory, SyncType, machines, modes::*};
use super::{Chip, PORT, RGBHV, SECOND_PORT, start, vga};
use crate::bench::follow;
use digitizer_sim::Source;

const MOVED: Adjustments = Adjustments::NONE.with_position(3, -1).with_phase(32);

#[test]
fn a_returning_source_has_its_mode_and_adjustments_at_the_event() {
    let (chip, mut memory) = (Chip::new(), Memory::<4>::new());
    let mut adc = start(&chip, RGBHV);
    vga(&chip, IBM_640X400_70);
    follow!(
        chip,
        adc.poll_with_memory(&Catalogue::STANDARD, &mut memory)
    );
    assert!(memory.is_empty() && !memory.is_unsaved());
    adc.set_mode(&IBM_640X400_70)
        .and_then(|()| adc.set_adjustments(MOVED))
        .unwrap();
    let tuned = adc.registers().to_vec();

    vga(&chip, DMT_1024X768_60);
    follow!(
        chip,
        adc.poll_with_memory(&Catalogue::STANDARD, &mut memory)
    );
    assert_eq!(
        (adc.adjustments(), memory.len(), memory.is_unsaved()),
        (Adjustments::NONE, 1, true)
    );

    // The board is switched off and on.
    let mut flash = [0xFF; 512];
    memory.to_bytes(&mut flash).unwrap();
    assert!(!memory.is_unsaved());
    let (chip, mut memory) = (Chip::new(), Memory::<4>::from_bytes(&flash).unwrap());
    let mut adc = start(&chip, RGBHV);
    vga(&chip, IBM_640X400_70);
    let event = (0..60).find_map(|_| {
        chip.advance_ms(25);
        adc.poll_with_memory(&Catalogue::STANDARD, &mut memory)
            .unwrap()
    });
    assert_eq!(
        (event, adc.adjustments()),
        (Some(Event::SignalFound(IBM_640X400_70)), MOVED)
    );
    assert!(adc.verify().unwrap().is_empty());
    assert_eq!(adc.registers(), tuned);

    // A loss, or a second `init`, does not cost the entry.
    chip.detach(PORT);
    follow!(
        chip,
        adc.poll_with_memory(&Catalogue::STANDARD, &mut memory)
    );
    adc.init().unwrap();
    vga(&chip, IBM_640X400_70);
    follow!(
        chip,
        adc.poll_with_memory(&Catalogue::STANDARD, &mut memory)
    );
    assert_eq!((adc.registers(), memory.is_unsaved()), (&tuned[..], false));
}

#[test]
fn consoles_a_line_apart_keep_their_own_modes() {
    let (chip, mut memory) = (Chip::new(), Memory::<4>::new());
    let mut adc = start(&chip, RGBHV);
    let consoles = [machines::SNES_NTSC_512, machines::SATURN_NTSC_352];
    for first_time in [true, false] {
        for console in consoles {
            vga(&chip, console);
            follow!(chip, adc.poll_with_memory(&Catalogue::ANY, &mut memory));
            if first_time {
                adc.set_mode(&console).unwrap();
                follow!(chip, adc.poll_with_memory(&Catalogue::ANY, &mut memory));
            }
            assert_eq!(adc.mode(), Some(&console));
        }
    }
    assert_eq!(memory.len(), 2);
}

#[test]
fn a_full_memory_forgets_the_source_that_has_been_away_longest() {
    let (chip, mut memory) = (Chip::new(), Memory::<2>::new());
    let mut adc = start(&chip, RGBHV);
    let mut visit = |mode, tune: Option<Adjustments>| {
        vga(&chip, mode);
        follow!(
            chip,
            adc.poll_with_memory(&Catalogue::STANDARD, &mut memory)
        );
        if let Some(adjustments) = tune {
            adc.set_adjustments(adjustments).unwrap();
            assert!(adc.remember(&mut memory));
        }
        (adc.adjustments() == MOVED, memory.len())
    };
    visit(DMT_640X480_60, Some(MOVED));
    visit(DMT_800X600_60, Some(MOVED));
    visit(DMT_640X480_60, None);
    visit(DMT_1024X768_60, Some(MOVED));
    assert_eq!(
        [DMT_800X600_60, DMT_640X480_60].map(|mode| visit(mode, None)),
        [(false, 2), (true, 2)]
    );
    assert_eq!(visit(DMT_640X480_60, Some(Adjustments::NONE)), (false, 1));
}

const OTHER: Adjustments = Adjustments::NONE.with_position(-7, 1);

/// Follows the source with a memory, and gives the adjustments that are then in force.
macro_rules! settle {
    ($chip:ident, $adc:ident, $memory:expr) => {{
        follow!($chip, $adc.poll_with_memory(&Catalogue::ANY, &mut $memory));
        $adc.adjustments()
    }};
}

/// A chip that follows 800x600, which the user has moved.
macro_rules! moved {
    ($chip:ident, $adc:ident, $memory:ident) => {
        let ($chip, mut $memory) = (Chip::new(), Memory::<4>::new());
        let mut $adc = start(&$chip, RGBHV);
        vga(&$chip, DMT_800X600_60);
        follow!($chip, $adc.poll_with_memory(&Catalogue::ANY, &mut $memory));
        $adc.set_adjustments(MOVED).unwrap();
        assert_eq!(settle!($chip, $adc, $memory), MOVED);
    };
}

#[test]
fn each_input_can_have_its_own_memory() {
    moved!(chip, adc, first);
    let mut second = Memory::<4>::new();
    chip.attach(SECOND_PORT, Source::new(DMT_800X600_60, SyncType::Separate));
    adc.set_input(Input::rgbhv(SECOND_PORT)).unwrap();
    assert_eq!(settle!(chip, adc, second), Adjustments::NONE);
    adc.set_adjustments(OTHER).unwrap();
    follow!(chip, adc.poll_with_memory(&Catalogue::ANY, &mut second));
    for _ in 0..2 {
        adc.set_input(Input::rgbhv(PORT)).unwrap();
        assert_eq!(settle!(chip, adc, first), MOVED);
        adc.set_input(Input::rgbhv(SECOND_PORT)).unwrap();
        assert_eq!(settle!(chip, adc, second), OTHER);
    }
}

#[test]
fn a_memory_that_is_loaded_while_a_source_runs_takes_over() {
    moved!(chip, adc, memory);
    let mut flash = [0; 128];
    memory.to_bytes(&mut flash).unwrap();
    adc.set_adjustments(OTHER).unwrap();
    follow!(chip, adc.poll_with_memory(&Catalogue::ANY, &mut memory));
    memory = Memory::from_bytes(&flash).unwrap();
    assert_eq!(
        (settle!(chip, adc, memory), memory.is_unsaved()),
        (MOVED, false)
    );
    adc.set_adjustments(OTHER).unwrap();
    assert_eq!(
        (settle!(chip, adc, memory), memory.is_unsaved()),
        (OTHER, true)
    );
}

#[test]
fn starting_again_straight_into_the_mode_keeps_the_entry() {
    moved!(chip, adc, memory);
    adc.init()
        .and_then(|()| adc.set_mode(&DMT_800X600_60))
        .unwrap();
    assert_eq!(settle!(chip, adc, memory), MOVED);
}

#[test]
fn what_is_set_after_detect_belongs_to_the_detected_source() {
    for is_tuned in [false, true] {
        moved!(chip, adc, memory);
        vga(&chip, DMT_640X480_60);
        let found = adc.detect(&mut chip.delay(), 1000).unwrap();
        let (mode, adjustments) = if is_tuned {
            (CTA_720X480_60, OTHER)
        } else {
            (*found.best(), Adjustments::NONE)
        };
        adc.set_mode(&mode).unwrap();
        if is_tuned {
            adc.set_adjustments(adjustments).unwrap();
        }
        for _ in 0..2 {
            assert_eq!(
                (settle!(chip, adc, memory), adc.mode()),
                (adjustments, Some(&mode))
            );
            vga(&chip, DMT_800X600_60);
            assert_eq!(settle!(chip, adc, memory), MOVED);
            vga(&chip, DMT_640X480_60);
        }
    }
}

#[test]
fn a_source_with_one_line_more_shares_the_entry_until_it_is_adjusted() {
    moved!(chip, adc, memory);
    chip.set_line_count_error(1);
    assert_eq!(
        follow!(chip, adc.poll_with_memory(&Catalogue::ANY, &mut memory)),
        []
    );
    assert_eq!((adc.adjustments(), memory.len()), (MOVED, 1));
    adc.set_adjustments(OTHER).unwrap();
    follow!(chip, adc.poll_with_memory(&Catalogue::ANY, &mut memory));
    chip.set_line_count_error(0);
    let events = follow!(chip, adc.poll_with_memory(&Catalogue::ANY, &mut memory));
    assert_eq!(
        (events, adc.adjustments()),
        (vec![Event::ModeChanged(DMT_800X600_60)], MOVED)
    );
}
