//! What is wrong in a TVP700x's registers.

mod clamp;
mod color;
mod levels;
mod pll;
mod separator;
mod signal;
mod switches;
mod window;

use super::exam::Exam;
use super::framing::Framing;
use super::reference::{Planner, Reference};
use super::{Diagnosis, Finding, Request, divider};
use crate::board::part::Part;
use crate::formats::registers::Dump;
use std::marker::PhantomData;
use tvp7002::regs::*;
use tvp7002::{
    ColorSpace, Config, Input, Level, Output, Plan, Refusal, SyncType, Timing, Variant, modes,
};

pub fn diagnose<V: Variant>(dump: &Dump, request: &Request) -> Diagnosis {
    let plain = Config::new(Input::rgbhv(Port::One), Output::Rgb444);
    let defaults = plan::<V>(&plain, &modes::CTA_720X576_50).unwrap_or_default();
    super::diagnose(dump, Part::of::<V::Chip>(), &defaults, |exam| {
        switches::check_variant::<V>(exam);
        switches::check(exam);
        let sync = signal::check_source(exam);
        let garbled = signal::measure(exam, sync, request);
        let has_color = !switches::is_green_only(exam);
        let color = has_color
            .then(|| color::check_space::<V>(exam, sync))
            .flatten();
        pll::check_div2::<V>(exam);
        let board = Board::<V>::of(exam, sync, color, request);
        let reference = if switches::uses_pll(exam) {
            divider::check(exam, &board, window::known(exam))
        } else {
            Reference::default()
        };
        pll::check(exam, &board, &reference);
        window::check(exam, &board, &reference);
        clamp::check(exam, &board, &reference);
        if has_color {
            color::check_matrix(exam, &board, &reference);
        }
        levels::check(exam, &board);
        if matches!(sync, Some(SyncType::Composite | SyncType::OnGreen)) {
            separator::check(exam, &board, &reference, garbled);
        }
    })
}

/// The values that this chip forbids, though the register map has them.
pub fn forbidden<V: Variant>(dump: &Dump) -> Vec<Finding> {
    let mut exam = Exam::new(dump, Part::of::<V::Chip>());
    switches::check_variant::<V>(&mut exam);
    exam.conclude(dump).findings
}

fn plan<V: Variant>(config: &Config, timing: &Timing) -> Result<Vec<u8>, Refusal> {
    Plan::<V>::new(config, timing).map(|plan| plan.registers().to_vec())
}

/// The config under which the driver would have written these registers.
struct Board<V> {
    config: Config,
    /// Whether the dump tells the input's colour space.
    knows_color: bool,
    variant: PhantomData<V>,
}

impl<V: Variant> Board<V> {
    fn of(
        exam: &Exam,
        sync: Option<SyncType>,
        color: Option<ColorSpace>,
        request: &Request,
    ) -> Self {
        let format = exam.register().unwrap_or(OutputFormat::RESET);
        let space = color.unwrap_or(ColorSpace::Rgb);
        let converts = exam.is(|r: OutputControl| r.csc_enabled());
        let output = match (format.embedded_sync(), format.subsampled()) {
            (true, _) => Output::YCbCr422Embedded,
            (false, true) => Output::YCbCr422,
            _ if converts == (space == ColorSpace::Rgb) => Output::YCbCr444,
            _ => Output::Rgb444,
        };
        let input = Input::new(Port::One, space, sync.unwrap_or(SyncType::Separate));
        let mut config = Config::new(input, output)
            .with_code_range(format.code_range().unwrap_or(CodeRange::Full))
            .with_div2(exam.is(|r: PhaseSelect| r.div2()));
        if let Some(hz) = request
            .refclk
            .filter(|_| signal::has_external_reference(exam, request))
        {
            config = config.with_reference_clock(hz);
        }
        if let Some(tolerance) = exam.register::<LineTolerance>() {
            config = config.with_line_tolerance(tolerance.clocks());
        }
        if exam.is(|r: OutputPins| r.field_pin() == Ok(FieldPin::DataEnable)) {
            config = config.with_field_pin(FieldPin::DataEnable);
        }
        if exam.is(|r: PllAndClampControl| r.clamp_source() == ClampSource::External) {
            config = config.with_external_clamp(Level::High);
        }
        Self {
            config,
            knows_color: color.is_some(),
            variant: PhantomData,
        }
    }

    fn is_on_green(&self) -> bool {
        self.config.input().sync_type() == SyncType::OnGreen
    }
}

impl<V: Variant> Planner for Board<V> {
    const DIVIDER: [u8; 2] = [DividerHigh::ADDRESS, DividerLow::ADDRESS];

    fn plan(&self, timing: &Timing, scale: Option<u16>) -> Option<Vec<u8>> {
        let config = match scale {
            Some(scale) => self.config.with_oversampling(u8::try_from(scale).ok()?),
            None => self.config,
        };
        plan::<V>(&config, timing).ok()
    }

    fn framing(&self, image: &[u8], _: &Timing) -> Framing {
        window::framing(image)
    }
}
