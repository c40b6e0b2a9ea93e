//! What the TVP700x and the THC7984 have in common here.

use crate::failure::{Failure, Result, usage};
use crate::lookup;
use crate::part::Part;
use crate::setup::{Setup, sync_name};
use digitizer_bus::{Describe, Refusal};
use digitizer_sim::Source;
use digitizer_timing::{SyncType, Timing};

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

/// Implements [`Driver`](super::family::Driver) for a struct with the fields `adc`, `wire` and `search`.
macro_rules! driver {
    (impl[$($generics:tt)*] $live:ty) => {
        impl<$($generics)*> super::family::Driver for $live {
            fn init(&mut self, after_reset: bool) -> Result {
                let outcome = if after_reset { self.adc.init_after_reset() } else { self.adc.init() };
                outcome.map_err(|error| super::family::failure(error, &self.wire))
            }

            fn detect(&mut self, timeout_ms: u32) -> Result<super::family::Found> {
                let catalogue = self.search.catalogue();
                let error = match self.adc.detect_with(&catalogue, &mut self.wire, timeout_ms) {
                    Ok(found) => {
                        return Ok(super::family::Found {
                            signal: *found.measurement(),
                            best: Candidate {
                                inferred: found.is_inferred(),
                                ..Candidate::of(found.best())
                            },
                            candidates: crate::candidate::candidates(&catalogue, found.measurement()),
                        });
                    }
                    Err(error) => error,
                };
                let absent = matches!(error, digitizer_bus::Error::NoSignal);
                Err(match super::family::failure(error, &self.wire) {
                    Failure::Device(message) if absent => {
                        let present = self.adc.status().ok().and_then(|status| status.sync_type());
                        Failure::Device(message + &digitizer::wiring_hint(present))
                    }
                    failure => failure,
                })
            }

            fn set_mode(&mut self, mode: &Timing) -> Result {
                self.adc.set_mode(mode).map_err(|error| super::family::failure(error, &self.wire))
            }

            fn poll(&mut self) -> Result<Option<super::family::News>> {
                let event = self.adc.poll_with(&self.search.catalogue());
                let event = event.map_err(|error| super::family::failure(error, &self.wire))?;
                Ok(event.map(|event| super::family::News::of(event, |mode| mode.to_string())))
            }

            fn registers(&self) -> Vec<u8> {
                self.adc.registers().to_vec()
            }
        }
    };
}
pub(super) use driver;
