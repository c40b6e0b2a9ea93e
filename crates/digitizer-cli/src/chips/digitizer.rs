//! What the TVP700x and the THC7984 have in common here.

use super::{Candidate, Part};
use crate::args::{Search, Setup};
use crate::failure::{Failure, Result, usage};
use crate::lookup;
use digitizer_bus::{Describe, Refusal};
use digitizer_sim::Source;
use digitizer_timing::{Catalogue, Measurement, SyncType, Timing};

pub fn catalogue(search: &Search) -> Catalogue<'_> {
    Catalogue::STANDARD
        .with_inference()
        .with_preferred(&search.prefer)
        .with_vetoed(&search.veto)
}

pub fn candidates(catalogue: &Catalogue<'_>, measured: &Measurement) -> Vec<Candidate> {
    let found = catalogue.identify(measured);
    let tied = found.tied().len();
    let rows = found
        .iter()
        .enumerate()
        .map(|(place, candidate)| Candidate {
            inferred: candidate.is_inferred(),
            tied: place < tied,
            ..Candidate::of(candidate.timing())
        });
    rows.collect()
}

pub fn scenes(setup: &Setup, names: &[&str]) -> Result<Vec<Option<Source>>> {
    let source = |name: &&str| match lookup::fold(name).as_str() {
        "none" => Ok(None),
        _ => Ok(Some(Source::new(
            lookup::mode(name).map_err(usage)?,
            setup.signal().sync(),
        ))),
    };
    names.iter().map(source).collect()
}

pub fn refuse_decoder_flags(setup: &Setup, part: Part) -> Result {
    part.refuse(&[
        ("--input", setup.input.is_some()),
        ("--crystal", setup.crystal.is_some()),
    ])
}

pub fn impossible<R: Describe>(part: Part, mode: &Timing, reason: Refusal<R>) -> Failure {
    usage(format!("the {} cannot take {mode}: {reason}", part.name))
}

pub fn sync_name(sync: SyncType) -> &'static str {
    match sync {
        SyncType::Separate => "separate HSYNC and VSYNC",
        SyncType::Composite => "composite sync",
        SyncType::OnGreen => "sync on green",
    }
}

/// What to add to "no signal", given the sync that the port does have.
pub fn wiring_hint(present: Option<SyncType>) -> String {
    let Some(sync) = present else {
        return ", and that --port is the one that it is wired to".into();
    };
    let flag = match sync {
        SyncType::Separate => "rgbhv",
        SyncType::Composite => "rgbs",
        SyncType::OnGreen => "ypbpr or rgsb",
    };
    format!(
        ". The port does have {}: try --signal {flag}",
        sync_name(sync)
    )
}

/// Implements [`Driver`](super::Driver) for a struct with the fields `adc`, `wire` and `search`.
macro_rules! driver {
    (impl[$($generics:tt)*] $live:ty) => {
        impl<$($generics)*> super::Driver for $live {
            fn init(&mut self, after_reset: bool) -> Result {
                let outcome = if after_reset { self.adc.init_after_reset() } else { self.adc.init() };
                outcome.map_err(|error| super::failure(error, &self.wire))
            }

            fn detect(&mut self, timeout_ms: u32) -> Result<super::Found> {
                let catalogue = digitizer::catalogue(&self.search);
                let error = match self.adc.detect_with(&catalogue, &mut self.wire, timeout_ms) {
                    Ok(found) => {
                        return Ok(super::Found {
                            signal: *found.measurement(),
                            best: Candidate {
                                inferred: found.is_inferred(),
                                ..Candidate::of(found.best())
                            },
                            candidates: digitizer::candidates(&catalogue, found.measurement()),
                        });
                    }
                    Err(error) => error,
                };
                let absent = matches!(error, digitizer_bus::Error::NoSignal);
                Err(match super::failure(error, &self.wire) {
                    Failure::Device(message) if absent => {
                        let present = self.adc.status().ok().and_then(|status| status.sync_type());
                        Failure::Device(message + &digitizer::wiring_hint(present))
                    }
                    failure => failure,
                })
            }

            fn set_mode(&mut self, mode: &Timing) -> Result {
                self.adc.set_mode(mode).map_err(|error| super::failure(error, &self.wire))
            }

            fn poll(&mut self) -> Result<Option<super::News>> {
                let event = self.adc.poll_with(&digitizer::catalogue(&self.search));
                let event = event.map_err(|error| super::failure(error, &self.wire))?;
                Ok(event.map(|event| super::News::of(event, |mode| mode.to_string())))
            }

            fn registers(&self) -> Vec<u8> {
                self.adc.registers().to_vec()
            }
        }
    };
}
pub(super) use driver;
