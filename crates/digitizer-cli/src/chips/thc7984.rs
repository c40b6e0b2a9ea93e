//! The THC7984.

use super::digitizer;
use super::driver::{Chip, Driver, Live, Outcome, Sampler};
use super::family::Family;
use super::sampler::sampler_methods;
use crate::board::part::Part;
use crate::board::setup::{OutputName, RangeName, Search, Setup};
use crate::device::wire::{Backend, Pixels, Simulated, Wire};
use crate::diagnosis::explain::{self, Setting};
use crate::diagnosis::{self, Diagnosis, Request};
use crate::failure::{Result, usage};
use crate::formats::registers::Dump;
use crate::report::candidate::Candidate;
use crate::report::diagram::Line;
use digitizer_timing::Catalogue;
use digitizer_timing::Measurement;
use thc7984::{
    Address, CodeRange, ColorSpace, Config, Input, Output, Oversampling, Plan, Port, Timing, modes,
};

pub struct Thc7984;

fn port(setup: &Setup) -> Result<Port> {
    match setup.port.unwrap_or(0) {
        0 => Ok(Port::Zero),
        1 => Ok(Port::One),
        number => Err(usage(format!(
            "the THC7984 has ports 0 and 1, not {number}"
        ))),
    }
}

fn checked(input: Input, output: Output, refclk: Option<u32>) -> Result<Config> {
    let config = Config::new(input, output);
    let config = refclk.map_or(config, |hz| config.with_reference_clock(hz));
    // A mode that any sound config can take shows up a fault in the config itself.
    Plan::new(&config, &modes::CTA_720X576_50).map_err(usage)?;
    Ok(config)
}

fn config(setup: &Setup) -> Result<Config> {
    use {ColorSpace::*, OutputName::*};
    digitizer::refuse_decoder_flags(setup, Thc7984.part())?;
    let signal = setup.signal();
    let output = match (setup.output, signal.color()) {
        (None, _) | (Some(Rgb444), Rgb) | (Some(Ycbcr444), YPbPr) => Output::Native444,
        (Some(Rgb444Ddr), Rgb) | (Some(Ycbcr444Ddr), YPbPr) => Output::Native444Ddr,
        (Some(Ycbcr422), YPbPr) => Output::YCbCr422,
        (Some(Ycbcr422Ddr), YPbPr) => Output::YCbCr422Ddr,
        _ => {
            return Err(usage(
                "the THC7984 converts no colours and embeds no sync. From RGB its outputs are rgb444 and \
                 rgb444-ddr; from --signal ypbpr they are ycbcr444, ycbcr422 and each with -ddr",
            ));
        }
    };
    let input = Input::new(port(setup)?, signal.color(), signal.sync());
    let config = checked(input, output, setup.refclk)?;
    let config = match setup.code_range {
        Some(RangeName::Full) => config.with_code_range(CodeRange::Full),
        Some(RangeName::Studio) => config.with_code_range(CodeRange::Studio),
        None => config,
    };
    Ok(match setup.oversample {
        None => config,
        Some(1) => config.with_oversampling(Oversampling::X1),
        Some(2) => config.with_oversampling(Oversampling::X2),
        Some(4) => config.with_oversampling(Oversampling::X4),
        Some(8) => config.with_oversampling(Oversampling::X8),
        Some(other) => {
            return Err(usage(format!(
                "the THC7984 oversamples by 1, 2, 4 or 8, not {other}"
            )));
        }
    })
}

impl Family for Thc7984 {
    fn part(&self) -> Part {
        Part::of::<thc7984::regs::Thc7984>()
    }

    fn check(&self, setup: &Setup, mode: Option<&Timing>) -> Result {
        let config = config(setup)?;
        mode.map_or(Ok(()), |mode| {
            Plan::new(&config, mode)
                .map(drop)
                .map_err(|reason| digitizer::impossible(self.part(), mode, reason))
        })
    }

    fn modes(&self, among: &[Timing]) -> Vec<Candidate> {
        let config = Config::new(Input::rgbhv(Port::Zero), Output::Native444);
        among
            .iter()
            .filter(|mode| Plan::new(&config, mode).is_ok())
            .map(Candidate::of)
            .collect()
    }

    fn working_bits(&self) -> Option<(u8, u8)> {
        let running = thc7984::regs::PeriodControl::from(0).with_running(true);
        Some((thc7984::regs::PeriodControl::ADDRESS, running.into()))
    }

    fn simulate(&self, setup: &Setup, names: &[&str]) -> Result<Box<dyn Backend>> {
        let (sim, port) = (digitizer_sim::Thc7984::new(), port(setup)?);
        sim.set_address_pin(setup.address == Address::High);
        sim.set_reference_clock(setup.refclk.unwrap_or(0));
        let plug = move |sim: &digitizer_sim::Thc7984, source| match source {
            Some(source) => sim.attach(port, source),
            None => sim.detach(port),
        };
        let simulated = Simulated::new(sim, digitizer::scenes(setup, names)?, plug);
        Ok(Box::new(simulated.with_video(|sim| {
            Ok(Pixels::Sampled(sim.video()?.into()))
        })))
    }

    fn driver(&self, setup: &Setup, search: &Search, wire: &Wire) -> Result<Box<dyn Driver>> {
        let mut adc = thc7984::Thc7984::new(wire.clone(), setup.address, config(setup)?);
        adc.set_bus_options(setup.bus_options());
        adc.set_line_rate(search.line_rate).map_err(usage)?;
        Ok(Live::boxed(adc, setup, search, wire))
    }

    fn explain(
        &self,
        setup: &Setup,
        mode: Option<&Timing>,
        image: &[u8],
    ) -> (Vec<Setting>, Option<Line>) {
        let (Ok(config), Some(mode)) = (config(setup), mode) else {
            return (Vec::new(), None);
        };
        let (settings, line) = explain::thc7984::explain(&config, mode, image);
        (settings, Some(line))
    }

    fn diagnose(&self, dump: &Dump, request: &Request) -> Result<Diagnosis> {
        checked(Input::rgbhv(Port::Zero), Output::Native444, request.refclk)
            .map(|_| diagnosis::thc7984::diagnose(dump, request))
    }
}

impl Chip for thc7984::Thc7984<Wire> {
    fn init_after_reset(&mut self) -> Outcome<(), Self> {
        self.init_after_reset()
    }

    fn registers(&self) -> &[u8] {
        self.registers()
    }

    fn signal(&self) -> Option<Measurement> {
        // The chip may have counted a frame, not a field. The mode shows which.
        let measured = self.measurement()?;
        let fits = |reading| {
            self.mode()
                .is_some_and(|mode| Catalogue::STANDARD.fits(mode, reading))
        };
        let frame = thc7984::Status::as_frame(measured);
        Some(if !fits(&measured) && fits(&frame) {
            frame
        } else {
            measured
        })
    }

    fn candidate(mode: &Timing) -> Candidate {
        Candidate::of(mode)
    }

    fn no_signal_advice(&mut self, _: &Setup) -> String {
        digitizer::wiring_hint(self.status().ok().and_then(|status| status.sync_type()))
    }

    fn sampler(&mut self) -> Option<&mut dyn Sampler<Self>> {
        Some(self)
    }
}

impl Sampler<Self> for thc7984::Thc7984<Wire> {
    sampler_methods!();
}
