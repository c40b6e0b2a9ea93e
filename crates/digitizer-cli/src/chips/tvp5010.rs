//! The TVP5010.

use super::driver::{Chip, Driver, Live, Outcome, failure, no_modes};
use super::family::Family;
use crate::board::part::Part;
use crate::board::setup::{CrystalName, OutputName, RangeName, Search, Setup};
use crate::device::wire::{Backend, Pixels, Simulated, Wire};
use crate::diagnosis::explain::{self, Setting};
use crate::diagnosis::{self, Diagnosis, Request};
use crate::failure::{Failure, Result, quoted, usage};
use crate::formats::registers::Dump;
use crate::names::lookup;
use crate::report::candidate::Candidate;
use crate::report::diagram::Line;
use digitizer_sim::Composite;
use digitizer_timing::{Measurement, Timing};
use tvp5010::regs::*;
use tvp5010::{Address, Config, Crystal, Input, Mode, Plan, Port, Standard};

pub struct Tvp5010;

const STANDARDS: [(&str, Standard, Composite); 3] = [
    ("ntsc", Standard::Ntsc, Composite::NTSC),
    ("pal", Standard::Pal, Composite::PAL),
    ("pal-m", Standard::PalM, Composite::PAL_M),
];

fn input(setup: &Setup) -> Result<Input> {
    let text = setup.input.as_deref().unwrap_or("composite:1a");
    let pin = |name: &str| match name.trim_start_matches("vi") {
        "1a" => Some(Port::Vi1A),
        "1b" => Some(Port::Vi1B),
        "2a" => Some(Port::Vi2A),
        "2b" => Some(Port::Vi2B),
        _ => None,
    };
    let input = match *lookup::fold(text).split([':', ',']).collect::<Vec<_>>() {
        ["composite", port] => pin(port).map(Input::composite),
        ["svideo", luma, chroma] => pin(luma)
            .zip(pin(chroma))
            .map(|(luma, chroma)| Input::s_video(luma, chroma)),
        ["external", "8"] => Some(Input::external(ExternalWidth::Bits8)),
        ["external", "9"] => Some(Input::external(ExternalWidth::Bits9)),
        ["external", "10"] => Some(Input::external(ExternalWidth::Bits10)),
        _ => None,
    };
    input.ok_or_else(|| {
        let forms = "composite:PIN or svideo:LUMA,CHROMA, with pins 1a, 1b, 2a and 2b, or external:8, 9 or 10";
        usage(format!("the TVP5010 has no input {}: give {forms}", quoted(text)))
    })
}

fn plan(setup: &Setup) -> Result<Plan> {
    Tvp5010.part().refuse(&[
        ("--signal", setup.signal.is_some()),
        ("--refclk", setup.refclk.is_some()),
        ("--oversample", setup.oversample.is_some()),
        ("--port", setup.port.is_some()),
    ])?;
    let output = match setup.output {
        None | Some(OutputName::Bt656) => Output::Bt656,
        Some(OutputName::Ycbcr422) => Output::YCbCr422,
        Some(OutputName::Ycbcr422Narrow) => Output::YCbCr422Multiplexed,
        Some(OutputName::Ycbcr411) => Output::YCbCr411,
        _ => {
            return Err(usage(
                "the TVP5010's outputs are bt656, ycbcr422, ycbcr422-8bit and ycbcr411",
            ));
        }
    };
    let crystal = if setup.crystal == Some(CrystalName::Square) {
        Crystal::SquarePixel
    } else {
        Crystal::Bt601
    };
    let config = Config::new(input(setup)?, output).with_crystal(crystal);
    let config = match setup.code_range {
        Some(RangeName::Full) => config.with_code_range(CodeRange::Extended),
        Some(RangeName::Studio) | None => config,
    };
    Plan::new(
        &setup
            .microcode
            .map_or(config, |image| config.with_microcode(image)),
    )
    .map_err(usage)
}

fn name(mode: Mode) -> String {
    mode.to_string().to_lowercase()
}

fn candidate(mode: Mode) -> Candidate {
    Candidate {
        name: name(mode),
        h_total: mode.h_total(),
        v_total: mode.v_total(),
        pixel_hz: mode.pixel_hz(),
        line_rate_hz: mode.line_rate_hz(),
        inferred: false,
        unproven: false,
        tied: true,
        timing: None,
    }
}

/// The chip counts nothing: these are the standard's figures.
fn signal(mode: Mode) -> Measurement {
    Measurement::new(mode.v_total(), true).with_line_rate(mode.line_rate_hz(), 0)
}

impl Family for Tvp5010 {
    fn part(&self) -> Part {
        Part::of::<tvp5010::regs::Tvp5010>()
    }

    fn check(&self, setup: &Setup, mode: Option<&Timing>) -> Result {
        plan(setup)?;
        mode.map_or(Ok(()), |_| Err(no_modes()))
    }

