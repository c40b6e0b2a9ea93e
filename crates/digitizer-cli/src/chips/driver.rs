//! The four drivers as one kind of object, by way of the library's `Digitizer` trait.

use crate::board::setup::{Search, Setup};
use crate::device::wire::{BusError, Wire};
use crate::failure::{Failure, Result, usage};
use crate::report::candidate::{self, Candidate};
use digitizer_bus::blocking::Digitizer;
use digitizer_bus::{Describe, Error, Event};
use digitizer_regs::RegisterSet;
use digitizer_timing::{Measurement, Timing};
use tvp7002::{Adjusted, Description, Wavering};

pub type Outcome<T, D> = std::result::Result<T, Error<BusError, <D as Digitizer>::Rule>>;

/// What the tool needs of a driver beyond [`Digitizer`].
pub trait Chip: Digitizer<BusError = BusError> {
    fn init_after_reset(&mut self) -> Outcome<(), Self>;
    fn registers(&self) -> &[u8];
    /// The source that was last measured.
    fn signal(&self) -> Option<Measurement>;
    fn candidate(mode: &Self::Mode) -> Candidate;
    /// What to add to "no signal".
    fn no_signal_advice(&mut self, setup: &Setup) -> String;
    /// The driver, if the chip is set up for each timing.
    fn sampler(&mut self) -> Option<&mut dyn Sampler<Self>> {
        None
    }
    /// Reads back what `init` has loaded besides the registers.
    fn verify_microcode(&mut self, _: &Setup, _: &mut Wire) -> Result {
        Ok(())
    }
}

/// The driver of a chip that measures its source, takes a timing, and can be read back.
pub trait Sampler<D: Digitizer + ?Sized> {
    fn measure(&mut self, delay: &mut Wire, timeout_ms: u32) -> Outcome<Measurement, D>;
    fn set_mode(&mut self, mode: &Timing) -> Outcome<(), D>;
    fn verify(&mut self) -> Outcome<RegisterSet, D>;
    fn auto_adjust(&mut self, wire: &Wire) -> Outcome<Adjusted, D>;
    fn wavering(&self) -> Wavering;
}

/// A driver of any chip, whose errors say what to check.
pub trait Driver {
    fn init(&mut self, after_reset: bool) -> Result;
    /// Waits for a steady source, and sets the chip up for it.
    fn detect(&mut self, timeout_ms: u32) -> Result<Found>;
    /// Waits for a steady source. The inner error says why there is none.
    fn measure(&mut self, timeout_ms: u32) -> Result<std::result::Result<Measurement, String>>;
    fn set_mode(&mut self, mode: &Timing) -> Result;
    /// Sets what the pixels of a simulated chip show.
    fn auto_adjust(&mut self) -> Result<Adjusted>;
    fn poll(&mut self) -> Result<Option<News>>;
    fn wavering(&mut self) -> Wavering;
    /// The settings that do not read back as they were written, or `None` if none can be read.
    fn verify(&mut self) -> Result<Option<RegisterSet>>;
    fn signal(&self) -> Option<Measurement>;
    fn description(&self) -> Option<Description>;
    fn registers(&self) -> Vec<u8>;
}

/// A source that was recognised.
#[derive(Debug)]
pub struct Found {
    pub signal: Option<Measurement>,
    pub best: Candidate,
    pub candidates: Vec<Candidate>,
}

/// An event, for printing.
#[derive(Debug)]
pub struct News {
    pub kind: &'static str,
    pub mode: Option<Candidate>,
    pub detail: Option<String>,
    /// The whole event, in the library's words.
    pub message: String,
}

pub struct Live<D> {
    pub chip: D,
    wire: Wire,
    setup: Setup,
    search: Search,
}

impl<D: Chip + 'static> Live<D> {
    pub fn boxed(chip: D, setup: &Setup, search: &Search, wire: &Wire) -> Box<dyn Driver> {
        let (setup, search, wire) = (setup.clone(), search.clone(), wire.clone());
        Box::new(Self {
            chip,
            wire,
            setup,
            search,
        })
    }

    fn sampler(&mut self) -> Result<&mut dyn Sampler<D>> {
        self.chip.sampler().ok_or_else(no_modes)
    }

    fn explain(&mut self, error: Error<BusError, D::Rule>) -> Failure {
        let advice = match &error {
            Error::NoSignal => self.chip.no_signal_advice(&self.setup),
            Error::UnknownSignal(measured) => {
                candidate::any_would_do_better(&self.search, measured)
                    .map_or(String::new(), |hint| {
                        format!(", or choose another catalogue: {hint}")
                    })
            }
            _ => String::new(),
        };
        match failure(error, &self.wire) {
            Failure::Device(message) => Failure::Device(message + &advice),
            failure => failure,
        }
    }
}

