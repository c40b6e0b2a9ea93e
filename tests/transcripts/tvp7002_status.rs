//! Status, following and calibration. The counts are table 16's, or a real board's.

use super::tvp7002::{EVERY_SETTING, running};
use super::{run, scorer};
use crate::script::*;
use tvp7002::{Error, Event, Input, Polarity, Port, Reading, SyncType, modes};

/// 720p60 on green, on 6.5 MHz.
const STATUS: &str = "14 > 6F; 37 > EE 22 90 00 03 05;";
const POLL: &str = "12 > 01 00 6F; 37 > EE 22 90 00 03 05 06;";

#[test]
fn a_read_back_from_silicon_decodes() {
    let (mut script, mut adc) = running();
    sends!(script, adc.set_input(Input::rgbhv(Port::One)) => "05 06 10; 0E 76 2E 58; 18 10 00 C2; 1E 10 10 10; 31 18; 40 06 01 06 06; 22 80; 22 00");
    // RetroCastX, from a source of 31.499 kHz.
    let board = "14 > 91; 37 > 38 22 CE 00 16 02;";
    let status = sends!(script, adc.status() => board);
    assert_eq!((status.lines_per_frame(), status.clocks_per_line()), (568, 206));
    assert_eq!((status.sync_type(), status.macrovision()), (Some(SyncType::Separate), false));
    let Reading::Signal(measured) = status.reading() else { panic!("{status:?}") };
    assert_eq!(measured.polarities(), Some((Polarity::Negative, Polarity::Negative)));
    assert_eq!(measured.to_string(), "568 lines, progressive, 31.553 kHz");
    let outcome = script.expect(&board.repeat(3), || run(adc.detect(&mut NoopDelay, 1000)));
    assert_eq!(outcome.unwrap_err(), Error::UnknownSignal(measured));
}

#[test]
fn the_macrovision_flag_and_the_alc_levels_decode() {
    let (mut script, mut adc) = running();
    assert!(sends!(script, adc.status() => "14 > 6F; 37 > 0D 42 9D 01 1E 03").macrovision());
    // 220h is -480, by register 23h's own example.
    assert_eq!(sends!(script, adc.alc_levels() => "23 > FF 20 05 80 0B"), [5, -480, -1]);
}

#[test]
fn detect_waits_for_three_readings_that_agree() {
    let (mut script, mut adc) = running();
    let torn = "14 > 6F; 37 > 65 04 90 00 03 05;";
    let found = sends!(script, adc.detect(&mut NoopDelay, 1000) => format!("{STATUS}{torn}{}", STATUS.repeat(3)));
    assert_eq!((found.best(), found.is_ambiguous()), (&modes::CTA_1280X720_60, false));
    assert_eq!(sends!(script, adc.measure(&mut NoopDelay, 100) => STATUS.repeat(3)).lines(), 750);
}

#[test]
fn counters_that_run_on_are_no_signal() {
    let (mut script, mut adc) = running();
    let idle = "14 > 6D; 37 > EE 22 90 00 03 05;";
    let outcome = script.expect(&idle.repeat(4), || run(adc.detect(&mut NoopDelay, 120)));
    assert_eq!(outcome.unwrap_err(), Error::NoSignal);
}

#[test]
fn a_count_of_one_line_widens_the_separator() {
    let (mut script, mut adc) = running();
    let one_line = "14 > 6F; 37 > 01 00 9D 01 4A 00;".repeat(3);
    // The progressive bit is wrong here, as it can be before the PLL locks.
    let console = "14 > 6F; 37 > 06 01 9D 01 4A 03;".repeat(3);
    let failed = script.expect(&format!("{one_line} 11 75; 14 > 6F; 37 > 01 00 9D 01 4A 00; 11 44"), || run(adc.measure(&mut NoopDelay, 150)));
    assert_eq!(failed, Err(Error::Unstable));
    let found = sends!(script, adc.detect(&mut NoopDelay, 1000) => format!("{one_line} 11 75; {console}"));
    assert_eq!(found.best(), &modes::CTA_720X240_60);
}

