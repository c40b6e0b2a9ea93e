//! The diagnosis against the drivers: what they set up has no finding, and every cure holds.

use super::{Diagnosis, Request};
use crate::board::part::Part;
use crate::formats::registers::Dump;
use digitizer_sim::{self as sim, Source};
use digitizer_timing::{Axis, Catalogue, ColorSpace, SyncType, Timing, machines, modes};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use tvp7002::{Adjustments, Channel};

#[derive(Clone, Copy, Debug)]
enum Chip {
    Tvp7002,
    Tvp70025i,
    Thc7984,
}

/// How the driver comes by its mode.
#[derive(Clone, Copy, Debug)]
enum Choice {
    Told,
    Standard,
    Any,
}

#[derive(Clone, Copy, Debug)]
struct Board {
    chip: Chip,
    signal: (ColorSpace, SyncType),
    output: usize,
    data_enable: bool,
    studio: bool,
    oversampled: bool,
    refclk: Option<u32>,
    source: Timing,
    choice: Choice,
    adjustments: Adjustments,
}

impl Board {
    /// The chip's registers once its driver has set it up, unless that refuses.
    fn dump(&self) -> Option<Dump> {
        macro_rules! bring_up {
            ($driver:ident, $chip:ident, $config:expr) => {{
                let mut config = $config;
                if let Some(hz) = self.refclk {
                    config = config.with_reference_clock(hz);
                }
                if self.data_enable {
                    config = config.with_field_pin($driver::FieldPin::DataEnable);
                }
                let chip = sim::$chip::new();
                chip.set_reference_clock(self.refclk.unwrap_or(0));
                chip.attach($driver::Port::One, Source::new(self.source, self.signal.1));
                let mut adc = $driver::$chip::new(chip.bus(), $driver::Address::Low, config);
                adc.init().ok()?;
                let catalogue = match self.choice {
                    Choice::Any => Catalogue::ANY,
                    _ => Catalogue::STANDARD.with_inference(),
                };
                let found = adc.detect_with(&catalogue, &mut chip.delay(), 2000);
                let mode = match self.choice {
                    Choice::Told => self.source,
                    _ => *found.ok()?.best(),
                };
                adc.set_mode(&mode).ok()?;
                adc.set_adjustments(self.adjustments).ok()?;
                chip.advance_ms(200);
                let mut dump = Dump::default();
                for address in self
                    .part()
                    .map
                    .iter()
                    .map(|register| register.spec().address())
                {
                    dump.set(address, chip.register(address));
                }
                Some(dump)
            }};
        }
        match self.chip {
            Chip::Tvp7002 => bring_up!(tvp7002, Tvp7002, self.tvp700x()),
            Chip::Tvp70025i => bring_up!(tvp70025i, Tvp70025i, self.tvp700x()),
            Chip::Thc7984 => bring_up!(thc7984, Thc7984, self.thc7984()),
        }
    }

    fn tvp700x(&self) -> tvp7002::Config {
        use tvp7002::{CodeRange, Config, Input, Output::*, Port};
        let output = [Rgb444, YCbCr444, YCbCr422, YCbCr422Embedded][self.output];
        let config = Config::new(Input::new(Port::One, self.signal.0, self.signal.1), output);
        let config = if self.studio {
            config.with_code_range(CodeRange::Bt601)
        } else {
            config
        };
        if self.oversampled {
            config.with_oversampling(2)
        } else {
            config
        }
    }

    fn thc7984(&self) -> thc7984::Config {
        use thc7984::{CodeRange, Config, Input, Output::*, Oversampling, Port};
        let outputs = if self.signal.0 == ColorSpace::Rgb {
            2
        } else {
            4
        };
        let output = [Native444, Native444Ddr, YCbCr422, YCbCr422Ddr][self.output % outputs];
        let config = Config::new(Input::new(Port::One, self.signal.0, self.signal.1), output);
        let config = if self.studio {
            config.with_code_range(CodeRange::Studio)
        } else {
            config
        };
        if self.oversampled {
            config.with_oversampling(Oversampling::X2)
        } else {
            config
        }
    }

    fn part(&self) -> Part {
        match self.chip {
            Chip::Tvp7002 => Part::of::<tvp7002::regs::Tvp7002>(),
            Chip::Tvp70025i => Part::of::<tvp7002::regs::Tvp70025i>(),
            Chip::Thc7984 => Part::of::<thc7984::regs::Thc7984>(),
        }
    }

    fn diagnose(&self, dump: &Dump) -> Diagnosis {
        let request = Request {
            refclk: self.refclk,
            ..Request::default()
        };
        match self.chip {
            Chip::Tvp7002 => super::tvp700x::diagnose::<tvp7002::regs::Tvp7002>(dump, &request),
            Chip::Tvp70025i => super::tvp700x::diagnose::<tvp70025i::Industrial>(dump, &request),
            Chip::Thc7984 => super::thc7984::diagnose(dump, &request),
        }
    }

    fn messages(&self, dump: &Dump) -> Vec<String> {
        self.diagnose(dump)
            .findings
            .iter()
            .map(|finding| finding.message())
            .collect()
    }

