//! What is wrong in a THC7984's registers.

mod clamp;
mod levels;
mod pll;
mod signal;
mod switches;
mod window;

use super::exam::Exam;
use super::framing::Framing;
use super::reference::{Planner, Reference};
use super::{Diagnosis, Request, divider};
use crate::board::part::Part;
use crate::formats::registers::Dump;
use thc7984::regs::*;
use thc7984::{ColorSpace, Config, Input, Level, Plan, Refusal, SyncType, Timing, modes};

pub fn diagnose(dump: &Dump, request: &Request) -> Diagnosis {
    let defaults = plan(&plain_config(), &modes::CTA_720X576_50).unwrap_or_default();
    super::diagnose(dump, Part::of::<Thc7984>(), &defaults, |exam| {
        switches::check(exam, &defaults);
        let sync = signal::check(exam, request);
        let color = clamp::check_levels(exam, sync);
        let board = Board::of(exam, sync, color);
        let reference = if switches::uses_pll(exam) {
            divider::check(exam, &board, window::known(exam))
        } else {
            Reference::default()
        };
        pll::check(exam, &board, &reference);
        switches::check_clock_phase(exam);
        window::check(exam, &reference);
        clamp::check_place(exam, &board, &reference);
        if let Some(color) = color {
            levels::check(exam, color);
        }
    })
}

fn plain_config() -> Config {
    Config::new(Input::rgbhv(Port::Zero), Output::Native444)
}

fn plan(config: &Config, timing: &Timing) -> Result<Vec<u8>, Refusal> {
    Plan::new(config, timing).map(|plan| plan.registers().to_vec())
}

/// The config under which the driver would have written these registers, but for the format of the
/// output, which moves nothing in the line.
struct Board {
    config: Config,
}

impl Board {
    fn of(exam: &Exam, sync: Option<SyncType>, color: Option<ColorSpace>) -> Self {
        let input = Input::new(
            Port::Zero,
            color.unwrap_or(ColorSpace::Rgb),
            sync.unwrap_or(SyncType::Separate),
        );
        let mut config = plain_config().with_input(input);
        if window::is_used(exam) {
            config = config.with_field_pin(FieldPin::DataEnable);
        }
        if exam.is(|r: TimingSources| r.clamp() == Source::External) {
            config = config.with_external_clamp(Level::High);
        }
        Self { config }
    }

    fn is_on_green(&self) -> bool {
        self.config.input().sync_type() == Some(SyncType::OnGreen)
    }
}

impl Planner for Board {
    const DIVIDER: [u8; 2] = [DividerHigh::ADDRESS, DividerLow::ADDRESS];

    /// The chip's oversampling sends no more samples. A multiple of the divider does, as in CTA's 1440x480i.
    fn plan(&self, timing: &Timing, scale: Option<u16>) -> Option<Vec<u8>> {
        let timing = match scale {
            None | Some(1) => *timing,
            Some(scale) => timing
                .resampled(timing.h_total().checked_mul(scale)?)
                .ok()?,
        };
        plan(&self.config, &timing).ok()
    }

    fn framing(&self, image: &[u8], timing: &Timing) -> Framing {
        window::framing(image, timing)
    }
}
