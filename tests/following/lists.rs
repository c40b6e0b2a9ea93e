//! Modes that were planned while compiling, against those planned at run time.

use super::driver::{self, Adjustments, Catalogue, Config, Event, ModeList, Timing, modes};
use super::{COMPONENT, Chip, RGBHV, plug, start, vga};
use crate::bench::follow;

const ALL: &[Timing] = &modes::ALL;

/// All but the three that have too few fields a second for a TVP700x on green.
const FAST: &[Timing] = &{
    let (mut fast, mut from, mut to) = ([modes::CTA_720X480_60; 70], 0, 0);
    while from < ALL.len() {
        if ALL[from].field_rate_hz() >= 40 {
            fast[to] = ALL[from];
            to += 1;
        }
        from += 1;
    }
    fast
};

/// It has overrides, and on a TVP700x a matrix that changes with the mode.
const OVERRIDDEN: Config = COMPONENT.with_output(RGBHV.output()).with_coast(2, 5);

static LISTS: [ModeList; 3] = [
    driver::mode_list!(&RGBHV, ALL),
    driver::mode_list!(&COMPONENT, FAST),
    driver::mode_list!(&OVERRIDDEN, FAST),
];

#[test]
fn the_chip_ends_with_the_same_registers_in_every_mode() {
    for list in &LISTS {
        let (listed_chip, planned_chip) = (Chip::new(), Chip::new());
        let (mut listed, mut planned) = (
            start(&listed_chip, RGBHV),
            start(&planned_chip, *list.config()),
        );
        listed.init_listed(list).unwrap();
        let catalogue = Catalogue::new(list.modes());
        let bi_level = list
            .modes()
            .iter()
            .filter(|mode| mode.is_tri_level())
            .map(|mode| mode.with_tri_level(false));
        for mode in list.modes().iter().copied().chain(bi_level) {
            plug(&listed_chip, list.config(), mode);
            plug(&planned_chip, list.config(), mode);
            let events = follow!(listed_chip, listed.poll_listed(list));
            assert_eq!(
                events,
                follow!(planned_chip, planned.poll_with(&catalogue)),
                "{mode}"
            );
            assert_eq!(
                listed.mode().unwrap().v_total().abs_diff(mode.v_total()) / 2,
                0,
                "{mode}"
            );
            let all = |chip: &Chip| Vec::from_iter((0..0x5C).map(|address| chip.register(address)));
            assert_eq!(all(&listed_chip), all(&planned_chip), "{mode}");
        }
    }
}

#[test]
fn detect_sets_the_mode_and_an_unlisted_source_is_unknown() {
    static SHORT: ModeList =
        driver::mode_list!(&RGBHV, &[modes::DMT_800X600_60, modes::DMT_1024X768_60]);
    let chip = Chip::new();
    let mut adc = start(&chip, COMPONENT);
    adc.init_listed(&SHORT).unwrap();
    vga(&chip, modes::DMT_1024X768_60);
    assert_eq!(
        adc.detect_listed(&SHORT, &mut chip.delay(), 1000),
        Ok(modes::DMT_1024X768_60)
    );
    assert_eq!(adc.description().unwrap().samples_per_line, 1344);
    vga(&chip, modes::DMT_640X480_60);
    assert!(matches!(
        follow!(chip, adc.poll_listed(&SHORT))[..],
        [Event::Unknown(_)]
    ));
}

#[test]
fn a_later_config_or_adjustment_holds_for_the_listed_modes_too() {
    let changed = RGBHV.with_coast(7, 9);
    let moved = Adjustments::NONE.with_position(5, 0);
    let registers = |list: Option<&ModeList>| {
        let chip = Chip::new();
        let mut adc = start(&chip, RGBHV);
        adc.set_config(changed)
            .and_then(|()| adc.set_adjustments(moved))
            .unwrap();
        vga(&chip, modes::DMT_1024X768_60);
        follow!(
            chip,
            match list {
                Some(list) => adc.poll_listed(list),
                None => adc.poll(),
            }
        );
        assert_eq!(adc.description().unwrap().window.x, 136 + 160 + 5);
        adc.registers().to_vec()
    };
    assert_eq!(registers(Some(&LISTS[0])), registers(None));
}
