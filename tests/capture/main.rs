//! Auto-adjust: the analysis against a model of its own, and the drivers against the simulators.

mod analysis;
mod drivers;
mod faults;
mod model;
mod monitor;
mod pictures;
mod port;
