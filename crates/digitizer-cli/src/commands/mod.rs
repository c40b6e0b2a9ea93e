//! One module a command.

pub mod analyse;
mod auto_adjust;
pub mod bringup;
pub mod completions;
mod connect;
pub mod decode;
pub mod diff;
pub mod identify;
pub mod load;
pub mod microcode;
pub mod modes;
mod on_top;
mod output;
pub mod plan;
pub mod registers;
pub mod set;
mod source;
pub mod status;
pub mod watch;

use crate::diagnosis::explain::Setting;
use serde_json::{Value as Json, json};

fn settings_text(settings: &[Setting]) -> impl Iterator<Item = String> {
    settings.iter().map(|setting| {
        format!(
            "  {:<21} {:<24} {}",
            setting.name, setting.value, setting.reason
        )
    })
}

fn settings_json(settings: &[Setting]) -> Json {
    settings.iter().map(|setting| json!({"name": setting.name, "value": setting.value, "reason": setting.reason})).collect()
}
