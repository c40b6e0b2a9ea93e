//! What a driver does depends on the source and the memory, and not on how it came to them.

use super::driver::regs::PhaseSelect;
use super::driver::{
    Adjustments, Catalogue, Channel, Config, Event, Input, Memory, Timing, machines::*, modes::*,
};
use super::owners::arcade;
use super::{COMPONENT, Chip, INTERNAL, PORT, RGBHV, plug, start};
use digitizer_sim::Fault;

/// Most of these have a neighbour that differs in a count or two.
fn sources() -> Vec<Timing> {
    let parsed = [
        "6.144 256 272 348 384 224 240 243 264",
        "6.144 256 272 336 384 224 240 243 264",
    ];
    let mut all = vec![
        CTA_720X240_60,
        CTA_720X480I_60,
        CTA_720X576I_50,
        CTA_720X288_50,
        CTA_720X480_60,
        DMT_640X480_60,
        IBM_640X400_70,
        IBM_640X350_70,
        DMT_640X400_85,
        DMT_720X400_85,
        DMT_800X600_60,
        DMT_1024X768_60,
        DMT_1280X768_60,
        DMT_1360X768_60,
        CTA_1280X720_60,
        CTA_1280X720_50,
        CTA_1920X1080_24,
        CTA_1920X1080_25,
        CTA_1920X1080I_50,
        CTA_1920X1080I_60,
        NEO_GEO_MVS,
        SATURN_NTSC_352,
        SNES_NTSC_512,
        PLAYSTATION_NTSC_320,
    ];
    all.extend([15_350, 15_475, 15_500, 15_734].map(arcade));
    all.extend(parsed.map(|text| text.parse::<Timing>().unwrap()));
    all
}

fn picture_or_why_not(event: Option<Event>) -> Option<Event> {
    match event {
        Some(Event::ModeChanged(mode)) => Some(Event::SignalFound(mode)),
        other => other,
    }
}

fn bytes(memory: &Memory<4>) -> Vec<u8> {
    let mut page = [0; 256];
    memory.clone().to_bytes(&mut page).unwrap().to_vec()
}

/// The entries, whatever their order.
fn entries(memory: &Memory<4>) -> Vec<Vec<u8>> {
    let bytes = bytes(memory);
    let mut entries: Vec<_> = bytes[7..bytes.len() - 4]
        .chunks(52)
        .map(<[u8]>::to_vec)
        .collect();
    entries.sort();
    entries
}

