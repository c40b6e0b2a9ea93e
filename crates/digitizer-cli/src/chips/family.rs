//! What the commands need of a chip, whichever it is.

use super::findings::{Diagnosis, Setting};
use crate::candidate::Candidate;
use crate::diagram::Line;
use crate::dump::Dump;
use crate::failure::{Failure, Result, usage};
use crate::part::Part;
use crate::setup::{Search, Setup};
use crate::wire::{Backend, BusError, Wire};
use digitizer_bus::{Describe, Error, Event};
use digitizer_timing::{Measurement, Timing};

/// A kind of chip.
pub trait Family: Sync {
    fn part(&self) -> Part;
    /// Refuses a setup, or a mode under it, that the chip cannot take.
    fn check(&self, setup: &Setup, mode: Option<&Timing>) -> Result;
    /// The modes that it can take, with some setup.
    fn modes(&self) -> Vec<Candidate>;
    fn simulate(&self, setup: &Setup, names: &[&str]) -> Result<Box<dyn Backend>>;
    fn driver(&self, setup: &Setup, search: &Search, wire: &Wire) -> Result<Box<dyn Driver>>;
    /// The settings in a register image, each with its reason.
    fn explain(
        &self,
        setup: &Setup,
        mode: Option<&Timing>,
        image: &[u8],
    ) -> (Vec<Setting>, Option<Line>);
    fn diagnose(&self, dump: &Dump, refclk: Option<u32>) -> Result<Diagnosis>;
    /// Flags the values that this chip forbids, though its register map has them.
    fn forbidden(&self, _: &Dump, _: &mut Diagnosis) {}
}

/// A chip's driver.
pub trait Driver {
    fn init(&mut self, after_reset: bool) -> Result;
    fn detect(&mut self, timeout_ms: u32) -> Result<Found>;
    fn set_mode(&mut self, mode: &Timing) -> Result;
    fn poll(&mut self) -> Result<Option<News>>;
    fn registers(&self) -> Vec<u8>;
}

/// A source that was recognised.
#[derive(Debug)]
pub struct Found {
    pub signal: Measurement,
    pub best: Candidate,
    pub candidates: Vec<Candidate>,
}

/// An event, for printing.
#[derive(Debug)]
pub struct News {
    pub kind: &'static str,
    pub mode: Option<String>,
    pub detail: Option<String>,
}

impl News {
    pub fn of<M, R: Describe>(event: Event<M, R>, name: impl Fn(M) -> String) -> Self {
        let (kind, mode, detail) = match event {
            Event::SignalFound(mode) => ("signal_found", Some(mode), None),
            Event::ModeChanged(mode) => ("mode_changed", Some(mode), None),
            Event::SignalLost => ("signal_lost", None, None),
            Event::Unsupported { mode, reason } => {
                ("unsupported", Some(mode), Some(reason.to_string()))
            }
            Event::Unknown(measured) => ("unknown_signal", None, Some(measured.to_string())),
            Event::Restored => ("restored", None, None),
            _ => ("other", None, None),
        };
        Self {
            kind,
            mode: mode.map(name),
            detail,
        }
    }
}

/// Sorts a driver's error by exit code, and adds what to check.
pub fn failure<R: Describe>(error: Error<BusError, R>, wire: &Wire) -> Failure {
    let name = wire.part.name;
    Failure::Device(match &error {
        Error::Bus(error) => return wire.explain(error),
        Error::Refused(_) => return usage(error),
        Error::WrongRevision { found, expected } => wire.part.wrong_revision(*found, *expected),
        Error::Unsupported { mode, reason } => {
            format!("the source is {mode}, which the {name} cannot take: {reason}")
        }
        Error::NoSignal => format!("{error}. Check that the source is on, and its cable"),
        Error::Unstable => format!("{error}. Check the sync's level and ground, and any --refclk"),
        Error::UnknownSignal(_) => format!("{error}. Give its timing with --modeline"),
        _ => error.to_string(),
    })
}
