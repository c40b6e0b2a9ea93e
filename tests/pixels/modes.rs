//! Every standard mode that a chip takes, on each kind of signal and each output.

use crate::card::Expected;
use crate::rig::{self, Rig, Signal};
use digitizer_sim::regs::tvp700x::ChromaOrder;
use digitizer_sim::{Levels, Source, SyncType, Timing, modes};

const SIGNALS: [Signal; 4] = [Signal::Rgbhv, Signal::Rgbs, Signal::Rgsb, Signal::YPbPr];

const TVP700X_OUTPUTS: [tvp7002::Output; 4] = [
    tvp7002::Output::Rgb444,
    tvp7002::Output::YCbCr444,
    tvp7002::Output::YCbCr422,
    tvp7002::Output::YCbCr422Embedded,
];

/// Gathers a sweep's faults, so that one run shows them all.
#[derive(Default)]
struct Tally {
    right: usize,
    worst: f64,
    faults: Vec<String>,
}

impl Tally {
    /// `takes` is whether the datasheet allows the case. The driver must agree.
    fn add(&mut self, case: String, takes: bool, rig: Rig, expected: &Expected) {
        let outcome = match (rig, takes) {
            (Err(_), false) => return,
            (Ok(_), false) => Err("it is outside the datasheet, but was taken".into()),
            (rig, true) => rig
                .and_then(|chip| chip.frame().map_err(|error| error.to_string()))
                .and_then(|video| expected.check(&video)),
        };
        match outcome {
            Ok(error) => (self.right, self.worst) = (self.right + 1, self.worst.max(error)),
            Err(fault) => self
                .faults
                .push(format!("{} {case}: {fault}", expected.mode)),
        }
    }

    fn finish(self) {
        let (right, worst, wrong) = (self.right, self.worst, self.faults.len());
        println!("{right} cases are right, and the largest error is {worst:.2} %");
        assert!(
            wrong == 0 && right != 0,
            "{wrong} cases are wrong:\n{}",
            self.faults.join("\n")
        );
    }
}

fn tvp700x_expected(mode: &Timing, output: tvp7002::Output) -> Expected {
    use tvp7002::Output::*;
    let subsampled = Expected {
        chroma: Some((2, ChromaOrder::CrCb)),
        ..Expected::ycbcr(mode)
    };
    match output {
        Rgb444 => Expected::rgb(mode),
        YCbCr444 => Expected::ycbcr(mode),
        YCbCr422 => subsampled,
        _ => Expected {
            levels: Levels::Studio,
            // BT.656 marks 487 of the 525 lines as active.
            spare_lines: if *mode == modes::CTA_720X480I_60 {
                (1, 6)
            } else {
                (0, 0)
            },
            ..subsampled
        },
    }
}

fn sweep_tvp700x(rig: fn(tvp7002::Config, &Timing, &[Source]) -> Rig, fastest_hz: u32) {
    let mut tally = Tally::default();
    for mode in modes::ALL {
        for signal in SIGNALS.into_iter().chain([Signal::Scart]) {
            let sources = [signal.source(&mode), Source::new(mode, SyncType::OnGreen)];
            // The sync separator needs 40 fields a second.
            let takes = mode.pixel_hz() <= fastest_hz
                && (signal == Signal::Rgbhv || mode.field_rate_hz() >= 40);
            for output in TVP700X_OUTPUTS {
                let rig = rig(signal.tvp700x(output), &mode, &sources);
                let case = format!("{signal:?} {output:?}");
                tally.add(case, takes, rig, &tvp700x_expected(&mode, output));
            }
        }
    }
    tally.finish();
}

#[test]
fn a_tvp7002_shows_every_mode_right() {
    sweep_tvp700x(rig::tvp7002, 165_000_000);
}

#[test]
fn a_tvp70025i_shows_every_mode_right() {
    sweep_tvp700x(rig::tvp70025i, 90_000_000);
}

