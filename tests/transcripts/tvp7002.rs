//! Setup and adjustments. The bytes are from SLES206C's register descriptions and tables.

use super::{Tvp7002, run};
use crate::script::*;
use embedded_hal_mock::eh1::{digital::State, i2c::Mock};
use tvp7002::{
    Address, BusOptions, Channel, ChromaOrder, ClockEdge, CodeRange, Config, Conversion, Error, FieldPin, GreenPort,
    Input, Level, Matrix, Output, Plan, Pll, Polarity, Port, Power, SogFilter, SyncPort, VcoRange, modes, regs,
};

pub const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr444);

/// AVID starts at 308, which is TI's own 309 for this mode less one.
pub const AFTER_RESET: &str = "00 > 02; 03 A0; 07 28 19 19 19; 0E 7F 2E 5D 44 01; 17 02 00 00 42 88 08 00 00 10 00 0D 00; 3D 06 04 00 34 01 34 06";

pub const EVERY_SETTING: &str = "
    01 67 20 A0 80 32 20 28 19 19 19 80 80 80 7F 2E 5D 44 01 00
    15 04 11 02 00 00 42 88 08 00 00 10 00 0D 00
    26 80
    28 53 08 07 00 50 00 80 8C 04 5A 18 60 03 10 00
    3D 06 04 00 34 01 34 06 05 05 1E 1E 00 00 E3 16 4F 02 CE 06 AB F3 00 10 55 FC 78 F1 88 FE 00 10";

/// Running 720p60.
pub fn running() -> (Script, Tvp7002<Mock>) {
    let mut script = Script::new(0x5C);
    let mut adc = Tvp7002::new(script.bus(), Address::Low, CONFIG);
    sends!(script, adc.init_after_reset() => AFTER_RESET, adc.set_mode(&modes::CTA_1280X720_60) => "");
    (script, adc)
}

#[test]
fn init_and_restore_write_every_setting() {
    let mut script = Script::new(0x5D);
    let mut adc = Tvp7002::new(script.bus(), Address::High, CONFIG);
    sends!(script, adc.init() => format!("00 > 02; {EVERY_SETTING}"), adc.restore() => EVERY_SETTING, adc.flush() => "");
}

#[test]
fn a_plan_from_compile_time_gives_the_same_bytes() {
    static PLAN: Plan = tvp7002::plan!(&CONFIG, &modes::CTA_1280X720_60);
    static NEXT: Plan = tvp7002::plan!(&CONFIG, &modes::CTA_1280X720_50);
    let mut script = Script::new(0x5C);
    let mut adc = Tvp7002::new(script.bus(), Address::Low, Config::new(Input::rgbhv(Port::Two), Output::Rgb444));
    sends!(script, adc.init_with(&PLAN) => format!("00 > 02; {EVERY_SETTING}"), adc.set_plan(&NEXT) => "01 7B C0 98");
    assert_eq!((adc.config(), adc.mode()), (&CONFIG, Some(&modes::CTA_1280X720_50)));
}

#[test]
fn reset_pulses_the_pin_low() {
    let (mut script, mut adc) = running();
    let mut pin = pulse(State::Low, State::High);
    sends!(script, adc.reset(&mut pin, &mut NoopDelay) => AFTER_RESET);
    pin.done();
}

#[test]
fn a_failed_probe_writes_nothing_and_gives_the_bus_back() {
    let mut script = Script::new(0x5C);
    let mut adc = Tvp7002::new(script.bus(), Address::Low, CONFIG);
    assert_eq!(script.expect("!00 > 00", || run(adc.init())), Err(Error::Bus(NACK)));
    assert_eq!(script.expect("00 > 01", || run(adc.init())), Err(Error::WrongRevision { found: 1, expected: 2 }));
    refuses!(script, adc.set_phase(3) => "the chip is not initialised: call init first");
    let mut again = Tvp7002::new(adc.release(), Address::Low, CONFIG);
    assert_eq!(sends!(script, again.probe() => "00 > 02"), 2);
}

