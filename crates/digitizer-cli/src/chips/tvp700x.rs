//! The TVP7002 and the TVP70025I.

use super::digitizer;
use super::driver::{Chip, Driver, Live, Outcome, Sampler};
use super::family::Family;
use super::sampler::sampler_methods;
use crate::board::part::Part;
use crate::board::setup::{OutputName, RangeName, Search, Setup};
use crate::device::wire::{Backend, Pixels, Simulated, Wire};
use crate::diagnosis::explain::{self, Setting};
use crate::diagnosis::{self, Diagnosis, Finding, Request};
use crate::failure::{Result, usage};
use crate::formats::registers::Dump;
use crate::report::candidate::Candidate;
use crate::report::diagram::Line;
use digitizer_sim::{Sim, Tvp700xModel};
use digitizer_timing::Measurement;
use std::marker::PhantomData;
use tvp7002::{
    Address, CodeRange, ColorSpace, Config, Input, Output, Plan, Port, Timing, Variant, modes,
};

pub struct Tvp700x<V> {
    variant: PhantomData<fn() -> V>,
}

pub static TVP7002: Tvp700x<tvp7002::regs::Tvp7002> = Tvp700x::new();
pub static TVP70025I: Tvp700x<tvp70025i::Industrial> = Tvp700x::new();

impl<V: Variant> Tvp700x<V> {
    const fn new() -> Self {
        Self {
            variant: PhantomData,
        }
    }

    fn port(&self, setup: &Setup) -> Result<Port> {
        let number = setup.port.unwrap_or(1);
        let port = Port::decode(number.wrapping_sub(1));
        port.map_err(|_| {
            usage(format!(
                "the {} has ports 1 to 3, not {number}",
                self.part().name
            ))
        })
    }

    fn checked(input: Input, output: Output, refclk: Option<u32>) -> Result<Config> {
        let config = Config::new(input, output);
        let config = refclk.map_or(config, |hz| config.with_reference_clock(hz));
        // A mode that any sound config can take shows up a fault in the config itself.
        Plan::<V>::new(&config, &modes::CTA_720X576_50).map_err(usage)?;
        Ok(config)
    }

    fn config(&self, setup: &Setup) -> Result<Config> {
        digitizer::refuse_decoder_flags(setup, self.part())?;
        let signal = setup.signal();
        let output = match (setup.output, signal.color()) {
            (Some(OutputName::Rgb444), _) | (None, ColorSpace::Rgb) => Output::Rgb444,
            (Some(OutputName::Ycbcr444), _) | (None, ColorSpace::YPbPr) => Output::YCbCr444,
            (Some(OutputName::Ycbcr422), _) => Output::YCbCr422,
            (Some(OutputName::Ycbcr422Embedded), _) => Output::YCbCr422Embedded,
            _ => {
                let name = self.part().name;
                return Err(usage(format!(
                    "the {name}'s outputs are rgb444, ycbcr444, ycbcr422 and ycbcr422-embedded"
                )));
            }
        };
        let input = Input::new(self.port(setup)?, signal.color(), signal.sync());
        let config = Self::checked(input, output, setup.refclk)?;
        let config = match setup.code_range {
            Some(RangeName::Full) => config.with_code_range(CodeRange::Full),
            Some(RangeName::Studio) => config.with_code_range(CodeRange::Bt601),
            None => config,
        };
        match setup.oversample {
            Some(samples @ 1..=16) => Ok(config.with_oversampling(samples)),
            Some(samples) => Err(usage(format!(
                "--oversample is {samples}, and must be 1 to 16"
            ))),
            None => Ok(config),
        }
    }
}

impl<V: Variant> Family for Tvp700x<V> {
    fn part(&self) -> Part {
        Part::of::<V::Chip>()
    }

    fn check(&self, setup: &Setup, mode: Option<&Timing>) -> Result {
        let config = self.config(setup)?;
        mode.map_or(Ok(()), |mode| {
            Plan::<V>::new(&config, mode)
                .map(drop)
                .map_err(|reason| digitizer::impossible(self.part(), mode, reason))
        })
    }

    fn modes(&self, among: &[Timing]) -> Vec<Candidate> {
        let config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);
        among
            .iter()
            .filter(|mode| Plan::<V>::new(&config, mode).is_ok())
            .map(Candidate::of)
            .collect()
    }

    fn working_bits(&self) -> Option<(u8, u8)> {
        let reset = tvp7002::regs::SyncProcessing::from(0).with_reset(true);
        Some((tvp7002::regs::SyncProcessing::ADDRESS, reset.into()))
    }

    fn simulate(&self, setup: &Setup, names: &[&str]) -> Result<Box<dyn Backend>> {
        let (sim, port) = (Sim::<Tvp700xModel<V::Chip>>::new(), self.port(setup)?);
        sim.set_address_pin(setup.address == Address::High);
        sim.set_reference_clock(setup.refclk.unwrap_or(0));
        let plug = move |sim: &Sim<Tvp700xModel<V::Chip>>, source| match source {
            Some(source) => sim.attach(port, source),
            None => sim.detach(port),
        };
        let simulated = Simulated::new(sim, digitizer::scenes(setup, names)?, plug);
        Ok(Box::new(simulated.with_video(|sim| {
            Ok(Pixels::Sampled(sim.video()?.into()))
        })))
    }

    fn driver(&self, setup: &Setup, search: &Search, wire: &Wire) -> Result<Box<dyn Driver>> {
        self.part()
            .refuse(&[("--line-rate", search.line_rate.is_some())])?;
        let mut adc = tvp7002::blocking::Tvp700x::<_, V>::new(
            wire.clone(),
            setup.address,
            self.config(setup)?,
        );
        adc.set_bus_options(setup.bus_options());
        Ok(Live::boxed(adc, setup, search, wire))
    }

    fn explain(
        &self,
        setup: &Setup,
        mode: Option<&Timing>,
        image: &[u8],
    ) -> (Vec<Setting>, Option<Line>) {
        let (Ok(config), Some(mode)) = (self.config(setup), mode) else {
            return (Vec::new(), None);
        };
        let (settings, line) = explain::tvp700x::explain::<V>(&config, mode, image);
        (settings, Some(line))
    }

    fn diagnose(&self, dump: &Dump, request: &Request) -> Result<Diagnosis> {
        Self::checked(Input::rgbhv(Port::One), Output::Rgb444, request.refclk)
            .map(|_| diagnosis::tvp700x::diagnose::<V>(dump, request))
    }

    fn forbidden(&self, dump: &Dump) -> Vec<Finding> {
        diagnosis::tvp700x::forbidden::<V>(dump)
    }
}

impl<V: Variant> Chip for tvp7002::blocking::Tvp700x<Wire, V> {
    fn init_after_reset(&mut self) -> Outcome<(), Self> {
        self.init_after_reset()
    }

    fn registers(&self) -> &[u8] {
        self.registers()
    }

    fn signal(&self) -> Option<Measurement> {
        self.measurement()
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

impl<V: Variant> Sampler<Self> for tvp7002::blocking::Tvp700x<Wire, V> {
    sampler_methods!();
}
