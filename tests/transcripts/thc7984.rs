//! The bytes are from the THC7984's "Register Function" section.

use super::{Thc7984, run, scorer};
use crate::script::*;
use embedded_hal_mock::eh1::{digital::State, i2c::Mock};
use thc7984::regs::{LinesThreshold, PeriodThreshold};
use thc7984::{
    Address, Bandwidth, ChangeThresholds, Channel, ChargePump, ClampLevel, Config, Drive, Error, Event, FieldPin, Input,
    IrqMask, Level, Output, OutputClock, Oversampling, Plan, Pll, Polarity, Port, Power, Slicers, SogFilter, SogoutSignal,
    SyncSignal, SyncType, VcoRange, modes,
};

const CONFIG: Config = Config::new(Input::rgbhv(Port::Zero), Output::Native444);

/// R12 and R13 go twice: the first write takes their fields from the chip.
const AFTER_RESET: &str =
    "00 > 21; 01 14 06 72 D4; 12 00 47 00 28; 1A 54 19 24 55 00; 24 02 14 01 04 05 00 05 14; 37 2B; 39 FD; 12 00 47; 35 9F";

const EVERY_SETTING: &str = "
    01 14 06 72 D4 00 04 00 04 00 04 00 00 00 00 00 00 00 00 47 00 28 0A 40 08 10 54 19 24 55 00 13 80 00 80 01 02 14 01 04 05 00 05 14
    31 01; 36 00 2B; 39 FD; 12 00 47;";

/// 720p60 on port 0: 3000 quarter lines, and both polarities positive.
const STATUS: &str = "2C > FC 06 0B B8 14;";

/// Running 720p60.
fn running() -> (Script, Thc7984<Mock>) {
    let mut script = Script::new(0x4C);
    let mut adc = Thc7984::new(script.bus(), Address::Low, CONFIG);
    sends!(script, adc.init_after_reset() => AFTER_RESET, adc.set_mode(&modes::CTA_1280X720_60) => "");
    (script, adc)
}

#[test]
fn init_writes_every_setting_and_starts_the_event_recorder() {
    static PLAN: Plan = thc7984::plan!(&CONFIG, &modes::CTA_1280X720_60);
    static NEXT: Plan = thc7984::plan!(&CONFIG, &modes::CTA_1280X720_50);
    let mut script = Script::new(0x4D);
    let mut adc = Thc7984::new(script.bus(), Address::High, CONFIG);
    let init = format!("00 > 21; {EVERY_SETTING} 35 9F; 54 > A0");
    assert_eq!(script.expect("00 > 02", || run(adc.init())), Err(Error::WrongRevision { found: 2, expected: 0x21 }));
    sends!(script, adc.init() => init, adc.init_with(&PLAN) => init, adc.restore() => format!("{EVERY_SETTING} 35 > 04; 35 9F"));
    assert!(sends!(script, adc.take_events() => "35 > 00").format_changed());
    // Earlier firmware has left the fine filter on.
    sends!(script, adc.init() => format!("00 > 21; {EVERY_SETTING} 35 9F; 54 > B5; 54 A0"));
    sends!(script, adc.set_plan(&NEXT) => "02 07 BC");
}

#[test]
fn reset_pulses_the_pin_high() {
    let (mut script, mut adc) = running();
    let mut pin = pulse(State::High, State::Low);
    sends!(script, adc.reset(&mut pin, &mut NoopDelay) => AFTER_RESET);
    pin.done();
}

#[test]
fn modes_and_the_pll_follow_the_table() {
    let (mut script, mut adc) = running();
    sends!(script,
        adc.set_mode(&modes::CTA_1920X1080I_60) => "02 08 98 D0; 15 2C; 26 00 C0 07 80 02 0F",
        adc.set_mode(&modes::CTA_1920X1080I_60) => "",
        adc.set_mode(&modes::DMT_640X480_60) => "02 03 20 AC; 13 41 00 60; 1B 18; 27 90 02 80 0A 21",
        adc.set_pll(Pll::new(13_510_000, 858)) => "03 5A 8C",
        adc.set_pll(Pll::new(13_510_000, 858).with_oversampling(Oversampling::X8)) => "02 63 5A EC",
        adc.set_pll(Pll::new(13_510_000, 858).with_vco_range(VcoRange::Quarter).with_charge_pump(ChargePump::Ua1000)) => "02 03 5A BC",
    );
}