    fn modes(&self, _: &[Timing]) -> Vec<Candidate> {
        STANDARDS
            .map(|(_, standard, _)| candidate(Mode::new(standard, Crystal::Bt601)))
            .into()
    }

    fn simulate(&self, setup: &Setup, names: &[&str]) -> Result<Box<dyn Backend>> {
        self.part()
            .refuse(&[("--unsteady", !setup.unsteady.is_empty())])?;
        let source = |name: &&str| match STANDARDS
            .iter()
            .find(|(known, ..)| lookup::fold(known) == lookup::fold(name))
        {
            Some((.., source)) => Ok(Some(*source)),
            None if lookup::fold(name) == "none" => Ok(None),
            None => Err(usage(lookup::unknown(
                "standard",
                name,
                STANDARDS.map(|(known, ..)| known.to_owned()),
            ))),
        };
        let plan = plan(setup)?;
        let (select, sides) = (
            ConverterSelect::load(plan.registers()),
            InputSelect::load(plan.registers()),
        );
        let side = if select.luma() == Converter::One {
            sides.converter1()
        } else {
            sides.converter2()
        };
        let sim = digitizer_sim::Tvp5010::new();
        sim.set_address_pin(setup.address == Address::High);
        sim.set_square_pixels(setup.crystal == Some(CrystalName::Square));
        sim.set_needs_microcode(setup.microcode.is_some());
        let plug = move |sim: &digitizer_sim::Tvp5010, source| match (select.external(), source) {
            (true, source) => sim.set_external(source),
            (false, Some(source)) => sim.attach(select.luma(), side, source),
            (false, None) => sim.detach(select.luma(), side),
        };
        let scenes = names.iter().map(source).collect::<Result<_>>()?;
        let simulated = Simulated::new(sim, scenes, plug);
        Ok(Box::new(
            simulated.with_video(|sim| sim.video().map(Pixels::Decoded)),
        ))
    }

    fn driver(&self, setup: &Setup, search: &Search, wire: &Wire) -> Result<Box<dyn Driver>> {
        self.part().refuse(&[
            ("--prefer", !search.prefer.is_empty()),
            ("--veto", !search.veto.is_empty()),
            ("--line-rate", search.line_rate.is_some()),
        ])?;
        let decoder = tvp5010::Tvp5010::new(wire.clone(), setup.address, *plan(setup)?.config());
        Ok(Live::boxed(decoder, setup, search, wire))
    }

    fn explain(&self, _: &Setup, _: Option<&Timing>, image: &[u8]) -> (Vec<Setting>, Option<Line>) {
        (explain::tvp5010::explain(image), None)
    }

    fn diagnose(&self, dump: &Dump, request: &Request) -> Result<Diagnosis> {
        self.part()
            .refuse(&[("--refclk", request.refclk.is_some())])?;
        let mut diagnosis = diagnosis::tvp5010::diagnose(dump);
        // A finding with no cure is that the chip did not answer.
        let answered = diagnosis
            .findings
            .iter()
            .all(|finding| !finding.cure.is_empty());
        if let Some(standard) = dump.register().and_then(Standard::of).filter(|_| answered) {
            let modes =
                [Crystal::Bt601, Crystal::SquarePixel].map(|crystal| Mode::new(standard, crystal));
            diagnosis.signal = Some(signal(modes[0]));
            diagnosis.candidates = modes.map(candidate).into();
        }
        Ok(diagnosis)
    }
}

impl Chip for tvp5010::Tvp5010<Wire> {
    fn init_after_reset(&mut self) -> Outcome<(), Self> {
        self.init_after_reset()
    }

    fn registers(&self) -> &[u8] {
        self.registers()
    }

    fn signal(&self) -> Option<Measurement> {
        self.measurement()
    }

    fn candidate(mode: &Mode) -> Candidate {
        candidate(*mode)
    }

    fn no_signal_advice(&mut self, setup: &Setup) -> String {
        let status = self.status().map_or(String::new(), |status| {
            format!(" The chip reports {status}.")
        });
        let microcode = match setup.microcode {
            Some(_) => "The microcode was loaded: check that it is the image for this crystal",
            None => "Give the image with --microcode FILE",
        };
        format!(". Check also that --input names its pin, and the crystal.{status} {microcode}")
    }

    fn verify_microcode(&mut self, setup: &Setup, wire: &mut Wire) -> Result {
        let Some(image) = setup.microcode.map(|microcode| microcode.image()) else {
            return Ok(());
        };
        let mut stored = vec![0; image.len()];
        self.read_microcode(&mut stored, wire)
            .map_err(|error| failure(error, wire))?;
        match image
            .iter()
            .zip(&stored)
            .position(|(sent, read)| sent != read)
        {
            Some(at) => Err(Failure::Device(format!(
                "the microcode reads back wrong from byte {at} on. Check that the chip is a TVP5010, and that the image fits its memory"
            ))),
            None => Ok(()),
        }
    }
}
