//! The bytes are from SLAS183, section 2.11.

use super::{Tvp5010, run};
use crate::script::*;
use embedded_hal_mock::eh1::{digital::State, i2c::Mock};
use tvp5010::Port::*;
use tvp5010::{
    Address, ChromaCoding, ChromaComb, ChromaGain, CodeRange, ColorKiller, Config, Converter, Crystal, Error, Event,
    ExternalWidth, FieldRate, GpclPin, IndicatorPins, Input, Level, Loop, LumaFilter, Microcode, Mode, Output, PeakingBand,
    PeakingGain, Power, SourceKind, Standard, regs,
};

const CONFIG: Config = Config::new(Input::composite(Vi1A), Output::Bt656);

const AFTER_RESET: &str = "80 . 10; 20 00; 09 8B; 0D 07; 01 15; 02 00; 03 19";

/// The converter is selected first, and the outputs go on last.
const EVERY_CONTROL: &str = "
    20 00; 06 10; 07 00; 08 00; 09 8B; 0A 80; 0B 00; 0C 80; 0D 07; 16 80; 17 80; 18 00; 19 00; 1A 00
    00 00; 01 15; 02 00; 03 19";

fn running() -> (Script, Tvp5010<Mock>) {
    let mut script = Script::new(0x5C);
    let mut decoder = Tvp5010::new(script.bus(), Address::Low, CONFIG);
    sends!(script, decoder.init_after_reset() => AFTER_RESET);
    (script, decoder)
}

#[test]
fn init_and_restore_write_one_control_a_transfer() {
    let mut script = Script::new(0x5D);
    let mut decoder = Tvp5010::new(script.bus(), Address::High, CONFIG);
    let mut pin = pulse(State::Low, State::High);
    assert_eq!(sends!(script, decoder.probe() => "80 . 42"), 0x42);
    sends!(script,
        decoder.init() => format!("80 . 10; {EVERY_CONTROL}"),
        decoder.init_with(&tvp5010::plan!(&CONFIG)) => format!("80 . 10; {EVERY_CONTROL}"),
        decoder.restore() => EVERY_CONTROL,
        decoder.reset(&mut pin, &mut NoopDelay) => AFTER_RESET,
    );
    pin.done();
}

#[test]
fn every_routing_of_table_2_9_is_selected() {
    for (input, transcript) in [
        (Input::composite(Vi1A), ""),
        (Input::composite(Vi1B), "00 02"),
        (Input::composite(Vi2A), "20 03"),
        (Input::composite(Vi2B), "20 03; 00 01"),
        (Input::s_video(Vi1A, Vi2A), "20 02"),
        (Input::s_video(Vi1A, Vi2B), "20 02; 00 01"),
        (Input::s_video(Vi1B, Vi2A), "20 02; 00 02"),
        (Input::s_video(Vi1B, Vi2B), "20 02; 00 03"),
        (Input::s_video(Vi2A, Vi1A), "20 01"),
        (Input::s_video(Vi2A, Vi1B), "20 01; 00 02"),
        (Input::s_video(Vi2B, Vi1A), "20 01; 00 01"),
        (Input::s_video(Vi2B, Vi1B), "20 01; 00 03"),
        (Input::external(ExternalWidth::Bits8), "20 04"),
        (Input::external(ExternalWidth::Bits9), "20 04; 02 40"),
        (Input::external(ExternalWidth::Bits10), "20 04; 02 80"),
    ] {
        let (mut script, mut decoder) = running();
        // A new converter would hide a reset, so every control goes with it.
        let with = |all: String, write: &str| all.replace(&format!("{} 00", &write[..2]), write);
        let expected = match transcript.starts_with("20") {
            true => transcript.split("; ").fold(EVERY_CONTROL.to_owned(), with),
            false => transcript.to_owned(),
        };
        sends!(script, decoder.set_input(input) => expected);
    }
}