#[test]
fn ports_and_sync_types_are_chosen_by_hand_or_by_the_chip() {
    let (mut script, mut adc) = running();
    let automatic = Input::rgbhv(Port::Zero).with_automatic_port().with_automatic_sync();
    sends!(script,
        adc.set_input(Input::rgbs(Port::One)) => "12 09; 39 FE",
        adc.set_input(automatic) => "12 24; 25 08; 39 FF",
        adc.set_input(Input::rgbhv(Port::Zero).with_polarities(Polarity::Positive, Polarity::Negative)) => "12 00 27; 25 14; 39 FD; 12 00 27",
        // Tri-level: HSYNC's polarity is 0, and the clamp coast is the datasheet's 2 and 8.
        adc.set_input(Input::component(Port::Zero)) => "12 03 07; 17 51; 1B 0F; 25 08",
        adc.set_output(Output::YCbCr422Ddr) => "1C E2",
        adc.set_config(adc.config().with_output(Output::YCbCr422).with_chroma_filter(false)) => "1C 84",
        adc.set_config(adc.config().with_output(Output::Native444Ddr).with_slicers(Slicers::Both)) => "1C 42; 39 FF",
    );
}

#[test]
fn each_pin_option_and_override_reaches_its_bits() {
    let (mut script, mut adc) = running();
    sends!(script,
        adc.set_config(adc.config().with_sync_signals(SyncSignal::Raw, SyncSignal::Filtered)) => "1E B0",
        adc.set_config(adc.config().with_field_pin(FieldPin::DataEnable).with_field_pin_inverted(true)) => "1E B5 13 00 05; 20 00 05",
        adc.set_config(adc.config().with_irq(Level::High)) => "1E B7 13 80 00",
        adc.set_config(adc.config().with_sog_signal(SogoutSignal::Filtered, Level::High)) => "1B D9",
        adc.set_config(adc.config().with_output_clock(OutputClock::Half).with_slicers(Slicers::Neither)) => "1C 2C; 39 FC",
        adc.set_config(adc.config().with_sync_polarities(Polarity::Negative, Polarity::Positive)) => "13 43",
        adc.set_config(adc.config().with_automatic_sync_polarities()) => "13 49",
        adc.set_config(adc.config().with_external_clock()) => "04 C3",
        adc.set_config(adc.config().with_bandwidth(Bandwidth::Graphics310Mhz).with_clamp(20, 30)) => "18 14 1E 54 DB",
        adc.set_config(adc.config().with_clamp_level(Channel::Green, ClampLevel::Quarter).with_hsout(3, 9)) => "14 03 09 0A 4C",
        adc.set_config(adc.config().with_coast(3, 9).with_clamp_coast(1, 7)) => "22 03 09 01 07; 22 03 09",
        // The blanking is counted from VSOUT, which here starts 2 lines early and ends 1 early.
        adc.set_config(adc.config().with_vsout(-2, 6)) => "20 7E 06; 2A 03 15; 20 7E 06",
        adc.set_config(adc.config().with_active_window(0x100, 0x500).with_vertical_blanking(1, 2)) => "27 00 04 00 01 02",
    );
    let (mut script, mut adc) = running();
    sends!(script,
        adc.set_config(adc.config().with_external_clamp(Level::Low).with_external_coast(Level::Low)) => "16 14",
        adc.set_config(adc.config().with_external_clamp_coast(Level::High)) => "16 1D",
    );
}

#[test]
fn each_adjustment_reaches_its_bits() {
    let (mut script, mut adc) = running();
    sends!(script,
        adc.set_phase(63) => "05 3F",
        // The datasheet's examples: 1843 for 0.5 V, and 410 for 1 V.
        adc.set_input_swing(500) => "06 07 33 07 33 07 33",
        adc.set_input_swing(1000) => "06 01 9A 01 9A 01 9A",
        adc.set_gain(Channel::Blue, 2047) => "0A 07 FF",
        adc.set_offset(Channel::Red, -256) => "0C 01",
        adc.set_offset(Channel::Green, -1) => "0E 01 FF",
        adc.set_offset(Channel::Blue, 255) => "11 FF",
        adc.set_fine_filter(Some(34)) => "54 > A0; 54 B9",
        adc.set_fine_filter(Some(35)) => "54 > 59; 54 5B",
        adc.set_fine_filter(None) => "54 > FB; 54 E0",
        adc.set_sog_threshold(240) => "1A 5F",
        adc.set_sog_threshold(60) => "1A 53",
        adc.set_sog_filter(SogFilter::Off) => "1A 43",
        adc.set_sog_hysteresis(false) => "1A 03",
        adc.set_hsync_filter(Some(1600)) => "1F 1F",
        adc.set_hsync_filter(Some(100)) => "1F 10",
        adc.set_hsync_filter(None) => "1F 00",
        adc.set_clock_phase(7) => "1C 27",
        adc.set_drive(Drive::VeryStrong, Drive::Weak, Drive::Strong) => "1D 72",
        adc.set_sog_output_enabled(true) => "01 16",
        adc.set_outputs_enabled(false) => "01 12",
        adc.set_automatic_outputs(true) => "01 1A",
        adc.set_power(Power::Off) => "01 0A",
        adc.set_irq_mask(IrqMask::RESET.with_sync_valid(true).with_format_changed(true)) => "36 84",
        adc.set_change_thresholds(ChangeThresholds::RESET.with_lines(LinesThreshold::Ignored).with_period(PeriodThreshold::Counts8)) => "37 E8",
        adc.set_mode(&modes::CTA_1280X720_50) => "02 07 BC",
    );
}