/// What is deliberately kept is left out: the mode and the registers of the last picture while there
/// is none, a known mode across a change of one line and nothing else, and a phase that the user set
/// more finely than a memory stores it. So is a line rate that has gone to and fro by a count, which
/// passes for a drifting reference, and must be rare.
#[test]
fn after_any_history_the_driver_is_as_one_just_started() {
    let (sources, rgbs) = (sources(), RGBHV.with_input(Input::rgbs(PORT)));
    let mut drifted = 0;
    for seed in 0..1200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let catalogue = rng.choice([Catalogue::STANDARD, Catalogue::ANY]).unwrap();
        let base = rng.choice([RGBHV, INTERNAL]).unwrap();
        let configs: [Config; 3] = [RGBHV, rgbs, COMPONENT]
            .map(|config| base.with_input(config.input()).with_output(config.output()));
        let (chip, mut memory) = (Chip::new(), Memory::<4>::new());
        let mut adc = start(&chip, rng.choice(configs).unwrap());
        let (mut source, mut told, mut is_edited) = (sources[0], None, false);
        let mut history = Vec::new();
        for step in (0..rng.u8(1..16)).rev() {
            let (place, act) = (rng.usize(..sources.len()), rng.u8(..16));
            history.push((act, place));
            // A fault or a refusal may fail any of these, which is part of the test.
            let outcome = match act {
                0..4 => {
                    source = sources[place];
                    Ok(())
                }
                4..6 => {
                    let now = sources.iter().position(|it| *it == source).unwrap();
                    source = sources[(now + [1, sources.len() - 1][place % 2]) % sources.len()];
                    Ok(())
                }
                6 => {
                    chip.power_cycle();
                    Ok(())
                }
                7 => {
                    chip.inject(
                        rng.u32(..20),
                        rng.choice([Fault::PowerLoss, Fault::Nack(2)]).unwrap(),
                    );
                    Ok(())
                }
                8 => adc.set_config(rng.choice(configs).unwrap()),
                9 => adc
                    .detect_with(&catalogue, &mut chip.delay(), 400)
                    .map(drop),
                10 => adc.set_mode(&sources[place]),
                11 => adc.set_mode(&source),
                12 => adc.set_phase(rng.u8(..32)),
                13 => adc.reset_adjustments(),
                _ => adc.set_adjustments(
                    Adjustments::NONE
                        .with_position(rng.i16(-4..4), 0)
                        .with_gain(Channel::Red, rng.i8(..20)),
                ),
            };
            is_edited |= act >= 10;
            // The user needs no event for a mode of their own.
            if let (
                10 | 11,
                Some(Event::SignalFound(_)),
                Ok(()) | Err(super::driver::Error::Bus(_)),
            ) = (act, told, outcome)
            {
                told = adc.mode().copied().map(Event::SignalFound);
            }
            match rng.u8(..8) {
                0 if step > 0 => chip.detach(PORT),
                _ => plug(&chip, adc.config(), source),
            }
            let polls = if step == 0 {
                120
            } else {
                rng.choice([0, 1, 3, 6, 12, 40]).unwrap()
            };
            for poll in 0..polls {
                if step == 0 && poll == 20 {
                    chip.cancel_fault();
                }
                let before = (!is_edited).then(|| entries(&memory));
                chip.advance_ms(25);
                let event = adc.poll_with_memory(&catalogue, &mut memory).ok().flatten();
                told = picture_or_why_not(event.filter(|event| *event != Event::Restored)).or(told);
                assert!(
                    before.is_none_or(|before| before == entries(&memory)),
                    "seed {seed}: a poll wrote"
                );
                // What was set before any source came waits for one.
                is_edited &= !matches!(event, Some(Event::SignalFound(_) | Event::ModeChanged(_)));
            }
        }

        let (fresh_chip, mut copy) = (
            Chip::new(),
            Memory::<4>::from_bytes(&bytes(&memory)).unwrap(),
        );
        let mut fresh = start(&fresh_chip, *adc.config());
        plug(&fresh_chip, adc.config(), source);
        let mut first = None;
        for _ in 0..120 {
            fresh_chip.advance_ms(25);
            first = fresh
                .poll_with_memory(&catalogue, &mut copy)
                .unwrap()
                .or(first);
        }
        let case = format!("seed {seed}, {source:?}, {history:?}");
        let as_text = |event: Option<Event>| event.map(|event| event.to_string());
        assert_eq!(as_text(told), as_text(picture_or_why_not(first)), "{case}");
        assert_eq!(adc.verify().unwrap().to_string(), "", "{case}");
        let has_drifted = |ours: &Timing, theirs: &Timing| {
            let off = ours.line_rate_hz().abs_diff(theirs.line_rate_hz());
            ours.is_fallback() && (1..=ours.line_rate_hz() / 64).contains(&off)
        };
        if adc
            .mode()
            .zip(fresh.mode())
            .is_some_and(|(ours, theirs)| has_drifted(ours, theirs))
        {
            drifted += 1;
        } else if let Some(Event::SignalFound(mode)) = told {
            assert_eq!(
                (adc.mode(), adc.description()),
                (Some(&mode), fresh.description()),
                "{case}"
            );
            assert_eq!(
                (adc.mode(), adc.adjustments()),
                (fresh.mode(), fresh.adjustments()),
                "{case}"
            );
            let is_finer = adc.description().unwrap().samples_per_pixel > 4;
            let differing = (0..)
                .zip(adc.registers())
                .filter(|(at, value)| fresh.registers()[*at] != **value);
            let differing: Vec<_> = differing
                .map(|(at, _)| at as u8)
                .filter(|at| !is_finer || *at != PhaseSelect::ADDRESS)
                .collect();
            assert_eq!(differing, [], "{case}");
        }
    }
    assert!(drifted <= 3, "{drifted}");
}