#[test]
fn each_output_and_pin_reaches_its_bits() {
    let (mut script, mut decoder) = running();
    sends!(script,
        decoder.set_output(Output::YCbCr422) => "0D 00",
        decoder.set_output(Output::YCbCr411) => "0D 02",
        decoder.set_output(Output::YCbCr422Multiplexed) => "0D 04",
        decoder.set_config(decoder.config().with_code_range(CodeRange::Extended)) => "0D 44",
        decoder.set_config(decoder.config().with_chroma_coding(ChromaCoding::TwosComplement)) => "0D 64",
        decoder.set_config(decoder.config().with_gpcl(GpclPin::VerticalBlank)) => "03 99",
        decoder.set_config(decoder.config().with_indicators(IndicatorPins::Locks).with_vertical_blanking(true)) => "03 BB",
        decoder.set_config(decoder.config().with_vsync_active(Level::Low)) => "07 20",
        decoder.set_output_enables(true, false, true) => "03 B3",
        decoder.set_outputs_enabled(false) => "03 A2",
        decoder.set_plan(&tvp5010::plan!(&CONFIG)) => "07 00; 0D 07; 03 00",
    );
}

#[test]
fn natural_values_get_the_chips_codes() {
    let (mut script, mut decoder) = running();
    sends!(script,
        decoder.set_brightness(128) => "09 80",
        decoder.set_saturation(0) => "0A 00",
        decoder.set_contrast(255) => "0C FF",
        decoder.set_hue(180) => "0B 7F",
        decoder.set_hue(-180) => "0B 80",
        decoder.set_hue(-90) => "0B C0",
        decoder.set_peaking(PeakingGain::Db12, PeakingBand::Low) => "08 0B",
        decoder.set_coring(3) => "08 3B",
        decoder.set_luma_filter(LumaFilter::Notch) => "08 BB",
        decoder.set_luma_delay(-8) => "07 0F",
        decoder.set_luma_delay(-4) => "07 0B",
        decoder.set_luma_delay(-1) => "07 08",
        decoder.set_luma_delay(7) => "07 07",
        decoder.set_pedestal(false) => "07 47",
        decoder.set_luma_bypass_in_blanking(true) => "07 57",
        decoder.set_color_killer(ColorKiller::Automatic, -30) => "06 1F",
        decoder.set_color_killer(ColorKiller::On, -24) => "06 50",
        decoder.set_color_killer(ColorKiller::Off, -18) => "06 60",
        decoder.set_agc(Loop::Frozen) => "01 17",
        decoder.set_clamp(Converter::One, Loop::Frozen) => "01 1F",
        decoder.set_clamp(Converter::Two, Loop::Frozen) => "01 3F",
        decoder.set_source_kind(SourceKind::Vcr) => "02 20",
        decoder.set_power(Power::Off) => "02 21",
        decoder.set_hsync_start(FieldRate::Hz60, -508) => "16 FF",
        decoder.set_hsync_start(FieldRate::Hz60, 4) => "16 7F",
        decoder.set_hsync_start(FieldRate::Hz50, 512) => "17 00",
        decoder.set_blanking_offsets(-1, 127) => "18 FF; 19 7F",
        decoder.set_chroma_comb(ChromaComb::Off) => "1A 0C",
        // The phase reset is sent each time, and never stays in the shadow.
        decoder.reset_subcarrier_phase() => "1A 1C",
        decoder.reset_subcarrier_phase() => "1A 1C",
        decoder.set_chroma_gain(ChromaGain::Frozen) => "1A 0F",
    );
    assert_eq!(decoder.cached::<regs::Brightness>().level(), 128);
}

#[test]
fn what_is_impossible_is_refused() {
    let (mut script, mut decoder) = running();
    let external = CONFIG.with_input(Input::external(ExternalWidth::Bits10));
    assert_eq!(Microcode::from_framed(&[0xF0]).unwrap_err().to_string(), "the microcode image is empty");
    assert_eq!(Microcode::from_framed(&[1, 2]).unwrap_err().rule(), tvp5010::Rule::UnframedMicrocode);
    refuses!(script,
        decoder.set_input(Input::s_video(Vi2A, Vi2B)) => "S-video needs one pin of each converter: VI1A or VI1B, and VI2A or VI2B",
        decoder.set_config(external.with_output(Output::YCbCr411)) => "an external converter comes in on the UV pins, and so needs an 8-bit output",
        decoder.set_config(external.with_gpcl(GpclPin::High)) => "a 10-bit external converter uses the GPCL pin",
        decoder.set_hue(181) => "the hue is 181 degrees, above the maximum of 180 degrees",
        decoder.set_coring(4) => "the coring is 4 codes, above the maximum of 3 codes",
        decoder.set_luma_delay(8) => "the luma delay is 8 pixels, above the maximum of 7 pixels",
        decoder.set_color_killer(ColorKiller::On, -17) => "the colour killer's threshold is -17 dB, above the maximum of -18 dB",
        decoder.set_hsync_start(FieldRate::Hz50, -512) => "HSYN's start is -512 pixels, below the minimum of -508 pixels",
        decoder.set_hsync_start(FieldRate::Hz50, 6) => "HSYN's start must be a multiple of 4 pixels",
        decoder.read_microcode(&mut [], &mut NoopDelay) => "the microcode image is empty",
    );
}