#[test]
fn what_is_impossible_is_refused_with_the_value_and_the_limit() {
    let (mut script, mut adc) = running();
    let ddr = CONFIG.with_output(Output::Native444Ddr);
    let component = CONFIG.with_input(Input::component(Port::Zero).with_polarities(Polarity::Positive, Polarity::Positive));
    assert_eq!(Plan::new(&component, &modes::CTA_1280X720_60).unwrap_err().to_string(), "tri-level sync needs a negative HSYNC polarity");
    assert_eq!(Plan::new(&ddr, &modes::DMT_1360X768_60).unwrap_err().value_and_limit(), Some((85_500_000, 85_000_000)));
    refuses!(script,
        adc.set_config(CONFIG.with_oversampling(Oversampling::X4)) =>
            "1280x720@60 is not supported: the sampling clock, which is the pixel clock times the oversampling, is 297 MHz, above the maximum of 170 MHz",
        adc.set_config(ddr.with_oversampling(Oversampling::X2)) =>
            "1280x720@60 is not supported: oversampling rules out a DDR output, the half clock and the external clock",
        adc.set_config(CONFIG.with_clamp(200, 5)) =>
            "1280x720@60 is not supported: the clamp's end, which must be 16 pixels before the picture, is 205 pixels, above the maximum of 204 pixels",
        adc.set_config(CONFIG.with_external_clock().with_hsout(-1, 8)) =>
            "1280x720@60 is not supported: HSOUT's start, with the external clock, is -1 pixel, below the minimum of 0 pixels",
        adc.set_output(Output::YCbCr422) => "4:2:2 needs a YPbPr source: the chip converts no colours",
        adc.set_config(CONFIG.with_external_clock().with_external_coast(Level::High)) => "the external clock and the external coast share one pin",
        adc.set_config(CONFIG.with_reference_clock(27_000_000).with_external_clamp(Level::High)) => "the reference clock and the external clamp share one pin",
        adc.set_config(CONFIG.with_reference_clock(6_000_000)) => "the reference clock is 6 MHz, below the minimum of 7 MHz",
        adc.set_pll(Pll::new(17_000_000, 1100).with_oversampling(Oversampling::X8)) => "the PLL's divider times the oversampling is 8800, above the maximum of 8191",
        adc.set_pll(Pll::new(12_000_000, 199)) => "the PLL's divider is 199, below the minimum of 200",
        adc.set_pll(Pll::new(14_000_000, 1000)) => "the line rate is 14 kHz, below the minimum of 15 kHz",
        adc.set_phase(64) => "the sampling phase is 64, above the maximum of 63",
        adc.set_gain(Channel::Red, 2048) => "the gain's code is 2048, above the maximum of 2047",
        adc.set_offset(Channel::Red, -257) => "the offset is -257 counts, below the minimum of -256 counts",
        adc.set_fine_filter(Some(40)) => "the fine filter's cut-off is 40 MHz, above the maximum of 39 MHz",
        adc.set_sog_threshold(45) => "the SOG threshold is 45 mV, below the minimum of 60 mV",
        adc.write(thc7984::regs::DriveStrength::RESET) => "reserved bits must keep the datasheet's value",
        adc.line_rate_hz(&mut NoopDelay) => "the line rate needs a reference clock on the CLAMP pin",
    );
}

