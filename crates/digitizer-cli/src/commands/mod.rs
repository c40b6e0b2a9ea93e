//! One module a command.

pub mod bringup;
pub mod decode;
pub mod microcode;
pub mod modes;
pub mod plan;
pub mod registers;
pub mod set;
pub mod watch;

use crate::chips::Setting;
use crate::failure::{Result, quoted, usage};
use serde_json::{Value as Json, json};
use std::{fs::File, io::Read, path::Path};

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

/// Reads a file, or standard input for `-`, and stops at once if it is over `limit` bytes.
fn read_file(path: &Path, limit: u64, limit_text: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = if path == Path::new("-") {
        std::io::stdin().take(limit + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
    };
    match outcome {
        Err(error) => Err(usage(format!("cannot read {}: {error}", quoted(path)))),
        Ok(length) if length as u64 > limit => Err(usage(format!(
            "{} is over the limit of {limit_text}",
            quoted(path)
        ))),
        Ok(_) => Ok(bytes),
    }
}
