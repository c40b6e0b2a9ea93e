//! Sources that are off the standard, and the settings that the manual offers for them.

use crate::card::Expected;
use crate::rig::{self, Signal};
use digitizer_sim::timing::Axis;
use digitizer_sim::{self as sim, Source, Timing, modes};
use tvp7002::Adjustments;

const XGA: Timing = modes::DMT_1024X768_60;

/// Sets each chip up for XGA, and checks that the picture is wrong before the cure and right after.
macro_rules! cured {
    ($driver:ident::$chip:ident, $config:expr, $source:expr, |$adc:ident, $delay:ident| $cure:expr) => {{
        let chip = sim::$chip::new();
        chip.attach($driver::Port::One, $source);
        let mut $adc = $driver::$chip::new(chip.bus(), $driver::Address::Low, $config);
        let $delay = &mut chip.delay();
        $adc.init().unwrap();
        $adc.set_mode(&XGA).unwrap();
        chip.advance_ms(200);
        let check = || Expected::rgb(&XGA).check(&chip.video().unwrap());
        assert!(check().is_err());
        $cure.unwrap();
        check().unwrap();
    }};
    ($source:expr, |$adc:ident| $cure:expr) => {{
        let config = Signal::Rgbhv.tvp700x(tvp7002::Output::Rgb444);
        cured!(tvp7002::Tvp7002, config, $source, |$adc, _delay| $cure);
        let config = Signal::Rgbhv.thc7984(thc7984::Output::Native444);
        cured!(thc7984::Thc7984, config, $source, |$adc, _delay| $cure);
    }};
}

/// XGA with other porches and pulses, at the same line rate.
fn xga_with([front, sync, back]: [u16; 3], [above, v_sync, below]: [u16; 3]) -> Source {
    let polarity = XGA.horizontal().polarity;
    let h = Axis::new(1024, front, sync, back, polarity);
    let v = Axis::new(768, above, v_sync, below, polarity);
    let hz = u64::from(XGA.pixel_hz()) * u64::from(1024 + h.blanking()) / 1344;
    Signal::Rgbhv.source(&Timing::new(hz as u32, h, v).unwrap())
}

#[test]
fn the_input_swing_cures_dim_and_clipped_white() {
    for millivolts in [500, 650, 1000] {
        let source = Signal::Rgbhv.source(&XGA).with_swing_mv(millivolts);
        cured!(source, |adc| adc.set_input_swing(millivolts));
    }
}

#[test]
fn calibrating_the_offsets_cures_crushed_black() {
    let source = Signal::Rgbhv.source(&XGA).with_offset_errors([-90; 3]);
    let config = Signal::Rgbhv.tvp700x(tvp7002::Output::Rgb444);
    cured!(tvp7002::Tvp7002, config, source, |adc, delay| adc
        .calibrate_offsets(delay));
}

#[test]
fn the_position_cures_a_picture_that_sits_off() {
    // The standard has 24, 136 and 160 pixels, and 3, 6 and 29 lines.
    let late = xga_with([19, 136, 165], [1, 6, 31]);
    cured!(late, |adc| adc
        .set_adjustments(Adjustments::NONE.with_position(5, 2)));
}

#[test]
fn the_line_total_cures_bands() {
    let long = xga_with([32, 136, 160], [3, 6, 29]);
    cured!(long, |adc| adc
        .set_adjustments(Adjustments::NONE.with_line_total(8)));
}

#[test]
fn the_window_keeps_its_height_when_vsync_is_not_the_standards() {
    let source = [xga_with([24, 136, 160], [3, 3, 32])];
    let tvp7002 = Signal::Rgbhv.tvp700x(tvp7002::Output::Rgb444);
    let thc7984 = Signal::Rgbhv.thc7984(thc7984::Output::Native444);
    for rig in [
        rig::tvp7002(tvp7002, &XGA, &source),
        rig::thc7984(thc7984, &XGA, &source),
    ] {
        let video = rig.unwrap().frame().unwrap();
        Expected::rgb(&XGA).check(&video).unwrap();
    }
}

#[test]
fn macrovision_does_not_bend_the_top() {
    for mode in [modes::CTA_720X480I_60, modes::CTA_720X576_50] {
        let source = [Signal::YPbPr.source(&mode).with_macrovision()];
        let tvp7002 = Signal::YPbPr.tvp700x(tvp7002::Output::YCbCr444);
        let thc7984 = Signal::YPbPr.thc7984(thc7984::Output::Native444);
        for rig in [
            rig::tvp7002(tvp7002, &mode, &source),
            rig::thc7984(thc7984, &mode, &source),
        ] {
            let video = rig.unwrap().frame().unwrap();
            Expected::ycbcr(&mode).check(&video).unwrap();
        }
    }
}
