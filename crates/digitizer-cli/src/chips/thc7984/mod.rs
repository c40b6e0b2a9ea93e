//! The THC7984.

mod diagnose;
mod explain;

use super::digitizer;
use super::family::{Driver, Family};
use super::findings::{Diagnosis, Setting};
use crate::candidate::Candidate;
use crate::diagram::Line;
use crate::dump::Dump;
use crate::failure::{Failure, Result, usage};
use crate::part::Part;
use crate::setup::{OutputName, Search, Setup};
use crate::wire::{Backend, Simulated, Wire};
use thc7984::{
    Address, ColorSpace, Config, Input, Output, Oversampling, Plan, Port, Timing, modes,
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

    fn modes(&self) -> Vec<Candidate> {
        let config = Config::new(Input::rgbhv(Port::Zero), Output::Native444);
        modes::ALL
            .iter()
            .filter(|mode| Plan::new(&config, mode).is_ok())
            .map(Candidate::of)
            .collect()
    }

    fn simulate(&self, setup: &Setup, names: &[&str]) -> Result<Box<dyn Backend>> {
        let (sim, port) = (digitizer_sim::Thc7984::new(), port(setup)?);
        sim.set_address_pin(setup.address == Address::High);
        sim.set_reference_clock(setup.refclk.unwrap_or(0));
        Ok(Box::new(Simulated {
            sim,
            scenes: digitizer::scenes(setup, names)?,
            plug: move |sim: &digitizer_sim::Thc7984, source| match source {
                Some(source) => sim.attach(port, source),
                None => sim.detach(port),
            },
        }))
    }

    fn driver(&self, setup: &Setup, search: &Search, wire: &Wire) -> Result<Box<dyn Driver>> {
        let mut adc = thc7984::Thc7984::new(wire.clone(), setup.address, config(setup)?);
        adc.set_bus_options(setup.bus_options());
        adc.set_line_rate(search.line_rate).map_err(usage)?;
        Ok(Box::new(Live {
            adc,
            wire: wire.clone(),
            search: search.clone(),
        }))
    }

    fn explain(
        &self,
        setup: &Setup,
        mode: Option<&Timing>,
        image: &[u8],
    ) -> (Vec<Setting>, Option<Line>) {
        mode.map(|mode| explain::explain(setup, mode, image))
            .unwrap_or_default()
    }

    fn diagnose(&self, dump: &Dump, refclk: Option<u32>) -> Result<Diagnosis> {
        checked(Input::rgbhv(Port::Zero), Output::Native444, refclk)
            .map(|_| diagnose::diagnose(dump, refclk))
    }
}

struct Live {
    adc: thc7984::Thc7984<Wire>,
    wire: Wire,
    search: Search,
}

digitizer::driver!(impl[] Live);