impl<D: Chip + 'static> Driver for Live<D> {
    fn init(&mut self, after_reset: bool) -> Result {
        let outcome = if after_reset {
            self.chip.init_after_reset()
        } else {
            self.chip.init()
        };
        outcome.map_err(|error| self.explain(error))?;
        self.chip.verify_microcode(&self.setup, &mut self.wire)
    }

    fn detect(&mut self, timeout_ms: u32) -> Result<Found> {
        let outcome = self
            .chip
            .detect_with(&self.search.catalogue(), &mut self.wire, timeout_ms);
        let mut best = D::candidate(&outcome.map_err(|error| self.explain(error))?);
        let signal = self.signal();
        let mut candidates = match (&signal, best.timing) {
            (Some(signal), Some(_)) => candidate::candidates(&self.search.catalogue(), signal),
            _ => vec![best.clone()],
        };
        if let Some(first) = candidates.first_mut() {
            // The driver has fitted a fallback to the chip's fastest clock.
            best.inferred = first.inferred;
            *first = best.clone();
        }
        Ok(Found {
            signal,
            best,
            candidates,
        })
    }

    fn measure(&mut self, timeout_ms: u32) -> Result<std::result::Result<Measurement, String>> {
        let mut delay = self.wire.clone();
        match self.sampler()?.measure(&mut delay, timeout_ms) {
            Ok(measured) => Ok(Ok(measured)),
            Err(error @ (Error::NoSignal | Error::Unstable)) => {
                Ok(Err(self.explain(error).message().into()))
            }
            Err(error) => Err(self.explain(error)),
        }
    }

    fn set_mode(&mut self, mode: &Timing) -> Result {
        self.sampler()?
            .set_mode(mode)
            .map_err(|error| self.explain(error))
    }

    fn auto_adjust(&mut self) -> Result<Adjusted> {
        let wire = self.wire.clone();
        self.sampler()?
            .auto_adjust(&wire)
            .map_err(|error| self.explain(error))
    }

    fn poll(&mut self) -> Result<Option<News>> {
        let outcome = self.chip.poll_with(&self.search.catalogue());
        let Some(event) = outcome.map_err(|error| self.explain(error))? else {
            return Ok(None);
        };
        let (kind, mode, detail) = match &event {
            Event::SignalFound(mode) => ("signal_found", Some(mode), None),
            Event::ModeChanged(mode) => ("mode_changed", Some(mode), None),
            Event::SignalLost => ("signal_lost", None, None),
            Event::Unsupported { mode, reason } => {
                ("unsupported", Some(mode), Some(reason.to_string()))
            }
            Event::Unknown(measured) => ("unknown_signal", None, Some(measured.to_string())),
            Event::Restored => ("restored", None, None),
            _ => ("other", None, Some(event.to_string())),
        };
        let (mode, message) = (mode.map(D::candidate), event.to_string());
        Ok(Some(News {
            kind,
            mode,
            detail,
            message,
        }))
    }

    fn wavering(&mut self) -> Wavering {
        let sampler = self.chip.sampler();
        sampler.map(|chip| chip.wavering()).unwrap_or_default()
    }

    fn verify(&mut self) -> Result<Option<RegisterSet>> {
        let outcome = self.chip.sampler().map(|chip| chip.verify());
        outcome.transpose().map_err(|error| self.explain(error))
    }

    fn signal(&self) -> Option<Measurement> {
        self.chip.signal()
    }

    fn description(&self) -> Option<Description> {
        self.chip.description()
    }

    fn registers(&self) -> Vec<u8> {
        self.chip.registers().to_vec()
    }
}

pub fn no_modes() -> Failure {
    usage("the TVP5010 finds the standard by itself, and takes no mode")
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
        Error::Unstable => format!(
            "{error}. Check the sync's level and ground, and the reference clock or crystal"
        ),
        Error::UnknownSignal(_) => format!("{error}. Give its timing with --modeline"),
        _ => error.to_string(),
    })
}