#[test]
fn the_status_has_each_ports_sync() {
    let (mut script, mut adc) = running();
    let status = sends!(script, adc.status() => "2C > F9 00 88 CA 14");
    assert_eq!([Port::Zero, Port::One].map(|port| status.sync_type_on(port)), [Some(SyncType::Composite), Some(SyncType::OnGreen)]);
    assert_eq!(status.quarter_lines(), 2250);
    let inputs = [Input::rgbhv(Port::Zero), Input::rgbs(Port::One)];
    assert_eq!(sends!(script, adc.scan(&inputs, &mut NoopDelay) => "39 FF; 2C > F7; 12 09; 39 FE"), Some(inputs[1]));
}

#[test]
fn detect_uses_the_reference_the_callers_rate_or_neither() {
    let (mut script, mut adc) = running();
    let found = sends!(script, adc.detect(&mut NoopDelay, 500) => STATUS.repeat(3));
    let tied: Vec<String> = found.candidates().tied().iter().map(|candidate| candidate.timing().to_string()).collect();
    assert_eq!((found.is_ambiguous(), tied.join(" ").as_str()), (true, "1280x720@60 1280x720@50"));

    adc.set_line_rate(Some(37_400)).unwrap();
    assert_eq!(sends!(script, adc.detect(&mut NoopDelay, 500) => STATUS.repeat(3)).best(), &modes::CTA_1280X720_50);

    // 100 lines of 45 kHz are 60,000 clocks of 27 MHz.
    let period = "31 02; 32 > 00 EA 60; 31 03;";
    sends!(script, adc.set_config(CONFIG.with_reference_clock(27_000_000)) => "31 03");
    assert_eq!(sends!(script, adc.line_rate_hz(&mut NoopDelay) => period), Some(45_000));
    let found = sends!(script, adc.detect(&mut NoopDelay, 500) => format!("{STATUS}{period}").repeat(3));
    assert_eq!((found.best(), found.is_ambiguous()), (&modes::CTA_1280X720_60, false));
}

#[test]
fn poll_follows_and_restores() {
    let (mut script, mut adc) = running();
    adc.set_debounce(2, 1);
    // R01's top bits are undocumented, and may read as anything.
    let interlaced = "01 > F4; 1D > 55; 2C > FC 06 88 CA 14;";
    let found = sends!(script, adc.poll() => interlaced, adc.poll() => format!("{interlaced} 02 08 98 D0; 15 2C; 26 00 C0 07 80 02 0F"));
    assert_eq!(found, Some(Event::SignalFound(modes::CTA_1920X1080I_60)));
    assert_eq!(sends!(script, adc.poll() => "01 > 14; 1D > 55; 2C > FF 00 00 00 00"), Some(Event::SignalLost));

    let (mut script, mut adc) = running();
    let reset = "01 > 00; 1D > 95;";
    let event = sends!(script, adc.poll() => reset, adc.poll() => format!("{reset}{EVERY_SETTING} 35 > 00; 35 9F"));
    assert_eq!(event, Some(Event::Restored));
}

#[test]
fn verify_leaves_out_what_the_chip_owns() {
    let (mut script, mut adc) = running();
    let chip = "
        01 > F4 06 72 D4 00 04 00 04 00 04 00 00 00 00 00 00 00 00 77 00 28 0A 40 08 10 54 19 24 95 00 13 80 05 83 09 02 14 01 04 05 00 05 14
        31 > 01; 36 > 00 2B; 39 > FD";
    assert_eq!(sends!(script, adc.verify() => chip).to_string(), "1Dh");
}

#[test]
fn events_are_cleared_exactly_as_read_and_survive_a_failed_clear() {
    let (mut script, mut adc) = running();
    assert_eq!(sends!(script, adc.take_events() => "35 > 88; 35 88").into_bits(), 0x88);
    assert_eq!(script.expect("35 > 04; !35 04", || run(adc.take_events())), Err(Error::Bus(NACK)));
    assert_eq!(sends!(script, adc.take_events() => "35 > 01; 35 01").into_bits(), 0x05);
    assert_eq!(sends!(script, adc.take_events() => "35 > 00").into_bits(), 0);
}

#[test]
fn the_phase_search_sweeps_all_64() {
    let (mut script, mut adc) = running();
    let sweep: String = (0..64).map(|phase| format!("05 {phase:02X};")).collect();
    let score = |phase: u8| u32::from((30..=50).contains(&phase));
    assert_eq!(sends!(script, adc.search_phase(0, scorer(score)) => format!("{sweep} 05 28")).phase, 40);
}