#[test]
fn a_thc7984_shows_every_mode_right() {
    use thc7984::{CodeRange, Output::*};
    let mut tally = Tally::default();
    for mode in modes::ALL {
        for signal in SIGNALS {
            for (output, subsampled, ddr) in [
                (Native444, false, false),
                (Native444Ddr, false, true),
                (YCbCr422, true, false),
                (YCbCr422Ddr, true, true),
            ] {
                // The chip converts no colours.
                let takes = (signal == Signal::YPbPr || !subsampled)
                    && (mode.pixel_hz() <= 85_000_000 || !ddr);
                for (range, levels) in [
                    (CodeRange::Full, Levels::Full),
                    (CodeRange::Studio, Levels::Studio),
                ] {
                    let expected = Expected {
                        levels,
                        chroma: subsampled.then_some((0, ChromaOrder::CbCr)),
                        ..match signal {
                            Signal::YPbPr => Expected::ycbcr(&mode),
                            _ => Expected::rgb(&mode),
                        }
                    };
                    let config = signal.thc7984(output).with_code_range(range);
                    let rig = rig::thc7984(config, &mode, &[signal.source(&mode)]);
                    let case = format!("{signal:?} {output:?} {range:?}");
                    tally.add(case, takes, rig, &expected);
                }
            }
        }
    }
    tally.finish();
}

#[test]
fn a_tvp7002_fills_each_code_range() {
    use tvp7002::CodeRange;
    let mut tally = Tally::default();
    for mode in [modes::CTA_720X576_50, modes::CTA_1280X720_60] {
        for (range, levels) in [
            (CodeRange::Extended, Levels::Extended),
            (CodeRange::Bt601, Levels::Studio),
        ] {
            for signal in SIGNALS {
                for output in TVP700X_OUTPUTS {
                    let config = signal.tvp700x(output).with_code_range(range);
                    let rig = rig::tvp7002(config, &mode, &[signal.source(&mode)]);
                    let expected = Expected {
                        levels,
                        ..tvp700x_expected(&mode, output)
                    };
                    let case = format!("{signal:?} {output:?} {range:?}");
                    tally.add(case, true, rig, &expected);
                }
            }
        }
    }
    tally.finish();
}

#[test]
fn oversampling_and_div2_keep_the_picture_in_its_window() {
    let mut tally = Tally::default();
    for mode in [modes::CTA_720X480I_60, modes::CTA_720X288_50] {
        for signal in SIGNALS {
            let source = [signal.source(&mode)];
            for output in TVP700X_OUTPUTS {
                let (config, expected) = (signal.tvp700x(output), tvp700x_expected(&mode, output));
                let rig = rig::tvp7002(config.with_div2(true), &mode, &source);
                tally.add(format!("{signal:?} {output:?} DIV2"), true, rig, &expected);
                for samples in [2, 3] {
                    let rig = rig::tvp7002(config.with_oversampling(samples), &mode, &source);
                    let expected = Expected {
                        samples_per_pixel: samples.into(),
                        ..expected
                    };
                    let case = format!("{signal:?} {output:?} x{samples}");
                    tally.add(case, true, rig, &expected);
                }
            }
        }
        let config = Signal::Rgbs
            .thc7984(thc7984::Output::Native444)
            .with_oversampling(thc7984::Oversampling::X4);
        let rig = rig::thc7984(config, &mode, &[Signal::Rgbs.source(&mode)]);
        tally.add("THC7984 x4".into(), true, rig, &Expected::rgb(&mode));
    }
    tally.finish();
}

#[test]
fn hsout_leaves_with_the_sample_from_the_edge_of_sync() {
    use tvp7002::Output::*;
    let mode = modes::DMT_800X600_60;
    for output in [Rgb444, YCbCr444, YCbCr422] {
        let config = Signal::Rgbhv.tvp700x(output);
        let chip = rig::tvp7002(config, &mode, &[Signal::Rgbhv.source(&mode)]).unwrap();
        assert_eq!(chip.frame().unwrap().hsout(), 0, "{output:?}");
    }
}
