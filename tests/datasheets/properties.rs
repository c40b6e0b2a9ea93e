//! No timing or config makes a planner panic, or a driver write what the datasheet forbids.

use crate::seeded::seeded;
use digitizer_regs::Level;
use digitizer_timing::{Axis, ColorSpace, Polarity, SyncType, Timing, modes};
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;

fn timings() -> impl Strategy<Value = Timing> {
    let axis = |active: u16, rest: u16, sync: u16| {
        (1..active, 0..rest, 1..sync, 0..rest, any::<bool>()).prop_map(
            |(active, front, sync, back, positive)| {
                Axis::new(active, front, sync, back, Polarity::positive_if(positive))
            },
        )
    };
    let custom = |hz, h, v| {
        (hz, h, v, any::<[bool; 2]>()).prop_filter_map(
            "no timing",
            |(hz, h, v, [interlaced, tri_level])| {
                let timing = if interlaced {
                    Timing::new_interlaced(hz, h, v)
                } else {
                    Timing::new(hz, h, v)
                };
                Some(timing.ok()?.with_tri_level(tri_level))
            },
        )
    };
    prop_oneof![
        select(&modes::ALL[..]),
        custom(
            1_000_000..180_000_000u32,
            axis(2200, 300, 250),
            axis(1300, 60, 12)
        ),
        custom(
            1_000_000..20_000_000u32,
            axis(500, 60, 60),
            axis(300, 300, 12)
        ),
        custom(
            1_000_000..1_000_000_001u32,
            axis(9000, 2400, 2400),
            axis(9000, 1024, 64)
        ),
    ]
}

fn signals() -> impl Strategy<Value = (ColorSpace, SyncType)> {
    (
        select(vec![ColorSpace::Rgb, ColorSpace::YPbPr]),
        select(vec![
            SyncType::Separate,
            SyncType::Composite,
            SyncType::OnGreen,
        ]),
    )
}

/// A few options, each a number for the caller's `match` and that option's arguments.
fn options(kinds: u8) -> impl Strategy<Value = Vec<(u8, [u8; 4])>> {
    let byte = || prop_oneof![0..9u8, any::<u8>()];
    prop::collection::vec((0..kinds, [byte(), byte(), byte(), byte()]), 0..4)
}

fn pick<T: Copy, const N: usize>(choices: [T; N], byte: u8) -> T {
    choices[usize::from(byte) % N]
}

fn reference() -> impl Strategy<Value = Option<u32>> {
    weighted(
        0.4,
        prop_oneof![4 => 1_000_000..41_000_000u32, 1 => any::<u32>()],
    )
}

fn tvp700x_config(
    (color, sync): (ColorSpace, SyncType),
    output: u8,
    reference: Option<u32>,
    options: &[(u8, [u8; 4])],
) -> tvp7002::Config {
    use tvp7002::{CodeRange, Config, FieldPin, Input, Output::*, Port, VcoRange};
    let config = Config::new(
        Input::new(Port::Two, color, sync),
        pick([Rgb444, YCbCr444, YCbCr422, YCbCr422Embedded], output),
    );
    let config = reference.map_or(config, |hz| config.with_reference_clock(hz));
    options
        .iter()
        .fold(config, |config, &(kind, [a, b, c, d])| match kind {
            0 => config.with_oversampling(a),
            1 => config.with_div2(true),
            2 => config.with_vco_range(pick(
                [
                    VcoRange::UltraLow,
                    VcoRange::Low,
                    VcoRange::Medium,
                    VcoRange::High,
                ],
                a,
            )),
            3 => config.with_charge_pump(a).with_adc_bias(b),
            4 => config.with_clamp(a, b),
            5 => config.with_alc_placement(a),
            6 => config
                .with_coast(a, b)
                .with_separator_threshold(c)
                .with_hsout_width(d),
            7 => config.with_stripper_width(a),
            8 => config.with_active_window(u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d])),
            9 => config.with_vertical_blanking([a, b], [c, d]),
            10 => config.with_line_tolerance(a),
            11 => config.with_code_range(pick(
                [CodeRange::Full, CodeRange::Extended, CodeRange::Bt601],
                a,
            )),
            12 => config.with_field_pin(FieldPin::DataEnable),
            13 => config.with_internal_reference(u32::from_be_bytes([a / 9, b, c, d])),
            _ => config
                .with_external_clamp(Level::High)
                .with_external_clock(),
        })
}

