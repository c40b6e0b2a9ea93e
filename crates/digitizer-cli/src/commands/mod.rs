//! One module a command.

pub mod bringup;
mod connect;
pub mod decode;
pub mod microcode;
pub mod modes;
pub mod plan;
pub mod registers;
pub mod set;
pub mod watch;

use crate::chips::Setting;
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