#[test]
fn a_mode_change_sends_only_what_differs() {
    let (mut script, mut adc) = running();
    sends!(script,
        adc.set_phase(5) => "04 28",
        adc.set_mode(&modes::CTA_1920X1080I_60) => "01 89 80 98; 07 2C; 40 F4 00 74 08 02 02 16 17",
        adc.set_mode(&modes::CTA_1920X1080I_60) => "",
        adc.set_mode(&modes::CTA_1920X1080_60) => "03 E0; 2C 80; 44 04 04 2D 2D",
        // The phase that the user set rides along in the burst.
        adc.set_mode(&modes::CTA_720X480I_60) =>
            "01 35 A0 18 28 06 10 3E; 0E 5B; 12 03 03; 1A 12; 22 08; 2C 50; 31 18 18 60 27; 40 82 00 52 03 04 04 16 17",
    );
}

#[test]
fn latched_pairs_are_written_whole() {
    let (mut script, mut adc) = running();
    sends!(script,
        adc.set_pll(Pll::new(74_295_000, 1651)) => "01 67 30",
        adc.write(regs::AvidStartLow::from_bits(0x48)) => "40 48 01",
        adc.write(regs::AvidStopHigh::from_bits(0x05)) => "42 34 05",
    );
}

#[test]
fn the_pll_can_be_programmed_alone() {
    let (mut script, mut adc) = running();
    sends!(script,
        adc.set_pll(Pll::new(25_175_000, 800)) => "01 32 00 20",
        // 1716 clocks at 27 MHz: 40 x 75 / 1716 rounds to 2.
        adc.set_pll(Pll::new(13_500_000, 858).with_div2(true)) => "01 6B 40 10 81",
        adc.set_pll(Pll::new(13_500_000, 858).with_vco_range(VcoRange::Low).with_charge_pump(7)) => "01 35 A0 78 80",
    );
    assert_eq!(adc.mode(), None);
}

#[test]
fn each_input_is_selected_and_the_sync_processor_reset() {
    let (mut script, mut adc) = running();
    let odd = Input::component(Port::One).with_green(GreenPort::Four).with_red(Port::Two).with_blue(Port::Three);
    sends!(script,
        adc.set_input(Input::component(Port::Two)) => "19 55 47; 22 80; 22 00",
        adc.set_input(Input::component(Port::Three).with_sync_pair(SyncPort::A)) => "19 AA 42; 22 80; 22 00",
        adc.set_input(odd) => "19 1E; 22 80; 22 00",
        // The reset matrix is RGB to BT.709.
        adc.set_input(Input::scart(Port::One, Port::Three)) => "10 58; 18 10 80; 1E 10 10 10; 22 80; 22 00",
        adc.set_input(Input::rgbs(Port::One)) => "05 06 10; 0E 77; 19 00 C2; 31 18; 40 06 01 06 06; 22 80; 22 00",
        adc.set_input(Input::rgbhv(Port::One)) => "0E 76; 22 80; 22 00",
    );
}

#[test]
fn each_output_is_formatted() {
    let (mut script, mut adc) = running();
    let embedded = CONFIG.with_output(Output::YCbCr422Embedded);
    sends!(script,
        adc.set_output(Output::YCbCr422) => "15 06; 21 22; 40 47 01 47 06",
        // 700 mV x 1.2 is 860 codes: 1 + 4/256 makes that 876 for Y, and 1 + 10/256 896 for chroma.
        adc.set_config(embedded) => "08 0A 04 0A 80 90; 15 47; 1B 77 07; 21 0D; 42 4B 06",
        adc.set_config(embedded.with_chroma_order(ChromaOrder::CbCr)) => "15 43",
        adc.set_config(embedded.with_code_range(CodeRange::Extended)) => "08 19 19 19 80 80; 15 27; 1B 88 08",
        adc.set_output(Output::Rgb444) => "15 24 11 02 10; 40 34 01 34 06; 4A 00 20 01 FA 05 F1 00 20 00 00 65 32 00 20 61 3B 00 00",
        adc.set_config(adc.config().with_conversion(Conversion::Bt601)) => "4C FD F4 26 E9; 54 DD 2C 00 20 B4 38",
    );
}

