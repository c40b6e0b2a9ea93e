//! What the commands need of a chip, whichever it is.

use super::driver::Driver;
use crate::board::part::Part;
use crate::board::setup::{Search, Setup};
use crate::device::wire::{Backend, Wire};
use crate::diagnosis::explain::Setting;
use crate::diagnosis::{Diagnosis, Finding, Request};
use crate::failure::Result;
use crate::formats::registers::Dump;
use crate::report::candidate::Candidate;
use crate::report::diagram::Line;
use digitizer_timing::Timing;

/// A kind of chip.
pub trait Family: Sync {
    fn part(&self) -> Part;
    /// Refuses a setup, or a mode under it, that the chip cannot take.
    fn check(&self, setup: &Setup, mode: Option<&Timing>) -> Result;
    /// Those of these modes that it can take, with some setup. A TVP5010 gives its standards.
    fn modes(&self, among: &[Timing]) -> Vec<Candidate>;
    /// A register, and its bits that the driver switches as it measures, so that no user may fix them.
    fn working_bits(&self) -> Option<(u8, u8)> {
        None
    }
    fn simulate(&self, setup: &Setup, names: &[&str]) -> Result<Box<dyn Backend>>;
    fn driver(&self, setup: &Setup, search: &Search, wire: &Wire) -> Result<Box<dyn Driver>>;
    /// The settings in a register image, each with its reason.
    fn explain(
        &self,
        setup: &Setup,
        mode: Option<&Timing>,
        image: &[u8],
    ) -> (Vec<Setting>, Option<Line>);
    fn diagnose(&self, dump: &Dump, request: &Request) -> Result<Diagnosis>;
    /// The values that this chip forbids, though its register map has them.
    fn forbidden(&self, _: &Dump) -> Vec<Finding> {
        Vec::new()
    }
}
