//! Settings that come back with their source.

use super::driver::{Adjustments, Catalogue, Event, Memory, machines, modes::*};
use super::{Chip, PORT, RGBHV, start, vga};
use crate::bench::follow;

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