#[test]
fn each_pin_option_reaches_its_bit() {
    let (mut script, mut adc) = running();
    let clamped = CONFIG.with_external_clamp(Level::Low);
    sends!(script,
        adc.set_config(CONFIG.with_sync_polarities(Polarity::Negative, Polarity::Positive)) => "0E 5F",
        adc.set_config(CONFIG.with_clock_edge(ClockEdge::Falling)) => "0E 7F; 18 01",
        adc.set_config(CONFIG.with_field_pin(FieldPin::DataEnable).with_field_pin_inverted(true)) => "17 12 04; 40 34 21",
        adc.set_config(CONFIG.with_sog_output(true).with_field_pin(FieldPin::Off)) => "17 70 02; 40 34 01",
        adc.set_config(CONFIG.with_reference_clock(27_000_000).with_line_tolerance(20)) => "17 02 00 00 4A; 3D 14",
        adc.set_config(clamped.with_external_clock()) => "0F EE; 1A 40; 3D 06",
        adc.set_config(CONFIG.with_external_coast(Level::Low)) => "0F 16; 1A 42",
    );
}

#[test]
fn each_override_replaces_its_setting() {
    let (mut script, mut adc) = running();
    sends!(script,
        adc.set_config(adc.config().with_vco_range(VcoRange::High)) => "03 E8",
        adc.set_config(adc.config().with_charge_pump(1).with_adc_bias(6)) => "03 C8; 2C 60",
        adc.set_config(adc.config().with_clamp(60, 40)) => "05 3C 28; 31 65",
        adc.set_config(adc.config().with_alc_placement(120).with_hsout_width(9)) => "07 09; 31 78",
        adc.set_config(adc.config().with_coast(2, 4).with_separator_threshold(0x50)) => "11 50 02 04",
        adc.set_config(adc.config().with_stripper_width(7).with_clamp_filter(tvp7002::ClampFilter::Mhz1_7)) => "1A 62; 22 08; 34 07",
        adc.set_config(adc.config().with_active_window(0x150, 0x650)) => "40 50 01 50 06",
        adc.set_config(adc.config().with_vertical_blanking([1, 2], [3, 4]).with_field_starts([-1, 1])) => "44 01 02 03 04 FF 01",
    );
}

#[test]
fn each_adjustment_reaches_its_bits() {
    let (mut script, mut adc) = running();
    sends!(script,
        adc.set_phase(31) => "04 F8",
        adc.set_coarse_gain(Channel::Green, 20) => "1B F8",
        adc.set_coarse_gain(Channel::Blue, 5) => "1B F0",
        adc.set_coarse_gain(Channel::Red, 10) => "1C 05",
        adc.set_fine_gain(Channel::Blue, 0x80) => "08 80",
        adc.set_fine_gain(Channel::Red, 0xFF) => "0A FF",
        // 1 V x 0.9 x (1 + 28/256).
        adc.set_input_swing(1000) => "08 1C 1C 1C; 1B 44 04",
        adc.set_coarse_offset(Channel::Blue, 31) => "1E 1F",
        adc.set_coarse_offset(Channel::Green, -1) => "1F 21",
        adc.set_coarse_offset(Channel::Red, -31) => "20 3F",
        adc.set_fine_offset(Channel::Blue, -512) => "0B 00",
        adc.set_fine_offset(Channel::Green, -1) => "0C 7F; 1D 0C",
        adc.set_fine_offset(Channel::Red, 511) => "0D FF; 1D 3C",
        adc.set_bandwidth(15) => "3F 0F",
        adc.set_sog_threshold(350) => "10 FD",
        adc.set_sog_threshold(124) => "10 5D",
        adc.set_sog_filter(SogFilter::Mhz33) => "1A 82",
        adc.set_vsync_bypass(true) => "22 01",
        adc.set_outputs_enabled(false) => "17 03",
        adc.set_power(Power::Automatic) => "0F 2A",
        adc.set_power(Power::Off) => "0F 2C",
        adc.set_power(Power::On) => "0F 2E",
        adc.modify(|power: regs::BlockPower| power.with_red_off(true).with_slicer_off(true)) => "2B 21",
        adc.modify(|power: regs::PllPower| power.with_pll_off(true)) => "16 13",
        adc.set_matrix(&Matrix::RGB_TO_BT601) => "18 10; 4A C9 12 A6 03 91 09 66 F5 00 10 9A FA 9A F2 66 FD",
        // None of that is the mode's to change.
        adc.set_mode(&modes::CTA_1280X720_50) => "01 7B C0 98",
    );
    assert_eq!(sends!(script, adc.read::<regs::PhaseSelect>() => "04 > F8").phase(), 31);
}

