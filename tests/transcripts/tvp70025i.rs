//! The TVP70025I shares the TVP7002's bytes, and has limits and a register of its own (SLES232C).

use super::tvp7002::{AFTER_RESET, CONFIG, EVERY_SETTING};
use super::{Tvp70025i, run};
use crate::script::*;
use embedded_hal_mock::eh1::i2c::Mock;
use tvp70025i::{Address, Pll, VcoRange, modes, regs};

fn running() -> (Script, Tvp70025i<Mock>) {
    let mut script = Script::new(0x5C);
    let mut adc = Tvp70025i::new(script.bus(), Address::Low, CONFIG);
    sends!(script, adc.init_after_reset() => AFTER_RESET, adc.set_mode(&modes::CTA_1280X720_60) => "");
    (script, adc)
}

#[test]
fn it_is_set_up_as_a_tvp7002_is() {
    let (mut script, mut adc) = running();
    sends!(script,
        adc.init() => format!("00 > 02; {EVERY_SETTING}"),
        adc.set_mode(&modes::CTA_1920X1080I_60) => "01 89 80 98; 07 2C; 40 F4 00 74 08 02 02 16 17",
        adc.set_pll(Pll::new(9_000_000, 576)) => "01 24 00 28",
        adc.set_pll(Pll::new(90_000_000, 1600)) => "01 64 00 A0",
    );
    assert_eq!(sends!(script, adc.read::<regs::AdcReference>() => "3E > 04").bias(), 4);
}

#[test]
fn its_own_limits_are_refused_by_name() {
    let (mut script, mut adc) = running();
    refuses!(script,
        adc.set_mode(&modes::CTA_1920X1080_60) =>
            "1920x1080@60 is not supported: the PLL's pixel clock is 148.5 MHz, above the maximum of 90 MHz",
        adc.set_pll(Pll::new(8_900_000, 576)) => "the PLL's pixel clock is 8.9 MHz, below the minimum of 9 MHz",
        adc.set_pll(Pll::new(80_000_000, 1600).with_vco_range(VcoRange::High)) => "this chip has no high VCO range",
    );
}

#[test]
fn a_faster_source_is_recognised_but_too_fast() {
    let (mut script, mut adc) = running();
    let outcome = script.expect(&"14 > 6F; 37 > 65 24 60 00 01 05;".repeat(3), || run(adc.detect(&mut NoopDelay, 500)));
    let Err(tvp70025i::Error::Unsupported { mode, reason }) = outcome else { panic!("{outcome:?}") };
    assert_eq!((mode, reason.value_and_limit()), (modes::CTA_1920X1080_60, Some((148_500_000, 90_000_000))));
}
