//! The timing that is made from a measurement.

use crate::seeded::seeded;
use digitizer_timing::{Catalogue, ColorSpace, Measurement, SyncType, Timing};
use proptest::prelude::*;

fn fallback(measured: &Measurement, max_hz: u32) -> Timing {
    let candidates = Catalogue::ANY
        .detect_within(measured, max_hz)
        .unwrap()
        .candidates();
    let mut timings = candidates.iter().map(|candidate| *candidate.timing());
    timings.find(Timing::is_fallback).unwrap()
}

/// A source of 15 to 100 kHz and 45 to 120 fields a second on a precise reference.
fn source() -> impl Strategy<Value = Measurement> {
    let hz = prop_oneof![15_100..17_000u32, 17_000..100_000u32];
    (hz, 45..120u32, any::<bool>(), 1..17u8).prop_map(|(hz, fields, interlaced, v_sync)| {
        let lines = (hz / fields) as u16;
        Measurement::new(if interlaced { 2 * lines + 1 } else { lines }, interlaced)
            .with_line_rate(hz, 1)
            .with_v_sync(v_sync)
    })
}

fn sync_type() -> impl Strategy<Value = SyncType> {
    prop::sample::select(&[SyncType::Separate, SyncType::Composite, SyncType::OnGreen][..])
}

#[test]
fn without_a_line_rate_there_is_no_fallback() {
    let best = |lines| {
        Some(
            Catalogue::ANY
                .detect(&Measurement::new(lines, false))?
                .best()
                .to_string(),
        )
    };
    assert_eq!(best(263).as_deref(), Some("720x240@60"));
    assert_eq!(best(440).as_deref(), Some("640x400@56"));
    assert_eq!(best(370), None);
}

#[test]
fn a_timing_of_the_users_own_stands_against_the_fallback() {
    let own: Timing = "8 384 414 450 512 224 234 237 262".parse().unwrap();
    let measured = Measurement::new(263, false)
        .with_line_rate(15_625, 1)
        .with_h_sync(400, 8);
    assert!(
        Catalogue::ANY
            .detect(&measured)
            .unwrap()
            .best()
            .is_fallback()
    );
    assert!(Catalogue::ANY.allows(&own, &measured));
    assert!(!Catalogue::ANY.allows(&own, &measured.with_lines(312)));
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_tvp700x_can_plan_it(measured in source(), h_sync in 80..900u16, sync in sync_type(), internal: bool, embedded: bool) {
        use tvp7002::{Config, Input, Output, Plan, Port};
        let hz = measured.line_rate_hz().unwrap();
        let measured = measured.with_h_sync(h_sync, 20).with_line_rate(hz, if internal { 75 } else { 1 });
        let output = if embedded { Output::YCbCr422Embedded } else { Output::Rgb444 };
        let config = Config::new(Input::new(Port::One, ColorSpace::Rgb, sync), output);
        let config = if internal { config } else { config.with_reference_clock(27_000_000) };

        let (fast, slow) = (fallback(&measured, 165_000_000), fallback(&measured, 90_000_000));
        prop_assert_eq!(Plan::<tvp7002::regs::Tvp7002>::new(&config, &fast).err(), None);
        prop_assert_eq!(tvp70025i::Plan::new(&config, &slow).err(), None);
        // The true clock stays in the planned VCO range (SLES206C, register 03h).
        for (timing, most_mhz) in [(fast, 165.0), (slow, 90.0)] {
            let mhz = f64::from(timing.pixel_hz()) / 1e6;
            let error = if internal { 0.07 * mhz } else { 0.0 };
            prop_assert!(mhz + error <= most_mhz);
            prop_assert!([36.0, 70.0, 135.0].iter().all(|edge| (mhz - edge).abs() > error), "{}", mhz);
        }
    }

    #[test]
    fn a_thc7984_can_plan_it(measured in source(), sync in sync_type(), tri_level: bool, ddr: bool) {
        use thc7984::{Config, Input, Output, Plan, Port};
        let measured = if sync == SyncType::OnGreen { measured.with_tri_level(tri_level) } else { measured };
        let (output, max_hz) = if ddr { (Output::Native444Ddr, 85_000_000) } else { (Output::Native444, 170_000_000) };
        let config = Config::new(Input::new(Port::Zero, ColorSpace::Rgb, sync), output);
        prop_assert_eq!(Plan::new(&config, &fallback(&measured, max_hz)).err(), None);
    }

    #[test]
    fn it_has_the_measured_raster(measured in source()) {
        let timing = fallback(&measured, 165_000_000);
        prop_assert_eq!(
            (timing.v_total(), timing.is_interlaced(), Some(timing.line_rate_hz())),
            (measured.lines(), measured.is_interlaced(), measured.line_rate_hz())
        );
    }

    #[test]
    fn any_measurement_at_all_is_answered_alike_by_detect_and_identify(
        lines in prop_oneof![200..1300u16, any::<u16>()], interlaced: bool, hz in prop_oneof![0..120_000u32, any::<u32>()],
        permille in prop_oneof![0..80u16, any::<u16>()], h_sync: (u16, u16), v_sync in prop_oneof![0..8u8, any::<u8>()],
    ) {
        let measured = Measurement::new(lines, interlaced).with_line_rate(hz, permille).with_h_sync(h_sync.0, h_sync.1).with_v_sync(v_sync);
        let (all, found) = (Catalogue::ANY.identify(&measured), Catalogue::ANY.detect(&measured));
        prop_assert_eq!(found.as_ref().map(|found| found.best()), all.first().map(|best| best.timing()));
        prop_assert_eq!(found.is_some_and(|found| found.is_ambiguous()), all.tied().len() > 1);
    }
}
