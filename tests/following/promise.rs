//! After any history, each source comes back with the last thing that was set for it, and no other
//! source's entry has changed.

use super::driver::{
    Adjustments, Channel, Error, Memory, Timing, Window, machines::*, modes::*,
};
use super::rig::{Rig, steady, with_lines};
use super::{Chip, INTERNAL, PORT, RGBHV, SECOND_PORT};
use crate::Warm;
use digitizer_sim::{Fault, Unsteady};
use std::collections::HashMap;

/// The first four have one line rate, to a count or two, and are a line apart.
fn sources() -> [Timing; 9] {
    [
        NES_NTSC,
        with_lines(263),
        NEO_GEO_MVS,
        with_lines(265),
        SNES_PAL,
        CTA_720X480I_60,
        CTA_720X576I_50,
        DMT_640X480_60,
        DMT_800X600_60,
    ]
}

/// What has been set. With no crop, the window is whatever the catalogue gives.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Set {
    adjustments: Adjustments,
    crop: Option<Window>,
}

fn entries(saved: &[u8]) -> Vec<&[u8]> {
    saved[7..saved.len() - 4].chunks(52).collect()
}

/// A failed transfer leaves the act done.
fn done<E: std::fmt::Debug>(outcome: Result<(), Error<E>>) {
    assert!(matches!(outcome, Ok(()) | Err(Error::Bus(_))), "{outcome:?}");
}

fn history(seed: u64) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let chip = Chip::new();
    // A THC7984 has no picture for a console without its reference.
    let has_internal = super::HAS_INTERNAL_REFERENCE;
    let config = if has_internal && rng.bool() { INTERNAL } else { RGBHV };
    let mut rig = Rig::new(&chip, config, Memory::<20>::new());
    let (mut model, sources) = (HashMap::<_, Set>::new(), sources());
    let pool = rng.choose_multiple(0..sources.len(), 3);
    let mut story = Vec::new();
    for _ in 0..24 {
        let (place, is_second) = (rng.choice(&pool).copied().unwrap(), rng.u8(..4) == 0);
        let kind = rng.choice(Unsteady::ALL).filter(|_| rng.u8(..3) > 0);
        let mut source = steady(sources[place]);
        if let Some(kind) = kind {
            source = source.with_unsteady_sync(*kind, rng.u32(..));
        }
        let (is_early, act) = (rng.bool(), rng.u8(..6));
        story.push((place, is_second, kind, is_early, act));
        let case = format!("seed {seed}: {story:?}");

        chip.warm(rng.i32(-5..=5));
        if rng.u8(..4) == 0 {
            rig.restart();
        }
        let before = rig.saved();
        rig.plug_into(if is_second { SECOND_PORT } else { PORT }, source);
        let mut set = model.get(&(place, is_second)).copied();
        let check = |rig: &Rig<20>, set: Option<Set>| {
            let Some(set) = set else { return };
            let window = rig.monitor.picture().unwrap().window;
            let found = (rig.monitor.adjustments(), set.crop.and(Some(window)));
            assert_eq!(found, (set.adjustments, set.crop), "{case}");
        };
        if !is_early {
            rig.run(8000);
            check(&rig, set);
        }
        if rng.u8(..4) == 0 {
            let fault = rng.choice([Fault::PowerLoss, Fault::Nack(1)]).unwrap();
            chip.inject(rng.u32(..200), fault);
        }
        match act {
            0 | 1 => {
                let adjustments = Adjustments::NONE.with_gain(Channel::Red, rng.i8(1..60));
                done(rig.monitor.adjust(adjustments));
                let crop = set.and_then(|set| set.crop);
                set = Some(Set { adjustments, crop });
            }
            // A passing reading can have a mode with other units, so a crop has to wait.
            2 if !is_early => {
                let mut window = rig.monitor.picture().unwrap().window;
                (window.width, window.height) = (window.width - 12, 2 * rng.u16(90..100));
                done(rig.monitor.set_window(window));
                set = Some(Set {
                    adjustments: rig.monitor.adjustments(),
                    crop: rig.monitor.picture().map(|output| output.window),
                });
            }
            3 => {
                done(rig.monitor.forget());
                rig.run(8000);
                let is_forgotten = Set {
                    adjustments: Adjustments::NONE,
                    crop: None,
                };
                check(&rig, Some(is_forgotten));
                // It may now borrow what is set later for another.
                set = None;
                model.remove(&(place, is_second));
            }
            _ => {}
        }
        rig.run(8000);
        chip.cancel_fault();
        rig.run(1000);
        check(&rig, set);
        model.extend(set.map(|set| ((place, is_second), set)));

        // All that may have changed is one entry, which is this source's.
        let after = rig.saved();
        let (before, after) = (entries(&before), entries(&after));
        let gone: Vec<_> = before.iter().filter(|it| !after.contains(it)).collect();
        let new = after.iter().filter(|it| !before.contains(it)).count();
        assert!(gone.len().max(new) <= usize::from(act <= 3), "{case}");
        let word = |entry: &[u8], at: usize| u16::from_le_bytes([entry[at], entry[at + 1]]);
        let lines = sources[place].v_total();
        let is_its_own = |entry: &&&[u8]| {
            let (low, high) = (word(entry, 8), word(entry, 10));
            low == lines || low.midpoint(high).abs_diff(lines) <= 1 && high > low + 1
        };
        assert!(gone.iter().all(is_its_own), "{case}");
    }
}

#[test]
fn each_source_comes_back_with_the_last_thing_that_was_set_for_it() {
    (0..150).for_each(history);
}