#[test]
fn what_is_impossible_is_refused_with_the_value_and_the_limit() {
    let (mut script, mut adc) = running();
    let embedded = CONFIG.with_output(Output::YCbCr422Embedded);
    refuses!(script,
        adc.set_mode(&modes::CTA_1920X1080_24) =>
            "1920x1080@24 is not supported: the field rate, where VSYNC has no wire of its own, is 24 Hz, below the minimum of 40 Hz",
        adc.set_config(CONFIG.with_oversampling(3)) =>
            "1280x720@60 is not supported: the PLL's pixel clock is 222.75 MHz, above the maximum of 165 MHz",
        adc.set_config(CONFIG.with_clamp(6, 16)) =>
            "1280x720@60 is not supported: the clamp's start, which must follow a tri-level pulse's second half, is 6 samples, below the minimum of 40 samples",
        adc.set_config(CONFIG.with_active_window(300, 1501)) =>
            "1280x720@60 is not supported: 4:2:2, and the active window, need an even number of samples",
        adc.set_config(embedded.with_code_range(CodeRange::Full)) => "embedded sync needs a limited code range",
        adc.set_config(CONFIG.with_external_clock()) => "the external sample clock needs the external clamp",
        adc.set_config(CONFIG.with_reference_clock(28_000_000)) => "the reference clock is 28 MHz, above the maximum of 27 MHz",
        adc.set_pll(Pll::new(11_999_999, 800)) => "the PLL's pixel clock is 11.999999 MHz, below the minimum of 12 MHz",
        adc.set_pll(Pll::new(100_000_000, 4096)) => "the PLL's divider is 4096, above the maximum of 4095",
        adc.set_phase(32) => "the sampling phase is 32, above the maximum of 31",
        adc.set_coarse_gain(Channel::Red, 4) => "the coarse gain is 4 tenths, below the minimum of 5 tenths",
        adc.set_coarse_offset(Channel::Red, -32) => "the coarse offset is -32 steps, below the minimum of -31 steps",
        adc.set_fine_offset(Channel::Red, 512) => "the fine offset is 512 counts, above the maximum of 511 counts",
        adc.set_input_swing(499) => "the input's swing is 499 mV, below the minimum of 500 mV",
        adc.set_bandwidth(16) => "the bandwidth's reduction is 16, above the maximum of 15",
        adc.set_sog_threshold(351) => "the SOG threshold is 351 mV, above the maximum of 350 mV",
        adc.write(regs::Reserved29::from_bits(0)) => "reserved bits must keep the datasheet's value",
    );
    sends!(script, adc.flush() => "");
    assert_eq!((adc.config(), adc.mode()), (&CONFIG, Some(&modes::CTA_1280X720_60)));
}

#[test]
fn the_next_call_finishes_a_failed_one() {
    let (mut script, mut adc) = running();
    let outcome = script.expect("01 89 80 98; !07 2C", || run(adc.set_mode(&modes::CTA_1920X1080I_60)));
    assert_eq!(outcome, Err(Error::Bus(NACK)));
    sends!(script, adc.set_bandwidth(1) => "07 2C; 3F 01 F4 00 74 08 02 02 16 17");
}

#[test]
fn the_bus_options_split_reads_and_bursts() {
    let (mut script, mut adc) = running();
    adc.set_bus_options(BusOptions::new().with_split_reads(true));
    sends!(script, adc.status() => "14 . 6F; 37 . EE 22 90 00 03 05");
    adc.set_bus_options(BusOptions::new().with_single_register(true));
    sends!(script,
        adc.status() => "14 > 6F; 37 > EE; 38 > 22; 39 > 90; 3A > 00; 3B > 03; 3C > 05",
        adc.set_pll(Pll::new(74_295_000, 1651)) => "01 67; 02 30",
    );
}