    /// What is left of a dump in someone's list of writes.
    fn writes(&self, dump: &Dump, keeps: impl Fn(u8) -> bool) -> Dump {
        let is_setting = |address| {
            self.part()
                .map
                .find(address)
                .is_some_and(|r| r.spec().access().is_setting())
        };
        let mut writes = Dump::default();
        for (address, value) in dump
            .iter()
            .filter(|cell| is_setting(cell.0) && keeps(cell.0))
        {
            writes.set(address, value);
        }
        writes
    }
}

/// A standard mode's sync, with a pixel clock and a picture of the user's own.
fn custom() -> impl Strategy<Value = Timing> {
    (
        select(modes::ALL.to_vec()),
        prop_oneof![70..92_u32, 110..150_u32],
    )
        .prop_filter_map("no timing", |(mode, percent)| {
            let total = u32::from(mode.h_total()) * percent / 100 / 8 * 8;
            let resampled = mode.resampled(total as u16).ok()?;
            let (h, v) = (resampled.horizontal(), mode.vertical());
            let h = Axis {
                active: h.active - 16,
                front: h.front + 8,
                back: h.back + 8,
                ..h
            };
            let build = if mode.is_interlaced() {
                Timing::new_interlaced
            } else {
                Timing::new
            };
            build(resampled.pixel_hz(), h, v).ok()
        })
}

fn adjustments() -> impl Strategy<Value = Adjustments> {
    let levels = || prop::array::uniform3(-24..=24_i8);
    let some = (
        -4..=4_i16,
        -12..=12_i16,
        -8..=8_i8,
        any::<i8>(),
        levels(),
        levels(),
    );
    let some = some.prop_map(|(total, x, y, phase, gains, offsets)| {
        let moved = Adjustments::NONE
            .with_line_total(2 * total)
            .with_position(x, y)
            .with_phase(phase);
        Channel::ALL.into_iter().fold(moved, |all, channel| {
            all.with_gain(channel, gains[channel as usize])
                .with_offset(channel, offsets[channel as usize])
        })
    });
    prop_oneof![Just(Adjustments::NONE), some]
}

fn board() -> impl Strategy<Value = Board> {
    use {ColorSpace::*, SyncType::*};
    let machines: Vec<Timing> = machines::ALL.iter().map(|machine| machine.timing).collect();
    let sources = prop_oneof![
        3 => select(modes::ALL.to_vec()),
        1 => select(modes::ALL.to_vec()).prop_map(|mode| mode.with_tri_level(false)),
        3 => select(machines),
        1 => custom(),
    ];
    let wiring = (
        select(&[Chip::Tvp7002, Chip::Tvp70025i, Chip::Thc7984][..]),
        select(
            &[
                (Rgb, Separate),
                (Rgb, Composite),
                (Rgb, OnGreen),
                (YPbPr, OnGreen),
                (YPbPr, Separate),
            ][..],
        ),
        select(&[None, Some(27_000_000)][..]),
    );
    let outputs = (
        0..4_usize,
        any::<bool>(),
        prop::bool::weighted(0.2),
        prop::bool::weighted(0.2),
    );
    let choices = select(&[Choice::Told, Choice::Standard, Choice::Any][..]);
    (wiring, outputs, sources, choices, adjustments()).prop_map(
        |(
            (chip, signal, refclk),
            (output, data_enable, studio, oversampled),
            source,
            choice,
            adjustments,
        )| Board {
            chip,
            signal,
            output,
            data_enable,
            studio,
            oversampled,
            refclk,
            source,
            choice,
            adjustments,
        },
    )
}

fn working_board() -> impl Strategy<Value = (Board, Dump)> {
    board().prop_filter_map("the driver refuses it", |board| {
        Some((board, board.dump()?))
    })
}

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(7002),
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn what_a_driver_sets_up_has_no_finding((board, dump) in working_board()) {
        prop_assert_eq!(board.messages(&dump), [""; 0]);
        prop_assert_eq!(board.messages(&board.writes(&dump, |_| true)), [""; 0]);
    }

    #[test]
    fn a_register_has_one_cure_and_the_cures_leave_no_finding(
        (board, mut dump) in working_board(),
        spoils in prop::collection::vec((any::<Index>(), any::<u8>()), 1..30),
        kept in prop::option::weighted(0.2, any::<u128>()),
    ) {
        let settings: Vec<u8> = board.writes(&dump, |_| true).iter().map(|cell| cell.0).collect();
        for (index, value) in spoils {
            dump.set(*index.get(&settings), value);
        }
        if let Some(kept) = kept {
            dump = board.writes(&dump, |address| (kept | kept >> 1) >> address & 1 == 1);
        }
        let mut written = Vec::new();
        for finding in board.diagnose(&dump).findings {
            prop_assert!(finding.cure.contains_key(&finding.register), "{finding:?}");
            for (address, value) in finding.cure {
                prop_assert!(settings.contains(&address) && !written.contains(&address));
                written.push(address);
                dump.set(address, value);
            }
        }
        prop_assert_eq!(board.messages(&dump), [""; 0]);
    }
}
