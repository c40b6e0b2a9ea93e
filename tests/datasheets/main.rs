//! The datasheets' tables, against the register maps and the planners.

mod properties;
mod registers;
#[path = "../seeded.rs"]
mod seeded;
mod thc7984;
mod tvp5010;
mod tvp700x;

fn mode(name: &str) -> digitizer_timing::Timing {
    digitizer_timing::modes::find(name).unwrap_or_else(|| panic!("{name} is no mode"))
}