#[test]
fn poll_debounces_and_reprograms() {
    let (mut script, mut adc) = running();
    let mut polls = |transcripts: &[&str]| {
        let events: Vec<_> = transcripts.iter().map(|transcript| sends!(script, adc.poll() => transcript)).collect();
        assert!(events.iter().rev().skip(1).all(Option::is_none), "{events:?}");
        events[events.len() - 1]
    };
    let fifty = "12 > 01 00 6F; 37 > EE 22 AD 00 03 05 06;";
    let flipped = "12 > 01 00 6F; 37 > EF 22 91 00 03 05 06;";
    let gone = "12 > 01 00 6D; 37 > EE 22 90 00 03 05 06;";
    assert_eq!(polls(&[POLL; 3]), Some(Event::SignalFound(modes::CTA_1280X720_60)));
    assert_eq!(polls(&[flipped, flipped, flipped, gone, POLL, fifty, fifty, POLL]), None);
    // Only the lines have changed, so the frame's count may be the old source's for 95 ms.
    assert_eq!(polls(&[fifty, fifty, fifty, fifty, &format!("{fifty} 01 7B C0 98")]), Some(Event::ModeChanged(modes::CTA_1280X720_50)));
    assert_eq!(polls(&[gone, gone, &format!("{gone} 22 80; 22 00")]), Some(Event::SignalLost));
    assert_eq!(polls(&[gone; 4]), None);
}

#[test]
fn poll_restores_a_chip_that_shows_its_reset_values_twice() {
    let (mut script, mut adc) = running();
    let reset = "12 > 00 00 6F; 37 > EE 22 90 00 03 05 03;";
    assert_eq!(sends!(script, adc.poll() => reset, adc.poll() => POLL, adc.poll() => reset), None);
    assert_eq!(sends!(script, adc.poll() => format!("{reset}{EVERY_SETTING}; 22 80; 22 00")), Some(Event::Restored));
}

#[test]
fn verify_names_the_registers_that_differ() {
    let (mut script, mut adc) = running();
    let chip = EVERY_SETTING.replace("04 11 02", "04 11 03").replace("20 A0", "20 A8");
    let reads: Vec<String> = chip.trim().lines().map(|line| line.trim().replacen(' ', " > ", 1)).collect();
    assert_eq!(sends!(script, adc.verify() => reads.join(";")).to_string(), "03h, 17h");
}

#[test]
fn scan_selects_the_first_active_input_or_puts_the_old_back() {
    let (mut script, mut adc) = running();
    let inputs = [Input::component(Port::Two), Input::component(Port::Three)];
    let none = "19 55; 1A 47; 14 > 6D; 19 > 55 47; 19 AA; 1A 47; 14 > 6D; 19 > AA 47; 19 00 42; 22 80; 22 00";
    assert_eq!(sends!(script, adc.scan(&inputs, &mut NoopDelay) => none), None);
    let second = "19 55; 1A 47; 14 > 6D; 19 > 55 47; 19 AA; 1A 47; 14 > 6F; 19 > AA 47; 19 AA 47; 22 80; 22 00";
    assert_eq!(sends!(script, adc.scan(&inputs, &mut NoopDelay) => second), Some(inputs[1]));
}

#[test]
fn the_phase_search_sweeps_and_takes_the_middle_across_the_wrap() {
    let (mut script, mut adc) = running();
    let sweep: String = (0..32).map(|phase| format!("04 {:02X};", phase * 8)).collect();
    let flat = script.expect(&format!("{sweep} 04 80"), || run(adc.search_phase(5, scorer(|phase: u8| 100 + u32::from(phase % 6)))));
    assert_eq!(flat, Err(Error::FlatScore));
    // 28 to 4 is wider than 10 to 14, though that has the peak.
    let score = |phase: u8| match phase {
        10..=14 => 1000,
        28.. | ..=4 => 900,
        _ => 100,
    };
    let choice = sends!(script, adc.search_phase(5, scorer(score)) => format!("{sweep} 04 00"));
    assert_eq!((choice.phase, choice.width), (0, 9));
}

#[test]
fn the_offsets_step_down_until_the_alc_reaches_its_targets() {
    let (mut script, mut adc) = running();
    let transcript = "
        14 > 6F; 28 33
        20 1F; 1F 1F; 1E 1F; 23 > 00 24 05 80 08
        20 1E; 1F 1E; 23 > 00 20 01 80 08
        20 1D; 23 > 00 20 FD 80 38
        1E 1F 1E 1D; 28 53";
    assert_eq!(sends!(script, adc.calibrate_offsets(&mut NoopDelay) => transcript), [29, 30, 31]);
}

#[test]
fn the_reference_is_the_count_times_the_known_line_rate() {
    let (mut script, mut adc) = running();
    let slow = "14 > 6F; 37 > EE 22 8D 00 03 05;".repeat(3);
    // 141.5 clocks at 45 kHz.
    assert_eq!(sends!(script, adc.calibrate_reference(&modes::CTA_1280X720_60, &mut NoopDelay, 500) => slow), 6_367_500);
}