#[test]
fn the_status_decodes() {
    let (mut script, mut decoder) = running();
    sends!(script, decoder.set_config(CONFIG.with_crystal(Crystal::SquarePixel)) => "");
    let status = sends!(script, decoder.status() => "81 . 6F; 82 . 18; 83 . C0; 84 . FE");
    assert_eq!(status.mode(), Some(Mode::new(Standard::Pal, Crystal::SquarePixel)));
    assert!(status.locks().color_locked() && status.locks().vcr() && !status.lost_lock());
    assert!(status.field().odd_field() && status.field().agc_locked());
    assert_eq!((status.agc_gain_centi_db(), status.sch_phase_centi_degrees()), (600, 35_719));
}

#[test]
fn no_poll_swallows_a_lost_lock() {
    let (mut script, mut decoder) = running();
    let clean = "81 . 0E; 82 . 08; 83 . 40; 84 . 00";
    assert!(sends!(script, decoder.poll() => "81 . 1E", decoder.poll() => "81 . 0E", decoder.status() => clean).lost_lock());
    assert!(!sends!(script, decoder.status() => clean).lost_lock());
    assert_eq!(script.expect("!81 . 1E", || run(decoder.poll())), Err(Error::Bus(NACK)));
    assert!(sends!(script, decoder.status() => clean).lost_lock());
}

#[test]
fn detect_poll_and_scan_wait_for_both_locks() {
    let (mut script, mut decoder) = running();
    let [ntsc, pal_m] = [Standard::Ntsc, Standard::PalM].map(|standard| Mode::new(standard, Crystal::Bt601));
    assert_eq!(script.expect(&"81 . 00;".repeat(3), || run(decoder.detect(&mut NoopDelay, 100))), Err(Error::NoSignal));
    assert_eq!(sends!(script, decoder.detect(&mut NoopDelay, 500) => "81 . 02; 81 . 06; 81 . 4E; 81 . 4E; 81 . 4E"), pal_m);
    decoder.set_debounce(2, 1);
    assert_eq!(sends!(script, decoder.poll() => "81 . 0E", decoder.poll() => "81 . 0E"), Some(Event::SignalFound(ntsc)));
    assert_eq!(sends!(script, decoder.poll() => "81 . 4E", decoder.poll() => "81 . 4E"), Some(Event::ModeChanged(pal_m)));
    assert_eq!(sends!(script, decoder.poll() => "81 . 10"), Some(Event::SignalLost));
    let inputs = [Input::composite(Vi1B)];
    let scan = "00 02; 02 00; 20 00; 81 . 0E; 81 . 0E; 81 . 0E;".repeat(2) + &EVERY_CONTROL.replace("00 00", "00 02");
    assert_eq!(sends!(script, decoder.scan(&inputs, &mut NoopDelay) => scan), Some(inputs[0]));
}

#[test]
fn microcode_is_one_transfer_and_the_controls_follow() {
    let (mut script, mut decoder) = running();
    let mut image = [0; 3];
    sends!(script,
        decoder.load_microcode(tvp5010::microcode!(&[0xAA, 0xBB, 0xCC]), &mut NoopDelay) => format!("F0 AA BB CC; {EVERY_CONTROL}"),
        decoder.read_microcode(&mut image, &mut NoopDelay) => format!("F1 . AA BB CC; {EVERY_CONTROL}"),
    );
    assert_eq!(image, [0xAA, 0xBB, 0xCC]);
}

#[test]
fn a_configs_microcode_goes_first_in_init_and_in_restore() {
    let mut script = Script::new(0x5C);
    let config = CONFIG.with_microcode(tvp5010::microcode!(&[0xAA, 0xBB]));
    let mut decoder = Tvp5010::new(script.bus(), Address::Low, config);
    // At 400 kHz, a hundred reads last the 10 ms that the processor is given to restart.
    let load = format!("F0 AA BB; {} {EVERY_CONTROL}", "80 . 10; ".repeat(100));
    sends!(script,
        decoder.init() => format!("80 . 10; {load}"),
        decoder.restore() => load.as_str(),
    );
}