fn thc7984_config(
    (color, sync): (ColorSpace, SyncType),
    output: u8,
    reference: Option<u32>,
    options: &[(u8, [u8; 4])],
) -> thc7984::Config {
    use thc7984::{Config, FieldPin, Input, Output::*, OutputClock, Oversampling::*, Port};
    let config = Config::new(
        Input::new(Port::One, color, sync),
        pick(
            [Native444, Native444, Native444Ddr, YCbCr422, YCbCr422Ddr],
            output,
        ),
    );
    let config = reference.map_or(config, |hz| config.with_reference_clock(hz));
    options
        .iter()
        .fold(config, |config, &(kind, [a, b, c, d])| match kind {
            0 => config.with_oversampling(pick([X1, X2, X4, X8], a)),
            1 => config.with_clamp(a, b),
            2 => config.with_coast(a, b),
            3 => config.with_clamp_coast(a, b),
            4 => config.with_hsout(a as i8, b),
            5 => config.with_vsout(a as i8, b),
            6 => config.with_active_window(u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d])),
            7 => config.with_vertical_blanking(a, b),
            8 => config.with_field_pin(FieldPin::DataEnable),
            9 => config.with_output_clock(OutputClock::Half),
            10 => config.with_input(config.input().with_automatic_port().with_automatic_sync()),
            11 => config.with_poll_interval(a),
            _ => config.with_external_clock(),
        })
}

/// Runs init and the mode. A refusal must have written nothing, and nothing may be forbidden.
macro_rules! sets {
    ($chip:ident, $adc:ident, $timing:expr) => {{
        let mut before = $chip.cost();
        let outcome = $adc.init().and_then(|()| {
            before = $chip.cost();
            $adc.set_mode($timing)
        });
        prop_assert!(outcome.is_ok() || $chip.cost() == before);
        prop_assert_eq!($chip.violations().next(), None);
        prop_assert!(outcome.is_err() || $adc.verify().unwrap().is_empty());
        outcome.is_ok()
    }};
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_tvp700x_is_set_within_its_limits_or_left_alone(
        timing in timings(), signal in signals(), output: u8, reference in reference(), options in options(15),
    ) {
        let config = tvp700x_config(signal, output, reference, &options);
        let (fast, slow) = (digitizer_sim::Tvp7002::new(), digitizer_sim::Tvp70025i::new());
        let mut adc = tvp70025i::Tvp70025i::new(slow.bus(), tvp7002::Address::Low, config);
        let clock = |divider| u64::from(timing.pixel_hz()) * u64::from(divider) / u64::from(timing.h_total());
        if sets!(slow, adc, &timing) {
            prop_assert!((9_000_000..=90_000_000).contains(&clock(slow.divider())));
        }
        let mut adc = tvp7002::Tvp7002::new(fast.bus(), tvp7002::Address::Low, config);
        if sets!(fast, adc, &timing) {
            prop_assert!((12_000_000..=165_000_000).contains(&clock(fast.divider())));
            let (scale, h) = (u32::from(adc.samples_per_pixel().unwrap()), timing.horizontal());
            let overhang = if timing.is_tri_level() && signal.1 == SyncType::OnGreen { u32::from(h.sync) * scale } else { 0 };
            let [start, width, alc, sources] = [0x05, 0x06, 0x31, 0x0F].map(|address| u32::from(fast.register(address)));
            let in_porch = overhang <= start && start + width <= alc && alc + 16 <= overhang + u32::from(h.back) * scale;
            prop_assert!(in_porch || sources & 0x80 != 0);
            let (from, to) = fast.active_window();
            prop_assert!(u32::from(from.max(to)) < u32::from(timing.h_total()) * scale);
        }
    }

    #[test]
    fn a_thc7984_is_set_within_its_limits_or_left_alone(
        timing in timings(), signal in signals(), output: u8, reference in reference(), options in options(13),
    ) {
        let chip = digitizer_sim::Thc7984::new();
        let mut adc = thc7984::Thc7984::new(chip.bus(), thc7984::Address::Low, thc7984_config(signal, output, reference, &options));
        if sets!(chip, adc, &timing) {
            let [high, low, start, width, format] = [0x02, 0x03, 0x18, 0x19, 0x1C].map(|address| u32::from(chip.register(address)));
            let (divider, times) = ((high & 0x1F) << 8 | low, 1 << (high >> 5));
            prop_assert!(divider == u32::from(timing.h_total()) && divider >= 200 && divider * times <= 8191);
            prop_assert!((10_000_000..=170_000_000).contains(&(timing.pixel_hz() * times)));
            // From HSYNC's leading edge the clamp lies in the pulse, which must not be on the video.
            let (h, from_leading_edge) = (timing.horizontal(), chip.register(0x17) & 0x40 == 0);
            let room = h.back + if from_leading_edge { h.sync } else { 0 };
            prop_assert!(start + width + 16 <= room.into());
            prop_assert!(!from_leading_edge || signal.1 != SyncType::OnGreen);
            prop_assert!(format & 0x40 == 0 || times == 1 && timing.pixel_hz() <= 85_000_000);
        }
    }
}
