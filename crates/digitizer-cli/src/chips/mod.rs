//! What the commands need of a chip, whichever it is.

mod digitizer;
mod judge;
mod thc7984;
mod tvp5010;
mod tvp700x;

pub use tvp5010::driver as tvp5010_driver;

use crate::args::{ChipName, Search, Setup};
use crate::diagram::Line;
use crate::dump::Dump;
use crate::failure::{Failure, Result, usage};
use crate::wire::{Backend, BusError, Wire};
use digitizer_bus::{Describe, Error, Event};
use digitizer_regs::{Chip, names::Map};
use digitizer_timing::{Measurement, Timing};
use serde_json::{Value as Json, json};

impl ChipName {
    pub fn family(self) -> &'static dyn Family {
        match self {
            Self::Tvp7002 => &tvp700x::TVP7002,
            Self::Tvp70025i => &tvp700x::TVP70025I,
            Self::Thc7984 => &thc7984::Thc7984,
            Self::Tvp5010 => &tvp5010::Tvp5010,
        }
    }
}

/// A chip's constants.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub name: &'static str,
    pub address: u8,
    pub bus_hz: u32,
    pub map: Map,
}

impl Part {
    fn of<C: Chip>() -> Self {
        Self {
            name: C::NAME,
            address: C::BUS_ADDRESS,
            bus_hz: C::MAX_BUS_HZ,
            map: C::MAP,
        }
    }

    /// What register 00h must hold, for a chip that has a fixed revision there.
    pub fn revision(&self) -> Option<u8> {
        let spec = self.map.find(0)?.spec();
        (!spec.access().is_setting()).then_some(spec.reset())
    }

    pub fn wrong_revision(&self, found: u8, expected: u8) -> String {
        let shared = if self.address == ChipName::Tvp5010.family().part().address {
            ": the TVP5010 and the TVP700x share their addresses"
        } else {
            ""
        };
        format!(
            "the chip that answers has revision {found:02X}h, where a {} has {expected:02X}h. Check --chip \
             and --address{shared}",
            self.name
        )
    }

    /// Refuses the first flag that was given though this chip has no use for it.
    fn refuse(&self, flags: &[(&str, bool)]) -> Result {
        match flags.iter().find(|(_, given)| *given) {
            Some((flag, _)) => Err(usage(format!("{flag} does not apply to the {}", self.name))),
            None => Ok(()),
        }
    }
}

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

/// A mode that a source may be in.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub name: String,
    pub h_total: u16,
    pub v_total: u16,
    pub pixel_hz: u32,
    pub line_rate_hz: u32,
    pub inferred: bool,
    /// It fits as well as the best.
    pub tied: bool,
    /// The TVP5010's standards have none.
    pub timing: Option<Timing>,
}

impl Candidate {
    pub fn of(timing: &Timing) -> Self {
        Self {
            name: timing.to_string(),
            h_total: timing.h_total(),
            v_total: timing.v_total(),
            pixel_hz: timing.pixel_hz(),
            line_rate_hz: timing.line_rate_hz(),
            inferred: false,
            tied: true,
            timing: Some(*timing),
        }
    }

    pub fn text(&self) -> String {
        let clock = crate::report::megahertz(self.pixel_hz);
        let mark = if self.inferred { ", inferred" } else { "" };
        format!(
            "{} ({} x {} in all, {clock}{mark})",
            self.name, self.h_total, self.v_total
        )
    }

    pub fn json(&self) -> Json {
        json!({
            "name": self.name,
            "h_total": self.h_total,
            "v_total": self.v_total,
            "pixel_hz": self.pixel_hz,
            "line_rate_hz": self.line_rate_hz,
            "inferred": self.inferred,
            "modeline": self.timing.map(|timing| timing.modeline().to_string()),
        })
    }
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
    fn of<M, R: Describe>(event: Event<M, R>, name: impl Fn(M) -> String) -> Self {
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

#[derive(Debug)]
pub struct Setting {
    pub name: &'static str,
    pub value: String,
    pub reason: String,
}

fn setting(name: &'static str, value: impl ToString, reason: impl ToString) -> Setting {
    Setting {
        name,
        value: value.to_string(),
        reason: reason.to_string(),
    }
}

#[derive(Debug)]
pub struct Finding {
    pub register: u8,
    /// The symptom, then the cure.
    pub message: String,
}

/// What a dump tells.
#[derive(Debug, Default)]
pub struct Diagnosis {
    pub signal: Option<Measurement>,
    pub candidates: Vec<Candidate>,
    pub findings: Vec<Finding>,
    /// What is worth knowing, and is no fault of the settings.
    pub notes: Vec<String>,
}

impl Diagnosis {
    pub fn flag(&mut self, wrong: bool, register: u8, message: impl ToString) {
        if wrong {
            let message = message.to_string();
            self.findings.push(Finding { register, message });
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
